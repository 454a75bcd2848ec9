package audit

import (
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/printed"
	"epirepro/internal/proof"
	"epirepro/internal/quantity"
)

// refuteAtLead tries the claim where its proof was blocked, and reports whether it fails there.
func (t *test) refuteAtLead(j *Judgement, leads []proof.Lead) bool {
	led, r := t.followLeads(leads)
	if r != nil {
		led.refute(j, &evidence{failure: r, held: j.Samples})
	}
	return r != nil
}

// followLeads returns the first failure at a lead, with as few digits as keep it one, and the test
// that finds it.
func (t *test) followLeads(leads []proof.Lead) (*test, *trial) {
	if !t.isGeneral() { // a lead is at other parameters
		return nil, nil
	}
	for _, lead := range leads {
		led := *t
		if x := lead.X; t.Of.Syntax().General {
			led.read = func(c *analysis.Case) ([]quantity.Reading, error) { return quantity.ReadRegionNear(c, t.Of, x), nil }
			lead.X = nil
		}
		if led.failureAt(lead, maxDigits) == nil {
			continue
		}
		for digits := 1; ; digits++ {
			if r := led.failureAt(lead, digits); r != nil {
				return &led, r
			}
		}
	}
	return nil, nil
}

// failureAt tries the claim at a lead with that many digits, and with the full search for equilibria.
func (t *test) failureAt(lead proof.Lead, digits int) *trial {
	c := t.sampler().at(t.sampler().with(func(i int) float64 {
		rounded := printed.Round(lead.P[i], digits)
		if ends := t.Scenario.Parameters[i].Range; ends != nil {
			return min(max(rounded, ends[0]), ends[1])
		}
		return rounded
	}))
	if c == nil {
		return nil
	}
	if lead.X != nil {
		region := regime.NewRegion(c, 0)
		if !region.Feasible(lead.X) || !region.InCore(lead.X) {
			return nil
		}
	}
	if r := t.try(c.Thoroughly(), lead.X); r.outcome == fails {
		return &r
	}
	return nil
}
