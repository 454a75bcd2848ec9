package algebra

import (
	"math/big"
	"slices"
)

// A Frac is a rational number times powers of polynomials. The zero Frac is no value, rather than 0.
type Frac struct {
	ring    *Ring
	scale   *big.Rat
	factors []Factor // sorted
}

// Rat returns a number as a Frac. The caller must not change it afterwards.
func (r *Ring) Rat(n *big.Rat) Frac { return Frac{ring: r, scale: n} }

// Int returns an integer as a Frac.
func (r *Ring) Int(n int64) Frac { return r.Rat(new(big.Rat).SetInt64(n)) }

// Of returns a variable as a Frac.
func (r *Ring) Of(v Var) Frac { return Factor{r.intern(r.Power(v, 1)), 1}.Frac() }

// Frac returns the factor with its exponent.
func (f Factor) Frac() Frac {
	return Frac{f.ring, new(big.Rat).SetInt64(1), []Factor{f}}.reduceRoots()
}

// Base returns the factor without its exponent.
func (f Factor) Base() Frac { return Factor{f.Poly, 1}.Frac() }

// Ring returns the ring that f belongs to.
func (f Frac) Ring() *Ring { return f.ring }

// Exists reports whether f is a value.
func (f Frac) Exists() bool { return f.ring != nil }

// Scale returns the number in front of the factors, which the caller must not change.
func (f Frac) Scale() *big.Rat { return f.scale }

// Factors returns the factors, which the caller must not change. A divisor has a negative exponent.
func (f Frac) Factors() []Factor { return f.factors }

// IsZero reports whether f is 0 for all values of its variables.
func (f Frac) IsZero() bool { return f.scale.Sign() == 0 }

// IsConstant reports whether f is a rational number.
func (f Frac) IsConstant() bool { return len(f.factors) == 0 }

// Size returns the number of terms in all the factors.
func (f Frac) Size() (terms int) {
	for _, factor := range f.factors {
		terms += factor.Len()
	}
	return terms
}

// Has reports whether f depends on any of the variables, under a root or not.
func (f Frac) Has(vars ...Var) bool {
	return slices.ContainsFunc(f.factors, func(factor Factor) bool { return factor.Has(vars...) })
}

// Equal reports whether f - g is 0 wherever both are defined.
func (f Frac) Equal(g Frac) bool {
	if slices.Equal(f.factors, g.factors) {
		return f.scale.Cmp(g.scale) == 0
	}
	_, sum := f.sumOverCommon(g.Neg())
	return sum.reduceRoots().IsZero()
}

// Neg returns -f.
func (f Frac) Neg() Frac { return Frac{f.ring, new(big.Rat).Neg(f.scale), f.factors} }

// Mul returns f·g.
func (f Frac) Mul(g Frac) Frac {
	if f.IsZero() {
		return f
	}
	if g.IsZero() {
		return g
	}
	f.ring.Spend(4 + len(f.factors) + len(g.factors))
	f.ring.SpendOn(f.scale.Num(), g.scale.Num())
	f.ring.SpendOn(f.scale.Denom(), g.scale.Denom())
	return Frac{f.ring, new(big.Rat).Mul(f.scale, g.scale), mergeFactors(f.factors, g.factors, 1)}.reduceRoots()
}

// Div returns f/g.
func (f Frac) Div(g Frac) Frac { return f.Mul(g.Pow(-1)) }

// Pow returns fⁿ.
func (f Frac) Pow(n int) Frac {
	base := f
	if n < 0 {
		if f.IsZero() {
			Abandon(ErrDivisionByZero)
		}
		base, n = Frac{f.ring, new(big.Rat).Inv(f.scale), mergeFactors(nil, f.factors, -1)}, -n
	}
	if n == 0 {
		return f.ring.Int(1)
	}
	power := base
	for range n - 1 {
		power = power.Mul(base)
	}
	return power
}

// Add returns f + g.
func (f Frac) Add(g Frac) Frac {
	if f.IsZero() {
		return g
	}
	if g.IsZero() {
		return f
	}
	common, sum := f.sumOverCommon(g)
	divisors := slices.DeleteFunc(slices.Clone(common.factors), func(factor Factor) bool { return factor.Exponent > 0 })
	return common.Mul(sum.factorWith(divisors))
}

// Sub returns f - g.
func (f Frac) Sub(g Frac) Frac { return f.Add(g.Neg()) }

// sumOverCommon writes f + g as what they have in common, times a polynomial.
func (f Frac) sumOverCommon(g Frac) (common Frac, sum *Poly) {
	r := f.ring
	r.Spend(16)
	shared := combine(f.factors, g.factors, func(i, j int) int { return min(i, j) })
	left := r.expand(r.product(f.scale.Num(), g.scale.Denom()), mergeFactors(f.factors, shared, -1))
	right := r.expand(r.product(g.scale.Num(), f.scale.Denom()), mergeFactors(g.factors, shared, -1))
	return Frac{r, new(big.Rat).SetFrac(one, r.product(f.scale.Denom(), g.scale.Denom())), shared}, left.Add(right)
}

// expand multiplies out n and the factors that have positive exponents, the short ones first.
func (r *Ring) expand(n *big.Int, factors []Factor) *Poly {
	factors = slices.Clone(factors)
	slices.SortStableFunc(factors, func(a, b Factor) int { return a.Len() - b.Len() })
	product := r.Constant(n)
	for _, factor := range factors {
		for range factor.Exponent {
			product = product.Mul(factor.Poly)
		}
	}
	return product
}

// Numerator returns the numerator, multiplied out. It has the sign of the scale.
func (f Frac) Numerator() *Poly { return f.ring.expand(f.scale.Num(), f.factors).reduceRoots() }

// Denominator returns the denominator, multiplied out.
func (f Frac) Denominator() *Poly {
	return f.ring.expand(f.scale.Denom(), mergeFactors(nil, f.factors, -1)).reduceRoots()
}

// Select returns the product of the factors that are wanted, without the scale.
func (f Frac) Select(wanted func(Factor) bool) Frac {
	factors := slices.DeleteFunc(slices.Clone(f.factors), func(factor Factor) bool { return !wanted(factor) })
	return Frac{f.ring, new(big.Rat).SetInt64(1), factors}
}

// Coefficients returns c such that f = Σ c[k] vᵏ. It fails if v is in a divisor or under a root.
func (f Frac) Coefficients(v Var) (c []Frac, ok bool) {
	moving := f.Select(func(factor Factor) bool { return factor.Has(v) })
	for _, factor := range moving.factors {
		if factor.Exponent < 0 || factor.HasUnderRoot(v) {
			return nil, false
		}
	}
	fixed := f.Div(moving)
	for _, p := range moving.Numerator().Coefficients(v) {
		c = append(c, p.Frac().Mul(fixed))
	}
	return c, true
}

// Substitute returns f with a value in place of v. The value may have v in it only if no root does.
func (f Frac) Substitute(v Var, value Frac) Frac {
	if !f.Has(v) {
		return f
	}
	result := f.Select(func(factor Factor) bool { return !factor.Has(v) }).Mul(f.ring.Rat(f.scale))
	for _, factor := range f.factors {
		if factor.Has(v) {
			result = result.Mul(factor.substitute(v, value).Pow(factor.Exponent))
		}
	}
	return result
}

func (p *Poly) substitute(v Var, value Frac) Frac {
	r := p.ring
	if root, ok := p.rootOver(v); ok {
		c := p.Coefficients(root)
		moved := r.radicands[root].substitute(v, value).Sqrt()
		return c[0].substitute(v, value).Add(c[1].substitute(v, value).Mul(moved))
	}
	if only, ok := p.AsVar(); ok && only == v {
		return value
	}
	if p.Degree(v) == 0 {
		return p.Frac()
	}
	divisor := value.Select(func(factor Factor) bool { return factor.Exponent < 0 })
	scale := divisor.Mul(r.Rat(new(big.Rat).SetFrac(one, value.scale.Denom())))
	cleared := p.Substitute(v, value.Numerator(), value.Denominator())
	return cleared.factorWith(divisor.factors).Mul(scale.Pow(p.Degree(v)))
}

// Derivative returns df/dv, by the product rule over the factors.
func (f Frac) Derivative(v Var) Frac { return f.Mul(f.LogDerivative(v)) }

// LogDerivative returns (df/dv)/f.
func (f Frac) LogDerivative(v Var) Frac {
	sum := f.ring.Int(0)
	for _, factor := range f.factors {
		if factor.Has(v) {
			sum = sum.Add(factor.derivative(v).Div(factor.Base()).Mul(f.ring.Int(int64(factor.Exponent))))
		}
	}
	return sum
}

// derivative follows the chain rule through each root s = √d, for which s' = d'/(2s).
func (p *Poly) derivative(v Var) Frac {
	r := p.ring
	sum := p.partial(v).Frac()
	for _, s := range p.Vars() {
		if d := r.radicands[s]; d != nil && d.Has(v) {
			sum = sum.Add(p.partial(s).Frac().Mul(d.derivative(v)).Div(r.Int(2).Mul(r.Of(s))))
		}
	}
	return sum
}
