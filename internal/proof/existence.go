package proof

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/exact"
	"epirepro/internal/signs"
)

// proveNone proves that no family has an equilibrium of the claim's under its condition.
func (c *Claim) proveNone() string {
	for _, f := range c.families() {
		for _, region := range c.regions(c.usualRegion(), c.at(f.Values)) {
			c.requireAbsent(f, region)
		}
	}
	return "Elimination gives every equilibrium. Under the condition, each one of this kind has a negative state, or solves a polynomial with no positive root."
}

func (c *Claim) requireAbsent(f exact.Family, region *signs.Region) {
	openings := c.openings(f, region)
	if openings == nil {
		return
	}
	before := c.blocks
	c.blocks = append(c.blocks, openings...)
	present := c.present(f, region)
	for _, room := range c.rooms(c.m.At(f.Values)) {
		present = present.Where(room, algebra.NonNegative)
	}
	if !present.IsEmpty() {
		giveUp("a solution of the equations could not be shown to be infeasible")
	}
	c.blocks = before
}

// openings says where a family could have a feasible point: where its values are positive, or where
// its polynomial has a positive root, which by Descartes' rule needs coefficients of both signs.
// It leaves out those that are proved closed.
func (c *Claim) openings(f exact.Family, region *signs.Region) (blocks []block) {
	coefficients, isRoot := polynomialOf(f)
	if !isRoot {
		if slices.ContainsFunc(f.Values, func(value algebra.Frac) bool { return c.holds(region, value, algebra.Negative) }) {
			return nil
		}
		return []block{{region, slices.DeleteFunc(slices.Clone(f.Values), algebra.Frac.IsZero)}}
	}
	// A root at 0 may belong to another family. Otherwise the constant must not be 0.
	n, firm := len(coefficients)-1, coefficients[:1]
	if slices.ContainsFunc(f.NonZero, c.m.Ring.Power(f.Free[0], 1).Equal) {
		firm = coefficients
	}
	at := slices.IndexFunc(firm, func(k algebra.Frac) bool { return c.hasStrictSign(region, k) })
	if at < 0 {
		return []block{{region, []algebra.Frac{coefficients[0].Mul(coefficients[n]).Neg()}}}
	}
	other := c.m.Ring.Int(-1) // the sign that a root needs some coefficient to have
	if region.Sign(firm[at]) == algebra.Negative {
		other = other.Neg()
	}
	dips := f.Equations[0].Frac().Mul(other)
	if n == 2 {
		dips = coefficients[1].Pow(2).Sub(c.m.Ring.Int(4).Mul(coefficients[2]).Mul(coefficients[0]))
	}
	for _, k := range coefficients {
		if !c.holds(region, k.Mul(other), algebra.NonPositive) {
			blocks = append(blocks, block{region, []algebra.Frac{k.Mul(other), dips}})
		}
	}
	return blocks
}

func (c *Claim) hasStrictSign(region *signs.Region, f algebra.Frac) bool {
	return c.holds(region, f, algebra.Positive) || c.holds(region, f, algebra.Negative)
}

// crosses proves that a polynomial ends with the other sign than it has at 0. Where its leading
// coefficient may be 0, the next one takes its place.
func (c *Claim) crosses(coefficients []algebra.Frac, region *signs.Region) bool {
	n := len(coefficients) - 1
	opposed := coefficients[0].Mul(coefficients[n]).Neg()
	if c.holds(region, opposed, algebra.Positive) {
		return true
	}
	if n > 1 && c.hasStrictSign(region, coefficients[0]) && c.holds(region, opposed, algebra.NonNegative) {
		return c.crosses(coefficients[:n], region.Where(coefficients[n], algebra.Zero))
	}
	c.blocks = append(c.blocks, block{region, []algebra.Frac{opposed.Neg()}})
	return false
}

// polynomialOf returns the coefficients of a family's one equation in its one unknown.
func polynomialOf(f exact.Family) ([]algebra.Frac, bool) {
	if len(f.Free) != 1 || len(f.Equations) != 1 || !f.Equations[0].Has(f.Free[0]) {
		return nil, false
	}
	return f.Equations[0].Frac().Coefficients(f.Free[0])
}

// proveExists proves that there is an equilibrium of the claim's under its condition, and if asked
// that there is only one.
func (c *Claim) proveExists(unique bool) string {
	families, reason := c.families(), "No parameters meet the condition."
	for _, region := range c.regions(c.usualRegion(), c.at(nil)) {
		at := slices.IndexFunc(families, func(f exact.Family) bool { return c.isFeasible(f, region) })
		if at < 0 {
			giveUp("no solution of the equations could be shown to be feasible throughout")
		}
		c.blocks = nil
		coefficients, isRoot := polynomialOf(families[at])
		reason = "Elimination gives the equilibrium in closed form, and under the condition none of its states is negative."
		if isRoot {
			reason = "Elimination leaves one polynomial, whose first and last coefficients have opposite signs under the condition. So it has a positive root, at which no state is negative."
		}
		if !unique {
			continue
		}
		if isRoot && !c.changesSignOnce(coefficients, region) {
			giveUp("the polynomial's coefficients could not be shown to change sign only once")
		}
		for _, other := range slices.Delete(slices.Clone(families), at, at+1) {
			c.requireAbsent(other, region)
		}
		if isRoot {
			reason += " By Descartes' rule of signs that root is the only one."
		}
		reason += " No other solution is feasible."
	}
	return reason
}

// isFeasible proves that a family has a point in the claim's class at all parameters of a region.
func (c *Claim) isFeasible(f exact.Family, region *signs.Region) bool {
	coefficients, isRoot := polynomialOf(f)
	if !isRoot {
		return len(f.Free) == 0 && len(f.Equations) == 0 && c.hasFeasibleValues(f, region)
	}
	if !c.crosses(coefficients, region) {
		return false
	}
	// Often the values are feasible at any positive value of the unknown, and not only at the root.
	region = region.Where(c.m.Ring.Of(f.Free[0]), algebra.Positive)
	return c.hasFeasibleValues(f, region) || c.hasFeasibleValues(f, region.Where(f.Equations[0].Frac(), algebra.Zero))
}

func (c *Claim) hasFeasibleValues(f exact.Family, region *signs.Region) bool {
	holds := func(g algebra.Frac, sign algebra.Sign) bool {
		if c.holds(region, g, sign) {
			return true
		}
		c.blocks = append(c.blocks, block{region, []algebra.Frac{g.Neg()}})
		return false
	}
	which := c.selector()
	isZero := func(p *algebra.Poly) bool { return !c.holds(region, p.Frac(), algebra.NonZero) }
	isNegative := func(g algebra.Frac) bool { return !holds(g, algebra.NonNegative) }
	return !slices.ContainsFunc(which.Zero, func(i int) bool { return !f.Values[i].IsZero() }) &&
		!slices.ContainsFunc(which.Positive, func(states []int) bool { return !holds(c.m.Sum(f.Values, states), algebra.Positive) }) &&
		!slices.ContainsFunc(f.Values, isNegative) &&
		!slices.ContainsFunc(f.NonZero, isZero) &&
		!slices.ContainsFunc(c.rooms(c.m.At(f.Values)), isNegative)
}

// changesSignOnce reports that the coefficients have the sign of the first up to some place, and
// that of the last after it. The one at that place may have any sign.
func (c *Claim) changesSignOnce(coefficients []algebra.Frac, region *signs.Region) bool {
	low, high := 1, len(coefficients)-2
	for low < high && c.holds(region, coefficients[low].Mul(coefficients[0]), algebra.NonNegative) {
		low++
	}
	for low < high && c.holds(region, coefficients[high].Mul(coefficients[0]), algebra.NonPositive) {
		high--
	}
	return low >= high
}
