package plots

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
	"epirepro/internal/uncertainty"
)

// maxBars is the most rows that a bar chart shows.
const maxBars = 25

// largestFirst returns the places of the values that are not 0, by falling size, and no more than fit.
func (d *Drawing) largestFirst(sizes []float64) []int {
	var order []int
	for i, v := range sizes {
		if v != 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Compare(math.Round(1e9*math.Abs(sizes[j])), math.Round(1e9*math.Abs(sizes[i])))
	})
	if len(order) > maxBars {
		d.warnf("Only the %d largest of %d are drawn.", maxBars, len(order))
	}
	return order[:min(len(order), maxBars)]
}

// printedValues returns, for each name, what the paper prints for a quantity of that parameter.
func printedValues(s *spec.Spec, names []string, match func(*spec.Claim) bool) (figures.BarGroup, bool) {
	marks, found := figures.BarGroup{Label: "printed", Name: "printed", Values: slices.Repeat([]float64{math.NaN()}, len(names)), Marks: true}, false
	for _, c := range s.Claims {
		if k := slices.Index(names, c.Of.Parameter); k >= 0 && c.Is != nil && c.Is[0].Relation == "" && match(c) {
			marks.Values[k], found = c.Is[0].Re.Value, true
		}
	}
	return marks, found
}

// unlabelled drops a legend that would have one entry.
func unlabelled(bars figures.Bars) figures.Bars {
	if len(bars.Groups) == 1 {
		bars.Groups[0].Label = ""
	}
	return bars
}

// Indices charts the sensitivity indices of R0, beside any that the paper prints.
func Indices(s *spec.Spec, scenarios []result.Scenario) (*Drawing, error) {
	d := &Drawing{Caption: "Normalised sensitivity indices of R0: the percentage by which it moves when a parameter rises by 1%."}
	// Scenarios with the same indices share a bar.
	var sets [][]int
	for k, scenario := range scenarios {
		same := slices.IndexFunc(sets, func(set []int) bool {
			return slices.EqualFunc(scenarios[set[0]].Sensitivity, scenario.Sensitivity, func(a, b result.Named[result.Number]) bool {
				return a.Name == b.Name && math.Abs(float64(a.Value-b.Value)) < 2e-3
			})
		})
		if same >= 0 {
			sets[same] = append(sets[same], k)
		} else if len(scenario.Sensitivity) > 0 {
			sets = append(sets, []int{k})
		}
	}
	if len(sets) > 4 {
		d.warnf("Only the first 4 of %d different scenarios are drawn.", len(sets))
		sets = sets[:4]
	}
	var names []string
	var sizes []float64
	for _, set := range sets {
		for _, index := range scenarios[set[0]].Sensitivity {
			if !slices.Contains(names, index.Name) {
				names, sizes = append(names, index.Name), append(sizes, 0)
			}
			k := slices.Index(names, index.Name)
			sizes[k] = max(sizes[k], math.Abs(float64(index.Value)))
		}
	}
	bars := figures.Bars{Axis: "sensitivity index of " + r0Label}
	for _, k := range d.largestFirst(sizes) {
		bars.Names, bars.Labels = append(bars.Names, names[k]), append(bars.Labels, symbol(names[k]))
	}
	if bars.Names == nil {
		return nil, ErrNothing
	}
	for _, set := range sets {
		group := figures.BarGroup{Label: "computed", Name: "computed"}
		if len(sets) > 1 {
			group.Name = scenarios[set[0]].Name
			for _, k := range set[1:min(len(set), 3)] {
				group.Name += ", " + scenarios[k].Name
			}
			group.Label = figures.Literal(group.Name)
		}
		for _, name := range bars.Names {
			index, ok := scenarios[set[0]].Sensitivity.Get(name)
			if !ok {
				index = result.None
			}
			group.Values = append(group.Values, float64(index))
		}
		bars.Groups = append(bars.Groups, group)
		if marks, ok := printedValues(s, bars.Names, func(c *spec.Claim) bool {
			return c.Of.Kind == quantity.Sensitivity && c.Of.Of.Kind == quantity.R0 && slices.Contains(set, slices.Index(s.Scenarios, c.Scenario))
		}); ok {
			bars.Groups = append(bars.Groups, marks)
		}
	}
	d.Figure = unlabelled(bars)
	return d, nil
}

// Eigenvalues plots those of each equilibrium, beside any that the paper prints.
func Eigenvalues(s *spec.Spec, scenarios []result.Scenario) (*Drawing, error) {
	d := &Drawing{Caption: "Eigenvalues of the Jacobian at each equilibrium. One to the right of the dotted line makes the equilibrium unstable."}
	var plot figures.Plot
	for k, scenario := range scenarios {
		panel := figures.Panel{
			X: figures.Axis{Label: "real part", Name: "real"}, Y: figures.Axis{Label: "imaginary part", Name: "imaginary"},
			Rules: []figures.Rule{{Vertical: true, Colour: -1}},
		}
		if len(scenarios) > 1 {
			panel.Title = figures.Literal(scenario.Name)
		}
		add := func(label string, colour int, style figures.Style, re, im float64) {
			at := slices.IndexFunc(panel.Series, func(s figures.Series) bool { return s.Label == label })
			if at < 0 {
				at, panel.Series = len(panel.Series), append(panel.Series, figures.Series{Label: label, Name: scenario.Name + ": " + label, Colour: colour, Style: style})
			}
			panel.Series[at].X, panel.Series[at].Y = append(panel.Series[at].X, re), append(panel.Series[at].Y, im)
		}
		for _, e := range scenario.Equilibria {
			for i, z := range e.Eigenvalues {
				label, colour, style := e.Kind, 0, figures.Dots
				if e.Kind == analysis.Endemic {
					colour, style = 1, figures.Diamonds
				}
				if i < len(e.Excluded) && e.Excluded[i] != "" {
					label, colour, style = "no bearing on stability", -1, figures.Rings
				}
				if e.Feasible {
					add(label, colour, style, float64(z[0]), float64(z[1]))
				}
			}
		}
		for _, c := range s.Claims {
			for _, v := range c.Is {
				if c.Of.Kind == quantity.Eigenvalues && c.Scenario == s.Scenarios[k] && !v.Omitted && v.Relation == "" {
					kind, colour := analysis.DiseaseFree, 2
					if c.Of.Point == spec.Endemic {
						kind, colour = analysis.Endemic, 3
					}
					add("printed, "+kind, colour, figures.Crosses, v.Re.Value, v.Im.Value)
				}
			}
		}
		// Eigenvalues come in conjugate pairs, so the real axis belongs in the middle.
		for _, s := range panel.Series {
			panel.Y.Max = max(panel.Y.Max, 1.2*floats.Norm(s.Y, math.Inf(1)))
		}
		panel.Y.Max = cmp.Or(panel.Y.Max, 1)
		if panel.Y.Min = -panel.Y.Max; panel.Series != nil {
			plot.Panels = append(plot.Panels, panel)
		}
	}
	if plot.Panels == nil {
		return nil, ErrNothing
	}
	if len(plot.Panels) > 6 {
		d.warnf("Only the first 6 of %d scenarios are drawn.", len(plot.Panels))
		plot.Panels = plot.Panels[:6]
	}
	d.Figure = plot
	return d, nil
}

// Distribution draws the histogram of a study.
func Distribution(q *spec.Quantity, summary uncertainty.Summary) (*Drawing, error) {
	if summary.Counts == nil {
		return nil, ErrNothing
	}
	bins := figures.Series{Name: "samples", X: summary.Edges, Style: figures.Histogram}
	for _, count := range summary.Counts {
		bins.Y = append(bins.Y, float64(count))
	}
	panel := figures.Panel{X: figures.Axis{Label: quantityLabel(q), Name: q.Text}, Y: figures.Axis{Label: "samples", Name: "samples"}, Series: []figures.Series{bins}}
	panel.Rules = []figures.Rule{{Label: "median", At: summary.Median, Vertical: true, Colour: -1}}
	if q.Kind == quantity.R0 && summary.Min < 1 && 1 < summary.Max {
		panel.Rules = append(panel.Rules, figures.Rule{Label: r0Label + " = 1", At: 1, Vertical: true, Colour: 1})
	}
	return &Drawing{Figure: figures.Plot{Panels: []figures.Panel{panel}}, Caption: "The distribution of " + q.Text + " over the samples."}, nil
}

// intervals charts groups of estimates, in the order of the last.
func (d *Drawing) intervals(axis string, names, labels []string, groups ...[]uncertainty.Estimate) (figures.Bars, error) {
	bars, sizes := figures.Bars{Axis: axis}, make([]float64, len(names))
	for i, e := range groups[len(groups)-1] {
		if !math.IsNaN(e.Value) {
			sizes[i] = math.Abs(e.Value) + 1e-6
		}
	}
	order := d.largestFirst(sizes)
	for _, i := range order {
		bars.Names, bars.Labels = append(bars.Names, names[i]), append(bars.Labels, symbol(names[i]))
	}
	for k, estimates := range groups {
		group := figures.BarGroup{Label: labels[k], Name: labels[k]}
		for _, i := range order {
			e := estimates[i]
			group.Values, group.Low, group.High = append(group.Values, e.Value), append(group.Low, e.Low), append(group.High, e.High)
		}
		bars.Groups = append(bars.Groups, group)
	}
	if order == nil {
		return bars, ErrNothing
	}
	return bars, nil
}

// PRCC charts partial rank correlations, beside any that the paper prints.
func PRCC(s *spec.Spec, names []string, prcc []uncertainty.Estimate) (*Drawing, error) {
	of := s.Uncertainty.Of
	d := &Drawing{Caption: "Partial rank correlation of " + of.Text + " with each parameter, with 95% intervals."}
	bars, err := d.intervals("PRCC with "+quantityLabel(of), names, []string{"computed"}, prcc)
	if marks, ok := printedValues(s, bars.Names, func(c *spec.Claim) bool { return c.Of.Kind == quantity.PRCC }); ok {
		bars.Groups = append(bars.Groups, marks)
	}
	d.Figure = unlabelled(bars)
	return d, err
}

// Sobol charts first-order and total indices.
func Sobol(q *spec.Quantity, names []string, indices *uncertainty.Indices) (d *Drawing, err error) {
	d = &Drawing{Caption: "Sobol indices of " + q.Text + ", with 95% intervals: the share of its variance due to each parameter alone, and with its interactions."}
	d.Figure, err = d.intervals("share of the variance of "+quantityLabel(q), names, []string{"first order", "total"}, indices.First, indices.Total)
	return d, err
}
