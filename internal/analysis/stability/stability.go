// Package stability judges a point of rest by its spectrum.
package stability

import (
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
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
	// verdict, the largest real part first. With a delay they are the leading characteristic roots,
	// and along a cycle the Floquet exponents.
	Inner []complex128
	Noise float64 // an eigenvalue smaller than this is 0 within rounding
	// Leading is the first of the Spectrum, or NaN if that is empty.
	Leading complex128
	// IsPartial reports that Inner has only the leading eigenvalues: none is missing down to its last.
	IsPartial bool

	outside []complex128 // with a delay: the roots of the directions that leave the space
}

// Spectrum returns numbers whose real parts have the signs of the growth at x within a subspace, the
// largest first. For an ordinary model they are all the eigenvalues, if it ListsAll.
func Spectrum(c *analysis.Case, x []float64, space structure.Subspace) ([]complex128, error) {
	if c.IsOrdinary() && !c.IsLarge() {
		return numeric.Eigenvalues(space.Restrict(c, c.Jacobian(x), x))
	}
	l, err := At(c, x, space)
	switch {
	case err != nil || len(l.Inner) == 0:
		return nil, err
	case c.IsDelayed() || !ListsAll(c) && c.IsOrdinary():
		return []complex128{l.Leading}, nil
	}
	if c.IsOrdinary() {
		return l.Inner, nil
	}
	return exponentsOf(l.Inner, c.Order(c.P)), nil
}

// At linearises the model at x, within a subspace. Every judgement of stability at a point goes
// through here, so this is where each kind of model gives its own.
func At(c *analysis.Case, x []float64, space structure.Subspace) (*Linearization, error) {
	if err := c.Unsupported(c.P); err != nil {
		return nil, err
	}
	if α := c.Order(c.P); α < 1 {
		return withOrder(c, x, space, α)
	}
	if c.HasDelay(c.P) {
		return withDelays(c, x, space)
	}
	return Ordinary(c, x, space)
}

// Ordinary is At with any delay and fractional order left out. Those move no equilibrium, so a
// search for equilibria goes by this.
func Ordinary(c *analysis.Case, x []float64, space structure.Subspace) (*Linearization, error) {
	return linearize(c, x, space, ListsAll(c))
}

// mostListed is the number of states up to which an indexed model gets its whole spectrum.
const mostListed = 200

// ListsAll reports whether the model's whole spectrum is computed, which takes the cube of its
// largest block. A fractional order needs it, and so does a model that is written out in full.
func ListsAll(c *analysis.Case) bool {
	return c.N <= mostListed || c.Spec.Indexed.Indices == nil || c.Order(c.P) < 1
}

func linearize(c *analysis.Case, x []float64, space structure.Subspace, wantsAll bool) (*Linearization, error) {
	inner, isWhole, err := eigenvalues(c, x, space, wantsAll)
	if err != nil {
		return nil, err
	}
	noise := eigenvalueNoise * fastestRate(c, space.Active, inner)
	clearNoise(inner, noise)
	l := &Linearization{Verdict: verdict(inner), Inner: inner, Noise: noise, Leading: cmplx.NaN(), IsPartial: !isWhole}
	if len(inner) > 0 {
		l.Leading = inner[0]
	}
	return l, nil
}

func eigenvalues(c *analysis.Case, x []float64, space structure.Subspace, wantsAll bool) (values []complex128, isWhole bool, err error) {
	switch {
	case !c.IsLarge():
		values, err = numeric.Eigenvalues(space.Restrict(c, c.Jacobian(x), x))
	case wantsAll:
		values, err = sparse.Eigenvalues(space.SparseJacobian(c, x))
	default:
		return sparse.Leading(space.SparseJacobian(c, x))
	}
	return values, true, err
}

// WithZeros returns the linearisation with that many more directions, along which nothing moves.
func (l *Linearization) WithZeros(count int) *Linearization {
	wider := *l
	if isBeyondList := l.IsPartial && real(l.Inner[len(l.Inner)-1]) > 0; isBeyondList || count == 0 {
		return &wider
	}
	wider.Inner = append(make([]complex128, count), l.Inner...)
	numeric.SortEigenvalues(wider.Inner)
	wider.Verdict, wider.Leading = verdict(wider.Inner), wider.Inner[0]
	return &wider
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
	gross := c.Instance.GrossDiagonal()
	for _, i := range states {
		rate = max(rate, gross[i])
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

// Growth returns the largest real part in the Spectrum, or NaN.
func Growth(c *analysis.Case, x []float64, space structure.Subspace) float64 {
	if c.IsOrdinary() {
		return OrdinaryGrowth(c, x, space)
	}
	return growthOf(At(c, x, space))
}

// OrdinaryGrowth is Growth with any delay and fractional order left out.
func OrdinaryGrowth(c *analysis.Case, x []float64, space structure.Subspace) float64 {
	return growthOf(linearize(c, x, space, false))
}

func growthOf(l *Linearization, err error) float64 {
	if err != nil {
		return math.NaN()
	}
	return real(l.Leading)
}

// structuralZero is how many times the noise a structural zero may be, since several of them
// together are ill-conditioned.
const structuralZero = 1e4

// Outer says why each eigenvalue of the full Jacobian has no bearing on stability, or "" if it has.
func (l *Linearization) Outer(c *analysis.Case, all []complex128) []string {
	s := structure.Of(c)
	laws, counters := len(s.Whole.Laws), s.Counters
	why, inner := make([]string, len(all)), markNearest(all, l.Inner)
	if c.HasDelay(c.P) { // Inner has only the first few roots
		for i, isOutside := range l.markOutside(all) {
			inner[i] = !isOutside && (all[i] != 0 || slices.Contains(l.Inner, 0))
		}
	}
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
			if best == i && w == z {
				break
			}
		}
		if best >= 0 {
			marked[best] = true
		}
	}
	return marked
}
