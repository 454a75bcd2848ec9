package newton

import (
	"gonum.org/v1/gonum/floats"

	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

// roughPivot keeps the factors sparse however unequal the states are. The next step mends what it costs in accuracy.
const roughPivot = 1e-9

// findSparseStep is findStep for a large model. Deflation takes u wᵀ from the matrix, which would fill
// it, so the formula of Sherman and Morrison allows for that afterwards.
func (s *Solver) findSparseStep(x []float64) bool {
	w, a := s.work, s.c.Instance.JacobianWith(x, s.Active, s.Normals(s.c, x))
	isPivot, perCapita := s.Pivots(s.c.N), sparse.Places(s.PerCapita, s.c.N)
	infection, _ := numeric.Weigh(s.Deflation, x)
	u, weights := make([]float64, len(s.Active)), make([]float64, len(s.Active))
	for row, i := range s.Active {
		entries := a.Row(row)
		if x[i] > 0 && perCapita[i] >= 0 && !isPivot[i] {
			entries.Values[0] -= w.f[i] / x[i]
		}
		for k, column := range entries.Indices {
			entries.Values[k] *= w.scale[column]
		}
		rowScale := 1 / numeric.Largest(entries.Values)
		floats.Scale(rowScale, entries.Values)
		w.step[row] = -w.f[i] * rowScale
		if infection > 0 && s.c.IsInfected(i) {
			weights[row] = s.Deflation[i] * w.scale[row] / infection
			if !isPivot[i] {
				u[row] = -w.step[row]
			}
		}
	}
	w.sparseLU.DiagonalShare = roughPivot
	if !w.sparseLU.Factor(a.Pattern, a.Values) {
		return false
	}
	w.sparseLU.Solve(w.step)
	if infection > 0 {
		w.sparseLU.Solve(u)
		floats.AddScaled(w.step, floats.Dot(weights, w.step)/(1-floats.Dot(weights, u)), u)
	}
	floats.Mul(w.step, w.scale)
	return numeric.Finite(w.step...)
}

// Factors solve with a matrix, or its transpose, in place.
type Factors interface {
	Solve(b []float64)
	SolveTransposed(b []float64)
}

// NoRow is the argument of Factor that replaces none.
const NoRow = -1

// Factor factorises ∂G/∂x over the active states, and reports whether it can be inverted. The row
// with that place among them is first replaced by the identity's.
func (s *Solver) Factor(x []float64, replaced int) (Factors, bool) {
	if s.c.IsLarge() {
		rows := s.Normals(s.c, x)
		if replaced != NoRow {
			rows[s.Active[replaced]] = sparse.Vector{Indices: []int{s.Active[replaced]}, Values: []float64{1}}
		}
		a, lu := s.c.Instance.JacobianWith(x, s.Active, rows), &sparse.LU[float64]{}
		return lu, lu.Factor(a.Pattern, a.Values)
	}
	n := len(s.Active)
	a, lu := make([]float64, n*n), &numeric.LU{}
	s.Jacobian(x, a)
	if replaced != NoRow {
		clear(a[replaced*n:][:n])
		a[replaced*n+replaced] = 1
	}
	return lu, lu.Factor(a, n)
}
