// Package global tests statements about all runs: that they end at one equilibrium, or stay in a
// region. It looks for a start that refutes the statement, so a pass is evidence and not proof.
package global

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/printed"
)

// An Escape is a start, with all states positive, from which the run does not end at the equilibrium.
type Escape struct {
	Start []float64
	End   *fate.Fate // nil if the start is itself another equilibrium
}

const (
	// The runs tried in the scenario and in each of its samples, and the solver's steps for each.
	ownRuns        = 24
	sampleRuns     = 4
	stepsPerRun    = 3000
	stepsToConfirm = 50_000
	// samePlace is the relative distance within which a rough run has reached the equilibrium, and
	// negligible the share of a population below which a state is as good as 0.
	samePlace  = 1e-2
	negligible = 1e-7
	// barelyPresent is the share of a population that an extreme start leaves in a state.
	barelyPresent = 1e-4
	startDigits   = 2 // so that a reader can type the start
)

type attraction struct {
	c      *analysis.Case
	target *equilibria.Equilibrium
	sizes  []float64
}

// FindEscape looks for a run that does not end at the target: first beside each other equilibrium,
// then from spread and extreme starts. It returns nil if every run that could be followed ends there.
func FindEscape(c *analysis.Case, target *equilibria.Equilibrium) (*Escape, error) {
	a := &attraction{c, target, structure.Sizes(c.Model, target.X)}
	others, err := equilibria.All(c.Thoroughly())
	err = cmp.Or(err, structure.SetByHistory(c))
	if err != nil {
		return nil, err
	}
	others = slices.DeleteFunc(slices.Clone(others), func(e *equilibria.Equilibrium) bool { return a.isTarget(e.X) || !e.Feasible() })
	var starts [][]float64
	for _, e := range others {
		if e.IsStable() {
			starts = append(starts, a.inside(e.X))
		}
	}
	arrivals := 0
	var failure error
	for _, start := range append(starts, a.spreadStarts()...) {
		escape, err := a.follow(start)
		if escape != nil {
			return escape, nil
		}
		if err == nil {
			arrivals++
		}
		failure = cmp.Or(failure, err)
	}
	// Even one that repels is a start with all states positive, and its run stays where it is.
	for _, e := range others {
		if a.isInterior(e.X) && !e.OnLine {
			return &Escape{Start: e.X}, nil
		}
	}
	if arrivals == 0 {
		return nil, fmt.Errorf("no other attractor was found, but no run could be followed to its end: %w", cmp.Or(failure, errNoStart))
	}
	return nil, nil
}

var errNoStart = errors.New("no state was found that meets the constraints")

func (a *attraction) isInterior(x []float64) bool {
	return !slices.ContainsFunc(structure.Of(a.c).Whole.Active, func(i int) bool { return x[i] <= 0 })
}

// isTarget reports whether x is the target, or on one continuum with it.
func (a *attraction) isTarget(x []float64) bool {
	if a.target.OnLine {
		return a.c.Classify(x) == a.target.Kind
	}
	return !slices.ContainsFunc(structure.Of(a.c).Whole.Active, func(i int) bool {
		return !numeric.Close(x[i], a.target.X[i], samePlace) && math.Abs(x[i]-a.target.X[i]) > negligible*a.sizes[i]
	})
}

// inside returns a round state near x with every entry positive, on the constraints and with the
// target's conserved totals.
func (a *attraction) inside(x []float64) []float64 {
	x = slices.Clone(x)
	for i, v := range x {
		x[i] = printed.Round(cmp.Or(v, barelyPresent*a.sizes[i]), startDigits)
	}
	structure.MatchTotals(a.c, x, a.target.X)
	structure.Project(a.c, x)
	return x
}

// spreadStarts draws from the feasible region. Every other start is extreme: half its states are
// barely present.
func (a *attraction) spreadStarts() (starts [][]float64) {
	count := sampleRuns
	if a.c.IsOwn {
		count = a.c.Afford(stepsPerRun, sampleRuns, ownRuns)
	}
	region, random := regime.NewRegion(a.c, 0), analysis.Seeded(7)
	for k := range count {
		x := region.Draw(k%3 == 2, nil)
		if x == nil {
			continue
		}
		for i := range x {
			if k%2 == 1 && random.IntN(2) == 0 {
				x[i] = 0
			}
		}
		if start := a.inside(x); region.IsPossible(start) {
			starts = append(starts, start)
		}
	}
	return starts
}

// follow runs roughly from a start, and again with care if that misses the target.
func (a *attraction) follow(start []float64) (*Escape, error) {
	if !structure.Feasible(a.c, start) {
		return nil, errNoStart
	}
	var end *fate.Fate
	for _, options := range []model.RunOptions{
		{Tolerance: fate.Rough, MaxSteps: stepsPerRun, NoChanges: true},
		{Tolerance: model.Fine, MaxSteps: stepsToConfirm, NoChanges: true},
	} {
		var err error
		end, err = fate.Follow(a.c, a.c.Start(a.c.P, start, options), fate.Options{})
		if err != nil || end.Settles() && a.isTarget(end.X) {
			return nil, err
		}
	}
	return &Escape{start, end}, nil
}
