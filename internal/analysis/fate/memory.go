package fate

import (
	"slices"

	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
)

// growth is that of small departures from x, in the equations that the run follows.
func (f *follower) growth(x []float64, space structure.Subspace) float64 {
	if f.run.Ordinary {
		return stability.OrdinaryGrowth(f.c, x, space)
	}
	return stability.Growth(f.c, x, space)
}

// classify leaves out a state that only holds those who wait out a delay. What is left in it at the
// end comes from a start that does not match the history, and is no infection.
func (f *follower) classify(x []float64) string {
	x = slices.Clone(x)
	for _, i := range structure.InTransit(f.c) {
		if f.c.IsDeadEnd(i) {
			x[i] = 0
		}
	}
	return f.c.Classify(x)
}

// nearedSlowly takes the place of arrived in a fractional run, which nears its limit only as a power of t.
const nearedSlowly = 3e-3

func (f *follower) arrivalDistance() float64 {
	if !f.run.Ordinary && f.c.Order(f.c.P) < 1 {
		return nearedSlowly
	}
	return arrived
}
