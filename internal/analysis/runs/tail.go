package runs

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
)

const (
	tailTolerance = 1e-8 // of the solver: ample for a limit, and cheap enough for many cycles
	tailDoublings = 5    // how much longer than it took to see the run's fate a tail is followed
	settledWidth  = 1e-5 // of its size: the most that a settled value moves in the last quarter of the run
	diedOut       = 1e-9 // of its peak: below this and falling, a value tends to 0
	escaped       = 1e6  // times its start: in a run that explodes, a smaller value may only be slow to settle
	undiminished  = 0.98 // swings that keep this much of their width are not fading
	// The run is followed while its size stays within these factors of its start. Below, the solver's
	// absolute error would spoil a ratio of states.
	leastSize, greatestSize = 1e-8, 1e100
)

// A Tail is what one expression does in a run that does not come to rest as a whole.
type Tail struct {
	// Value is its limit, or +Inf if it surely has none, or NaN if that is not clear.
	Value, Noise float64
}

// Tails returns the limits of some expressions along the run. One state can die out while others
// cycle, and a share can settle while the population grows or dies away.
func Tails(c *analysis.Case, subjects ...*expr.Node) ([]Tail, error) {
	end, err := Limit(c)
	if err != nil {
		return nil, err
	}
	x := c.Initial(c.P)
	options := model.RunOptions{Tolerance: tailTolerance, MaxSteps: c.Afford(1, leastSteps, thoroughSteps)}
	if c.TimeDependent {
		options.Horizon = end.Time
	}
	r := &record{run: c.Start(c.P, x, options), program: c.Along(subjects...), size: numeric.Largest(x)}
	r.trough = newTrough(c, r.run)
	defer func() { c.Spend(r.run.Steps()) }()
	var tails []Tail
	for doubling := range tailDoublings {
		canGoOn := r.extend(math.Ldexp(end.Time, doubling))
		if r.times == nil {
			return nil, errors.New("the run could not be followed")
		}
		tails = tails[:0]
		for k := range subjects {
			tails = append(tails, r.tail(k, end.Kind))
		}
		if !canGoOn || !slices.ContainsFunc(tails, func(t Tail) bool { return math.IsNaN(t.Value) }) {
			break
		}
	}
	return tails, r.trough.err
}

// A record holds the values of some expressions at each step of a run.
type record struct {
	run     *model.Run
	trough  *trough
	program *expr.Program
	size    float64 // of the start
	times   []float64
	values  [][]float64
}

// extend records up to a time, and reports whether it got there.
func (r *record) extend(until float64) bool {
	point := r.run.Point()
	for r.run.Time() < until {
		if err := r.run.Advance(until); err != nil {
			return false
		}
		r.trough.keep()
		if size := numeric.Largest(r.run.State()); size < leastSize*r.size || size > greatestSize*cmp.Or(r.size, 1) {
			return false
		}
		r.times = append(r.times, r.run.Time())
		r.run.PointAt(r.run.Time(), point)
		r.values = append(r.values, model.Evaluate(r.program, r.run.P, r.run.Time(), point))
	}
	return true
}

// span returns the range of expression k between two shares of the time so far.
func (r *record) span(k int, from, to float64) (low, high float64) {
	now := r.times[len(r.times)-1]
	first, _ := slices.BinarySearch(r.times, from*now)
	last, _ := slices.BinarySearch(r.times, to*now)
	low, high = math.Inf(1), math.Inf(-1)
	for _, values := range r.values[max(0, first-1) : last+1] {
		low, high = min(low, values[k]), max(high, values[k])
	}
	return low, high
}

// tail sets the last quarter of the run beside the quarter before it.
func (r *record) tail(k int, kind string) Tail {
	size := func(low, high float64) float64 { return max(math.Abs(low), math.Abs(high)) }
	peak := size(r.span(k, 0, 1))
	earlierLow, earlierHigh := r.span(k, 0.5, 0.75)
	low, high := r.span(k, 0.75, 1)
	width, earlierWidth := high-low, earlierHigh-earlierLow
	isFalling := size(low, high) <= size(earlierLow, earlierHigh)
	hasEscaped := kind == fate.Unbounded && size(low, high) > escaped*max(r.size, math.Abs(r.values[0][k]))
	switch {
	case size(low, high) <= diedOut*peak && isFalling, size(low, high) <= fate.Negligible*peak:
		return Tail{}
	case width <= settledWidth*size(low, high):
		value := r.values[len(r.values)-1][k]
		return Tail{value, width + 100*tailTolerance*math.Abs(value)}
	case width >= undiminished*earlierWidth && (kind == fate.Oscillates || hasEscaped):
		return Tail{Value: math.Inf(1)}
	}
	return Tail{Value: math.NaN()}
}
