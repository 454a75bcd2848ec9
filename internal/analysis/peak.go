package analysis

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// ValueAt returns an expression's value at a time along the run from the initial state.
func (c *Case) ValueAt(subject *expr.Node, t float64) (value float64, err error) {
	run, err := c.run(max(t, 1e-300))
	if err != nil {
		return 0, err
	}
	err = run.Sample([]float64{t}, c.Program(subject), func(_ int, values []float64) error {
		value = values[0]
		return nil
	})
	return value, err
}

// A Peak is the highest point of an expression along a run.
type Peak struct {
	Value float64
	Time  float64 // NaN if the value is only approached, or is reached again and again
}

// A climber finds the highest point of one expression, step by step.
type climber struct {
	run             *model.Run
	machine         *expr.Machine
	x, rates, slope []float64
	best            Peak
}

// at returns the expression and its time derivative within the last step.
func (k *climber) at(t float64) (value, rate float64) {
	var out [1]float64
	k.run.Solver.At(t, k.x)
	k.machine.Run(t, k.x, out[:])
	clear(k.slope)
	k.machine.Pullback([]float64{1}, k.slope)
	k.run.F(t, k.x, k.rates)
	return out[0], floats.Dot(k.slope[:len(k.x)], k.rates) + k.slope[len(k.x)]
}

func (k *climber) observe() {
	k.machine.Fix(k.run.P)
	consider := func(t float64) float64 {
		value, rate := k.at(t)
		if value > k.best.Value || value != value {
			k.best = Peak{value, t}
		}
		return rate
	}
	low, high := k.run.Previous(), k.run.Time()
	if rising, falling := consider(low) > 0, consider(high) < 0; rising && falling {
		for range 50 {
			if _, rate := k.at((low + high) / 2); rate > 0 {
				low = (low + high) / 2
			} else {
				high = (low + high) / 2
			}
		}
		consider(low)
	}
}

// Peak returns the highest point of an expression along the run from the initial state, up to a
// time, or for ever if that is 0.
func (c *Case) Peak(subject *expr.Node, until float64) (Peak, error) {
	run, err := c.run(until)
	if err != nil {
		return Peak{}, err
	}
	k := &climber{run, c.Program(subject).Machine(c.P), make([]float64, c.N), make([]float64, c.N), make([]float64, c.N+1), Peak{Value: math.Inf(-1)}}
	for run.Time() < until {
		if err := run.Advance(until); err != nil {
			return Peak{}, err
		}
		k.observe()
	}
	if until > 0 {
		return k.best, nil
	}
	fate, err := c.follow(run, wholeSpace, k.observe)
	if err != nil {
		if run.Time() > 0 {
			err = errors.New(err.Error() + "; give the claim an `until` to end the run sooner")
		}
		return Peak{}, err
	}
	end := model.Evaluate(c.Program(subject), fate.P, fate.Time, fate.X)[0]
	late := k.best.Time > fate.Time/4
	switch counting := slices.ContainsFunc(c.Uses(subject).States, func(i int) bool { return slices.Contains(c.Counters(), i) }); {
	case late && (fate.Kind == Unbounded || counting && fate.Kind != DiseaseFree):
		return Peak{}, errors.New(subject.String() + " is still rising when the run ends; give the claim an `until`, the last time that the paper looks at")
	case fate.Kind == Oscillates && late:
		return Peak{k.best.Value, math.NaN()}, nil
	case fate.Kind != Oscillates && fate.Kind != Unbounded && end >= k.best.Value-1e-9*math.Abs(end) && k.best.Time > 0:
		return Peak{end, math.NaN()}, nil
	}
	return k.best, nil
}
