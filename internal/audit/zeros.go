package audit

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
	"epirepro/internal/result"
)

// switchedOnValues are tried for a parameter of 0, whose size is unknown. They suit a share or a rate.
var switchedOnValues = []float64{0.1, 0.5, 0.001}

// tryZeros gives a value to each parameter that the samples keep at 0, where a slip in its terms would
// hide. It returns a failure and its parameter, or nil; first one whose parameter is in the formula.
func (t *test) tryZeros() (failure *trial, parameter int) {
	const starts = 3 // the scenario may have no endemic state to try
	s, inEquations := t.sampler(), t.own.Reaches(t.own.Equations()...)
	for i, v := range t.own.P {
		if v != 0 || !inEquations[i] || slices.Contains(s.varied, i) || t.own.IsDerived(i) {
			continue
		}
		if r := t.trySwitchedOn(s.withOwn(starts), i); r != nil && t.names(i) {
			return r, i
		} else if r != nil && failure == nil {
			failure, parameter = r, i
		}
	}
	return failure, parameter
}

// names reports whether the claim's formula has terms in a parameter.
func (t *test) names(parameter int) bool { return t.own.Reaches(t.formulaNodes()...)[parameter] }

func (t *test) trySwitchedOn(starts []*analysis.Case, i int) *trial {
	for _, start := range starts {
		for _, v := range switchedOnValues {
			c, isSameRegime := t.sampler().switchedOn(start, i, v)
			if c == nil {
				continue
			}
			e := &evidence{}
			t.attempt(e, c, statesPerSample, 0)
			r := e.failure
			if r == nil || !isSameRegime && (r.comparison == nil || r.comparison.Pairs == nil || !r.comparison.isMajor()) {
				continue
			}
			// Conventions that coincide at 0 part here.
			holdsThere := func(other convention) bool { return other.try(c, nil).outcome == holds }
			if !slices.ContainsFunc(t.conventions(), holdsThere) {
				return r
			}
		}
	}
	return nil
}

// switchedOn returns a case with parameter i at v, or nil if that is outside what the scenario takes for
// granted. Births may open a closed population if they keep its size; that is not quite the same
// regime, since N may have left out the first cases.
func (s *sampler) switchedOn(start *analysis.Case, i int, v float64) (c *analysis.Case, isSameRegime bool) {
	c = s.at(s.moved(start.P, i, v))
	if c != nil && structure.KeepsBalance(c) && !slices.ContainsFunc(s.sizes, func(n sizeParameter) bool { return !n.holds(c) }) {
		return c, true
	}
	c = start.Varied(i, v)
	before, err := equilibria.DiseaseFree(start)
	if err != nil || !before.OnLine || !structure.Admissible(c.Model, c.P) {
		return nil, false
	}
	if after, err := equilibria.DiseaseFree(c); err != nil || !numeric.AllClose(before.X, after.X, seededSize) {
		return nil, false
	}
	return c, false
}

// judgeZeros follows a pass. A formula whose own terms fail once a parameter leaves 0 diverges. Any
// other claim may be for just that special case, so its message only says so.
func (t *test) judgeZeros(j *Judgement) {
	if t.isRestated || t.Of.OverStates() && t.Formula == nil || t.Of.NeedsRun() || t.isOnDiagram() {
		return
	}
	r, i := t.tryZeros()
	if r == nil {
		return
	}
	name := t.Scenario.Parameters[i].Name
	if !t.names(i) || t.doubt() != nil {
		j.Message += " It needs " + name + " = 0, as in the paper: " + t.place(*r) + ", " + t.difference(*r) + "."
		return
	}
	j.Verdict, j.Severity = result.Diverges, result.Minor
	t.recordCounterexample(j, *r)
	j.Message = "It holds while " + name + " = 0, as in the paper, but its terms in " + name + " do not. " + j.Message
}
