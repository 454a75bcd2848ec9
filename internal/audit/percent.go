package audit

import (
	"slices"

	"epirepro/internal/spec"
)

// withMeantPercent returns the claim with 12 ± 5% read as 12% ± 5%, if it is right that way.
func (a *Audit) withMeantPercent(c *spec.Claim) *spec.Claim {
	if len(c.Is) != 1 || c.Is[0].Re.InPercent == nil {
		return c
	}
	meant := *c
	meant.Is = slices.Clone(c.Is)
	meant.Is[0].Re = *c.Is[0].Re.InPercent
	if a.HoldsAt(&meant, a.Case(c.Scenario)) {
		return &meant
	}
	return c
}
