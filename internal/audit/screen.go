package audit

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
)

// Each state of a large model is emptied screenRounds times, together with one in screenShare of the others.
const (
	screenRounds = 2
	screenShare  = 6
	mostSuspects = 100
)

// mayFallWhenEmpty returns the states that are worth emptying one at a time: all those of a small
// model, and those of a large one that are seen to fall when many are emptied at once.
func mayFallWhenEmpty(c *analysis.Case, region *regime.Region) []int {
	if !c.IsLarge() {
		return c.States()
	}
	random, isSuspect := analysis.Seeded(12), make([]bool, c.N)
	for range screenRounds {
		var sets [screenShare][]int
		for k, i := range random.Perm(c.N) {
			sets[k%screenShare] = append(sets[k%screenShare], i)
		}
		for _, empty := range sets {
			x := region.Draw(false, empty)
			if x == nil {
				continue
			}
			f, gross := c.Rates(x)
			for _, i := range empty {
				isSuspect[i] = isSuspect[i] || f[i] < -rootNoise*gross[i]
			}
		}
	}
	var suspects []int
	for i, is := range isSuspect {
		if is && len(suspects) < mostSuspects {
			suspects = append(suspects, i)
		}
	}
	return suspects
}

// unboundedRun returns the end of the scenario's run if it grows without bound, and else nil.
func unboundedRun(c *analysis.Case) *fate.Fate {
	if c.IsLarge() && isPlainlyBounded(c) {
		return nil
	}
	if end, err := runs.Outlook(c); err == nil && end.Kind == fate.Unbounded {
		return end
	}
	return nil
}

// isPlainlyBounded reports that a long run is not worth making. Either every birth goes into a
// conserved total, or births are constant and some equilibrium balances them.
func isPlainlyBounded(c *analysis.Case) bool {
	if c.TimeDependent || c.Scenario.Changes != nil {
		return false
	}
	isHeld := make([]bool, c.N)
	for _, i := range structure.Of(c).Counters {
		isHeld[i] = true
	}
	for _, law := range structure.Of(c).Whole.Laws {
		if law.IsTotal() {
			for _, i := range law.Indices {
				isHeld[i] = true
			}
		}
	}
	hasBirths := false
	for _, f := range c.Flows() {
		if f.From != model.Outside || isHeld[f.To] {
			continue
		}
		if f.Drivers != nil {
			return false
		}
		hasBirths = true
	}
	if !hasBirths {
		return true
	}
	found, _ := equilibria.All(c)
	return slices.ContainsFunc(found, (*equilibria.Equilibrium).IsStable)
}
