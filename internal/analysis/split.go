package analysis

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// A gain is a way in which an infected state grows with infection, other than by transfer from
// another infected state. They are listed from the most surely a new infection to the least.
type gain int

const (
	capture gain = iota // an uninfected state loses it
	contact             // it is nonlinear, like beta*M*(1 - H)
	release             // it is linear, like shedding into a reservoir
)

// A route is all the gains of one kind in one infected equation.
type route struct {
	row   int // in Infected
	kind  gain
	flows []model.Flow
	terms []*expr.Node
	split *split
}

func (m *Model) findRoutes() []route {
	var routes []route
	for _, f := range m.Flows() {
		if f.To == model.Outside || !m.infected[f.To] || f.From != model.Outside && m.infected[f.From] || !slices.ContainsFunc(f.Drivers, m.IsInfected) {
			continue
		}
		r := route{row: slices.Index(m.Infected, f.To), kind: capture}
		if f.From == model.Outside {
			if r.kind = release; m.isNonlinear(f) {
				r.kind = contact
			}
			if r.kind == contact && m.isOutweighed(f) {
				continue
			}
		}
		at := slices.IndexFunc(routes, func(o route) bool { return o.row == r.row && o.kind == r.kind })
		if at < 0 {
			at, routes = len(routes), append(routes, r)
		}
		routes[at].terms, routes[at].flows = append(routes[at].terms, f.Rate), append(routes[at].flows, f)
	}
	// In (b1 - b2)*S*I, the loss is part of the incidence.
	for _, f := range m.Flows() {
		if f.From == model.Outside || !m.infected[f.From] || len(f.Drivers) < 2 || f.To != model.Outside && m.infected[f.To] {
			continue
		}
		if at := slices.IndexFunc(routes, func(r route) bool { return m.Infected[r.row] == f.From && slices.ContainsFunc(r.flows, f.Alike) }); at >= 0 {
			routes[at].terms = append(routes[at].terms, expr.Negate(f.Rate))
		}
	}
	for k := range routes {
		routes[k].split = m.splitOf(routes[k : k+1])
	}
	return routes
}

// isOutweighed reports a gain that only lessens a loss, like mu in the crowding (b - mu)*N*I/K.
func (m *Model) isOutweighed(gain model.Flow) bool {
	var terms []*expr.Node
	for _, f := range m.Flows() {
		if f.Alike(gain) && f.To == gain.To {
			terms = append(terms, f.Rate)
		} else if f.Alike(gain) && f.From == gain.To {
			terms = append(terms, expr.Negate(f.Rate))
		}
	}
	return len(terms) > 1 && model.Evaluate(m.Function(expr.Add(terms...)), m.Values, 0, m.probe)[0] < 0
}

func (m *Model) isNonlinear(f model.Flow) bool {
	if len(f.Drivers) > 1 {
		return true
	}
	program, double := m.Function(f.Rate), slices.Clone(m.probe)
	floats.Scale(2, double)
	return !alike(1e-12)(2*model.Evaluate(program, m.Values, 0, m.probe)[0], model.Evaluate(program, m.Values, 0, double)[0])
}

func (m *Model) splitOf(routes []route) *split {
	terms := make([]*expr.Node, len(m.Infected))
	for row := range terms {
		var sum []*expr.Node
		for _, r := range routes {
			if r.row == row {
				sum = append(sum, r.terms...)
			}
		}
		terms[row] = expr.Add(sum...)
	}
	return m.newSplit(terms)
}

// chooseSplit takes the spec's new infections, or else the narrowest reading of the equations
// that meets the hypotheses of the threshold theorem.
func (m *Model) chooseSplit() *split {
	if given := m.Spec.R0.NewInfections; given != nil {
		terms := slices.Repeat([]*expr.Node{expr.Constant(0)}, len(m.Infected))
		for _, d := range given {
			terms[slices.Index(m.Infected, m.Spec.State(d.Name))] = d.Node
		}
		return m.newSplit(terms)
	}
	all, c := m.routes(), m.Own()
	captures := func(row int) bool {
		return slices.ContainsFunc(all, func(r route) bool { return r.row == row && r.kind == capture })
	}
	dfe, err := c.DFE()
	var first *split
	for _, unfit := range []func(route) bool{
		// Where infection is plain to see, other products come from rescaling to proportions.
		func(r route) bool {
			return r.kind == release || r.kind == contact && (captures(r.row) || err == nil && largest(c.newInfections(r.split, dfe.X)) == 0 && !slices.Contains(m.Values, 0))
		},
		func(r route) bool { return r.kind == release },
		func(route) bool { return false },
	} {
		chosen := slices.DeleteFunc(slices.Clone(all), unfit)
		if len(chosen) == 0 {
			continue
		}
		s := m.splitOf(chosen)
		if first == nil {
			first = s
		}
		if err != nil {
			break
		}
		if g, err := c.generate(c.newInfections(s, dfe.X), dfe.X); err == nil && g.Flaw == "" {
			return s
		}
	}
	if first == nil {
		return m.splitOf(nil)
	}
	return first
}
