package numeric

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// ErrNotSmooth is the error for a Jacobian with an entry that is not finite.
var ErrNotSmooth = errors.New("the equations have no finite derivative there")

// simpleGap is the relative distance from the rest at which an eigenvalue counts as simple. Closer
// than that, its eigenvectors are mostly rounding error.
const simpleGap = 1e-9

// An eigensystem holds eigenvalues and, in columns, the eigenvectors of the real ones.
type eigensystem struct {
	values      []complex128
	left, right []float64
}

// decompose applies the QR algorithm (LAPACK's dgeev) to a copy of a.
func decompose(a []float64, n int, vectors bool) (eigensystem, error) {
	var e eigensystem
	if !Finite(a...) { // LAPACK would not return
		return e, ErrNotSmooth
	}
	if n == 0 {
		return e, nil
	}
	jobLeft, jobRight := lapack.LeftEVNone, lapack.RightEVNone
	left, right := general(nil, 0, 0), general(nil, 0, 0)
	if vectors {
		e.left, e.right = make([]float64, n*n), make([]float64, n*n)
		jobLeft, jobRight = lapack.LeftEVCompute, lapack.RightEVCompute
		left, right = general(e.left, n, n), general(e.right, n, n)
	}
	room := make([]float64, n*n+6*n)
	re, im, work := room[n*n:][:n], room[n*n+n:][:n], room[n*n+2*n:]
	copy(room, a)
	unconverged := lapack64.Geev(jobLeft, jobRight, general(room, n, n), re, im, left, right, work, len(work))
	if unconverged > 0 || !Finite(re...) || !Finite(im...) {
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
	SortEigenvalues(e.values)
	return e.values, err
}

// SortEigenvalues puts the largest real part first, and the upper of a pair before the lower.
func SortEigenvalues(values []complex128) {
	slices.SortFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
	})
}

// SpectralRadius returns max |λ| over the eigenvalues of the n by n matrix a.
func SpectralRadius(a []float64, n int) (float64, error) {
	switch n {
	case 1:
		return math.Abs(a[0]), nil
	case 2:
		mean, half := (a[0]+a[3])/2, (a[0]-a[3])/2
		if discriminant := half*half + a[1]*a[2]; discriminant >= 0 && Finite(discriminant) {
			return math.Abs(mean) + math.Sqrt(discriminant), nil
		}
	}
	e, err := decompose(a, n, false)
	radius := 0.0
	for _, z := range e.values {
		radius = max(radius, cmplx.Abs(z))
	}
	return radius, err
}

// An Eigenpair is a real eigenvalue with its eigenvectors, each signed so that its sum is positive.
type Eigenpair struct {
	Value       float64
	Left, Right []float64
	Simple      bool // it is real, and stands clear of the other eigenvalues
}

// Dominant returns the eigenvalue with the largest real part. By the theorem of Perron and
// Frobenius it is real if no entry off the diagonal is negative.
func Dominant(a []float64, n int) (Eigenpair, error) {
	e, err := decompose(a, n, true)
	if err != nil {
		return Eigenpair{}, err
	}
	top := 0
	for i, z := range e.values {
		if real(z) > real(e.values[top]) {
			top = i
		}
	}
	pair := Eigenpair{Value: real(e.values[top]), Simple: imag(e.values[top]) == 0}
	for i, z := range e.values {
		if i != top && math.Hypot(real(z)-pair.Value, imag(z)) <= simpleGap*math.Abs(pair.Value) {
			pair.Simple = false
		}
	}
	pair.Left, pair.Right = positiveColumn(e.left, n, top), positiveColumn(e.right, n, top)
	return pair, nil
}

func positiveColumn(a []float64, n, column int) []float64 {
	v, sum := make([]float64, n), 0.0
	for i := range v {
		v[i] = a[i*n+column]
		sum += v[i]
	}
	floats.Scale(math.Copysign(1, sum), v)
	return v
}
