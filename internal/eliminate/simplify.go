package eliminate

import (
	"slices"

	"epirepro/internal/algebra"
)

// simplified drops from each equation the factors that cannot be 0, and drops repeated equations.
// It reports false if the case has no solution.
func (s system) simplified() (system, bool) {
	var equations []algebra.Frac
	for _, f := range s.equations {
		if f.IsZero() {
			continue
		}
		f = s.mayVanish(f)
		if f.IsConstant() {
			return s, false
		}
		if !slices.ContainsFunc(equations, func(g algebra.Frac) bool { return slices.Equal(f.Factors(), g.Factors()) }) {
			equations = append(equations, f)
		}
	}
	s.equations = equations
	for i, f := range equations {
		if parts := s.termsOfOneSign(f); parts != nil {
			return s.replacing(i, parts...).simplified()
		}
	}
	return s, true
}

// mayVanish returns the product of those factors of f that may be 0, each once.
func (s system) mayVanish(f algebra.Frac) algebra.Frac {
	product := s.ring.Int(1)
	for _, factor := range f.Factors() {
		if factor.Exponent < 0 || slices.Contains(s.nonZero, factor.Poly) {
			continue
		}
		if rest, ok := s.withoutNonZero(factor.Poly); ok {
			product = product.Mul(s.mayVanish(rest.Frac()))
		} else if s.polySign(factor.Poly).May(algebra.Zero) {
			product = product.Mul(factor.Base())
		}
	}
	return product
}

// withoutNonZero divides p by a known non-zero factor that factoring has missed.
func (s system) withoutNonZero(p *algebra.Poly) (*algebra.Poly, bool) {
	if slices.ContainsFunc(p.Vars(), func(v algebra.Var) bool { return p.Degree(v) <= 2 }) {
		return nil, false
	}
	for _, q := range s.nonZero {
		if rest, ok := p.Divide(q); ok {
			return rest, true
		}
	}
	return nil, false
}

// termsOfOneSign splits a sum that cannot cancel into its parts, which must then all be 0.
func (s system) termsOfOneSign(f algebra.Frac) (parts []algebra.Frac) {
	if len(f.Factors()) != 1 {
		return nil
	}
	p := f.Factors()[0].Poly
	v, ok := s.unknownIn(p)
	if !ok || p.Len() == 1 || !s.polySign(p).IsDefinite() {
		return nil
	}
	for k, c := range p.Coefficients(v) {
		parts = append(parts, c.Mul(s.ring.Power(v, k)).Frac())
	}
	return parts
}

func (s system) unknownIn(p *algebra.Poly) (algebra.Var, bool) {
	for _, v := range s.unknowns {
		if p.Degree(v) > 0 {
			return v, true
		}
	}
	return 0, false
}

func (s system) unknownSign(v algebra.Var) algebra.Sign {
	for _, p := range s.nonZero {
		if only, ok := p.AsVar(); ok && only == v {
			return algebra.Positive
		}
	}
	return s.region.PolySign(s.ring.Power(v, 1)) & algebra.NonNegative
}

// polySign adds up the signs of the coefficients of the unknowns, which the region gives.
func (s system) polySign(p *algebra.Poly) algebra.Sign {
	v, ok := s.unknownIn(p)
	if !ok {
		return s.region.PolySign(p)
	}
	sum, own := algebra.Zero, s.unknownSign(v)
	for k, c := range p.Coefficients(v) {
		if sum != algebra.Unknown && !c.IsZero() {
			sum = sum.Add(s.polySign(c).Mul(own.Pow(k)))
		}
	}
	return sum
}

func (s system) sign(f algebra.Frac) algebra.Sign {
	sign := algebra.SignOfInt(f.Scale().Sign())
	for _, factor := range f.Factors() {
		own := s.polySign(factor.Poly)
		if slices.Contains(s.nonZero, factor.Poly) {
			own &^= algebra.Zero
		}
		sign = sign.Mul(own.Pow(factor.Exponent))
	}
	return sign
}

func (s system) isNonZero(p *algebra.Poly) bool {
	return !s.polySign(p).May(algebra.Zero) || s.mayVanish(p.Frac()).IsConstant()
}
