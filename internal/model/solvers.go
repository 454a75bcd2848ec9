package model

import (
	"cmp"
	"slices"

	"epirepro/internal/caputo"
	"epirepro/internal/dde"
	"epirepro/internal/ode"
)

// A Solver advances a solution a step at a time. Each kind of model has its own, and ode.Solver
// documents the methods.
type Solver interface {
	Step(limit float64) error
	// Restart takes a time from Previous on.
	Restart(t float64, x []float64)
	Time() float64
	Previous() float64
	State() []float64
	At(t float64, dst []float64)
	Steps() int
}

const (
	// A fractional step is of high order and costs as much as dozens of others, so it gets a looser
	// tolerance and may be longer.
	fractionalTolerance = 10
	fractionalStep      = 7
	// fractionalWork bounds a fractional run. A step costs about (7N)³ + fractionalOverhead.
	fractionalWork     = 2e10
	fractionalOverhead = 5e5
)

// newSolver returns the solver for the model's kind.
func (r *Run) newSolver(x []float64, opt RunOptions) Solver {
	affordable := max(leastSteps, min(MaxSteps, runWork/(r.rhs.Size()+1)))
	options := ode.Options{RelTol: opt.Tolerance, AbsTol: r.floors(x, opt.Tolerance), MaxSteps: cmp.Or(opt.MaxSteps, affordable)}
	if r.IsLarge() {
		options.RisingTol = risingShare * opt.Tolerance * smallestOf(x)
	}
	if r.TimeDependent {
		options.MaxStep = opt.Horizon / forcedSteps
	}
	system := ode.System{F: r.F, Jacobian: r.Jacobian, Sparse: r.sparseHolding(nil), Entries: len(r.Entries)}
	if opt.Hold != nil {
		return ode.New(r.Holding(opt.Hold), 0, x, options)
	}
	if opt.Ordinary {
		return ode.New(system, 0, x, options)
	}
	if err := r.Unsupported(r.P); err != nil {
		return refusal{ode.New(system, 0, x, options), err}
	}
	if r.IsOptimised() && opt.Horizon > 0 {
		solver, err := r.newSteered(x, opt, options)
		if err != nil {
			return refusal{ode.New(system, 0, x, options), err}
		}
		return solver
	}
	if α := r.Order(r.P); α < 1 {
		size := 7 * float64(r.N)
		return caputo.New(system, α, x, caputo.Options{
			RelTol: fractionalTolerance * opt.Tolerance, Horizon: opt.Horizon, MaxStep: fractionalStep * options.MaxStep,
			MaxSteps: min(options.MaxSteps, int(fractionalWork/(size*size*size+fractionalOverhead))),
		})
	}
	if r.past != nil {
		r.delayed = r.delayedAt(r.P)
		r.memory = dde.New(r.delayed.equations(r.P, x), x, options)
		return r.memory
	}
	return ode.New(system, 0, x, options)
}

// What one step of a run of another kind costs, in ordinary steps.
const (
	delayedCost    = 3
	fractionalCost = 200
	searchCost     = 6 // a step of the search for optimal controls, with its share of the descent
)

// Work returns the cost of the steps so far, in ordinary steps.
func (r *Run) Work() int {
	switch {
	case r.memory != nil:
		return delayedCost * r.Steps()
	case !r.Ordinary && r.Order(r.P) < 1:
		return fractionalCost * r.Steps()
	}
	return r.Steps() + searchCost*r.searched
}

// A refusal stands at the start of a run that cannot be computed.
type refusal struct {
	Solver
	why error
}

func (r refusal) Step(float64) error { return r.why }

// A cut is a solver whose last step is taken to end early, where a change is triggered.
type cut struct {
	Solver
	t float64
	x []float64
}

func newCut(s Solver, t float64) cut {
	c := cut{s, t, slices.Clone(s.State())}
	s.At(t, c.x)
	return c
}

func (c cut) Time() float64    { return c.t }
func (c cut) State() []float64 { return c.x }
