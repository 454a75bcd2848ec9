package generation

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

// mostDense is the number of infected states past which F V⁻¹ is never formed.
const mostDense = 1000

// sparseF is F for a large model.
func (s *Split) sparseF(c *analysis.Case, x []float64) *sparse.Matrix {
	values, places := model.Evaluate(s.Program, c.P, 0, x), sparse.Places(c.Infected, c.N)
	starts := model.RowStarts(s.Entries, len(c.Infected))
	return sparse.Build(len(c.Infected), len(values), func(row int, add func(int, float64)) {
		for k := starts[row]; k < starts[row+1]; k++ {
			add(places[s.Entries[k].Column], values[k])
		}
	})
}

// withSparseF finds R0 by iteration, which rests on the hypotheses of the threshold theorem. Where they
// fail, the dense construction takes over, and says how.
func withSparseF(c *analysis.Case, f *sparse.Matrix, x []float64) (*Matrix, error) {
	v, work := sparseV(f, c.Instance.SparseJacobian(0, x, c.Infected)), workspaces.Of(c)
	_, _, hasNegative := f.Find(func(_, _ int, value float64) bool { return !(value >= 0) })
	_, _, drains := v.Find(func(i, j int, value float64) bool { return i != j && !(value <= 0) })
	isRegular := !hasNegative && !drains && numeric.Largest(f.Values) > 0 &&
		sparse.FactorM(&work.sparseLU, v.Pattern, v.Values) && work.sparseLU.Cancellation() > singularPivot
	switch {
	case isRegular && numeric.Finite(v.Values...):
		r0, err := work.perron.Radius(f, v, &work.sparseLU)
		return &Matrix{R0: r0, sparseF: f, sparseV: v}, err
	case len(c.Infected) > mostDense:
		return nil, fmt.Errorf("with over %d infected states R0 is computed only if F is non-negative and not 0, and V is a non-singular M-matrix", mostDense)
	}
	return withDenseF(c, f.Dense(), x)
}

// sparseV returns F - J, without the entries that cancel.
func sparseV(f, jacobian *sparse.Matrix) *sparse.Matrix {
	ofF, left := make([]float64, f.N()), make([]float64, f.N())
	return sparse.Build(f.N(), f.N(), func(i int, add func(int, float64)) {
		f.Row(i).AddTo(ofF, 1)
		f.Row(i).AddTo(left, 1)
		jacobian.Row(i).AddTo(left, -1)
		for _, columns := range [][]int{jacobian.Row(i).Indices, f.Row(i).Indices} {
			for _, j := range columns {
				if cancels := math.Abs(left[j]) <= analysis.Cancelled*math.Abs(ofF[j]); !cancels {
					add(j, left[j])
				}
				ofF[j], left[j] = 0, 0
			}
		}
	})
}

func (g *Matrix) sparseVectors() (u, v []float64, err error) {
	pair, err := sparse.Vectors(g.sparseF, g.sparseV, g.R0, 0)
	if err != nil {
		return nil, nil, err
	}
	if !pair.Simple {
		return nil, nil, errNotSimple
	}
	u, v = pair.Left, pair.Right
	floats.Scale(1/floats.Norm(v, 2), v)
	outflow := make([]float64, len(v))
	g.sparseV.Times(v, outflow)
	floats.Scale(1/floats.Dot(u, outflow), u)
	return u, v, nil
}
