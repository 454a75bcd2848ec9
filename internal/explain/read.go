package explain

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/audit"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// A way is how the paper may have computed its R0.
type way int

const (
	computed way = iota
	published
	otherwise // plus the index of one of the model's conventions
)

const (
	mostWays     = 6 // each multiplies the search
	algebraNoise = 1e-11
)

// ways lists those worth trying for a claim.
func (s *searcher) ways(c *spec.Claim) []way {
	switch formula := s.published; {
	case !audit.AboutR0(c.Of):
	case formula != nil && formula.Holds():
		return []way{published}
	case formula != nil:
		return []way{computed, published}
	default:
		return s.conventions(c)
	}
	return []way{computed}
}

// conventions lists the ways that give different values of R0, the first few of them.
func (s *searcher) conventions(c *spec.Claim) []way {
	if s.known[c.Scenario] == nil {
		own := s.Case(c.Scenario)
		r0, _ := generation.R0(own)
		ways, values := []way{computed}, []float64{r0}
		for k, other := range generation.Conventions(own) {
			if len(ways) < mostWays && other.Value > 0 && !slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v/other.Value-1) < sameValue }) {
				ways, values = append(ways, otherwise+way(k)), append(values, other.Value)
			}
		}
		s.known[c.Scenario] = ways
	}
	return s.known[c.Scenario]
}

func (s *searcher) readOtherwise(q *spec.Quantity, w *trial, k int) (quantity.Reading, bool) {
	r0 := generation.ByConvention(k)
	s.spend(w.Case, rootSteps)
	if q.Kind == quantity.R0 {
		v, err := r0(w.Case)
		return quantity.Numbers(algebraNoise, v), err == nil
	}
	s.spend(w.Case, 5*rootSteps) // the five values of a difference
	index, err := sensitivity.ByDifferences(w.Case, w.Scenario.Parameter(q.Parameter), r0)
	return quantity.Index(index, sameValue), err == nil
}

// readToFit is read with a short cut for a limit: the stable point that the scenario's own has become.
// A fit only proposes values, and they are then judged on whole runs.
func (s *searcher) readToFit(j *audit.Judgement, w *trial, by way) (quantity.Reading, bool) {
	c := j.Source
	isSteady := w.IsOrdinary() && !w.TimeDependent && c.Scenario.Changes == nil
	if c.Of.Point == spec.Limit && isSteady && j.Comparison != nil && j.Comparison.Word == spec.Endemic {
		e := s.rootFrom(w, j.Comparison.X)
		if e == nil || !e.Feasible() {
			e = s.endemicPoint(w)
		}
		if e != nil && e.Feasible() && e.IsStable() {
			r, err := quantity.ReadAt(w.Case, c.Of, e)
			return r, err == nil
		}
	}
	return s.read(c, w, by)
}

func (s *searcher) read(c *spec.Claim, w *trial, by way) (quantity.Reading, bool) {
	q := c.Of
	s.spend(w.Case, 2+quantity.Steps(q))
	defer func() { s.spend(w.Case, runs.Steps(w.Case)/2) }() // a solver's step is about half of Newton's
	switch {
	case by >= otherwise:
		return s.readOtherwise(q, w, int(by-otherwise))
	case by == published && q.Kind == quantity.R0:
		r0, err := generation.Published(w.Case)
		return quantity.Numbers(algebraNoise, r0), err == nil
	case by == published:
		indices, err := sensitivity.OfPublished(w.Case)
		if err != nil {
			return quantity.Reading{}, false
		}
		return quantity.Index(indices[c.Scenario.Parameter(q.Parameter)], formulaNoise), true
	case q.Point == spec.Endemic && quantity.KindOf(q).ReadAt != nil:
		e := s.endemicPoint(w)
		if e == nil {
			return quantity.Reading{}, false
		}
		r, err := quantity.ReadAt(w.Case, q, e)
		return r, err == nil
	}
	readings, err := quantity.Read(w.Case, q, cmp.Or(c.Until, w.horizon))
	if err != nil || readings[0].Values == nil {
		return quantity.Reading{}, false
	}
	return readings[0], true
}
