package estimate

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Target is a number that a profile follows: one of the unknowns, or a function of them.
type Target struct {
	index    int
	function func(x []float64) float64
}

// TheUnknown returns the target that is unknown j.
func TheUnknown(j int) Target { return Target{index: j} }

// Function returns the target g(x), which is NaN where it has no value.
func Function(g func(x []float64) float64) Target { return Target{index: -1, function: g} }

// A hold keeps a target at one value during a descent. An unknown is simply left out of the steps.
// A function is kept there by the penalty weight/2·gap², with the gap measured in its coordinate.
type hold struct {
	Target
	scale  Unknown // gives the coordinate
	target float64 // a coordinate
	weight float64
}

// free holds nothing.
var free = hold{Target: Target{index: -1}}

const (
	// stiffness is the penalty's curvature over the profile's own. The gap is then one part in
	// stiffness of the way from the optimum.
	stiffness = 1e4
	// widestError is the standard error, in a coordinate, assumed for a target that is hardly determined.
	widestError = 0.3
	// gapStep is the step in a coordinate for the slopes of a function.
	gapStep = 1e-5
)

func (h hold) fixes(j int) bool { return h.index == j }

func (h hold) gap(x []float64) float64 {
	if h.function == nil {
		return 0
	}
	return h.scale.coordinate(h.function(x)) - h.target
}

func (h hold) at(target float64) hold {
	h.target = target
	return h
}

// gapSlopes returns the gradient of the held target's coordinate.
func (p *Problem) gapSlopes(u []float64, h hold) []float64 {
	slopes := make([]float64, len(u))
	if h.function == nil {
		slopes[h.index] = 1
		return slopes
	}
	here := h.gap(p.values(u))
	for j := range u {
		for _, step := range []float64{gapStep, -gapStep} {
			moved := slices.Clone(u)
			moved[j] += step
			if slope := (h.gap(p.values(moved)) - here) / step; isFinite(slope) {
				slopes[j] = slope
				break
			}
		}
	}
	return slopes
}

// A tangent is the profile of a target near the best fit.
type tangent struct {
	hold                // at the target's best value
	deviation float64   // the standard error of its coordinate
	direction []float64 // how the coordinates move with it
}

// tangentOf linearises a profile. A function is followed in its logarithm if it is to stay positive.
func (f *Fit) tangentOf(t Target, staysPositive bool) (tangent, error) {
	p, h := f.problem, hold{Target: t}
	value := f.ValueOf(t)
	switch {
	case !isFinite(value):
		return tangent{}, errors.New("it has no value at the best fit")
	case t.function == nil:
		h.scale = p.Unknowns[t.index]
	case value == 0:
		h.scale.knee = 1
	case value < 0 || !staysPositive:
		h.scale.knee = math.Abs(value)
	}
	h.target = h.scale.coordinate(value)
	slopes := p.gapSlopes(f.best.u, h)
	direction, variance := covariance(f.best, slopes)
	line := tangent{hold: h, deviation: widestError, direction: direction}
	if variance > 0 {
		floats.Scale(1/variance, direction)
		line.deviation = min(math.Sqrt(variance), widestError)
	}
	if t.function != nil {
		line.weight = stiffness / (line.deviation * line.deviation)
	}
	return line, nil
}

// covariance returns that of each coordinate with a target that has these slopes, and the target's own
// variance. It takes every coordinate to be known to within 1 beforehand, so that both are finite.
func covariance(at *point, slopes []float64) (withEach []float64, variance float64) {
	all := make([]int, len(slopes))
	for j := range all {
		all[j] = j
	}
	withEach = solveDamped(at.information, slopes, all, 1)
	if withEach == nil {
		withEach = slices.Clone(slopes)
	}
	return withEach, floats.Dot(slopes, withEach)
}

// ValueOf returns a target at the best fit.
func (f *Fit) ValueOf(t Target) float64 {
	if t.function == nil {
		return f.X[t.index]
	}
	return t.function(f.X)
}

// A Held is the best fit that gives a target some other value.
type Held struct {
	Estimate
	// IsAsGood reports that it lies within the margin of an interval, so the data do not reject it.
	IsAsGood bool
	// IsReached is false if no choice within the bounds gave a function that value.
	IsReached bool
	// IsLocalOptimum reports that a search from it, with nothing held, would stay there.
	IsLocalOptimum bool
}

// Hold fits the unknowns again with a target kept at a value, which may lie outside its own bounds.
// Before it rejects the value it searches globally. An error says that it cannot tell.
func (f *Fit) Hold(t Target, value float64) (Held, error) {
	p := f.problem
	line, err := f.tangentOf(t, value > 0)
	if err != nil {
		return Held{}, err
	}
	if t.function == nil && line.scale.knee == 0 && value <= 0 {
		return f.holdAtZero(t, value)
	}
	h := line.at(line.scale.coordinate(value))
	p.allow(holdWork)
	walk := f.newWalk(line)
	best := walk.reach(h.target)
	if best == nil || best.objective > walk.limit {
		best = f.searchHeld(h, best)
	}
	if best == nil {
		return Held{}, errors.New("the model could not be run with that value")
	}
	held := Held{Estimate: p.estimate(best), IsAsGood: best.objective <= walk.limit}
	held.IsReached = held.IsAsGood || best.objective-best.cost < best.cost-walk.base
	if !held.IsAsGood && !best.converged && p.isSpent() {
		return held, errors.New("the fit with that value held did not converge within its limit of work")
	}
	held.IsLocalOptimum = !held.IsAsGood && held.IsReached && p.isLocalOptimum(best, h)
	return held, nil
}

// isLocalOptimum reports whether a held fit stays where it is once released, and not for lack of any slope.
func (p *Problem) isLocalOptimum(at *point, h hold) bool {
	p.allow(holdWork)
	released := p.descend(at.u, free, medium)
	if released == nil || !released.converged || distance(released, at) > apart {
		return false
	}
	_, variance := covariance(released, p.gapSlopes(released.u, h))
	return variance < widestError*widestError
}

// holdAtZero stands in for a value that an unknown's logarithm cannot reach.
func (f *Fit) holdAtZero(t Target, value float64) (Held, error) {
	held, err := f.Hold(t, f.problem.Unknowns[t.index].Low/reach)
	if value < 0 && held.IsAsGood {
		return held, errors.New("the search keeps it above 0; give it a range that lets it be negative")
	}
	held.IsReached = value == 0
	return held, err
}

// searchHeld returns the best of a global search and of a point already known, which may be nil.
func (f *Fit) searchHeld(h hold, known *point) *point {
	p := f.problem
	given := [][]float64{p.start()}
	for _, m := range f.minima {
		given = append(given, m.u)
	}
	p.allow(holdWork)
	found := p.search(given, h).minima
	if found == nil {
		return known
	}
	p.allow(holdWork)
	polished := p.descend(slices.MinFunc(found, byObjective).u, h, medium)
	if polished == nil || known != nil && known.objective < polished.objective {
		return known
	}
	return polished
}
