package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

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

// Hosts counts the populations that have new infections.
func (m *Model) Hosts() (hosts int) {
	for _, group := range m.groups() {
		hosts += truth(slices.ContainsFunc(m.Infected, func(i int) bool {
			newly := m.NewInfections()[slices.Index(m.Infected, i)]
			return slices.Contains(group, i) && newly.Op != expr.Number
		}))
	}
	return hosts
}

// A Convention is another valid reproduction number, with the same threshold as R0.
type Convention struct {
	Value float64 // NaN where it is not valid
	About func() string
}

// Conventions returns the reproduction numbers that other splits of F and V give, and the powers
// of R0 that count a whole cycle of transmission. The list has the same order at any parameters.
func (c *Case) Conventions() []Convention {
	g, err := c.NextGeneration()
	if err != nil {
		return nil
	}
	dfe, _ := c.DFE()
	routes := c.routes()
	var list []Convention
	hosts := c.Hosts()
	power := func(name string) func() string {
		return func() string { return "the " + name + " of R0, which counts a whole cycle from host to host" }
	}
	if hosts > 1 {
		list = append(list, Convention{g.R0 * g.R0, power("square")})
	}
	if hosts == 3 {
		list = append(list, Convention{math.Pow(g.R0, 3), power("cube")})
	}
	for _, chosen := range c.choices(routes) {
		f := make([]float64, len(g.F))
		for _, r := range chosen {
			floats.Add(f, c.newInfections(r.split, dfe.X))
		}
		convention := Convention{math.NaN(), func() string { return c.describe(chosen, dfe.X) }}
		if other, err := c.generate(f, dfe.X); err == nil && other.Flaw == "" {
			convention.Value = other.R0
		}
		list = append(list, convention)
	}
	return list
}

// describe names a split by the terms that count at the disease-free state x.
func (c *Case) describe(routes []route, x []float64) string {
	var terms []string
	for _, r := range routes {
		for _, term := range r.terms {
			if len(terms) <= 4 && largest(c.Linearize(c.Function(term), x).Gradient[:c.N]) > 0 {
				terms = append(terms, term.String())
			}
		}
	}
	if len(terms) > 4 {
		return "the R0 of another valid split of F and V"
	}
	return fmt.Sprintf("the R0 whose new infections are %s", strings.Join(terms, " and "))
}

// choices lists the sets of routes that an author might count as new infections: any, if they are
// few, or else those of each kind or less.
func (c *Case) choices(routes []route) (sets [][]route) {
	if len(routes) > 6 {
		for kind := capture; kind <= release; kind++ {
			sets = append(sets, slices.DeleteFunc(slices.Clone(routes), func(r route) bool { return r.kind > kind }))
		}
		return sets
	}
	// The captures in one population are one event, however it is shared among the states.
	together := func(a, b route) bool {
		return a.kind == capture && b.kind == capture && slices.ContainsFunc(c.groups(), func(group []int) bool {
			return slices.Contains(group, c.Infected[a.row]) && slices.Contains(group, c.Infected[b.row])
		})
	}
	for bits := 1; bits < 1<<len(routes); bits++ {
		var set, left []route
		for k, r := range routes {
			if bits>>k&1 == 1 {
				set = append(set, r)
			} else {
				left = append(left, r)
			}
		}
		if !slices.ContainsFunc(set, func(a route) bool { return slices.ContainsFunc(left, func(b route) bool { return together(a, b) }) }) {
			sets = append(sets, set)
		}
	}
	return sets
}

// R0AtStart returns R0 at the initial state less its infected, which is how some papers write it
// for a closed population.
func (c *Case) R0AtStart() (float64, error) {
	x := c.Initial(c.P)
	if dfe, err := c.DFE(); err != nil || !dfe.OnLine || x == nil {
		return 0, errors.New("the disease-free state does not depend on the start")
	}
	for _, i := range c.Infected {
		x[i] = 0
	}
	g, err := c.generate(c.newInfections(c.split(), x), x)
	if err != nil {
		return 0, err
	}
	return g.R0, nil
}
