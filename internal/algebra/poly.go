package algebra

import (
	"iter"
	"math/big"
	"slices"
)

// A Poly is a polynomial with integer coefficients.
type Poly struct {
	ring  *Ring
	terms []term // in falling lexicographic order, none of them 0
	id    int    // not 0 once it is interned

	// These are filled in when first needed.
	degrees *monomial
	vars    []Var
	floats  []floatTerm
}

// A term never changes its coefficient, so polynomials share them.
type term struct {
	monomial
	coefficient *big.Int
}

var one, minusOne = big.NewInt(1), big.NewInt(-1)

func (r *Ring) poly(terms []term) *Poly { return &Poly{ring: r, terms: terms} }

// Constant returns an integer as a polynomial.
func (r *Ring) Constant(n *big.Int) *Poly {
	if n.Sign() == 0 {
		return r.poly(nil)
	}
	return r.poly([]term{{coefficient: n}})
}

// Small returns a small integer as a polynomial.
func (r *Ring) Small(n int64) *Poly { return r.Constant(big.NewInt(n)) }

// Power returns vⁿ.
func (r *Ring) Power(v Var, n int) *Poly {
	t := term{coefficient: one}
	t.set(v, n)
	return r.poly([]term{t})
}

// Ring returns the ring that p belongs to.
func (p *Poly) Ring() *Ring { return p.ring }

// Len returns the number of terms.
func (p *Poly) Len() int { return len(p.terms) }

// IsZero reports whether p is 0.
func (p *Poly) IsZero() bool { return len(p.terms) == 0 }

// IsConstant reports whether p has no variable.
func (p *Poly) IsConstant() bool { return p.IsZero() || p.terms[0].monomial == monomial{} }

// Leading returns the coefficient of the first term, which the caller must not change.
func (p *Poly) Leading() *big.Int {
	if p.IsZero() {
		return new(big.Int)
	}
	return p.terms[0].coefficient
}

// Terms yields the coefficient of each term, with its variables and their exponents.
func (p *Poly) Terms() iter.Seq2[*big.Int, iter.Seq2[Var, int]] {
	return func(yield func(*big.Int, iter.Seq2[Var, int]) bool) {
		for i := range p.terms {
			if !yield(p.terms[i].coefficient, p.terms[i].powers()) {
				return
			}
		}
	}
}

func (p *Poly) highest() *monomial {
	if p.degrees == nil {
		p.degrees = new(monomial)
		for i := range p.terms {
			p.degrees.raise(&p.terms[i].monomial)
		}
	}
	return p.degrees
}

// Degree returns the highest power of v.
func (p *Poly) Degree(v Var) int { return p.highest().exponent(v) }

// Vars returns the variables of p in order. The caller must not change the list.
func (p *Poly) Vars() []Var {
	if p.vars == nil {
		for v := range p.highest().powers() {
			p.vars = append(p.vars, v)
		}
	}
	return p.vars
}

// AsVar returns the variable that p is, if it is one.
func (p *Poly) AsVar() (Var, bool) {
	if p.Len() != 1 || len(p.Vars()) != 1 || p.Leading().Cmp(one) != 0 {
		return 0, false
	}
	return p.vars[0], p.Degree(p.vars[0]) == 1
}

// Equal reports whether p and q have the same terms.
func (p *Poly) Equal(q *Poly) bool {
	return p == q || slices.EqualFunc(p.terms, q.terms, func(a, b term) bool {
		return a.monomial == b.monomial && a.coefficient.Cmp(b.coefficient) == 0
	})
}

// hash mixes the terms in the manner of FNV.
func (p *Poly) hash() (sum uint64) {
	const prime = 1099511628211
	for i := range p.terms {
		for _, word := range p.terms[i].monomial {
			sum = (sum ^ word ^ word>>32) * prime
		}
		sum = (sum ^ uint64(p.terms[i].coefficient.Bits()[0])) * prime
	}
	return sum
}

// Add returns p + q.
func (p *Poly) Add(q *Poly) *Poly { return p.ring.poly(p.ring.merge(p.terms, q.terms)) }

// Sub returns p - q.
func (p *Poly) Sub(q *Poly) *Poly { return p.Add(q.Neg()) }

// Neg returns -p.
func (p *Poly) Neg() *Poly { return p.Scale(minusOne) }

// Scale returns n·p.
func (p *Poly) Scale(n *big.Int) *Poly { return p.Mul(p.ring.Constant(n)) }

// Mul returns p·q.
func (p *Poly) Mul(q *Poly) *Poly {
	if p.Len() > q.Len() {
		p, q = q, p
	}
	return p.ring.poly(p.ring.multiply(p.terms, q.terms))
}

// Pow returns pⁿ for n ≥ 0.
func (p *Poly) Pow(n int) *Poly {
	if n == 0 {
		return p.ring.Constant(one)
	}
	power := p
	for range n - 1 {
		power = power.Mul(p)
	}
	return power
}

func (r *Ring) merge(a, b []term) []term {
	if len(a) == 0 {
		return b
	}
	if len(b) == 0 {
		return a
	}
	r.Spend(1 + (len(a)+len(b))/2)
	sum := make([]term, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch a[0].compare(&b[0].monomial) {
		case 1:
			sum, a = append(sum, a[0]), a[1:]
		case -1:
			sum, b = append(sum, b[0]), b[1:]
		default:
			if c := new(big.Int).Add(a[0].coefficient, b[0].coefficient); c.Sign() != 0 {
				sum = append(sum, term{a[0].monomial, c})
			}
			a, b = a[1:], b[1:]
		}
	}
	return append(append(sum, a...), b...)
}

// multiply halves a until it is one term, whose product with b is already in order.
func (r *Ring) multiply(a, b []term) []term {
	switch {
	case len(a) == 0:
		return nil
	case len(a) > 1:
		half := len(a) / 2
		return r.merge(r.multiply(a[:half], b), r.multiply(a[half:], b))
	case a[0].monomial == monomial{} && isOne(a[0].coefficient):
		return b
	}
	r.Spend(1 + len(b))
	product := make([]term, len(b))
	for i := range b {
		product[i] = term{a[0].times(&b[i].monomial), r.product(a[0].coefficient, b[i].coefficient)}
	}
	return product
}

func isOne(n *big.Int) bool { return n.IsInt64() && n.Int64() == 1 }

// wordProducts is how many products of machine words take as long as one operation on a term.
const wordProducts = 64

// SpendOn counts the work of multiplying or dividing two integers, which shows when they are long.
func (r *Ring) SpendOn(a, b *big.Int) {
	r.Spend((1 + a.BitLen()/64) * (1 + b.BitLen()/64) / wordProducts)
}

func (r *Ring) product(a, b *big.Int) *big.Int {
	switch {
	case isOne(a):
		return b
	case isOne(b):
		return a
	}
	r.SpendOn(a, b)
	return new(big.Int).Mul(a, b)
}

// PositivePart returns the terms of p that have positive coefficients.
func (p *Poly) PositivePart() *Poly {
	p.ring.Spend(1 + p.Len())
	return p.ring.poly(slices.DeleteFunc(slices.Clone(p.terms), func(t term) bool { return t.coefficient.Sign() < 0 }))
}

// Coefficients returns c such that p = Σ c[k] vᵏ.
func (p *Poly) Coefficients(v Var) []*Poly {
	if p.Degree(v) == 0 {
		return []*Poly{p}
	}
	p.ring.Spend(1 + p.Len())
	counts := make([]int, p.Degree(v)+1)
	for i := range p.terms {
		counts[p.terms[i].exponent(v)]++
	}
	c := make([]*Poly, len(counts))
	for k, count := range counts {
		c[k] = p.ring.poly(make([]term, 0, count))
	}
	for _, t := range p.terms {
		k := t.exponent(v)
		t.set(v, 0)
		c[k].terms = append(c[k].terms, t)
	}
	return c
}

// Substitute returns denⁿ·p(num/den), where n is the degree of p in v, by Horner's rule.
func (p *Poly) Substitute(v Var, num, den *Poly) *Poly {
	c := p.Coefficients(v)
	sum, scale := c[len(c)-1], p.ring.Constant(one)
	for k := len(c) - 2; k >= 0; k-- {
		scale = scale.Mul(den)
		sum = sum.Mul(num).Add(c[k].Mul(scale))
	}
	return sum
}

// partial returns ∂p/∂v, with square roots taken for variables of their own.
func (p *Poly) partial(v Var) *Poly {
	p.ring.Spend(1 + p.Len())
	var terms []term
	for _, t := range p.terms {
		if k := t.exponent(v); k > 0 {
			t.set(v, k-1)
			terms = append(terms, term{t.monomial, p.ring.product(t.coefficient, big.NewInt(int64(k)))})
		}
	}
	return p.ring.poly(terms)
}

// TermSign returns the sign of p as far as the signs of its variables settle it term by term.
func (p *Poly) TermSign(of func(Var) Sign) Sign {
	p.ring.Spend(1 + p.Len()/4)
	sum := Zero
	for i := 0; i < p.Len() && sum != Unknown; i++ {
		sign := SignOfInt(p.terms[i].coefficient.Sign())
		for v, k := range p.terms[i].powers() {
			sign = sign.Mul(of(v).Pow(k))
		}
		sum = sum.Add(sign)
	}
	return sum
}
