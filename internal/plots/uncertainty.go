package plots

import (
	"fmt"
	"math"

	"epirepro/figures"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
	"epirepro/internal/uncertainty"
)

// Distribution draws the histogram of a study.
func Distribution(q *spec.Quantity, summary uncertainty.Summary) (*Drawing, error) {
	if summary.Counts == nil {
		return nil, ErrNothing
	}
	bins := figures.Series{Name: "samples", X: summary.Edges, Style: figures.Histogram}
	for _, count := range summary.Counts {
		bins.Y = append(bins.Y, float64(count))
	}
	panel := figures.Panel{
		X: figures.Axis{Label: quantityLabel(q), Name: q.Text}, Y: figures.Axis{Label: "samples", Name: "samples"},
		Series: []figures.Series{bins}, Rules: []figures.Rule{{Label: "median", At: summary.Median, Vertical: true, Colour: black}},
	}
	if q.Kind == quantity.R0 && summary.Min < 1 && 1 < summary.Max {
		panel.Rules = append(panel.Rules, figures.Rule{Label: r0Label + " = 1", At: 1, Vertical: true, Colour: orange})
	}
	caption := fmt.Sprintf("Over the samples %s runs from %s to %s, with the median %s.", q.Text, brief(summary.Min), brief(summary.Max), brief(summary.Median))
	return &Drawing{Figure: figures.Plot{Panels: []figures.Panel{panel}}, Caption: caption}, nil
}

// intervals charts groups of estimates, in the order of the last. It leaves out those with no value.
func (d *Drawing) intervals(axis string, parameters, labels []string, groups ...[]uncertainty.Estimate) (figures.Bars, error) {
	sizes := make([]float64, len(parameters))
	for i, e := range groups[len(groups)-1] {
		if !math.IsNaN(e.Value) {
			sizes[i] = 1 + math.Abs(e.Value) // an estimate of 0 is drawn too
		}
	}
	order := d.largestFirst(sizes)
	bars := labelledBars(axis, parameters, order)
	if order == nil {
		return bars, ErrNothing
	}
	for k, estimates := range groups {
		group := figures.BarGroup{Label: labels[k], Name: labels[k]}
		for _, i := range order {
			group.Values = append(group.Values, estimates[i].Value)
			group.Low = append(group.Low, estimates[i].Low)
			group.High = append(group.High, estimates[i].High)
		}
		bars.Groups = append(bars.Groups, group)
	}
	return bars, nil
}

// PRCC charts partial rank correlations, beside any that the paper prints.
func PRCC(s *spec.Spec, parameters []string, prcc []uncertainty.Estimate) (*Drawing, error) {
	d, of := &Drawing{}, s.Uncertainty.Of
	bars, err := d.intervals("PRCC with "+quantityLabel(of), parameters, []string{"computed"}, prcc)
	if err != nil {
		return nil, err
	}
	bars.Groups = append(bars.Groups, printedValues(s, bars.Names, func(c *spec.Claim) bool { return c.Of.Kind == quantity.PRCC })...)
	d.Figure = unlabelled(bars)
	d.Caption = fmt.Sprintf("Partial rank correlation of %s with each parameter, with 95%% intervals. The strongest is with %s, %s.",
		of.Text, bars.Names[0], brief(bars.Groups[0].Values[0]))
	return d, nil
}

// Sobol charts first-order and total indices.
func Sobol(q *spec.Quantity, parameters []string, indices *uncertainty.Indices) (*Drawing, error) {
	d := &Drawing{}
	bars, err := d.intervals("share of the variance of "+quantityLabel(q), parameters, []string{"first order", "total"}, indices.First, indices.Total)
	if err != nil {
		return nil, err
	}
	d.Figure = bars
	d.Caption = fmt.Sprintf("Sobol indices of %s, with 95%% intervals: the share of its variance due to each parameter alone, and with its interactions. The largest total is that of %s, %s.",
		q.Text, bars.Names[0], brief(bars.Groups[1].Values[0]))
	return d, nil
}
