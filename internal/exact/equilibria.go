package exact

import (
	"errors"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/eliminate"
	"epirepro/internal/expr"
	"epirepro/internal/realroots"
)

// A Family is a branch of equilibria. Its Values are the states, with 0 for a counter.
type Family struct {
	eliminate.Branch
	// Meaning gives each free unknown that is not a state as a function of the states.
	Meaning map[algebra.Var]algebra.Frac
}

// A formulation is the equations of rest in unknowns that suit elimination. A population N that
// the equations divide by is an unknown of its own, and its infected are shares of it. The force of
// infection is then linear in the unknowns, as it is under mass action.
type formulation struct {
	*Reduction
	states   []algebra.Frac
	unknowns []algebra.Var
	totals   []population
	meaning  map[algebra.Var]algebra.Frac
}

type population struct {
	sum *algebra.Poly // of states
	v   algebra.Var
}

// Families returns every non-negative equilibrium on the totals, at any parameters in the region.
func (r *Reduction) Families() []Family {
	r.needTotals()
	f := &formulation{Reduction: r, states: slices.Clone(r.Anywhere.states), meaning: map[algebra.Var]algebra.Frac{}}
	f.findPopulations()
	f.chooseUnknowns()
	scope := r.At(f.states)
	scope.divisor = f.namePopulations()
	rates := scope.Rates()
	var equations []algebra.Frac
	for _, i := range r.Active {
		equations = append(equations, rates[i])
	}
	for _, relation := range r.Relations {
		equations = append(equations, f.restate(relation))
	}
	for _, total := range f.totals {
		size := r.Ring.Of(total.v)
		equations = append(equations, size.Sub(f.restate(total.sum.Frac())).Div(size), f.balance(total, rates))
	}
	var families []Family
	for _, b := range eliminate.Solve(r.Region, equations, f.unknowns) {
		states := slices.Clone(f.states)
		for i := range states {
			for k, v := range f.unknowns {
				states[i] = states[i].Substitute(v, b.Values[k])
			}
		}
		b.Values = states
		families = append(families, Family{b, f.meaning})
	}
	return families
}

// findPopulations collects the divisors that are sums of several states with positive weights.
func (f *formulation) findPopulations() {
	f.Walk(func(n *expr.Node) {
		if n.Op != expr.Inverse {
			return
		}
		for _, factor := range f.Anywhere.Value(n.Args[0]).Factors() {
			known := slices.ContainsFunc(f.totals, func(p population) bool { return p.sum == factor.Poly })
			if !known && f.isPopulation(factor.Base()) {
				size := f.NewUnknown(f.unusedName("N"), 1)
				f.totals, f.meaning[size] = append(f.totals, population{factor.Poly, size}), factor.Base()
			}
		}
	}, f.EquationsOf(f.Active)...)
}

func (f *formulation) isPopulation(sum algebra.Frac) bool {
	members, rest := 0, sum
	for _, v := range f.States {
		if sum.Has(v) {
			members, rest = members+1, rest.Substitute(v, f.Ring.Int(0))
		}
	}
	return members > 1 && rest.IsZero() && f.IsAffine(sum) && f.Region.Sign(sum).Is(algebra.NonNegative)
}

// chooseUnknowns lists first, to be kept for last, the infected states that drive infection.
func (f *formulation) chooseUnknowns() {
	var drivers, infected, others []algebra.Var
	for i, v := range f.States {
		switch {
		case !slices.Contains(f.Active, i):
			f.states[i] = f.Ring.Int(0)
		case !slices.Contains(f.Infected, i):
			others = append(others, v)
		case f.drives(i):
			drivers = append(drivers, f.asShare(i))
		default:
			infected = append(infected, f.asShare(i))
		}
	}
	f.unknowns = slices.Concat(drivers, infected)
	for _, total := range f.totals {
		f.unknowns = append(f.unknowns, total.v)
	}
	f.unknowns = append(f.unknowns, others...)
}

// drives reports a state that multiplies another in some flow.
func (f *formulation) drives(i int) (found bool) {
	for _, flow := range f.Flows() {
		if flow.From == i || len(flow.Drivers) < 2 {
			continue
		}
		f.Walk(func(n *expr.Node) { found = found || n.Name == f.Name(i) }, numeratorOf(flow.Rate))
	}
	return found
}

func numeratorOf(n *expr.Node) *expr.Node {
	return n.Rewrite(func(part *expr.Node) *expr.Node {
		if part.Op == expr.Inverse {
			return expr.Constant(1)
		}
		return nil
	})
}

// asShare returns the unknown for state i: its share of its population, if it is in one.
func (f *formulation) asShare(i int) algebra.Var {
	for _, total := range f.totals {
		if total.sum.Has(f.States[i]) {
			share := f.NewUnknown(f.unusedName("x"), 1)
			f.states[i] = f.Ring.Of(share).Mul(f.Ring.Of(total.v))
			f.meaning[share] = f.Ring.Of(f.States[i]).Div(total.sum.Frac())
			return share
		}
	}
	return f.States[i]
}

// unusedName returns a name for an unknown that the spec does not declare.
func (s *System) unusedName(letter string) string {
	name := letter
	for s.Spec.State(name) >= 0 || s.Scenario.Parameter(name) >= 0 || s.Defined(name) != nil {
		name += letter
	}
	return name
}

// restate writes a function of the states in the unknowns.
func (f *formulation) restate(g algebra.Frac) algebra.Frac {
	for i, v := range f.States {
		if !f.states[i].Has(v) {
			g = g.Substitute(v, f.states[i])
		}
	}
	return g
}

// namePopulations returns the function that puts a population's unknown for its sum in a divisor.
func (f *formulation) namePopulations() func(algebra.Frac) algebra.Frac {
	var ratios []algebra.Frac
	for _, total := range f.totals {
		ratios = append(ratios, f.restate(total.sum.Frac()).Div(f.Ring.Of(total.v)))
	}
	return func(divisor algebra.Frac) algebra.Frac {
		for _, ratio := range ratios { // each is 1
			for _, factor := range divisor.Factors() {
				if factor.Len() > 1 && slices.Contains(ratio.Factors(), algebra.Factor{Poly: factor.Poly, Exponent: 1}) {
					divisor = divisor.Div(ratio.Pow(factor.Exponent))
				}
			}
		}
		return divisor
	}
}

// balance returns the rate of a population. It follows from the other equations, but infection has
// cancelled in it, and with its deaths written as a multiple of the whole it often gives the size at once.
func (f *formulation) balance(total population, rates []algebra.Frac) algebra.Frac {
	sum := f.Ring.Int(0)
	for i, v := range f.States {
		sum = sum.Add(total.sum.Frac().Derivative(v).Mul(rates[i]))
	}
	for i, v := range f.States {
		if total.sum.Has(v) && f.states[i].Has(v) {
			c, _ := f.restate(total.sum.Frac()).Sub(f.Ring.Of(total.v)).Coefficients(v)
			return sum.Substitute(v, c[0].Div(c[1]).Neg())
		}
	}
	return sum
}

var errNotIsolated = errors.New("elimination did not leave one equation in one unknown, so the equilibria may form a continuum")

// Equilibria returns every non-negative equilibrium of a Numeric system on its totals. Each state
// is correctly rounded, and is 0 only if it is exactly 0.
func (r *Reduction) Equilibria() [][]float64 {
	points := [][]float64{}
	for _, family := range r.Families() {
		unknown, equation := r.States[0], r.Ring.Power(r.States[0], 1) // for a family that is one point
		switch {
		case len(family.Free) == 1 && len(family.Equations) == 1:
			unknown, equation = family.Free[0], family.Equations[0]
		case len(family.Free) > 0 || len(family.Equations) > 0:
			algebra.Abandon(errNotIsolated)
		}
		if r.Ring.HasRoots() {
			algebra.Abandon(errors.New("a parameter is not a rational number"))
		}
		for _, root := range realroots.NonNegative(equation, unknown) {
			if x, ok := family.at(root); ok {
				points = append(points, x)
			}
		}
	}
	return points
}

// at returns the states at a root, unless one is negative or the branch excludes that root.
func (f Family) at(root *realroots.Root) (x []float64, ok bool) {
	if slices.ContainsFunc(f.NonZero, root.IsRootOf) {
		return nil, false
	}
	for _, state := range f.Values {
		value := root.Value(state)
		if value == nil || value.Sign() < 0 {
			return nil, false
		}
		rounded, _ := value.Float64()
		x = append(x, max(rounded, 0)) // never -0
	}
	return x, true
}
