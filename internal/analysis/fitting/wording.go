package fitting

import (
	"fmt"
	"math"
	"strings"

	"epirepro/internal/estimate"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// LossName names what a loss minimises, in a sentence.
func LossName(loss string) string {
	if loss == spec.LeastSquares {
		return "sum of squares"
	}
	return "negative log-likelihood"
}

// Members returns the names of a group's unknowns.
func (r *Result) Members(g estimate.Group) (names []string) {
	for _, j := range g.Members {
		names = append(names, r.Names[j])
	}
	return names
}

// Undetermined lists the unknowns, outside any group, to which the data set no limit on either side.
func (r *Result) Undetermined() (names []string) {
	grouped := map[int]bool{}
	for _, g := range r.Confounded {
		for _, j := range g.Members {
			grouped[j] = true
		}
	}
	isOpen := func(end estimate.End) bool { return end.Limit == estimate.Unlimited || end.Limit == estimate.ByBound }
	for j, interval := range r.Intervals {
		if !grouped[j] && isOpen(interval.Low) && isOpen(interval.High) {
			names = append(names, r.Names[j])
		}
	}
	return names
}

// sameRate is how near to 1 or −1 the rates of a pair must be to make a ratio or a product.
const sameRate = 1e-3

// Combination says what the data do determine of a pair, such as "rho*N = 7072", or is "".
func (r *Result) Combination(g estimate.Group) string {
	if len(g.Rates) != 2 {
		return ""
	}
	a, b := r.X[g.Members[0]], r.X[g.Members[1]]
	isNear := func(x, y float64) bool { return math.Abs(x-y) <= sameRate*math.Abs(y) }
	write := func(operator string, value float64) string {
		return fmt.Sprintf("%s = %s", strings.Join(r.Members(g), operator), printed.Format(value, 4))
	}
	// A sum and a product change alike where the two are equal, so the optimum is moved to tell them apart.
	const factor = 1.5
	switch rate := g.Rates[1]; {
	case isNear(rate, -1) && r.fitsAlike(g, a/factor, b*factor):
		return write("*", a*b)
	case isNear(rate, 1) && r.fitsAlike(g, a/factor, b/factor):
		return write("/", a/b)
	case isNear(rate*b, -a) && r.fitsAlike(g, a/factor, b+a-a/factor):
		return write(" + ", a+b)
	}
	return ""
}

// fitsAlike reports whether the predictions stay as they are when a pair takes other values.
func (r *Result) fitsAlike(g estimate.Group, a, b float64) bool {
	const tolerance, alike = 1e-9, 1e-10 // the second is of a sum of squares
	x, means := append([]float64(nil), r.X...), make([]float64, len(r.Means))
	x[g.Members[0]], x[g.Members[1]] = a, b
	if r.predictor.Predict(x, tolerance, means) != nil {
		return false
	}
	return estimate.SumOfSquares(means, r.Means) <= alike*estimate.SumOfSquares(r.Means, make([]float64, len(means)))
}
