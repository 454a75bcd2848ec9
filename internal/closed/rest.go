package closed

import (
	"errors"
	"math"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/eliminate"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
	"epirepro/internal/signs"
)

// A Rest is a state in closed form at which the model, or its uninfected part, rests.
type Rest struct {
	*exact.Scope
	States []algebra.Frac
	// Region is where the state has the populations that it has in the scenario.
	Region *signs.Region
	// Rivalled reports that another state with those populations may exist, as under an Allee effect.
	Rivalled bool
	// Name is the spec's for an equilibrium with infection, and else "".
	Name string
}

var errNoDiseaseFree = errors.New("the disease-free state has no closed form with at most a square root")

// DiseaseFree returns the state at which the uninfected rest, on the branch that the scenario is on.
func (m *Model) DiseaseFree() *Rest {
	return m.diseaseFree.get(m.Ring, setupWork, func() *Rest { return m.restOf(m.Case) })
}

// restOf finds the disease-free state of the model's case, or of its part for another number.
func (m *Model) restOf(c *analysis.Case) *Rest {
	computed, err := equilibria.DiseaseFree(c)
	if err != nil {
		algebra.Abandon(err)
	}
	states, unknowns := m.withoutInfection(c, computed)
	var equations []algebra.Frac
	scope := m.At(states)
	for _, i := range structure.Of(c).Free.Active {
		equations = append(equations, scope.Value(m.Scenario.Equations[i].Node))
	}
	if computed.Rests { // one that still makes infection need not be on the totals
		onTotals := slices.Clone(equations)
		for _, relation := range m.Relations {
			onTotals = append(onTotals, m.Substitute(relation, states))
		}
		if rest := m.choose(m.candidates(onTotals, states, unknowns), computed.X); rest != nil {
			return rest
		}
	}
	rest := m.choose(m.candidates(equations, states, unknowns), computed.X)
	if rest == nil {
		algebra.Abandon(errNoDiseaseFree)
	}
	return rest
}

// candidates returns the states with each closed-form solution in place of the unknowns.
func (m *Model) candidates(equations, states []algebra.Frac, unknowns []algebra.Var) (points [][]algebra.Frac) {
	branches := eliminate.Solve(m.Region, equations, unknowns)
	if totals := m.closedTotals(branches, states); totals != nil {
		branches = eliminate.Solve(m.Region, slices.Concat(equations, totals), unknowns)
	}
	for _, b := range branches {
		for _, values := range m.Explicit(b) {
			point := slices.Clone(states)
			for k, v := range unknowns {
				point[slices.Index(m.States, v)] = values[k]
			}
			points = append(points, point)
		}
	}
	return points
}

// withoutInfection returns the states with the infected at 0 and those of r0.at given, and the
// variables left to solve for. On a line of such states, those that are empty in the scenario stay so.
func (m *Model) withoutInfection(c *analysis.Case, computed *equilibria.Equilibrium) (states []algebra.Frac, unknowns []algebra.Var) {
	free := structure.Of(c).Free.Active
	for i, v := range m.States {
		switch {
		case slices.Contains(free, i) && !(computed.OnLine && computed.X[i] == 0):
			states, unknowns = append(states, m.Ring.Of(v)), append(unknowns, v)
		case computed.X[i] != 0 && !slices.Contains(m.Active, i):
			states = append(states, m.Ring.Rat(algebra.Decimal(computed.X[i])))
		default:
			states = append(states, m.Ring.Int(0))
		}
	}
	for _, d := range c.Spec.R0.At {
		states[m.Spec.State(d.Name)] = m.At(nil).Value(d.Node)
	}
	return states, unknowns
}

// closedTotals returns, for each population whose size the equations leave open, the equation that
// it keeps its initial size, and that the states which share it keep their initial proportions.
func (m *Model) closedTotals(branches []eliminate.Branch, states []algebra.Frac) (equations []algebra.Frac) {
	origin, _ := structure.Origin(m.Case)
	for _, group := range structure.Groups(m.Case.Model) {
		isOpen := func(b eliminate.Branch) bool {
			return len(b.Equations) == 0 && slices.ContainsFunc(group, func(i int) bool { return slices.Contains(b.Free, m.States[i]) })
		}
		if !slices.ContainsFunc(branches, isOpen) {
			continue
		}
		weights, total := slices.Repeat([]algebra.Frac{m.Ring.Int(0)}, m.N), m.Ring.Int(0)
		for _, i := range group {
			if slices.Contains(m.Active, i) {
				weights[i], total = m.Ring.Int(1), total.Add(states[i])
			}
		}
		equations = append(equations, total.Sub(m.Size(weights, origin)))
		if !m.hasFlowWithin(group, states) {
			equations = append(equations, m.proportions(group, states)...)
		}
	}
	return equations
}

// hasFlowWithin reports whether anyone moves between a population's states, without infection.
func (m *Model) hasFlowWithin(group []int, states []algebra.Frac) bool {
	scope := m.At(states)
	return slices.ContainsFunc(m.EquationsOf(group), func(equation *expr.Node) bool { return !scope.Value(equation).IsZero() })
}

func (m *Model) proportions(group []int, states []algebra.Frac) (equations []algebra.Frac) {
	homes := slices.DeleteFunc(slices.Clone(group), func(i int) bool { return !states[i].Has(m.States[i]) })
	start := m.Start()
	for _, i := range homes {
		equations = append(equations, states[i].Mul(start[homes[0]]).Sub(states[homes[0]].Mul(start[i])))
	}
	return equations
}

// Explicit returns the values of a branch that is one point, or the two roots of a quadratic. It
// leaves out a root at which some value is negative.
func (m *Model) Explicit(b eliminate.Branch) (points [][]algebra.Frac) {
	if len(b.Free) == 0 && len(b.Equations) == 0 {
		return [][]algebra.Frac{b.Values}
	}
	if len(b.Free) != 1 || len(b.Equations) != 1 || b.Equations[0].Degree(b.Free[0]) != 2 {
		return nil
	}
	c, _ := b.Equations[0].Frac().Coefficients(b.Free[0])
	root := c[1].Pow(2).Sub(m.Ring.Int(4).Mul(c[2]).Mul(c[0])).Sqrt()
	for _, signed := range []algebra.Frac{root, root.Neg()} {
		x := signed.Sub(c[1]).Div(m.Ring.Int(2).Mul(c[2]))
		var values []algebra.Frac
		for _, value := range b.Values {
			values = append(values, m.rationalize(value.Substitute(b.Free[0], x)))
		}
		if !slices.ContainsFunc(values, func(f algebra.Frac) bool { return m.Region.Sign(f) == algebra.Negative }) {
			points = append(points, values)
		}
	}
	return points
}

// rationalize clears the square roots from f's divisors, where their conjugates are never 0.
func (m *Model) rationalize(f algebra.Frac) algebra.Frac {
	for _, factor := range f.Factors() {
		root, ok := factor.NewestRoot()
		if !ok || factor.Exponent > 0 || factor.Len() == 1 {
			continue
		}
		c := factor.Coefficients(root)
		conjugate := c[0].Sub(c[1].Mul(m.Ring.Power(root, 1)))
		if norm := conjugate.Mul(factor.Poly).Frac(); !m.Region.Sign(norm).May(algebra.Zero) {
			f = f.Mul(factor.Base().Mul(conjugate.Frac()).Div(norm).Pow(-factor.Exponent))
		}
	}
	rooted := f.Select(func(factor algebra.Factor) bool {
		_, ok := factor.NewestRoot()
		return ok && factor.Exponent > 0
	})
	return f.Div(rooted).Mul(rooted.Numerator().Frac())
}

// choose returns the candidate that is the computed state in the scenario, or nil.
func (m *Model) choose(candidates [][]algebra.Frac, computed []float64) *Rest {
	at := slices.IndexFunc(candidates, func(states []algebra.Frac) bool { return m.IsAt(states, m.Case.P, computed) })
	if at < 0 {
		return nil
	}
	rest := &Rest{Scope: m.At(candidates[at]), States: candidates[at], Region: m.Region}
	for i, state := range rest.States {
		if computed[i] > 0 && !rest.Region.Sign(state).Is(algebra.NonNegative) {
			rest.Region = rest.Region.Where(state, algebra.Positive)
		}
		rest.Region = rest.Region.Where(state, algebra.NonNegative)
	}
	for k, other := range candidates {
		sameSupport := slices.EqualFunc(other, rest.States, func(a, b algebra.Frac) bool { return a.IsZero() == b.IsZero() })
		rest.Rivalled = rest.Rivalled || k != at && sameSupport
	}
	return rest
}

// IsAt reports whether the active states are those computed at the parameters p.
func (m *Model) IsAt(states []algebra.Frac, p, computed []float64) bool {
	point, least := m.Point(p, nil), agreement*slices.Max(computed)
	return !slices.ContainsFunc(m.Active, func(i int) bool {
		return !(math.Abs(states[i].At(point)-computed[i]) <= agreement*max(computed[i], least))
	})
}

// Substitute returns a function of the states at a point, none of whose values names another state.
func (m *Model) Substitute(f algebra.Frac, states []algebra.Frac) algebra.Frac {
	for _, zeros := range []bool{true, false} { // the zeros shorten what is left
		for i, v := range m.States {
			if states[i].IsZero() == zeros {
				f = f.Substitute(v, states[i])
			}
		}
	}
	return f
}

// Families returns every non-negative equilibrium, at any parameters in the region.
func (m *Model) Families(work int) []exact.Family {
	return m.families.get(m.Ring, work, m.Reduction.Families)
}

// Sum adds up some of the states.
func (m *Model) Sum(states []algebra.Frac, which []int) algebra.Frac {
	sum := m.Ring.Int(0)
	for _, i := range which {
		sum = sum.Add(states[i])
	}
	return sum
}
