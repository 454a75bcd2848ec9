package dde

import (
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/blocks"
)

// characteristic evaluates det Δ(λ) for one irreducible block.
type characteristic struct {
	n       int
	present []float64 // the sum of the terms without delay
	delayed []Term
	longest float64      // delay
	rate    float64      // bounds |λ| for the roots that are not stable
	work    []complex128 // Δ and dΔ/dλ side by side
}

func newCharacteristic(l Linear, set []int) *characteristic {
	n := len(set)
	c := &characteristic{n: n, present: make([]float64, n*n), work: make([]complex128, 2*n*n)}
	for _, term := range l.Terms {
		matrix := blocks.Of(term.Matrix, l.N, set)
		switch {
		case term.Delay == 0:
			for k, entry := range matrix {
				c.present[k] += entry
			}
		case slices.ContainsFunc(matrix, func(entry float64) bool { return entry != 0 }):
			c.delayed, c.longest = append(c.delayed, Term{term.Delay, matrix}), max(c.longest, term.Delay)
		}
	}
	c.rate = c.coupling(0)
	for i := range n {
		c.rate = max(c.rate, math.Abs(c.present[i*n+i]))
	}
	return c
}

// at returns the argument of det Δ(λ), up to whole turns, and the derivative of its logarithm,
// which is the trace of Δ⁻¹Δ'. That is infinite at a root.
func (c *characteristic) at(λ complex128) (phase float64, slope complex128) {
	n, a := c.n, c.work
	row := func(i int) []complex128 { return a[2*n*i:][:2*n] }
	c.fill(λ)
	direction := complex(1, 0)
	for k := range n {
		pivot := k
		for i := k + 1; i < n; i++ {
			if size(row(i)[k]) > size(row(pivot)[k]) {
				pivot = i
			}
		}
		top := row(k)
		if pivot != k {
			for j, entry := range row(pivot) {
				row(pivot)[j], top[j] = top[j], entry
			}
			direction = -direction
		}
		if top[k] == 0 {
			return 0, cmplx.Inf()
		}
		direction *= top[k] * complex(1/size(top[k]), 0)
		reciprocal := 1 / top[k]
		for j := k; j < 2*n; j++ {
			top[j] *= reciprocal
		}
		for i := range n {
			if factor := row(i)[k]; i != k && factor != 0 {
				for j := k; j < 2*n; j++ {
					row(i)[j] -= factor * top[j]
				}
			}
		}
	}
	for i := range n {
		slope += row(i)[n+i]
	}
	return cmplx.Phase(direction), slope
}

func (c *characteristic) fill(λ complex128) {
	n, a := c.n, c.work
	clear(a)
	for i := range n {
		for j, entry := range c.present[i*n:][:n] {
			a[2*n*i+j] = complex(-entry, 0)
		}
		a[2*n*i+i] += λ
		a[2*n*i+n+i] = 1
	}
	for _, term := range c.delayed {
		τ := complex(term.Delay, 0)
		decay := cmplx.Exp(-λ * τ)
		for k, entry := range term.Matrix {
			if entry != 0 {
				place, value := 2*n*(k/n)+k%n, complex(entry, 0)*decay
				a[place] -= value
				a[place+n] += τ * value
			}
		}
	}
}

// size is a cheap stand-in for the modulus.
func size(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

const (
	// Newton's method is only linear at a multiple root, so it gets many steps.
	newtonSteps = 40
	// settled is the last correction, relative to the root or the rates, at which it stops.
	settled = 1e-14
	// blurred is the most that rounding leaves of a double root, relative to the same.
	blurred = 1e-7
	// trueCandidate is how near its root a candidate must be to count as a further copy of it.
	trueCandidate = 1e-4
	// spareRoots are polished beyond those asked for, to find a gap to draw a line in.
	spareRoots = 4
)

// polishAll returns the roots that the rightmost candidates lead to, and the largest error.
func (c *characteristic) polishAll(candidates []complex128, count int) (roots []complex128, worst float64) {
	roots = []complex128{}
	for _, candidate := range candidates {
		if imag(candidate) < 0 {
			continue
		}
		root, err, ok := c.polish(candidate)
		scale := cmplx.Abs(root) + blurred*c.rate
		isNear := func(z complex128) bool { return cmplx.Abs(z-root) <= trueCandidate*scale }
		if !ok || slices.ContainsFunc(roots, isNear) && !isNear(candidate) {
			continue
		}
		roots, worst = append(roots, root), max(worst, err)
		if math.Abs(imag(root)) > blurred*scale || imag(candidate) > 0 && isNear(candidate) {
			roots = append(roots, cmplx.Conj(root))
		}
		if len(roots) >= count+c.n+spareRoots && real(candidate) < 0 && isNear(candidate) {
			break
		}
	}
	sortRoots(roots)
	return roots, worst
}

// polish returns a root with no negative imaginary part, and the last correction.
func (c *characteristic) polish(λ complex128) (root complex128, err float64, ok bool) {
	for range newtonSteps {
		_, slope := c.at(λ)
		correction := complex(0, 0)
		if !cmplx.IsInf(slope) {
			correction = 1 / slope
		}
		λ, err = λ-correction, cmplx.Abs(correction)
		if !(err > settled*cmplx.Abs(λ)) {
			break
		}
	}
	ok = err <= blurred*cmplx.Abs(λ)+settled*c.rate && !cmplx.IsInf(λ)
	return complex(real(λ), math.Abs(imag(λ))), err, ok
}
