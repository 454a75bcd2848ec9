package redraw

import (
	"cmp"
	"math"
	"slices"
)

// searchWork bounds the runs of one search, in instructions: about a second.
const searchWork = 400_000_000

// A Search looks for inputs under which a figure's curves lie on its picture. It is for one goroutine.
type Search struct {
	*Figure
	work int // left
}

// NewSearch starts a search with a fixed budget of work.
func (f *Figure) NewSearch() *Search { return &Search{f, searchWork} }

// Exhausted reports whether the budget is spent.
func (s *Search) Exhausted() bool { return s.work < 0 }

// Misfit is how far the curves of a figure are from the picture. It is infinite if the figure is nil,
// if a run fails, or once the budget is spent.
func (s *Search) Misfit(f *Figure) float64 {
	const pointWork = 200 // of holding one point of a curve to the picture
	if f == nil || s.Exhausted() {
		return math.Inf(1)
	}
	curves, work, err := f.curves(quickTimes)
	s.work -= work + pointWork*quickTimes*len(curves)
	if err != nil {
		return math.Inf(1)
	}
	return f.Reference.Misfit(curves)
}

// factors are the multiples of a stated value from which a fit starts. They are dense near 1, where
// the misfit's valley is narrow and most slips lie.
var factors = []float64{1.06, 1.13, 1.22, 1.35, 1.5, 1.7, 2, 2.4, 3, 4, 5, 7, 10, 12, 20, 30, 52, 100, 365, 1000, 1e4}

// Fit returns the value of one input that brings the curves nearest to the picture, and the misfit there.
func (s *Search) Fit(in Input) (value, misfit float64) {
	centre := in.Stated
	if centre == 0 {
		centre = s.sizeOf(in)
	}
	logs := []float64{0}
	for _, factor := range factors {
		logs = append(logs, math.Log(factor), -math.Log(factor))
	}
	slices.Sort(logs)
	at := func(log float64) float64 { return s.Misfit(s.With(in, centre*math.Exp(log))) }
	log, misfit := minimise(at, logs)
	return centre * math.Exp(log), misfit
}

// sizeOf guesses the size of an input that is stated to be 0: a hundredth of the population, or a rate
// that acts once in the run.
func (s *Search) sizeOf(in Input) float64 {
	r := s.runs[0]
	if in.Role == Initial {
		return cmp.Or(slices.Max(r.model.Initial(r.p)), 1) / 100
	}
	return 1 / r.until
}

// minimise evaluates f at some points in order, and refines the lowest few of its valleys.
func minimise(f func(float64) float64, points []float64) (x, least float64) {
	const (
		valleys  = 2   // a curve may lie nearly as well on another that the picture has
		worthTry = 0.9 // of the median value: a valley any shallower is noise
	)
	values := make([]float64, len(points))
	for i, point := range points {
		values[i] = f(point)
	}
	median := slices.Sorted(slices.Values(values))[len(values)/2]
	var bottoms []int
	for i, v := range values {
		if v <= values[max(i-1, 0)] && v <= values[min(i+1, len(values)-1)] {
			bottoms = append(bottoms, i)
		}
	}
	slices.SortStableFunc(bottoms, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	x, least = points[bottoms[0]], values[bottoms[0]]
	for rank, i := range bottoms[:min(valleys, len(bottoms))] {
		if values[i] >= median || rank > 0 && values[i] > worthTry*median {
			break
		}
		if at, value := goldenSection(f, points[max(i-1, 0)], points[min(i+1, len(points)-1)], points[i], values[i]); value < least {
			x, least = at, value
		}
	}
	return x, least
}

// goldenSection narrows an interval round a point x of it, at which f is least so far.
func goldenSection(f func(float64) float64, low, high, x, least float64) (float64, float64) {
	const (
		refinements = 10 // leave 1% of the interval
		golden      = 0.3819660112501051
	)
	for range refinements {
		near, far := &low, &high
		if x-low > high-x {
			near, far = &high, &low
		}
		next := x + golden*(*far-x)
		if value := f(next); value < least {
			*near, x, least = x, next, value
		} else {
			*far = next
		}
	}
	return x, least
}

// A Setting is a value for an input.
type Setting struct {
	Input
	Value float64
}

// WithinRounding looks for values of the rounded inputs, each within half a unit of its last digit,
// under which the picture shows the curves. It goes by coordinate descent, and returns nil if it finds none.
func (s *Search) WithinRounding() []Setting {
	const sweeps = 4
	var settings []Setting
	for _, in := range s.Inputs() {
		if in.Rounding > 0 {
			settings = append(settings, Setting{in, in.Stated})
		}
	}
	figure := func() *Figure {
		f := s.Figure
		for _, setting := range settings {
			if f != nil {
				f = f.With(setting.Input, setting.Value)
			}
		}
		return f
	}
	for sweep := 0; sweep < sweeps && settings != nil && !s.Exhausted(); sweep++ {
		for i := range settings {
			setting := &settings[i]
			at := func(share float64) float64 {
				setting.Value = setting.Stated + share*setting.Rounding
				return s.Misfit(figure())
			}
			share, _ := minimise(at, []float64{-1, -0.5, 0, 0.5, 1})
			setting.Value = setting.Stated + share*setting.Rounding
		}
		if f := figure(); f != nil && f.Agrees() {
			return settings
		}
	}
	return nil
}
