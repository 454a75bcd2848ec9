package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/expr"
)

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

// Convention returns the value of the kth of the Conventions.
func (c *Case) Convention(k int) (float64, error) {
	if all := c.Conventions(); k < len(all) && !math.IsNaN(all[k].Value) {
		return all[k].Value, nil
	}
	return 0, errors.New("that split of F and V is not valid here")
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
