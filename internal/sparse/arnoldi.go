package sparse

import (
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"
)

// krylovSize is the number of Arnoldi steps at one shift. Their cost grows as its square.
const krylovSize = 24

// invariant is the share of a vector, left after orthogonalisation, below which the space is closed.
const invariant = 1e-13

// A ritz is an approximate eigenvalue, with an estimate of its error.
type ritz struct {
	value complex128
	error float64
}

// An arnoldi finds the eigenvalues near a shift σ as the largest of (A - σI)⁻¹ (Saad 2011, chapters 6 and 8).
type arnoldi struct {
	a       *Matrix
	shifted []complex128
	lu      LU[complex128]
	basis   [krylovSize + 1][]complex128
}

func newArnoldi(a *Matrix) *arnoldi {
	m := &arnoldi{a: a, shifted: make([]complex128, len(a.Values))}
	for k := range m.basis {
		m.basis[k] = make([]complex128, a.N())
	}
	for i, v := range arbitrary(a.N()) {
		m.basis[0][i] = complex(v-1.5, 0)
	}
	cmplxs.ScaleReal(1/length(m.basis[0]), m.basis[0])
	return m
}

// arbitrary returns the same n numbers between 1 and 2 every time.
func arbitrary(n int) []float64 {
	random, x := rand.New(rand.NewPCG(1951, 1)), make([]float64, n)
	for i := range x {
		x[i] = 1 + random.Float64()
	}
	return x
}

func length(x []complex128) float64 { return real(cmplx.Sqrt(cmplxs.Dot(x, x))) }

// near returns the Ritz values at a shift, or nil if it cannot.
func (m *arnoldi) near(σ complex128) []ritz {
	for k, v := range m.a.Values {
		m.shifted[k] = complex(v, 0)
	}
	for _, diagonal := range m.a.Start[:m.a.N()] {
		m.shifted[diagonal] -= σ
	}
	if !m.lu.Factor(m.a.Pattern, m.shifted) {
		return nil
	}
	var hessenberg [][]complex128 // by columns
	remainder := 0.0
	for k := range krylovSize {
		w, column := m.basis[k+1], make([]complex128, krylovSize+1)
		copy(w, m.basis[k])
		m.lu.Solve(w)
		size := length(w)
		if !(size > 0 && size-size == 0) {
			return nil
		}
		for range 2 { // once leaves too much rounding behind
			for j, q := range m.basis[:k+1] {
				share := cmplxs.Dot(q, w)
				cmplxs.AddScaled(w, -share, q)
				column[j] += share
			}
		}
		remainder = length(w)
		column[k+1] = complex(remainder, 0)
		hessenberg = append(hessenberg, column)
		if remainder <= invariant*size {
			break
		}
		cmplxs.ScaleReal(1/remainder, w)
	}
	return ritzValues(hessenberg, remainder, σ)
}

// ritzValues maps each eigenvalue θ of H to σ + 1/θ. Gonum has no complex eigensolver, so H = P + iQ
// is taken as the real matrix (P -Q; Q P). An eigenvector (p, q) of that gives H's as p + iq, which
// vanishes for those that belong to the conjugate of H.
func ritzValues(columns [][]complex128, remainder float64, σ complex128) (values []ritz) {
	n := len(columns)
	embedded := mat.NewDense(2*n, 2*n, nil)
	for j, column := range columns {
		for i, h := range column[:n] {
			embedded.Set(i, j, real(h))
			embedded.Set(n+i, n+j, real(h))
			embedded.Set(i, n+j, -imag(h))
			embedded.Set(n+i, j, imag(h))
		}
	}
	var eigen mat.Eigen
	if !eigen.Factorize(embedded, mat.EigenRight) {
		return nil
	}
	var vectors mat.CDense
	eigen.VectorsTo(&vectors)
	y := make([]complex128, n)
	for k, θ := range eigen.Values(nil) {
		for i := range y {
			y[i] = vectors.At(i, k) + 1i*vectors.At(n+i, k)
		}
		const vanished = 0.5 // its length is √2 or 0, or between where H is real
		if size := length(y); size > vanished && θ != 0 {
			residual := remainder * cmplx.Abs(y[n-1]) / size
			values = append(values, ritz{σ + 1/θ, residual / cmplx.Abs(θ*θ)})
		}
	}
	return values
}
