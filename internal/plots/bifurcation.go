package plots

import (
	"fmt"
	"math"
	"slices"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/continuation"
	"epirepro/internal/model"
	"epirepro/internal/printed"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// Limits of a bifurcation diagram.
const (
	// maxDefaultStates is how many states are drawn of a model that names no infected ones.
	maxDefaultStates = 4
	// atThreshold is how near 1 the R0 of a located point must be to count as 1.
	atThreshold = 1e-6
)

var pointStyles = map[string]figures.Style{continuation.Transcritical: figures.Rings, continuation.Fold: figures.Diamonds, continuation.Hopf: figures.Dots}

func (d *Drawing) bifurcation(p spec.Panel, models Models) ([]figures.Panel, error) {
	scenario, sweep := p.Scenarios[0], p.Over[0]
	m, i := models[scenario], scenario.Parameter(sweep.Parameter)
	c := m.Own()
	diagram, err := bifurcation.Branches(c, i, sweep.Values[0], sweep.Values[1])
	if err != nil {
		return nil, err
	}
	for _, warning := range diagram.Warnings {
		d.warnf("Following %s: %s.", sweep.Parameter, warning)
	}
	d.Bifurcation = describePoints(c, i, diagram.Points)
	d.Caption = bifurcationCaption(d.Bifurcation)
	columns := p.Columns
	if columns == nil && m.Infected != nil {
		columns = []spec.Expr{allInfected(m)}
	} else if columns == nil {
		columns = states(m, func(i int) bool { return i < maxDefaultStates })
	}
	places := landmarks(c, models, sweep, d.Bifurcation)
	var panels []figures.Panel
	for _, e := range columns {
		program := m.Function(e.Node)
		value := func(λ float64, x []float64) float64 {
			return model.Evaluate(program, m.With(m.Values, i, λ), 0, x)[0]
		}
		panel := figures.Panel{
			X: parameterAxis(scenario, sweep.Parameter), Y: figures.Axis{Label: column(m.Spec, e), Name: e.Text, Log: p.Log},
			Rules: slices.Concat(places, d.printedLevels(p, m, e, orange)),
		}
		panel.X.Min, panel.X.Max = sweep.Values[0], sweep.Values[1]
		for k, b := range diagram.Branches {
			panel.Series = append(panel.Series, pieces(b, fmt.Sprint(e.Text, " branch ", k+1), value)...)
		}
		for _, point := range diagram.Points {
			panel.Series = append(panel.Series, figures.Series{
				Label: pointName(point.Kind) + ", " + symbol(sweep.Parameter) + " = " + number(point.Lambda), Name: e.Text + " " + point.Kind,
				X: []float64{point.Lambda}, Y: []float64{value(point.Lambda, point.X)}, Colour: black, Style: pointStyles[point.Kind],
			})
		}
		panels = append(panels, panel)
	}
	return panels, nil
}

func pointName(kind string) string {
	if kind == continuation.Hopf {
		return "Hopf"
	}
	return kind
}

func isAtThreshold(p result.Point) bool { return math.Abs(float64(p.R0)-1) < atThreshold }

// landmarks returns a line at each scenario in the range, and at R0 = 1 if no point shows that.
func landmarks(c *analysis.Case, models Models, sweep spec.Sweep, b *result.Bifurcation) (rules []figures.Rule) {
	i := c.Scenario.Parameter(sweep.Parameter)
	for _, s := range alongside(c.Model, models, i) {
		if v := models[s].Values[i]; covers(sweep, v) {
			rules = append(rules, figures.Rule{Label: figures.Literal(s.Name), At: v, Vertical: true, Colour: black})
		}
	}
	if slices.ContainsFunc(b.Points, isAtThreshold) {
		return rules
	}
	if v, err := bifurcation.Critical(c, i); err == nil && covers(sweep, v) {
		rules = append(rules, figures.Rule{Label: r0Label + " = 1", At: v, Vertical: true, Colour: orange})
	}
	return rules
}

func bifurcationCaption(b *result.Bifurcation) string {
	caption := "The equilibria as " + b.Parameter + " varies: solid where stable, dashed where not. "
	var points []string
	for _, p := range b.Points {
		text := fmt.Sprintf("a %s point at %s = %s", pointName(p.Kind), b.Parameter, printed.Format(float64(p.Value), labelDigits))
		if isAtThreshold(p) && b.Direction != "" {
			text += " (R0 = 1, " + b.Direction + ")"
		}
		points = append(points, text)
	}
	switch {
	case points == nil:
		return caption + "No bifurcation was found in this range."
	case len(points) > maxQuoted:
		return caption + fmt.Sprintf("There are %d bifurcation points.", len(points))
	}
	return caption + "There is " + inWords(points) + "."
}

// pieces cuts a branch where its stability changes.
func pieces(b continuation.Branch, name string, value func(float64, []float64) float64) []figures.Series {
	var series []figures.Series
	for k := 1; k < len(b.Lambda); k++ {
		s := figures.Series{Label: "unstable", Colour: orange, Style: figures.Dashed}
		if b.Stable[k-1] && b.Stable[k] {
			s = figures.Series{Label: "stable", Style: figures.Solid}
		}
		if len(series) == 0 || series[len(series)-1].Label != s.Label {
			s.Name = fmt.Sprintf("%s part %d %s", name, len(series)+1, s.Label)
			s.X, s.Y = []float64{b.Lambda[k-1]}, []float64{value(b.Lambda[k-1], b.X[k-1])}
			series = append(series, s)
		}
		last := &series[len(series)-1]
		last.X, last.Y = append(last.X, b.Lambda[k]), append(last.Y, value(b.Lambda[k], b.X[k]))
	}
	return series
}

func describePoints(c *analysis.Case, i int, points []continuation.Point) *result.Bifurcation {
	b := &result.Bifurcation{Parameter: c.Scenario.Parameters[i].Name, Points: []result.Point{}}
	for _, point := range points {
		at := c.Varied(i, point.Lambda)
		r0, _ := generation.R0(at)
		described := result.Point{Kind: point.Kind, Value: result.Number(point.Lambda), R0: result.Number(r0)}
		for j, v := range point.X {
			described.State.Add(c.Name(j), result.Number(v))
		}
		b.Points = append(b.Points, described)
		if isAtThreshold(described) && point.Kind == continuation.Transcritical && b.Direction == "" {
			threshold, _ := bifurcation.ThresholdIn(at, i)
			b.Direction = threshold.Direction
		}
	}
	return b
}

// alongside returns m's scenario, and the paper's that differ from it only in the given parameters, one for each place.
func alongside(m *analysis.Model, models Models, parameters ...int) []*spec.Scenario {
	var found []*spec.Scenario
	for _, s := range append([]*spec.Scenario{m.Scenario}, m.Spec.Scenarios...) {
		other := models[s].Values
		sameEquations := !s.Restructured && !m.Scenario.Restructured && len(other) == len(m.Values)
		if s != m.Scenario && (!sameEquations || s.Ours) {
			continue
		}
		moved := m.Values
		for _, i := range parameters {
			moved = m.With(moved, i, other[i])
		}
		seen := slices.ContainsFunc(found, func(o *spec.Scenario) bool { return slices.Equal(models[o].Values, other) })
		if slices.Equal(moved, other) && !seen {
			found = append(found, s)
		}
	}
	return found
}
