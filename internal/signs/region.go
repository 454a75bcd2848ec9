// Package signs certifies the sign of a rational function over a region: a box of ranges, cut down
// by inequalities and equations. A sign that it returns is proved, wherever the function is
// defined. Points in floating point only choose which proof to try.
package signs

import (
	"cmp"
	"math/big"
	"slices"

	"epirepro/internal/algebra"
)

// A Range holds the values of one variable. A nil end is infinite.
type Range struct {
	Low, High         *big.Rat
	LowOpen, HighOpen bool
	Typical           float64 // the size of a usual value, which guides searches; 0 for 1

	low, high float64 // the ends, rounded
}

// Positive returns the range of all numbers above 0.
func Positive(typical float64) Range {
	return Range{Low: new(big.Rat), LowOpen: true, Typical: typical}
}

// NonNegative returns the range of all numbers from 0.
func NonNegative(typical float64) Range { return Range{Low: new(big.Rat), Typical: typical} }

func (r Range) sign() algebra.Sign {
	sign := algebra.Unknown
	if r.Low != nil && r.Low.Sign() >= 0 {
		sign &= above(r.LowOpen || r.Low.Sign() > 0)
	}
	if r.High != nil && r.High.Sign() <= 0 {
		sign &= above(r.HighOpen || r.High.Sign() < 0).Neg()
	}
	return sign
}

func above(strictly bool) algebra.Sign {
	if strictly {
		return algebra.Positive
	}
	return algebra.NonNegative
}

// A Region is a set of values of a ring's variables. It remembers the signs that it has proved.
type Region struct {
	ring     *algebra.Ring
	ranges   *[algebra.MaxVars]Range // shared with the regions made from this one
	box      *Region                 // the ranges alone, or nil if that is all this region is
	facts    []fact
	solved   []solution
	nonZero  []*algebra.Poly
	positive [algebra.MaxVars]bool // by a fact, rather than by its range
	empty    bool

	points    []*algebra.Point
	effort    *int                  // shared too
	givenUp   map[*algebra.Poly]int // the effort that was not enough
	proved    map[*algebra.Poly]Certificate
	bounds    map[algebra.Var]*bounds
	projected map[algebra.Var]*Region
}

// A fact is an inequality p ≥ 0, or p > 0.
type fact struct {
	*algebra.Poly
	strict bool
}

// A solution is an equation, solved for a variable that then appears nowhere else.
type solution struct {
	v     algebra.Var
	value algebra.Frac
}

// New returns the region in which every variable may have any value until it is declared.
func New(ring *algebra.Ring) *Region {
	return (&Region{ring: ring, effort: new(fullEffort), ranges: new([algebra.MaxVars]Range)}).Refreshed()
}

// Declare sets the range of a new variable, here and in all related regions.
func (r *Region) Declare(v algebra.Var, values Range) {
	if values.Low != nil {
		values.low, _ = values.Low.Float64()
	}
	if values.High != nil {
		values.high, _ = values.High.Float64()
	}
	r.ranges[v] = values
}

// Ring returns the ring whose variables the region bounds.
func (r *Region) Ring() *algebra.Ring { return r.ring }

// Range returns the declared range of a variable.
func (r *Region) Range(v algebra.Var) Range { return r.ranges[v] }

// IsEmpty reports that the region is proved to have no point.
func (r *Region) IsEmpty() bool { return r.empty }

// Refreshed returns a region that has no facts with nothing remembered, for use after a range has been narrowed.
func (r *Region) Refreshed() *Region {
	fresh := r.clone()
	fresh.box = nil
	return fresh
}

// clone returns the same region, with nothing remembered.
func (r *Region) clone() *Region {
	return &Region{
		box: cmp.Or(r.box, r), ring: r.ring, ranges: r.ranges, positive: r.positive, empty: r.empty,
		facts: slices.Clip(r.facts), solved: slices.Clip(r.solved), nonZero: slices.Clip(r.nonZero),
		effort:    r.effort,
		givenUp:   map[*algebra.Poly]int{},
		proved:    map[*algebra.Poly]Certificate{},
		bounds:    map[algebra.Var]*bounds{},
		projected: map[algebra.Var]*Region{},
	}
}

func (r *Region) varSign(v algebra.Var) algebra.Sign {
	switch {
	case r.positive[v]:
		return algebra.Positive
	case r.ring.Radicand(v) == nil:
		return r.ranges[v].sign()
	}
	return above(r.ring.Radicand(v).TermSign(r.varSign) == algebra.Positive)
}

// Reduce returns f without the variables that the region's equations were solved for.
func (r *Region) Reduce(f algebra.Frac) algebra.Frac {
	for _, s := range r.solved {
		f = f.Substitute(s.v, s.value)
	}
	return f
}

// Where returns the part of the region in which f is defined and has one of the given signs. What
// it cannot express it leaves out, so the result may be larger than that, and never smaller.
func (r *Region) Where(f algebra.Frac, sign algebra.Sign) (part *Region) {
	r.quickly(func() { part = r.where(f, sign) })
	return part
}

func (r *Region) where(f algebra.Frac, sign algebra.Sign) *Region {
	if r.empty {
		return r
	}
	f = r.Reduce(f)
	known := r.Sign(f)
	if known.Is(sign) {
		return r
	}
	sign &= known
	if !f.IsZero() && !slices.ContainsFunc(f.Factors(), r.mayVanish) {
		sign &^= algebra.Zero
	}
	part := r.clone()
	switch sign {
	case algebra.NonZero:
		for _, factor := range f.Factors() {
			part.nonZero = append(part.nonZero, factor.Poly)
		}
	case 0:
		part.empty = true
	case algebra.Zero:
		return r.whereZero(f)
	case algebra.Positive, algebra.NonNegative:
		part.assume(f, sign == algebra.Positive, r)
	case algebra.Negative, algebra.NonPositive:
		part.assume(f.Neg(), sign == algebra.Negative, r)
	}
	return part
}

func (r *Region) mayVanish(factor algebra.Factor) bool {
	return factor.Exponent > 0 && r.certifyFactor(factor.Poly).Sign.May(algebra.Zero)
}

// assume adds f ≥ 0, or f > 0, without the factors whose signs are known in the wider region.
func (r *Region) assume(f algebra.Frac, strict bool, wider *Region) {
	p := r.ring.Small(int64(f.Scale().Sign()))
	for _, factor := range f.Factors() {
		sign := wider.Sign(factor.Base())
		if strict || factor.Exponent < 0 {
			sign &^= algebra.Zero
			r.nonZero = append(r.nonZero, factor.Poly)
			if v, ok := factor.AsVar(); ok && sign == algebra.Positive {
				r.positive[v] = true
			}
		}
		switch sign.Pow(factor.Exponent) {
		case algebra.Positive:
		case algebra.Negative:
			p = p.Neg()
		default:
			p = p.Mul(factor.Pow(2 - factor.Exponent&1))
		}
	}
	if p.IsConstant() {
		return
	}
	p = p.Frac().Numerator() // which reduces the powers of roots
	r.facts = append(r.facts, fact{p, strict})
	if v, ok := p.AsVar(); ok && strict {
		r.positive[v] = true
	}
	r.assumeSquared(p, strict, wider)
}

// assumeSquared adds what a + b√d ≥ 0 says of a² - b²d, if one of its parts is not positive.
func (r *Region) assumeSquared(p *algebra.Poly, strict bool, wider *Region) {
	root, ok := p.NewestRoot()
	if !ok {
		return
	}
	a, b, squares := r.splitAtRoot(p, root)
	switch {
	case wider.Sign(b).Is(algebra.NonPositive):
		r.assume(a, strict, wider)
		r.assume(squares, strict, wider)
	case wider.Sign(a).Is(algebra.NonPositive):
		r.assume(squares.Neg(), strict, wider)
	}
}

// splitAtRoot writes p as a + b√d, and returns a, b and a² - b²d.
func (r *Region) splitAtRoot(p *algebra.Poly, root algebra.Var) (a, b, squares algebra.Frac) {
	c := p.Coefficients(root)
	return c[0].Frac(), c[1].Frac(), c[0].Pow(2).Sub(c[1].Pow(2).Mul(r.ring.Radicand(root))).Frac()
}
