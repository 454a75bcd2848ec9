package quantity

import (
	"fmt"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/spec"
)

// quadratureNoise is the relative error of an integral, which sums the error of the solver's interpolant.
const quadratureNoise = 1e-7

// Integral is an expression summed along the run, from 0 to a time.
var Integral = &Kind{
	Form: spec.Form{
		Names: []string{"integral"}, Example: "integral(beta*S*I, 100)", FromRun: true,
		Arguments: []spec.Argument{spec.ColumnArgument, spec.TimeArgument}, Required: 2,
	},
	Phrase: "the integral of %1 up to time %2",
	Label:  text("integral of"),
	Read: func(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
		net, gross, err := runs.Integral(c, q.Subject, q.Time)
		return []Reading{{Values: []complex128{complex(net, 0)}, Noise: []float64{quadratureNoise * gross}}}, err
	},
}

// TimeWhen is the first time at which a condition holds after it was false.
var TimeWhen = &Kind{
	Form:   spec.Form{Names: []string{"time_when"}, Example: "time_when(I < 1)", Arguments: ofColumn, Required: 1, FromRun: true, Check: needsCondition},
	Phrase: "the first time at which %1",
	Read: func(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
		t, err := runs.TimeWhen(c, q.Subject, until)
		return single(timeNoise, t, err)
	},
}

func needsCondition(_ *spec.Spec, q *spec.Quantity) error {
	if !q.Subject.IsCondition() {
		return fmt.Errorf("got %s, want a condition, as in time_when(I < 1)", q.Text)
	}
	return nil
}
