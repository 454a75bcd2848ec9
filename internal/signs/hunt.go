package signs

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/algebra"
)

// A hunt climbs from this many starts, and goes over the variables at most this many times in each.
const (
	huntStarts = 12
	huntSweeps = 4
)

// ladder holds the coordinates that a hunt tries for each variable: the ends, ever closer to them,
// and some between. A thin failure is nearly always at a corner or an edge.
var ladder = []float64{1, 0.5, 2, 0.2, 5, 0.03, 30, 1e-3, 1e3, 1e-5, 1e5, 0, math.Inf(1)}

// Hunt yields points of the region at which all the goals seem positive. They are leads, for the
// caller to check. A positive variable with no upper bound stays within a factor reach of its
// typical value, and one that does not matter has that value.
func (r *Region) Hunt(reach float64, goals ...algebra.Frac) iter.Seq[*algebra.Point] {
	return func(yield func(*algebra.Point) bool) {
		goals = slices.Clone(goals)
		for i := range goals {
			goals[i] = r.Reduce(goals[i])
		}
		involved := slices.Clone(goals)
		for _, s := range r.solved {
			involved = append(involved, s.value)
		}
		random, vars := rand.New(rand.NewPCG(16, 2)), r.constrained(involved...)
		for start := 0; start < huntStarts && !r.empty; start++ {
			c := r.newChart(shuffled(vars, random))
			c.reach = reach
			var at coordinates
			for _, v := range vars {
				at[v] = randomRatio(random, 1)
			}
			if x, found := c.climb(&at, goals); found && !yield(x) {
				return
			}
		}
	}
}

// climb moves one coordinate at a time to wherever the worst of the goals is best.
func (c *chart) climb(at *coordinates, goals []algebra.Frac) (*algebra.Point, bool) {
	x := new(algebra.Point)
	for v := range x {
		x[v] = c.ranges[v].Typical
	}
	score := func() float64 {
		if !c.place(at, x) {
			return math.Inf(-1)
		}
		worst := math.Inf(1)
		for _, goal := range goals {
			worst = min(worst, margin(goal, x))
		}
		return worst
	}
	best := score()
	for sweep, improved := 0, true; sweep < huntSweeps && improved && best < clearMargin; sweep++ {
		improved = false
		for _, v := range c.order {
			kept := at[v]
			for _, ratio := range ladder {
				at[v] = ratio
				if next := score(); next > best+rounding && best < clearMargin {
					best, kept, improved = next, ratio, true
				}
			}
			at[v] = kept
		}
	}
	if best > rounding {
		c.relax(at, func() bool { return score() > min(best, clearMargin)/2 })
	}
	score()
	for _, s := range slices.Backward(c.solved) {
		x[s.v] = s.value.At(x)
	}
	return x, best > rounding
}

// relax moves each coordinate back up the ladder as far as it can while the margin stays wide, so that
// a lead is no closer to an edge than it needs to be.
func (c *chart) relax(at *coordinates, succeeds func() bool) {
	for _, v := range c.order {
		kept := at[v]
		for _, ratio := range ladder {
			at[v] = ratio
			if ratio == kept || succeeds() {
				kept = ratio
				break
			}
		}
		at[v] = kept
	}
}

// clearMargin is enough for a failure to be plain, so a climb need not go on to a corner.
const clearMargin = 0.01

// margin is the sign of f, times the share that is left of its factor which cancels most.
func margin(f algebra.Frac, x *algebra.Point) float64 {
	sign, least := float64(f.Scale().Sign()), 1.0
	for _, factor := range f.Factors() {
		value, gross := factor.At(x)
		if !(gross > 0) || math.IsInf(gross, 1) {
			return -1
		}
		if value < 0 && factor.Exponent%2 != 0 {
			sign = -sign
		}
		least = min(least, math.Abs(value)/gross)
	}
	return sign * least
}
