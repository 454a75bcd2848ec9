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

// minimise takes the best of some points in order, and refines it between its neighbours by golden section.
func minimise(f func(float64) float64, points []float64) (x, least float64) {
	const (
		refinements = 12 // leave 0.3% of the interval
		golden      = 0.3819660112501051
	)
	values := make([]float64, len(points))
	for i, point := range points {
		values[i] = f(point)
	}
	best := slices.Index(values, slices.Min(values))
	x, least = points[best], values[best]
	if least == slices.Max(values) { // the input has no effect
		return x, least
	}
	low, high := points[max(best-1, 0)], points[min(best+1, len(points)-1)]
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
