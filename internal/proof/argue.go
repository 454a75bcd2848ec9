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
	case q.Kind == quantity.Stability && (c.Word == stability.Stable || c.Word == stability.Unstable):
		if q.Point == spec.DFE {
			return c.proveDiseaseFree(c.Word == stability.Stable)
		}
		return c.proveEquilibria(c.Word == stability.Stable)
	case q.Kind == quantity.Point && c.Word == quantity.None:
		return c.proveNone()
	case q.Kind == quantity.Point && c.Word == quantity.Exists:
		return c.proveExists(false)
	case q.Kind == quantity.Rate && len(c.Is) == 1:
		bound, sign := c.bound(0)
		return c.proveRate(q.Subject, bound, sign)
	case c.Is != nil:
		return c.proveBounds()
	}
	algebra.Abandon(errBeyond)
	return ""
}

// isStatic reports a quantity that depends only on where the model rests, and so is the same with
// delays or a fractional order as without.
func (c *Claim) isStatic() bool {
	static := []spec.Kind{quantity.R0, quantity.F, quantity.V, quantity.Point, quantity.Entry, quantity.Sensitivity, quantity.Critical}
	return slices.Contains(static, c.Of.Kind)
}

// isOverStates reports a claim whose counterexample includes a state.
func (c *Claim) isOverStates() bool { return c.Of.OverStates() }

// selector says which equilibria the claim is about.
func (c *Claim) selector() selector { return selector{positive: [][]int{c.m.Infected}} }

// bound returns a printed number, and the signs that the quantity less it is said to have.
func (c *Claim) bound(entry int) (algebra.Frac, algebra.Sign) {
	v := c.Is[entry]
	sign, isBound := relations[v.Relation]
	if v.Complex || !isBound && v.Relation != "" {
		algebra.Abandon(errBeyond)
	}
	if !isBound {
		sign = algebra.Zero
	}
	return c.m.Ring.Rat(v.Re.Exact()), sign
}

// proveBounds proves each printed bound, or number, wherever the quantity exists.
func (c *Claim) proveBounds() string {
	reason := ""
	for _, at := range c.everySite() {
		values := c.values(c.Of, at)
		for _, region := range c.regions(at.region, at.Scope) {
			if at.family != nil {
				region = c.present(*at.family, region)
			}
			for i, value := range values {
				if !c.Is[i].Omitted {
					bound, sign := c.bound(i)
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
	return reason + " is as claimed for all parameters that meet the condition."
}

// everySite returns sites that together hold every state that the claim may be about.
func (c *Claim) everySite() (sites []site) {
	if !c.isAtOtherEquilibrium() {
		return []site{c.atDiseaseFree()}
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

// isAtOtherEquilibrium reports a quantity of an equilibrium other than the disease-free one.
func (c *Claim) isAtOtherEquilibrium() bool {
	return c.Of.Equilibrium() != "" && c.Of.Equilibrium() != spec.DFE
}

// IsAboutExistence reports a claim that the list of equilibria settles.
func IsAboutExistence(claim *spec.Claim) bool {
	return claim.Of.Kind == quantity.Point && (claim.Word == quantity.None || claim.Word == quantity.Exists)
}

// NeedsSamples reports a formula for one of several equilibria. A proof shows that it is one of
// them, and only samples show that it is the one that is meant.
func (c *Claim) NeedsSamples() bool { return c.Formula != nil && c.isAtOtherEquilibrium() }
