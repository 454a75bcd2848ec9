package ode

import (
	"math"

	"epirepro/internal/sparse"
)

// sparseMatrix is the Jacobian of a large system.
type sparseMatrix struct {
	a           *sparse.Matrix
	realPart    shiftedSystem[float64]
	complexPart shiftedSystem[complex128]
}

// evaluate takes an entry that is not finite as 0. That can slow Newton's iteration, but not mislead it.
func (j *sparseMatrix) evaluate(s *Solver) {
	j.a = s.sys.Sparse(s.t, s.x)
	for k, a := range j.a.Values {
		if !isFinite(a) {
			j.a.Values[k] = 0
		}
	}
}

func (j *sparseMatrix) times(x, dst []float64) { j.a.Times(x, dst) }

func (j *sparseMatrix) grossRow(i int, x []float64) float64 {
	_, gross := j.a.Row(i).Weigh(x)
	return gross
}

func (j *sparseMatrix) factor(realShift float64, complexShift complex128, _ []float64) {
	j.realPart.factor(j.a, realShift, func(v float64) float64 { return v })
	j.complexPart.factor(j.a, complexShift, func(v float64) complex128 { return complex(v, 0) })
}

func (j *sparseMatrix) solveReal(b []float64)       { j.realPart.solve(b) }
func (j *sparseMatrix) solveComplex(b []complex128) { j.complexPart.solve(b) }

// A shiftedSystem is shift·I - J, factorised.
type shiftedSystem[T sparse.Scalar] struct {
	entries    []T
	lu         sparse.LU[T]
	isSingular bool
	undefined  T
}

func (s *shiftedSystem[T]) factor(a *sparse.Matrix, shift T, convert func(float64) T) {
	s.entries, s.undefined = s.entries[:0], convert(math.NaN())
	for _, v := range a.Values {
		s.entries = append(s.entries, convert(-v))
	}
	for _, diagonal := range a.Start[:a.N()] {
		s.entries[diagonal] += shift
	}
	s.isSingular = !s.lu.Factor(a.Pattern, s.entries)
}

func (s *shiftedSystem[T]) solve(b []T) {
	if !s.isSingular {
		s.lu.Solve(b)
		return
	}
	for i := range b {
		b[i] = s.undefined
	}
}
