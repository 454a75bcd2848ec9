package draft

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/printed"
)

var derivativeNames = map[string]string{"CF": "caputo-fabrizio", "ABC": "atangana-baleanu", "AB": "atangana-baleanu"}

var otherDerivative = regexp.MustCompile(`(?i)fabrizio|atangana|conformable|fractal|riemann|hilfer`)

// fractional returns the keys of a model of fractional order.
func (m *model) fractional() []*entry {
	first := m.system[0]
	if all(m.system, func(r rate) bool { return r.Order == "" }) {
		return nil
	}
	order := &entry{name: "order", text: first.Order}
	if !all(m.system, func(r rate) bool { return r.Order == first.Order }) || valueOf(first.Order) > 1 {
		order.text = unknown
		order.check("the equations are of different orders, or of one above 1; a spec has one order, up to 1")
	}
	if name := derivativeNames[first.Kind]; name != "" {
		return []*entry{order, {name: "derivative", text: name}}
	}
	mentionsCaputo := false
	for _, block := range m.Blocks {
		mentionsCaputo = mentionsCaputo || strings.Contains(block.Text, "Caputo")
	}
	if first.Kind != "C" && (first.Kind != "" || !mentionsCaputo || otherDerivative.MatchString(m.Title)) {
		order.check("is this Caputo's derivative? For another, set model.derivative")
	}
	return []*entry{order}
}

// formulas parses the equations and definitions that could be read.
func (m *model) formulas() (nodes []*expr.Node) {
	for _, e := range slices.Concat(m.equations, m.definitions) {
		if node, err := expr.Parse(e.text); err == nil {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

func (m *model) hasDelay() (found bool) {
	for _, node := range m.formulas() {
		node.Walk(func(n *expr.Node) { found = found || n.IsLag() })
	}
	return found
}

// period returns the key of a model that depends on time only through sines and cosines of one period.
// If time enters in any other way, it returns a doubt.
func (m *model) period() (key *entry, doubt string) {
	var periods []float64
	otherwise := false
	var visit func(n *expr.Node)
	visit = func(n *expr.Node) {
		switch {
		case n.Op == expr.Call && (n.Name == "sin" || n.Name == "cos") && slices.Contains(n.Names(), "t"):
			periods = append(periods, m.periodOf(n.Args[0]))
		case n.Op == expr.Name && n.Name == "t" && !m.isState("t"):
			otherwise = true
		default:
			for _, argument := range n.Args {
				visit(argument)
			}
		}
	}
	for _, node := range m.formulas() {
		visit(node)
	}
	switch {
	case len(periods) == 0 && !otherwise:
		return nil, ""
	case otherwise || !all(periods, func(period float64) bool { return period == periods[0] }):
		return nil, "the equations depend on t; if they repeat, give model.period"
	}
	return &entry{name: "period", text: printed.Format(periods[0], periodDigits)}, ""
}

// periodDigits hides the rounding in 2π/(2π/365).
const periodDigits = 12

// periodOf returns the period of the cosine of an angle, or NaN unless that is linear in t with a known slope.
func (m *model) periodOf(angle *expr.Node) float64 {
	at := func(t, unknownValue float64) float64 {
		return angle.Evaluate(func(name string) float64 {
			switch e := find(m.parameters, name); {
			case name == "t":
				return t
			case e == nil && name == "pi":
				return math.Pi
			case e != nil && !math.IsNaN(valueOf(e.text)):
				return valueOf(e.text)
			}
			return unknownValue // a phase with no value does not matter
		})
	}
	const sameSlope = 1e-9 // within rounding, so the phase is linear in time
	slope, other := at(1, 1)-at(0, 1), (at(3, 2)-at(1, 2))/2
	if slope == 0 || !numeric.Close(slope, other, sameSlope) {
		return math.NaN()
	}
	return printed.Round(2*math.Pi/math.Abs(slope), periodDigits)
}
