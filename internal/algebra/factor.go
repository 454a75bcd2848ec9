package algebra

import (
	"cmp"
	"math/big"
	"slices"
)

// A Factor is a power of a polynomial that could not be split. The polynomial has no common
// integer factor and a positive first term, and equal ones are the same pointer.
type Factor struct {
	*Poly
	Exponent int
}

// Frac returns p as a product of factors.
//
// It finds every factor that lacks one of p's variables, and splits whatever is quadratic in some
// variable. That is nearly always all of them, and nothing that uses it needs all.
func (p *Poly) Frac() Frac { return p.factorWith(nil) }

// factorWith first divides by the candidates, which finds factors that the general method would miss.
func (p *Poly) factorWith(candidates []Factor) Frac {
	r := p.ring
	p = p.reduceRoots()
	if p.IsZero() {
		return r.Int(0)
	}
	var factors []Factor
	for _, c := range candidates {
		if c.Len() > 1 {
			p, factors = p.divideOut(c.Poly, factors)
		}
	}
	unit, rest := p.split()
	return Frac{r, new(big.Rat).SetInt(unit), mergeFactors(sortFactors(factors), rest, 1)}
}

// divideOut divides p by d as often as it can, and adds that power of d to the factors.
func (p *Poly) divideOut(d *Poly, factors []Factor) (*Poly, []Factor) {
	for count := 0; ; count++ {
		quotient, ok := p.Divide(d)
		if !ok && count > 0 {
			return p, append(factors, Factor{d, count})
		} else if !ok {
			return p, factors
		}
		p = quotient
	}
}

// split returns p, which is not 0, as an integer times sorted factors.
func (p *Poly) split() (*big.Int, []Factor) {
	r, common := p.ring, p.content()
	var factors []Factor
	for v, k := range common.powers() {
		factors = append(factors, Factor{r.intern(r.Power(v, 1)), k})
	}
	factors = sortFactors(factors)
	if p.Len() == 1 {
		return common.coefficient, factors
	}
	p, _ = p.divideByTerm(&common)
	p = r.intern(p)
	if r.factored[p] == nil {
		r.factored[p] = p.splitPrimitive()
	}
	return common.coefficient, mergeFactors(factors, r.factored[p], 1)
}

// splitPrimitive factors a polynomial that no single term divides.
func (p *Poly) splitPrimitive() []Factor {
	vars := slices.Clone(p.Vars())
	slices.SortStableFunc(vars, func(a, b Var) int { return cmp.Compare(p.Degree(a), p.Degree(b)) })
	for _, v := range vars {
		// A factor without v divides every coefficient in v, so it is a factor of the shortest.
		c := p.Coefficients(v)
		_, candidates := shortest(c).split()
		rest, found := p, []Factor(nil)
		for _, candidate := range candidates {
			if candidate.Len() > 1 {
				rest, found = rest.divideOut(candidate.Poly, found)
			}
		}
		switch {
		case found != nil:
			_, others := rest.split()
			return mergeFactors(found, others, 1)
		case len(c) == 2:
			return []Factor{{p, 1}}
		case len(c) == 3:
			return p.splitQuadratic(v, c)
		}
	}
	return p.splitRepeated(vars[0])
}

// longestPower is the most terms that a polynomial may have to be searched for a repeated factor.
const longestPower = 40

// splitRepeated finds a repeated factor, such as that of (a + b)³, among those of the derivative.
func (p *Poly) splitRepeated(v Var) []Factor {
	if len(p.Vars()) == 1 || p.Len() > longestPower {
		return []Factor{{p, 1}}
	}
	_, candidates := p.partial(v).split()
	for _, candidate := range candidates {
		if rest, found := p.divideOut(candidate.Poly, nil); found != nil {
			_, others := rest.split()
			return mergeFactors(found, others, 1)
		}
	}
	return []Factor{{p, 1}}
}

func shortest(polys []*Poly) (best *Poly) {
	for _, p := range polys {
		if !p.IsZero() && (best == nil || p.Len() < best.Len()) {
			best = p
		}
	}
	return best
}

// splitQuadratic uses 4a(av² + bv + c) = (2av + b - s)(2av + b + s), where s² is the discriminant.
func (p *Poly) splitQuadratic(v Var, c []*Poly) []Factor {
	whole := []Factor{{p, 1}}
	if !maySplit(c[2].valueAtProbe(), c[1].valueAtProbe(), c[0].valueAtProbe()) {
		return whole
	}
	s, ok := c[1].Mul(c[1]).Sub(c[2].Mul(c[0]).Scale(big.NewInt(4))).squareRoot()
	if !ok {
		return whole
	}
	_, candidates := p.partial(v).Add(s).split()
	for _, candidate := range candidates {
		if rest, ok := p.Divide(candidate.Poly); ok && candidate.Degree(v) == 1 {
			_, others := rest.split()
			return mergeFactors([]Factor{{candidate.Poly, 1}}, others, 1)
		}
	}
	return whole
}

// maySplit reports whether the discriminant of three integers is a square.
func maySplit(a, b, c *big.Int) bool {
	product := new(big.Int).Mul(a, c)
	_, square := exactSqrt(product.Sub(new(big.Int).Mul(b, b), product.Lsh(product, 2)))
	return square
}

// valueAtProbe evaluates p at fixed small integers.
func (p *Poly) valueAtProbe() *big.Int {
	p.ring.Spend(1 + 2*p.Len())
	sum, product, x := new(big.Int), new(big.Int), new(big.Int)
	for i := range p.terms {
		product.Set(p.terms[i].coefficient)
		for v, k := range p.terms[i].powers() {
			for range k {
				product.Mul(product, x.SetInt64(int64(3+2*v)))
			}
		}
		sum.Add(sum, product)
	}
	return sum
}

func sortFactors(factors []Factor) []Factor {
	slices.SortFunc(factors, func(a, b Factor) int { return cmp.Compare(a.id, b.id) })
	return factors
}

// mergeFactors returns the sorted factors of a·bⁿ.
func mergeFactors(a, b []Factor, n int) []Factor {
	return combine(a, b, func(i, j int) int { return i + n*j })
}

// combine walks two sorted lists, and gives each polynomial a function of its two exponents.
func combine(a, b []Factor, exponent func(i, j int) int) []Factor {
	merged := make([]Factor, 0, len(a)+len(b))
	for len(a) > 0 || len(b) > 0 {
		var next Factor
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].id < b[0].id:
			next, a = Factor{a[0].Poly, exponent(a[0].Exponent, 0)}, a[1:]
		case len(a) == 0 || b[0].id < a[0].id:
			next, b = Factor{b[0].Poly, exponent(0, b[0].Exponent)}, b[1:]
		default:
			next, a, b = Factor{a[0].Poly, exponent(a[0].Exponent, b[0].Exponent)}, a[1:], b[1:]
		}
		if max(next.Exponent, -next.Exponent) > MaxDegree {
			Abandon(ErrTooLarge)
		}
		if next.Exponent != 0 {
			merged = append(merged, next)
		}
	}
	return merged
}
