package proof

import (
	"slices"
	"strings"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
	"epirepro/internal/signs"
)

// proveInvariant proves that no run leaves the non-negative states that meet some bounds. It first
// tries all such states, and then those on the model's totals and within its constraints.
func (c *Claim) proveInvariant(bounds []*expr.Node) (reason string) {
	if c.m.Scenario.Changes != nil {
		giveUp("the scenario changes its values during a run")
	}
	at := c.anywhere()
	var walls []algebra.Frac
	for _, n := range bounds {
		room := roomOf(comparison{n.Args[0], n.Args[1], relations[n.Name]}, at.Scope)
		walls = append(walls, room)
		if n.Name == "=" {
			walls = append(walls, room.Neg())
		}
	}
	implied := c.rooms(at.Scope)
	for _, remainder := range c.m.Remainders() {
		implied = append(implied, at.Value(remainder))
	}
	if implied == nil && c.m.Relations == nil {
		return c.byNagumo(at, walls, len(walls))
	}
	if c.m.Ring.Within(signWork/2, func() { reason = c.byNagumo(at, walls, len(walls)) }) == nil {
		return reason
	}
	c.blocks, c.methods = nil, signs.Certificate{}
	for _, relation := range c.m.Relations {
		at.region = at.region.Where(relation, algebra.Zero)
	}
	c.assume("runs to start within the model's constraints and totals")
	return c.byNagumo(at, slices.Concat(walls, implied), len(walls))
}

// byNagumo proves a polyhedron invariant: the flow points inward on every face (Nagumo 1942). Its
// walls are affine functions that are non-negative inside, of which the first few are the claim's.
func (c *Claim) byNagumo(at site, walls []algebra.Frac, claimed int) string {
	if slices.ContainsFunc(walls, func(wall algebra.Frac) bool { return !c.m.IsAffine(wall) }) {
		giveUp("the region is not bounded by planes")
	}
	if c.When.Node != nil && c.m.Uses(c.When.Node).States != nil {
		giveUp("its condition names a state")
	}
	for _, region := range c.regions(at.region, at.Scope) {
		for _, wall := range walls {
			region = region.Where(wall, algebra.NonNegative)
		}
		c.requireNoPole(region)
		for _, wall := range walls {
			c.require(region.Where(wall, algebra.Zero), c.m.Rate(wall), algebra.NonNegative, "the flow across a face of the region")
		}
		for i, rate := range at.Rates() {
			inflow, what := rate.Substitute(c.m.States[i], c.m.Ring.Int(0)), "the equation of "+c.m.Name(i)+" where that is 0"
			if !c.holds(c.m.Region, inflow, algebra.NonNegative) {
				c.require(region.Where(at.states[i], algebra.Zero), inflow, algebra.NonNegative, what)
			}
		}
	}
	var rates []string
	for _, wall := range walls[:claimed] {
		rates = append(rates, c.short(c.onFace(c.m.Rate(wall), wall).Neg(), "a longer expression"))
	}
	reason := "Where a state is 0 and the others are not negative, its equation is not negative."
	if rates != nil {
		reason += " On the edge the flow outward, " + strings.Join(rates, " or ") + ", is never positive."
	}
	return reason + " So by Nagumo's theorem no run leaves."
}

// onFace shortens a rate by using that a wall is 0.
func (c *Claim) onFace(rate, wall algebra.Frac) algebra.Frac {
	shortest := rate
	for _, v := range c.m.States {
		if k, ok := wall.Coefficients(v); ok && len(k) == 2 {
			if shorter := rate.Substitute(v, k[0].Div(k[1]).Neg()); shorter.Size() < shortest.Size() {
				shortest = shorter
			}
		}
	}
	return shortest
}

// requireNoPole checks that no divisor in the equations changes sign in the region.
func (c *Claim) requireNoPole(region *signs.Region) {
	for _, rate := range c.m.Anywhere.Rates() {
		for _, factor := range rate.Factors() {
			if factor.Exponent < 0 && factor.Has(c.m.States...) && !region.Sign(factor.Base()).IsDefinite() {
				giveUp("a divisor in the equations may be 0 inside the region")
			}
		}
	}
}

// rate returns the derivative of a function along the flow.
func (c *Claim) rate(function *expr.Node, at site) algebra.Frac {
	velocity := map[int]algebra.Frac{}
	for i, rate := range at.Rates() {
		velocity[i] = rate
	}
	return at.Along(velocity).Slope(function)
}

// interior returns the part of a region in which every state is positive.
func (c *Claim) interior(region *signs.Region) *signs.Region {
	for _, v := range c.m.States {
		region = region.Where(c.m.Ring.Of(v), algebra.Positive)
	}
	return region
}

// proveRate proves the sign of a function's derivative along the flow, at all positive feasible states.
func (c *Claim) proveRate(function *expr.Node, bound algebra.Frac, sign algebra.Sign) string {
	at := c.anywhere()
	rate := c.rate(function, at).Sub(bound)
	for _, region := range c.regions(c.interior(at.region), at.Scope) {
		namesStates := c.When.Node != nil && c.m.Uses(c.When.Node).States != nil
		if scaled, ok := c.rescale(rate, function, at, region); ok && !namesStates && c.holds(region, scaled, sign) {
			continue
		}
		c.require(c.feasible(region), rate, sign, "the derivative")
	}
	return "The derivative along the flow" + c.aside(rate) + " has that sign at every positive state within the constraints."
}

// rescale measures each state in units of the value at which the function is least in it, as x* is
// for x - x*·log(x). The derivative of such a function is then a sum of inequalities of the means.
func (c *Claim) rescale(rate algebra.Frac, function *expr.Node, at site, region *signs.Region) (scaled algebra.Frac, changed bool) {
	for i, v := range c.m.States {
		slope := at.Along(map[int]algebra.Frac{i: c.m.Ring.Int(1)}).Slope(function)
		k, ok := slope.Select(func(f algebra.Factor) bool { return f.Exponent > 0 && f.Has(v) }).Coefficients(v)
		if !ok || len(k) != 2 {
			continue
		}
		if least := k[0].Div(k[1]).Neg(); !least.Has(c.m.States...) && region.Sign(least) == algebra.Positive {
			rate, changed = rate.Substitute(v, least.Mul(at.states[i])), true
		}
	}
	return rate, changed
}
