package generation

import (
	"errors"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
)

// Published returns the value of the paper's own formula for R0.
func Published(c *analysis.Case) (float64, error) {
	e, err := PublishedPoint(c)
	if err != nil {
		return math.NaN(), err
	}
	var x []float64
	if e != nil {
		x = e.X
	}
	r0 := model.Evaluate(c.Program(c.Spec.R0.Published.Node), c.P, 0, x)[0]
	if !numeric.Finite(r0) {
		return math.NaN(), errors.New("the published formula for R0 has no finite value")
	}
	return r0, nil
}

var publishedNamesState = analysis.NewShared[bool]()

// PublishedPoint returns the disease-free state if the formula has states in it, and else nil.
func PublishedPoint(c *analysis.Case) (*equilibria.Equilibrium, error) {
	formula := c.Spec.R0.Published.Node
	if formula == nil {
		return nil, errors.New("the spec gives no published formula for R0")
	}
	if publishedNamesState.Get(c.Model, func(m *analysis.Model) bool { return m.Uses(formula).States != nil }) {
		return equilibria.DiseaseFree(c)
	}
	return nil, nil
}
