package ode

import "math"

// jacobian is dF/dx at a recent state.
type jacobian struct {
	a      []float64 // row by row
	radius float64   // an estimate of the largest |eigenvalue|
	u, v   []float64
}

func newJacobian(n int) *jacobian {
	j := &jacobian{a: make([]float64, n*n)}
	allocate(n, &j.u, &j.v)
	return j
}

// update evaluates the Jacobian at the solver's state, whose tolerances are tol.
func (j *jacobian) update(s *Solver, tol []float64) {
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
	j.estimateRadius(tol)
}

// differenceStep is about √epsilon, where a forward difference's rounding and truncation balance.
const differenceStep = 1e-8

// difference mends the entries of a column that are not finite. It steps
// away from zero, where fractional powers end.
func (j *jacobian) difference(s *Solver, column int) {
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

// isRounding reports whether rounding x could account for all of f.
func (j *jacobian) isRounding(x, f []float64) bool {
	for i := range f {
		terms := 0.0
		for k, a := range j.a[i*len(x) : (i+1)*len(x)] {
			terms += math.Abs(a * x[k])
		}
		if math.Abs(f[i]) > 4*epsilon*terms+1/huge {
			return false
		}
	}
	return true
}

// estimateRadius runs a power iteration. It averages the growth over the
// last rounds, since that swings when the leading eigenvalues are complex.
func (j *jacobian) estimateRadius(tol []float64) {
	const settle, measure = 4, 4
	n := len(tol)
	for i := range j.u {
		j.u[i] = tol[i] / float64(i+2)
	}
	product := 1.0
	for round := range settle + measure {
		for i := range j.v {
			sum := 0.0
			for k, a := range j.a[i*n : (i+1)*n] {
				sum += a * j.u[k]
			}
			j.v[i] = sum
		}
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
