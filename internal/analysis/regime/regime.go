// Package regime says which parameters and states a paper can be taken to speak of, so that a
// sample outside them is never evidence against it.
package regime

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
)

// Resembles reports whether the model means at c what it means at own, its scenario's parameters:
// the same populations exist without infection and persist, and new infections are not negative.
func Resembles(c, own *analysis.Case) bool {
	if !structure.Admissible(c.Model, c.P) {
		return false
	}
	if c.IsPeriodic() {
		return resemblesInSeason(c, own)
	}
	theirs, err := equilibria.DiseaseFree(own)
	if err != nil {
		return true
	}
	dfe, err := equilibria.DiseaseFree(c)
	if err != nil || isClosed(c) != isClosed(own) {
		return false
	}
	for i, v := range theirs.X {
		if v > 0 && dfe.X[i] == 0 {
			return false
		}
	}
	if collapses(c, dfe.X) && !collapses(own, theirs.X) {
		return false
	}
	if _, err := generation.Of(own); err != nil || !generation.SplitOf(own.Model).IsNonNegativeAt(own, theirs.X) {
		return true
	}
	return generation.SplitOf(c.Model).IsNonNegativeAt(c, dfe.X)
}

func resemblesInSeason(c, own *analysis.Case) bool {
	theirs, err := equilibria.DiseaseFreeCycle(own)
	if err != nil {
		return true
	}
	cycle, err := equilibria.DiseaseFreeCycle(c)
	if err != nil {
		return false
	}
	for i, v := range theirs.High {
		if v > 0 && cycle.High[i] == 0 {
			return false
		}
	}
	return generation.SeasonalFlaw(c) == "" || generation.SeasonalFlaw(own) != ""
}

// isClosed reports that the start decides the disease-free state. Equilibrium.OnLine will not do,
// since a search sets it too, and only the scenario has had one.
func isClosed(c *analysis.Case) bool {
	s := structure.Of(c)
	return len(s.Free.Laws) > len(s.Whole.Laws)
}

// collapses reports that the uninfected populations leave x for good, rather than cycle round it.
func collapses(c *analysis.Case, x []float64) bool {
	s := structure.Of(c)
	if s.Linear {
		return false
	}
	l, err := stability.Ordinary(c, x, s.Free)
	return err == nil && l.Verdict == stability.Unstable && imag(l.Inner[0]) == 0
}

// HasRivalDFE reports a second disease-free state with the same populations, as under an Allee effect.
func HasRivalDFE(c *analysis.Case) bool {
	dfe, err := equilibria.DiseaseFree(c)
	if err != nil || structure.Of(c).Linear {
		return false
	}
	found, _ := equilibria.All(c)
	return slices.ContainsFunc(found, func(e *equilibria.Equilibrium) bool {
		return e != dfe && e.Feasible() && numeric.SameSupport(e.X, dfe.X)
	})
}

var demographic = analysis.NewShared[[]bool]()

// Demographic marks the parameters of the flows that go on without infection.
func Demographic(m *analysis.Model) []bool { return demographic.Get(m, findDemographic) }

func findDemographic(m *analysis.Model) []bool {
	var rates []*expr.Node
	for _, f := range m.Flows() {
		amongUninfected := !m.IsInfected(f.From) && !m.IsInfected(f.To)
		drivenByUninfected := f.Drivers == nil || slices.ContainsFunc(f.Drivers, func(i int) bool { return !m.IsInfected(i) })
		if amongUninfected && drivenByUninfected {
			rates = append(rates, f.Rate)
		}
	}
	marked := m.Reaches(rates...)
	for i, infects := range m.Reaches(generation.SplitOf(m).Terms...) {
		marked[i] = marked[i] && !infects
	}
	return marked
}
