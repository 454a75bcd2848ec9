package proof

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
	"epirepro/internal/signs"
)

// proveInvariant proves that no run leaves the non-negative states that meet a condition, which may
// be nil. By Nagumo's theorem a polyhedron is invariant if the flow points inward on every face.
func (c *Claim) proveInvariant(condition *expr.Node) string {
	if c.m.Scenario.Changes != nil {
		giveUp("the scenario changes its values during a run")
	}
	at := c.anywhere()
	walls := c.walls(condition, at)
	var rates []string
	for _, region := range c.regions(at.region, at.Scope) {
		region = c.feasible(region)
		for _, wall := range walls {
			region = region.Where(wall, algebra.NonNegative)
		}
		c.requireNoPole(region)
		rates = nil
		for _, wall := range walls {
			face, rate := region.Where(wall, algebra.Zero), c.m.Rate(wall)
			c.require(face, rate, algebra.NonNegative, "the flow across a face of the region")
			rates = append(rates, c.short(c.onFace(rate, wall).Neg(), "a rate"))
		}
		for i, state := range at.states {
			inflow := at.Value(c.m.Scenario.Equations[i].Node).Substitute(c.m.States[i], c.m.Ring.Int(0))
			c.require(region.Where(state, algebra.Zero), inflow, algebra.NonNegative, "the equation of "+c.m.Name(i)+" where that is 0")
		}
	}
	reason := "Where a state is 0 and the others are not negative, its equation is not negative"
	if rates == nil {
		return reason + ". So by Nagumo's theorem no run leaves."
	}
	if rates = slices.Compact(rates); slices.Contains(rates, "a rate") {
		return reason + ", and on each bound the flow does not point outward. So by Nagumo's theorem no run leaves."
	}
	return reason + ", and on its bound a total grows at " + list(rates) + ", which is never positive there. So by Nagumo's theorem no run leaves."
}

// walls returns the affine functions that a condition keeps non-negative.
func (c *Claim) walls(condition *expr.Node, at site) (walls []algebra.Frac) {
	alternatives := c.alternatives(condition, false)
	for _, k := range alternatives[0] {
		room := roomOf(k, at.Scope)
		if len(alternatives) > 1 || k.sign == algebra.NonZero || !c.m.IsAffine(room) {
			giveUp("the region is not bounded by planes")
		}
		walls = append(walls, room)
		if k.sign == algebra.Zero {
			walls = append(walls, room.Neg())
		}
	}
	return walls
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
