package audit

import (
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/regime"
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
