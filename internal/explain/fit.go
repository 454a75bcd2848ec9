package explain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A misfit says how far each printed entry is from its value when some parameters are changed: in
// units of its last digit, and with the weight that turns that into a relative error. It returns
// nil where the quantities do not exist.
type misfit func(values []float64) (misses, relative []float64)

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
		for range 12 {
			if within(misses, 0.02) == len(misses) {
				return values, misses
			}
			step := direction(f, values, misses, relative, robust)
			before, improved := loss(misses, relative, robust), false
			for try := 0; try < 4 && step != nil && !improved; try++ {
				next := slices.Clone(values)
				for k := range next {
					next[k] *= math.Exp(step[k] / math.Pow(3, float64(try)))
				}
				if m, _ := f(next); len(m) == len(misses) && loss(m, relative, robust) < before {
					values, misses, improved = next, m, true
				}
			}
			if !improved || loss(misses, relative, robust) > 0.9*before {
				break
			}
		}
	}
	return values, misses
}

// direction returns the Gauss-Newton step, or nil if some value has no effect.
func direction(f misfit, values, misses, relative []float64, robust bool) []float64 {
	const h = 1e-5
	n, target := len(values), make([]float64, len(misses))
	weights := slices.Clone(relative)
	for i, r := range misses {
		if robust {
			weights[i] = 1 / math.Hypot(1, r)
		}
		target[i] = -weights[i] * r
	}
	columns := make([][]float64, n)
	for k := range values {
		moved := slices.Clone(values)
		moved[k] *= 1 + h
		if columns[k], _ = f(moved); len(columns[k]) != len(misses) {
			return nil
		}
		for i, r := range misses {
			columns[k][i] = weights[i] * (columns[k][i] - r) / h
		}
	}
	step := leastSquares(columns, target)
	if step != nil {
		floats.Scale(min(1, 3/floats.Norm(step, math.Inf(1))), step)
	}
	return step
}

// leastSquares returns the combination of the columns nearest to the target, or nil if one is empty.
func leastSquares(columns [][]float64, target []float64) []float64 {
	n := len(columns)
	normal, right := make([]float64, n*n), make([]float64, n)
	for k, column := range columns {
		for j := range columns {
			normal[k*n+j] = floats.Dot(column, columns[j])
		}
		if right[k] = floats.Dot(column, target); !(normal[k*n+k] > 1e-18) || math.IsInf(normal[k*n+k], 0) || right[k] != right[k] {
			return nil
		}
		normal[k*n+k] *= 1 + 1e-9 // for parameters that act only together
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
