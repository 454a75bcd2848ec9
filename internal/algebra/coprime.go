package algebra

import "math/big"

// modulus is a prime small enough for products of residues to fit in a word.
const modulus = 1<<31 - 1

// GCD returns a greatest common divisor of two polynomials in v alone, up to a constant factor.
func GCD(p, q *Poly, v Var) *Poly {
	if coprimeModulo(p.residues(v), q.residues(v)) {
		return p.ring.Small(1)
	}
	for !q.IsZero() {
		p, q = q, p.PseudoRemainder(q, v)
		if !q.IsZero() {
			q, _ = q.divideByTerm(&term{coefficient: q.content().coefficient})
		}
	}
	p, _ = p.divideByTerm(&term{coefficient: p.content().coefficient})
	return p
}

// SquareFree returns a polynomial with the roots of p, each once. The only variable of p is v.
func (p *Poly) SquareFree(v Var) *Poly {
	simple, _ := p.Divide(GCD(p, p.partial(v), v))
	return simple
}

func (p *Poly) residues(v Var) []uint64 {
	p.ring.Spend(1 + p.Len())
	c, m, residue := make([]uint64, p.Degree(v)+1), big.NewInt(modulus), new(big.Int)
	for i := range p.terms {
		c[p.terms[i].exponent(v)] = residue.Mod(p.terms[i].coefficient, m).Uint64()
	}
	return c
}

// coprimeModulo runs Euclid's algorithm on residues. A common factor over the integers would
// survive there with its degree, so long as the prime does not divide a leading coefficient.
func coprimeModulo(a, b []uint64) bool {
	if a[len(a)-1] == 0 || b[len(b)-1] == 0 {
		return false
	}
	for len(b) > 1 {
		for len(a) >= len(b) {
			top, lead, offset := modulus-a[len(a)-1], b[len(b)-1], len(a)-len(b)
			for i := range a {
				a[i] = a[i] * lead % modulus
				if i >= offset {
					a[i] = (a[i] + top*b[i-offset]) % modulus
				}
			}
			for len(a) > 0 && a[len(a)-1] == 0 {
				a = a[:len(a)-1]
			}
		}
		a, b = b, a
	}
	return len(b) == 1
}
