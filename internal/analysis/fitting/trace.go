package fitting

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// traceSteps is enough for a smooth curve across a figure.
const traceSteps = 400

// Trace returns the curve of one column, for drawing. What is new in each row's interval has a value
// only at the rows.
func Trace(c *analysis.Case, d *spec.Dataset, column spec.Observed) (times, values []float64, err error) {
	times = d.Times
	if column.Rate == nil {
		times = slices.Concat(times, model.Grid(times[len(times)-1], traceSteps))
		slices.Sort(times)
		times = slices.Compact(times)
	}
	column.Values = make([]float64, len(times)) // no gaps
	curves, err := Predict(c, &spec.Dataset{Times: times, Columns: []spec.Observed{column}})
	if err != nil {
		return nil, nil, err
	}
	if column.Rate != nil && times[0] == 0 {
		return times[1:], curves[0][1:], nil
	}
	return times, curves[0], nil
}
