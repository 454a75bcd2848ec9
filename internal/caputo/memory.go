package caputo

import (
	"math"
	"sort"
)

const (
	// forgotten is the exponent beyond which exp(-z) is lost in rounding.
	forgotten = 37
	// linearDecay is that below which exp(-z) rounds to 1 - z.
	linearDecay = 1e-8
)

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

// slowerThan counts the modes that decay only linearly over a step of length h. In the early,
// short steps those are nearly all.
func (m *memory) slowerThan(h float64) int {
	return sort.Search(len(m.modes), func(k int) bool { return m.modes[k].rate*h > linearDecay })
}

// recall stores in past what the memory contributes at the nodes of a step of length h.
func (m *memory) recall(h float64, past *[stages][]float64) {
	slow := m.slowerThan(h)
	for i := range past[0] {
		var level, slope float64
		for _, mode := range m.modes[:slow] {
			part := mode.weight * mode.integral[i]
			level, slope = level+part, slope+part*mode.rate
		}
		for j, θ := range nodes {
			past[j][i] = level - θ*h*slope
		}
	}
	for j, θ := range nodes {
		for _, mode := range m.modes[slow:] {
			z := mode.rate * θ * h
			if z > forgotten {
				break
			}
			weight := mode.weight * decay(z)
			for i, integral := range mode.integral {
				past[j][i] += weight * integral
			}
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
	slow := m.slowerThan(h)
	for i := range end {
		var level, slope float64 // of what a mode gains, as a function of z
		for k, coefficients := range &m.coefficients {
			level, slope = level+coefficients[i]/float64(k+1), slope+coefficients[i]/float64(k+2)
		}
		for _, mode := range m.modes[:slow] {
			z := mode.rate * h
			mode.integral[i] += h*(level-z*slope) - z*mode.integral[i]
		}
	}
	for _, mode := range m.modes[slow:] {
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

// cubicReach is how far the cubic Taylor polynomial gives exp(-z) to the last bit.
const cubicReach = 1e-4

// decay is exp(-z), without the call for the many modes that are far slower or faster than a step.
func decay(z float64) float64 {
	switch {
	case z < cubicReach:
		return 1 - z*(1-z/2*(1-z/3))
	case z > 2*forgotten:
		return 0
	}
	return math.Exp(-z)
}
