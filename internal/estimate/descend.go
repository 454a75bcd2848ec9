package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// longestStep bounds a step in any coordinate, since a leap lands where the model is flat.
	longestStep = 1.5
	// The damping starts at firstDamping times the largest information, and never falls below
	// leastDamping, which keeps a direction that the data do not determine from drifting.
	firstDamping = 1e-6
	leastDamping = 1e-7
	// maxRetreats bounds the increases of the damping in search of one step.
	maxRetreats = 200
)

// descend returns the local optimum below u, or nil if the model has no value at u.
//
// It is Fisher scoring, which for least squares is the Gauss–Newton method, with Levenberg's damping
// λ: a step d solves (information + λI) d = −gradient. The damping is updated as in Madsen, Nielsen
// and Tingleff, Methods for Non-Linear Least Squares Problems, section 3.2. An unknown that presses
// on a bound is left out of the step.
func (p *Problem) descend(u []float64, h hold, a accuracy) *point {
	at := p.evaluate(p.admit(u, h), h, a, true)
	if at == nil {
		return nil
	}
	p.linearise(at, h, a)
	damping, growth := leastDamping, 2.0
	if a == rough {
		damping = max(damping, firstDamping*mat.Max(at.information))
	}
	hasFailed := false // since the last good step
	for range a.iterations {
		var next []float64
		next, damping = p.step(at, h, damping)
		expected := expectedGain(at, next)
		if !(expected > a.gain) {
			if hasFailed || damping == leastDamping {
				at.converged = true
				break
			}
			damping, hasFailed = leastDamping, true // the damping alone may be holding it back
			continue
		}
		if a != fine && p.isSpent() {
			break
		}
		trial := p.evaluate(next, h, a, true)
		if trial == nil || trial.objective >= at.objective {
			damping = max(damping*growth, curvatureAlong(at, next)*(growth-1))
			growth, hasFailed = 2*growth, true
			continue
		}
		ratio := (at.objective - trial.objective) / expected
		damping = max(leastDamping, damping*max(1./3, 1-math.Pow(2*ratio-1, 3)))
		if ratio < poorRatio {
			damping = max(damping, poorRatio*curvatureAlong(at, next))
		}
		at, growth, hasFailed = trial, 2, false
		p.linearise(at, h, a)
	}
	return at
}

// poorRatio is the share of its expected gain under which a step has overshot.
const poorRatio = 0.25

// admit returns a copy of u within the bounds, with any held unknown at its target.
func (p *Problem) admit(u []float64, h hold) []float64 {
	u = slices.Clone(u)
	for j, unknown := range p.Unknowns {
		low, high := unknown.bounds()
		u[j] = min(max(u[j], low), high)
		if h.fixes(j) {
			u[j] = h.target
		}
	}
	return u
}

// step returns the end of the damped step, and the damping that made it short enough and downhill.
func (p *Problem) step(at *point, h hold, damping float64) (next []float64, used float64) {
	var moving []int
	for j, unknown := range p.Unknowns {
		low, high := unknown.bounds()
		presses := at.u[j] <= low && at.gradient[j] > 0 || at.u[j] >= high && at.gradient[j] < 0
		if !presses && !h.fixes(j) {
			moving = append(moving, j)
		}
	}
	for range maxRetreats {
		d := solveDamped(at.information, at.gradient, moving, damping)
		if d != nil && floats.Norm(d, math.Inf(1)) <= longestStep {
			next = p.admit(floats.SubTo(d, at.u, d), h)
			if expectedGain(at, next) >= 0 { // a bound may have cut off the part that led downhill
				return next, damping
			}
		}
		damping *= 3
	}
	return at.u, damping
}

// solveDamped solves (A + λI) d = b in the given entries, and leaves the others 0. It returns nil if
// rounding makes that impossible.
func solveDamped(a *mat.SymDense, b []float64, entries []int, λ float64) []float64 {
	d := make([]float64, len(b))
	if entries == nil {
		return d
	}
	var part mat.SymDense
	part.SubsetSym(a, entries)
	right := mat.NewVecDense(len(entries), nil)
	for i, j := range entries {
		part.SetSym(i, i, part.At(i, i)+λ)
		right.SetVec(i, b[j])
	}
	var factors mat.Cholesky
	if !factors.Factorize(&part) {
		return nil
	}
	if factors.SolveVecTo(right, right) != nil {
		return nil
	}
	for i, j := range entries {
		d[j] = right.AtVec(i)
	}
	return d
}

// expectedGain returns how far the quadratic model says that the objective falls from at to next.
func expectedGain(at *point, next []float64) float64 {
	d := stepTo(at, next)
	return -floats.Dot(at.gradient, d.RawVector().Data) - mat.Inner(d, at.information, d)/2
}

// curvatureAlong returns the curvature that would put the optimum at next. That much damping halves the step.
func curvatureAlong(at *point, next []float64) float64 {
	d := stepTo(at, next).RawVector().Data
	return -floats.Dot(at.gradient, d) / floats.Dot(d, d)
}

func stepTo(at *point, next []float64) *mat.VecDense {
	return mat.NewVecDense(len(next), floats.SubTo(make([]float64, len(next)), next, at.u))
}
