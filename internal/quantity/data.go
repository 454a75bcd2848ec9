package quantity

import (
	"errors"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fitting"
	"epirepro/internal/spec"
)

const (
	// fitNoise is the relative error of an estimate. The loss is flat at its optimum, so this is
	// about the square root of the loss's own.
	fitNoise = 1e-6
	// fitSteps is the cost of fitting again, from an optimum nearby.
	fitSteps = 4 * sweepSteps
)

// Fitted is an estimate of the spec's fit, or any number at those estimates.
var Fitted = &Kind{
	Form:   spec.Form{Names: []string{"fitted"}, Example: "fitted(beta)", Arguments: []spec.Argument{spec.FittedArgument}, Required: 1},
	Phrase: "the fitted %1",
	Steps:  fitSteps,
	Noun: func(q *spec.Quantity) string {
		if q.Of != nil {
			return "the fitted " + Noun(q.Of)
		}
		return "the fitted " + q.Unknown
	},
	Read: func(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
		if q.Of == nil {
			value, err := fitting.Value(c, q.Unknown)
			return single(fitNoise, value, err)
		}
		best, err := fitting.Best(c)
		if err != nil {
			return nil, err
		}
		readings, err := Read(best, q.Of, until)
		if err != nil { // what is absent at our estimates may exist at others that fit as well
			return nil, errors.New("at the best fit, " + err.Error())
		}
		return single(fitNoise, readings[0].Real(), nil)
	},
}

// The measures of how near the scenario's own run comes to some data.
var (
	SSE  = goodness("sse", "the sum of squared errors", func(g fitting.Goodness) float64 { return g.SSE })
	RMSE = goodness("rmse", "the root-mean-square error", func(g fitting.Goodness) float64 { return g.RMSE })
	R2   = goodness("r2", "R²", func(g fitting.Goodness) float64 { return g.R2 })
)

func goodness(name, phrase string, pick func(fitting.Goodness) float64) *Kind {
	return &Kind{
		Form:   spec.Form{Names: []string{name}, Example: name + "(cases)", Arguments: []spec.Argument{spec.DataArgument}, Required: 1, FromRun: true},
		Phrase: phrase + " on the data %1",
		Read: func(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
			data := c.Spec.Dataset(q.Data)
			predicted, err := fitting.Predict(c, data)
			if err != nil {
				return nil, err
			}
			value := pick(fitting.Measure(data, predicted))
			// The errors are differences of large numbers, so the run's error is measured by its effect.
			for _, column := range predicted {
				for row := range column {
					column[row] *= 1 + runNoise
				}
			}
			reading := Numbers(runNoise, value)
			reading.Noise[0] += math.Abs(pick(fitting.Measure(data, predicted)) - value)
			return []Reading{reading}, nil
		},
	}
}

// IsFitted reports whether q depends on the spec's fit.
func IsFitted(q *spec.Quantity) (fitted bool) {
	q.Walk(func(part *spec.Quantity) { fitted = fitted || part.Kind == Fitted })
	return fitted
}

// UsesData reports whether q depends on the spec's data.
func UsesData(q *spec.Quantity) (uses bool) {
	q.Walk(func(part *spec.Quantity) { uses = uses || part.Data != "" })
	return uses || IsFitted(q)
}
