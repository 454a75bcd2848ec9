package proof

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/exact"
	"epirepro/internal/quantity"
	"epirepro/internal/signs"
)

// admits reports whether the claim is true where there are that many equilibria of its kind.
func (c *Claim) admits(count int) bool {
	switch c.Word {
	case quantity.None:
		return count == 0
	case quantity.Unique:
		return count == 1
	case quantity.Exists:
		return count > 0
	}
	bound, sign := c.bound(0)
	return sign.May(algebra.SignOfInt(c.m.Ring.Int(int64(count)).Sub(bound).Scale().Sign()))
}

// proveCount proves that the number of equilibria is always one that is admitted, by showing that it
// is 0, or 1, or at most 1, or at least 1.
func (c *Claim) proveCount(admits func(int) bool) string {
	const many = 1 << 30 // stands for every count above 2
	switch several := admits(2) && admits(many); {
	case admits(0) && admits(1) && several:
		algebra.Abandon(errBeyond)
	case admits(0) && admits(1):
		return c.proveAtMostOne()
	case admits(0):
		return c.proveNone()
	case admits(1):
		return c.proveExists(!several || !admits(3))
	}
	algebra.Abandon(errBeyond)
	return ""
}

// proveAtMostOne proves that only one family can be present, with no more than one point.
func (c *Claim) proveAtMostOne() string {
	families := c.families()
	for _, region := range c.regions(c.usualRegion(), c.at(nil)) {
		open := slices.DeleteFunc(slices.Clone(families), func(f exact.Family) bool { return c.openings(f, region) == nil })
		if len(open) > 1 {
			giveUp("more than one solution of the equations may be feasible")
		}
		for _, f := range open {
			coefficients, isRoot := polynomialOf(f)
			if f.Free != nil && !(isRoot && c.isMonotone(coefficients, region)) {
				c.blocks = append(c.blocks, c.openings(f, region)...)
				giveUp("the equilibrium's polynomial could not be shown to have only one positive root")
			}
		}
	}
	return "Elimination gives every equilibrium, and under the condition no more than one of this kind is feasible."
}

// isMonotone reports that all coefficients but the constant have one sign, which leaves one root x ≥ 0 at most.
func (c *Claim) isMonotone(coefficients []algebra.Frac, region *signs.Region) bool {
	lead := coefficients[len(coefficients)-1]
	return c.hasStrictSign(region, lead) && !slices.ContainsFunc(coefficients[1:], func(k algebra.Frac) bool {
		return !c.holds(region, k.Mul(lead), algebra.NonNegative)
	})
}
