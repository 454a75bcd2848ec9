package generation

import (
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
)

// A Convention is another valid reproduction number, with the same threshold as R0.
type Convention struct {
	Value float64 // NaN where it is not valid
	About func() string
}

const (
	maxFreeRoutes = 6 // every subset of so many routes can be tried
	maxNamedTerms = 4 // a sentence can list so many
)

// Conventions returns the reproduction numbers that other splits of F and V give, and the powers
// of R0 that count a whole cycle of transmission. The list has the same order at any parameters.
func Conventions(c *analysis.Case) (list []Convention) {
	g, err := Of(c)
	if err != nil {
		return nil
	}
	power := func(name string) func() string {
		return func() string { return "the " + name + " of R0, which counts a whole cycle from host to host" }
	}
	hosts := Hosts(c.Model)
	if hosts > 1 {
		list = append(list, Convention{g.R0 * g.R0, power("square")})
	}
	if hosts == 3 {
		list = append(list, Convention{math.Pow(g.R0, 3), power("cube")})
	}
	dfe, _ := equilibria.DiseaseFree(c)
	for _, chosen := range routeSets(c.Model) {
		f := make([]float64, len(g.F))
		for _, r := range chosen {
			floats.Add(f, r.split.F(c, dfe.X))
		}
		convention := Convention{math.NaN(), func() string { return describeSplit(c, chosen, dfe.X) }}
		if other, err := WithF(c, f, dfe.X); err == nil && other.Flaw == "" {
			convention.Value = other.R0
		}
		list = append(list, convention)
	}
	return list
}

// ByConvention returns the function that gives the kth of the Conventions.
func ByConvention(k int) func(*analysis.Case) (float64, error) {
	return func(c *analysis.Case) (float64, error) {
		if all := Conventions(c); k < len(all) && !math.IsNaN(all[k].Value) {
			return all[k].Value, nil
		}
		return 0, errors.New("that split of F and V is not valid here")
	}
}

// describeSplit names a split by the terms that count at the disease-free state x.
func describeSplit(c *analysis.Case, routes []route, x []float64) string {
	var terms []string
	for _, r := range routes {
		for _, term := range r.terms {
			if numeric.Largest(c.Linearize(c.Function(term), x).Gradient[:c.N]) > 0 {
				terms = append(terms, term.String())
			}
			if len(terms) > maxNamedTerms {
				return "the R0 of another valid split of F and V"
			}
		}
	}
	return "the R0 whose new infections are " + strings.Join(terms, " and ")
}

// routeSets lists the sets of routes that an author might count as new infections: any, if they are
// few, or else those of each kind or less.
func routeSets(m *analysis.Model) (sets [][]route) {
	routes := routesOf(m)
	if len(routes) > maxFreeRoutes {
		for kind := capture; kind <= release; kind++ {
			sets = append(sets, slices.DeleteFunc(slices.Clone(routes), func(r route) bool { return r.kind > kind }))
		}
		return sets
	}
	for bits := 1; bits < 1<<len(routes); bits++ {
		var chosen, left []route
		for k, r := range routes {
			if bits>>k&1 == 1 {
				chosen = append(chosen, r)
			} else {
				left = append(left, r)
			}
		}
		if !partsOneEvent(m, chosen, left) {
			sets = append(sets, chosen)
		}
	}
	return sets
}

// partsOneEvent reports captures in one population on both sides. They are one event, however it is
// shared among the states.
func partsOneEvent(m *analysis.Model, chosen, left []route) bool {
	for _, group := range structure.Groups(m) {
		capturesHere := func(r route) bool { return r.kind == capture && slices.Contains(group, m.Infected[r.row]) }
		if slices.ContainsFunc(chosen, capturesHere) && slices.ContainsFunc(left, capturesHere) {
			return true
		}
	}
	return false
}

// AtStart returns R0 at the initial state less its infected, which is how some papers write it for
// a closed population.
func AtStart(c *analysis.Case) (float64, error) {
	x := c.Initial(c.P)
	if dfe, err := equilibria.DiseaseFree(c); err != nil || !dfe.OnLine || x == nil {
		return 0, errors.New("the disease-free state does not depend on the start")
	}
	for _, i := range c.Infected {
		x[i] = 0
	}
	g, err := WithF(c, SplitOf(c.Model).F(c, x), x)
	if err != nil {
		return 0, err
	}
	return g.R0, nil
}
