package proof

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/exact"
	"epirepro/internal/signs"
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

func (c *Claim) atDiseaseFree() site {
	rest := c.diseaseFree()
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

// A selector says which equilibria a claim means, by the states that vanish and those that do not.
type selector struct {
	zero     []int
	positive [][]int // the sum of each list is positive
}

// families returns those that may hold an equilibrium of the claim's.
func (c *Claim) families() (families []exact.Family) {
	which := c.selector()
	for _, f := range c.m.Families(familiesWork) {
		isEmpty := func(states []int) bool { return sumOf(f.Values, states).IsZero() }
		isPresent := func(i int) bool { return !f.Values[i].IsZero() && !mayVanish(c.m.Region, f, f.Values[i]) }
		if !slices.ContainsFunc(which.positive, isEmpty) && !slices.ContainsFunc(which.zero, isPresent) {
			families = append(families, f)
		}
	}
	return families
}

func mayVanish(region *signs.Region, f exact.Family, value algebra.Frac) bool {
	return slices.ContainsFunc(value.Factors(), func(factor algebra.Factor) bool {
		return factor.Exponent > 0 && !slices.Contains(f.NonZero, factor.Poly) && region.Sign(factor.Base()).May(algebra.Zero)
	})
}

func sumOf(values []algebra.Frac, states []int) algebra.Frac {
	sum := values[0].Ring().Int(0)
	for _, i := range states {
		sum = sum.Add(values[i])
	}
	return sum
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
	for _, states := range which.positive {
		region = region.Where(sumOf(f.Values, states), algebra.Positive)
	}
	for _, p := range f.Equations {
		region = region.Where(p.Frac(), algebra.Zero)
	}
	for _, i := range which.zero {
		region = region.Where(f.Values[i], algebra.Zero)
	}
	for _, value := range f.Values {
		region = region.Where(value, algebra.NonNegative)
	}
	return region
}

// closedSites returns the claim's equilibria that exist at more than special parameters: first those
// in closed form, then those that solve a polynomial.
func (c *Claim) closedSites() (sites []site) {
	var implicit []site
	for _, f := range c.families() {
		if slices.ContainsFunc(c.selector().zero, func(i int) bool { return !f.Values[i].IsZero() }) {
			continue
		}
		for _, states := range c.m.Explicit(f.Branch) {
			sites = append(sites, c.siteAt(states, c.m.Region))
		}
		if len(f.Free) == 1 && len(f.Equations) == 1 && f.Equations[0].Has(f.Free[0]) {
			at := c.siteAt(f.Values, c.m.Region)
			at.family = &f
			implicit = append(implicit, at)
		}
	}
	return append(sites, implicit...)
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
