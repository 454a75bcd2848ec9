package signs

import (
	"slices"

	"epirepro/internal/algebra"
)

// A Test is a criterion for the eigenvalues of one diagonal block of a matrix.
type Test int

const (
	// Diagonal is for a block of one entry, which is its eigenvalue.
	Diagonal Test = iota
	// Metzler is for a block with no negative entry off its diagonal. It is stable exactly when the
	// leading principal minors of its negative are positive (Berman and Plemmons, chapter 6).
	Metzler
	// RouthHurwitz takes the factors of the characteristic polynomial. In the form of Liénard and
	// Chipart, one of degree n is stable exactly when its coefficients and the Hurwitz determinants
	// of orders n - 1, n - 3, ... are positive.
	RouthHurwitz
)

// A Part says how one block was settled.
type Part struct {
	Block   []int
	Test    Test
	Degrees []int          // of the factors, for RouthHurwitz
	Values  []algebra.Frac // the eigenvalues that are known in closed form
}

// A Spectrum is the outcome of trying to prove a matrix stable, or unstable.
type Spectrum struct {
	Proved bool
	Parts  []Part
	Certificate
	// Blockers are what was left to prove. The claim can fail only where all of them are positive.
	Blockers []algebra.Frac
}

// require proves f > 0, or records it as what blocks the proof.
func (r *Region) require(s *Spectrum, f algebra.Frac) bool {
	c := r.Certify(f)
	if !c.Sign.Is(algebra.Positive) {
		s.Blockers = append(s.Blockers, f.Neg())
		return false
	}
	s.Include(c)
	return true
}

// IsMetzler reports that no entry off the diagonal of m can be negative.
func (r *Region) IsMetzler(m algebra.Matrix) bool {
	for i, row := range m {
		for j, entry := range row {
			if i != j && !r.Sign(entry).Is(algebra.NonNegative) {
				return false
			}
		}
	}
	return true
}

// Stable tries to prove that every eigenvalue of m has a negative real part. The variable x must
// be one that nothing else uses.
func (r *Region) Stable(m algebra.Matrix, x algebra.Var) (s Spectrum) {
	m = m.Map(r.Reduce)
	for _, block := range m.Blocks() {
		part, conditions := r.conditions(m, block, x)
		for _, condition := range conditions {
			if !r.require(&s, condition()) {
				return s
			}
		}
		s.Parts = append(s.Parts, part)
	}
	s.Proved = true
	return s
}

// Unstable tries to prove that some eigenvalue of m has a positive real part. It has if one of the
// conditions for stability is strictly reversed: m - εI would meet them all otherwise.
func (r *Region) Unstable(m algebra.Matrix, x algebra.Var) (s Spectrum) {
	m = m.Map(r.Reduce)
	for _, block := range m.Blocks() {
		part, conditions := r.conditions(m, block, x)
		for _, condition := range conditions {
			if r.require(&s, condition().Neg()) {
				s.Proved, s.Parts, s.Blockers = true, []Part{part}, nil
				return s
			}
		}
	}
	return s
}

// conditions lists what must be positive for a block to be stable, the cheapest first. Each is
// computed only when it is asked for.
func (r *Region) conditions(m algebra.Matrix, block []int, x algebra.Var) (Part, []func() algebra.Frac) {
	part, minus := Part{Block: block}, m.Sub(block).Map(algebra.Frac.Neg)
	var conditions []func() algebra.Frac
	if r.IsMetzler(m.Sub(block)) {
		part.Test = Metzler
		if len(block) == 1 {
			part.Test, part.Values = Diagonal, []algebra.Frac{minus[0][0].Neg()}
		}
		for k := range block {
			conditions = append(conditions, m.Sub(block[:k+1]).Map(algebra.Frac.Neg).Det)
		}
		return part, conditions
	}
	part.Test = RouthHurwitz
	var determinants []func() algebra.Frac
	for _, factor := range m.Sub(block).Characteristic(x).Factors() {
		if !factor.Has(x) {
			continue
		}
		c := monic(factor.Coefficients(x))
		n := len(c) - 1
		part.Degrees = append(part.Degrees, slices.Repeat([]int{n}, factor.Exponent)...)
		if n == 1 {
			part.Values = append(part.Values, c[0].Neg())
		}
		for _, coefficient := range c[:n] {
			conditions = append(conditions, func() algebra.Frac { return coefficient })
		}
		for k := 2 + (n+1)%2; k < n; k += 2 {
			determinants = append(determinants, func() algebra.Frac { return algebra.Hurwitz(c, k) })
		}
	}
	return part, append(conditions, determinants...)
}

func monic(c []*algebra.Poly) []algebra.Frac {
	lead, scaled := c[len(c)-1].Frac(), make([]algebra.Frac, len(c))
	for k, coefficient := range c {
		scaled[k] = coefficient.Frac().Div(lead)
	}
	return scaled
}
