package runs

import (
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/optimal"
)

// Cost returns the objective of the spec's problem of control along the run: the integral of the
// running cost, and the terminal term. It also returns its size with nothing cancelled.
func Cost(c *analysis.Case) (net, gross float64, err error) {
	control, until := c.Spec.Control, c.ControlUntil(c.P)
	net, gross, err = Integral(c, control.Running.Node, until)
	if err != nil || control.Terminal.Text == "0" {
		return net, gross, err
	}
	terminal, err := ValueAt(c, control.Terminal.Node, until)
	return net + terminal, gross + math.Abs(terminal), err
}

// searchFor says how finely a case's optimal controls are sought.
func searchFor(c *analysis.Case) optimal.Accuracy {
	switch {
	case c.Loose:
		return optimal.Second
	case c.Thorough || c.IsOwn || c.Nearby:
		return optimal.Fine
	}
	return optimal.Quick
}

// within returns the end of a search along the run: until, or if that is 0 in an optimised
// scenario, the end of its controls.
func within(c *analysis.Case, until float64) float64 {
	if until == 0 && c.IsOptimised() {
		return c.ControlUntil(c.P)
	}
	return until
}

// lacksEnd says why a run cannot go on for ever, or is nil.
func lacksEnd(c *analysis.Case, horizon float64) error {
	if horizon == 0 && c.IsOptimised() {
		return &model.EndError{Until: c.ControlUntil(c.P)}
	}
	return nil
}
