package analysis

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// Matrices in this package are slices, row by row.
func general(a []float64, rows, columns int) blas64.General {
	return blas64.General{Rows: rows, Cols: columns, Stride: max(1, columns), Data: a}
}

func finite(values ...float64) bool {
	for _, v := range values {
		if v-v != 0 {
			return false
		}
	}
	return true
}

func largest(values []float64) (size float64) {
	for _, v := range values {
		size = max(size, math.Abs(v))
	}
	return size
}

// sized returns a slice of length n, in the old one's memory if it fits.
func sized[T any](old []T, n int) []T { return slices.Grow(old[:0], n)[:n] }

// block returns the rows and columns of the n by n matrix a that are in index.
func block(a []float64, n int, index []int) []float64 {
	b := make([]float64, 0, len(index)*len(index))
	for _, i := range index {
		for _, j := range index {
			b = append(b, a[i*n+j])
		}
	}
	return b
}

// An lu is a factorised square matrix.
type lu struct {
	blas64.General
	pivots []int
}

// factor overwrites a, and reports whether it could be inverted.
func (f *lu) factor(a []float64, n int) bool {
	f.General, f.pivots = general(a, n, n), sized(f.pivots, n)
	return finite(a...) && (n == 0 || lapack64.Getrf(f.General, f.pivots))
}

// solve overwrites b, which has one row for each of the matrix's, with the solution.
func (f *lu) solve(transpose blas.Transpose, b []float64) {
	if f.Rows > 0 && len(b) > 0 {
		lapack64.Getrs(transpose, f.General, general(b, f.Rows, len(b)/f.Rows), f.pivots)
	}
}

var errNotSmooth = errors.New("the equations have no finite derivative there")

// An eigensystem holds eigenvalues and, in columns, the eigenvectors of the real ones.
type eigensystem struct {
	values      []complex128
	left, right []float64
}

// decompose leaves a as it is.
func decompose(a []float64, n int, vectors bool) (eigensystem, error) {
	var e eigensystem
	if !finite(a...) { // LAPACK would not return
		return e, errNotSmooth
	}
	if n == 0 {
		return e, nil
	}
	jobLeft, jobRight := lapack.LeftEVNone, lapack.RightEVNone
	left, right := general(nil, 0, 0), general(nil, 0, 0)
	if vectors {
		e.left, e.right = make([]float64, n*n), make([]float64, n*n)
		jobLeft, jobRight, left, right = lapack.LeftEVCompute, lapack.RightEVCompute, general(e.left, n, n), general(e.right, n, n)
	}
	room := make([]float64, n*n+6*n)
	re, im, work := room[n*n:][:n], room[n*n+n:][:n], room[n*n+2*n:]
	copy(room, a)
	if lapack64.Geev(jobLeft, jobRight, general(room, n, n), re, im, left, right, work, len(work)) > 0 || !finite(re...) || !finite(im...) {
		return e, errors.New("the eigenvalue iteration did not converge")
	}
	e.values = make([]complex128, n)
	for i := range n {
		e.values[i] = complex(re[i], im[i])
	}
	return e, nil
}

// Eigenvalues returns those of the n by n matrix a, the largest real part first.
func Eigenvalues(a []float64, n int) ([]complex128, error) {
	e, err := decompose(a, n, false)
	slices.SortFunc(e.values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
	})
	return e.values, err
}

// dominant returns the eigenvalue with the largest real part, which for the matrices here is real,
// with its left and right eigenvectors, and whether it stands clear of the others.
func dominant(a []float64, n int) (value float64, left, right []float64, simple bool, err error) {
	e, err := decompose(a, n, true)
	if err != nil {
		return 0, nil, nil, false, err
	}
	top := 0
	for i, z := range e.values {
		if real(z) > real(e.values[top]) {
			top = i
		}
	}
	value, simple = real(e.values[top]), imag(e.values[top]) == 0
	for i, z := range e.values {
		simple = simple && (i == top || math.Hypot(real(z)-value, imag(z)) > 1e-9*math.Abs(value))
	}
	column := func(vectors []float64) []float64 {
		v, sum := make([]float64, n), 0.0
		for i := range v {
			v[i] = vectors[i*n+top]
			sum += v[i]
		}
		for i := range v {
			v[i] *= math.Copysign(1, sum)
		}
		return v
	}
	return value, column(e.left), column(e.right), simple, nil
}
