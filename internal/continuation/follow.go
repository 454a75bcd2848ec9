package continuation

import (
	"math"
	"slices"
)

// The control of the step, as a relative change.
const (
	firstStep    = 0.02             // short, since the curvature is not known yet
	bendSafety   = 0.7              // aims under maxBend, so that few steps are refused
	cornerMiss   = 100 * cornerStep // how far the corrector may move a step round a corner
	cornerStep   = 1e-6             // a bend this sharp is a corner, from min, max or if
	shortestStep = 1e-9             // ten times the corrector's error
	maxBend      = 0.15             // the change of the tangent in one step
	maxSteps     = 5000             // in one direction
)

// start traces the branch near a guess, both ways, unless it is known
// already. It returns false if there is no branch to follow.
func (t *tracer) start(guess, normal vector) bool {
	first, ok := t.correct(guess, normal, true)
	if !ok {
		return false
	}
	if t.known(first.u) || !t.feasible(first.u) || first.u.λ() < t.Low || first.u.λ() > t.High {
		return true
	}
	if t.atEdge(first.u) && !t.continues(first.u) {
		return false
	}
	c, closed := t.follow(first)
	if !closed {
		back, _ := t.follow(first.reversed())
		back.reverse()
		c = append(back, c[1:]...)
	}
	t.add(c)
	return true
}

func (t *tracer) known(u vector) bool {
	return slices.ContainsFunc(t.curves, func(c curve) bool { return t.passes(c, u) })
}

// continues reports whether a branch with the same zeros goes on from u, into the range.
func (t *tracer) continues(u vector) bool {
	nearby := slices.Clone(u)
	nearby[t.N] += math.Copysign(probeStep*t.scale(u).λ(), (t.Low+t.High)/2-u.λ())
	_, ok := t.correct(nearby, t.axis(t.N), false)
	return ok
}

// follow steps along the tangent until the branch ends, or closes on itself.
func (t *tracer) follow(first node) (c curve, closed bool) {
	c = curve{first}
	h, vanishing := firstStep, 0
	for range maxSteps {
		last := c[len(c)-1]
		if t.leavesRange(last) {
			return c, false
		}
		t.steps--
		if t.steps < 0 || len(t.curves) >= maxBranches {
			break
		}
		h = min(h, t.longest, (t.High-t.Low)/t.across/math.Abs(t.direction(last).λ()))
		next, bend, ok := t.step(last, h)
		if !ok {
			h /= 2
			if h < shortestStep {
				return t.giveUp(c), false
			}
			continue
		}
		h *= min(bendSafety*maxBend/bend, 2)
		h = max(h, cornerStep/2)
		c = append(c, next)
		switch {
		case !t.feasible(next.u):
			return t.cutAtConstraint(c), false
		case len(c) >= fewestClosedLoop && t.passes(c[len(c)-2:], first.u):
			c[len(c)-1] = first
			return c, true
		case math.Abs(next.tangent.λ()) < verticalHeading && maxAbs(next.u.x()) > unboundedGrowth*max(t.largest, 1):
			return t.cutUnbounded(c), false
		}
		end := t.boundary(next, reachedBoundary)
		if end == nil {
			vanishing = 0
			continue
		}
		vanishing++
		if vanishing == boundaryNodes {
			return append(c, node{u: end}), false
		}
	}
	t.warn("a branch was left at %.6g, at the limit on work", c[len(c)-1].u.λ())
	return c, false
}

func (t *tracer) leavesRange(n node) bool {
	heading := n.tangent.λ()
	return n.u.λ() == t.Low && heading < 0 || n.u.λ() == t.High && heading > 0
}

// step predicts along the tangent, by a relative change of h or to the end of
// the range, and corrects. It refuses a step that might have changed branch.
func (t *tracer) step(from node, h float64) (to node, bend float64, ok bool) {
	d := t.direction(from)
	guess := along(from.u, h, d)
	λ := min(max(guess.λ(), t.Low), t.High)
	landing := λ != guess.λ()
	if landing {
		guess = along(from.u, (λ-from.u.λ())/d.λ(), d)
		guess[t.N] = λ
	}
	normal := normalised(relative(d, t.scale(guess)))
	if landing {
		normal = t.axis(t.N)
	}
	if !sameZeros(guess, from.u) || slices.Min(guess.x()) < 0 {
		return node{}, 0, false
	}
	to, ok = t.correct(guess, normal, false)
	if !ok || to.u.λ() < t.Low || to.u.λ() > t.High {
		return node{}, 0, false
	}
	if landing && d.λ() < 0 {
		to = to.reversed()
	}
	bend = maxAbs(difference(to.tangent, normalised(relative(d, t.scale(to.u)))))
	miss := t.distance(guess, to.u)
	if h <= cornerStep {
		return to, bend, miss < cornerMiss
	}
	return to, bend, bend < maxBend && miss < maxBend*h
}

// boundary returns the point where the branch leaves x ≥ 0, or nil unless n
// is all but there: some states shrink in step while λ and the other states
// have less than tolerance left to go.
func (t *tracer) boundary(n node, tolerance float64) vector {
	const shrinking = -0.05 // a twentieth of the fastest relative rate
	slowest := math.Inf(-1)
	for i, rate := range n.tangent {
		if i < t.N && rate < shrinking {
			slowest = max(slowest, rate)
		} else if math.Abs(rate) > tolerance {
			return nil
		}
	}
	end := t.scale(n.u)
	for i, rate := range n.tangent {
		end[i] = n.u[i] - end[i]*rate/slowest
		if rate < shrinking {
			end[i] = 0
		}
	}
	if t.atEdge(end) {
		end[t.N] = t.Low
		if n.u.λ() > (t.Low+t.High)/2 {
			end[t.N] = t.High
		}
	}
	return end
}

// giveUp ends a curve from which no step succeeds.
func (t *tracer) giveUp(c curve) curve {
	last := c[len(c)-1]
	if end := t.boundary(last, stalledBoundary); end != nil {
		return append(c, node{u: end})
	}
	if min(last.u.λ()-t.Low, t.High-last.u.λ()) > stalledAtEdge*(t.High-t.Low) {
		t.warn("a branch could not be followed past %.6g", last.u.λ())
	}
	return c
}

// cutAtConstraint moves the last node, which is infeasible, back to the edge of the feasible region.
func (t *tracer) cutAtConstraint(c curve) curve {
	segment := c[len(c)-2:]
	inside, outside, edge := 0.0, 1.0, segment[0]
	for range edgeBisections {
		middle := (inside + outside) / 2
		if n, ok := t.at(segment, middle); ok && t.feasible(n.u) {
			inside, edge = middle, n
		} else {
			outside = middle
		}
	}
	segment[1] = edge
	if inside == 0 {
		return c[:len(c)-1]
	}
	return c
}

// cutUnbounded shortens a curve that runs off to infinity to what a plot can show.
func (t *tracer) cutUnbounded(c curve) curve {
	t.warn("a branch grows without bound near %.6g", c[len(c)-1].u.λ())
	for len(c) > 2 && maxAbs(c[len(c)-2].u.x()) > shownUnbounded*max(t.largest, maxAbs(c[0].u.x())) {
		c = c[:len(c)-1]
	}
	return c
}
