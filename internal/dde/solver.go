// Package dde solves delay differential equations, x'(t) = F(t, x(t), x(t - τ₁), ...), and finds
// the rightmost roots of their characteristic equations.
//
// A run takes the steps of package ode and reads the past from their dense output. It steps onto
// each jump and its echoes, and repeats a step that is longer than a delay until the step agrees
// with itself (Shampine and Thompson 2001; Bellen and Zennaro 2003).
package dde

import (
	"fmt"
	"math"
	"slices"

	"epirepro/internal/ode"
)

// System is a set of delay equations. Lag k is state Lagged[k], as it was one delay ago.
type System struct {
	Lagged []int
	// Delays stores the delay of each lag at time t.
	Delays func(t float64, delays []float64)
	// F stores the derivative in dx.
	F func(t float64, x, lags, dx []float64)
	// Jacobian overwrites jac with dF/dx, the lags held, row by row. It may be nil.
	Jacobian func(t float64, x, lags, jac []float64)
	// History returns a state before time 0. It need not end at the initial state.
	History func(t float64, state int) float64
	// HistoryJumps are the times before 0 at which the history jumps.
	HistoryJumps []float64
}

// A DelayError reports a delay that is negative, and so reads the future, or has no value.
type DelayError struct {
	Lag         int
	Time, Delay float64
}

func (e *DelayError) Error() string {
	return fmt.Sprintf("lag %d has the delay %g at t = %g", e.Lag, e.Delay, e.Time)
}

// maxRepeats is how often a step that reads itself is repeated before it is halved instead.
const maxRepeats = 8

// Solver advances one solution from time 0, a step at a time.
type Solver struct {
	*ode.Solver
	sys System
	opt ode.Options

	past    *past
	jumps   jumps
	between []span // for each lag, the jumps on either side of what it reads in this step

	guess    piece   // stands for the step being taken
	furthest float64 // the latest time that the step has read
	failure  *DelayError

	delays, lags []float64
}

// New returns a solver at (0, x0).
func New(sys System, x0 []float64, opt ode.Options) *Solver {
	count := len(sys.Lagged)
	s := &Solver{sys: sys, opt: opt, past: newPast(sys.Lagged), between: make([]span, count)}
	s.delays, s.lags = make([]float64, count), make([]float64, count)
	for _, t := range slices.Sorted(slices.Values(sys.HistoryJumps)) {
		if t < 0 {
			s.jumps.add(t, 0)
		}
	}
	s.jumps.add(0, 0)
	ordinary := ode.System{F: func(t float64, x, dx []float64) { sys.F(t, x, s.read(t, x), dx) }}
	if sys.Jacobian != nil {
		ordinary.Jacobian = func(t float64, x, jac []float64) { sys.Jacobian(t, x, s.read(t, x), jac) }
	}
	s.Solver = ode.New(ordinary, 0, x0, opt)
	s.guess = s.past.constant(0, x0)
	s.locate()
	return s
}

// Restart continues from (t, x), after a jump in the state or in F. The past up to t, which may
// lie within the last step, is kept.
func (s *Solver) Restart(t float64, x []float64) {
	derivative := 0
	if slices.Equal(x, s.stateAt(t)) {
		derivative = 1
	}
	s.jumps.add(t, derivative)
	s.past.end = min(s.past.end, t)
	s.Solver.Restart(t, x)
	s.guess = s.past.constant(t, x)
	s.locate()
}

// Step takes one accepted step toward limit. An error is an *ode.Error or a *DelayError.
func (s *Solver) Step(limit float64) error {
	s.passEchoes()
	err := s.stepUntilConsistent(s.nextEcho(limit))
	if s.failure != nil {
		return s.failure
	}
	if err != nil {
		return err
	}
	s.past.add(s.guess)
	return nil
}

// stepUntilConsistent leaves the step that it took in guess.
func (s *Solver) stepUntilConsistent(limit float64) error {
	start := s.Time()
	for repeats := 1; ; repeats++ {
		s.furthest = start
		if err := s.Solver.Step(limit); err != nil {
			return err
		}
		assumed, length := s.guess, s.Time()-start
		s.guess = s.past.lastStep(s.Solver)
		if s.furthest == start || s.agrees(assumed, start) {
			return nil
		}
		limit = s.Time()
		if repeats%maxRepeats == 0 {
			length /= 2
			s.guess = s.past.constant(start, s.stateAt(start))
		}
		s.Undo(length)
	}
}

func (s *Solver) stateAt(t float64) []float64 {
	x := make([]float64, len(s.State()))
	s.At(t, x)
	return x
}

// agrees reports whether the step just taken is, within the tolerance, what it was assumed to be.
func (s *Solver) agrees(assumed piece, start float64) bool {
	end := min(s.furthest, s.Time())
	for column, state := range s.past.states {
		for _, t := range [...]float64{(start + end) / 2, end} {
			found := s.guess.at(t, column)
			size := max(math.Abs(found), math.Abs(s.State()[state]), math.Abs(s.guess.at(start, column)))
			if math.Abs(found-assumed.at(t, column)) > s.opt.AbsTol[state]+s.opt.RelTol*size {
				return false
			}
		}
	}
	return true
}

// read returns the lags for a stage (t, x) of the step being taken.
func (s *Solver) read(t float64, x []float64) []float64 {
	s.sys.Delays(t, s.delays)
	for k, state := range s.sys.Lagged {
		delay := s.delays[k]
		then := s.between[k].clamp(t - delay)
		switch {
		case !(delay >= 0):
			s.lags[k] = x[state]
			if s.failure == nil {
				s.failure = &DelayError{k, t, delay}
			}
		case delay == 0 && then == t:
			s.lags[k] = x[state]
		case then >= s.past.end:
			s.furthest = max(s.furthest, then)
			s.lags[k] = s.guess.at(then, s.past.columns[k])
		default:
			s.lags[k] = s.recall(then, k)
		}
	}
	return s.lags
}

// recall returns the state of lag k at a time before the end of the last step.
func (s *Solver) recall(t float64, k int) float64 {
	if t < 0 {
		return s.sys.History(t, s.sys.Lagged[k])
	}
	return s.past.at(t, s.past.columns[k])
}

// Past returns the state of lag k at a time up to Time. At a jump, that is the value after it.
func (s *Solver) Past(t float64, k int) float64 {
	if t >= s.past.end {
		return s.State()[s.sys.Lagged[k]]
	}
	return s.recall(t, k)
}
