package ode

import "math"

// A matrix holds J = dF/dx, and solves the two linear systems of an implicit step.
type matrix interface {
	evaluate(s *Solver)
	times(x, dst []float64)
	// grossRow returns Σ |Jᵢₖ xₖ|.
	grossRow(i int, x []float64) float64
	// factor prepares to solve with each shift times I, less J. A singular system solves to numbers that are not finite.
	factor(realShift float64, complexShift complex128, tol []float64)
	solveReal(b []float64)
	solveComplex(b []complex128)
}

// jacobian is dF/dx at a recent state.
type jacobian struct {
	matrix
	radius float64 // an estimate of the largest |eigenvalue|
	u, v   []float64
}

func newJacobian(sys System, n int) *jacobian {
	j := &jacobian{matrix: &sparseMatrix{}}
	if sys.Sparse == nil {
		j.matrix = newDenseMatrix(n)
	}
	allocate(n, &j.u, &j.v)
	return j
}

// update evaluates the Jacobian at the solver's state, whose tolerances are tol.
func (j *jacobian) update(s *Solver, tol []float64) {
	j.evaluate(s)
	j.estimateRadius(tol)
}

// isRounding reports whether rounding x could account for all of f.
func (j *jacobian) isRounding(x, f []float64) bool {
	for i := range f {
		if math.Abs(f[i]) > 4*epsilon*j.grossRow(i, x)+1/huge {
			return false
		}
	}
	return true
}

// estimateRadius runs a power iteration. It averages the growth over the
// last rounds, since that swings when the leading eigenvalues are complex.
func (j *jacobian) estimateRadius(tol []float64) {
	const settle, measure = 4, 4
	for i := range j.u {
		j.u[i] = tol[i] / float64(i+2)
	}
	product := 1.0
	for round := range settle + measure {
		j.times(j.u, j.v)
		growth, _ := norm(j.v, tol)
		if growth == 0 {
			j.radius = 0
			return
		}
		for i, v := range j.v {
			j.u[i] = v / growth
		}
		if round >= settle {
			product *= growth
		}
	}
	j.radius = math.Pow(product, 1.0/measure)
}
