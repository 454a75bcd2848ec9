package plots

import (
	"slices"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/optimal"
	"epirepro/internal/spec"
	"epirepro/internal/strategy"
)

// What the figures of control can tell apart.
const (
	maxControls   = 9
	maxStrategies = 8
	maxCompared   = 6 // states, each in a panel of its own
)

// Controls draws the optimal controls, with a panel for each optimised scenario. It uses only the
// cases' models.
func Controls(cases []*analysis.Case) (*Drawing, error) {
	d, plot := &Drawing{Caption: "The optimal controls. Those that a scenario does not optimise are left out."}, figures.Plot{}
	for _, c := range cases {
		if !c.IsOptimised() {
			continue
		}
		solution, err := c.Optima(c.Values, c.Initial(c.Values), optimal.Fine)
		switch {
		case err != nil:
		case len(plot.Panels) == spec.MaxPanels:
			d.warnf("Only the first %d scenarios are drawn.", spec.MaxPanels)
		default:
			plot.Panels = append(plot.Panels, d.controlPanel(c.Model, solution.Optima[0].Policy))
		}
	}
	if plot.Panels == nil {
		return nil, ErrNothing
	}
	d.Figure = plot
	return d, nil
}

func (d *Drawing) controlPanel(m *analysis.Model, policy optimal.Policy) figures.Panel {
	panel := figures.Panel{X: timeAxis(m.Spec), Y: figures.Axis{Label: "control"}}
	if drawable(m.Scenario.Name) {
		panel.Title = figures.Literal(m.Scenario.Name)
	}
	names := m.Scenario.Optimise
	if len(names) > maxControls {
		d.warnf("Only the first %d controls of a scenario are drawn.", maxControls)
		names = names[:maxControls]
	}
	for j, name := range names {
		s := figures.Series{Label: symbol(name), Name: name + " " + m.Scenario.Name, Colour: m.Spec.Control.Bound(name)}
		for k, piece := range policy.Pieces {
			if k == 0 || policy.Jumps(k, j) {
				s.X, s.Y = append(s.X, piece.From), append(s.Y, piece.First[j])
			}
			s.X, s.Y = append(s.X, piece.To), append(s.Y, piece.Last[j])
		}
		panel.Series = append(panel.Series, s)
	}
	return panel
}

// WithAndWithout draws a group's runs under its optimal controls beside that with none. It uses only
// the cases' models.
func WithAndWithout(g *strategy.Group) (*Drawing, error) {
	m := g.Baseline.Model
	p := spec.Panel{Scenarios: []*spec.Scenario{m.Scenario}, Until: m.ControlUntil(m.Values), Columns: comparedColumns(m)}
	models := Models{m.Scenario: m}
	var names []string
	for _, c := range g.Members {
		if !c.IsOptimised() || len(names) == maxStrategies {
			continue
		}
		if _, err := c.Optima(c.Values, c.Initial(c.Values), optimal.Fine); err == nil {
			p.Scenarios, models[c.Scenario], names = append(p.Scenarios, c.Scenario), c.Model, append(names, c.Scenario.Name)
		}
	}
	if names == nil {
		return nil, ErrNothing
	}
	d, err := Draw(&spec.Figure{Kind: spec.Trajectory, Panels: []spec.Panel{p}}, models)
	if err != nil {
		return nil, err
	}
	d.Caption = "The run with no control, and under the optimal controls of " + inWords(names) + "."
	return d, nil
}

// comparedColumns returns every state of a small model, and else the infected or those in the cost.
func comparedColumns(m *analysis.Model) []spec.Expr {
	columns := defaultColumns(m)
	if len(columns) <= maxCompared {
		return columns
	}
	inCost := m.Uses(expr.Add(m.Spec.Control.Running.Node, m.Spec.Control.Terminal.Node)).States
	if chosen := states(m, func(i int) bool { return m.IsInfected(i) || slices.Contains(inCost, i) }); chosen != nil {
		columns = chosen
	}
	return columns[:min(len(columns), maxCompared)]
}
