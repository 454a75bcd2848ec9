package audit

import (
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/numeric"
)

const (
	// farthest is the factor within which a parameter with no range may be steered.
	farthest = 1e8
	stride   = 3.0 // the factor of one step
	maxMoves = 8   // of one parameter each, for one sample
	// A parameter is worth moving if a step gains this share of what the best would, and for as long as
	// a step gains leastGain, where one that the comparison is in proportion to gains log(stride)/2.
	fairGain, leastGain = 0.3, 0.02
	// overshootDecades is how close past its edge an inequality may be met: from twice the value to a part in 1000.
	overshootDecades = 3
	// switchedOn is where a parameter of 0 starts from, if a condition needs it.
	switchedOn = 0.01
)

// A target is one comparison to steer toward: a margin above 0, or exactly 0.
type target struct {
	margin  func(*analysis.Case) float64 // from -1 to 1, or NaN
	isEqual bool
	off     []int // parameters that may have to be 0, which no factor would bring them to
}

// onTarget is the margin of an equality that is met: some rounding errors, and well inside a tie.
const onTarget = 1e-14

func (g target) isMet(margin float64) bool {
	if g.isEqual {
		return math.Abs(margin) <= onTarget
	}
	return margin > onTarget
}

// A helm moves a sample, one parameter at a time, to where chance would not take it.
type helm struct {
	*sampler
	movable []int
	random  *rand.Rand
}

// steer returns the kth sample moved toward the targets, or nil if that leaves the scenario's regime.
// Of those that conflict, the last has its way. The parameters named are moved even if they are 0.
func (s *sampler) steer(k int, targets []target, named []int) *analysis.Case {
	start := s.sample(k)
	if start == nil {
		return nil
	}
	h := helm{s, s.varied, analysis.Seeded(uint64(1000 + k))}
	p := start.P
	for _, i := range named {
		if p[i] == 0 && s.limits[i][1] > 0 {
			p, h.movable = s.moved(p, i, switchedOn), append(slices.Clip(h.movable), i)
		}
	}
	moves := 0
	for range 2 { // meeting one target can undo another
		for _, g := range targets {
			p = h.switchOff(p, g)
			for moves < maxMoves*len(targets) && !g.isMet(g.margin(s.own.At(p))) {
				moves++
				next := h.move(p, g)
				if next == nil {
					break
				}
				p = next
			}
		}
	}
	return s.farAt(p)
}

// switchOff sets a parameter to 0 if that meets the target.
func (h helm) switchOff(p []float64, g target) []float64 {
	for _, i := range g.off {
		if without := h.moved(p, i, 0); g.isMet(g.margin(h.own.At(without))) {
			return without
		}
	}
	return p
}

// farAt is at for parameters far from the scenario's. It also refuses those at which new infections
// so dwarf the transfers that V, which is found as F - J, has lost the digits that a formula is held to.
func (s *sampler) farAt(p []float64) *analysis.Case {
	const mostCancellation = 1e7 // leaves nine digits
	c := s.at(p)
	if c == nil {
		return nil
	}
	if g, err := generation.Of(c); err == nil {
		for k, v := range g.V() {
			if v != 0 && g.F()[k] > mostCancellation*math.Abs(v) {
				return nil
			}
		}
	}
	return c
}

// move changes one of the parameters that the target depends on most. It returns nil if none helps.
func (h helm) move(p []float64, g target) []float64 {
	margin := func(i int, v float64) float64 { return g.margin(h.own.At(h.moved(p, i, v))) }
	here := g.margin(h.own.At(p))
	// gain is in log ratios, which unlike margins do not flatten out far from the edge.
	gain := func(from, to float64) float64 {
		return math.Copysign(1, -here) * (math.Atanh(to*(1-onTarget)) - math.Atanh(from*(1-onTarget)))
	}
	type way struct {
		parameter    int
		factor, gain float64
	}
	var ways []way
	best := 0.0
	for _, i := range h.movable {
		for _, factor := range []float64{stride, 1 / stride} {
			if by := gain(here, margin(i, h.limited(i, p[i]*factor))); by > 0 {
				ways, best = append(ways, way{i, factor, by}), max(best, by)
			}
		}
	}
	ways = slices.DeleteFunc(ways, func(w way) bool { return w.gain < fairGain*best })
	if len(ways) == 0 {
		return nil
	}
	w := ways[h.random.IntN(len(ways))]
	i, v, before := w.parameter, p[w.parameter], here
	for {
		next := h.limited(i, v*w.factor)
		after := margin(i, next)
		if before*after <= 0 {
			edge, ok := numeric.Crossing(func(v float64) float64 { return margin(i, v) }, v, next, before, after)
			if !ok {
				return h.moved(p, i, next)
			}
			if !g.isEqual {
				edge *= math.Pow(1+math.Pow(10, -overshootDecades*h.random.Float64()), math.Copysign(1, w.factor-1))
			}
			return h.moved(p, i, h.limited(i, edge))
		}
		if math.IsNaN(after) {
			return h.moved(p, i, v)
		}
		if !(gain(before, after) >= leastGain) {
			return h.moved(p, i, next)
		}
		v, before = next, after
	}
}

func (s *sampler) limited(i int, v float64) float64 {
	return max(s.limits[i][0], min(s.limits[i][1], v))
}

// moved returns p with one parameter changed, and those that follow it.
func (s *sampler) moved(p []float64, i int, v float64) []float64 {
	return s.withSizes(s.own.With(p, i, v))
}
