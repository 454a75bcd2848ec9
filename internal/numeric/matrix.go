package numeric

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

func general(a []float64, rows, columns int) blas64.General {
	return blas64.General{Rows: rows, Cols: columns, Stride: max(1, columns), Data: a}
}

// Block returns the rows and columns in index of a matrix with n columns.
func Block(a []float64, n int, index []int) []float64 {
	b := make([]float64, 0, len(index)*len(index))
	for _, i := range index {
		for _, j := range index {
			b = append(b, a[i*n+j])
		}
	}
	return b
}

// An LU is a square matrix factorised with partial pivoting. Its memory is reused.
type LU struct {
	factors blas64.General
	pivots  []int
}

// Factor overwrites the n by n matrix a with its factors, and reports whether it can be inverted.
func (f *LU) Factor(a []float64, n int) bool {
	f.factors, f.pivots = general(a, n, n), Resized(f.pivots, n)
	return Finite(a...) && (n == 0 || lapack64.Getrf(f.factors, f.pivots))
}

// Solve overwrites B, which has one row for each of the matrix's, with A⁻¹B.
func (f *LU) Solve(b []float64) { f.solve(blas.NoTrans, b) }

// SolveTransposed overwrites B with A⁻ᵀB.
func (f *LU) SolveTransposed(b []float64) { f.solve(blas.Trans, b) }

func (f *LU) solve(transpose blas.Transpose, b []float64) {
	if n := f.factors.Rows; n > 0 && len(b) > 0 {
		lapack64.Getrs(transpose, f.factors, general(b, n, len(b)/n), f.pivots)
	}
}
