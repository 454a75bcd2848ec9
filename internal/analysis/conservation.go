package analysis

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// A Law is a conserved total: Σ wᵢ xᵢ never changes. It makes the equation of its pivot redundant.
type Law struct {
	Weights []float64
	pivot   int
}

// A subspace is a set of states to solve for while the others are held.
type subspace struct {
	active   []int
	laws     []Law
	surfaces []surface
}

// A surface is an equality constraint that the flow keeps to, and that no law already implies.
type surface struct {
	*Constraint
	pivot int
}

// A structure says which equations are independent.
type structure struct {
	whole     subspace      // every state but the counters
	free      subspace      // the uninfected states, with the infected at 0
	counters  []int         // states that only add up a flow, such as deaths, and so need never rest
	broken    []*Constraint // equalities that the flow does not keep to
	undefined int           // a state whose equation never has a value, or -1
	linear    bool          // the free subspace has linear equations, and so at most one isolated rest
}

// arbitraryState returns a state of the model's own size with no special relation among its entries.
func (m *Model) arbitraryState(random *rand.Rand) []float64 {
	x := m.Initial(m.Values)
	size := cmp.Or(largest(x), 1) / float64(4*m.N)
	x = make([]float64, m.N)
	for i := range x {
		x[i] = size * (1 + random.Float64())
	}
	return x
}

func (c *Case) structure() *structure {
	if c.shape == nil {
		if c.shape = c.own(); !c.isOwn && !c.keeps(c.shape) {
			c.shape = c.findStructure()
		}
	}
	return c.shape
}

// Laws returns the model's conserved totals.
func (c *Case) Laws() []Law { return c.structure().whole.laws }

// Counters returns the states that only add up a flow.
func (c *Case) Counters() []int { return c.structure().counters }

func (c *Case) keeps(s *structure) bool {
	for i, v := range c.P {
		if (v == 0) != (c.Values[i] == 0) {
			return false
		}
	}
	return c.conserves(s)
}

func (c *Case) conserves(s *structure) bool {
	for k, laws := range [][]Law{s.whole.laws, s.free.laws} {
		if laws == nil {
			continue
		}
		x := slices.Clone(c.probe)
		for _, i := range c.Infected[:k*len(c.Infected)] {
			x[i] = 0
		}
		f, gross := c.Rates(x)
		for _, law := range laws {
			net, size := 0.0, 0.0
			for i, w := range law.Weights {
				if w != 0 {
					net, size = net+w*f[i], size+math.Abs(w)*gross[i]
				}
			}
			if math.Abs(net) > 1e-13*size {
				return false
			}
		}
	}
	return true
}

func (c *Case) findStructure() *structure {
	// Dead ends come last, so that each total is written in the states that matter.
	order := c.States()
	rank := func(i int) int { return 2*truth(c.IsDeadEnd(i)) + truth(!c.infected[i]) }
	slices.SortStableFunc(order, func(i, j int) int { return rank(i) - rank(j) })

	s := &structure{undefined: c.findUndefined()}
	s.whole.laws, _ = c.findLaws(order, nil)
	c.preferTotals(s.whole.laws)
	// A balance such as I + deaths - cases bounds neither of its counters.
	s.whole.laws = slices.DeleteFunc(s.whole.laws, func(l Law) bool { return c.IsDeadEnd(l.pivot) && slices.Min(l.Weights) < 0 })
	for k := range c.Constraints {
		if constraint := &c.Constraints[k]; constraint.Equality && !c.invariant(constraint) {
			s.broken = append(s.broken, constraint)
		}
	}
	for i := range c.N {
		tied := slices.ContainsFunc(s.whole.laws, func(l Law) bool { return l.Weights[i] != 0 }) ||
			slices.ContainsFunc(c.Constraints, func(k Constraint) bool { return k.Equality && slices.Contains(k.States, i) })
		if c.IsDeadEnd(i) && !c.infected[i] && !tied {
			s.counters = append(s.counters, i)
		}
	}
	s.whole.active = c.without(s.counters)
	s.whole.surfaces = c.findSurfaces(s.whole, s.broken)

	held := slices.Concat(s.counters, c.Infected)
	for _, d := range c.Spec.R0.At {
		held = append(held, c.Spec.State(d.Name))
	}
	s.free.active = c.without(held)
	order = slices.DeleteFunc(order, func(i int) bool { return slices.Contains(held, i) })
	s.free.laws, s.linear = c.findLaws(order, c.Infected)
	s.free.surfaces = c.findSurfaces(s.free, s.broken)
	return s
}

func (c *Case) findUndefined() int {
	random, defined := seeded(5), make([]bool, c.N)
	for k := 0; k < 20 && slices.Contains(defined, false); k++ {
		x := c.arbitraryState(random)
		for i := range x {
			x[i] *= math.Pow(10, float64(min(k, 1))*(8*random.Float64()-6))
		}
		f, _ := c.Rates(x)
		for i, v := range f {
			defined[i] = defined[i] || finite(v)
		}
	}
	return slices.Index(defined, false)
}

// preferTotals rewrites a law as the plain sum of its population, where that is conserved.
func (c *Case) preferTotals(laws []Law) {
	for _, group := range c.Populations() {
		total := Law{Weights: make([]float64, c.N)}
		for _, i := range group {
			total.Weights[i] = 1
		}
		for k, law := range slices.Backward(laws) {
			if total.pivot = law.pivot; slices.Contains(group, law.pivot) {
				if c.conserves(&structure{whole: subspace{laws: []Law{total}}}) {
					laws[k] = total
				}
				break
			}
		}
	}
}

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}

// States returns the index of every state.
func (m *Model) States() []int { return m.without(nil) }

func (m *Model) without(left []int) []int {
	var states []int
	for i := range m.N {
		if !slices.Contains(left, i) {
			states = append(states, i)
		}
	}
	return states
}

// findLaws finds the combinations of the given equations that vanish at arbitrary states, together
// with all their derivatives. It also reports whether those derivatives are constant.
func (c *Case) findLaws(rows, zeroed []int) (laws []Law, linear bool) {
	n, random := c.N, seeded(2)
	values, errors := make([][]float64, len(rows)), make([][]float64, len(rows))
	jac, grossJac := make([]float64, n*n), make([]float64, n*n)
	var first []float64
	linear = true
	// A few states see the dependence on each one; more are needed to tell many nonlinear terms apart.
	for point := range 3 + 2*n {
		x := c.arbitraryState(random)
		for _, i := range zeroed {
			x[i] = 0
		}
		// States of all sizes, so that both sides of a min or an if are seen.
		for i := range x {
			x[i] *= math.Pow(10, float64(min(point, 1))*(5*random.Float64()-4+math.Log10(float64(n))))
		}
		t := float64(point) * 7.3
		f, gross := make([]float64, n), make([]float64, n)
		c.at.F(t, x, f)
		c.at.Gross(gross)
		columns := rows[:0]
		if point < 2+6*truth(n <= 30) {
			columns = rows
			c.at.Jacobian(t, x, jac)
			c.at.GrossJacobian(grossJac)
			if point == 0 {
				first = block(jac, n, rows)
			}
			linear = linear && slices.Equal(first, block(jac, n, rows))
		}
		for k, i := range rows {
			values[k], errors[k] = append(values[k], f[i]), append(errors[k], gross[i])
			for _, j := range columns {
				values[k], errors[k] = append(values[k], jac[i*n+j]), append(errors[k], grossJac[i*n+j])
			}
		}
	}
	for k, weights := range dependencies(values, errors) {
		if weights != nil {
			law := Law{Weights: make([]float64, n), pivot: rows[k]}
			for j, w := range weights {
				law.Weights[rows[j]] = w
			}
			laws = append(laws, law)
		}
	}
	return laws, linear
}
