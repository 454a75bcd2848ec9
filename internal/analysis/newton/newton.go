// Package newton solves for the states at which a model rests, by Newton's method with every row
// and column scaled, so that states of 1e-9 and 1e9 get the same relative accuracy.
package newton

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

// Backward errors: the largest share of any state's gross flow that does not cancel.
const (
	exact   = 1e-15 // rounding alone
	Resting = 1e-11 // the most that still counts as a root
	// atRest is the allowance for equations that were not solved for, such as those that a law replaced.
	atRest = 100 * Resting
)

const (
	maxSteps = 60 // enough for the linear convergence to a double root
	// A step that would make a state negative divides it by retreat instead. After so many such
	// steps the iteration is taken to be heading for a negative root.
	retreat             = 30
	maxRetreats         = 6
	maxThoroughRetreats = 16
	// A state of 0 has no size, so its column is scaled by this share of the largest, or by leastScale.
	zeroScale  = 1e-6
	leastScale = 1e-100
	// A state is on its way to 0 if a step took it below fallingBy of itself and smallBeside of the largest.
	fallingBy   = 0.6
	smallBeside = 1e-3
)

// A workspace is the memory that the solvers of one case reuse.
type workspace struct {
	f, gross, jac, matrix, step, scale, before, trial []float64
	lu                                                numeric.LU
	sparseLU                                          sparse.LU[float64]
}

var workspaces = analysis.NewScratch[workspace]()

// A Solver finds where a subspace rests. Its equations G(x) = 0 are those of the active states,
// with each redundant one replaced by its law or surface.
type Solver struct {
	structure.Subspace
	// Deflation divides the infected equations by Σ wᵢxᵢ over the infected, which removes the
	// disease-free root that would otherwise attract most starts (Brown and Gearhart 1971).
	Deflation []float64
	// PerCapita lists states whose equations are divided by their own size, which removes the roots
	// at which any of them is 0.
	PerCapita []int
	Signed    bool // states may be negative

	c      *analysis.Case
	totals []float64 // one for each law
	work   *workspace
}

// New returns a solver whose conserved totals are those of the state from.
func New(c *analysis.Case, space structure.Subspace, from []float64) *Solver {
	w := workspaces.Of(c)
	w.f, w.gross = numeric.Resized(w.f, c.N), numeric.Resized(w.gross, c.N)
	s := &Solver{Subspace: space, c: c, work: w}
	for _, law := range space.Laws {
		total, _ := law.Weigh(from)
		s.totals = append(s.totals, total)
	}
	return s
}

// Imbalance returns the backward error of the given states' own equations at x.
func Imbalance(c *analysis.Case, x []float64, states []int) float64 {
	return New(c, structure.Subspace{Active: states}, x).BackwardError(x)
}

// Rests reports whether the given states rest at x.
func Rests(c *analysis.Case, x []float64, states []int) bool {
	return Imbalance(c, x, states) <= atRest
}

// BackwardError returns max |Gᵢ|/grossᵢ at x, which means the same for states of any size. It leaves
// G(x) in the workspace.
func (s *Solver) BackwardError(x []float64) (worst float64) {
	f, gross := s.work.f, s.work.gross
	s.c.Instance.F(0, x, f)
	s.c.Instance.Gross(gross)
	for k, law := range s.Laws {
		total, size := law.Weigh(x)
		f[law.Pivot], gross[law.Pivot] = total-s.totals[k], size+math.Abs(s.totals[k])
	}
	for _, k := range s.Surfaces {
		g := s.c.Linearize(k.G, x)
		f[k.Pivot], gross[k.Pivot] = g.Value, g.Gross
	}
	for _, i := range s.Active {
		if f[i] != 0 {
			worst = max(worst, math.Abs(f[i])/gross[i]) // a NaN stays
		}
	}
	return worst
}

// Residual writes G(x) over the active states to dst.
func (s *Solver) Residual(x, dst []float64) {
	s.BackwardError(x)
	for k, i := range s.Active {
		dst[k] = s.work.f[i]
	}
}

// Jacobian writes ∂G/∂x over the active states to dst.
func (s *Solver) Jacobian(x, dst []float64) {
	n := s.c.N
	s.work.jac = numeric.Resized(s.work.jac, n*n)
	jac := s.work.jac
	s.c.Instance.Jacobian(0, x, jac)
	for _, law := range s.Laws {
		clear(jac[law.Pivot*n:][:n])
		law.AddTo(jac[law.Pivot*n:], 1)
	}
	for _, k := range s.Surfaces {
		copy(jac[k.Pivot*n:], s.c.Linearize(k.G, x).Gradient[:n])
	}
	for row, i := range s.Active {
		for column, j := range s.Active {
			dst[row*len(s.Active)+column] = jac[i*n+j]
		}
	}
}

// Solve moves x to a root, and reports whether it got there.
func (s *Solver) Solve(x []float64) bool {
	retreatsLeft := maxRetreats
	if s.c.Thorough && !s.c.IsLarge() {
		retreatsLeft = maxThoroughRetreats
	}
	previous := math.Inf(1)
	for range maxSteps {
		e := s.BackwardError(x)
		stalled := e > previous/2
		if e <= exact || e <= Resting && stalled {
			return true
		}
		if math.IsNaN(e) || !s.findStep(x) {
			return e <= Resting
		}
		previous = e
		retreated := s.takeStep(x)
		if s.snapToZero(x) {
			return true
		}
		if retreated {
			retreatsLeft--
		}
		if retreatsLeft < 0 {
			return false
		}
	}
	return s.BackwardError(x) <= Resting
}

// findStep solves Gₓ δ = -G for the last residual, and leaves δ in the workspace.
func (s *Solver) findStep(x []float64) bool {
	w, n := s.work, len(s.Active)
	w.step, w.scale = numeric.Resized(w.step, n), numeric.Resized(w.scale, n)
	size := numeric.Largest(x)
	for column, j := range s.Active {
		w.scale[column] = cmp.Or(math.Abs(x[j]), max(zeroScale*size, leastScale))
	}
	if s.c.IsLarge() {
		return s.findSparseStep(x)
	}
	w.matrix = numeric.Resized(w.matrix, n*n)
	s.Jacobian(x, w.matrix)
	infection, _ := numeric.Weigh(s.Deflation, x)
	for row, i := range s.Active {
		entries := w.matrix[row*n:][:n]
		perCapita := x[i] > 0 && slices.Contains(s.PerCapita, i) && !s.IsPivot(i)
		deflated := infection > 0 && s.c.IsInfected(i) && !s.IsPivot(i)
		for column, j := range s.Active {
			if deflated {
				entries[column] -= w.f[i] * s.Deflation[j] / infection
			}
			if j == i && perCapita {
				entries[column] -= w.f[i] / x[i]
			}
			entries[column] *= w.scale[column]
		}
		rowScale := 1 / numeric.Largest(entries)
		floats.Scale(rowScale, entries)
		w.step[row] = -w.f[i] * rowScale
	}
	if !w.lu.Factor(w.matrix, n) {
		return false
	}
	w.lu.Solve(w.step)
	floats.Mul(w.step, w.scale)
	return numeric.Finite(w.step...)
}

// takeStep adds δ to x, and reports whether some state had to be kept from turning negative.
func (s *Solver) takeStep(x []float64) (retreated bool) {
	w := s.work
	w.before = append(w.before[:0], x...)
	for column, i := range s.Active {
		x[i] += w.step[column]
		if !s.Signed && x[i] < 0 {
			x[i], retreated = w.before[i]/retreat, true
		}
	}
	return retreated
}

// snapToZero sets to exactly 0 the states that are on their way there, if that gives a root. Nothing
// else would: a state of 1e-30 that only decays is as far from rest, for its size, as any other.
func (s *Solver) snapToZero(x []float64) bool {
	w := s.work
	w.trial = append(w.trial[:0], x...)
	small := smallBeside * numeric.Largest(w.before)
	for _, noise := range []float64{0, analysis.Cancelled * numeric.Largest(x)} {
		changed := false
		for _, i := range s.Active {
			v := math.Abs(w.trial[i])
			vanishing := v < fallingBy*math.Abs(w.before[i]) && v < small
			if v != 0 && (vanishing || v < noise) && !slices.Contains(s.PerCapita, i) {
				w.trial[i], changed = 0, true
			}
		}
		deflatedAway := s.Deflation != nil && !s.c.HasInfection(w.trial)
		if changed && !deflatedAway && s.BackwardError(w.trial) <= 4*exact {
			copy(x, w.trial)
			return true
		}
	}
	return false
}
