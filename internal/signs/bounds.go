package signs

import (
	"math/big"
	"slices"

	"epirepro/internal/algebra"
)

// A bound on a variable is num/den, a function of the other variables with den > 0.
type bound struct {
	num, den *algebra.Poly
	open     bool
	stated   bool // by a fact, rather than by the range
}

type bounds struct{ lower, upper []*bound }

func (r *Region) constantBound(n *big.Rat, open bool) *bound {
	return &bound{num: r.ring.Constant(n.Num()), den: r.ring.Constant(n.Denom()), open: open}
}

// boundsOn returns the bounds that the facts which are linear in v set on it, then its range.
func (r *Region) boundsOn(v algebra.Var) *bounds {
	if known := r.bounds[v]; known != nil {
		return known
	}
	b := &bounds{}
	var others *Region
	for _, known := range r.facts {
		if _, hasRoot := known.NewestRoot(); hasRoot || known.Degree(v) != 1 {
			continue
		}
		if others == nil {
			others = r.without(v)
		}
		c := known.Coefficients(v)
		switch others.Sign(c[1].Frac()) {
		case algebra.Positive:
			b.lower = append(b.lower, &bound{c[0].Neg(), c[1], known.strict, true})
		case algebra.Negative:
			b.upper = append(b.upper, &bound{c[0], c[1].Neg(), known.strict, true})
		}
	}
	values := r.ranges[v]
	if values.Low != nil {
		b.lower = append(b.lower, r.constantBound(values.Low, values.LowOpen || r.positive[v] && values.Low.Sign() <= 0))
	}
	if values.High != nil {
		b.upper = append(b.upper, r.constantBound(values.High, values.HighOpen))
	}
	r.bounds[v] = b
	return b
}

// without returns the wider region that has no fact about v. It keeps the same points.
func (r *Region) without(v algebra.Var) *Region {
	wider := r.clone()
	wider.solved, wider.points = nil, r.samples()
	wider.facts = slices.DeleteFunc(slices.Clone(r.facts), func(known fact) bool { return known.Has(v) })
	return wider
}

// maxFacts stops the facts from multiplying as variables are eliminated. Leaving one out is safe.
const maxFacts = 12

// project eliminates v as Fourier and Motzkin do: each lower bound is below each upper one.
func (r *Region) project(v algebra.Var) *Region {
	if !slices.ContainsFunc(r.facts, func(known fact) bool { return known.Has(v) }) {
		return r
	}
	if known := r.projected[v]; known != nil {
		return known
	}
	b, wider := r.boundsOn(v), r.without(v)
	shadow := r.without(v)
	for _, low := range b.lower {
		for _, high := range b.upper {
			gap := high.num.Mul(low.den).Sub(low.num.Mul(high.den))
			if (low.stated || high.stated) && len(shadow.facts) < maxFacts && !gap.TermSign(r.varSign).Is(above(low.open || high.open)) {
				shadow.assume(gap.Frac(), low.open || high.open, wider)
			}
		}
	}
	r.projected[v] = shadow
	return shadow
}

// An expansion writes a polynomial, for v between two bounds, as a sum of coefficients times
// non-negative functions of v. With an upper bound they are Bernstein's, and with none Taylor's.
type expansion struct {
	v            algebra.Var
	low, high    *bound          // high may be nil
	coefficients []*algebra.Poly // from the value at low to that at high
	negatives    int             // terms of the wrong sign among them
}

// expand substitutes v = (low + high·s)/(1 + s), or v = low + s, so that s runs over s ≥ 0.
func (r *Region) expand(p *algebra.Poly, v algebra.Var, low, high *bound) expansion {
	s := r.ring.Power(v, 1)
	num, den := low.num.Add(s), low.den
	if high != nil {
		num = low.num.Mul(high.den).Add(high.num.Mul(low.den).Mul(s))
		den = low.den.Mul(high.den).Mul(s.Add(r.ring.Small(1)))
	}
	e := expansion{v: v, low: low, high: high, coefficients: p.Substitute(v, num, den).Coefficients(v)}
	for len(e.coefficients) <= p.Degree(v) {
		e.coefficients = append(e.coefficients, r.ring.Small(0))
	}
	for _, coefficient := range e.coefficients {
		for c := range coefficient.Terms() {
			if c.Sign() < 0 {
				e.negatives++
			}
		}
	}
	return e
}

// intervals lists the pairs of bounds to try for v. Wider ones come first: their expansions are shorter.
func (r *Region) intervals(v algebra.Var) (pairs [][2]*bound) {
	b := r.boundsOn(v)
	lower := b.lower
	if low := r.ranges[v].Low; low != nil && low.Sign() > 0 {
		lower = append([]*bound{r.constantBound(new(big.Rat), true)}, lower...)
	}
	for _, high := range append([]*bound{nil}, b.upper...) {
		for _, low := range lower {
			pairs = append(pairs, [2]*bound{low, high})
		}
	}
	return pairs
}

// Each step of byBounds follows up this many expansions, and halves an interval this many times.
const (
	attempts = 2
	halvings = 4
)

// byBounds proves p ≥ 0 by expanding it in one variable, and proving the same of each coefficient
// in the others. It follows up the expansions that leave the fewest negative terms.
func (r *Region) byBounds(p *algebra.Poly, seemsPositive bool) Certificate {
	var promising, doubtful []expansion
	best := unproved
	settles := func(e expansion) bool {
		if c := r.proveExpansion(e, halvings); c.Sign.Is(best.Sign) && c.Sign != best.Sign {
			best = c
		}
		return best.Sign.Is(above(seemsPositive))
	}
	for _, v := range r.inOrderOfPromise(p) {
		for _, pair := range r.intervals(v) {
			e := r.expand(p, v, pair[0], pair[1])
			switch {
			case e.negatives == 0:
				if settles(e) {
					return best
				}
			case r.seemNonNegative(e.coefficients...):
				promising = append(promising, e)
			case r.seemNonNegative(e.coefficients[0], e.coefficients[p.Degree(v)]):
				doubtful = append(doubtful, e)
			}
		}
	}
	slices.SortStableFunc(promising, func(a, b expansion) int { return a.negatives - b.negatives })
	slices.SortStableFunc(doubtful, func(a, b expansion) int { return len(a.coefficients) - len(b.coefficients) })
	candidates := slices.Concat(promising[:min(attempts, len(promising))], doubtful[:min(attempts, len(doubtful))])
	for _, e := range candidates {
		if settles(e) {
			break
		}
	}
	return best
}

// inOrderOfPromise puts first the variables that a fact bounds, then those of low degree.
func (r *Region) inOrderOfPromise(p *algebra.Poly) []algebra.Var {
	rank := func(v algebra.Var) int {
		b := r.boundsOn(v)
		switch {
		case len(b.lower) > 0 && b.lower[0].stated, len(b.upper) > 0 && b.upper[0].stated:
			return p.Degree(v)
		case len(b.upper) > 0:
			return p.Degree(v) + algebra.MaxDegree
		}
		return p.Degree(v) + 2*algebra.MaxDegree
	}
	vars := slices.Clone(p.Vars())
	slices.SortStableFunc(vars, func(a, b algebra.Var) int { return rank(a) - rank(b) })
	return vars
}

// proveExpansion proves every coefficient non-negative. The sum is positive if one of them is, and
// so is the value at each end that belongs to the interval.
func (r *Region) proveExpansion(e expansion, halvings int) Certificate {
	if !r.seemNonNegative(e.coefficients...) {
		return r.proveDespiteDip(e, halvings)
	}
	shadow, sum := r.project(e.v), Certificate{Sign: algebra.Zero}
	if !e.low.num.IsZero() || e.high != nil {
		sum.Bounded = []algebra.Var{e.v}
	}
	strict := true
	for k, coefficient := range e.coefficients {
		c := shadow.certifyPoly(coefficient)
		if !c.Sign.Is(algebra.NonNegative) {
			return unproved
		}
		atClosedEnd := k == 0 && !e.low.open || k == len(e.coefficients)-1 && e.high != nil && !e.high.open
		strict = strict && (!atClosedEnd || c.Sign == algebra.Positive)
		sum.Sign = sum.Sign.Add(c.Sign)
		sum.Include(c)
	}
	sum.Sign = above(strict && sum.Sign == algebra.Positive)
	return sum
}

// proveDespiteDip is for an expansion with a negative coefficient in the middle. A quadratic may
// still have no two real roots, and the halves of an interval have tighter expansions.
func (r *Region) proveDespiteDip(e expansion, halvings int) Certificate {
	c, last := e.coefficients, len(e.coefficients)-1
	if halvings == 0 || !r.seemNonNegative(c[0], c[last]) {
		return unproved
	}
	if last == 2 {
		if proof := r.byDiscriminant(e); proof.Sign != algebra.Unknown {
			return proof
		}
	}
	if e.high == nil && !c[0].IsConstant() { // s has no natural middle
		return unproved
	}
	inS := r.ring.Small(0)
	for k, coefficient := range c {
		inS = inS.Add(coefficient.Mul(r.ring.Power(e.v, k)))
	}
	start, middle := r.constantBound(new(big.Rat), e.low.open), r.constantBound(big.NewRat(1, 1), false)
	first := r.proveExpansion(r.expand(inS, e.v, start, middle), halvings-1)
	if first.Sign == algebra.Unknown {
		return unproved
	}
	// For s ≥ 1, put s = 1 + 2s', which keeps the middle of what is left at s' = 1.
	far := inS.Substitute(e.v, r.ring.Small(1).Add(r.ring.Power(e.v, 1).Scale(big.NewInt(2))), r.ring.Small(1))
	second := r.proveExpansion(expansion{v: e.v, low: middle, high: e.high, coefficients: far.Coefficients(e.v)}, halvings-1)
	first.Sign |= second.Sign
	if c[last].IsZero() {
		first.Sign |= algebra.Zero
	}
	first.Include(second)
	return first
}

// byDiscriminant proves c₀ + c₁s + c₂s² ≥ 0 from c₀ ≥ 0, c₂ ≥ 0 and 4c₀c₂ ≥ c₁².
func (r *Region) byDiscriminant(e expansion) Certificate {
	c := e.coefficients
	margin := c[0].Mul(c[2]).Scale(big.NewInt(4)).Sub(c[1].Pow(2))
	if !r.seemNonNegative(margin) {
		return unproved
	}
	proof := Certificate{Methods: Discriminant}
	for _, p := range []*algebra.Poly{c[0], c[2], margin} {
		part := r.project(e.v).certifyPoly(p)
		if !part.Sign.Is(algebra.NonNegative) {
			return unproved
		}
		proof.Sign = above(part.Sign == algebra.Positive) // that of the margin stays
		proof.Include(part)
	}
	return proof
}
