package structure

import (
	"errors"
	"fmt"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
)

// Origin returns the state that fixes the conserved totals: the initial one, put on the constraints.
func Origin(c *analysis.Case) ([]float64, error) {
	if i := Of(c).undefined; i >= 0 {
		return nil, fmt.Errorf("the equation of %s has no finite value at any state tried", c.Name(i))
	}
	x := c.Initial(c.P)
	switch {
	case x != nil:
	case c.Spec.R0.At != nil:
		x = make([]float64, c.N)
		SetGiven(c, x)
	default:
		if err := checkTotalsKnown(c); err != nil {
			return nil, err
		}
		x = slices.Repeat([]float64{1}, c.N)
	}
	if !numeric.Finite(x...) {
		return nil, errors.New("the initial state is not finite")
	}
	projected := slices.Clone(x)
	if !Project(c, projected) {
		return x, nil
	}
	return projected, nil
}

// checkTotalsKnown checks that a constraint gives each conserved total, where no initial state does.
func checkTotalsKnown(c *analysis.Case) error {
	s := Of(c)
	for _, law := range slices.Concat(s.Whole.Laws, s.Free.Laws) {
		if !isInEquality(c.Model, law.Pivot) {
			return fmt.Errorf("the population that includes %s is closed, and the spec does not give its size; add `initial`, or a constraint for the total", c.Name(law.Pivot))
		}
	}
	return nil
}

// SetGiven sets the states of x that r0.at gives.
func SetGiven(c *analysis.Case, x []float64) {
	for _, d := range c.Spec.R0.At {
		x[c.Spec.State(d.Name)] = model.Evaluate(c.Program(d.Node), c.P, 0, nil)[0]
	}
}

// MatchTotals scales each closed population of x to the size that it has in a reference state.
func MatchTotals(c *analysis.Case, x, reference []float64) {
	for _, law := range Of(c).Whole.Laws {
		total, _ := law.Weigh(x)
		if !law.IsTotal() || total <= 0 {
			continue
		}
		want, _ := law.Weigh(reference)
		for _, i := range law.Indices {
			x[i] *= want / total
		}
	}
}
