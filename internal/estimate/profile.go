package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Limit says what ends an interval.
type Limit int

const (
	ByData     Limit = iota // the fit has become worse by the margin
	ByBound                 // a given bound, or the edge of where the model can be run, came first
	Unlimited               // the fit is still as good at farthestWalk from the best
	Unfinished              // the budget was spent
)

// An End is one side of an interval. If it is Unlimited or Unfinished, Value is how far the profile was followed.
type End struct {
	Value float64
	Limit Limit
}

// An Interval is the values of a target at which the best fit of the rest is within the margin.
type Interval struct{ Low, High End }

func (i Interval) excludes(x float64) bool {
	return i.Low.Limit == ByData && x < i.Low.Value || i.High.Limit == ByData && x > i.High.Value
}

const (
	// farthestWalk is how far a profile is followed, in a coordinate: a factor of about 1000.
	farthestWalk = 7
	// longestStride keeps each point of a profile near enough to the last to start from it.
	longestStride = 1
	// endError is the relative error in an end's distance from the best.
	endError = 1e-3
	// maxStrides bounds the points of one side of a profile.
	maxStrides = 40
	// realGain is the fall in cost that shows a profile to have found a better optimum.
	realGain = 0.01
	// pressed is the share of the margin that a penalty takes up when a bound stops a function.
	pressed = 0.1
)

func (f *Fit) margin() float64 {
	determined := len(f.X)
	for _, g := range f.Confounded {
		determined -= g.Freedom
	}
	return f.problem.margin(determined)
}

// A walk follows a profile away from an optimum, starting each fit from a line through the last two.
type walk struct {
	*Problem
	tangent
	base, limit float64 // the cost at the best fit, and at the end of an interval
	last        *point  // the farthest point so far; target and direction are its own
	better      *point  // one that fits better than the best, if any was met
}

func (f *Fit) newWalk(line tangent) *walk {
	w := &walk{Problem: f.problem, tangent: line, base: f.best.cost, last: f.best}
	// Costs are comparable only at one accuracy.
	if again := w.evaluate(f.best.u, free, medium, false); again != nil {
		w.base = again.cost
	}
	w.limit = w.base + f.margin()
	return w
}

// fitAt returns the profile's point at a target, or nil.
func (w *walk) fitAt(target float64) *point {
	h := w.at(target)
	guess := floats.AddScaledTo(make([]float64, len(w.direction)), w.last.u, target-w.target, w.direction)
	at := w.descend(guess, h, medium)
	if at == nil || at.objective > w.limit && !at.converged {
		if retry := w.descend(w.last.u, h, medium); at == nil || retry != nil && retry.objective < at.objective {
			at = retry
		}
	}
	if at != nil && at.cost < w.base-realGain && (w.better == nil || at.cost < w.better.cost) {
		w.better = at
	}
	return at
}

func (w *walk) moveTo(target float64, at *point) {
	w.direction = floats.SubTo(make([]float64, len(at.u)), at.u, w.last.u)
	floats.Scale(1/(target-w.target), w.direction)
	w.target, w.last = target, at
}

// reach follows the profile to a target, however high it rises. It returns nil if the model fails on the way.
func (w *walk) reach(target float64) *point {
	from := w.target
	strides := min(maxStrides, math.Ceil(2*math.Abs(target-from)/longestStride))
	for k := 1.0; k < strides; k++ {
		next := from + (target-from)*k/strides
		at := w.fitAt(next)
		if at == nil {
			return nil
		}
		w.moveTo(next, at)
	}
	return w.fitAt(target)
}

// height returns √(rise in cost/margin), which is nearly linear in the target, and 1 at an end.
func (w *walk) height(at *point) float64 {
	if at == nil {
		return math.Inf(1)
	}
	return math.Sqrt(max(0, at.objective-w.base) / (w.limit - w.base))
}

// end walks to one side, -1 or 1, until the profile crosses the limit, and then closes in on the crossing.
func (w *walk) end(side float64) End {
	edge, atEdge := w.edge(side)
	stride := w.deviation * math.Sqrt(2*(w.limit-w.base))
	for range maxStrides {
		if side*(edge-w.target) <= 0 {
			return w.endAt(w.last, atEdge)
		}
		if w.isSpent() {
			break
		}
		stride = min(stride, longestStride)
		next := w.target + side*stride
		if side*(edge-next) < 0 {
			next = edge
		}
		at := w.fitAt(next)
		before, height := w.height(w.last), w.height(at)
		if height >= 1-endError {
			return w.crossing(next, at)
		}
		w.moveTo(next, at)
		// Aim at the crossing, but trust the slope only so far.
		stride *= min(4, (1-height)/max(height-before, 0))
	}
	return w.endAt(w.last, Unfinished)
}

// edge returns the coordinate at which a walk to one side stops, and the reason.
func (w *walk) edge(side float64) (float64, Limit) {
	far := w.target + side*farthestWalk
	if w.function != nil {
		return far, Unlimited
	}
	// An optimum may lie far out where the profile is flat, so the walk also passes the start.
	if beyondStart := w.start()[w.index] + side*farthestWalk; side*(beyondStart-far) > 0 {
		far = beyondStart
	}
	low, high := w.scale.bounds()
	switch {
	case side < 0 && w.scale.GivenLow:
		return low, ByBound
	case side > 0 && w.scale.GivenHigh:
		return high, ByBound
	}
	return min(max(far, low), high), Unlimited
}

// crossing finds where the height is 1, between the last point and one outside, by regula falsi
// with every third step a bisection.
func (w *walk) crossing(outside float64, beyond *point) End {
	narrow := endError * math.Abs(outside-w.target)
	for k := range maxStrides {
		low, high := w.height(w.last), w.height(beyond)
		switch {
		case high <= 1+endError:
			return w.endAt(beyond, ByData)
		case w.isSpent():
			return w.endAt(w.last, Unfinished)
		case math.Abs(outside-w.target) < narrow && beyond == nil:
			return w.endAt(w.last, ByBound)
		}
		share := (1 - low) / (high - low)
		if beyond == nil || k%3 == 2 {
			share = 0.5
		}
		next := w.target + share*(outside-w.target)
		if next == w.target {
			break
		}
		if at := w.fitAt(next); w.height(at) < 1-endError {
			w.moveTo(next, at)
		} else {
			outside, beyond = next, at
		}
	}
	return w.endAt(w.last, ByData)
}

func (w *walk) endAt(at *point, limit Limit) End {
	x := w.values(at.u)
	if w.function == nil {
		return End{x[w.index], limit}
	}
	if at.objective-at.cost > pressed*(w.limit-w.base) {
		limit = ByBound
	}
	return End{w.function(x), limit}
}

// interval follows a profile to both sides, each with that much work. It also returns any better optimum.
func (f *Fit) interval(line tangent, work int) (interval Interval, better *point) {
	var ends []End
	for _, side := range []float64{-1, 1} {
		f.problem.allow(work)
		w := f.newWalk(line)
		ends = append(ends, w.end(side))
		if w.better != nil {
			better = w.better
		}
	}
	return Interval{ends[0], ends[1]}, better
}

// profileAll finds each unknown's interval, and returns a better optimum if it met one.
func (f *Fit) profileAll() (better *point) {
	f.Intervals = make([]Interval, len(f.X))
	for j := range f.X {
		line, _ := f.tangentOf(TheUnknown(j), true) // an unknown always has a value
		interval, found := f.interval(line, profileWork/(2*len(f.X)))
		isConfounded := slices.ContainsFunc(f.Confounded, func(g Group) bool { return slices.Contains(g.Members, j) })
		for _, end := range []*End{&interval.Low, &interval.High} {
			if isConfounded && end.Limit == ByData { // only a partner's bound can end a ridge
				end.Limit = ByBound
			}
		}
		f.Intervals[j] = interval
		if found != nil && (better == nil || found.cost < better.cost) {
			better = found
		}
	}
	f.findRivals(f.Intervals)
	return better
}

// IntervalOf returns the profile-likelihood interval of a target. One that is positive is taken to stay so.
func (f *Fit) IntervalOf(t Target) (Interval, error) {
	line, err := f.tangentOf(t, true)
	if err != nil {
		return Interval{}, err
	}
	interval, _ := f.interval(line, holdWork)
	return interval, nil
}
