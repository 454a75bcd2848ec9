// Package numeric holds the small numerical tools of the analysis: vectors and dense matrices on
// gonum's LAPACK, polynomials, and roots in one variable. A matrix is a slice, row by row.
package numeric

import (
	"math"
	"slices"
)

// Finite reports whether no value is NaN or infinite.
func Finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v - v) {
			return false
		}
	}
	return true
}

// Largest returns max |vᵢ|.
func Largest(values []float64) (size float64) {
	for _, v := range values {
		size = max(size, math.Abs(v))
	}
	return size
}

// Resized returns a slice of length n, in the old one's memory if it fits.
func Resized[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }

// Weigh returns Σ wᵢxᵢ, and its size before cancellation, Σ |wᵢxᵢ|.
func Weigh(weights, x []float64) (total, gross float64) {
	for i, w := range weights {
		total += w * x[i]
		gross += math.Abs(w * x[i])
	}
	return total, gross
}

// Sum adds the entries of x at the given indices.
func Sum(x []float64, indices []int) (total float64) {
	for _, i := range indices {
		total += x[i]
	}
	return total
}

// Close reports whether a and b agree to a relative tolerance.
func Close(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b))
}

// AllClose reports whether each entry of x is Close to that of y.
func AllClose(x, y []float64, tolerance float64) bool {
	return slices.EqualFunc(x, y, func(a, b float64) bool { return Close(a, b, tolerance) })
}

// Midpoint returns (x + y)/2.
func Midpoint(x, y []float64) []float64 {
	middle := make([]float64, len(x))
	for i := range x {
		middle[i] = (x[i] + y[i]) / 2
	}
	return middle
}

// SameSupport reports whether x is non-negative, and 0 in just the entries where y is.
func SameSupport(x, y []float64) bool {
	return slices.EqualFunc(x, y, func(a, b float64) bool { return a >= 0 && (a == 0) == (b == 0) })
}
