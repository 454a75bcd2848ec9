// Package floquet analyses equations that repeat with a period: their periodic solutions, the
// Floquet exponents of linear ones, and the reproduction ratio of x' = (F(t) - V(t))x.
//
// Matrices are slices, row by row. Each result comes with an estimate of its error.
package floquet

import (
	"math"
	"slices"
)

// A Season is one period, with the times inside it at which the equations jump or have a corner.
type Season struct {
	Period float64
	Breaks []float64 // rising, strictly between 0 and Period
}

// scanPoints is how many times NewSeason looks at. It misses a switch that is undone between two.
const scanPoints = 2048

// NewSeason finds the breaks. branches stores count numbers that change exactly at them, such as
// the truth of each condition on time.
func NewSeason(period float64, count int, branches func(t float64, dst []float64)) Season {
	s := Season{Period: period}
	if count == 0 {
		return s
	}
	before, now := make([]float64, count), make([]float64, count)
	differs := func(t float64) bool {
		branches(t, now)
		return slices.Compare(before, now) != 0
	}
	const edge = 1e-12 // a break this near an end of the period is that end
	low := edge * period
	branches(low, before)
	for k := 1; k <= scanPoints && len(s.Breaks) < scanPoints; {
		high := period * min(float64(k)/scanPoints, 1-edge)
		if !differs(high) {
			low, k = high, k+1
			continue
		}
		for middle := (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2 {
			if differs(middle) {
				high = middle
			} else {
				low = middle
			}
		}
		s.Breaks = append(s.Breaks, high)
		low = high + edge*period
		branches(low, before)
	}
	return s
}

// coarsest is the number of steps in a period at level 0.
const coarsest = 16

// steps calls visit for each step of a mesh that has the breaks among its points. Each level halves
// the steps of the one before.
func (s Season) steps(level int, visit func(start, length float64)) {
	start := 0.0
	for _, end := range append(slices.Clip(s.Breaks), s.Period) {
		count := int(math.Ceil(coarsest*(end-start)/s.Period)) << level
		length := (end - start) / float64(count)
		for k := range count {
			visit(start+float64(k)*length, length)
		}
		start = end
	}
}

// gaussOffset places the two Gauss nodes on either side of the middle of a unit step.
var gaussOffset = math.Sqrt(3) / 6

// Mean returns the average over the period of the count numbers that f stores, by Gauss's rule of
// two nodes on a mesh of the given level.
func (s Season) Mean(level, count int, f func(t float64, dst []float64)) []float64 {
	mean, values := make([]float64, count), make([]float64, count)
	s.steps(level, func(start, length float64) {
		for _, θ := range [...]float64{0.5 - gaussOffset, 0.5 + gaussOffset} {
			f(start+θ*length, values)
			for k, v := range values {
				mean[k] += v * length / (2 * s.Period)
			}
		}
	})
	return mean
}
