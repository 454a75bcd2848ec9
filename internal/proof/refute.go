package proof

import (
	"math"
	"math/big"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
)

// A Difference is an entry of a formula that is exactly not the derived one at some point.
type Difference struct {
	Entry            int // or -1 for a coefficient of the polynomial of some eigenvalues
	Printed, Derived *big.Rat
	Relative         float64
	// Formula is printed less derived, if that is short.
	Formula string
}

// siteNear returns the site in closed form that is the computed state x, at the parameters p.
func (c *Claim) siteNear(p, x []float64) site {
	switch {
	case c.isOverStates():
		return c.anywhere()
	case !c.Of.IsSearched():
		return c.atRest(c.number)
	}
	for _, at := range c.closedSites(true) {
		if x != nil && c.m.IsAt(at.states, p, x) {
			return at
		}
	}
	giveUp("the equilibrium has no closed form")
	return site{}
}

// Differ evaluates the formula and the quantity exactly, at the decimals that p and the state x
// are written with. It returns the entry that differs most, or nil if none is shown to.
func (c *Claim) Differ(p, x []float64) (worst *Difference) {
	// Whatever cannot be evaluated exactly is not shown to differ.
	_ = c.within(identityWork, func() {
		point := c.m.Point(p, x)
		box := func(v algebra.Var) algebra.Interval { return algebra.Exactly(algebra.Decimal(point[v])) }
		var differing pair
		for _, entry := range c.pairs(c.siteNear(p, x)) {
			if d := differ(entry, box, c.m.X); d != nil && (worst == nil || d.Relative > worst.Relative) {
				worst, differing = d, entry
			}
		}
		if worst != nil && differing.printed.Size()+differing.derived.Size() <= 10*quotedTerms {
			worst.Formula = c.short(differing.printed.Sub(differing.derived), "")
		}
	})
	return worst
}

func differ(entry pair, box func(algebra.Var) algebra.Interval, spare algebra.Var) *Difference {
	if entry.derived.Has(spare) || slices.Equal(entry.printed.Factors(), entry.derived.Factors()) && entry.printed.Equal(entry.derived) {
		return nil
	}
	printed, printedOK := entry.printed.Enclose(box)
	derived, derivedOK := entry.derived.Enclose(box)
	if !printedOK || !derivedOK || printed.Low.Cmp(derived.High) <= 0 && derived.Low.Cmp(printed.High) <= 0 {
		return nil
	}
	size := slices.MaxFunc([]*big.Rat{new(big.Rat).Abs(printed.Low), new(big.Rat).Abs(derived.Low)}, (*big.Rat).Cmp)
	gap := new(big.Rat).Sub(printed.Low, derived.Low)
	relative, _ := gap.Abs(gap).Quo(gap, size).Float64()
	return &Difference{Entry: entry.entry, Printed: printed.Low, Derived: derived.Low, Relative: relative}
}

// IsDelicate reports that a tiny difference may be ours rather than the paper's: a total comes from
// initial values that include a seed of infection, the equations have a long decimal, or the
// condition has an equation, which a sample meets only within rounding.
func (c *Claim) IsDelicate() bool {
	if c.err != nil {
		return true
	}
	long := false
	c.m.Walk(func(n *expr.Node) { long = long || significantDigits(n) >= longDecimal }, c.m.Equations()...)
	hasEquation := false
	if c.When.Node != nil {
		c.m.Walk(func(n *expr.Node) { hasEquation = hasEquation || n.IsComparison() && n.Name == "=" }, c.When.Node)
	}
	return long || hasEquation || c.m.Seeded
}

// Right returns the derived formula for each entry of the claim, and the names that they use. The
// computed values at p and x confirm that it is the same quantity.
func (c *Claim) Right(p, x []float64, computed []complex128) (entries []string, names result.Table[string]) {
	var nodes []*expr.Node
	err := c.within(signWork, func() {
		notation := c.m.Notation()
		if _, err := c.m.R0Formula(); c.Of.Kind == quantity.R0 && c.number == "" && err == nil {
			nodes = []*expr.Node{notation.R0}
			return
		}
		at := c.anywhere()
		if c.Of.Kind != quantity.Jacobian || !c.Of.IsSearched() {
			at = c.siteNear(p, x)
		}
		point := c.m.Point(p, x)
		for i, value := range c.values(c.Of, at) {
			if want := real(computed[i]); math.Abs(value.At(point)-want) > sameQuantity*max(math.Abs(want), largest(computed)) {
				giveUp("it is not the computed quantity")
			}
			if c.isCounting(i) {
				value = c.m.Ring.Of(c.m.States[i])
			}
			nodes = append(nodes, notation.Readable(value))
		}
	})
	if err != nil {
		return nil, nil
	}
	for _, node := range nodes {
		entries = append(entries, node.String())
	}
	return entries, c.m.Notation().Definitions(nodes...)
}

// sameQuantity is the relative difference up to which a derived form is taken for the computed quantity.
const sameQuantity = 1e-6

func largest(values []complex128) (size float64) {
	for _, z := range values {
		if !math.IsNaN(real(z)) {
			size = max(size, math.Abs(real(z)))
		}
	}
	return size
}
