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
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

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
	d.Caption = fmt.Sprintf("The equilibria as %s varies: solid where stable, dashed where not.", sweep.Parameter)
	columns := p.Columns
	if columns == nil && m.Infected != nil {
		columns = []spec.Expr{total("all infected", states(m, m.IsInfected))}
	} else if columns == nil {
		columns = states(m, func(i int) bool { return i < 4 })
	}
	var panels []figures.Panel
	for _, e := range columns {
		program := m.Function(e.Node)
		value := func(λ float64, x []float64) float64 {
			return model.Evaluate(program, m.With(m.Values, i, λ), 0, x)[0]
		}
		panel := figures.Panel{X: parameterAxis(scenario, sweep.Parameter), Y: figures.Axis{Label: column(m.Spec, e), Name: e.Text, Log: p.Log}}
		panel.X.Min, panel.X.Max = sweep.Values[0], sweep.Values[1]
		for k, b := range diagram.Branches {
			panel.Series = append(panel.Series, pieces(b, fmt.Sprint(e.Text, " branch ", k+1), value)...)
		}
		for _, point := range diagram.Points {
			style := map[string]figures.Style{continuation.Transcritical: figures.Rings, continuation.Fold: figures.Diamonds, continuation.Hopf: figures.Dots}[point.Kind]
			label := point.Kind
			if point.Kind == continuation.Hopf {
				label = "Hopf"
			}
			panel.Series = append(panel.Series, figures.Series{
				Label: label + ", " + symbol(sweep.Parameter) + " = " + number(point.Lambda), Name: e.Text + " " + point.Kind,
				X: []float64{point.Lambda}, Y: []float64{value(point.Lambda, point.X)}, Colour: -1, Style: style,
			})
		}
		for _, s := range alongside(m, models, i) {
			if v := models[s].Values[i]; sweep.Values[0] <= v && v <= sweep.Values[1] {
				panel.Rules = append(panel.Rules, figures.Rule{Label: figures.Literal(s.Name), At: v, Vertical: true, Colour: -1})
			}
		}
		panels = append(panels, panel)
	}
	return panels, nil
}

// pieces cuts a branch where its stability changes.
func pieces(b continuation.Branch, name string, value func(float64, []float64) float64) []figures.Series {
	var series []figures.Series
	for k := 1; k < len(b.Lambda); k++ {
		s := figures.Series{Label: "unstable", Colour: 1, Style: figures.Dashed}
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
		if b.Points = append(b.Points, described); math.Abs(r0-1) < 1e-6 && point.Kind == continuation.Transcritical && b.Direction == "" {
			threshold, _ := bifurcation.ThresholdIn(at, i)
			b.Direction = threshold.Direction
		}
	}
	return b
}

// alongside returns the scenarios that differ from m's only in the given parameters, one for each place.
func alongside(m *analysis.Model, models Models, parameters ...int) []*spec.Scenario {
	var found []*spec.Scenario
	for _, s := range append([]*spec.Scenario{m.Scenario}, m.Spec.Scenarios...) {
		other := models[s].Values
		if s != m.Scenario && (s.Restructured || m.Scenario.Restructured || len(other) != len(m.Values)) {
			continue
		}
		moved := m.Values
		for _, i := range parameters {
			moved = m.With(moved, i, other[i])
		}
		if slices.Equal(moved, other) && !slices.ContainsFunc(found, func(o *spec.Scenario) bool { return slices.Equal(models[o].Values, other) }) {
			found = append(found, s)
		}
	}
	return found
}
