package signs

import (
	"math/big"
	"slices"

	"epirepro/internal/algebra"
)

// A Method is a set of the rules that a proof has used, beyond factoring and the signs of terms.
type Method int

// The rules.
const (
	Stated       Method = 1 << iota // a factor is one of the region's inequalities
	Squaring                        // a + b√d has the sign of its larger part
	Discriminant                    // a quadratic has no two real roots
	Means                           // the arithmetic mean is at least the geometric one
)

// A Certificate is a proved sign, with how it was proved.
type Certificate struct {
	Sign    algebra.Sign
	Methods Method
	Bounded []algebra.Var // the variables that were measured from their bounds
}

var unproved = Certificate{Sign: algebra.Unknown}

// Include adds the rules of another certificate.
func (c *Certificate) Include(other Certificate) {
	c.Methods |= other.Methods
	for _, v := range other.Bounded {
		if !slices.Contains(c.Bounded, v) {
			c.Bounded = append(slices.Clip(c.Bounded), v)
		}
	}
}

// Sign returns the signs that f may have in the region. In an empty region it has none.
func (r *Region) Sign(f algebra.Frac) algebra.Sign { return r.Certify(f).Sign }

// Certify returns the sign of f, from the signs of its factors.
func (r *Region) Certify(f algebra.Frac) Certificate {
	if r.empty {
		return Certificate{}
	}
	f = r.Reduce(f)
	product := Certificate{Sign: algebra.SignOfInt(f.Scale().Sign())}
	var unsettled []*algebra.Poly
	for _, factor := range f.Factors() {
		c := r.certifyFactor(factor.Poly)
		if sign := c.Sign.Pow(factor.Exponent); sign.IsDefinite() {
			product.Sign = product.Sign.Mul(sign)
			product.Include(c)
			continue
		}
		unsettled = append(unsettled, factor.Poly)
		if len(unsettled) > len(r.nonZero)+len(r.facts) {
			return unproved
		}
	}
	if unsettled == nil {
		return product
	}
	// Factors that each change sign may together be one of the facts.
	rest := unsettled[0]
	for _, p := range unsettled[1:] {
		rest = rest.Mul(p)
	}
	product.Sign = product.Sign.Mul(r.stated(rest))
	product.Methods |= Stated
	return product
}

// PolySign is Sign for a polynomial. It spares the factoring where the answer is plain without it.
func (r *Region) PolySign(p *algebra.Poly) algebra.Sign { return r.certifyPoly(p).Sign }

func (r *Region) certifyPoly(p *algebra.Poly) Certificate {
	sign := p.TermSign(r.varSign)
	switch {
	case sign == algebra.Zero || !sign.May(algebra.Zero):
		return Certificate{Sign: sign}
	case r.solved == nil && !r.observe(p).IsDefinite():
		return unproved
	}
	return r.Certify(p.Frac())
}

// stated returns the sign of p if it is one of the facts.
func (r *Region) stated(p *algebra.Poly) algebra.Sign {
	sign := algebra.Unknown
	for _, known := range r.facts {
		switch {
		case known.Len() != p.Len():
		case known.Equal(p):
			sign &= above(known.strict)
		case known.Equal(p.Neg()):
			sign &= above(known.strict).Neg()
		}
	}
	return sign
}

func (r *Region) certifyFactor(p *algebra.Poly) Certificate {
	c, known := r.proved[p]
	if !known {
		c = r.try(p)
	}
	if slices.Contains(r.nonZero, p) {
		c.Sign &^= algebra.Zero
	}
	return c
}

// try searches for a factor's sign, within the effort allowed. Failing that, it has that of its terms.
func (r *Region) try(p *algebra.Poly) Certificate {
	c, effort := Certificate{Sign: p.TermSign(r.varSign)}, *r.effort
	if c.Sign.IsDefinite() { // all that is left to show is that it is not 0
		effort = quickEffort
	}
	if r.givenUp[p] >= effort {
		return c
	}
	if r.ring.Within(effort, func() { c = r.search(p, c.Sign) }) == nil {
		r.proved[p] = c
		return c
	}
	r.ring.Spend(0) // which gives up too, if it was a limit of the caller's that ran out
	r.givenUp[p] = effort
	return c
}

// The work that the sign of one factor may take: in general, and where it only tidies a region.
const (
	fullEffort  = 200_000
	quickEffort = 6_000
)

// quickly runs a computation in which signs that take long to find are left unknown.
func (r *Region) quickly(compute func()) {
	before := *r.effort
	defer func() { *r.effort = before }()
	*r.effort = quickEffort
	compute()
}

// shortFactor is the most terms of a factor, such as 1 - p, that is first tried on the ranges alone.
// There its proof is not slowed by the facts, and is remembered for all regions.
const shortFactor = 12

// search tries to prove the sign that p has at the region's points.
func (r *Region) search(p *algebra.Poly, byTerms algebra.Sign) Certificate {
	if !byTerms.May(algebra.Zero) || byTerms.IsDefinite() && len(r.facts) == 0 {
		return Certificate{Sign: byTerms}
	}
	if sign := r.stated(p); sign != algebra.Unknown {
		return Certificate{Sign: sign & byTerms, Methods: Stated}
	}
	if r.box != nil && p.Len() <= shortFactor {
		if c := r.box.certifyFactor(p); c.Sign == algebra.Positive || c.Sign == algebra.Negative {
			return c
		}
	}
	seen, c := r.observe(p), unproved
	switch {
	case byTerms.IsDefinite() && seen.May(algebra.Zero):
	case seen&algebra.NonZero == algebra.Positive:
		c = r.proveNonNegative(p, !seen.May(algebra.Zero))
	case seen&algebra.NonZero == algebra.Negative:
		c = r.proveNonNegative(p.Neg(), !seen.May(algebra.Zero))
		c.Sign = c.Sign.Neg()
	}
	c.Sign &= byTerms
	return c
}

// proveNonNegative returns a certificate that p is Positive or NonNegative, if it finds one. Where
// p seems positive, it does not settle for the second at once.
func (r *Region) proveNonNegative(p *algebra.Poly, seemsPositive bool) Certificate {
	if root, ok := p.NewestRoot(); ok {
		return r.bySquaring(p, root)
	}
	if sign := r.byMeans(p); sign != algebra.Unknown {
		return Certificate{Sign: sign, Methods: Means}
	}
	return r.byBounds(p, seemsPositive)
}

// bySquaring proves a + b√d ≥ 0: both parts are, or the one that is has the larger square.
func (r *Region) bySquaring(p *algebra.Poly, root algebra.Var) Certificate {
	a, b, squares := r.splitAtRoot(p, root)
	plain, rooted := r.Certify(a), r.Certify(b)
	var c Certificate
	switch {
	case plain.Sign.Is(algebra.NonNegative) && rooted.Sign.Is(algebra.NonNegative):
		c.Sign = plain.Sign.Add(rooted.Sign.Mul(r.Sign(r.ring.Of(root))))
	case plain.Sign.Is(algebra.NonNegative):
		c = r.Certify(squares)
	case rooted.Sign.Is(algebra.NonNegative):
		c = r.Certify(squares.Neg())
	default:
		return unproved
	}
	if !c.Sign.Is(algebra.NonNegative) {
		return unproved
	}
	c.Methods |= Squaring
	c.Include(plain)
	c.Include(rooted)
	return c
}

// byMeans proves Σ cᵢ·mᵢ ≥ c·m for monomials of non-negative variables. By the inequality of the
// weighted means it holds if Σ cᵢ ≥ c and m is the geometric mean of the mᵢ with the weights cᵢ.
func (r *Region) byMeans(p *algebra.Poly) algebra.Sign {
	positive := p.PositivePart()
	negative := positive.Sub(p)
	if negative.Len() != 1 || slices.ContainsFunc(p.Vars(), func(v algebra.Var) bool { return r.varSign(v).May(algebra.Negative) }) {
		return algebra.Unknown
	}
	r.ring.Spend(p.Len() * len(p.Vars()))
	total := new(big.Int)
	var weighted [algebra.MaxVars]big.Int // Σ cᵢ times the exponent in mᵢ
	for c, powers := range positive.Terms() {
		total.Add(total, c)
		for v, k := range powers {
			weighted[v].Add(&weighted[v], new(big.Int).Mul(c, big.NewInt(int64(k))))
		}
	}
	for _, v := range p.Vars() {
		if new(big.Int).Mul(total, big.NewInt(int64(negative.Degree(v)))).Cmp(&weighted[v]) != 0 {
			return algebra.Unknown
		}
	}
	switch total.Cmp(negative.Leading()) {
	case 1:
		return positive.TermSign(r.varSign)
	case 0:
		return algebra.NonNegative
	}
	return algebra.Unknown
}
