package sparse

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/numeric"
)

// ErrUnconverged is the error of an iteration that did not settle. It says nothing of the matrix.
var ErrUnconverged = errors.New("the iteration for the leading eigenvalue did not converge")

const (
	rootWidth    = 2e-13 // of the bracket round a root, as a share of its scale: a little over what rounding blurs
	maxShifts    = 200   // halving alone would need about 50
	inverseSteps = 4     // for each factorisation, which costs about as much
	// Powers are given up when a step leaves more than slowPowers of the bracket, as when eigenvalues crowd the root.
	slowPowers = 0.7
	freePowers = 4 // before that, for the start to fade
	// leastEntry keeps an iterate positive where the eigenvector dies away faster than floating point can follow.
	leastEntry = 1e-200
	// sameVector is the distance within which two starts have led to one eigenvector.
	sameVector = 1e-7
	// leastOverlap is the cosine between the left and right eigenvectors below which a root is defective.
	leastOverlap = 1e-9
)

// A Perron finds the root of A v = r B v that has a non-negative eigenvector, where r B - A is a
// non-singular M-matrix exactly when r is above that root. Each factorisation so tells which side a
// trial value is on, and the answer is always held in a bracket. Inverse iteration chooses the trials
// (after Noda 1971). The memory is reused.
type Perron struct {
	a, b      *Matrix
	low, high float64
	x, y      []float64 // the iterate, and room for the next

	shifted   *Matrix   // r B - A
	ofA, ofB  []float64 // their entries, in its pattern
	shiftedLU LU[float64]
}

// Abscissa returns the rightmost eigenvalue of a Metzler matrix, which is real.
func Abscissa(a *Matrix) (float64, error) {
	p := &Perron{}
	p.start(a, Identity(a.N()))
	a.Times(p.x, p.y)
	p.low, p.high = slices.Min(p.y), slices.Max(p.y)
	return p.closeBracket(numeric.Largest(a.Values))
}

// Radius returns the spectral radius of V⁻¹F, for a non-negative F and an M-matrix V with its factors.
func (p *Perron) Radius(f, v *Matrix, factors *LU[float64]) (float64, error) {
	p.start(f, v)
	p.low, p.high = 0, math.Inf(1)
	for step := 0; ; step++ {
		before := p.high - p.low
		f.Times(p.x, p.y)
		factors.Solve(p.y)
		if !numeric.Finite(p.y...) {
			return 0, ErrUnconverged
		}
		p.boundByRatios()
		estimate := floats.Sum(p.y) / floats.Sum(p.x)
		if p.high-p.low <= rootWidth*p.high {
			return min(max(estimate, p.low), p.high), nil
		}
		isZero := func(v float64) bool { return v == 0 }
		isEmptying := floats.Count(isZero, p.y) > floats.Count(isZero, p.x) // perhaps to a root of 0
		floats.ScaleTo(p.x, 1/slices.Max(p.y), p.y)
		if step > freePowers && !isEmptying && p.high-p.low > slowPowers*before {
			return p.closeBracket(0)
		}
	}
}

func (p *Perron) start(a, b *Matrix) {
	p.a, p.b, p.shifted = a, b, nil
	p.x, p.y = slices.Repeat([]float64{1}, a.N()), make([]float64, a.N())
}

// boundByRatios narrows the bracket to the range of (Kx)ᵢ/xᵢ (Collatz 1942). An entry of x that the
// powers have made 0 belongs to no cycle, and is left out.
func (p *Perron) boundByRatios() {
	least, most := math.Inf(1), 0.0
	for i, x := range p.x {
		if x > 0 {
			least, most = min(least, p.y[i]/x), max(most, p.y[i]/x)
		}
	}
	p.low, p.high = max(p.low, least), min(p.high, most)
}

// isAbove factorises r B - A.
func (p *Perron) isAbove(r float64) bool {
	if p.shifted == nil {
		p.shifted = Combine(1, p.a, 0, p.b)
		p.ofA, p.ofB = slices.Clone(p.shifted.Values), Combine(0, p.a, 1, p.b).Values
	}
	for k, a := range p.ofA {
		p.shifted.Values[k] = r*p.ofB[k] - a
	}
	return FactorM(&p.shiftedLU, p.shifted.Pattern, p.shifted.Values)
}

// closeBracket narrows it to a share of the root's size, or of the scale if that is more.
func (p *Perron) closeBracket(scale float64) (float64, error) {
	trial, estimate, doubt := p.high, p.high, 0.0
	for range maxShifts {
		width := rootWidth * max(scale, math.Abs(p.high))
		if p.high-p.low <= width {
			return min(max(estimate, p.low), p.high), nil
		}
		if p.isAbove(trial) {
			p.high = trial
			estimate, doubt = p.iterate(trial)
			doubt = max(doubt, width/4)
			trial = min(estimate+doubt, (estimate+p.high)/2)
			if p.high-estimate < width/2 {
				trial = p.high - 0.9*width
			}
		} else {
			p.low, doubt = trial, 8*doubt
			trial = min(p.low+doubt, (p.low+p.high)/2)
		}
		if isInside := p.low < trial && trial < p.high; !isInside {
			trial = (p.low + p.high) / 2
		}
	}
	return 0, ErrUnconverged
}

// iterate applies (r B - A)⁻¹B to x, and returns the root that its growth implies, and a guess at the error.
func (p *Perron) iterate(r float64) (estimate, doubt float64) {
	for range inverseSteps {
		p.b.Times(p.x, p.y)
		p.shiftedLU.Solve(p.y)
		size := slices.Max(p.y)
		if !numeric.Finite(size) || size <= 0 {
			return (p.low + p.high) / 2, 0
		}
		next := r - floats.Sum(p.x)/floats.Sum(p.y)
		estimate, doubt = next, inverseSteps*math.Abs(next-estimate)
		for i, y := range p.y {
			p.x[i] = max(y/size, leastEntry)
		}
	}
	return estimate, doubt
}

// Vectors returns u and v with uᵀA = r uᵀB and A v = r B v, for the root r that Radius or Abscissa
// gave. It is Simple if two different starts lead to the same v, and u is not orthogonal to B v.
func Vectors(a, b *Matrix, r, scale float64) (numeric.Eigenpair, error) {
	p := &Perron{}
	p.start(a, b)
	if !p.isAbove(r + 2*rootWidth*max(scale, math.Abs(r))) {
		return numeric.Eigenpair{}, ErrUnconverged
	}
	settle := func(x []float64, times func(x, dst []float64), solve func([]float64)) []float64 {
		for range inverseSteps {
			times(x, p.y)
			solve(p.y)
			floats.ScaleTo(x, 1/numeric.Largest(p.y), p.y)
		}
		return x
	}
	pair := numeric.Eigenpair{Value: r}
	pair.Right = settle(slices.Clone(p.x), b.Times, p.shiftedLU.Solve)
	pair.Left = settle(slices.Clone(p.x), b.TransposedTimes, p.shiftedLU.SolveTransposed)
	other := settle(arbitrary(a.N()), b.Times, p.shiftedLU.Solve)
	if !numeric.Finite(pair.Right...) || !numeric.Finite(pair.Left...) {
		return pair, ErrUnconverged
	}
	b.Times(pair.Right, p.y)
	overlap := floats.Dot(pair.Left, p.y) / (floats.Norm(pair.Left, 2) * floats.Norm(p.y, 2))
	pair.Simple = floats.Distance(pair.Right, other, math.Inf(1)) < sameVector && overlap > leastOverlap
	return pair, nil
}

// Dominant returns the rightmost eigenvalue of a Metzler matrix, with its eigenvectors.
func Dominant(a *Matrix) (numeric.Eigenpair, error) {
	if !numeric.Finite(a.Values...) || !a.IsMetzler() {
		return numeric.Eigenpair{}, errors.New("the matrix has a negative entry off its diagonal, or one that is not finite")
	}
	root, err := Abscissa(a)
	if err != nil {
		return numeric.Eigenpair{}, err
	}
	return Vectors(a, Identity(a.N()), root, numeric.Largest(a.Values))
}
