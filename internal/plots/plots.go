// Package plots computes what each figure shows, and hands plain series to package figures.
package plots

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/printed"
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

func (d *Drawing) warnf(format string, args ...any) {
	if len(d.Warnings) < 8 {
		d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
	}
}

// Draw computes a figure of the spec.
func Draw(f *spec.Figure, models Models) (*Drawing, error) {
	d := &Drawing{}
	if f.Kind == spec.Diagram {
		return d, d.diagram(f, models[f.Panels[0].Scenarios[0]])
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
			if p.Title != "" {
				panels[k].Title = strings.TrimSuffix(figures.Literal(p.Title)+": "+panels[k].Title, ": ")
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

// symbol typesets a name.
func symbol(name string) string {
	base, subscript := expr.Symbol(name)
	switch {
	case subscript != "":
		return "$" + base + "_{" + figures.Literal(subscript) + "}$"
	case utf8.RuneCountInString(base) == 1:
		return "$" + figures.Literal(base) + "$"
	}
	return figures.Literal(base)
}

func isWord(n *expr.Node) bool {
	base, _ := expr.Symbol(n.Name)
	return n.Op == expr.Call || n.Op == expr.Name && utf8.RuneCountInString(base) > 1
}

var notation = expr.Notation{
	Name: symbol, Minus: "−",
	Times: func(left, right *expr.Node) string {
		if isWord(left) || isWord(right) || right.Op == expr.Number || left.Op == expr.Inverse {
			return "·"
		}
		return ""
	},
	Exponent: func(text string) string { return "$^{" + strings.ReplaceAll(text, "$", "") + "}$" },
}

// formula typesets an expression.
func formula(n *expr.Node) string { return strings.ReplaceAll(notation.Write(n), "$$", "") }

// number typesets a value.
func number(v float64) string {
	text := strings.ReplaceAll(printed.Format(v, 5), "-", "−")
	if mantissa, exponent, ok := strings.Cut(text, "e"); ok {
		return strings.TrimPrefix(mantissa+"×", "1×") + "10$^{" + exponent + "}$"
	}
	return text
}

// column labels an expression, with its meaning if it is a state that has one.
func column(s *spec.Spec, e spec.Expr) string {
	if i := s.State(e.Name); e.Op == expr.Name && i >= 0 && s.States[i].Label != "" {
		return symbol(e.Name) + ", " + figures.Literal(s.States[i].Label)
	}
	if len(e.Args) > 6 {
		return figures.Literal(e.Text)
	}
	return formula(e.Node)
}

// parameterAxis labels an axis with a parameter and its meaning.
func parameterAxis(s *spec.Scenario, name string) figures.Axis {
	p := s.Parameters[s.Parameter(name)]
	axis := figures.Axis{Label: symbol(name), Name: name}
	if p.About != "" && len(p.About) < 45 {
		axis.Label += ", " + figures.Literal(p.About)
	}
	if p.Unit != "" {
		axis.Label += " (" + figures.Literal(p.Unit) + ")"
	}
	return axis
}

const r0Label = "$R_{0}$"

func quantity(q *spec.Quantity) string {
	switch q.Kind {
	case spec.OfR0:
		return r0Label
	case spec.OfComponent:
		return map[string]string{spec.DFE: "disease-free ", spec.Endemic: "endemic ", spec.Limit: "final "}[q.Point] + formula(q.Subject)
	case spec.OfPeak:
		return "peak of " + formula(q.Subject)
	case spec.OfPeakTime:
		return "time of the peak of " + formula(q.Subject)
	}
	return figures.Literal(q.Text)
}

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
