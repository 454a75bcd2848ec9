package continuation

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// switchBranch traces the branch that crosses at p, if it is not known yet.
// It returns false if that branch is negative on both sides of p.
func (t *tracer) switchBranch(p node) bool {
	if p.tangent == nil {
		// A branch ended here, so the other is the one that keeps these zeros.
		t.start(p.u, t.axis(t.N))
		return true
	}
	if slices.ContainsFunc(t.curves, func(c curve) bool { return t.endsAt(c, p.u) }) {
		return true
	}
	v, ok := t.nullVector(p.u)
	if ok {
		growth := make(vector, t.N+1) // the part of v in the states that are zero
		for i, x := range p.u.x() {
			if x == 0 {
				growth[i] = v[i]
			}
		}
		if floats.Sum(growth) < 0 {
			floats.Scale(-1, growth)
		}
		if floats.Min(growth) < -signNoise*floats.Max(growth) && maxAbs(growth) > noGrowth {
			return false
		}
		ok = false
		if maxAbs(growth) > 0 {
			ok = t.invade(p.u, growth, maxAbs(relative(v, p.u)))
		}
		if !ok {
			ok = t.split(p, v)
		}
	}
	if !ok {
		t.warn("the branch that crosses at %.6g could not be followed", p.u.λ())
	}
	return true
}

// endsAt reports whether the curve reaches the boundary at u.
func (t *tracer) endsAt(c curve, u vector) bool {
	return slices.ContainsFunc([]node{c[0], c[len(c)-1]}, func(end node) bool {
		return end.tangent == nil && t.coincide(end.u, u, c.extent())
	})
}

// invade follows the branch on which states that are zero at u rise along
// growth, while the others change at the given relative rate. Their natural
// size is unknown, so it tries ever smaller ones until the rest barely notice.
func (t *tracer) invade(u, growth vector, rate float64) bool {
	leader := floats.MaxIdx(growth)
	for i, g := range growth {
		growth[i] = max(g, 0)
	}
	size := firstInvasion / max(rate, 1/max(t.largest, 1))
	for range invasionTries {
		first, ok := t.correct(along(u, size, growth), t.axis(leader), true)
		if ok && t.distance(u, first.u) < smallInvasion {
			return t.start(first.u, t.axis(leader))
		}
		size /= invasionShrink
	}
	return false
}

// split follows a branch that crosses at p with the same zeros, as where a symmetry breaks.
func (t *tracer) split(p node, v vector) bool {
	normal := normalised(relative(v, t.scale(p.u)))
	normal = along(normal, -floats.Dot(normal, p.tangent)/floats.Dot(p.tangent, p.tangent), p.tangent)
	if !allFinite(normalised(normal)) {
		return false
	}
	d := t.direction(node{u: p.u, tangent: normal})
	return t.start(along(p.u, splitStep, d), normal)
}
