package floquet

import (
	"math"
	"math/cmplx"
	"slices"
)

// An Exponent is a Floquet exponent: over one period, a solution is multiplied by exp(Value × period).
type Exponent struct {
	Value complex128
	Error float64
}

const (
	// rounding is the relative error that a product of many exponentials gathers.
	rounding = 1e-12
	// faintest is the least multiplier, as a share of the largest in its block, that rounding leaves
	// some digits of.
	faintest = 1e-9
)

// Exponents returns those of x' = A(t)x in n states, the largest real part first. It leaves out
// any that is lost in the rounding of a far larger one. The mesh is halved until the leading
// multiplier of each block, or its logarithm if that is large, changes by less than the tolerance.
func (s Season) Exponents(n int, a func(t float64, dst []float64), tolerance float64) ([]Exponent, error) {
	parts, err := s.split(n, 1, a)
	if err != nil {
		return nil, err
	}
	var all []Exponent
	for _, b := range parts {
		some, err := b.refineExponents(tolerance)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	slices.SortStableFunc(all, func(a, b Exponent) int { return byRealPart(a.Value, b.Value) })
	return all, nil
}

func (b block) refineExponents(tolerance float64) ([]Exponent, error) {
	var coarse []complex128
	for level := firstLevel; ; level++ {
		factors, err := b.factors(level)
		if err != nil {
			return nil, err
		}
		fine, err := b.exponents(factors, func(entries, a []float64) { copy(a, entries) })
		if err != nil {
			return nil, err
		}
		allowed := tolerance * max(1/b.Period, math.Abs(real(fine[0])))
		if coarse != nil && (math.Abs(real(fine[0]-coarse[0])) <= allowed || b.isFinest(level)) {
			return b.withErrors(fine, coarse, slices.Max(meanModulus(factors, b.n))), nil
		}
		coarse = fine
	}
}

func (b block) withErrors(fine, coarse []complex128, rate float64) []Exponent {
	var found []Exponent
	for k, value := range fine {
		share := math.Exp(real(value-fine[0]) * b.Period)
		if share >= faintest {
			found = append(found, Exponent{value, cmplx.Abs(value-coarse[k]) + rounding*(rate+1/(share*b.Period))})
		}
	}
	return found
}
