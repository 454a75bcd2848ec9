package ode

import "math"

// An onset is the short time after a start or a jump in F. A state that rises
// from zero like t^k has the same relative error however short the step, so
// a relative tolerance cannot be met there. During an onset a state may
// instead be early or late by a negligible time, the slack.
type onset struct {
	until, slack float64
}

const (
	onsetShare = 0.01 // of the shortest time scale in sight: the usual first step
	// However fast the model, an onset has room for many steps and its slack for a few. Both are in
	// units of the time's resolution.
	shortestOnset = 1e4
	leastSlack    = 16
	// blowUpGrowth is the relative growth, within the time's resolution, that no step can follow.
	blowUpGrowth = 1e-5
	// signNoise is how many AbsTol below zero the error of one step can leave a state.
	signNoise = 4
)

// beginOnset starts an onset at the present time and returns its length.
func (s *Solver) beginOnset() float64 {
	rate, size, speed := 1.0, 0.0, 0.0
	for i, x := range s.x {
		size, speed = max(size, math.Abs(x)), max(speed, math.Abs(s.f[i]))
		if math.Abs(x) > s.opt.AbsTol[i] {
			rate = max(rate, math.Abs(s.f[i]/x))
		}
	}
	if size > 0 {
		rate = max(rate, speed/size)
	}
	length, shortest := onsetShare/rate, resolution(s.t)
	s.onset = onset{
		until: s.t + max(length, shortestOnset*shortest),
		slack: max(s.opt.RelTol*length, leastSlack*shortest),
	}
	return max(length, shortest)
}

// tolerance returns the error allowed in state i in a step that takes it to
// next at the given speed.
func (s *Solver) tolerance(i int, next, speed float64) float64 {
	size := math.Abs(next)
	if before := math.Abs(s.x[i]); before > size {
		size = before
	}
	tol := s.opt.AbsTol[i] + s.opt.RelTol*size
	if s.t < s.onset.until {
		tol += math.Abs(speed) * s.onset.slack
	}
	return tol
}

// norm returns the largest error in units of its tolerance, and whose it is.
func norm(err, tol []float64) (largest float64, state int) {
	for i, e := range err {
		r := math.Abs(e) / tol[i]
		if math.IsNaN(r) {
			return math.Inf(1), i
		}
		if r > largest {
			largest, state = r, i
		}
	}
	return largest, state
}

// diverging returns the state that grows fastest, if its growth is too fast
// for the time to resolve, and otherwise -1.
func (s *Solver) diverging() int {
	state, fastest := -1, blowUpGrowth/resolution(s.t)
	for i, x := range s.x {
		if rate := s.f[i] / x; math.Abs(x) > s.opt.AbsTol[i] && rate > fastest {
			state, fastest = i, rate
		}
	}
	return state
}

// extinguish lets states die out in finite time, as x' = -x^0.7 does, where
// every step would overshoot into NaN. A falling state that is within its
// AbsTol of zero, or within the given time of reaching it, becomes zero, but
// only if F does not push it further. It reports whether any state did.
func (s *Solver) extinguish(within float64) bool {
	found := false
	for i, x := range s.x {
		s.next[i] = x
		if x > 0 && s.f[i] < 0 && x <= s.opt.AbsTol[i]-within*s.f[i] {
			s.next[i], found = 0, true
		}
	}
	if !found {
		return false
	}
	s.sys.F(s.t, s.next, s.fNext)
	for i, f := range s.fNext {
		pushedFromZero := s.next[i] != s.x[i] && f != 0
		if !isFinite(f) || pushedFromZero {
			return false
		}
	}
	copy(s.x, s.next)
	copy(s.f, s.fNext)
	return true
}

// keepSigns undoes a fall below zero that is no more than the error of the
// step. Under its AbsTol a state's sign is noise, and infection that has
// turned negative in a trough would later grow to minus infinity.
func (s *Solver) keepSigns(end float64) {
	changed := false
	for i, next := range s.next {
		if next < 0 && s.x[i] > 0 && -next < signNoise*s.opt.AbsTol[i] {
			s.next[i], changed = -next, true
		}
	}
	for _, r := range s.rising {
		if next := s.next[r.state]; next < 0 && -next < signNoise*s.opt.RisingTol {
			s.next[r.state], changed = 0, true
		}
	}
	if changed {
		s.sys.F(end, s.next, s.fNext)
	}
}
