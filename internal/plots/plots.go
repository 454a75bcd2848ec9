// Package plots computes what each figure shows, and hands plain series to package figures.
package plots

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// Models gives the model of each scenario.
type Models map[*spec.Scenario]*analysis.Model

// A Drawing is a figure ready to render.
type Drawing struct {
	Figure      figures.Figure
	Caption     string
	Warnings    []string
	Bifurcation *result.Bifurcation
}

// Colours, as indices in the palette of package figures.
const (
	black  = -1
	orange = 1
)

// maxWarnings is as many as a reader will take in under one figure.
const maxWarnings = 8

func (d *Drawing) warnf(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); len(d.Warnings) < maxWarnings && !slices.Contains(d.Warnings, text) {
		d.Warnings = append(d.Warnings, text)
	}
}

// Draw computes a figure of the spec.
func Draw(f *spec.Figure, models Models) (*Drawing, error) {
	d := &Drawing{}
	if m := models[f.Panels[0].Scenarios[0]]; !drawable(texts(states(m, func(int) bool { return true }))) {
		d.warnf("The figures' font has only Latin, Greek and Cyrillic letters, so some names show as boxes.")
	}
	if f.Kind == spec.Diagram {
		return d, d.diagram(f, models[f.Panels[0].Scenarios[0]])
	}
	if s := models[f.Panels[0].Scenarios[0]].Spec; wantsHeatMaps(f, s) {
		return d, d.heatMaps(f, s, models)
	}
	draw := map[string]func(spec.Panel, Models) ([]figures.Panel, error){
		spec.Trajectory: d.trajectory, spec.Bifurcation: d.bifurcation, spec.Phase: d.phase, spec.Contour: d.contour,
	}[f.Kind]
	var plot figures.Plot
	var failures []error
	for i, p := range f.Panels {
		panels, err := draw(p, models)
		if err != nil {
			failures = append(failures, err)
			d.warnf("Panel %d is missing: %v.", i+1, err)
		}
		for k := range panels {
			if drawable(p.Title) {
				panels[k].Title = strings.TrimSuffix(figures.Literal(p.Title)+": "+panels[k].Title, ": ")
			}
		}
		for _, panel := range panels {
			hidden := func(s figures.Series) bool { return !slices.ContainsFunc(s.Y, func(v float64) bool { return v > 0 }) }
			if panel.Y.Log && slices.ContainsFunc(panel.Series, hidden) {
				d.warnf("A logarithmic axis cannot show what is 0 or negative.")
			}
		}
		plot.Panels = append(plot.Panels, panels...)
	}
	if plot.Panels == nil {
		return nil, failures[0]
	}
	if len(plot.Panels) > spec.MaxPanels {
		d.warnf("Only the first %d of %d panels are drawn; choose fewer with `states`.", spec.MaxPanels, len(plot.Panels))
		plot.Panels = plot.Panels[:spec.MaxPanels]
	}
	if d.Bifurcation != nil {
		d.Bifurcation.Figure = f.ID
	}
	d.Figure = plot
	return d, nil
}

// ErrNothing reports a summary chart with no data, which a report simply leaves out.
var ErrNothing = errors.New("there is nothing to draw")

// states returns the given states as columns.
func states(m *analysis.Model, include func(i int) bool) []spec.Expr {
	var columns []spec.Expr
	for i := range m.N {
		if include(i) {
			columns = append(columns, spec.Expr{Node: expr.Variable(m.Name(i)), Text: m.Name(i)})
		}
	}
	return columns
}

func allInfected(m *analysis.Model) spec.Expr { return total("all infected", states(m, m.IsInfected)) }

// total returns one column for the sum of several.
func total(text string, columns []spec.Expr) spec.Expr {
	if len(columns) == 1 {
		return columns[0]
	}
	return spec.Expr{Node: expr.Add(nodes(columns)...), Text: text}
}

func nodes(columns []spec.Expr) []*expr.Node {
	list := make([]*expr.Node, len(columns))
	for i, e := range columns {
		list[i] = e.Node
	}
	return list
}

func texts(columns []spec.Expr) string {
	var list []string
	for _, e := range columns {
		list = append(list, e.Text)
	}
	return strings.Join(list, ", ")
}
