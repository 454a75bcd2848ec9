package continuation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A node is a point on a branch.
type node struct {
	u       vector
	tangent vector // in relative units, pointing along the curve; nil where states vanish
	kind    string // of bifurcation, if it is one
	stable  bool
}

// A curve is the nodes of a branch, in order. A position on it is the index
// of a node plus a fraction of the way to the next.
type curve []node

// reverse turns the curve round.
func (c curve) reverse() {
	slices.Reverse(c)
	for i := range c {
		c[i] = c[i].reversed()
	}
}

func (n node) reversed() node {
	n.tangent = slices.Clone(n.tangent)
	floats.Scale(-1, n.tangent)
	return n
}

// extent returns the largest value of each state.
func (c curve) extent() []float64 {
	extent := slices.Clone(c[0].u.x())
	for _, n := range c {
		for i, x := range n.u.x() {
			extent[i] = max(extent[i], x)
		}
	}
	return extent
}

// at returns the equilibrium at a position on the curve. Where it fails,
// as just where two branches with the same zeros cross, it interpolates.
func (t *tracer) at(c curve, position float64) (n node, exact bool) {
	whole, part := math.Modf(position)
	a := c[int(whole)]
	if part == 0 {
		return a, true
	}
	b := c[int(whole)+1]
	scale := t.scale(a.u)
	guess, normal := t.interpolate(a, b, part, scale), normalised(relative(difference(b.u, a.u), scale))
	n, ok := t.correct(guess, normal, false)
	if !ok || maxAbs(difference(n.tangent, a.tangent)) > 2*maxAbs(difference(b.tangent, a.tangent))+maxBend {
		return node{u: guess, tangent: normal}, false
	}
	return n, true
}

// interpolate returns the point of Hermite's cubic from a to b that lies
// abreast of the given part of the chord, in the units of scale.
func (t *tracer) interpolate(a, b node, part float64, scale vector) vector {
	chord := difference(b.u, a.u)
	u, r := along(a.u, part, chord), relative(chord, scale)
	bendToward := func(n node, weight float64) {
		if n.tangent != nil {
			d := t.direction(n)
			floats.Scale(floats.Dot(r, r)/floats.Dot(relative(d, scale), r), d)
			floats.AddScaled(u, weight, difference(d, chord))
		}
	}
	bendToward(a, part*(1-part)*(1-part))
	bendToward(b, -part*part*(1-part))
	return u
}

// direction returns the tangent at n in the model's own units.
func (t *tracer) direction(n node) vector {
	d := t.scale(n.u)
	floats.Mul(d, n.tangent)
	return d
}

// locate finds the zero of f between positions a and b, where it is fa and fb.
// It takes secant steps while they shrink fast and bisects otherwise, as f
// may be flat on one side: the leading eigenvalue changes identity.
func (t *tracer) locate(c curve, a, b, fa, fb float64, f func(node) float64) (position float64, found node) {
	low, high, rising := a, b, fa < fb
	step, stepBefore := math.Inf(1), math.Inf(1)
	for range maxLocateSteps {
		position = b - fb*(b-a)/(fb-fa)
		if !(position >= low && position <= high && math.Abs(position-b) < stepBefore/2) {
			position = (low + high) / 2
		}
		step, stepBefore = math.Abs(position-b), step
		var exact bool
		found, exact = t.at(c, position)
		value := f(found)
		settled := step < located && stepBefore < converging
		if !exact || value == 0 || math.IsNaN(value) || settled {
			break
		}
		if (value < 0) == rising {
			low = position
		} else {
			high = position
		}
		a, fa, b, fb = b, fb, position, value
	}
	return position, found
}

// passes reports whether the curve goes through the equilibrium u.
func (t *tracer) passes(c curve, u vector) bool {
	scale := t.scale(u)
	for i, b := range c[1:] {
		a := c[i]
		if math.Abs(a.u.λ()-u.λ()) > math.Abs(a.u.λ()-b.u.λ())+nearBranch*scale.λ() {
			continue
		}
		chord := difference(b.u, a.u)
		normal := relative(chord, scale)
		part := floats.Dot(relative(difference(u, a.u), scale), normal) / floats.Dot(normal, normal)
		if !(part > -segmentSlack && part < 1+segmentSlack) || !sameZeros(along(a.u, 0.5, chord), u) {
			continue
		}
		guess := t.interpolate(a, b, part, scale)
		if t.distance(u, guess) > nearBranch {
			continue
		}
		if n, ok := t.correct(guess, normalised(normal), false); ok && t.distance(u, n.u) < sameState {
			return true
		}
	}
	return false
}

func sameZeros(u, v vector) bool {
	return slices.EqualFunc(u.x(), v.x(), func(a, b float64) bool { return (a == 0) == (b == 0) })
}

// coincide reports whether u and v are one point, on a branch of the given extent.
func (t *tracer) coincide(u, v vector, extent []float64) bool {
	for i, size := range extent {
		if math.Abs(u[i]-v[i]) > sameState*max(size, u[i], v[i]) {
			return false
		}
	}
	return math.Abs(u.λ()-v.λ()) <= sameLambda*t.scale(u).λ()
}

// branch returns the curve without the nodes that no plot could tell apart.
func (t *tracer) branch(c curve) Branch {
	var b Branch
	var last node
	extent := c.extent()
	for i, n := range c {
		isEnd := i == 0 || i == len(c)-1
		atBifurcation := n.kind != "" || last.kind != ""
		keep := isEnd || atBifurcation || n.stable != last.stable || n.stable != c[i+1].stable
		if !keep {
			unit := append(slices.Clone(extent), t.scale(n.u).λ())
			keep = maxAbs(relative(difference(n.u, last.u), unit)) > visibleMove
		}
		if keep {
			last = n
			b.Lambda, b.X, b.Stable = append(b.Lambda, n.u.λ()), append(b.X, n.u.x()), append(b.Stable, n.stable)
		}
	}
	return b
}
