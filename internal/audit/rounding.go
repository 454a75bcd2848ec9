package audit

import (
	"math"
	"slices"
)

// The search works in u, each rounded parameter's offset as a share of its rounding, from -1 to 1.
const (
	slopeStep    = 1e-3  // in u: far above the noise of a reading, and short enough to be linear
	aimedMiss    = 0.45  // in units of the last digit: just inside the half that reproduces a value
	overshoot    = 1.5   // over-relaxation, which speeds up coordinate descent
	smallestStep = 1e-12 // in u: below it the descent has converged
	maxSweeps    = 3000  // ends a descent that crawls along a narrow valley
)

// withinRounding looks for values of the rounded parameters, each within half a unit of its last
// digit, under which the claim holds. It linearises, projects onto each entry's allowed interval
// in turn, and repeats.
func (t *test) withinRounding() []float64 {
	var rounded []int
	var half []float64
	for i, p := range t.Scenario.Parameters {
		if p.Rounding > 0 {
			rounded, half = append(rounded, i), append(half, p.Rounding)
		}
	}
	if rounded == nil {
		return nil
	}
	at := func(u []float64) ([]float64, trial) {
		p, values := slices.Clone(t.own.P), make([]float64, len(u))
		for k, i := range rounded {
			values[k] = p[i] + u[k]*half[k]
		}
		t.own.SetAll(p, rounded, values)
		return p, t.try(t.own.At(p), nil)
	}
	u := make([]float64, len(rounded))
	rounds := t.own.Afford(50*len(u), 2, 10) // each costs a reading for every rounded parameter
	for round := 0; ; round++ {
		p, r := at(u)
		if r.outcome == holds && r.comparison.Grade() <= Truncated {
			return p
		}
		if r.comparison == nil || round == rounds {
			return nil
		}
		misses := r.comparison.misses()
		slopes := make([][]float64, len(u))
		for k := range u {
			step := slices.Clone(u)
			step[k] += slopeStep
			slopes[k] = make([]float64, len(misses))
			if _, moved := at(step); moved.comparison != nil {
				for i, miss := range moved.comparison.misses() {
					slopes[k][i] = (miss - misses[i]) / slopeStep
				}
			}
		}
		project(u, misses, slopes)
	}
}

// misses returns computed less printed, in units of the last digit, for each real and imaginary part.
func (c *Comparison) misses() []float64 {
	misses := make([]float64, 2*len(c.Pairs))
	for i, p := range c.Pairs {
		v := p.Printed
		hasDigits := p.Grade != Skipped && v.Relation == "" && v.Re.Unit > 0
		if !hasDigits {
			continue
		}
		misses[2*i] = (real(p.Computed) - v.Re.Value) / v.Re.Unit
		if v.Complex {
			misses[2*i+1] = (imag(p.Computed) - v.Im.Value) / v.Im.Unit
		}
	}
	return misses
}

// project moves u within [-1, 1] to bring each linear miss under half a unit, by coordinate descent
// on Σ max(0, |miss| - aimedMiss)².
func project(u, misses []float64, slopes [][]float64) {
	for range maxSweeps {
		moved := false
		for k, slope := range slopes {
			gradient, curvature := 0.0, 0.0
			for i, miss := range misses {
				if excess := miss - max(-aimedMiss, min(aimedMiss, miss)); excess != 0 {
					gradient += excess * slope[i]
				}
				curvature += slope[i] * slope[i]
			}
			if step := max(-1, min(1, u[k]-overshoot*gradient/curvature)) - u[k]; math.Abs(step) > smallestStep {
				for i := range misses {
					misses[i] += step * slope[i]
				}
				u[k], moved = u[k]+step, true
			}
		}
		if !moved {
			return
		}
	}
}
