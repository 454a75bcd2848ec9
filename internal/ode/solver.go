package ode

import (
	"math"
	"slices"
)

const (
	epsilon     = 0x1p-52
	huge        = 1e290  // a state beyond this is about to overflow
	tiniestStep = 1e-200 // stands in for the time's resolution at t = 0; its reciprocal is far from overflow
)

// A method's next step is h·safety·err^(-1/(q+1)), where q is the order of its error estimate, and
// the factor is kept within bounds (Hairer, Nørsett and Wanner I, section II.4).
const (
	safety      = 0.85 // aims under the tolerance, so that few steps are rejected
	leastFactor = 0.1
	mostFactor  = 10
)

func boundFactor(factor float64) float64 { return min(max(factor, leastFactor), mostFactor) }

// Solver advances one solution, a step at a time, without allocating.
type Solver struct {
	sys System
	opt Options

	t, previous float64
	x, f        []float64 // the state and its derivative at t
	next, fNext []float64 // the same at the end of the step on trial
	h           float64   // the step to try next; 0 after a restart
	steps       int
	culprit     int // the state that limited the last trial

	// In the last step, with θ from 0 to 1, the solution is
	// d0 + θ(d1 + (1-θ)(d2 + θ(d3 + (1-θ)d4))).
	dense [5][]float64

	onset    onset
	rising   []risingState
	method   method // explicit or implicit
	explicit *dormandPrince
	implicit *radau // made on first use
	selector selector
}

// A method is one Runge-Kutta scheme.
type method interface {
	// try fills next and fNext for a step to end. It returns the outcome and
	// the factor by which to change the step.
	try(end float64) (result outcome, factor float64)
	// accept fills dense[2:] for the step just tried.
	accept(h float64)
}

type outcome int

const (
	accurate outcome = iota
	inaccurate
	undefined // F was not finite
)

// New returns a solver at (t0, x0).
func New(sys System, t0 float64, x0 []float64, opt Options) *Solver {
	n := len(x0)
	s := &Solver{sys: sys, opt: opt}
	allocate(n, &s.x, &s.f, &s.next, &s.fNext)
	for i := range s.dense {
		allocate(n, &s.dense[i])
	}
	s.relaxRising(x0)
	s.explicit = newDormandPrince(s)
	s.Restart(t0, x0)
	return s
}

// Restart continues from (t, x), after a jump in the state or in F.
func (s *Solver) Restart(t float64, x []float64) {
	s.t, s.h = t, 0
	copy(s.x, x)
	s.hold(t)
	s.method, s.selector = s.explicit, newSelector(s.sys, len(x))
}

// Time returns the end of the last step.
func (s *Solver) Time() float64 { return s.t }

// Previous returns the start of the last step.
func (s *Solver) Previous() float64 { return s.previous }

// State returns the state at Time. It is the solver's own: copy it to keep it.
func (s *Solver) State() []float64 { return s.x }

// Steps returns the number of steps so far, accepted and rejected.
func (s *Solver) Steps() int { return s.steps }

// At stores in dst the state at a time from Previous to Time.
func (s *Solver) At(t float64, dst []float64) {
	if t >= s.t || s.t == s.previous {
		copy(dst, s.x)
		return
	}
	θ := (t - s.previous) / (s.t - s.previous)
	d := &s.dense
	for i := range s.x {
		dst[i] = d[0][i] + θ*(d[1][i]+(1-θ)*(d[2][i]+θ*(d[3][i]+(1-θ)*d[4][i])))
	}
}

// Step takes one accepted step toward limit, and lands on limit exactly if it
// gets there. F is never evaluated beyond limit. An error is an *Error.
func (s *Solver) Step(limit float64) error {
	shortest := resolution(s.t)
	if limit-s.t <= shortest {
		s.hold(max(s.t, limit))
		return nil
	}
	if s.h == 0 {
		if err := s.start(); err != nil {
			return err
		}
	}
	growth, atJump := math.Inf(1), false
	for s.steps < s.opt.MaxSteps {
		s.steps++
		h := s.h
		if s.opt.MaxStep > 0 {
			h = min(h, s.opt.MaxStep)
		}
		h = max(h, shortest)
		end := min(s.t+h, limit)
		result, factor := s.method.try(end)
		taken := end - s.t
		if result == accurate {
			s.h = taken * min(factor, growth)
			if end == limit && factor >= 1 {
				s.h = max(s.h, h) // a step cut short says nothing against a longer one
			}
			s.keepSigns(end)
			s.advance(end)
			s.tightenRisen()
			s.selectMethod(taken)
			return s.checkBounded()
		}
		s.h, growth = taken*factor, 1
		diedOut := false
		if result == undefined {
			diedOut = s.extinguish(0)
		}
		if diedOut || h > shortest {
			continue
		}
		// Even the shortest step fails: a singularity, or a jump in F.
		if i := s.diverging(); i >= 0 {
			return &Error{BlowUp, s.t, i}
		}
		switch {
		case !atJump:
			atJump = true
			s.method = s.explicit
			s.beginOnset()
			if result == undefined {
				s.extinguish(s.onset.slack)
			}
		case result == undefined:
			return &Error{NotFinite, s.t, s.culprit}
		default:
			return &Error{StepTooSmall, s.t, s.culprit}
		}
	}
	return &Error{TooManySteps, s.t, s.culprit}
}

// start evaluates F after a restart and chooses the first step.
func (s *Solver) start() error {
	if !s.finite(s.x) {
		return &Error{NotFinite, s.t, s.culprit}
	}
	finite := s.evaluate(s.t, s.x, s.f)
	if !finite {
		return &Error{NotFinite, s.t, s.culprit}
	}
	s.h = s.beginOnset()
	return nil
}

// advance makes the step on trial the last step.
func (s *Solver) advance(end float64) {
	for i, x := range s.x {
		s.dense[0][i], s.dense[1][i] = x, s.next[i]-x
	}
	s.method.accept(end - s.t)
	s.previous, s.t = s.t, end
	copy(s.x, s.next)
	s.f, s.fNext = s.fNext, s.f
}

// hold moves the time to t and leaves the state as it is.
func (s *Solver) hold(t float64) {
	s.previous, s.t = s.t, t
	copy(s.dense[0], s.x)
	for _, d := range s.dense[1:] {
		clear(d)
	}
}

// evaluate calls F and reports whether the result is finite.
func (s *Solver) evaluate(t float64, x, dx []float64) bool {
	s.sys.F(t, x, dx)
	if s.finite(dx) {
		return true
	}
	// A state that has just turned negative is the likely cause.
	for i, v := range x {
		if v < 0 && s.x[i] >= 0 && !isFinite(dx[i]) {
			s.culprit = i
			break
		}
	}
	return false
}

// finite reports whether all of v is finite, and blames the first entry that is not.
func (s *Solver) finite(v []float64) bool {
	for i, x := range v {
		if !isFinite(x) {
			s.culprit = i
			return false
		}
	}
	return true
}

func (s *Solver) checkBounded() error {
	if i := slices.IndexFunc(s.x, func(x float64) bool { return math.Abs(x) > huge }); i >= 0 {
		return &Error{BlowUp, s.t, i}
	}
	return nil
}

// resolution is the shortest step that means anything at time t.
func resolution(t float64) float64 { return max(4*epsilon*math.Abs(t), tiniestStep) }

func isFinite(x float64) bool { return x-x == 0 }

func allocate(n int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = make([]float64, n)
	}
}
