package floquet

import (
	"errors"
	"math"
	"slices"
)

// A Ratio is a reproduction ratio, with its absolute error and the level of the mesh that gave it.
type Ratio struct {
	Value, Error float64
	Level        int
}

// Steps returns about how many steps its mesh has.
func (r Ratio) Steps() int { return coarsest << r.Level }

// The reasons that there is no ratio.
var (
	ErrNoDecay = errors.New("solutions of x' = -V(t)x do not die out")
	ErrNoRatio = errors.New("no R makes the largest Floquet multiplier of F(t)/R - V(t) equal to 1")
)

const (
	// The root in log R is found to this share of the tolerance, and a near one to nearTolerance.
	rootShare     = 1e-3
	nearTolerance = 1e-12
	// Halving the steps of a method of order 4 leaves an error of 1/15 of the change.
	richardson = 15
	rootSteps  = 100
	// maxCurvature bounds g''/g' for the growth g, as a function of log R.
	maxCurvature = 30.0
	// A ratio below exp(-logReach) is 0, and one above exp(logReach) is not found.
	logReach = 60
)

// Ratio returns the R at which the largest Floquet multiplier of x' = (F(t)/R - V(t))x is 1
// (Bacaër 2007; Wang and Zhao 2008). fv stores the n by n matrices F and V side by side. The mesh
// is halved until R changes by less than the relative tolerance.
func (s Season) Ratio(n int, fv func(t float64, dst []float64), tolerance float64) (Ratio, error) {
	return s.largestRatio(n, fv, func(b block) (Ratio, error) {
		coarse := 0.0
		for level := firstLevel; ; level++ {
			fine, err := b.ratio(level, coarse, rootShare*tolerance)
			change := math.Abs(fine - coarse)
			if err != nil || level > firstLevel && (change <= tolerance*fine || b.isFinest(level)) {
				return Ratio{fine + (fine-coarse)/richardson, change + (rootShare*tolerance+rounding)*fine, level}, err
			}
			coarse = fine
		}
	})
}

// RatioNear is Ratio for matrices close to those that gave near. It keeps to the same mesh, so
// that a difference between the two is not that of their meshes.
func (s Season) RatioNear(n int, fv func(t float64, dst []float64), near Ratio) (Ratio, error) {
	return s.largestRatio(n, fv, func(b block) (Ratio, error) {
		value, err := b.ratio(near.Level, near.Value, nearTolerance)
		return Ratio{value, near.Error, near.Level}, err
	})
}

func (s Season) largestRatio(n int, fv func(t float64, dst []float64), of func(block) (Ratio, error)) (Ratio, error) {
	parts, err := s.split(n, 2, fv)
	if err != nil {
		return Ratio{}, err
	}
	largest := Ratio{Level: firstLevel}
	for _, b := range parts {
		r, err := of(b)
		if err != nil {
			return Ratio{}, err
		}
		if r.Value > largest.Value {
			largest = r
		}
	}
	return largest, nil
}

// ratio solves on one mesh, from a guess if that is not 0.
func (b block) ratio(level int, guess, tolerance float64) (float64, error) {
	factors, err := b.factors(level)
	if err != nil {
		return 0, err
	}
	size := b.n * b.n
	growth := func(logR float64) float64 {
		share := math.Exp(-logR)
		exponents, err := b.exponents(factors, func(entries, a []float64) {
			for k := range a {
				a[k] = share*entries[k] - entries[size+k]
			}
		})
		if err != nil {
			return math.NaN()
		}
		return real(exponents[0])
	}
	from, stride := math.Log(guess), 1e-4
	if guess == 0 {
		from, stride = 0, 1
		if !(growth(math.Inf(1))*b.Period < -rounding) {
			return 0, ErrNoDecay
		}
	}
	infects := func(f factor) bool {
		return slices.ContainsFunc(f.entries[:size], func(v float64) bool { return v != 0 })
	}
	if !slices.ContainsFunc(factors, infects) {
		return 0, nil
	}
	logR, err := fallingRoot(growth, from, stride, tolerance)
	return math.Exp(logR), err
}

// fallingRoot finds where a falling function is 0, or -Inf if it is negative throughout. It takes
// secant steps while they stay inside the bracket and within a few strides, and else bisects.
func fallingRoot(g func(float64) float64, x, stride, tolerance float64) (float64, error) {
	low, high := math.Inf(-1), math.Inf(1)
	previous, before := math.NaN(), math.NaN()
	for step := range rootSteps {
		value := g(x)
		switch {
		case value == 0:
			return x, nil
		case math.IsNaN(value) || x > logReach:
			return 0, ErrNoRatio
		case x < -logReach:
			return math.Inf(-1), nil
		case value > 0:
			low = x
		default:
			high = x
		}
		next := x - value*(x-previous)/(value-before)
		// The error of a secant step is about the product of the errors of its two points.
		if math.Abs(next-x)*math.Abs(next-previous)*maxCurvature <= tolerance && math.Abs(x-previous) < 1/maxCurvature {
			return min(max(next, low), high), nil
		}
		if high-low <= tolerance {
			return x, nil
		}
		isBracketed := !math.IsInf(high-low, 1)
		isUseful := low < next && next < high
		switch {
		case isBracketed && (!isUseful || step%8 == 7):
			next = (low + high) / 2
		case !isBracketed && (!isUseful || math.Abs(next-x) > max(1, stride)):
			next, stride = x+math.Copysign(stride, value), 2*stride
		}
		previous, before, x = x, value, next
	}
	return 0, ErrNoRatio
}
