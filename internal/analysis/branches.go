package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/continuation"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// Branches follows the equilibria as parameter i goes from low to high.
func (c *Case) Branches(i int, low, high float64) (continuation.Diagram, error) {
	// The structure is that of a typical value: at an end of the range a rate may be 0.
	at := c.At(c.With(c.P, i, low+0.382*(high-low)))
	s, err := at.newSearch()
	if err != nil {
		return continuation.Diagram{}, err
	}
	whole, origin := at.structure().whole, s.origin
	if dfe, err := at.DFE(); err == nil && dfe.OnLine {
		return continuation.Diagram{}, errors.New("the equilibria form a continuum, so there are no separate branches to follow")
	}
	movesTotals := whole.laws != nil && c.Reaches(c.Setting()...)[i]
	v, x := at.solver(whole, origin), slices.Clone(origin)
	move := func(active []float64, λ float64) {
		if λ != at.P[i] {
			at.Move(c.With(c.P, i, λ))
			if movesTotals {
				if from, err := at.origin(); err == nil {
					v = at.solver(whole, from)
				}
			}
		}
		for k, j := range whole.active {
			x[j] = active[k]
		}
	}
	residual := func(active []float64, λ float64, g []float64) {
		move(active, λ)
		v.residual(x)
		for k, j := range whole.active {
			g[k] = at.work.f[j]
		}
	}
	behind := make([]float64, len(whole.active))
	problem := continuation.Problem{
		N: len(whole.active), Low: low, High: high, Residual: residual,
		Jacobian: func(active []float64, λ float64, gx, gλ []float64) {
			// This column only steers the steps; the points found do not depend on its accuracy.
			h := 1e-6 * max(math.Abs(λ), 1e-6*(high-low))
			residual(active, λ+h, gλ)
			residual(active, λ-h, behind)
			for k := range gλ {
				gλ[k] = (gλ[k] - behind[k]) / (2 * h)
			}
			move(active, λ)
			v.jacobian(x, gx)
		},
		Spectrum: func(active []float64, λ float64) []complex128 {
			move(active, λ)
			values, err := Eigenvalues(at.tangent(at.Jacobian(x), x, whole))
			if err != nil {
				return nil
			}
			return values
		},
		Feasible: func(active []float64, λ float64) bool {
			move(active, λ)
			return at.allows(x)
		},
		Seeds: c.seeds(i, low, high, whole.active),
	}
	if problem.Seeds == nil {
		return continuation.Diagram{}, errors.New("the search found no feasible equilibrium in this range")
	}
	diagram := continuation.Trace(problem)
	widen := func(active []float64) []float64 {
		full := slices.Repeat([]float64{math.NaN()}, c.N) // a counter has no value on a branch
		for k, j := range whole.active {
			full[j] = active[k]
		}
		return full
	}
	for _, b := range diagram.Branches {
		for k := range b.X {
			b.X[k] = widen(b.X[k])
		}
	}
	for k := range diagram.Points {
		diagram.Points[k].X = widen(diagram.Points[k].X)
	}
	return diagram, nil
}

// LowestEndemic returns R0 at the fold where a backward branch turns, or NaN if none is found.
func (c *Case) LowestEndemic(b Transcritical) float64 {
	diagram, _ := c.Branches(b.Parameter, b.Value/20, b.Value*20)
	for _, point := range diagram.Points {
		if point.Kind == continuation.Fold {
			r0, _ := c.At(c.With(c.P, b.Parameter, point.Lambda)).R0()
			return r0
		}
	}
	return math.NaN()
}

// seeds searches for equilibria at several values across a range, even ones and small ones.
func (c *Case) seeds(i int, low, high float64, active []int) []continuation.Seed {
	var seeds []continuation.Seed
	for k, share := range []float64{0.93, 0.07, 0.51, 0.29, 0.73, 0.011, 0.0013}[:c.Afford(1000, 2, 7)] {
		λ := low + share*(high-low)
		at := c.At(c.With(c.P, i, λ))
		at.Thorough = k < 3
		found, _ := at.Equilibria()
		for _, e := range found {
			if at.allows(e.X) {
				seed := continuation.Seed{Lambda: λ}
				for _, j := range active {
					seed.X = append(seed.X, e.X[j])
				}
				seeds = append(seeds, seed)
			}
		}
	}
	return seeds
}

// readPoints returns the folds or Hopf points in a parameter, the nearest to its own value first.
// It looks over the parameter's range, those of its bifurcation figures, and a hundredth to a
// hundred times its value.
func (c *Case) readPoints(q *spec.Quantity, i int) ([]Reading, error) {
	kind, own := continuation.Hopf, c.P[i]
	if q.Kind == spec.OfFold {
		kind = continuation.Fold
	}
	ends := append([]float64{own / 100, own * 100}, c.Scenario.Parameters[i].Range...)
	if !c.Admissible(c.With(c.P, i, ends[1])) {
		ends[1] = max(own, 1)
	}
	for _, figure := range c.Spec.Figures {
		if figure.Kind == spec.Bifurcation && figure.Panels[0].Over[0].Parameter == q.Parameter {
			ends = append(ends, figure.Panels[0].Over[0].Values...)
		}
	}
	low, high := slices.Min(ends), slices.Max(ends)
	if low == high {
		return nil, fmt.Errorf("%s is 0 and has no range to look for a bifurcation in", q.Parameter)
	}
	diagram, err := c.Branches(i, low, high)
	if err != nil {
		return nil, err
	}
	var readings []Reading
	for _, point := range diagram.Points {
		if point.Kind == kind {
			readings = append(readings, Numbers(1e-7, point.Lambda))
			readings[len(readings)-1].X = point.X
		}
	}
	if readings == nil {
		return nil, fmt.Errorf("no %s point was found for %s from %s to %s", kind, q.Parameter, printed.Format(low, 4), printed.Format(high, 4))
	}
	distance := func(r Reading) float64 { return math.Abs(real(r.Values[0]) - own) }
	slices.SortStableFunc(readings, func(a, b Reading) int { return truth(distance(a) > distance(b)) - truth(distance(a) < distance(b)) })
	return readings, nil
}
