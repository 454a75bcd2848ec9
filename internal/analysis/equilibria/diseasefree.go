package equilibria

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
)

var (
	ownDiseaseFree  = analysis.NewShared[[]float64]()
	caseDiseaseFree = analysis.NewMemo[*Equilibrium]()
)

// DiseaseFree returns where the model rests with the infected held at 0. If their own equations do
// not vanish there, the point's Rests is false.
func DiseaseFree(c *analysis.Case) (*Equilibrium, error) {
	return caseDiseaseFree.Get(c, findDiseaseFree)
}

func findDiseaseFree(c *analysis.Case) (*Equilibrium, error) {
	if c.Infected == nil {
		return nil, errNoInfected
	}
	if c.Part != nil && c.Part.Number.Point != "" {
		return restOfPart(c)
	}
	start, err := SearchOrigin(c)
	if err != nil {
		return nil, err
	}
	s := structure.Of(c)
	if s.Free.IsTied() {
		makeSusceptible(c, start)
	}
	for _, i := range c.Infected {
		start[i] = 0
	}
	structure.SetGiven(c, start)
	if !numeric.Finite(start...) {
		return nil, errors.New("r0.at does not give finite values")
	}
	x, err := restWithoutInfection(c, start)
	if noStartGiven := c.Scenario.Initial == nil && c.Spec.R0.At == nil; noStartGiven && !s.Linear && !s.Free.IsTied() {
		x, err = mostPopulated(c, start, x, err)
	}
	if err != nil {
		return nil, err
	}
	e := At(c, x)
	e.Kind = analysis.DiseaseFree
	e.Rests = newton.Rests(c, x, s.Whole.Active)
	e.OnLine = len(s.Free.Laws) > len(s.Whole.Laws)
	return e, nil
}

// mostPopulated tries ever larger starts while some susceptibles are missing from the rest x, as
// under an Allee effect, and returns the rest that has the most populations in it.
func mostPopulated(c *analysis.Case, start, x []float64, err error) ([]float64, error) {
	populations := func(x []float64) int { return floats.Count(func(v float64) bool { return v > 0 }, x) }
	isMissing := func(i int) bool { return x[i] == 0 && structure.Susceptibles(c.Model)[i] }
	for _, size := range []float64{1e3, 1e6, 1e9} {
		if err == nil && !slices.ContainsFunc(structure.Of(c).Free.Active, isMissing) {
			break
		}
		larger := slices.Clone(start)
		floats.Scale(size, larger)
		y, failure := restWithoutInfection(c, larger)
		if failure == nil && (err != nil || populations(y) > populations(x)) {
			x, err = y, nil
		}
	}
	return x, err
}

func restWithoutInfection(c *analysis.Case, start []float64) ([]float64, error) {
	s := structure.Of(c)
	if s.Linear {
		space := s.Free.WithoutSurfaces()
		x := solveFree(c, space, start, start)
		if x == nil && newton.New(c, space, start).BackwardError(start) != 0 { // such as 0/0 at the only root
			return settleWithoutInfection(c, start)
		}
		return nonNegative(c, x)
	}
	if x := restNearScenario(c, start); x != nil {
		return x, nil
	}
	x, err := settleWithoutInfection(c, start)
	if err != nil && !analysis.IsAbsence(err) { // it cycles, perhaps round an equilibrium
		if centre := solveFree(c, s.Free, start, start); centre != nil && numeric.SameSupport(centre, start) {
			return centre, nil
		}
	}
	return x, err
}

// solveFree returns the root from a guess, with the totals of start, or nil. Constraints guide the
// search, but a model that always makes infection cannot rest on them, so the last solve drops them.
func solveFree(c *analysis.Case, space structure.Subspace, start, guess []float64) []float64 {
	solver, x := newton.New(c, space, start), slices.Clone(guess)
	solver.Signed = true
	if !solver.Solve(x) {
		return nil
	}
	if space.Surfaces != nil && !newton.New(c, space.WithoutSurfaces(), start).Solve(x) {
		return nil
	}
	return x
}

// restNearScenario returns a sample's stable rest beside the scenario's own, which saves a run, or nil.
func restNearScenario(c *analysis.Case, start []float64) []float64 {
	if c.IsOwn {
		return nil
	}
	own := ownDiseaseFree.Get(c.Model, func(m *analysis.Model) []float64 {
		if dfe, err := DiseaseFree(m.Own()); err == nil {
			return dfe.X
		}
		return nil
	})
	if own == nil {
		return nil
	}
	free, near := structure.Of(c).Free, slices.Clone(own)
	structure.SetGiven(c, near)
	x := solveFree(c, free, start, near)
	if x != nil && numeric.SameSupport(x, near) && stability.OrdinaryGrowth(c, x, free) < 0 {
		return x
	}
	return nil
}

const (
	// susceptibleSeed is the share of the largest state given to susceptibles that start at 0. Vectors
	// that all start infected would otherwise vanish with the infection.
	susceptibleSeed = 1e-6
	// The solver's steps for a run without infection, in the scenario and in each of its many samples.
	ownSettlingSteps    = 20_000
	sampleSettlingSteps = 2000
)

func settleWithoutInfection(c *analysis.Case, start []float64) ([]float64, error) {
	free, x := structure.Of(c).Free, slices.Clone(start)
	for _, i := range free.Active {
		if x[i] == 0 && structure.Susceptibles(c.Model)[i] && !free.Conserves(i) {
			x[i] = susceptibleSeed * cmp.Or(numeric.Largest(start), 1)
		}
	}
	if newton.Rests(c, x, free.Active) {
		return x, nil
	}
	options := model.RunOptions{Tolerance: model.Coarse, MaxSteps: sampleSettlingSteps, NoChanges: true, Hold: c.States(free.Active...)}
	if c.IsOwn {
		options.MaxSteps = ownSettlingSteps
	}
	space := func(c *analysis.Case) structure.Subspace { return structure.Of(c).Free.WithoutSurfaces() }
	end, err := fate.Follow(c, c.Start(c.P, x, options), fate.Options{Space: space})
	switch {
	case err != nil:
		return nil, fmt.Errorf("no disease-free state was found: %w", err)
	case end.Kind == fate.Unbounded:
		return nil, analysis.Absence(fmt.Sprintf("with no infection the model never rests: %s grows without bound", c.Name(end.State)))
	case end.Kind == fate.Oscillates:
		return nil, errors.New("with no infection the model oscillates, so it has no disease-free state to settle at")
	}
	return nonNegative(c, end.X)
}

func nonNegative(c *analysis.Case, x []float64) ([]float64, error) {
	if i := slices.IndexFunc(x, func(v float64) bool { return v < 0 }); i >= 0 {
		return nil, analysis.Absence(fmt.Sprintf("with no infection the model rests only where %s is negative", c.Name(i)))
	}
	return x, nil
}
