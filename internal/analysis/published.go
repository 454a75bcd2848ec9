package analysis

import (
	"errors"
	"math"

	"epirepro/internal/model"
)

// Published returns the value of the paper's own formula for R0.
func (c *Case) Published() (float64, error) {
	e, err := c.publishedPoint()
	if err != nil {
		return math.NaN(), err
	}
	var x []float64
	if e != nil {
		x = e.X
	}
	r0 := model.Evaluate(c.Program(c.Spec.R0.Published.Node), c.P, 0, x)[0]
	if !finite(r0) {
		return math.NaN(), errors.New("the published formula for R0 has no finite value")
	}
	return r0, nil
}

// PublishedIndices returns the normalised indices of that formula.
func (c *Case) PublishedIndices() ([]float64, error) {
	e, err := c.publishedPoint()
	if err != nil {
		return nil, err
	}
	return c.Indices(c.Spec.R0.Published.Node, e)
}

// publishedPoint returns the disease-free state if the formula has states in it, and else nil.
func (c *Case) publishedPoint() (*Equilibrium, error) {
	if c.Spec.R0.Published.Node == nil {
		return nil, errors.New("the spec gives no published formula for R0")
	}
	if c.publishedStates {
		return c.DFE()
	}
	return nil, nil
}
