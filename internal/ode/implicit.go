package ode

import "math"

// Radau IIA with three stages. The inverse of its matrix A has the
// eigenvalues radauReal, radauComplex and its conjugate; radauT holds the
// eigenvectors, which split Newton's 3n equations into n real and n complex.
const (
	sqrt6        = 2.449489742783178
	c1, c2       = (4 - sqrt6) / 10, (4 + sqrt6) / 10
	radauReal    = 3.637834252744496
	radauComplex = 2.6810828736277523 - 3.050430199247411i
)

// The control of Newton's iteration and of the step (Hairer and Wanner II, section IV.8).
const (
	maxNewton     = 7     // if it needs more, a shorter step is cheaper
	quickNewton   = 3     // up to this many, the factors are good enough to keep
	freshNewton   = 2     // past this many, the Jacobian is out of date
	newtonGoal    = 0.003 // in tolerances, so that the iteration's error is lost in the step's
	sameStep      = 1e-6  // steps that differ by less, relatively, share their factors
	slightShrink  = 0.92  // a factor above this is not worth new factors
	farthestGuess = 12    // in lengths of the last step; beyond it, its cubic is a worse guess than rest

	implicitRetreat = 0.3 // after a failure with a current Jacobian, the step is at fault
	staleRetreat    = 0.9 // with an old one, the Jacobian more likely is
)

var (
	radauC = [3]float64{c1, c2, 1}
	radauT = [3][3]float64{
		{0.09443876248897524, -0.1412552950209542, 0.03002919410514742},
		{0.2502131229653333, 0.20412935229379994, -0.3829421127572619},
		{1, 1, 0},
	}
	radauTInverse = [3][3]float64{
		{4.178718591551904, 0.32768282076106237, 0.5233764454994495},
		{-4.178718591551904, -0.32768282076106237, 0.47662355450055044},
		{0.5028726349457868, -2.571926949855605, 0.5960392048282249},
	}
)

// radau is the implicit method. Its dense output is the collocation cubic.
type radau struct {
	*Solver
	jacobian *jacobian
	stale    bool // the Jacobian should be evaluated again
	current  bool // the Jacobian is that of the present state

	factored float64 // the step that the factors belong to; 0 for none

	z, k       [3][]float64 // the stages less x, and their derivatives
	cubic      [3][]float64 // z(θ) = θ(cubic0 + (1-θ)(cubic1 + θ cubic2))
	y, u, tol  []float64
	v          []complex128
	iterations int // of the last Newton solve
}

func newRadau(s *Solver) *radau {
	n := len(s.x)
	m := &radau{
		Solver:   s,
		jacobian: newJacobian(s.sys, n),
		v:        make([]complex128, n),
	}
	allocate(n, &m.y, &m.u, &m.tol)
	for j := range 3 {
		allocate(n, &m.z[j], &m.k[j], &m.cubic[j])
	}
	return m
}

func (m *radau) try(end float64) (outcome, float64) {
	h := end - m.t
	atRest := m.tryRest(end)
	if atRest {
		return accurate, mostFactor
	}
	result := m.collocate(end)
	if result != accurate {
		if m.current {
			return result, implicitRetreat
		}
		m.stale = true
		return result, staleRetreat
	}
	err, ok := m.estimateError(end, h)
	if !ok {
		return undefined, implicitRetreat
	}
	factor := boundFactor(safety / math.Sqrt(math.Sqrt(err)))
	if err > 1 {
		m.stale = !m.current
		return inaccurate, factor
	}
	keepFactors := m.iterations <= quickNewton && factor > slightShrink && factor < m.selector.worthwhileGrowth()
	if keepFactors {
		factor = 1
	}
	return accurate, factor
}

func (m *radau) accept(float64) {
	copy(m.dense[2], m.cubic[1])
	copy(m.dense[3], m.cubic[2])
	clear(m.dense[4])
	m.current, m.stale = false, m.iterations > freshNewton
}

// tryRest tries the step that changes nothing, which is right if F is rounding
// error throughout. Long steps would pile that error up in conserved totals.
func (m *radau) tryRest(end float64) bool {
	if m.factored == 0 || !m.jacobian.isRounding(m.x, m.f) {
		return false
	}
	for _, c := range radauC {
		finite := m.evaluate(end-(1-c)*(end-m.t), m.x, m.fNext)
		if !finite || !m.jacobian.isRounding(m.x, m.fNext) {
			return false
		}
	}
	copy(m.next, m.x)
	for _, p := range m.cubic {
		clear(p)
	}
	return true
}

// prepare brings the Jacobian and the factors up to date for a step of h.
func (m *radau) prepare(h float64) {
	refactor := math.Abs(h-m.factored) > sameStep*h
	if !m.stale && !refactor {
		return
	}
	for i, x := range m.x {
		m.tol[i] = m.tolerance(i, x, 0)
	}
	if !m.current { // it costs less than the factors
		m.jacobian.update(m.Solver, m.tol)
	}
	m.stale, m.current, m.factored = false, true, h
	m.jacobian.factor(radauReal/h, radauComplex/complex(h, 0), m.tol)
}

// collocate solves for the stages by simplified Newton iteration.
func (m *radau) collocate(end float64) outcome {
	h := end - m.t
	m.prepare(h)
	m.predict(h)
	goal := max(newtonGoal, 10*epsilon/m.opt.RelTol)
	last := math.Inf(1)
	for m.iterations = 1; m.iterations <= maxNewton; m.iterations++ {
		for j, c := range radauC {
			for i, x := range m.x {
				m.y[i] = x + m.z[j][i]
			}
			finite := m.evaluate(end-(1-c)*h, m.y, m.k[j])
			if !finite {
				return undefined
			}
		}
		size := m.correct(h)
		rate := size / last
		restIsSmall := m.iterations > 1 && size*rate < goal*(1-rate) // the corrections to come sum to size·rate/(1 - rate)
		if size < goal || restIsSmall {
			return accurate
		}
		if !(rate < 1) {
			break
		}
		last = size
	}
	return inaccurate
}

// predict starts the stages on the continuation of the last step.
func (m *radau) predict(h float64) {
	d := &m.dense
	for j, c := range radauC {
		θ := 1 + c*h/(m.t-m.previous)
		if θ > farthestGuess {
			clear(m.z[j])
			continue
		}
		for i := range m.x {
			m.z[j][i] = (θ - 1) * (d[1][i] - θ*(d[2][i]+θ*d[3][i]))
		}
	}
}

// correct makes one Newton correction and returns its size in tolerances.
func (m *radau) correct(h float64) float64 {
	realShift, complexShift := radauReal/h, radauComplex/complex(h, 0)
	for i := range m.x {
		f0, f1, f2 := multiply(&radauTInverse, m.k[0][i], m.k[1][i], m.k[2][i])
		w0, w1, w2 := multiply(&radauTInverse, m.z[0][i], m.z[1][i], m.z[2][i])
		m.u[i] = f0 - realShift*w0
		m.v[i] = complex(f1, f2) - complexShift*complex(w1, w2)
	}
	m.jacobian.solveReal(m.u)
	m.jacobian.solveComplex(m.v)
	for i, x := range m.x {
		d0, d1, d2 := multiply(&radauT, m.u[i], real(m.v[i]), imag(m.v[i]))
		m.z[0][i] += d0
		m.z[1][i] += d1
		m.z[2][i] += d2
		m.next[i] = x + m.z[2][i]
		m.tol[i] = m.tolerance(i, m.next[i], m.z[2][i]/h)
		m.u[i] = (math.Abs(d0) + math.Abs(d1) + math.Abs(d2)) / 3
	}
	var size float64
	size, m.culprit = norm(m.u, m.tol)
	return size
}

// estimateError measures the defect of the collocation cubic in two places.
// At the start it gives the classical estimate. That one lets stiff states
// take steps too long to interpolate, so it is also taken where the cubic
// strays most.
func (m *radau) estimateError(end, h float64) (err float64, ok bool) {
	const θ = 0.86
	p := &m.cubic
	for i, x := range m.x {
		z := m.z[2][i]
		q1, q2 := (m.z[0][i]/c1-z)/(1-c1), (m.z[1][i]/c2-z)/(1-c2)
		slope := (q2 - q1) / (c2 - c1)
		p[0][i], p[1][i], p[2][i] = z, q1-c1*slope, slope
		m.y[i] = x + θ*(z+(1-θ)*(p[1][i]+θ*p[2][i]))
	}
	ok = m.evaluate(end, m.next, m.fNext)
	if ok {
		ok = m.evaluate(m.t+θ*h, m.y, m.k[0])
	}
	if !ok {
		return 0, false
	}
	err, m.culprit = m.defect(0, h, m.f)
	inside, state := m.defect(θ, h, m.k[0])
	if inside > err {
		err, m.culprit = inside, state
	}
	return err, true
}

// defect returns the error that follows from the cubic's slope at θ not being f.
func (m *radau) defect(θ, h float64, f []float64) (size float64, state int) {
	p := &m.cubic
	for i := range m.u {
		m.u[i] = f[i] - (p[0][i]+(1-2*θ)*p[1][i]+θ*(2-3*θ)*p[2][i])/h
	}
	m.jacobian.solveReal(m.u)
	return norm(m.u, m.tol)
}

func multiply(m *[3][3]float64, a, b, c float64) (float64, float64, float64) {
	return m[0][0]*a + m[0][1]*b + m[0][2]*c,
		m[1][0]*a + m[1][1]*b + m[1][2]*c,
		m[2][0]*a + m[2][1]*b + m[2][2]*c
}
