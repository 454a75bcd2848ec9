package stability

import (
	"errors"
	"fmt"
	"math/cmplx"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/dde"
	"epirepro/internal/numeric"
)

var errTooManyRoots = errors.New("a delay is so long beside the rates that the rightmost characteristic roots could not be told from the rest")

// rootsCost is that of a few characteristic roots, in ordinary solver steps.
const rootsCost = 600

// sameRoot is the relative distance within which a root is an eigenvalue that the delays do not move.
const sameRoot = 1e-6

// linearPart returns the delay equations at x, in some states.
func linearPart(c *analysis.Case, x []float64, states []int) dde.Linear {
	linear := c.Linearised(c.P, x)
	for k, term := range linear.Terms {
		linear.Terms[k].Matrix = numeric.Block(term.Matrix, c.N, states)
	}
	linear.N = len(states)
	return linear
}

// withDelays judges x by its characteristic roots. Inner holds only as many as decide the verdict.
// The directions out of a tied space have the same roots as without delays, and are left out.
func withDelays(c *analysis.Case, x []float64, space structure.Subspace) (*Linearization, error) {
	l, err := Ordinary(c, x, space)
	if err != nil || len(l.Inner) == 0 {
		return l, err
	}
	c.Spend(rootsCost)
	linear := linearPart(c, x, space.Active)
	var spectrum dde.Spectrum
	if space.IsTied() {
		l.outside = outsideOf(c, x, space, l.Inner)
		spectrum, err = linear.Rightmost(len(l.outside) + 1)
	} else {
		spectrum, err = linear.Deciding(l.Noise)
	}
	if err != nil {
		return nil, numeric.ErrNotSmooth
	}
	l.Noise = max(l.Noise, spectrum.Error)
	l.Inner = l.withoutOutside(spectrum.Roots)
	clearNoise(l.Inner, l.Noise)
	isUnstable := len(l.Inner) > 0 && real(l.Inner[0]) > 0
	if !isUnstable && (len(l.Inner) == 0 || spectrum.Floor >= 0) {
		return nil, errTooManyRoots
	}
	l.Verdict, l.Leading = verdict(l.Inner), l.Inner[0]
	return l, nil
}

// outsideOf returns the eigenvalues of a space's states that are not among its inner ones.
func outsideOf(c *analysis.Case, x []float64, space structure.Subspace, inner []complex128) (outside []complex128) {
	all, err := numeric.Eigenvalues(numeric.Block(c.Jacobian(x), c.N, space.Active), len(space.Active))
	if err != nil {
		return nil
	}
	for k, isInner := range markNearest(all, inner) {
		if !isInner {
			outside = append(outside, all[k])
		}
	}
	return outside
}

// markOutside marks the roots that belong to directions out of the space.
func (l *Linearization) markOutside(roots []complex128) []bool {
	marked := make([]bool, len(roots))
	for _, z := range l.outside {
		for k, root := range roots {
			if !marked[k] && cmplx.Abs(root-z) <= sameRoot*cmplx.Abs(z)+structuralZero*l.Noise {
				marked[k] = true
				break
			}
		}
	}
	return marked
}

func (l *Linearization) withoutOutside(roots []complex128) (inner []complex128) {
	for k, isOutside := range l.markOutside(roots) {
		if !isOutside {
			inner = append(inner, roots[k])
		}
	}
	return inner
}

// Roots returns the rightmost characteristic roots of some states at x, as many as there are
// states, and their error.
func Roots(c *analysis.Case, x []float64, states []int) (roots []complex128, noise float64, err error) {
	l, err := Ordinary(c, x, structure.Subspace{Active: states})
	if err != nil {
		return nil, 0, err
	}
	c.Spend(rootsCost * len(states))
	spectrum, err := linearPart(c, x, states).Rightmost(len(states))
	if err != nil {
		return nil, 0, numeric.ErrNotSmooth
	}
	roots = spectrum.Certain()
	if len(roots) < len(states) {
		return nil, 0, fmt.Errorf("only %d of the %d rightmost characteristic roots could be told from the rest", len(roots), len(states))
	}
	noise = max(l.Noise, spectrum.Error)
	clearNoise(roots, noise)
	return roots[:len(states)], noise, nil
}

// RootNear returns the characteristic root of some states at x that Newton's method finds from a
// guess, or NaN.
func RootNear(c *analysis.Case, x []float64, states []int, guess complex128) complex128 {
	return linearPart(c, x, states).RootNear(guess)
}
