package picture

import (
	"cmp"
	"math"
	"slices"
)

// A Scale places the values of one axis on an image.
type Scale struct {
	Axis
	Start, End float64 // the pixels of From and To
	Reading    Reading
	unlikely   bool // it puts odd values at the labels, where another reading puts round ones
}

// A Reading is what the values given for an axis were taken to be.
type Reading int

// The readings of an axis.
const (
	AtEdges  Reading = iota // the edges of the frame, as documented
	AtTicks                 // its outer ticks
	AtLimits                // the limits asked of the plotting program, which then padded them
	ByEye                   // roughly the edges, and moved a little to put round values at the ticks
)

// paddings are the shares of its range that Plots.jl, R, and Matplotlib and ggplot add at each end of an axis.
var paddings = []float64{0.03, 0.04, 0.05}

// linear returns a value on the scale that is drawn evenly. It is -Inf for what a logarithmic axis cannot show.
func (a Axis) linear(v float64) float64 {
	if a.Log {
		return math.Log10(max(v, 0))
	}
	return v
}

// Pixel returns where a value is drawn.
func (s Scale) Pixel(v float64) float64 {
	return s.place(s.linear(v), s.linear(s.From), s.linear(s.To))
}

// place is Pixel for a value and ends that are already on the linear scale.
func (s Scale) place(v, from, to float64) float64 {
	return s.Start + (s.End-s.Start)*(v-from)/(to-from)
}

// Value returns what is drawn at a pixel.
func (s Scale) Value(pixel float64) float64 {
	from, to := s.linear(s.From), s.linear(s.To)
	v := from + (to-from)*(pixel-s.Start)/(s.End-s.Start)
	if s.Log {
		return math.Pow(10, v)
	}
	return v
}

// A View is one reading of an image: its frame, and where values fall on it.
type View struct {
	Frame Box
	X, Y  Scale
}

// Pixel returns where a point is drawn.
func (v View) Pixel(p Point) Point { return Point{v.X.Pixel(p.X), v.Y.Pixel(p.Y)} }

func (v View) value(pixel Point) Point { return Point{v.X.Value(pixel.X), v.Y.Value(pixel.Y)} }

// scales lists the ways to read an axis whose frame runs from one pixel to another, the likeliest first.
func scales(a Axis, start, end float64, t ticks) []Scale {
	labels, marks := slices.Clone(t.labels), slices.Clone(t.marks)
	if start > end {
		slices.Reverse(labels)
		slices.Reverse(marks)
	}
	list := []Scale{{Axis: a, Start: start, End: end}}
	add := func(from, to float64, reading Reading) {
		const same = 1 // pixel
		repeats := slices.ContainsFunc(list, func(s Scale) bool { return math.Abs(s.Start-from) <= same && math.Abs(s.End-to) <= same })
		if spansMost := (to-from)/(end-start) > 0.4; spansMost && !repeats {
			list = append(list, Scale{Axis: a, Start: from, End: to, Reading: reading})
		}
	}
	n := len(labels)
	if n >= 2 && a.hasRoundEnds() {
		add(labels[0], labels[n-1], AtTicks)
	}
	plain := len(list) // these hold even if the ticks are at odd values, such as years of 365 days
	if n >= 2 && a.hasRoundEnds() {
		add(labels[0], end, AtTicks)
		add(start, labels[n-1], AtTicks)
	}
	// Where labels would overlap, R leaves some out, so the outer tick may have none.
	if m := len(marks); m > n && m >= 3 && a.hasRoundEnds() {
		add(marks[0], marks[m-1], AtTicks)
	}
	for _, padding := range paddings {
		inset := (end - start) * padding / (1 + 2*padding)
		add(start+inset, end-inset, AtLimits)
	}
	if t.even {
		list = byRoundTicks(list, plain, labels)
	}
	if a.EitherScale && a.From > 0 && a.To > 0 {
		a.Log, a.EitherScale = !a.Log, false
		list = append(list, scales(a, start, end, t)...)
	}
	return list
}

// byRoundTicks puts first the readings that give evenly spaced labels round values, and marks all but the
// first few others as unlikely. If none gives them, the ends were judged by eye, and it adds the nearest reading that does.
func byRoundTicks(list []Scale, always int, labels []float64) []Scale {
	const (
		exact = 0.005 // of the axis
		byEye = 0.08
	)
	var round, others []Scale
	for i, s := range list {
		if _, off := s.rounded(labels, []float64{1, 1.5, 2, 2.5, 3, 4, 5, 6, 10}); off <= exact {
			round = append(round, s)
		} else {
			s.unlikely = i >= always
			others = append(others, s)
		}
	}
	if len(round) > 0 {
		return append(round, others...)
	}
	if s, off := list[0].rounded(labels, []float64{1, 2, 2.5, 5, 10}); off <= byEye {
		return append(list, s)
	}
	return list
}

// rounded returns the nearest scale whose labels are multiples of a step with one of the given leading digits,
// and how far that moves them, as a share of the axis.
func (s Scale) rounded(labels, digits []float64) (Scale, float64) {
	steps, first, last := float64(len(labels)-1), labels[0], labels[len(labels)-1]
	from, to := s.linear(s.Value(first)), s.linear(s.Value(last))
	step := (to - from) / steps
	decade := math.Copysign(math.Pow(10, math.Floor(math.Log10(math.Abs(step)))), step)
	step = decade * slices.MinFunc(digits, func(a, b float64) int {
		return cmp.Compare(math.Abs(a*decade-step), math.Abs(b*decade-step))
	})
	unit := step
	if s.Log {
		unit = 1 // labels at every other decade may be at the odd ones
	}
	round := Scale{Axis: Axis{From: math.Round(from/unit) * unit, Log: s.Log}, Start: first, End: last, Reading: ByEye}
	round.To = round.From + steps*step
	off := max(math.Abs(round.From-from), math.Abs(round.To-to)) / math.Abs(s.linear(s.To)-s.linear(s.From))
	if s.Log {
		round.From, round.To = math.Pow(10, round.From), math.Pow(10, round.To)
	}
	return round, off
}

// hasRoundEnds reports whether the ends of the axis could be ticks: multiples of a round step.
func (a Axis) hasRoundEnds() bool {
	const mostSteps = 20
	const rounding = 1e-6 // that arithmetic on the ends of an axis can leave
	isWhole := func(v float64) bool { return math.Abs(v-math.Round(v)) < rounding }
	for steps := 1.0; steps <= mostSteps; steps++ {
		step := math.Abs(a.To-a.From) / steps
		leading := step / math.Pow(10, math.Floor(math.Log10(step)))
		if isWhole(2*leading) && isWhole(2*a.From/step) {
			return true
		}
	}
	return a.Log // whose ticks at 1, 2 and 5 are not evenly spaced
}
