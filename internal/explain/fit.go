package explain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"epirepro/internal/numeric"
)

const (
	fitSteps    = 12    // of each loss; a slip that fits is found in far fewer
	stepCuts    = 4     // by a factor of 3 each, until the loss falls
	closeEnough = 0.02  // of a last digit
	stalled     = 0.9   // of the loss before a step
	logStep     = 1e-5  // for the derivatives
	longestStep = 3     // in the logarithm of a value
	noEffect    = 1e-18 // the squared length of a column that is only rounding
	// ridge keeps the normal equations solvable for parameters that act only together.
	ridge = 1e-9
)

// loss is Σ (relative error)², or if robust Σ log(1 + miss²).
func loss(misses, relative []float64, robust bool) (sum float64) {
	for i, r := range misses {
		if robust {
			sum += math.Log1p(r * r)
		} else {
			sum += r * r * relative[i] * relative[i]
		}
	}
	return sum
}

// within counts the entries that are no more than a few units off.
func within(misses []float64, units float64) (count int) {
	for _, r := range misses {
		count += truth(math.Abs(r) <= units)
	}
	return count
}

// mostlyWithin reports that two thirds of the entries are.
func mostlyWithin(misses []float64, units float64) bool {
	return 3*within(misses, units) >= 2*len(misses)
}

// fit minimises the misfit by damped Gauss-Newton steps in the logarithms of the values. It goes by
// relative errors first, which are nearly linear there, and then by a robust loss in last digits,
// under which one entry that is wrong for another reason does not spoil the rest.
func fit(f misfit, start []float64) (values, misses []float64) {
	values = slices.Clone(start)
	misses, relative := f(values)
	if misses == nil {
		return nil, nil
	}
	for _, robust := range []bool{false, true} {
		for range fitSteps {
			if within(misses, closeEnough) == len(misses) {
				return values, misses
			}
			before := loss(misses, relative, robust)
			values, misses = descend(f, values, misses, relative, robust)
			if progress := loss(misses, relative, robust) <= stalled*before; !progress {
				break
			}
		}
	}
	return values, misses
}

// descend takes as much of one step as lowers the loss, which may be none.
func descend(f misfit, values, misses, relative []float64, robust bool) (_, _ []float64) {
	step := direction(f, values, misses, relative, robust)
	for cuts := 0; cuts < stepCuts && step != nil; cuts++ {
		next := slices.Clone(values)
		for k := range next {
			next[k] *= math.Exp(step[k] / math.Pow(3, float64(cuts)))
		}
		if m, _ := f(next); len(m) == len(misses) && loss(m, relative, robust) < loss(misses, relative, robust) {
			return next, m
		}
	}
	return values, misses
}

// direction returns the Gauss-Newton step, or nil if some value has no effect.
func direction(f misfit, values, misses, relative []float64, robust bool) []float64 {
	target, weights := make([]float64, len(misses)), slices.Clone(relative)
	for i, r := range misses {
		if robust {
			weights[i] = 1 / math.Hypot(1, r)
		}
		target[i] = -weights[i] * r
	}
	columns := make([][]float64, len(values))
	for k := range values {
		moved := slices.Clone(values)
		moved[k] *= 1 + logStep
		columns[k], _ = f(moved)
		if len(columns[k]) != len(misses) {
			return nil
		}
		for i, r := range misses {
			columns[k][i] = weights[i] * (columns[k][i] - r) / logStep
		}
	}
	step := leastSquares(columns, target)
	if step != nil {
		floats.Scale(min(1, longestStep/floats.Norm(step, math.Inf(1))), step)
	}
	return step
}

// leastSquares returns the combination of the columns nearest to the target, by the normal
// equations, or nil if a column is empty.
func leastSquares(columns [][]float64, target []float64) []float64 {
	n := len(columns)
	normal, right := make([]float64, n*n), make([]float64, n)
	for k, column := range columns {
		for j := range columns {
			normal[k*n+j] = floats.Dot(column, columns[j])
		}
		right[k] = floats.Dot(column, target)
		if !numeric.Finite(normal[k*n+k], right[k]) || normal[k*n+k] <= noEffect {
			return nil
		}
		normal[k*n+k] *= 1 + ridge
	}
	if n == 1 {
		return []float64{right[0] / normal[0]}
	}
	var factors mat.Cholesky
	if !factors.Factorize(mat.NewSymDense(n, normal)) {
		return nil
	}
	solution := mat.NewVecDense(n, right)
	_ = factors.SolveVecTo(solution, solution) // the only error is a warning of poor conditioning
	return right
}
