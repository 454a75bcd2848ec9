// Package fate follows a run over stretches of time that double, until it is clear whether the run
// settles, cycles or grows without bound.
package fate

import (
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/forcing"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/ode"
)

// The fates of a run that does not settle.
const (
	Oscillates = "oscillates"
	Unbounded  = "unbounded"
)

// Negligible is the share of its peak below which a state has gone, whether or not it is still falling.
const Negligible = 1e-20

// Rough is the tolerance of a run that only has to show the way.
const Rough = 1e-5

const (
	maxWindows = 400  // doublings of time, far more than any solver lasts for
	unbounded  = 1e14 // times its start, past which no population is plausible
	// A forced run is watched for this many of its fastest time scales before it may end, and with
	// this many steps in a window at least, so that the forcing is not stepped over.
	forcedPatience = 1000
	forcedSteps    = 200
	// delaysWatched is how many delays a run lasts at least, so that a window holds all that is on its way.
	delaysWatched = 4
	// lostInfection is the share of its peak below which the infection nears the solver's floor.
	lostInfection = 1e-90
)

// A Fate is what a run does in the long term.
type Fate struct {
	Kind  string    // a kind of state, Oscillates or Unbounded
	X     []float64 // where it settles, or else where it was left
	P     []float64 // the parameters by then
	Time  float64   // when that was clear
	State int       // which one grows without bound
}

// Settles reports whether the run ends at a point.
func (f *Fate) Settles() bool { return f.Kind != Oscillates && f.Kind != Unbounded }

// Options says what to watch.
type Options struct {
	// Space gives the states that must settle, at the parameters in force. The default is all but the counters.
	Space func(*analysis.Case) structure.Subspace
	// Observe, if not nil, is called after each step.
	Observe func()
}

type follower struct {
	Options
	c         *analysis.Case // at the parameters now in force
	run       *model.Run
	space     structure.Subspace
	onSurface bool      // the run is meant to stay on the constraints
	ceiling   float64   // of any state
	peak      []float64 // the largest size of each state so far
	lost      bool      // the infection fell too low to follow
}

// Follow advances a run until its fate is clear.
func Follow(c *analysis.Case, run *model.Run, opt Options) (*Fate, error) {
	if opt.Space == nil {
		opt.Space = func(c *analysis.Case) structure.Subspace { return structure.Of(c).Whole }
	}
	f := &follower{Options: opt, run: run, peak: make([]float64, c.N), ceiling: unbounded * max(1, numeric.Largest(run.State()))}
	f.adopt(c)
	horizon := max(fastestTime(run), run.LastStop())
	changesAhead := run.LastStop() > 0 || len(c.Scenario.Changes) > 0
	earliest := horizon
	for _, delay := range c.Delays(run.P) {
		earliest = max(earliest, delaysWatched*delay)
	}
	if c.TimeDependent {
		earliest = max(forcedPatience*earliest, 2*lastNews(c))
	}
	var windows []*window
	for ; len(windows) < maxWindows; horizon *= 2 {
		w, escaped, err := f.watch(horizon)
		if err != nil {
			return nil, err
		}
		if w == nil {
			return f.unsettled(Unbounded, escaped)
		}
		windows = append(windows, w)
		if i := f.growsLikeTime(windows); i >= 0 {
			return f.unsettled(Unbounded, i)
		}
		run.Settle()
		if changesAhead {
			f.adopt(c.At(run.P))
			changesAhead = c.HasTriggers()
		}
		if horizon < earliest {
			continue
		}
		if x := f.destination(w); x != nil && !run.Awaits(x) {
			return &Fate{Kind: f.classify(x), X: x, P: run.P, Time: run.Time()}, nil
		}
		if f.cycles(windows) {
			return f.unsettled(Oscillates, 0)
		}
		f.keepOnSurface()
	}
	return nil, errors.New("the run had not settled when its limit was reached")
}

// lastNews is the time by which the equations have shown what they will do: their last change if
// they settle, and else their first. A run that is quiet before then has not ended.
func lastNews(c *analysis.Case) float64 {
	profile := forcing.Of(c)
	if profile.Settles {
		return profile.Last
	}
	return profile.First
}

// fastestTime is one over the largest entry of the Jacobian at the start, or else 1.
func fastestTime(run *model.Run) float64 {
	if t := 1 / numeric.Largest(run.Partials(0, run.State())); t > 0 && numeric.Finite(t) {
		return t
	}
	return 1
}

// adopt takes the parameters that are now in force.
func (f *follower) adopt(c *analysis.Case) {
	f.c, f.space, f.onSurface = c, f.Space(c), structure.Feasible(c, f.run.State())
}

// watch advances to a time. If a state grows without bound first, it returns that and no window.
func (f *follower) watch(until float64) (w *window, escaped int, err error) {
	w = newWindow(f.run.State())
	for f.run.Time() < until {
		limit := until
		if f.c.TimeDependent {
			limit = min(limit, f.run.Time()+until/forcedSteps)
		}
		err := f.run.Advance(limit)
		if failure, ok := errors.AsType[*model.RunError](err); ok && failure.Failure.Cause == ode.BlowUp {
			return nil, failure.Failure.State, nil
		}
		if err != nil {
			return nil, 0, err
		}
		x := f.run.State()
		w.add(x)
		if f.Observe != nil {
			f.Observe()
		}
		for _, i := range f.space.Active {
			f.peak[i] = max(f.peak[i], math.Abs(x[i]))
			if f.peak[i] > f.ceiling {
				return nil, i, nil
			}
		}
		visible := slices.ContainsFunc(f.c.Infected, func(i int) bool { return math.Abs(x[i]) > lostInfection*f.peak[i] })
		f.lost = f.lost || f.c.HasInfection(f.peak) && !visible
	}
	return w, 0, nil
}

// growsLikeTime returns a state that has kept pace with the time for very long, or -1. Under a constant
// inflow it would never pass the ceiling, but stall where that inflow is lost in rounding.
func (f *follower) growsLikeTime(windows []*window) int {
	const (
		doublings = 20    // of time
		nearStall = 1e-10 // its net rate, as a share of the flows through it
		large     = 1e8   // times the start
		pace      = 1.5   // the least growth in each
	)
	if len(windows) < doublings {
		return -1
	}
	net, gross := f.c.Rates(f.run.State())
	for _, i := range f.space.Active {
		// A state that only follows a much slower one also has a net rate near 0, but is not yet large.
		if f.peak[i] < large*f.ceiling/unbounded {
			continue
		}
		lags := func(w *window) bool { return !(w.first[i] > 0 && w.last[i] >= pace*w.first[i]) }
		if math.Abs(net[i]) < nearStall*gross[i] && !slices.ContainsFunc(windows[len(windows)-doublings:], lags) {
			return i
		}
	}
	return -1
}

// keepOnSurface undoes the rounding that would carry a long run off a constraint that repels.
func (f *follower) keepOnSurface() {
	if f.space.Surfaces == nil || !f.onSurface {
		return
	}
	x := slices.Clone(f.run.State())
	if structure.Project(f.c, x) {
		f.run.Restart(f.run.Time(), x)
	}
}

// unsettled reports a fate other than rest, unless the solver's floor may have made it.
func (f *follower) unsettled(kind string, state int) (*Fate, error) {
	ownWaves := kind == Oscillates && !f.c.TimeDependent
	infectionGrows := kind == Unbounded && f.c.IsInfected(state)
	if f.lost && (ownWaves || infectionGrows) {
		return nil, errors.New("between waves the infection falls too low for the solver to follow")
	}
	return &Fate{Kind: kind, X: slices.Clone(f.run.State()), P: f.run.P, Time: f.run.Time(), State: state}, nil
}

// The relative change in the width of the swings that still counts as a cycle.
const (
	steadyCycle = 5e-3
	forcedCycle = 0.1  // forcing can be chaotic
	exactCycle  = 1e-4 // round a stable point, where swings may only be fading very slowly
)

// cycles reports swings that have kept their size over three doublings of time.
func (f *follower) cycles(windows []*window) bool {
	n, tolerance := len(windows), steadyCycle
	if n < 3 {
		return false
	}
	hasGone := func(i int) bool { return f.c.IsInfected(i) && windows[n-1].high[i] <= Negligible*f.peak[i] }
	states := slices.DeleteFunc(slices.Clone(f.space.Active), hasGone)
	if f.c.TimeDependent {
		tolerance = forcedCycle
	}
	first, middle, last := windows[n-3], windows[n-2], windows[n-1]
	if !last.repeats(middle, states, tolerance) || !middle.repeats(first, states, tolerance) {
		return false
	}
	if f.c.TimeDependent || f.c.HasTriggers() {
		return true
	}
	centre := numeric.Midpoint(last.low, last.high)
	found := newton.New(f.c, f.space, f.run.State()).Solve(centre)
	if found && f.growth(centre, f.space) < 0 {
		return last.repeats(first, states, exactCycle)
	}
	return true
}
