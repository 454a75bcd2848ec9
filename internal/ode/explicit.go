package ode

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The Dormand-Prince tableau. The last row of A is the fifth-order solution,
// so the last stage of one step is the first of the next.
var (
	dpC = [7]float64{0, 1. / 5, 3. / 10, 4. / 5, 8. / 9, 1, 1}
	dpA = [7][6]float64{
		{},
		{1. / 5},
		{3. / 40, 9. / 40},
		{44. / 45, -56. / 15, 32. / 9},
		{19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
		{9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
		{35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
	}
	dpError = [7]float64{71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40}
	dpDense = [7]float64{
		-12715105075. / 11282082432, 0, 87487479700. / 32700410799, -10690763975. / 1880347072,
		701980252875. / 199316789632, -1453857185. / 822651844, 69997945. / 29380423,
	}
)

// explicitRetreat shortens a step that left the domain of F, and so gave no error to go by.
const explicitRetreat = 0.25

// dormandPrince is the explicit 5(4) pair, with dense output of order 4 (Dormand and Prince 1980;
// Hairer, Nørsett and Wanner I, sections II.5 and II.6).
type dormandPrince struct {
	*Solver
	k         [7][]float64 // stage derivatives
	stage     []float64
	err, tol  []float64
	stiffness float64 // h times the spectral radius, as the last step saw it
}

func newDormandPrince(s *Solver) *dormandPrince {
	m := &dormandPrince{Solver: s}
	allocate(len(s.x), &m.k[1], &m.k[2], &m.k[3], &m.k[4], &m.k[5], &m.stage, &m.err, &m.tol)
	return m
}

func (m *dormandPrince) try(end float64) (outcome, float64) {
	h := end - m.t
	m.k[0], m.k[6] = m.f, m.fNext
	for j := 1; j < 7; j++ {
		t, y := m.t+dpC[j]*h, m.stage
		if dpC[j] == 1 {
			t = end
		}
		if j == 6 {
			y = m.next
		}
		m.combine(y, h, dpA[j][:j])
		for i, x := range m.x {
			y[i] += x
		}
		finite := m.evaluate(t, y, m.k[j])
		if !finite {
			return undefined, explicitRetreat
		}
	}
	if !m.finite(m.next) {
		return undefined, explicitRetreat
	}
	m.combine(m.err, h, dpError[:])
	for i, next := range m.next {
		m.tol[i] = m.tolerance(i, next, math.Abs(m.f[i])+math.Abs(m.fNext[i]))
	}
	var err float64
	err, m.culprit = norm(m.err, m.tol)
	factor := boundFactor(safety * math.Exp(-0.2*math.Log(err)))
	if err > 1 {
		return inaccurate, factor
	}
	return accurate, factor
}

// longVector is the length past which whole-vector operations repay their calls.
const longVector = 48

// combine stores in dst h times the weighted sum of the stage derivatives.
func (m *dormandPrince) combine(dst []float64, h float64, weights []float64) {
	k := m.k[:len(weights)]
	if len(dst) > longVector {
		floats.ScaleTo(dst, weights[0], k[0])
		for j := 1; j < len(k); j++ {
			floats.AddScaled(dst, weights[j], k[j])
		}
		floats.Scale(h, dst)
		return
	}
	for i := range dst {
		sum := 0.0
		for j, w := range weights {
			sum += w * k[j][i]
		}
		dst[i] = h * sum
	}
}

func (m *dormandPrince) accept(h float64) {
	d := &m.dense
	m.combine(d[4], h, dpDense[:])
	var df, dx float64
	for i, change := range d[1] {
		d[2][i] = h*m.f[i] - change
		d[3][i] = change - h*m.fNext[i] - d[2][i]
		// The last two stages share a time, so they differ by the Jacobian alone.
		df += math.Abs(m.k[6][i]-m.k[5][i]) / m.tol[i]
		dx += math.Abs(m.next[i]-m.stage[i]) / m.tol[i]
	}
	if dx > 0 {
		m.stiffness = h * df / dx
	}
}
