package dde

import (
	"cmp"
	"math"
	"sort"
)

const (
	// A jump in a derivative above the method's order does not disturb a step.
	highestDerivative = 5
	// Past this many jumps, those beyond the second derivative are left to the error control. Many
	// different delays would otherwise make more echoes than steps.
	manyJumps = 2000
	// Echoes this close, relative to their time, are one that was reached by two routes.
	sameEcho = 1e-14
	// firstStep bounds the step after a restart, which package ode chooses for itself.
	firstStep = 0.01
	// probes is the number of times in a step at which a varying delay is checked for an echo.
	probes = 4
)

// A jump is a time at which a derivative of the solution is discontinuous. It comes back, one
// derivative higher, whenever a lag reads across it: that is its echo.
type jump struct {
	time       float64
	derivative int // 0 for the solution itself
}

// jumps are in order of time.
type jumps []jump

func (js *jumps) add(t float64, derivative int) {
	count := len(*js)
	if derivative > highestDerivative || derivative > 2 && count > manyJumps {
		return
	}
	if count > 0 && derivative > 0 {
		if last := &(*js)[count-1]; t-last.time <= sameEcho*math.Abs(t) {
			last.derivative = min(last.derivative, derivative)
			return
		}
	}
	*js = append(*js, jump{t, derivative})
}

// A span is the times from one jump up to the next.
type span struct {
	from, to float64
	next     int // the index of the jump at its end
}

func (js jumps) around(t float64) span {
	next := sort.Search(len(js), func(k int) bool { return js[k].time > t })
	s := span{math.Inf(-1), math.Inf(1), next}
	if next > 0 {
		s.from = js[next-1].time
	}
	if next < len(js) {
		s.to = js[next].time
	}
	return s
}

func (s span) excludes(t float64) bool { return t < s.from || t >= s.to }

// clamp keeps a step that ends on an echo from reading the far side of the jump.
func (s span) clamp(t float64) float64 {
	if t >= s.to {
		return math.Nextafter(s.to, math.Inf(-1))
	}
	return max(t, s.from)
}

// locate finds the span that each lag now reads.
func (s *Solver) locate() {
	t := s.Time()
	s.sys.Delays(t, s.delays)
	for k, delay := range s.delays {
		s.between[k] = s.jumps.around(t - delay)
	}
}

// passEchoes records an echo of each jump that a lag has just read across.
func (s *Solver) passEchoes() {
	t, lowest := s.Time(), highestDerivative
	s.sys.Delays(t, s.delays)
	for k, delay := range s.delays {
		was, now := s.between[k].next, s.jumps.around(t-delay).next
		for _, crossed := range s.jumps[min(was, now):max(was, now)] {
			lowest = min(lowest, crossed.derivative)
		}
	}
	s.jumps.add(t, lowest+1)
	s.locate()
	if lowest == 0 { // F itself has jumped
		s.Solver.Restart(t, s.State())
	}
}

// nextEcho returns the time of the first echo within the coming step, or else where that step
// must end for none to be missed.
func (s *Solver) nextEcho(limit float64) float64 {
	start := s.Time()
	length := max(cmp.Or(s.Proposed(), firstStep), sameEcho*start)
	end := min(limit, start+length)
	before := start
	for probe := probes - 1; probe >= 0; probe-- {
		after := end - (end-start)*float64(probe)/probes
		if s.hasCrossed(after) {
			return s.bisectEcho(before, after)
		}
		before = after
	}
	return end
}

func (s *Solver) hasCrossed(t float64) bool {
	s.sys.Delays(t, s.delays)
	for k, delay := range s.delays {
		if s.between[k].excludes(t - delay) {
			return true
		}
	}
	return false
}

// bisectEcho returns the first time at which a lag has left its span.
func (s *Solver) bisectEcho(before, after float64) float64 {
	for {
		middle := before + (after-before)/2
		switch {
		case middle == before || middle == after:
			return after
		case s.hasCrossed(middle):
			after = middle
		default:
			before = middle
		}
	}
}
