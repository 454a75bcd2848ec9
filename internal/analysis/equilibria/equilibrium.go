// Package equilibria finds the states at which a model rests: the disease-free one, and the others
// by Newton's method from seeded starts.
package equilibria

import (
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
)

var (
	errTimeDependent = errors.New("the equations depend on time, so the model has no fixed equilibria and no next-generation matrix")
	errPeriodic      = errors.New("the equations move with the seasons, so the model has no fixed equilibria, and no one F and V")
	errNoInfected    = errors.New("the spec does not say which states are infected (r0.infected)")
)

// An Equilibrium is a state at which the model rests.
type Equilibrium struct {
	X      []float64
	Kind   string // analysis.DiseaseFree, Endemic or Unclassified
	Rests  bool   // false only for a disease-free point at which infection is still made
	OnLine bool   // it is one of a continuum

	c             *analysis.Case
	linearization *stability.Linearization
	failure       error // of that
}

// At takes x for an equilibrium of the case.
func At(c *analysis.Case, x []float64) *Equilibrium {
	return &Equilibrium{X: x, Kind: c.Classify(x), Rests: true, c: c}
}

// Root runs Newton's method from x with no regard to sign or constraints, and returns where it ends.
func Root(c *analysis.Case, x []float64) (*Equilibrium, bool) {
	whole := structure.Of(c).Whole
	from, err := structure.Origin(c)
	if err != nil {
		from = x
	}
	solver, root := newton.New(c, whole, from), slices.Clone(x)
	solver.Signed = true
	if !solver.Solve(root) || !newton.Rests(c, root, whole.Active) {
		return nil, false
	}
	return At(c, root), true
}

// Feasible reports whether e is non-negative and within the constraints.
func (e *Equilibrium) Feasible() bool { return structure.Feasible(e.c, e.X) }

// IsEndemic reports whether there is infection at e.
func (e *Equilibrium) IsEndemic() bool { return e.Kind == analysis.Endemic }

// State returns the equilibrium with NaN for each counter that is still counting there.
func (e *Equilibrium) State() []float64 {
	x := slices.Clone(e.X)
	for _, i := range structure.Of(e.c).Counters {
		if e.Kind != analysis.DiseaseFree || !newton.Rests(e.c, e.X, []int{i}) {
			x[i] = math.NaN()
		}
	}
	return x
}

func (e *Equilibrium) infection() float64 { return numeric.Sum(e.X, e.c.Infected) }

// Stability linearises the model at e.
func (e *Equilibrium) Stability() (*stability.Linearization, error) {
	if e.linearization == nil && e.failure == nil {
		e.linearization, e.failure = stability.At(e.c, e.X, structure.Of(e.c).Whole)
	}
	return e.linearization, e.failure
}

// ordinaryStability is Stability with any delay and fractional order left out.
func (e *Equilibrium) ordinaryStability() (*stability.Linearization, error) {
	if e.c.IsOrdinary() {
		return e.Stability()
	}
	return stability.Ordinary(e.c, e.X, structure.Of(e.c).Whole)
}

// IsStable reports whether e is stable with any delay and fractional order left out. That guides
// the search and orders its results; a verdict goes by Stability.
func (e *Equilibrium) IsStable() bool {
	l, err := e.ordinaryStability()
	return err == nil && l.Verdict == stability.Stable
}

func (e *Equilibrium) isSingular() bool {
	l, err := e.ordinaryStability()
	return err == nil && slices.Contains(l.Inner, 0)
}

// Eigenvalues returns those of the Jacobian at e, or of one block of it, and their rounding error.
// With a delay they are the rightmost characteristic roots.
func (e *Equilibrium) Eigenvalues(states []int) (values []complex128, noise float64, err error) {
	if e.c.HasDelay(e.c.P) && e.c.Unsupported(e.c.P) == nil {
		return stability.Roots(e.c, e.X, states)
	}
	l, err := e.Linearize(states)
	switch {
	case err != nil:
		return nil, 0, err
	case l.IsPartial:
		return nil, 0, errors.New("of so large a model only the leading eigenvalues are computed")
	}
	return l.Inner, l.Noise, nil
}

// Linearize linearises the given states at e, with no regard to totals or constraints.
func (e *Equilibrium) Linearize(states []int) (*stability.Linearization, error) {
	whole := structure.Of(e.c).Whole
	if slices.Equal(states, whole.Active) && !whole.IsTied() {
		return e.Stability() // the same matrix, and a large one is slow
	}
	// Each conserved total and each counter only adds a 0 to the spectrum.
	addsZeros := len(states) == e.c.N && whole.Surfaces == nil && e.c.IsOrdinary()
	if !addsZeros || !e.c.IsLarge() {
		return stability.At(e.c, e.X, structure.Subspace{Active: states})
	}
	inner, err := e.Stability()
	if err != nil {
		return nil, err
	}
	return inner.WithZeros(e.c.N - len(whole.Active) + len(whole.Laws)), nil
}

// Outer says why each eigenvalue of the full Jacobian has no bearing on stability, or "" if it has.
func (e *Equilibrium) Outer(all []complex128) []string {
	l, err := e.Stability()
	if err != nil {
		return make([]string, len(all))
	}
	return l.Outer(e.c, all)
}
