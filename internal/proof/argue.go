package proof

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// argue proves the claim by the method for its kind, and returns the reason.
func (c *Claim) argue() string {
	switch q := c.Of; {
	case c.Formula != nil:
		return c.proveFormula()
	case q.Kind == quantity.Stability && c.Word == quantity.GloballyStable:
		c.lookBeyondLocal()
	case q.Kind == quantity.Stability && (c.Word == stability.Stable || c.Word == stability.Unstable):
		return c.proveStability(c.Word == stability.Stable)
	case IsAboutExistence(c.Claim):
		return c.proveCount(c.admits)
	case q.Kind == quantity.Positivity || q.Kind == quantity.Invariant:
		return c.proveInvariant(q.Bounds)
	case q.Kind == quantity.Rate && len(c.Is) == 1:
		bound, sign := c.bound(0)
		return c.proveRate(q.Subject, bound, sign)
	case c.Is != nil && q.IsSearched(): // which is false where there is no such equilibrium
		return c.proveBounds(false) + " " + c.proveExists(false)
	case c.Is != nil:
		return c.proveBounds(false)
	}
	algebra.Abandon(errBeyond)
	return ""
}

// argueAgainst proves the opposite of the claim.
func (c *Claim) argueAgainst() string {
	switch q := c.Of; {
	case q.Kind == quantity.Stability && (c.Word == stability.Stable || c.Word == stability.Unstable):
		return c.proveStability(c.Word == stability.Unstable)
	case IsAboutExistence(c.Claim):
		return c.proveCount(func(count int) bool { return !c.admits(count) })
	case len(c.Is) == 1 && c.Is[0].Relation != "" && q.IsScalar() && !q.OverStates():
		return c.proveBounds(true)
	}
	algebra.Abandon(errBeyond)
	return ""
}

func (c *Claim) proveStability(stable bool) string {
	if c.Of.Point == spec.DFE {
		return c.proveDiseaseFree(stable)
	}
	return c.proveEquilibria(stable)
}

// lookBeyondLocal tries to prove what global stability implies. That cannot prove it, but what
// blocks the attempt is where it may fail.
func (c *Claim) lookBeyondLocal() {
	_ = c.m.Ring.Within(signWork, func() {
		if c.Of.Point == spec.DFE {
			c.proveNone()
		}
		c.proveStability(true)
	})
}

// isStatic reports a quantity that depends only on where the model rests, and so is the same with
// delays or a fractional order as without.
func (c *Claim) isStatic() bool {
	dynamic := []spec.Kind{quantity.Stability, quantity.Eigenvalues, quantity.Jacobian, quantity.Charpoly}
	return !c.isOverStates() && !slices.Contains(dynamic, c.Of.Kind)
}

// isOverStates reports a claim about all states, whose counterexample includes one.
func (c *Claim) isOverStates() bool { return c.Of.OverStates() || c.Of.Syntax().General }

// bound returns a printed number, and the signs that the quantity less it is said to have.
func (c *Claim) bound(entry int) (algebra.Frac, algebra.Sign) {
	v := c.Is[entry]
	sign, isBound := relations[v.Relation]
	if v.Complex || v.Re.Approximate || !isBound && v.Relation != "" {
		algebra.Abandon(errBeyond)
	}
	if !isBound {
		sign = algebra.Zero
	}
	return c.m.Ring.Rat(v.Re.Exact()), sign
}

// proveBounds proves each printed bound or number, or its opposite, wherever the quantity exists.
func (c *Claim) proveBounds(opposite bool) string {
	reason := ""
	for _, at := range c.everySite() {
		values := c.values(c.Of, at)
		for _, region := range c.regions(at.region, at.Scope) {
			if at.family != nil {
				region = c.present(*at.family, region)
			}
			for i, value := range values {
				if !c.Is[i].Omitted && !c.isCounting(i) {
					bound, sign := c.bound(i)
					if opposite {
						sign = algebra.Unknown &^ sign
					}
					c.require(region, value.Sub(bound), sign, "its closed form")
				}
			}
		}
		reason = "Its closed form"
		if len(values) == 1 {
			reason += c.aside(values[0])
		}
	}
	if reason == "" {
		giveUp("the equilibrium does not exist")
	}
	if opposite {
		return reason + " never meets that bound."
	}
	return reason + " is as claimed throughout."
}

// everySite returns sites that together hold every state that the claim may be about.
func (c *Claim) everySite() (sites []site) {
	if !c.Of.IsSearched() {
		return []site{c.atRest(c.number)}
	}
	for _, f := range c.families() {
		if _, isRoot := polynomialOf(f); !isRoot && len(f.Free) > 0 {
			giveUp("the equilibria may form a continuum")
		}
		at := c.siteAt(f.Values, c.usualRegion())
		at.family = &f
		sites = append(sites, at)
	}
	return sites
}

// IsAboutExistence reports a claim that the list of equilibria settles.
func IsAboutExistence(claim *spec.Claim) bool {
	isWord := slices.Contains([]string{quantity.None, quantity.Exists, quantity.Unique}, claim.Word)
	return claim.Formula == nil && (claim.Of.Kind == quantity.Count || claim.Of.Kind == quantity.Point && isWord)
}

// NeedsSamples reports a formula for one of several equilibria. A proof shows that it is one of
// them, and only samples show that it is the one that is meant.
func (c *Claim) NeedsSamples() bool { return c.Formula != nil && c.Of.IsSearched() }
