package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
)

// A workspace is the memory that Newton's method reuses.
type workspace struct {
	f, gross, jac, matrix, step, scale, before, trial []float64
	lu                                                lu
}

// A solver finds where a subspace rests. Its equations G(x) = 0 are those of the active states,
// with each redundant one replaced by its law or surface.
type solver struct {
	*Case
	subspace
	totals []float64 // one for each law

	// Deflation divides the infected equations by Σ wᵢxᵢ over the infected, which removes the
	// disease-free root that would otherwise attract most starts.
	deflation []float64
	signed    bool // states may be negative
}

// solver returns one whose conserved totals are those of the state from.
func (c *Case) solver(s subspace, from []float64) *solver {
	w := &c.work
	w.f, w.gross, w.jac = sized(w.f, c.N), sized(w.gross, c.N), sized(w.jac, c.N*c.N)
	v := &solver{Case: c, subspace: s}
	for _, law := range s.laws {
		total, _ := weigh(law.Weights, from)
		v.totals = append(v.totals, total)
	}
	return v
}

func weigh(weights, x []float64) (total, gross float64) {
	for i, w := range weights {
		total, gross = total+w*x[i], gross+math.Abs(w*x[i])
	}
	return total, gross
}

// residual leaves G(x) in the workspace's f, and returns the backward error: the largest share of
// any state's gross flow that does not cancel. It means the same for states of any size.
func (s *solver) residual(x []float64) (worst float64) {
	f, gross := s.work.f, s.work.gross
	s.at.F(0, x, f)
	s.at.Gross(gross)
	note := func(net, gross float64) {
		if net != 0 {
			worst = max(worst, math.Abs(net)/gross) // a NaN stays
		}
	}
	for k, law := range s.laws {
		f[law.pivot], gross[law.pivot] = weigh(law.Weights, x)
		f[law.pivot], gross[law.pivot] = f[law.pivot]-s.totals[k], gross[law.pivot]+math.Abs(s.totals[k])
	}
	for _, k := range s.surfaces {
		g := s.Linearize(k.g, x)
		f[k.pivot], gross[k.pivot] = g.Value, g.Gross
	}
	for _, i := range s.active {
		note(f[i], gross[i])
	}
	return worst
}

// jacobian writes ∂G/∂x over the active states to dst.
func (s *solver) jacobian(x, dst []float64) {
	jac := s.work.jac
	s.at.Jacobian(0, x, jac)
	for _, law := range s.laws {
		copy(jac[law.pivot*s.N:], law.Weights)
	}
	for _, k := range s.surfaces {
		copy(jac[k.pivot*s.N:], s.Linearize(k.g, x).Gradient[:s.N])
	}
	for row, i := range s.active {
		for column, j := range s.active {
			dst[row*len(s.active)+column] = jac[i*s.N+j]
		}
	}
}

func (s *solver) isPivot(i int) bool {
	return slices.ContainsFunc(s.laws, func(l Law) bool { return l.pivot == i }) ||
		slices.ContainsFunc(s.surfaces, func(k surface) bool { return k.pivot == i })
}

// step leaves the Newton step for the last residual in the workspace.
func (s *solver) step(x []float64) bool {
	w, n := &s.work, len(s.active)
	w.matrix, w.step, w.scale = sized(w.matrix, n*n), sized(w.step, n), sized(w.scale, n)
	s.jacobian(x, w.matrix)
	size, infection := largest(x), 0.0
	for column, j := range s.active {
		if w.scale[column] = math.Abs(x[j]); x[j] == 0 {
			w.scale[column] = max(1e-6*size, 1e-100)
		}
	}
	if s.deflation != nil {
		infection, _ = weigh(s.deflation, x)
	}
	for row, i := range s.active {
		entries := w.matrix[row*n:][:n]
		deflated := infection > 0 && s.infected[i] && !s.isPivot(i)
		for column, j := range s.active {
			if deflated {
				entries[column] -= w.f[i] * s.deflation[j] / infection
			}
			entries[column] *= w.scale[column]
		}
		by := 1 / largest(entries)
		for column := range entries {
			entries[column] *= by
		}
		w.step[row] = -w.f[i] * by
	}
	if !w.lu.factor(w.matrix, n) {
		return false
	}
	w.lu.solve(blas.NoTrans, w.step)
	for column := range w.step {
		w.step[column] *= w.scale[column]
	}
	return finite(w.step...)
}

// Backward errors: rounding alone, and the most that still counts as rest.
const (
	exactly = 1e-15
	resting = 1e-11
)

// newton moves x to a root, and reports whether it got there.
func (s *solver) newton(x []float64) bool {
	w := &s.work
	w.before = sized(w.before, s.N)
	previous, blocked := math.Inf(1), 0
	for range 60 {
		e := s.residual(x)
		if e <= exactly || e <= resting && e > previous/2 {
			return true
		}
		if e != e || !s.step(x) {
			return e <= resting
		}
		previous = e
		copy(w.before, x)
		cut := false
		for column, i := range s.active {
			if x[i] += w.step[column]; !s.signed && x[i] < 0 {
				x[i], cut = w.before[i]/30, true
			}
		}
		if s.snap(x) {
			return true
		}
		if blocked += truth(cut); blocked > 6+10*truth(s.Thorough) { // it is heading for a negative root
			return false
		}
	}
	return s.residual(x) <= resting
}

// snap sets to exactly 0 the states that are on their way there, if that gives a root. Nothing else
// would: a state of 1e-30 that only decays is as far from rest, for its size, as any other.
func (s *solver) snap(x []float64) bool {
	w := &s.work
	w.trial = append(w.trial[:0], x...)
	for _, noise := range []float64{0, 1e-14 * largest(x)} {
		changed := false
		for _, i := range s.active {
			if v := math.Abs(w.trial[i]); v != 0 && (v < 0.6*math.Abs(w.before[i]) && v < 1e-3*largest(w.before) || v < noise) {
				w.trial[i], changed = 0, true
			}
		}
		if changed && s.residual(w.trial) <= 4*exactly && (s.deflation == nil || s.carries(w.trial)) {
			copy(x, w.trial)
			return true
		}
	}
	return false
}

// carries reports whether there is any infection in x.
func (m *Model) carries(x []float64) bool {
	return slices.ContainsFunc(m.Infected, func(i int) bool { return x[i] != 0 })
}

// rests reports whether the given states rest at x.
func (c *Case) rests(x []float64, states []int) bool {
	return c.solver(subspace{active: states}, x).residual(x) <= 100*resting
}

// Root runs Newton's method from x with no regard to sign or constraints, and returns where it ends.
func (c *Case) Root(x []float64) (*Equilibrium, bool) {
	whole := c.structure().whole
	from, err := c.origin()
	if err != nil {
		from = x
	}
	s, x := c.solver(whole, from), slices.Clone(x)
	s.signed = true
	if !s.newton(x) || !c.rests(x, whole.active) {
		return nil, false
	}
	return c.equilibrium(x), true
}
