package caputo

import "math"

// stages is the number of collocation nodes in a step.
const stages = 7

// nodes are those of Radau IIA: the roots of P₇(2θ - 1) - P₆(2θ - 1), with Pₙ the Legendre polynomials.
// The last is the end of the step, which damps fast rates.
var nodes = [stages]float64{
	0.029316427159784893, 0.14807859966848429, 0.3369846902811543, 0.5586715187715501,
	0.7692338620300545, 0.9269456713197411, 1,
}

// A basis holds, for each node, the coefficients of its Lagrange polynomial by rising power.
type basis [stages][stages]float64

var (
	fromStart = lagrange(func(node float64) float64 { return node })     // in powers of θ
	fromEnd   = lagrange(func(node float64) float64 { return 1 - node }) // in powers of 1 - θ
)

func lagrange(place func(node float64) float64) *basis {
	var b basis
	for j, own := range nodes {
		b[j][0] = 1
		for _, other := range nodes {
			if other == own {
				continue
			}
			root, gap := place(other), place(own)-place(other)
			for k := stages - 1; k > 0; k-- {
				b[j][k] = (b[j][k-1] - root*b[j][k]) / gap
			}
			b[j][0] *= -root / gap
		}
	}
	return &b
}

// integralWeights returns, for each node i, the weight of F at each node j in the fractional
// integral from 0 to node i. That of θᵏ is θᵏ⁺ᵅ k!/Γ(k + 1 + α).
func integralWeights(α float64) (weights [stages][stages]float64) {
	for i, θ := range nodes {
		integral := math.Pow(θ, α) / math.Gamma(1+α)
		for k := range stages {
			for j := range stages {
				weights[i][j] += fromStart[j][k] * integral
			}
			integral *= θ * float64(k+1) / (float64(k+1) + α)
		}
	}
	return weights
}

// restrict takes polynomials by their values at the nodes of a step, and returns their values at the
// nodes of its first part.
func restrict(values *[stages][]float64, part float64) *[stages][]float64 {
	var restricted [stages][]float64
	for node, θ := range nodes {
		restricted[node] = make([]float64, len(values[0]))
		for j, coefficients := range fromStart {
			weight := 0.0
			for k := stages - 1; k >= 0; k-- {
				weight = weight*θ*part + coefficients[k]
			}
			for i, v := range values[j] {
				restricted[node][i] += weight * v
			}
		}
	}
	return &restricted
}

// denseWeights returns the weights at θ of the states at the start of a step and at its nodes.
func denseWeights(θ float64) (weights [stages + 1]float64) {
	weights[0] = 1
	for j, own := range nodes {
		weights[0] *= (own - θ) / own
		weights[j+1] = θ / own
		for _, other := range nodes {
			if other != own {
				weights[j+1] *= (θ - other) / (own - other)
			}
		}
	}
	return weights
}

// moments returns ∫₀¹ exp(-zv) vᵏ dv for each power k. Integration by parts links one to the next,
// and is stable upwards for a large z and downwards for a small one.
func moments(z, decay float64) (m [stages]float64) {
	const last = stages - 1
	if z > last {
		m[0] = (1 - decay) / z
		for k := 1; k <= last; k++ {
			m[k] = (float64(k)*m[k-1] - decay) / z
		}
		return m
	}
	const negligible = 1e-17 // below the last bit of the sum
	for k, term := last+1.0, decay/(last+1); term > negligible*m[last]; k++ {
		m[last] += term
		term *= z / (k + 1)
	}
	for k := last; k > 0; k-- {
		m[k-1] = (z*m[k] + decay) / float64(k)
	}
	return m
}
