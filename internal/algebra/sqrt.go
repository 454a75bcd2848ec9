package algebra

import (
	"math/big"
	"slices"
)

// A square root is a variable s of its own, with the rules s² = d and s ≥ 0. Its radicand d is a
// polynomial in older variables. No Frac holds a higher power of s than the first.

// Radicand returns the polynomial that v is the square root of, or nil for a plain variable.
func (r *Ring) Radicand(v Var) *Poly { return r.radicands[v] }

// HasRoots reports whether any square root has been taken.
func (r *Ring) HasRoots() bool { return len(r.radicands) > 0 }

// Sqrt returns the non-negative square root of f. Factors of known sign get roots of their own,
// so that √(ab) and √a·√b are the same Frac.
func (f Frac) Sqrt() Frac {
	if f.IsZero() {
		return f
	}
	r := f.ring
	outside, inside := r.sqrtOfNumber(f.scale), r.Small(int64(f.scale.Sign()))
	for _, factor := range f.factors {
		half, odd := factor.Exponent>>1, factor.Exponent&1 == 1
		sign := r.SignOf(factor.Poly)
		size := factor.Base() // its absolute value
		switch {
		case sign.Is(NonNegative):
		case sign.Is(NonPositive):
			size = size.Neg()
		case half%2 != 0:
			size = r.root(factor.Pow(2).reduceRoots())
		}
		outside = outside.Mul(size.Pow(half))
		switch {
		case !odd:
		case sign.Is(NonNegative):
			outside = outside.Mul(r.root(factor.Poly))
		case sign.Is(NonPositive):
			outside, inside = outside.Mul(r.root(factor.Neg())), inside.Neg()
		default:
			inside = inside.Mul(factor.Poly)
		}
	}
	return outside.Mul(r.root(inside.reduceRoots()))
}

// largestSquare bounds the search for square factors of an integer. One that is missed only hides
// an identity.
const largestSquare = 100

// sqrtOfNumber returns √|n|, as √(ab)/b for n = a/b.
func (r *Ring) sqrtOfNumber(n *big.Rat) Frac {
	inside := new(big.Int).Mul(n.Num(), n.Denom())
	inside.Abs(inside)
	if root, ok := exactSqrt(inside); ok {
		return r.Rat(new(big.Rat).SetFrac(root, n.Denom()))
	}
	outside := new(big.Rat).SetFrac(one, n.Denom())
	for k := int64(2); k <= largestSquare; k++ {
		square := big.NewInt(k * k)
		for new(big.Int).Rem(inside, square).Sign() == 0 {
			inside.Quo(inside, square)
			outside.Mul(outside, big.NewRat(k, 1))
		}
	}
	return r.Rat(outside).Mul(r.root(r.Constant(inside)))
}

func (r *Ring) root(d *Poly) Frac {
	if d.IsZero() || d.IsConstant() && isOne(d.Leading()) {
		return d.Frac()
	}
	d = r.intern(d)
	s, known := r.roots[d]
	if !known {
		s = r.NewVar("√")
		r.roots[d], r.radicands[s] = s, d
	}
	return r.Of(s)
}

// NewestRoot returns the root in p that no other root in p has under it, if p has any.
func (p *Poly) NewestRoot() (Var, bool) {
	if len(p.ring.radicands) == 0 {
		return 0, false
	}
	for _, v := range slices.Backward(p.Vars()) {
		if p.ring.radicands[v] != nil {
			return v, true
		}
	}
	return 0, false
}

// Has reports whether p depends on any of the variables, under a root or not.
func (p *Poly) Has(vars ...Var) bool {
	return slices.ContainsFunc(vars, func(v Var) bool { return p.Degree(v) > 0 || p.HasUnderRoot(v) })
}

// HasUnderRoot reports whether v is under a square root in p.
func (p *Poly) HasUnderRoot(v Var) bool {
	_, found := p.rootOver(v)
	return found
}

func (p *Poly) rootOver(v Var) (Var, bool) {
	if len(p.ring.radicands) == 0 {
		return 0, false
	}
	for _, s := range p.Vars() {
		if d := p.ring.radicands[s]; d != nil && d.Has(v) {
			return s, true
		}
	}
	return 0, false
}

// reduceRoots replaces each s² by its radicand, the newest root first.
func (p *Poly) reduceRoots() *Poly {
	r := p.ring
	if len(r.radicands) == 0 {
		return p
	}
	for _, s := range slices.Backward(p.Vars()) {
		if d := r.radicands[s]; d != nil && p.Degree(s) > 1 {
			return p.PseudoRemainder(r.Power(s, 2).Sub(d), s).reduceRoots()
		}
	}
	return p
}

func (f Frac) reduceRoots() Frac {
	if len(f.ring.radicands) == 0 {
		return f
	}
	for _, factor := range f.factors {
		s, isVar := factor.AsVar()
		pairs := factor.Exponent / 2
		if d := f.ring.radicands[s]; isVar && d != nil && pairs != 0 {
			rest := mergeFactors(f.factors, []Factor{{factor.Poly, 2 * pairs}}, -1)
			return Frac{f.ring, f.scale, rest}.Mul(d.Frac().Pow(pairs))
		}
	}
	return f
}

// Norm returns a multiple of p that has no roots, and so is 0 wherever p is: each a + b√d is
// multiplied by a - b√d.
func (p *Poly) Norm() *Poly {
	s, ok := p.NewestRoot()
	if !ok {
		return p
	}
	c := p.Coefficients(s)
	return c[0].Pow(2).Sub(c[1].Pow(2).Mul(p.ring.radicands[s])).reduceRoots().Norm()
}
