package proof

import (
	"cmp"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/closed"
	"epirepro/internal/exact"
	"epirepro/internal/signs"
	"epirepro/internal/spec"
)

// A site is a state at which a claim's quantity and formula are taken.
type site struct {
	*exact.Scope
	states []algebra.Frac // nil if the quantity is at no state
	region *signs.Region
	// family is set where the states are functions of an unknown that solves a polynomial.
	family *exact.Family
}

func (c *Claim) siteAt(states []algebra.Frac, region *signs.Region) site {
	return site{Scope: c.at(states), states: states, region: region}
}

// atRest returns the site at which a reproduction number is taken: for R0, the disease-free state.
func (c *Claim) atRest(number string) site {
	rest := c.restOf(number)
	return c.siteAt(rest.States, rest.Region)
}

// anywhere is the site at which every state is a variable.
func (c *Claim) anywhere() site {
	var states []algebra.Frac
	for _, v := range c.m.States {
		states = append(states, c.m.Ring.Of(v))
	}
	return c.siteAt(states, c.m.Region)
}

// requireRest checks that the disease-free state is an equilibrium.
func (c *Claim) requireRest(at site) {
	for _, equation := range c.m.EquationsOf(c.m.Active) {
		if !at.Value(equation).IsZero() {
			giveUp("the disease-free state is not an equilibrium for all parameters")
		}
	}
}

// selector says which equilibria the claim is about.
func (c *Claim) selector() closed.Selector {
	name := ""
	c.Of.Walk(func(q *spec.Quantity) {
		if q.Point == "" || q.Point == spec.DFE {
			return
		}
		if name != "" && name != q.Point {
			giveUp("it compares two equilibria")
		}
		name = q.Point
	})
	return c.m.Selector(cmp.Or(name, spec.Endemic))
}

// families returns those that may hold an equilibrium of the claim's.
func (c *Claim) families() []exact.Family {
	which := c.selector()
	named := slices.Concat(which.Zero, slices.Concat(which.Positive...))
	c.Of.Walk(func(q *spec.Quantity) {
		if q.Subject != nil {
			named = append(named, c.m.Uses(q.Subject).States...)
		}
	})
	if c.When.Node != nil {
		named = append(named, c.m.Uses(c.When.Node).States...)
	}
	if slices.ContainsFunc(named, c.isCounter) {
		giveUp("it names a state that only counts, and has no value at rest")
	}
	return c.m.Select(which, familiesWork)
}

func (c *Claim) isCounter(state int) bool { return !slices.Contains(c.m.Active, state) }

// isCounting reports an entry of a tuple that has no value, since its state keeps growing.
func (c *Claim) isCounting(entry int) bool {
	return c.Of.IsTuple() && c.Of.IsSearched() && c.isCounter(entry)
}

// present returns the part of a region in which a family has an equilibrium of the claim's, at some
// values of its free unknowns.
func (c *Claim) present(f exact.Family, region *signs.Region) *signs.Region {
	for _, p := range f.NonZero {
		if _, isVar := p.AsVar(); isVar {
			region = region.Where(p.Frac(), algebra.NonZero)
		}
	}
	which := c.selector()
	for _, states := range which.Positive {
		region = region.Where(c.m.Sum(f.Values, states), algebra.Positive)
	}
	for _, p := range f.Equations {
		region = region.Where(p.Frac(), algebra.Zero)
	}
	for _, i := range which.Zero {
		region = region.Where(f.Values[i], algebra.Zero)
	}
	for _, value := range f.Values {
		region = region.Where(value, algebra.NonNegative)
	}
	return region
}

// closedSites returns the claim's equilibria that exist at more than special parameters. One that
// solves a polynomial is in terms of its unknown or, if asked and if it can be, of a square root.
func (c *Claim) closedSites(withRoots bool) (sites []site) {
	for _, f := range c.families() {
		if slices.ContainsFunc(c.selector().Zero, func(i int) bool { return !f.Values[i].IsZero() }) {
			continue
		}
		if _, isRoot := polynomialOf(f); isRoot && !withRoots {
			at := c.siteAt(f.Values, c.m.Region)
			at.family = &f
			sites = append(sites, at)
			continue
		}
		for _, states := range c.m.Explicit(f.Branch) {
			sites = append(sites, c.siteAt(states, c.m.Region))
		}
	}
	return sites
}

// vanishes reports whether f is 0 at the site, for all parameters in a region.
func (at site) vanishes(f algebra.Frac, region *signs.Region) bool {
	f = region.Reduce(f)
	if f.IsZero() || at.family == nil {
		return f.IsZero()
	}
	unknown, equation := at.family.Free[0], region.Reduce(at.family.Equations[0].Frac()).Numerator()
	return slices.ContainsFunc(f.Factors(), func(factor algebra.Factor) bool {
		isCandidate := factor.Exponent > 0 && equation.Has(unknown) && !factor.HasUnderRoot(unknown)
		return isCandidate && factor.PseudoRemainder(equation, unknown).Frac().IsZero()
	})
}

// derivative returns the derivative of a function of the site's states by a parameter, as the site
// moves with it.
func (at site) derivative(f algebra.Frac, parameter algebra.Var) algebra.Frac {
	slope := f.Derivative(parameter)
	if at.family == nil || at.family.Free == nil {
		return slope
	}
	unknown, equation := at.family.Free[0], at.family.Equations[0].Frac()
	return slope.Sub(f.Derivative(unknown).Mul(equation.Derivative(parameter)).Div(equation.Derivative(unknown)))
}

// feasible returns the non-negative states on the model's totals and within its constraints.
func (c *Claim) feasible(region *signs.Region) *signs.Region {
	for _, relation := range c.m.Relations {
		region = region.Where(relation, algebra.Zero)
	}
	for _, room := range c.rooms(c.m.Anywhere) {
		region = region.Where(room, algebra.NonNegative)
	}
	return region
}

// rooms returns, for each inequality among the model's constraints, what it keeps non-negative.
func (c *Claim) rooms(at *exact.Scope) (rooms []algebra.Frac) {
	for _, k := range c.m.Spec.Constraints {
		if sign := relations[k.Name]; sign != algebra.Zero {
			rooms = append(rooms, roomOf(comparison{k.Args[0], k.Args[1], sign}, at))
		}
	}
	return rooms
}

// roomOf returns the larger side of an inequality less the smaller.
func roomOf(k comparison, at *exact.Scope) algebra.Frac {
	gap := at.Value(k.left).Sub(at.Value(k.right))
	if k.sign.May(algebra.Negative) {
		return gap.Neg()
	}
	return gap
}
