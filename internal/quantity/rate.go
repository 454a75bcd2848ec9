package quantity

import (
	"errors"

	"epirepro/internal/analysis"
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
		net, gross := c.Rate(c.Program(q.Subject), inputs, x)
		if !numeric.Finite(net, gross) {
			return Reading{}, errors.New(q.Text + " has no finite value")
		}
		return Reading{Values: []complex128{complex(net, 0)}, Noise: []float64{rateNoise * gross}, X: x}, nil
	},
}
