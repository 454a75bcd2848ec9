package caputo

import "math"

// forgotten is the exponent beyond which exp(-z) is lost in rounding.
const forgotten = 37

// memory holds all the past of F, as its integrals against a fixed set of decaying exponentials.
type memory struct {
	modes        []mode // by rising rate
	coefficients [stages][]float64
}

// A mode is one term, weight × exp(-rate × t), of the kernel.
type mode struct {
	rate, weight float64
	integral     []float64 // ∫ exp(-rate (t - s)) F(s) ds up to the present, for each state
}

// newMemory approximates tᵅ⁻¹/Γ(α) = sin(πα)/π ∫₀^∞ r⁻ᵅ exp(-rt) dr for t from nearest to furthest.
// It is the trapezoid rule in u, where r = exp(u - exp(-u))/furthest (McLean 2018), whose error
// falls as exp(-π²/spacing).
func newMemory(α float64, n int, nearest, furthest, tolerance float64) *memory {
	const margin = 1e-3 // of the tolerance, since the memory can be far larger than the state
	accuracy := -math.Log(max(margin*tolerance, 1e-15))
	spacing := math.Pi * math.Pi / (accuracy + 4)
	m := &memory{}
	for j := range m.coefficients {
		m.coefficients[j] = make([]float64, n)
	}
	for k := math.Floor(-math.Log((accuracy+4)/(1-α)) / spacing); ; k++ {
		u := k * spacing
		logRate := u - math.Exp(-u) - math.Log(furthest)
		if math.Exp(logRate)*nearest > forgotten {
			return m
		}
		weight := math.Sin(math.Pi*(1-α)) / math.Pi * spacing * (1 + math.Exp(-u)) * math.Exp((1-α)*logRate)
		m.modes = append(m.modes, mode{math.Exp(logRate), weight, make([]float64, n)})
	}
}

// recall adds to x what the past contributes at a time ahead of the present.
func (m *memory) recall(ahead float64, x []float64) {
	for _, mode := range m.modes {
		z := mode.rate * ahead
		if z > forgotten {
			return
		}
		weight := mode.weight * decay(z)
		for i, integral := range mode.integral {
			x[i] += weight * integral
		}
	}
}

// add moves the present on by a step of length h, over which F took the values f at the nodes.
func (m *memory) add(h float64, f *[stages][]float64) {
	// The polynomial is taken about its last value, so that a constant F is integrated exactly.
	end := f[stages-1]
	copy(m.coefficients[0], end)
	for k := 1; k < stages; k++ {
		for i := range end {
			sum := 0.0
			for j := range stages - 1 {
				sum += fromEnd[j][k] * (f[j][i] - end[i])
			}
			m.coefficients[k][i] = sum
		}
	}
	for _, mode := range m.modes {
		z := mode.rate * h
		kept := decay(z)
		moment := moments(z, kept)
		for i := range mode.integral {
			gained := 0.0
			for k, coefficients := range &m.coefficients {
				gained += moment[k] * coefficients[i]
			}
			mode.integral[i] = kept*mode.integral[i] + h*gained
		}
	}
}

// decay is exp(-z), without the call for the many modes that are far slower or faster than a step.
func decay(z float64) float64 {
	switch {
	case z < 1e-4:
		return 1 - z*(1-z/2*(1-z/3))
	case z > 2*forgotten:
		return 0
	}
	return math.Exp(-z)
}
