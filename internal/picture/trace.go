package picture

import (
	"math"
)

// Lengths, as shares of the frame's diagonal, which is about 600 pixels in a usual crop.
const (
	nearShare   = 0.004 // from the edge of a stroke: the error of the frame and of the axes' rounded ends
	farShare    = 0.008 // beyond any such error
	dashShare   = 0.03  // the longest gap between dashes
	clearShare  = 0.04  // the shortest stretch that is clearly missed
	anchorShare = 0.05  // the shortest stretch that follows a stroke, and does not just cross one
	marginShare = 0.015 // next to the frame, where ticks and the ends of all curves crowd
	widestChord = 0.15  // of the frame's width: a solver's step, or the spacing of markers
	widestCover = 0.35  // of the frame's width: a legend with no box
)

func (k *ink) near() float64 { return max(2, nearShare*k.frame.diagonal()) }
func (k *ink) far() float64  { return max(4, farShare*k.frame.diagonal()) }

// pixels turns a share of the frame's diagonal into a number of steps along a trace.
func (k *ink) pixels(share float64) int { return int(share * k.frame.diagonal()) }

// A sighting is what an image shows at one point of a curve.
type sighting int

const (
	shown sighting = iota
	hidden
	missed
)

// A step is a point of a curve, in pixels.
type step struct {
	Point
	distance float64 // to ink
	sighting sighting
}

// A trace is the part of a curve that is in a frame, in steps of one pixel, laid over its ink.
// A hidden step stands wherever the curve leaves the frame.
type trace struct {
	*ink
	steps    []step
	fromZero bool    // it starts from 0 on a logarithmic axis
	hits     []Point // the markers that it passes through
	covered  int     // steps taken to be hidden only because the drawn curve stops
}

// maxSteps bounds the length of a trace. A curve so long fills its frame.
const maxSteps = 100_000

func (k *ink) trace(c Curve, view View) *trace {
	t := &trace{ink: k, fromZero: view.Y.Log && len(c.Y) > 0 && c.Y[0] <= 0}
	bounds := k.frame.grown(k.near())
	var previous Point
	travelled := 0.0 // since the last step
	for i := range c.X {
		p := view.Pixel(Point{c.X[i], c.Y[i]})
		from, to, inside := bounds.clip(previous, p)
		inside = inside && i > 0 && previous.isFinite() && p.isFinite()
		if inside {
			length := from.distance(to)
			along := 1 - travelled
			for ; along <= length && len(t.steps) < maxSteps; along++ {
				t.add(from.towards(to, along/length))
			}
			travelled = length - (along - 1)
		} else if n := len(t.steps); n > 0 && t.steps[n-1].sighting != hidden {
			t.steps = append(t.steps, step{Point: t.steps[n-1].Point, sighting: hidden})
		}
		previous = p
	}
	return t
}

func (t *trace) add(p Point) {
	s := step{Point: p, distance: t.distance.interpolate(p)}
	switch {
	case t.hides(p):
		s.sighting = hidden
	case s.distance <= t.near():
		s.sighting = shown
	case !t.frame.grown(-t.border - t.near()).contains(p): // the stroke may be on the frame
		s.sighting = hidden
	default:
		s.sighting = missed
	}
	t.steps = append(t.steps, s)
}

func (t *trace) count(s sighting, within span) int {
	n := 0
	for _, step := range t.steps[within.start:within.end] {
		if step.sighting == s {
			n++
		}
	}
	return n
}

// seenClearly counts the steps that are shown, away from the top and the bottom of the frame.
func (t *trace) seenClearly() int {
	n, margin := 0, marginShare*t.frame.diagonal()
	for _, s := range t.steps {
		if s.sighting == shown && s.Y > t.frame.Top+margin && s.Y < t.frame.Bottom-margin {
			n++
		}
	}
	return n
}

// expose withdraws the benefit of the doubt from the steps that are hidden.
func (t *trace) expose() {
	for i, s := range t.steps {
		if s.distance > t.near() {
			t.steps[i].sighting = missed
		}
	}
}

func (t *trace) whole() span { return span{0, len(t.steps)} }

func (t *trace) mark(within span, s sighting) {
	for i := within.start; i < within.end; i++ {
		t.steps[i].sighting = s
	}
}

// gaps returns the missed stretches, joined where no more than a number of steps lie between.
func (t *trace) gaps(joined int) []span {
	return spans(len(t.steps), joined, func(i int) bool { return t.steps[i].sighting == missed })
}

// breadth returns the share of the frame's width that a stretch covers.
func (t *trace) breadth(s span) float64 {
	return math.Abs(t.steps[s.end-1].X-t.steps[s.start].X) / t.frame.width()
}

// miss describes a gap.
func (t *trace) miss(gap span, view View) Miss {
	worst := t.steps[gap.start]
	for _, s := range t.steps[gap.start:gap.end] {
		if s.sighting == missed && s.distance > worst.distance {
			worst = s
		}
	}
	return Miss{
		From:     view.X.Value(t.steps[gap.start].X),
		To:       view.X.Value(t.steps[gap.end-1].X),
		Ours:     view.value(worst.Point),
		Theirs:   view.value(t.nearest(worst.Point)),
		Distance: worst.distance / t.frame.diagonal(),
		Clear:    worst.distance >= t.far() && t.count(missed, gap) >= t.pixels(clearShare) && !t.mayBeExcused(gap),
	}
}
