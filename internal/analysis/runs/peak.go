package runs

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// A Peak is the highest point of an expression along a run.
type Peak struct {
	Value float64
	Time  float64 // NaN if the value is only approached, or is reached again and again
}

const (
	stepHalvings    = 50   // place a time within one step to the last bit
	differenceShare = 1e-4 // of a step: the reach of a difference that stands in for a derivative
	longAfter       = 1e4  // times the time of its peak: a fractional run that gets so far has left the peak behind
	lateShare       = 0.25 // of the run: a peak after it fell in the last two doublings of time
	overshoot       = 1e-9 // a peak must exceed the limit by more than the solver's error
)

// A peakFinder finds the highest point of one expression, step by step.
type peakFinder struct {
	run             *model.Run
	machine         *expr.Machine
	x, rates, slope []float64
	point           []float64 // nil unless the run has a memory or controls, so that f is not dx/dt
	best            Peak
}

// at returns the expression and its time derivative within the last step.
func (k *peakFinder) at(t float64) (value, rate float64) {
	if k.point != nil {
		return k.valueAt(t), k.differenceAt(t)
	}
	var out [1]float64
	k.run.Solver.At(t, k.x)
	k.machine.Run(t, k.x, out[:])
	clear(k.slope)
	k.machine.Pullback([]float64{1}, k.slope)
	k.run.F(t, k.x, k.rates)
	return out[0], floats.Dot(k.slope[:len(k.x)], k.rates) + k.slope[len(k.x)]
}

func (k *peakFinder) valueAt(t float64) float64 {
	var out [1]float64
	k.run.PointAt(t, k.point)
	k.machine.Run(t, k.point, out[:])
	return out[0]
}

// differenceAt has the sign of the time derivative.
func (k *peakFinder) differenceAt(t float64) float64 {
	start, end := k.run.Previous(), k.run.Time()
	reach := differenceShare * (end - start)
	return k.valueAt(min(t+reach, end)) - k.valueAt(max(t-reach, start))
}

// consider keeps the value at t if it is the highest yet, and returns its time derivative.
func (k *peakFinder) consider(t float64) float64 {
	value, rate := k.at(t)
	if value > k.best.Value || math.IsNaN(value) {
		k.best = Peak{value, t}
	}
	return rate
}

func (k *peakFinder) observe() {
	k.machine.Fix(k.run.P)
	low, high := k.run.Previous(), k.run.Time()
	rising := k.consider(low) > 0
	falling := k.consider(high) < 0
	if !rising || !falling {
		return
	}
	for range stepHalvings {
		middle := (low + high) / 2
		if _, rate := k.at(middle); rate > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	k.consider(low)
}

// PeakOf returns the highest point of an expression along the run, up to a time, or for ever if that is 0.
func PeakOf(c *analysis.Case, subject *expr.Node, until float64) (Peak, error) {
	until = within(c, until)
	run, err := Start(c, until)
	if err != nil {
		return Peak{}, err
	}
	k := &peakFinder{
		run: run, machine: c.ProgramAlong(subject).Machine(c.P), best: Peak{Value: math.Inf(-1)},
		x: make([]float64, c.N), rates: make([]float64, c.N), slope: make([]float64, c.N+1),
	}
	if c.Lags() != nil || c.Order(c.P) < 1 || c.IsOptimised() {
		k.point = run.Point()
	}
	for run.Time() < until {
		if err := run.Advance(until); err != nil {
			return Peak{}, err
		}
		k.observe()
	}
	if until > 0 {
		return k.best, nil
	}
	end, err := fate.Follow(c, run, fate.Options{Observe: k.observe})
	if err != nil && c.Order(c.P) < 1 && run.Time() > longAfter*max(1, k.best.Time) {
		return k.best, nil
	}
	if err != nil && run.Time() > 0 {
		return Peak{}, errors.New(err.Error() + "; give the claim an `until` to end the run sooner")
	}
	if err != nil {
		return Peak{}, err
	}
	return peakForEver(c, subject, k.best, end)
}

// peakForEver sets the highest point so far beside the run's fate.
func peakForEver(c *analysis.Case, subject *expr.Node, best Peak, end *fate.Fate) (Peak, error) {
	isCounter := func(i int) bool { return slices.Contains(structure.Of(c).Counters, i) }
	stillCounting := end.Kind != analysis.DiseaseFree && slices.ContainsFunc(c.Uses(subject).States, isCounter)
	late := best.Time > lateShare*end.Time
	limit := model.Evaluate(c.Program(subject), end.P, end.Time, end.X)[0]
	switch {
	case late && (end.Kind == fate.Unbounded || stillCounting):
		return Peak{}, errors.New(subject.String() + " is still rising when the run ends; give the claim an `until`, the last time that the paper looks at")
	case late && end.Kind == fate.Oscillates:
		return Peak{best.Value, math.NaN()}, nil
	case end.Settles() && best.Time > 0 && limit >= best.Value-overshoot*math.Abs(limit):
		return Peak{limit, math.NaN()}, nil
	}
	return best, nil
}
