package ode

import "math"

// denseMatrix is the Jacobian of a small system.
type denseMatrix struct {
	a         []float64 // row by row
	u, v      []float64
	realLU    *lu[float64]
	complexLU *lu[complex128]
}

func newDenseMatrix(n int) *denseMatrix {
	j := &denseMatrix{
		a:         make([]float64, n*n),
		realLU:    newLU(n, math.Abs),
		complexLU: newLU(n, func(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }),
	}
	allocate(n, &j.u, &j.v)
	return j
}

func (j *denseMatrix) evaluate(s *Solver) {
	if s.sys.Jacobian != nil {
		s.sys.Jacobian(s.t, s.x, j.a)
	} else {
		for i := range j.a {
			j.a[i] = math.NaN()
		}
	}
	for i, a := range j.a {
		if !isFinite(a) {
			j.difference(s, i%len(s.x))
		}
	}
}

// differenceStep is about √epsilon, where a forward difference's rounding and truncation balance.
const differenceStep = 1e-8

// difference mends the entries of a column that are not finite. It steps
// away from zero, where fractional powers end.
func (j *denseMatrix) difference(s *Solver, column int) {
	x := s.x[column]
	copy(j.u, s.x)
	j.u[column] += math.Copysign(max(differenceStep*math.Abs(x), s.opt.AbsTol[column]), x)
	s.sys.F(s.t, j.u, j.v)
	for row, f := range j.v {
		if entry := &j.a[row*len(s.x)+column]; !isFinite(*entry) {
			*entry = (f - s.f[row]) / (j.u[column] - x)
			if !isFinite(*entry) {
				*entry = 0
			}
		}
	}
}

func (j *denseMatrix) times(x, dst []float64) {
	for i := range dst {
		sum := 0.0
		for k, a := range j.a[i*len(x):][:len(x)] {
			sum += a * x[k]
		}
		dst[i] = sum
	}
}

func (j *denseMatrix) grossRow(i int, x []float64) (terms float64) {
	for k, a := range j.a[i*len(x):][:len(x)] {
		terms += math.Abs(a * x[k])
	}
	return terms
}

func (j *denseMatrix) factor(realShift float64, complexShift complex128, tol []float64) {
	for i, a := range j.a {
		j.realLU.a[i], j.complexLU.a[i] = -a, complex(-a, 0)
	}
	j.realLU.factor(realShift, tol)
	j.complexLU.factor(complexShift, tol)
}

func (j *denseMatrix) solveReal(b []float64)       { j.realLU.solve(b) }
func (j *denseMatrix) solveComplex(b []complex128) { j.complexLU.solve(b) }
