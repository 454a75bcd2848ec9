package dde

import (
	"math"
	"math/cmplx"
)

const (
	// turn is how far, in radians, the argument may move in one step along the line.
	turn = 0.7
	// countingWork bounds one count, in units of n³ + 30 for each point on the line.
	countingWork = 2_000_000
	// perronRounds of the power method sharpen the bound on the roots, which holds after any number.
	perronRounds = 40
)

// countAbove returns the number of roots whose real part is above σ, by the argument principle:
// along λ = σ + iω, for ω from 0 to ∞, det Δ turns by (n/2 - count)π. It reports false if the
// line is too long to follow.
//
// With D the diagonal of the undelayed matrix, det Δ = det(λ - D) det(I - K), and the eigenvalues
// of K are at most coupling/ω. Beyond the ω at which they can turn det(I - K) by less than π
// between them, the rest of the turn is known.
func (c *characteristic) countAbove(σ float64) (count int, ok bool) {
	end := 1.05 * c.coupling(σ) / math.Sin(min(math.Pi/2, 0.9*math.Pi/float64(c.n)))
	longest := turn / c.longest
	points := countingWork / (c.n*c.n*c.n + 30)
	if !(end/longest < float64(points)) {
		return 0, false
	}
	phase, slope := c.at(complex(σ, 0))
	turned, step := 0.0, longest
	for ω := 0.0; ω < end; points-- {
		step = min(2*step, longest, turn/cmplx.Abs(slope))
		if points < 0 || !(step > 0) {
			return 0, false
		}
		next := min(ω+step, end)
		nextPhase, nextSlope := c.at(complex(σ, next))
		change := math.Remainder(nextPhase-phase, 2*math.Pi)
		expected := (next - ω) * real(slope+nextSlope) / 2
		if !(math.Abs(change-expected) < turn/4) || step*cmplx.Abs(nextSlope) > 3*turn {
			step /= 4
			continue
		}
		ω, phase, slope, turned = next, nextPhase, nextSlope, turned+change
	}
	diagonal := 0.0
	for i := range c.n {
		diagonal += math.Atan2(end, σ-c.present[i*c.n+i])
	}
	coupled := math.Remainder(phase-diagonal, 2*math.Pi)
	return int(math.Round((diagonal + coupled - turned) / math.Pi)), true
}

// coupling bounds the spectral radius of everything but the undelayed diagonal, for all λ whose
// real part is at least σ. It is the bound of Collatz and Wielandt on the matrix of moduli.
func (c *characteristic) coupling(σ float64) float64 {
	n := c.n
	moduli := make([]float64, n*n)
	for k, entry := range c.present {
		if k/n != k%n {
			moduli[k] = math.Abs(entry)
		}
	}
	for _, term := range c.delayed {
		growth := math.Exp(-σ * term.Delay)
		for k, entry := range term.Matrix {
			moduli[k] += math.Abs(entry) * growth
		}
	}
	v, product := make([]float64, n), make([]float64, n)
	for i := range v {
		v[i] = 1
	}
	bound := math.Inf(1)
	for range perronRounds {
		ratio := 0.0
		for i := range n {
			product[i] = 0
			for j, entry := range moduli[i*n:][:n] {
				product[i] += entry * v[j]
			}
			ratio = max(ratio, product[i]/v[i])
		}
		if !(ratio > 0) || math.IsInf(ratio, 1) {
			return min(bound, ratio)
		}
		bound = min(bound, ratio)
		for i := range v { // the geometric mean converges on a cyclic matrix too
			v[i] = math.Sqrt(v[i] * product[i] / ratio)
		}
	}
	return bound
}
