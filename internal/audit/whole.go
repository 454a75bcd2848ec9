package audit

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// Nobody rounds a share, an index or a rate to units, so there a bare 0 or 1 has a finer last digit.
const (
	zeroUnit = 0.02 // of the quantity's scale: 0 means under 1% of it
	oneUnit  = 0.2  // 1 means within 10%
	// aboveProportions is the size past which a population is counted in heads, or in per cent.
	aboveProportions = 1.5
)

// withMeantDigits returns the claim with each bare 0 and 1 at the precision that it stands for.
func (a *Audit) withMeantDigits(c *spec.Claim) *spec.Claim {
	isBare := func(v printed.Value) bool { return slices.Contains([]string{"0", "1", "-1", "−1", "+1"}, v.Text) }
	if !slices.ContainsFunc(c.Is, isBare) || c.Of.Kind == quantity.PeakTime || c.Of.Kind == quantity.TimeWhen || c.Of.Kind == quantity.R0 {
		return c
	}
	own := a.Case(c.Scenario)
	scale, isOfStates := scaleOf(own, c.Of)
	meant := *c
	meant.Is = slices.Clone(c.Is)
	for i, v := range c.Is {
		unit := &meant.Is[i].Re.Unit
		switch isZero := v.Re.Value == 0; {
		case !isBare(v):
		case c.Of.OverStates(), isZero && saysInfectionEnds(own, c, i): // an identity, not a measurement
			*unit = 0
		case *unit < 1 || scale > aboveProportions:
		case isZero:
			*unit = zeroUnit * scale
		case isOfStates || c.Of.Kind == quantity.Sensitivity:
			*unit = oneUnit
		}
	}
	return &meant
}

// scaleOf returns the size that a quantity has when each state is as large as the population, or 1
// for one that is not made of states.
func scaleOf(c *analysis.Case, q *spec.Quantity) (scale float64, isOfStates bool) {
	if !q.IsTuple() && q.Subject == nil {
		return 1, false
	}
	scale = numeric.Largest(c.Initial(c.P))
	if dfe, err := equilibria.DiseaseFree(c); err == nil {
		scale = max(scale, numeric.Largest(dfe.X))
		// The susceptibles may be a remainder, such as N - I.
		scale = max(scale, numeric.Largest(model.Evaluate(c.Function(c.Remainders()...), c.P, 0, dfe.X)))
	}
	if q.Subject != nil && !q.OverStates() {
		everywhere := slices.Repeat([]float64{scale}, c.N)
		if v := math.Abs(model.Evaluate(c.Program(q.Subject), c.P, 0, everywhere)[0]); v > 0 {
			scale = v / float64(max(1, len(c.Uses(q.Subject).States)))
		}
	}
	if !(scale > 0) {
		return math.Inf(1), true // nothing is known, so the digits stand
	}
	return scale, true
}

// saysInfectionEnds reports that entry i of a limit is of infected states, and that the claim leaves
// no infection anywhere, in a model that can be free of it.
func saysInfectionEnds(c *analysis.Case, claim *spec.Claim, i int) bool {
	if dfe, err := equilibria.DiseaseFree(c); claim.Of.Point != spec.Limit || err != nil || !dfe.Rests {
		return false
	}
	if claim.Of.IsTuple() {
		return c.IsInfected(i) && !slices.ContainsFunc(c.Infected, func(k int) bool { return claim.Is[k].Re.Value != 0 })
	}
	if claim.Of.Subject == nil {
		return false
	}
	states := c.Uses(claim.Of.Subject).States
	return states != nil && !slices.ContainsFunc(states, func(k int) bool { return !c.IsInfected(k) })
}

// printsZeroForNone reports an endemic level of infection of 0 where there is no endemic state, as
// in the rows of a table that lie below the threshold.
func (t *test) printsZeroForNone(r trial) bool {
	q := t.Of
	if q.Kind == quantity.In {
		q = q.Of
	}
	if !analysis.IsAbsence(r.cause) || !q.IsEntry() || q.Point != spec.Endemic || len(t.Is) != 1 {
		return false
	}
	isZero := t.Is[0].Relation == "" && t.Is[0].Re.Value == 0
	return isZero && slices.ContainsFunc(t.own.Uses(q.Subject).States, t.own.IsInfected)
}
