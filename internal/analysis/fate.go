package analysis

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"epirepro/internal/model"
	"epirepro/internal/ode"
)

// The fates of a run that does not settle.
const (
	Oscillates = "oscillates"
	Unbounded  = "unbounded"
)

// rough is the tolerance of a run that only has to show the way.
const rough = 1e-5

// A Fate is what a run does in the long term.
type Fate struct {
	Kind  string    // a kind of equilibrium, Oscillates or Unbounded
	X     []float64 // where it settles, or else where it was left
	P     []float64 // the parameters by then
	Time  float64   // when that was clear
	State int       // which one grows without bound
}

// Limit returns the fate of the run from the initial state.
func (c *Case) Limit() (*Fate, error) {
	return c.fate.get(func() (*Fate, error) {
		run, err := c.run(0)
		if err != nil {
			return nil, err
		}
		return c.follow(run, wholeSpace, nil)
	})
}

// Outlook is a rough Limit, to see whether the model stays bounded. With no initial state it
// starts near the disease-free one.
func (c *Case) Outlook() (*Fate, error) { return c.outlook.get(c.lookOut) }

func (c *Case) lookOut() (*Fate, error) {
	x := c.Initial(c.P)
	if x == nil {
		return c.invade()
	}
	return c.follow(c.Start(c.P, x, model.RunOptions{Tolerance: rough, MaxSteps: c.Afford(1, 1000, 5000)}), wholeSpace, nil)
}

// run starts from the initial state, for a time if that is not 0.
func (c *Case) run(horizon float64) (*model.Run, error) {
	x := c.Initial(c.P)
	if x == nil {
		return nil, model.ErrNoInitial
	}
	if dfe, err := c.DFE(); c.Infected != nil && c.Scenario.Changes == nil && err == nil && dfe.Rests &&
		!slices.ContainsFunc(c.Infected, func(i int) bool { return !c.Scenario.Initial[i].Omitted }) {
		return nil, errors.New("the initial state gives no infected state a value, so the run has no infection; if that is meant, write " + c.Name(c.Infected[0]) + ": 0")
	}
	options := model.RunOptions{Tolerance: model.Fine, Horizon: horizon}
	if horizon == 0 || !c.Thorough {
		options.MaxSteps = c.Afford(1, 5000, 30_000+170_000*truth(c.Thorough))
	}
	c.runs = append(c.runs, c.Start(c.P, x, options))
	return c.runs[len(c.runs)-1], nil
}

// Steps returns the solver steps that the case's runs have taken since it was last asked.
func (c *Case) Steps() (steps int) {
	for _, run := range c.runs {
		steps += run.Steps()
	}
	c.runs = nil
	return steps
}

func wholeSpace(c *Case) subspace { return c.structure().whole }

// A window is the range that each state covers over a stretch of time, and how often it turns.
type window struct {
	first, last, low, high []float64
	rising                 []bool
	turns                  []int
}

func newWindow(x []float64) *window {
	return &window{slices.Clone(x), slices.Clone(x), slices.Clone(x), slices.Clone(x), make([]bool, len(x)), make([]int, len(x))}
}

func (w *window) add(x []float64) {
	for i, v := range x {
		if rising := v > w.last[i]; rising != w.rising[i] && math.Abs(v-w.last[i]) > 1e-9*math.Abs(v) {
			w.rising[i], w.turns[i] = rising, w.turns[i]+1
		}
		w.low[i], w.high[i], w.last[i] = min(w.low[i], v), max(w.high[i], v), v
	}
}

// repeats reports that the states swing many times in w, as widely as they did before.
func (w *window) repeats(before *window, states []int, tolerance float64) (swings bool) {
	for _, i := range states {
		size, now, then := largest([]float64{w.low[i], w.high[i]}), w.high[i]-w.low[i], before.high[i]-before.low[i]
		if now > 1e-5*size && w.high[i] > before.high[i]/2 && !alike(tolerance)(now, then) {
			return false
		}
		swings = swings || w.turns[i] >= 12 && now > 1e-5*size && alike(tolerance)(now, then)
	}
	return swings
}

// A follower watches a run over stretches of time that double, until its fate is clear.
type follower struct {
	*Case // at the parameters now in force
	run   *model.Run
	space subspace
	peak  []float64 // the largest size of each state so far
	lost  bool      // the infection fell too low to follow
}

func (c *Case) follow(run *model.Run, space func(*Case) subspace, observe func()) (*Fate, error) {
	f := &follower{Case: c, run: run, space: space(c), peak: make([]float64, c.N)}
	onSurface := c.Feasible(run.State())
	ceiling := 1e14 * max(1, largest(run.State()))
	horizon := 1 / cmp.Or(largest(run.Partials(0, run.State())), 1)
	if !(horizon > 0) || !finite(horizon) {
		horizon = 1
	}
	horizon, changed := max(horizon, run.LastStop()), run.LastStop() > 0 || len(c.Scenario.Changes) > 0
	earliest := horizon
	if c.TimeDependent {
		earliest *= 1000
	}
	var windows []*window
	for ; len(windows) < 400; horizon *= 2 {
		w := newWindow(run.State())
		for run.Time() < horizon {
			limit := horizon
			if c.TimeDependent {
				limit = min(limit, run.Time()+horizon/200)
			}
			err := run.Advance(limit)
			if failure, ok := errors.AsType[*model.RunError](err); ok && failure.Failure.Cause == ode.BlowUp {
				return f.fate(Unbounded, failure.Failure.State)
			} else if err != nil {
				return nil, err
			}
			if w.add(run.State()); observe != nil {
				observe()
			}
			if i := f.track(ceiling); i >= 0 {
				return f.fate(Unbounded, i)
			}
		}
		if run.Settle(); changed {
			f.Case, changed = c.At(run.P), false
			f.space, onSurface = space(f.Case), f.Feasible(run.State())
		}
		if windows = append(windows, w); horizon < earliest {
			continue
		}
		if x := f.destination(w); x != nil {
			return &Fate{Kind: f.equilibrium(x).Kind, X: x, P: run.P, Time: run.Time()}, nil
		}
		if f.cycles(windows) {
			return f.fate(Oscillates, 0)
		}
		// Rounding would carry a long run off a constraint that repels.
		if x := slices.Clone(run.State()); f.space.surfaces != nil && onSurface && f.Project(x) {
			run.Restart(run.Time(), x)
		}
	}
	return nil, errors.New("the run had not settled when its limit was reached")
}

// track updates the peaks, and returns a state that has passed the ceiling, or -1.
func (f *follower) track(ceiling float64) int {
	x := f.run.State()
	for _, i := range f.space.active {
		if f.peak[i] = max(f.peak[i], math.Abs(x[i])); f.peak[i] > ceiling {
			return i
		}
	}
	f.lost = f.lost || f.carries(f.peak) && !slices.ContainsFunc(f.Infected, func(i int) bool { return math.Abs(x[i]) > 1e-90*f.peak[i] })
	return -1
}

func (f *follower) fate(kind string, state int) (*Fate, error) {
	if f.lost && (kind == Oscillates && !f.TimeDependent || f.infected[state] && kind == Unbounded) {
		return nil, errors.New("between waves the infection falls too low for the solver to follow")
	}
	return &Fate{Kind: kind, X: slices.Clone(f.run.State()), P: f.run.P, Time: f.run.Time(), State: state}, nil
}

// destination returns the equilibrium that the run has all but reached, or nil. One that repels
// does not count: between two waves a run lingers beside the disease-free state.
func (f *follower) destination(w *window) []float64 {
	x := f.run.State()
	faded := slices.Clone(x)
	for _, i := range f.space.active {
		if math.Abs(x[i]) < 1e-12*f.peak[i] && math.Abs(x[i]) <= 0.75*w.high[i] || math.Abs(x[i]) < 1e-80*f.peak[i] {
			faded[i] = 0
		}
	}
	if f.TimeDependent {
		if slices.ContainsFunc(f.space.active, func(i int) bool {
			return w.high[i]-w.low[i] > 1e-9*math.Abs(x[i]) && (faded[i] != 0 || w.high[i] > 1e-12*f.peak[i])
		}) {
			return nil
		}
		return faded
	}
	// A state that has never left 0 cannot take the run anywhere.
	reached := f.space
	if reached.laws == nil && reached.surfaces == nil || f.Infected != nil && !f.carries(f.peak) {
		reached.active = slices.DeleteFunc(slices.Clone(reached.active), func(i int) bool {
			return f.peak[i] == 0 && (f.infected[i] || reached.laws == nil && reached.surfaces == nil)
		})
	}
	moving := slices.ContainsFunc(f.space.active, func(i int) bool { return faded[i] != 0 && w.high[i]-w.low[i] > 1e-3*math.Abs(x[i]) })
	if !moving && f.rests(faded, f.space.active) && !(f.growth(faded, reached) > 0) {
		if polished := slices.Clone(faded); f.solver(f.space, x).newton(polished) && slices.EqualFunc(polished, faded, alike(1e-3)) {
			return polished
		}
		return faded
	}
	if slices.ContainsFunc(f.space.active, func(i int) bool { return math.Abs(x[i]-w.first[i]) > 0.1*f.peak[i] }) {
		return nil // too far yet to be worth solving for
	}
	s, y := f.solver(f.space, x), slices.Clone(x)
	s.signed = true
	// A counter's final value needs the whole tail of the outbreak, so that is not cut short.
	if !s.newton(y) || f.Counters() != nil && f.carries(x) && !f.carries(y) || slices.ContainsFunc(f.space.active, func(i int) bool {
		return math.Abs(x[i]-y[i]) > 1e-4*cmp.Or(math.Abs(y[i]), f.peak[i])
	}) || !(f.growth(y, reached) < 0) || !f.rests(y, f.space.active) {
		return nil
	}
	return y
}

// cycles reports swings that have kept their size over three doublings of time.
func (f *follower) cycles(windows []*window) bool {
	n, tolerance := len(windows), 5e-3
	if n < 3 {
		return false
	}
	if f.TimeDependent { // forcing can be chaotic
		tolerance = 0.1
	}
	a, b, c := windows[n-3], windows[n-2], windows[n-1]
	if !c.repeats(b, f.space.active, tolerance) || !b.repeats(a, f.space.active, tolerance) {
		return false
	}
	// Swings round a stable point may only be fading very slowly.
	centre := midpoint(c.low, c.high)
	return f.TimeDependent || !f.solver(f.space, f.run.State()).newton(centre) || !(f.growth(centre, f.space) < 0) || c.repeats(a, f.space.active, 1e-4)
}
