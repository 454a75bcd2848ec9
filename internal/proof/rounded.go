package proof

import (
	"math/big"
	"slices"
	"strings"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
)

// A decimal may have been rounded if it has at least fewestDigits significant ones. From longDecimal
// digits on, its rounding is too small for samples to see.
const (
	fewestDigits = 2
	longDecimal  = 7
)

// significantDigits counts those of a printed number that is not whole.
func significantDigits(n *expr.Node) int {
	if n.Op != expr.Number || n.Printed == nil || n.Exact().IsInt() {
		return 0
	}
	return n.Printed.Digits()
}

// decimals returns the numbers in the formula that may have been rounded.
func (c *Claim) decimals() (found []*expr.Node) {
	var nodes []*expr.Node
	for _, entry := range c.Formula {
		if entry.Node != nil {
			nodes = append(nodes, entry.Node)
		}
	}
	if published := c.m.Spec.R0.Published.Node; published != nil && c.m.Uses(nodes...).R0 {
		nodes = append(nodes, published)
	}
	c.m.Walk(func(n *expr.Node) {
		if significantDigits(n) >= fewestDigits {
			found = append(found, n)
		}
	}, nodes...)
	return found
}

// unrounded returns the numbers that round, or are cut, to a decimal: from half a unit of its last
// digit below it, to nearly a whole unit above.
func unrounded(n *expr.Node) (low, high *big.Rat) {
	unit := algebra.Decimal(n.Printed.Unit)
	low = new(big.Rat).Sub(n.Exact(), new(big.Rat).Mul(unit, big.NewRat(1, 2)))
	return low, new(big.Rat).Add(n.Exact(), unit.Mul(unit, big.NewRat(9, 10)))
}

// simplestBetween returns the fraction with the smallest denominator from low to high, which are
// positive, by their continued fractions.
func simplestBetween(low, high *big.Rat) *big.Rat {
	whole := new(big.Rat).SetInt(new(big.Int).Quo(low.Num(), low.Denom()))
	if whole.Cmp(low) == 0 {
		return whole
	}
	if next := new(big.Rat).Add(whole, big.NewRat(1, 1)); next.Cmp(high) <= 0 {
		return next
	}
	rest := func(x *big.Rat) *big.Rat { return new(big.Rat).Inv(new(big.Rat).Sub(x, whole)) }
	inner := simplestBetween(rest(high), rest(low))
	return inner.Add(whole, inner.Inv(inner))
}

// Rounded says what the formula's decimals stand for, such as "0.3333 for 1/3", if with that reading
// it is an identity. Each is read as the simplest fraction, or else square root, that rounds to it.
func (c *Claim) Rounded() (reading string) {
	defer func() { c.numbers = nil }()
	// Whatever cannot be shown exactly is not excused.
	_ = c.within(identityWork, func() {
		decimals := c.decimals()
		for power := 1; power <= 2 && decimals != nil; power++ {
			c.numbers = map[*expr.Node]algebra.Frac{}
			var changes []string
			for _, n := range decimals {
				c.numbers[n] = c.simplestNear(n, power)
				if !c.numbers[n].Equal(c.m.Ring.Rat(n.Exact())) {
					changes = append(changes, n.Printed.Text+" for "+c.short(c.numbers[n], "a fraction"))
				}
			}
			if changes == nil {
				continue
			}
			if _, ok := c.identity(); ok {
				slices.Sort(changes)
				reading = strings.Join(slices.Compact(changes), " and ")
				return
			}
		}
	})
	return reading
}

func (c *Claim) simplestNear(n *expr.Node, power int) algebra.Frac {
	low, high := unrounded(n)
	if power == 1 {
		return c.m.Ring.Rat(simplestBetween(low, high))
	}
	return c.m.Ring.Rat(simplestBetween(low.Mul(low, low), high.Mul(high, high))).Sqrt()
}

// MayBeRounding reports whether a long decimal in the formula, moved within its rounding, takes the
// difference at p and x through 0.
func (c *Claim) MayBeRounding(p, x []float64) bool {
	defer func() { c.numbers = nil }()
	for _, n := range c.decimals() {
		if significantDigits(n) < longDecimal {
			continue
		}
		low, high := unrounded(n)
		var sides []int
		for _, end := range []*big.Rat{low, high} {
			c.numbers = map[*expr.Node]algebra.Frac{n: c.m.Ring.Rat(end)}
			d := c.Differ(p, x)
			if d == nil {
				return true
			}
			sides = append(sides, d.Printed.Cmp(d.Derived))
		}
		if sides[0] != sides[1] {
			return true
		}
	}
	return false
}
