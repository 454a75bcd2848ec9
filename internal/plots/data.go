package plots

import (
	"math"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fitting"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A Candidate is the model at one choice of values, to be drawn beside data.
type Candidate struct {
	result.Curve
	Case *analysis.Case
}

// Data draws each column of a data set with the candidates' curves, and beside it the residuals of any fit.
func Data(s *spec.Spec, data *spec.Dataset, observed []result.Observed, candidates []Candidate) (*Drawing, error) {
	d := &Drawing{Caption: "The data, and what the model gives for them."}
	time := timeAxis(s)
	if data.Origin != "" {
		time.Label += ", from " + data.Origin
	}
	var plot figures.Plot
	for k, column := range data.Columns {
		if len(plot.Panels) >= spec.MaxPanels {
			d.warnf("Only the first %d of %d columns are drawn.", k, len(data.Columns))
			break
		}
		panel := figures.Panel{X: time, Y: figures.Axis{Name: column.Column}}
		if drawable(column.Column) {
			panel.Y.Label = figures.Literal(column.Column)
		}
		panel.Series = []figures.Series{dots("data", data.Times, column.Values)}
		for i, candidate := range candidates {
			panel.Series = append(panel.Series, d.candidateSeries(candidate, data, column, i)...)
		}
		plot.Panels = append(plot.Panels, panel)
		if residuals := observed[k].Standardised; residuals != nil {
			plot.Panels = append(plot.Panels, residualPanel(time, data.Times, residuals))
		}
	}
	if observed[0].Standardised != nil {
		d.Caption += " A residual is the observation less the best fit, in standard deviations."
	}
	d.Figure = plot
	return d, nil
}

func (d *Drawing) candidateSeries(c Candidate, data *spec.Dataset, column spec.Observed, index int) []figures.Series {
	times, values, err := fitting.Trace(c.Case, data, column)
	if err != nil {
		d.warnf("The curve of %s is missing: %v.", c.Name, err)
		return nil
	}
	series := figures.Series{Label: figures.Literal(c.Name), Name: c.Name, X: times, Y: values, Colour: index, Style: figures.Dashed}
	if index == 0 {
		series.Style = figures.Solid
	}
	return []figures.Series{series}
}

func residualPanel(time figures.Axis, times []float64, residuals []result.Number) figures.Panel {
	values := make([]float64, len(residuals))
	for i, r := range residuals {
		values[i] = float64(r)
	}
	points := dots("residual", times, values)
	points.Label = ""
	return figures.Panel{
		X: time, Y: figures.Axis{Label: "standardised residual", Name: "standardised_residual"},
		Series: []figures.Series{points}, Rules: []figures.Rule{{At: 0, Colour: -1}},
	}
}

// crowded is the number of points beyond which filled ones would hide each other.
const crowded = 40

// dots draws the values that are not gaps.
func dots(name string, times, values []float64) figures.Series {
	series := figures.Series{Label: name, Name: name, Colour: -1, Style: figures.Dots}
	if len(values) > crowded {
		series.Style = figures.Rings
	}
	for i, v := range values {
		if !math.IsNaN(v) {
			series.X, series.Y = append(series.X, times[i]), append(series.Y, v)
		}
	}
	return series
}
