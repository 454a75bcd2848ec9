package audit

import (
	"errors"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
)

// readAt returns the values to set beside the claim.
func (t *test) readAt(c *analysis.Case, x []float64) ([]quantity.Reading, error) {
	if t.Of.OverStates() {
		return t.readState(c, x)
	}
	if t.isOnDiagram() || t.Of.Kind == quantity.Critical {
		if readings, err := t.readNearClaimed(c); err == nil || errors.Is(err, errOutside) {
			return readings, err
		}
	}
	readings, err := t.read(c)
	if err == nil && t.Word == "" && readings[0].Values == nil {
		return t.readPrintedTails(c)
	}
	return readings, err
}

// readNearClaimed seeks a parameter's critical value from the one claimed, since there may be several,
// and the paper's may be beyond the reach of a search from the scenario's.
func (t *test) readNearClaimed(c *analysis.Case) ([]quantity.Reading, error) {
	if t.formulaStates != nil {
		return nil, errors.New("the value claimed depends on the point")
	}
	values, _, err := t.claimed(c, nil)
	i := c.Scenario.Parameter(t.Of.Parameter)
	isValue := err == nil && i >= 0 && values[0].Relation == "" && values[0].Re.Value > 0
	switch {
	case isValue && structure.Admissible(c.Model, c.With(c.P, i, values[0].Re.Value)):
		return t.read(c.Varied(i, values[0].Re.Value))
	case t.Formula != nil && t.isOnDiagram() && !c.IsOwn: // this point is not there, though another may be
		return nil, errOutside
	}
	return nil, errors.New("the claim gives no value to start from")
}

// claimed returns the printed values, or those of the formula with their rounding errors.
func (t *test) claimed(c *analysis.Case, x []float64) (values []printed.Value, slack []float64, err error) {
	if t.Formula != nil {
		return t.evaluate(c, x)
	}
	return t.Is, nil, nil
}

// readState reads a quantity that has a value at every state, at x.
func (t *test) readState(c *analysis.Case, x []float64) ([]quantity.Reading, error) {
	inputs, err := t.inputs(c, t.needsR0)
	if err != nil {
		return nil, err
	}
	r, err := quantity.KindOf(t.Of).ReadState(c, t.Of, inputs, x)
	if err != nil {
		return nil, err
	}
	return []quantity.Reading{r}, nil
}
