package algebra

import "math/big"

// Divide returns p/d, if that is a polynomial with integer coefficients.
func (p *Poly) Divide(d *Poly) (*Poly, bool) {
	switch {
	case d.IsZero():
		return nil, false
	case p.IsZero():
		return p, true
	case d.Len() == 1:
		return p.divideByTerm(&d.terms[0])
	case !p.mayBeMultipleOf(d):
		return nil, false
	}
	// Long division in one variable, whose coefficients are divided in the same way.
	v := d.Vars()[0]
	rest, divisor := p.Coefficients(v), d.Coefficients(v)
	n := len(divisor) - 1
	quotient := p.ring.poly(nil)
	for k := len(rest) - 1; k >= n; k-- {
		q, ok := rest[k].Divide(divisor[n])
		if !ok {
			return nil, false
		}
		minus := q.Neg()
		for j, c := range divisor[:n] {
			rest[k-n+j] = rest[k-n+j].Add(minus.Mul(c))
		}
		quotient = quotient.Add(q.Mul(p.ring.Power(v, k-n)))
	}
	for _, c := range rest[:n] {
		if !c.IsZero() {
			return nil, false
		}
	}
	return quotient, true
}

// mayBeMultipleOf is a quick test: a product's degrees, first term and last term are its factors'.
func (p *Poly) mayBeMultipleOf(d *Poly) bool {
	_, degrees := p.highest().over(d.highest())
	_, first := p.terms[0].over(&d.terms[0].monomial)
	_, last := p.terms[p.Len()-1].over(&d.terms[d.Len()-1].monomial)
	return degrees && first && last && p.Len() > 1
}

func (p *Poly) divideByTerm(d *term) (*Poly, bool) {
	if d.monomial == (monomial{}) && isOne(d.coefficient) {
		return p, true
	}
	p.ring.Spend(1 + p.Len())
	terms, remainder := make([]term, p.Len()), new(big.Int)
	for i := range terms {
		m, ok := p.terms[i].over(&d.monomial)
		c := p.terms[i].coefficient
		if ok && !isOne(d.coefficient) {
			p.ring.SpendOn(c, d.coefficient)
			c, _ = new(big.Int).QuoRem(c, d.coefficient, remainder)
		}
		if !ok || remainder.Sign() != 0 {
			return nil, false
		}
		terms[i] = term{m, c}
	}
	return p.ring.poly(terms), true
}

// PseudoRemainder returns aᵏ·p - q·d of lower degree in v than d, where a is the leading coefficient
// of d in v. Where d is 0 and a is not, it vanishes together with p.
func (p *Poly) PseudoRemainder(d *Poly, v Var) *Poly {
	n := d.Degree(v)
	lead := d.Coefficients(v)[n]
	for !p.IsZero() && p.Degree(v) >= n {
		k := p.Degree(v)
		top := p.Coefficients(v)[k].Mul(p.ring.Power(v, k-n))
		p = p.Mul(lead).Sub(top.Mul(d))
	}
	return p
}

// gcdCost is how many times slower a greatest common divisor is than a product of the same integers.
const gcdCost = 16

// content returns the largest term that divides p, with the sign of p's first term.
func (p *Poly) content() term {
	common := term{p.terms[0].monomial, new(big.Int).Abs(p.Leading())}
	for i := range p.terms[1:] {
		t := &p.terms[i+1]
		common.lower(&t.monomial)
		if !isOne(common.coefficient) {
			p.ring.Spend(1 + gcdCost*(common.coefficient.BitLen()/64)*(t.coefficient.BitLen()/64)/wordProducts)
			common.coefficient.GCD(nil, nil, common.coefficient, t.coefficient)
		}
	}
	if p.Leading().Sign() < 0 {
		common.coefficient.Neg(common.coefficient)
	}
	return common
}

// squareRoot returns q with q² = p, if there is one. Each step finds the next term of q from the
// first term of p - q².
func (p *Poly) squareRoot() (*Poly, bool) {
	if p.IsZero() {
		return p, true
	}
	first, ok := p.terms[0].squareRoot()
	if _, lastOK := p.terms[p.Len()-1].squareRoot(); !ok || !lastOK {
		return nil, false
	}
	root := p.ring.poly([]term{first})
	twice := root.Add(root)
	rest := p.ring.poly(p.terms[1:])
	for !rest.IsZero() {
		next, ok := p.ring.poly(rest.terms[:1]).Divide(twice)
		if !ok || root.Len() > p.Len() {
			return nil, false
		}
		rest = rest.Sub(next.Mul(root.Add(root).Add(next)))
		root = root.Add(next)
	}
	return root, true
}

func (t *term) squareRoot() (root term, ok bool) {
	for v, k := range t.powers() {
		if k%2 != 0 {
			return root, false
		}
		root.set(v, k/2)
	}
	root.coefficient, ok = exactSqrt(t.coefficient)
	return root, ok
}

func exactSqrt(n *big.Int) (*big.Int, bool) {
	if n.Sign() < 0 {
		return nil, false
	}
	root := new(big.Int).Sqrt(n)
	return root, new(big.Int).Mul(root, root).Cmp(n) == 0
}
