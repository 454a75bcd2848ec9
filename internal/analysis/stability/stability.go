// Package stability judges a point of rest by its spectrum.
package stability

import (
	"math"
	"math/cmplx"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
)

// The verdicts of linear stability. Marginal means that the linearisation cannot tell.
const (
	Stable   = "stable"
	Unstable = "unstable"
	Marginal = "marginal"
)

const (
	// eigenvalueNoise is the error of an eigenvalue, as a share of the fastest rate in its matrix.
	eigenvalueNoise = 1e-13
	// doubleRootNoise is the share of itself by which rounding can split a double root: about the
	// square root of the machine's precision.
	doubleRootNoise = 1e-7
)

// A Linearization is the behaviour of a model beside a point of rest.
type Linearization struct {
	Verdict string
	// Inner holds the eigenvalues inside the constraints and conserved totals, which decide the
	// verdict, the largest real part first.
	Inner []complex128
	Noise float64 // an eigenvalue smaller than this is 0 within rounding
}

// Spectrum returns the eigenvalues at x within a subspace, the largest real part first. Every
// judgement of stability goes through here, so this is where another kind of model gives its own.
func Spectrum(c *analysis.Case, x []float64, space structure.Subspace) ([]complex128, error) {
	return numeric.Eigenvalues(space.Restrict(c, c.Jacobian(x), x))
}

// At linearises the model at x, within a subspace.
func At(c *analysis.Case, x []float64, space structure.Subspace) (*Linearization, error) {
	inner, err := Spectrum(c, x, space)
	if err != nil {
		return nil, err
	}
	noise := eigenvalueNoise * fastestRate(c, space.Active, inner)
	clearNoise(inner, noise)
	return &Linearization{Verdict: verdict(inner), Inner: inner, Noise: noise}, nil
}

func verdict(eigenvalues []complex128) string {
	switch {
	case len(eigenvalues) == 0 || real(eigenvalues[0]) == 0:
		return Marginal
	case real(eigenvalues[0]) > 0:
		return Unstable
	}
	return Stable
}

// fastestRate returns the largest eigenvalue in size, or the largest gross entry on the diagonal of
// the Jacobian that was last evaluated.
func fastestRate(c *analysis.Case, states []int, eigenvalues []complex128) (rate float64) {
	gross := make([]float64, c.N*c.N)
	c.Instance.GrossJacobian(gross)
	for _, i := range states {
		rate = max(rate, gross[i*c.N+i])
	}
	for _, z := range eigenvalues {
		rate = max(rate, cmplx.Abs(z))
	}
	return rate
}

// clearNoise sets to 0 the parts of eigenvalues that are within rounding of it.
func clearNoise(eigenvalues []complex128, noise float64) {
	for i, z := range eigenvalues {
		re, im := real(z), imag(z)
		if math.Abs(re) <= noise {
			re = 0
		}
		if math.Abs(im) <= max(noise, doubleRootNoise*math.Abs(re)) {
			im = 0
		}
		eigenvalues[i] = complex(re, im)
	}
}

// Growth returns the largest real part of an eigenvalue within a subspace, or NaN.
func Growth(c *analysis.Case, x []float64, space structure.Subspace) float64 {
	l, err := At(c, x, space)
	if err != nil || len(l.Inner) == 0 {
		return math.NaN()
	}
	return real(l.Inner[0])
}

// structuralZero is how many times the noise a structural zero may be, since several of them
// together are ill-conditioned.
const structuralZero = 1e4

// Outer says why each eigenvalue of the full Jacobian has no bearing on stability, or "" if it has.
func (l *Linearization) Outer(c *analysis.Case, all []complex128) []string {
	s := structure.Of(c)
	laws, counters := len(s.Whole.Laws), s.Counters
	why, inner := make([]string, len(all)), markNearest(all, l.Inner)
	for i, z := range all {
		switch zero := cmplx.Abs(z) <= structuralZero*l.Noise; {
		case inner[i]:
		case zero && laws > 0:
			why[i] = "a structural zero, from a conserved total"
			laws--
		case zero && len(counters) > 0:
			why[i] = "a structural zero: nothing depends on " + c.Name(counters[0])
			counters = counters[1:]
		default:
			why[i] = "its direction leaves the constraints"
		}
	}
	return why
}

// markNearest marks a different one of all for each of some.
func markNearest(all, some []complex128) []bool {
	marked := make([]bool, len(all))
	for _, z := range some {
		best := -1
		for i, w := range all {
			if !marked[i] && (best < 0 || cmplx.Abs(w-z) < cmplx.Abs(all[best]-z)) {
				best = i
			}
		}
		marked[best] = true
	}
	return marked
}
