// Package runs reads numbers off the run from a case's initial state.
package runs

import (
	"errors"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/ode"
)

// Limits on the solver's steps. A large model gets fewer, down to leastSteps.
const (
	leastSteps    = 5000
	sampleSteps   = 30_000
	thoroughSteps = 200_000
	outlookSteps  = 5000
)

// longRunTolerance takes a tenth of the steps of a fine run, and keeps a cycle's size to a part in 1000.
const longRunTolerance = 1e-6

// looser is the factor by which a Loose case widens the tolerance.
const looser = 30

var (
	limits   = analysis.NewMemo[*fate.Fate]()
	outlooks = analysis.NewMemo[*fate.Fate]()
	started  = analysis.NewMemo[[]*model.Run]()
)

// Start begins a run from the initial state, for a time if that is not 0.
func Start(c *analysis.Case, horizon float64) (*model.Run, error) {
	x := c.Initial(c.P)
	if x == nil {
		return nil, model.ErrNoInitial
	}
	if lacksSeed(c) {
		return nil, errors.New("the initial state gives no infected state a value, so the run has no infection; if that is meant, write " + c.Name(c.Infected[0]) + ": 0")
	}
	if err := lacksEnd(c, horizon); err != nil {
		return nil, err
	}
	options := model.RunOptions{Tolerance: model.Fine, Horizon: horizon, Optimum: c.Optimum, Search: searchFor(c)}
	if c.Loose {
		options.Tolerance *= looser
	}
	if !c.Thorough {
		options.MaxSteps = c.Afford(1, leastSteps, sampleSteps)
	} else if horizon == 0 {
		options.MaxSteps = c.Afford(1, leastSteps, thoroughSteps)
	}
	run := c.Start(c.P, x, options)
	started.Set(c, append(runsOf(c), run))
	return run, nil
}

// lacksSeed reports that the spec leaves every infected state out of the start, and that nothing
// else would bring infection in.
func lacksSeed(c *analysis.Case) bool {
	seeded := slices.ContainsFunc(c.Infected, func(i int) bool { return !c.Scenario.Initial[i].Omitted })
	if seeded || c.Scenario.Changes != nil || c.Scenario.History != nil {
		return false
	}
	dfe, err := equilibria.DiseaseFree(c)
	return err == nil && dfe.Rests
}

func runsOf(c *analysis.Case) []*model.Run {
	list, _ := started.Get(c, func(*analysis.Case) ([]*model.Run, error) { return nil, nil })
	return list
}

// Steps returns what the case's runs, spectra and scans have cost since it was last asked, in
// ordinary solver steps.
func Steps(c *analysis.Case) (steps int) {
	for _, run := range runsOf(c) {
		steps += run.Work()
	}
	started.Set(c, nil)
	return steps + c.Spent()
}

// Limit returns the fate of the run from the initial state.
func Limit(c *analysis.Case) (*fate.Fate, error) {
	return limits.Get(c, func(c *analysis.Case) (*fate.Fate, error) {
		run, err := Start(c, 0)
		if err != nil {
			return nil, err
		}
		end, err := follow(c, run)
		if failure, ok := errors.AsType[*model.RunError](err); ok && failure.Failure.Cause == ode.TooManySteps && c.Thorough {
			if end := roughLimit(c); end != nil {
				return end, nil
			}
		}
		return end, err
	})
}

func follow(c *analysis.Case, run *model.Run) (*fate.Fate, error) {
	return fate.Follow(c, run, fate.Options{Observe: newTrough(c, run).keep})
}

// roughLimit follows a run that is too long to follow finely: a stiff cycle, or waves that take
// centuries to fade. It returns nil unless the fate is one that the solver's error cannot move, as it
// could a point on a line of rest, or a counter.
func roughLimit(c *analysis.Case) *fate.Fate {
	options := model.RunOptions{Tolerance: longRunTolerance, MaxSteps: c.Afford(1, leastSteps, thoroughSteps)}
	end, err := follow(c, c.Start(c.P, c.Initial(c.P), options))
	if err != nil {
		return nil
	}
	if !end.Settles() || end.Kind == analysis.Endemic && equilibria.At(c.At(end.P), end.X).IsStable() {
		return end
	}
	return nil
}

// Outlook is a rough Limit, to see whether the model stays bounded. With no initial state it
// starts near the disease-free one.
func Outlook(c *analysis.Case) (*fate.Fate, error) {
	return outlooks.Get(c, func(c *analysis.Case) (*fate.Fate, error) {
		x := c.Initial(c.P)
		if x == nil {
			return equilibria.Invade(c)
		}
		options := model.RunOptions{Tolerance: fate.Rough, MaxSteps: c.Afford(1, outlookSteps/5, outlookSteps), Ordinary: true}
		return fate.Follow(c, c.Start(c.P, x, options), fate.Options{})
	})
}

// instant stands for a horizon of 0, which would mean none.
const instant = 1e-300

// ValueAt returns an expression's value at a time along the run.
func ValueAt(c *analysis.Case, subject *expr.Node, t float64) (value float64, err error) {
	run, err := Start(c, max(t, instant))
	if err != nil {
		return 0, err
	}
	if err := newTrough(c, run).advance(t); err != nil {
		return 0, err
	}
	err = run.Sample([]float64{t}, c.ProgramAlong(subject), func(_ int, values []float64) error {
		value = values[0]
		return nil
	})
	return value, err
}
