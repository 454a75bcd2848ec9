package plots

import (
	"fmt"
	"slices"
	"strings"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

const (
	maxCompartments = 30 // that package figures lays out
	maxRateText     = 40 // characters of a definition that still fit beside an arrow
)

func (d *Drawing) diagram(f *spec.Figure, m *analysis.Model) error {
	if f.Flows != nil {
		d.Figure, d.Caption = listed(f.Flows, m), "The compartments and the flows between them."
		return nil
	}
	subject := "The compartments and the flows between them"
	if group := m.Spec.OneGroup(m.Scenario); group != nil {
		m = analysis.New(model.Compile(group, group.Scenarios[0]))
		subject = "The compartments of one typical group and their flows"
	}
	if m.N > maxCompartments {
		return fmt.Errorf("%d states are too many for a diagram; list the flows of one patch under `flows`", m.N)
	}
	d.Figure, d.Caption = derived(m), subject+", derived from the equations."
	if slices.ContainsFunc(d.Figure.(figures.Diagram).Arrows, func(a figures.Arrow) bool { return a.Influence }) {
		d.Caption += " A dashed arrow drives a flow without draining its source."
	}
	return nil
}

// listed draws the flows that the spec gives, between boxes of any names.
func listed(flows []spec.Flow, m *analysis.Model) figures.Diagram {
	var diagram figures.Diagram
	var names []string
	node := func(name string) int {
		if name == "" {
			return model.Outside
		}
		if !slices.Contains(names, name) {
			box := figures.Node{Label: figures.Literal(name)}
			if expr.IsName(name) {
				box.Label = symbol(name)
			}
			// S_b is the count of which s_b is the share.
			box.Infected = slices.ContainsFunc(m.Infected, func(i int) bool { return strings.EqualFold(m.Name(i), name) })
			names, diagram.Nodes = append(names, name), append(diagram.Nodes, box)
		}
		return slices.Index(names, name)
	}
	for _, f := range flows {
		arrow := figures.Arrow{From: node(f.From), To: node(f.To), Influence: f.Influence}
		if f.Rate.Node != nil {
			arrow.Label = formula(f.Rate.Node)
		}
		diagram.Arrows = append(diagram.Arrows, arrow)
	}
	return diagram
}

// derived draws one arrow for all the flows between each pair of states.
func derived(m *analysis.Model) figures.Diagram {
	var diagram figures.Diagram
	population := make([]int, m.N)
	for k, group := range m.Populations() {
		for _, i := range group {
			population[i] = k
		}
	}
	for i := range m.N {
		diagram.Nodes = append(diagram.Nodes, figures.Node{Label: symbol(m.Name(i)), Infected: m.IsInfected(i)})
	}
	var rates [][]*expr.Node
	add := func(arrow figures.Arrow, rate ...*expr.Node) {
		k := slices.Index(diagram.Arrows, arrow)
		if k < 0 {
			k, diagram.Arrows, rates = len(rates), append(diagram.Arrows, arrow), append(rates, nil)
		}
		rates[k] = append(rates[k], rate...)
	}
	for _, f := range m.Flows() {
		if structure.IsUsedUp(m, f.Rate) {
			continue
		}
		if f.From == model.Outside && len(f.Drivers) == 1 && f.Drivers[0] != f.To {
			add(figures.Arrow{From: f.Drivers[0], To: f.To, Influence: true}, f.Rate)
			continue
		}
		add(figures.Arrow{From: f.From, To: f.To}, f.Rate)
		for _, i := range f.Drivers {
			isInfection := f.To != model.Outside && m.IsInfected(f.To) && m.IsInfected(i)
			if isInfection && population[i] != population[f.To] {
				add(figures.Arrow{From: i, To: f.To, Influence: true})
			}
		}
	}
	for k, terms := range rates {
		// A word such as "incidence" says less than the formula that it stands for.
		if len(terms) == 1 && isWord(terms[0]) {
			if definition := m.Defined(terms[0].Name); definition != nil && len(definition.String()) < maxRateText {
				terms[0] = definition
			}
		}
		if terms != nil {
			diagram.Arrows[k].Label = formula(factored(terms))
		}
	}
	return diagram
}

// factored returns a sum with the last factor of its terms taken out, if they share it: (mu + d)*I.
func factored(terms []*expr.Node) *expr.Node {
	var rests []*expr.Node
	var common *expr.Node
	for _, t := range terms {
		if t.Op != expr.Product || len(terms) == 1 {
			return expr.Add(terms...)
		}
		last := t.Args[len(t.Args)-1]
		if last.Op != expr.Name || common != nil && common.Name != last.Name {
			return expr.Add(terms...)
		}
		common, rests = last, append(rests, expr.Multiply(t.Args[:len(t.Args)-1]...))
	}
	return expr.Multiply(expr.Add(rests...), common)
}
