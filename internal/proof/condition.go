package proof

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
	"epirepro/internal/signs"
)

// A comparison says that left - right has one of some signs.
type comparison struct {
	left, right *expr.Node
	sign        algebra.Sign
}

// isSetting reports a comparison such as p = 0. Where p is taken to be positive, it would leave
// nothing to prove.
func (k comparison) isSetting() bool {
	return k.sign == algebra.Zero && k.left.Op == expr.Name && k.right.Op == expr.Number && k.right.Value == 0
}

func isNotEmpty(r *signs.Region) bool { return !r.IsEmpty() }

var relations = map[string]algebra.Sign{
	"<": algebra.Negative, "<=": algebra.NonPositive, ">": algebra.Positive, ">=": algebra.NonNegative,
	"=": algebra.Zero, "!=": algebra.NonZero,
}

// maxAlternatives bounds the cases that a condition is split into.
const maxAlternatives = 16

// alternatives writes a condition, or its negation, as several lists of comparisons, of which one
// list holds. No condition is one empty list.
func (c *Claim) alternatives(n *expr.Node, negated bool) [][]comparison {
	switch {
	case n == nil:
		return [][]comparison{nil}
	case n.Op == expr.Name && c.m.Defined(n.Name) != nil:
		return c.alternatives(c.m.Defined(n.Name), negated)
	case !n.IsCondition():
		giveUp("the condition is not made of comparisons")
	case n.Name == "not":
		return c.alternatives(n.Args[0], !negated)
	case n.IsComparison() && negated:
		return [][]comparison{{{n.Args[0], n.Args[1], algebra.Unknown &^ relations[n.Name]}}}
	case n.IsComparison():
		return [][]comparison{{{n.Args[0], n.Args[1], relations[n.Name]}}}
	}
	all := c.alternatives(n.Args[0], negated)
	for _, arg := range n.Args[1:] {
		if (n.Name == "or") != negated {
			all = append(all, c.alternatives(arg, negated)...)
		} else {
			all = product(all, c.alternatives(arg, negated))
		}
	}
	return all
}

func product(first, second [][]comparison) (both [][]comparison) {
	for _, a := range first {
		for _, b := range second {
			both = append(both, slices.Concat(a, b))
		}
	}
	if len(both) > maxAlternatives {
		giveUp("the condition has too many cases")
	}
	return both
}

// narrow returns regions that together hold the part of a region where the comparisons do. It
// leaves out those that are proved empty.
func (c *Claim) narrow(region *signs.Region, given []comparison, at *exact.Scope) []*signs.Region {
	regions := []*signs.Region{region}
	for _, k := range given {
		if k.isSetting() && !slices.ContainsFunc(c.where(region, k, at), isNotEmpty) {
			giveUp("the condition sets %s to a value that proofs do not cover; set it under the claim's parameters", k.left.Name)
		}
		var narrowed []*signs.Region
		for _, r := range regions {
			narrowed = append(narrowed, c.where(r, k, at)...)
		}
		regions = slices.DeleteFunc(narrowed, (*signs.Region).IsEmpty)
	}
	return regions
}

// where applies one comparison. A maximum is below a bound if all its parts are, and above it if one is.
func (c *Claim) where(region *signs.Region, k comparison, at *exact.Scope) (regions []*signs.Region) {
	left, right, sign := c.parts(k.left, at), c.parts(k.right, at), k.sign
	if len(left) == 1 && left[0].degree == 1 {
		left, right, sign = right, left, sign.Neg()
	}
	if len(right) != 1 || right[0].degree != 1 {
		giveUp("the condition compares two maxima or roots")
	}
	below := region
	for _, part := range left {
		gap := part.value.Sub(right[0].value.Pow(part.degree))
		switch {
		case len(left) > 1 && sign.Is(algebra.NonPositive):
			below = below.Where(gap, sign|algebra.Negative)
		case sign == algebra.NonZero:
			regions = append(regions, region.Where(gap, algebra.Negative), region.Where(gap, algebra.Positive))
		default:
			regions = append(regions, region.Where(gap, sign))
		}
	}
	if regions == nil {
		return []*signs.Region{below}
	}
	return regions
}

// regions returns the parts of a region where the claim's condition holds.
func (c *Claim) regions(region *signs.Region, at *exact.Scope) (all []*signs.Region) {
	for _, given := range c.alternatives(c.When.Node, false) {
		all = append(all, c.narrow(region, given, at)...)
	}
	c.covered = append(c.covered, all...)
	return all
}

func (c *Claim) isInhabited() bool {
	return c.When.Node == nil || c.Witnessed || slices.ContainsFunc(c.covered, (*signs.Region).IsInhabited)
}
