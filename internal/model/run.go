package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/dde"
	"epirepro/internal/expr"
	"epirepro/internal/ode"
	"epirepro/internal/optimal"
	"epirepro/internal/printed"
	"epirepro/internal/sparse"
)

// Relative tolerances: Fine for numbers that are judged, Coarse for curves that are drawn.
const (
	Fine   = 1e-10
	Coarse = 1e-7
)

// MaxSteps bounds the solver's steps in one run of a small model; a large one gets fewer.
const MaxSteps = 1_000_000

const (
	// A run gets as many steps as this much work, in instructions, pays for, and at least leastSteps.
	runWork    = 2e9
	leastSteps = 20_000
	// forcedSteps is the fewest steps over the horizon of a model with t in it, since a forcing can
	// wake a system at rest.
	forcedSteps = 1000
	// sameTime is the relative distance that rounding can put between two computations of one time.
	sameTime = 1e-14
)

// ErrNoInitial reports a run with nowhere to start.
var ErrNoInitial = errors.New("the spec gives no initial state")

// A Run is a solution in progress, of any kind of model. It stops exactly at each change and starts
// afresh there.
type Run struct {
	*Instance // at the parameters now in force
	Solver
	// Ordinary reports that the run leaves out any delay and fractional order.
	Ordinary bool

	stops    []stop // those still ahead, in order
	calendar calendar
	watch    *watch // nil unless changes wait for conditions

	// These are nil unless the run has lags.
	delayed *delayed
	memory  *dde.Solver

	searched int // the steps that finding its optimal controls took
}

type stop struct {
	time   float64
	change *change // nil where only the equations switch
}

// RunOptions says how to integrate.
type RunOptions struct {
	Tolerance float64
	Horizon   float64 // how far the run will go, if that is known
	MaxSteps  int     // 0 for the default
	NoChanges bool
	Ordinary  bool  // leave out any delay and fractional order, as a search for equilibria may
	Hold      []int // states to keep where they start, in an Ordinary run

	// A run of an optimised scenario is under its optimal controls, unless it is Ordinary or has no Horizon.
	Optimum int              // which of the local optima, from the best
	Search  optimal.Accuracy // with which they are sought; by default Fine
}

// Start begins a run from x at time 0.
func (m *System) Start(p, x []float64, opt RunOptions) *Run {
	r := &Run{Instance: m.At(p), Ordinary: opt.Ordinary || opt.Hold != nil}
	for _, t := range Evaluate(m.switches, p, 0, nil) {
		if t > 0 { // both sides, so that no step sees the equations of the other
			r.stops = append(r.stops, stop{time: math.Nextafter(t, 0)}, stop{time: math.Nextafter(t, math.Inf(1))})
		}
	}
	for i := range m.changes {
		if !opt.NoChanges {
			r.stops = append(r.stops, stop{Evaluate(m.changes[i].program, p, 0, x)[0], &m.changes[i]})
		}
	}
	r.sortStops()
	r.Solver, r.calendar = r.newSolver(x, opt), m.calendarAt(p, 0)
	if m.HasTriggers() && !opt.NoChanges {
		r.watch = r.newWatch()
	}
	return r
}

func (r *Run) sortStops() {
	slices.SortStableFunc(r.stops, func(a, b stop) int { return cmp.Compare(a.time, b.time) })
}

// Point returns room for the run's point: its states, lags and controls. Programs from Along take it.
func (r *Run) Point() []float64 { return make([]float64, r.N+len(r.Lags())+len(r.Controls())) }

// PointAt stores the run's point at a time from Previous to Time.
func (r *Run) PointAt(t float64, point []float64) {
	r.Solver.At(t, point[:r.N])
	lags := point[r.N:][:len(r.Lags())]
	r.controlsAt(t, point[r.N+len(lags):])
	if r.memory != nil {
		r.delayed.delays.Run(t, nil, lags)
	}
	for k, lag := range r.Lags() {
		if delay := lags[k]; r.memory != nil && delay != 0 {
			lags[k] = r.memory.Past(t-delay, k)
		} else {
			lags[k] = point[lag.State]
		}
	}
}

const (
	// resolvedShare is how far a state can fall below its start and keep its relative accuracy.
	resolvedShare = 1e-6
	// troughShare is the same for a state that regrows, whose depth sets the time of the next wave.
	troughShare = 1e-100
	// risingShare is the same for such a state of a large model, until infection first reaches it.
	risingShare = 1e-9
	// emptyScale is the size assumed for the states if they all start at 0.
	emptyScale = 1e-6
)

// smallestOf returns the least size of a state that is not 0.
func smallestOf(x []float64) float64 {
	least := math.Inf(1)
	for _, v := range x {
		if v != 0 {
			least = min(least, math.Abs(v))
		}
	}
	if math.IsInf(least, 1) {
		return emptyScale
	}
	return least
}

// floors returns the size below which each state's error no longer matters. For a state that
// regrows from whatever is left of it, such as the infected between two waves, there is hardly one.
func (r *Run) floors(x []float64, tolerance float64) []float64 {
	least := smallestOf(x)
	probe, rates := make([]float64, r.N), make([]float64, r.N)
	for i, v := range x {
		probe[i] = math.Abs(v) + 1/float64(i+3)
	}
	floors := make([]float64, r.N)
	places := sparse.Places(r.Infected, r.N)
	for i, v := range x {
		regrows := places[i] >= 0
		if r.Infected == nil && v > 0 {
			kept := probe[i]
			probe[i] = 0
			r.F(0, probe, rates)
			probe[i], regrows = kept, rates[i] == 0
		}
		floors[i] = resolvedShare * tolerance * cmp.Or(math.Abs(v), least)
		if regrows {
			floors[i] = troughShare * least
		}
	}
	return floors
}

// Settle applies the changes that are due now, and reports whether there were any.
func (r *Run) Settle() bool {
	t := r.Time()
	isStop := len(r.stops) > 0 && r.stops[0].time <= t
	isSwitch := r.calendar.before() <= t
	if !isStop && !isSwitch && (r.watch == nil || !r.watch.due) {
		return false
	}
	point, before := r.Point(), slices.Clone(r.P)
	r.PointAt(t, point)
	for ; len(r.stops) > 0 && r.stops[0].time <= t; r.stops = r.stops[1:] {
		if c := r.stops[0].change; c != nil {
			c.apply(r.System, r.P, t, point)
		}
	}
	if r.watch != nil {
		r.fire(t, point)
	}
	if isSwitch {
		t = r.calendar.after()
		r.calendar.pass(t)
	}
	if !slices.Equal(before, r.P) {
		r.Move(r.P)
		r.calendar = r.calendarAt(r.P, t)
		if r.delayed != nil {
			r.delayed.move(r.P)
		}
	}
	if c, ok := r.Solver.(cut); ok {
		r.Solver = c.Solver
	}
	r.Restart(t, point[:r.N])
	return true
}

// LastStop is the time of the last change still to come, or 0.
func (r *Run) LastStop() float64 {
	if len(r.stops) == 0 {
		return 0
	}
	return r.stops[len(r.stops)-1].time
}

// Advance takes one step toward limit.
func (r *Run) Advance(limit float64) error {
	r.Settle()
	if err := r.chatter(); err != nil {
		return err
	}
	if len(r.stops) > 0 {
		limit = min(limit, r.stops[0].time)
	}
	err := r.Step(min(limit, r.calendar.before()))
	if failure, ok := errors.AsType[*ode.Error](err); ok {
		return &RunError{failure, r.Name(max(0, failure.State))}
	}
	if failure, ok := errors.AsType[*dde.DelayError](err); ok {
		return fmt.Errorf("the delay %s is negative, or has no value, at time %s", r.Lags()[failure.Lag].Delay, printed.Format(failure.Time, 6))
	}
	if err == nil && r.watch != nil {
		r.cutAtTrigger()
	}
	return err
}

// A RunError says why a run stopped, naming the state and the time.
type RunError struct {
	Failure *ode.Error
	State   string
}

func (e *RunError) Error() string {
	at := printed.Format(e.Failure.Time, 6)
	switch e.Failure.Cause {
	case ode.BlowUp:
		return fmt.Sprintf("%s grows without bound at time %s", e.State, at)
	case ode.NotFinite:
		return fmt.Sprintf("the equation of %s has no value at time %s (a division by zero, or a root or logarithm of a negative number)", e.State, at)
	case ode.TooManySteps:
		return fmt.Sprintf("the solver reached its limit of steps at time %s, held back by %s", at, e.State)
	}
	return fmt.Sprintf("%s changes too abruptly to follow at time %s", e.State, at)
}

// Sample calls row with the values of columns, compiled by Along, at each of the rising times. At
// the time of a change, those are the values after it.
func (r *Run) Sample(times []float64, columns *expr.Program, row func(k int, values []float64) error) error {
	if refused, ok := r.Solver.(refusal); ok && r.IsOptimised() { // not even the first controls are known
		return refused.why
	}
	machine, x, values := columns.Machine(r.P), r.Point(), make([]float64, columns.Outputs())
	for k, t := range times {
		// A time that rounding has put just short of a change is that of the change.
		for _, s := range r.stops {
			if s.change != nil && s.time > t && s.time-t <= sameTime*t {
				t = s.time
			}
		}
		for {
			if r.Time() <= t {
				changed := r.Settle()
				if changed {
					machine.Fix(r.P)
				}
			}
			if r.Time() >= t {
				break
			}
			if err := r.Advance(max(t, times[len(times)-1])); err != nil {
				return err
			}
		}
		r.PointAt(t, x)
		machine.Run(t, x, values)
		if err := row(k, values); err != nil {
			return err
		}
	}
	return nil
}

// Grid returns steps + 1 evenly spaced times from 0 to until.
func Grid(until float64, steps int) []float64 {
	times := make([]float64, steps+1)
	for k := range times {
		times[k] = min(until, until*float64(k)/float64(steps)) // in this order, whole times are exact
	}
	times[steps] = until
	return times
}
