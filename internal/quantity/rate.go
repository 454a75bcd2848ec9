package quantity

import (
	"errors"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

const (
	// rateSamples is few, since each sample of the parameters is tried at several states.
	rateSamples = 60
	// rateNoise is the share of a rate's terms that can be left of 0, where they hold a computed equilibrium.
	rateNoise = 1e-10
)

// Rate is the time derivative of a function along the flow, such as a Lyapunov function's.
var Rate = &Kind{
	Form: spec.Form{
		Names: []string{"rate"}, Example: "rate(V)", OverStates: true,
		Arguments: []spec.Argument{spec.FunctionArgument}, Required: 1,
	},
	Samples: rateSamples,
	Phrase:  "the rate of change of %1",
	ReadState: func(c *analysis.Case, q *spec.Quantity, inputs, x []float64) (Reading, error) {
		if c.TimeDependent {
			return Reading{}, errors.New("the equations depend on time, so the rate is not a function of the state alone")
		}
		if err := hasMemory(c, q, x); err != nil {
			return Reading{}, err
		}
		net, gross := c.Rate(c.Program(q.Subject), inputs, x)
		if !numeric.Finite(net, gross) {
			return Reading{}, errors.New(q.Text + " has no finite value")
		}
		return Reading{Values: []complex128{complex(net, 0)}, Noise: []float64{rateNoise * gross}, X: x}, nil
	},
}

// hasMemory says why the rate of q's function at x is not given by the state alone, or is nil.
func hasMemory(c *analysis.Case, q *spec.Quantity, x []float64) error {
	if c.IsOrdinary() {
		return nil
	}
	gradient := func(at []float64) []float64 { return c.Linearize(c.Program(q.Subject), at).Gradient[:c.N] }
	isLinear := numeric.AllClose(gradient(x), gradient(c.Probe), rateNoise)
	switch {
	case c.Order(c.P) < 1 && !isLinear:
		return errors.New("a fractional derivative has no chain rule, so only a linear function has a rate that the state gives")
	case !numeric.Finite(gradient(x)...) && c.HasDelay(c.P), structure.MovesWithDelay(c, x, gradient(x)):
		return errors.New("the rate depends on past values, so it is not a function of the state alone")
	}
	return nil
}
