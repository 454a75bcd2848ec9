// Package structure finds what a model's equations imply before anything is solved: its conserved
// totals, its constraints, its populations, and so which equations are independent.
package structure

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

// A Subspace is a set of states to solve for while the others are held.
type Subspace struct {
	Active   []int
	Laws     []Law
	Surfaces []Surface
}

// A Surface is an equality constraint that the flow keeps to, and that no law already implies. It
// makes the equation of its pivot redundant.
type Surface struct {
	*Constraint
	Pivot int
}

// IsTied reports whether a law or a surface ties the states together.
func (s Subspace) IsTied() bool { return s.Laws != nil || s.Surfaces != nil }

// WithoutSurfaces returns the subspace that only the laws restrict.
func (s Subspace) WithoutSurfaces() Subspace { return Subspace{Active: s.Active, Laws: s.Laws} }

// IsPivot reports whether a law or a surface stands in for the equation of state i.
func (s Subspace) IsPivot(i int) bool {
	return slices.ContainsFunc(s.Laws, func(l Law) bool { return l.Pivot == i }) ||
		slices.ContainsFunc(s.Surfaces, func(k Surface) bool { return k.Pivot == i })
}

// Conserves reports whether state i is part of a conserved total.
func (s Subspace) Conserves(i int) bool {
	return slices.ContainsFunc(s.Laws, func(l Law) bool { return l.Has(i) })
}

// Pivots marks, among n states, those for which IsPivot holds.
func (s Subspace) Pivots(n int) []bool {
	marked := make([]bool, n)
	for _, law := range s.Laws {
		marked[law.Pivot] = true
	}
	for _, k := range s.Surfaces {
		marked[k.Pivot] = true
	}
	return marked
}

// Normals returns the gradient at x of each law and surface, by its pivot.
func (s Subspace) Normals(c *analysis.Case, x []float64) map[int]sparse.Vector {
	normals := make(map[int]sparse.Vector, len(s.Laws)+len(s.Surfaces))
	for _, law := range s.Laws {
		normals[law.Pivot] = law.Vector
	}
	for _, k := range s.Surfaces {
		normals[k.Pivot] = sparse.VectorOf(c.Linearize(k.G, x).Gradient[:c.N])
	}
	return normals
}

// A Structure says which equations are independent.
type Structure struct {
	Whole    Subspace // every state but the counters
	Free     Subspace // the uninfected states, with the infected at 0
	Counters []int    // states that only add up a flow, such as deaths, and so need never rest
	Linear   bool     // the free subspace has linear equations, and so at most one isolated rest

	broken    []*Constraint // equalities that the flow does not keep to
	undefined int           // a state whose equation never has a value, or -1
}

var (
	ownStructure  = analysis.NewShared[*Structure]()
	caseStructure = analysis.NewMemo[*Structure]()
)

// Own returns the structure at the scenario's own parameters.
func Own(m *analysis.Model) *Structure {
	return ownStructure.Get(m, func(m *analysis.Model) *Structure { return find(m.Own()) })
}

// Of returns the structure of a case. It is the scenario's unless a rate has become 0 or ceased to
// be, or a total is no longer conserved.
func Of(c *analysis.Case) *Structure {
	s, _ := caseStructure.Get(c, func(c *analysis.Case) (*Structure, error) {
		own := Own(c.Model)
		if c.IsOwn || hasSameZeros(c.P, c.Values) && own.HoldsAt(c) {
			return own, nil
		}
		return find(c), nil
	})
	return s
}

func hasSameZeros(p, q []float64) bool {
	return slices.EqualFunc(p, q, func(a, b float64) bool { return (a == 0) == (b == 0) })
}

// Breaks reports an equality that the flow does not keep to.
func (s *Structure) Breaks(k *Constraint) bool { return slices.Contains(s.broken, k) }

// HoldsAt reports whether the structure's totals are conserved in the case c too.
func (s *Structure) HoldsAt(c *analysis.Case) bool {
	return areConserved(c, s.Whole.Laws, nil) && areConserved(c, s.Free.Laws, c.Infected)
}

func find(c *analysis.Case) *Structure {
	s := &Structure{undefined: findUndefined(c)}
	order := eliminationOrder(c.Model)
	s.Whole.Laws, _ = findLaws(c, order, nil)
	preferTotals(c, s.Whole.Laws)
	// A balance such as I + deaths - cases bounds neither of its counters.
	s.Whole.Laws = slices.DeleteFunc(s.Whole.Laws, func(l Law) bool { return c.IsDeadEnd(l.Pivot) && !l.IsTotal() })
	equalities := equalitiesOf(c.Model)
	for _, k := range equalities {
		if !keepsTo(c, k, equalities) {
			s.broken = append(s.broken, k)
		}
	}
	isConserved := make([]bool, c.N)
	for _, law := range s.Whole.Laws {
		for _, i := range law.Indices {
			isConserved[i] = true
		}
	}
	for i := range c.N {
		if c.IsDeadEnd(i) && !c.IsInfected(i) && !isConserved[i] && !isInEquality(c.Model, i) {
			s.Counters = append(s.Counters, i)
		}
	}
	s.Whole.Active = c.States(s.Counters...)
	s.Whole.Surfaces = findSurfaces(c, s.Whole, s.broken)

	held := slices.Concat(s.Counters, c.Infected)
	for _, d := range c.Spec.R0.At {
		held = append(held, c.Spec.State(d.Name))
	}
	s.Free.Active = c.States(held...)
	places := sparse.Places(held, c.N)
	order = slices.DeleteFunc(order, func(i int) bool { return places[i] >= 0 })
	s.Free.Laws, s.Linear = findLaws(c, order, c.Infected)
	s.Free.Surfaces = findSurfaces(c, s.Free, s.broken)
	return s
}

// eliminationOrder puts the infected first and dead ends last, so that each total is written in the
// states that matter.
func eliminationOrder(m *analysis.Model) []int {
	rank := func(i int) (rank int) {
		if m.IsDeadEnd(i) {
			rank += 2
		}
		if !m.IsInfected(i) {
			rank++
		}
		return rank
	}
	order := m.States()
	slices.SortStableFunc(order, func(i, j int) int { return rank(i) - rank(j) })
	return order
}

// definitionTrials is how many states are tried before an equation is said never to have a value.
const definitionTrials = 20

// findUndefined returns a state whose equation has no value at states from a millionth to a
// hundred times the model's size, or -1.
func findUndefined(c *analysis.Case) int {
	random, defined := analysis.Seeded(5), make([]bool, c.N)
	for trial := 0; trial < definitionTrials && slices.Contains(defined, false); trial++ {
		x := c.ArbitraryState(random)
		for i := range x {
			if decades := 8*random.Float64() - 6; trial > 0 {
				x[i] *= math.Pow(10, decades)
			}
		}
		f, _ := c.Rates(x)
		for i, v := range f {
			defined[i] = defined[i] || numeric.Finite(v)
		}
	}
	return slices.Index(defined, false)
}
