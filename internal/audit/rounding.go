package audit

import (
	"math"
	"slices"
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
	for round := 0; ; round++ {
		p, r := at(u)
		if r.outcome == holds && r.comparison.Grade() <= Truncated {
			return p
		}
		if r.comparison == nil || round == t.own.Afford(50*len(u), 2, 10) {
			return nil
		}
		misses := r.comparison.misses()
		slopes := make([][]float64, len(u))
		for k := range u {
			step := slices.Clone(u)
			step[k] += 1e-3
			slopes[k] = make([]float64, len(misses))
			if _, moved := at(step); moved.comparison != nil {
				for i, miss := range moved.comparison.misses() {
					slopes[k][i] = (miss - misses[i]) / 1e-3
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
		if v := p.Printed; p.Grade != Skipped && v.Relation == "" && v.Re.Unit > 0 {
			if misses[2*i] = (real(p.Computed) - v.Re.Value) / v.Re.Unit; v.Complex {
				misses[2*i+1] = (imag(p.Computed) - v.Im.Value) / v.Im.Unit
			}
		}
	}
	return misses
}

// project moves u within [-1, 1] to bring each linear miss under half a unit, by coordinate descent.
func project(u, misses []float64, slopes [][]float64) {
	for range 3000 {
		moved := false
		for k, slope := range slopes {
			pull, stiffness := 0.0, 0.0
			for i, miss := range misses {
				if excess := miss - max(-0.45, min(0.45, miss)); excess != 0 {
					pull += excess * slope[i]
				}
				stiffness += slope[i] * slope[i]
			}
			if step := max(-1, min(1, u[k]-1.5*pull/stiffness)) - u[k]; math.Abs(step) > 1e-12 {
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
