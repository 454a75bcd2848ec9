package fitting

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/estimate"
	"epirepro/internal/spec"
)

// Predict returns what a case predicts for each column of some data, with NaN where they have a gap.
func Predict(c *analysis.Case, d *spec.Dataset) ([][]float64, error) {
	o := newObserver(c.System, []*spec.Dataset{d})
	run, err := runs.Start(c, o.horizon())
	if err != nil {
		return nil, err
	}
	means := make([]float64, len(o.cells))
	if err := o.observe(run, means); err != nil {
		return nil, err
	}
	columns, _ := byColumn(d, means)
	return columns, nil
}

// byColumn lays the values of a data set's cells out as its table is, and returns those that follow them.
func byColumn(d *spec.Dataset, cells []float64) (columns [][]float64, rest []float64) {
	for _, column := range d.Columns {
		values := make([]float64, len(column.Values))
		for row, observed := range column.Values {
			values[row] = observed
			if !math.IsNaN(observed) {
				values[row], cells = cells[0], cells[1:]
			}
		}
		columns = append(columns, values)
	}
	return columns, cells
}

// Goodness says how near a prediction lies to some data, over all their columns.
type Goodness struct {
	SSE  float64 // Σ (y − m)²
	RMSE float64 // √(sse/n)
	R2   float64 // 1 − sse/Σ (y − ȳ)², with ȳ the mean of y's own column; NaN if the data are constant
}

// Measure compares a prediction with the data.
func Measure(d *spec.Dataset, predicted [][]float64) Goodness {
	var sse, total float64
	for k, column := range d.Columns {
		var observed, means []float64
		for row, y := range column.Values {
			if !math.IsNaN(y) {
				observed, means = append(observed, y), append(means, predicted[k][row])
			}
		}
		_, variance := stat.PopMeanVariance(observed, nil)
		sse += estimate.SumOfSquares(observed, means)
		total += variance * float64(len(observed))
	}
	g := Goodness{SSE: sse, RMSE: math.Sqrt(sse / float64(d.Count())), R2: math.NaN()}
	if total > 0 {
		g.R2 = 1 - sse/total
	}
	return g
}
