package proof

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/quantity"
	"epirepro/internal/signs"
	"epirepro/internal/spec"
)

// A pair is one entry of a formula, beside what the equations give.
type pair struct {
	entry            int
	printed, derived algebra.Frac
}

// pairs returns what must be equal at a site for the formula to be right.
func (c *Claim) pairs(at site) (pairs []pair) {
	if c.Of.Kind == quantity.Eigenvalues {
		return c.eigenvaluePairs(at)
	}
	for i, derived := range c.values(c.Of, at) {
		if c.Formula[i].Node != nil && !c.isCounting(i) {
			pairs = append(pairs, pair{i, at.Value(c.Formula[i].Node), derived})
		}
	}
	return pairs
}

// eigenvaluePairs compares Π(x - λᵢ) with the characteristic polynomial. If some eigenvalues are
// left out, the polynomial must leave no remainder when it is divided by the others.
func (c *Claim) eigenvaluePairs(at site) (pairs []pair) {
	x, product := c.m.Ring.Of(c.m.X), c.m.Ring.Int(1)
	for _, entry := range c.Formula {
		if entry.Node != nil {
			product = product.Mul(x.Sub(at.Value(entry.Node)))
		}
	}
	polynomial := c.jacobian(c.Of, at).Characteristic(c.m.X)
	quotient := polynomial.Div(product) // which cancels the factors that they share
	if slices.ContainsFunc(c.Formula, func(e spec.Expr) bool { return e.Node == nil }) {
		divisor := quotient.Select(func(f algebra.Factor) bool { return f.Exponent < 0 && f.Has(c.m.X) }).Denominator()
		return []pair{{-1, c.m.Ring.Int(0), quotient.Numerator().PseudoRemainder(divisor, c.m.X).Frac()}}
	}
	derived := c.coefficients(polynomial)
	for i, printed := range c.coefficients(product) {
		pairs = append(pairs, pair{-1, printed, derived[i]})
	}
	return pairs
}

// proveFormula proves that the formula and the quantity are the same function.
func (c *Claim) proveFormula() string {
	reason, ok := c.identity()
	if !ok {
		giveUp("it could not be shown to be an identity for all values of the parameters")
	}
	return reason
}

func (c *Claim) identity() (reason string, ok bool) {
	reason = "The formula less the derived one is 0 once it is multiplied out."
	if c.Of.Kind == quantity.Eigenvalues {
		reason = "The product of the factors x - λ divides the Jacobian's characteristic polynomial exactly."
	}
	switch {
	case c.Of.Kind == quantity.R0:
		at := c.atRest(c.number)
		ok = c.sameMaximum(c.parts(c.Formula[0].Node, at.Scope), c.radii(c.generation(c.number)))
		return "The formula less the spectral radius of F V⁻¹ is 0 once it is multiplied out.", ok || c.When.Node != nil && c.isIdentity(at)
	case c.isOverStates():
		at := c.anywhere()
		at.region = c.feasible(at.region)
		return reason, c.isIdentity(at)
	case !c.Of.IsSearched():
		return reason, c.isIdentity(c.atRest(c.number))
	}
	if !c.movesWithEquilibrium() {
		switch holds, needsRest := c.followsFromEquations(); {
		case holds && needsRest:
			return "Each entry is one of the equations of rest, rearranged.", true
		case holds:
			return "It is an identity at any state. " + reason, true
		}
	}
	ok = slices.ContainsFunc(c.closedSites(false), c.isIdentity)
	if !ok && c.m.Ring.HasRoots() { // the formula may have one
		ok = slices.ContainsFunc(c.closedSites(true), c.isIdentity)
	}
	return "Elimination gives the equilibrium exactly. " + reason, ok
}

// isIdentity reports whether every entry is right at a site, at least where the condition holds.
func (c *Claim) isIdentity(at site) bool {
	var differences []algebra.Frac
	for _, p := range c.pairs(at) {
		if !p.printed.Equal(p.derived) {
			differences = append(differences, p.printed.Sub(p.derived))
		}
	}
	vanishIn := func(region *signs.Region) bool {
		return !slices.ContainsFunc(differences, func(d algebra.Frac) bool { return !at.vanishes(d, region) })
	}
	if vanishIn(at.region) {
		return true
	}
	if c.When.Node == nil {
		return false
	}
	regions := c.regions(at.region, at.Scope)
	return regions != nil && c.isInhabited() && !slices.ContainsFunc(regions, func(r *signs.Region) bool { return !vanishIn(r) })
}

// followsFromEquations tries the formula without solving for the equilibrium: an entry such as
// S = Lambda/(beta*I + mu) is one of the equations, rearranged.
func (c *Claim) followsFromEquations() (holds, needsRest bool) {
	at := c.anywhere()
	rates := at.Rates()
	for _, p := range c.pairs(at) {
		difference := p.printed.Sub(p.derived)
		isMultiple := func(i int) bool {
			if rates[i].IsZero() {
				return false
			}
			// Each factor of the equation must be one of the difference, or never 0.
			return !slices.ContainsFunc(rates[i].Factors(), func(f algebra.Factor) bool {
				shared := slices.ContainsFunc(difference.Factors(), func(g algebra.Factor) bool { return g.Poly == f.Poly && g.Exponent > 0 })
				return f.Exponent > 0 && !shared && at.region.Sign(f.Base()).May(algebra.Zero)
			})
		}
		if !difference.IsZero() && !slices.ContainsFunc(c.m.Active, isMultiple) {
			return false, false
		}
		needsRest = needsRest || !difference.IsZero()
	}
	return true, needsRest
}

// movesWithEquilibrium reports a derivative, which is no function of one state alone.
func (c *Claim) movesWithEquilibrium() (moves bool) {
	c.Of.Walk(func(q *spec.Quantity) { moves = moves || q.Of != nil })
	return moves
}
