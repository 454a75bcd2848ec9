package optimal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A goal says when a descent may end.
type goal struct {
	control    float64 // no control would move by more than this share of its size
	state      float64 // the tolerance of a step
	iterations int
	known      []*plan // where other descents on the same mesh have ended, so that this one need not go
}

// roughly is enough to tell one local optimum from another.
var roughly = goal{control: 1e-3, state: 1e-4, iterations: 120}

const (
	memory     = 8     // past steps that shape the next
	sufficient = 1e-4  // share of the promised fall in cost that a step must deliver (Armijo)
	costNoise  = 2e-14 // share of the cost's size that is rounding
	maxTrials  = 25    // of one step's length
	nearBound  = 1e-3  // share of its span within which a control that is pushed outward goes to its bound
	// flatShare of the mean slope stands in for the curvature where H has none.
	flatShare = 0.03
	// patience is how many steps in a row may gain nothing but rounding.
	patience = 15
)

// A descent lowers a plan's cost by the projected quasi-Newton method of Bertsekas (SIAM J. Control
// Optim. 20, 1982), with limited-memory BFGS (Nocedal and Wright, algorithm 7.4) for the unknowns
// that are off their bounds. It is scaled by H's curvature, so its first step is much like one of the
// forward-backward sweep.
type descent struct {
	*solver
	*plan
	low, high []float64
	scale     []float64 // of each unknown's error
	weight    []float64 // of each node, in an integral
	gradient  []float64
	inverse   []float64 // of an estimate of the Hessian's diagonal
	past      []secant
}

// A secant is a step taken, and the change in the gradient over it.
type secant struct{ step, change []float64 }

// descend improves a plan in place, and then examines it.
func (s *solver) descend(p *plan, until goal) {
	s.resetSteps(p.mesh, until.state)
	p.cost, p.size = s.forward(p, p.z)
	if math.IsInf(p.cost, 1) {
		return
	}
	d := newDescent(s, p)
	isCurrent := true // the last sweep was at p.z
	for k, idle := 0, 0; k < until.iterations && idle < patience && s.spent < s.allowed; k++ {
		if d.rescale() <= until.control {
			break
		}
		if slices.ContainsFunc(until.known, d.isRetracing) {
			p.cost = math.Inf(1)
			return
		}
		before := p.cost
		isCurrent = d.search(d.direction())
		if !isCurrent && d.past == nil {
			break
		}
		if !isCurrent {
			d.past = nil
		}
		idle++
		if before-p.cost > costNoise*p.size {
			idle = 0
		}
	}
	if !isCurrent {
		p.cost, p.size = s.forward(p, p.z)
		if math.IsInf(p.cost, 1) {
			return
		}
		s.adjoint(p, d.gradient)
	}
	s.examine(p)
}

// isRetracing reports that the descent has come near to a better plan on the same mesh.
func (d *descent) isRetracing(other *plan) bool {
	if other.cost > d.cost {
		return false
	}
	for j := range d.m {
		total := 0.0
		for k, weight := range d.weight {
			total += weight * math.Abs(d.z[k*d.m+j]-other.z[k*d.m+j])
		}
		if total > apart*d.Until*d.sizeOf(other, j) {
			return false
		}
	}
	return true
}

func newDescent(s *solver, p *plan) *descent {
	d := &descent{solver: s, plan: p, gradient: make([]float64, len(p.z)), inverse: make([]float64, len(p.z))}
	sizes := make([]float64, s.m)
	for j := range sizes {
		sizes[j] = s.sizeOf(p, j)
	}
	d.low, d.high, d.scale = slices.Repeat(s.Low, len(p.mesh)), slices.Repeat(s.High, len(p.mesh)), slices.Repeat(sizes, len(p.mesh))
	for k := range p.mesh {
		d.weight = append(d.weight, (p.mesh[min(k+1, len(p.mesh)-1)]-p.mesh[max(k-1, 0)])/2)
	}
	// A switch is wanted to more digits than a level, and costs little.
	const switchShare = 0.01
	for range p.switches {
		d.low, d.high, d.scale = append(d.low, 0), append(d.high, s.Until), append(d.scale, switchShare*s.Until)
	}
	s.adjoint(p, d.gradient)
	s.differentiate(p)
	return d
}

// rescale estimates the Hessian's diagonal, and returns the largest share of its scale by which a
// step on that alone would move an unknown. The slope is added to the curvature, as Coleman and Li
// (1996) do, so that no such step is longer than the control's span.
func (d *descent) rescale() (largest float64) {
	nodes := len(d.mesh) * d.m
	for j := range d.m {
		if d.switched[j] || d.span(j) == 0 {
			continue
		}
		meanSlope, perSpan := 0.0, 1/d.span(j)
		for i := j; i < nodes; i += d.m {
			meanSlope += math.Abs(d.gradient[i]) / d.Until
		}
		for k, weight := range d.weight {
			i := k*d.m + j
			curve := d.curve[i]
			if !(curve > 0) || math.IsInf(curve, 1) {
				curve = flatShare * meanSlope * perSpan
			}
			d.inverse[i] = 0
			if diagonal := weight*curve + math.Abs(d.gradient[i])*perSpan; diagonal > 0 {
				d.inverse[i] = 1 / diagonal
			}
		}
	}
	for k, jump := range d.switches {
		d.inverse[nodes+k] = 1 / jump.curve
	}
	for i, z := range d.z {
		if move := math.Abs(d.clamp(i, z-d.inverse[i]*d.gradient[i]) - z); move > largest*d.scale[i] {
			largest = move / d.scale[i]
		}
	}
	return largest
}

func (d *descent) clamp(i int, z float64) float64 {
	switch {
	case z < d.low[i]:
		return d.low[i]
	case z > d.high[i]:
		return d.high[i]
	}
	return z
}

// direction returns the next step, before it is cut back to the bounds.
func (d *descent) direction() []float64 {
	direction := make([]float64, len(d.z))
	free := make([]int, 0, len(d.z))
	for i, z := range d.z {
		plain := z - d.inverse[i]*d.gradient[i]
		bound := d.clamp(i, plain)
		switch {
		case d.inverse[i] == 0:
		case bound != plain && math.Abs(bound-z) <= nearBound*d.scale[i]:
			direction[i] = bound - z
		default:
			free = append(free, i)
		}
	}
	for k, step := range d.quasiNewton(free) {
		direction[free[k]] = -step
	}
	return direction
}

// quasiNewton returns the inverse Hessian times the gradient, over the free unknowns.
func (d *descent) quasiNewton(free []int) []float64 {
	d.gathered = slices.Grow(d.gathered[:0], (2*memory+2)*len(free))
	gather := func(all []float64) []float64 {
		for _, i := range free {
			d.gathered = append(d.gathered, all[i])
		}
		return d.gathered[len(d.gathered)-len(free):]
	}
	q, inverse := gather(d.gradient), gather(d.inverse)
	type used struct {
		secant
		curvature, α float64
	}
	list, γ := make([]used, 0, memory), 1.0
	for _, past := range slices.Backward(d.past) {
		u := used{secant: secant{gather(past.step), gather(past.change)}}
		u.curvature = floats.Dot(u.step, u.change)
		if !(u.curvature > 0) {
			continue
		}
		if len(list) == 0 {
			norm := 0.0
			for i, y := range u.change {
				norm += y * y * inverse[i]
			}
			γ = u.curvature / norm
		}
		u.α = floats.Dot(u.step, q) / u.curvature
		floats.AddScaled(q, -u.α, u.change)
		list = append(list, u)
	}
	floats.Mul(q, inverse)
	floats.Scale(γ, q)
	for _, u := range slices.Backward(list) {
		floats.AddScaled(q, u.α-floats.Dot(u.change, q)/u.curvature, u.step)
	}
	return q
}

// search shortens a step until it lowers the cost, and reports whether it was taken.
func (d *descent) search(direction []float64) bool {
	trial, step := make([]float64, len(d.z)), make([]float64, len(d.z))
	length, noise := 1.0, costNoise*d.size
	for range maxTrials {
		for i, z := range d.z {
			trial[i] = d.clamp(i, z+length*direction[i])
			step[i] = trial[i] - z
		}
		promised := floats.Dot(step, d.gradient)
		if !(promised < 0) {
			length /= 4
			continue
		}
		cost, size := d.forward(d.plan, trial)
		if d.regridded && !math.IsInf(cost, 1) { // the two costs must come from the same steps
			d.cost, d.size = d.forward(d.plan, d.z)
			cost, size = d.forward(d.plan, trial)
		}
		if cost <= d.cost+sufficient*promised+noise && !math.IsInf(cost, 1) {
			d.z, d.cost, d.size = trial, cost, size
			d.remember(step)
			return true
		}
		if d.spent >= d.allowed {
			break
		}
		// The least of the parabola through what is known, within safe limits.
		length *= min(max(-promised/(2*(cost-d.cost-promised)), 0.1), 0.5)
	}
	return false
}

// remember takes the gradient after a step.
func (d *descent) remember(step []float64) {
	change := d.gradient
	d.gradient = make([]float64, len(step))
	d.adjoint(d.plan, d.gradient)
	floats.SubTo(change, d.gradient, change)
	d.past = append(d.past[max(0, len(d.past)-memory+1):], secant{step, change})
}
