package sensitivity

import (
	"errors"
	"math"

	"epirepro/internal/analysis"
)

const (
	// logStep balances the error of a run, which it divides, against the fourth-order error of the formula.
	logStep = 2e-3
	// kink is the disagreement between two step sizes past which the quantity is not smooth.
	kink = 1e-3
	// keptPlaces drops the digits that are noise, so that an index of 1 reads as 1.
	keptPlaces = 1e9
)

// ByDifferences returns the index of any quantity in parameter i to about eight digits. It is for
// what has no exact derivative here. With D(h) the central difference in log p, Richardson's
// extrapolation is (4 D(h/2) - D(h))/3.
func ByDifferences(c *analysis.Case, i int, quantity Indexed) (float64, error) {
	var failure error
	at := func(step float64) float64 {
		q, err := quantity(c.Varied(i, c.P[i]*math.Exp(step)))
		if err != nil {
			failure = err
		}
		return q
	}
	q := at(0)
	wide := (at(logStep) - at(-logStep)) / (2 * logStep * q)
	narrow := (at(logStep/2) - at(-logStep/2)) / (logStep * q)
	if failure != nil {
		return 0, failure
	}
	if agree := math.Abs(wide-narrow) <= kink*max(1, math.Abs(narrow)); !agree {
		return 0, errors.New("the quantity is 0, or does not vary smoothly with the parameter")
	}
	return math.Round((4*narrow-wide)/3*keptPlaces) / keptPlaces, nil
}

// AllByDifferences is ByDifferences in every parameter.
func AllByDifferences(c *analysis.Case, quantity Indexed) (indices []float64, err error) {
	indices = make([]float64, len(c.P))
	for i := range indices {
		indices[i], err = ByDifferences(c, i, quantity)
		if err != nil {
			return nil, err
		}
	}
	return indices, nil
}
