package caputo

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

const (
	maxNewton = 12
	// newtonGoal is the last correction, in tolerances, at which the stages count as solved.
	newtonGoal = 0.01
	// differenceStep is the relative step of a difference that stands in for the Jacobian.
	differenceStep = 1e-8
)

// collocation solves one step: xᵢ = pastᵢ + hᵅ Σⱼ wᵢⱼ F(tⱼ, xⱼ) at the nodes.
type collocation struct {
	s       *Solver
	weights [stages][stages]float64
	scale   float64 // hᵅ

	past, x, f [stages][]float64
	tol        []float64
	jacobian   []float64
	factors    blas64.General // of Newton's matrix, in units of the tolerances
	pivots     []int
	change     []float64 // for every state at every node, in the same units
	start      []float64 // F at the start of the step

	culprit   int  // the state that limited the last trial
	undefined bool // F was not finite in it
}

func newCollocation(s *Solver) *collocation {
	n := len(s.x)
	size := stages * n
	c := &collocation{
		s: s, weights: integralWeights(s.α),
		tol: make([]float64, n), start: make([]float64, n), jacobian: make([]float64, n*n),
		factors: blas64.General{Rows: size, Cols: size, Stride: size, Data: make([]float64, size*size)},
		pivots:  make([]int, size), change: make([]float64, size),
	}
	for j := range stages {
		c.past[j], c.x[j], c.f[j] = make([]float64, n), make([]float64, n), make([]float64, n)
	}
	return c
}

// try solves the step to end, and returns its error in tolerances.
func (c *collocation) try(end float64) (err float64, solved bool) {
	s := c.s
	h := end - s.t
	c.scale, c.undefined = math.Pow(h, s.α), false
	if !c.evaluate(s.t, s.x, c.start) {
		return 0, false
	}
	s.memory.recall(h, &c.past)
	for j := range stages {
		for i, origin := range s.origin {
			c.past[j][i] += origin
		}
		copy(c.x[j], s.x)
	}
	for i, x := range s.x {
		c.tol[i] = s.opt.RelTol * (math.Abs(x) + peakShare*s.peak[i])
	}
	if !c.newton(end) {
		return 0, false
	}
	return c.estimateError() * min(1, h/(briefShare*s.unit)), true
}

// newton leaves x and f consistent at the nodes. At a small order even the shortest step can move
// the state far, so the Jacobian is taken again when the iteration is slow.
func (c *collocation) newton(end float64) bool {
	h := end - c.s.t
	last, stale := math.Inf(1), true
	for range maxNewton {
		if !c.evaluateStages(end) {
			return false
		}
		if stale && !c.factor(end-(1-nodes[stages/2])*h, stages/2) {
			return false
		}
		size := c.correct()
		rate := size / last
		if size < newtonGoal || size < 1 && rate > 0.5 { // the second is rounding
			c.updateRates()
			return true
		}
		if math.IsNaN(size) || rate > 2 {
			return false
		}
		last, stale = size, rate > 0.1
	}
	return false
}

func (c *collocation) evaluateStages(end float64) bool {
	for j, θ := range nodes {
		if !c.evaluate(end-(1-θ)*(end-c.s.t), c.x[j], c.f[j]) {
			return false
		}
	}
	return true
}

func (c *collocation) evaluate(t float64, x, f []float64) bool {
	c.s.sys.F(t, x, f)
	for i, v := range f {
		if v-v != 0 {
			c.culprit, c.undefined = i, true
			return false
		}
	}
	return true
}

// factor factors I - hᵅ W ⊗ J, with the Jacobian taken at one node.
func (c *collocation) factor(t float64, node int) bool {
	c.differentiate(t, c.x[node], c.f[node])
	n, a := len(c.tol), c.factors
	for row := range a.Rows {
		i, entries := row%n, a.Data[row*a.Stride:]
		for k, tol := range c.tol {
			partial := -c.scale * c.jacobian[i*n+k] * tol / c.tol[i]
			for j, weight := range &c.weights[row/n] {
				entries[j*n+k] = weight * partial
			}
		}
		entries[row]++
	}
	return lapack64.Getrf(a, c.pivots)
}

// differentiate fills in the Jacobian, by differences if the system has none. An entry that is
// not finite is left out, which only slows Newton's method.
func (c *collocation) differentiate(t float64, x, f []float64) {
	n := len(x)
	if c.s.sys.Jacobian != nil {
		c.s.sys.Jacobian(t, x, c.jacobian)
	} else {
		moved := c.change[:n]
		for k, kept := range x {
			step := differenceStep * c.tol[k] / c.s.opt.RelTol
			x[k] += step
			c.s.sys.F(t, x, moved)
			x[k] = kept
			for i := range n {
				c.jacobian[i*n+k] = (moved[i] - f[i]) / step
			}
		}
	}
	for k, entry := range c.jacobian {
		if entry-entry != 0 {
			c.jacobian[k] = 0
		}
	}
}

// correct makes one Newton correction and returns its size in tolerances.
func (c *collocation) correct() float64 {
	n := len(c.tol)
	for node, weights := range &c.weights {
		for i, tol := range c.tol {
			integral := 0.0
			for j, weight := range weights {
				integral += weight * c.f[j][i]
			}
			c.change[node*n+i] = (c.past[node][i] + c.scale*integral - c.x[node][i]) / tol
		}
	}
	c.solve()
	for k, change := range c.change {
		c.x[k/n][k%n] += change * c.tol[k%n]
	}
	return c.largestChange()
}

// updateRates carries the last correction into f. Evaluating F again instead would multiply the
// rounding of x by the fast rates, and the memory would keep that.
func (c *collocation) updateRates() {
	n := len(c.tol)
	for node, f := range c.f {
		for i := range f {
			for k, tol := range c.tol {
				f[i] += c.jacobian[i*n+k] * c.change[node*n+k] * tol
			}
		}
	}
}

// solve is Getrs, which is several times slower than this on a single column.
func (c *collocation) solve() {
	for k, pivot := range c.pivots {
		c.change[k], c.change[pivot] = c.change[pivot], c.change[k]
	}
	size := len(c.change)
	column := blas64.Vector{N: size, Inc: 1, Data: c.change}
	blas64.Trsv(blas.NoTrans, blas64.Triangular{Uplo: blas.Lower, Diag: blas.Unit, N: size, Stride: size, Data: c.factors.Data}, column)
	blas64.Trsv(blas.NoTrans, blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: size, Stride: size, Data: c.factors.Data}, column)
}

// largestChange measures against the state at the end of the step too, which may have grown.
func (c *collocation) largestChange() (largest float64) {
	n := len(c.tol)
	for k, change := range c.change {
		i := k % n
		size := math.Abs(change) * c.tol[i] / max(c.tol[i], c.s.opt.RelTol*math.Abs(c.x[stages-1][i]))
		if !(size <= largest) {
			largest, c.culprit = size, i
		}
		if math.IsNaN(size) {
			break
		}
	}
	return largest
}

// estimateError carries the polynomials through the nodes back to the start of the step, where x
// and F are known. The miss in x is the error of interpolation. The miss in F, acting until the
// first node, shows a jump that no node saw.
func (c *collocation) estimateError() float64 {
	n := len(c.tol)
	miss := func(values *[stages][]float64, known []float64, i int) (sum float64) {
		for j := range stages {
			sum += fromStart[j][0] * (values[j][i] - known[i])
		}
		return sum / c.tol[i]
	}
	for k := range c.change {
		c.change[k] = c.scale * nodes[0] * miss(&c.f, c.start, k%n)
	}
	c.solve()
	for i := range n {
		c.change[i] = math.Abs(c.change[i]) + math.Abs(miss(&c.x, c.s.x, i))*interpolationShare
	}
	return c.largestChange()
}

// interpolationShare allows for the dense output being one degree higher than the polynomial
// whose miss is measured, and for its being used only within the step.
const interpolationShare = 0.1
