// Package realroots isolates the non-negative roots of a polynomial in one variable, and finds the
// exact sign of other polynomials at them. It uses only integers.
package realroots

import (
	"math/big"
	"slices"

	"epirepro/internal/algebra"
)

// A Root is the one root of a square-free polynomial between low/2ˢ and high/2ˢ. It is strictly
// between them, unless they are equal.
type Root struct {
	of        *algebra.Poly
	v         algebra.Var
	dense     dense
	low, high *big.Int
	scale     uint // s
	above     int  // the polynomial's sign just above the root
}

// dense holds the coefficients of a polynomial, from the constant up.
type dense struct {
	ring *algebra.Ring
	c    []*big.Int
}

func newDense(p *algebra.Poly, v algebra.Var) dense {
	d := dense{ring: p.Ring()}
	for _, coefficient := range p.Coefficients(v) {
		d.c = append(d.c, coefficient.Leading())
	}
	return d
}

// at returns 2ˢⁿ·p(x/2ˢ), where n is the degree.
func (d dense) at(x *big.Int, scale uint) *big.Int {
	sum, shifted := new(big.Int), new(big.Int)
	for k, c := range slices.Backward(d.c) {
		d.ring.Spend(1)
		d.ring.SpendOn(sum, x)
		sum.Mul(sum, x).Add(sum, shifted.Lsh(c, scale*uint(len(d.c)-1-k)))
	}
	return sum
}

// shift replaces p(x) by p(x + by).
func (d dense) shift(by *big.Int) {
	product := new(big.Int)
	for i := range d.c {
		for k := len(d.c) - 2; k >= i; k-- {
			d.ring.Spend(1)
			d.ring.SpendOn(d.c[k+1], by)
			d.c[k].Add(d.c[k], product.Mul(d.c[k+1], by))
		}
	}
}

// variations bounds the number of roots strictly between low/2ˢ and high/2ˢ, and has its parity, by
// Descartes' rule of signs for the polynomial that maps that interval to the positive numbers. It
// also returns the sign just below the high end.
func (d dense) variations(low, high *big.Int, scale uint) (count, sign int) {
	mapped := dense{d.ring, make([]*big.Int, len(d.c))}
	for k, c := range d.c {
		mapped.c[k] = new(big.Int).Lsh(c, scale*uint(len(d.c)-1-k))
	}
	mapped.shift(low)
	width, power := new(big.Int).Sub(high, low), big.NewInt(1)
	for _, c := range mapped.c {
		c.Mul(c, power)
		power.Mul(power, width)
	}
	slices.Reverse(mapped.c)
	mapped.shift(big.NewInt(1))
	for _, c := range slices.Backward(mapped.c) {
		if c.Sign() == 0 {
			continue
		}
		if c.Sign() == -sign {
			count++
		}
		sign = c.Sign()
	}
	return count, sign
}

// rootBound returns a power of 2 above every root, from Fujiwara's bound 2·max |cₙ₋ₖ/cₙ|^(1/k).
func (d dense) rootBound() *big.Int {
	n, bits := len(d.c)-1, 0
	for k := 1; k <= n; k++ {
		bits = max(bits, (d.c[n-k].BitLen()-d.c[n].BitLen()+k)/k)
	}
	return new(big.Int).Lsh(big.NewInt(1), uint(bits+2))
}

// NonNegative returns the distinct roots x ≥ 0 of p in rising order, by the bisection of Collins
// and Akritas (1976). The only variable of p is v, and p is not 0.
func NonNegative(p *algebra.Poly, v algebra.Var) []*Root {
	if p.IsConstant() {
		return nil
	}
	p = p.SquareFree(v)
	d := newDense(p, v)
	var roots []*Root
	exactly := func(x *big.Int, scale uint) {
		if d.at(x, scale).Sign() == 0 {
			roots = append(roots, &Root{p, v, d, x, x, scale, 0})
		}
	}
	var isolate func(low, high *big.Int, scale uint)
	isolate = func(low, high *big.Int, scale uint) {
		switch count, sign := d.variations(low, high, scale); count {
		case 0:
		case 1:
			roots = append(roots, &Root{p, v, d, low, high, scale, sign})
		default:
			middle := new(big.Int).Add(low, high)
			isolate(twice(low), middle, scale+1)
			exactly(middle, scale+1)
			isolate(middle, twice(high), scale+1)
		}
	}
	exactly(new(big.Int), 0)
	isolate(new(big.Int), d.rootBound(), 0)
	return roots
}

func twice(n *big.Int) *big.Int { return new(big.Int).Lsh(n, 1) }

func (r *Root) isExact() bool { return r.low.Cmp(r.high) == 0 }

// narrow halves the interval that many times.
func (r *Root) narrow(times int) {
	for ; times > 0 && !r.isExact(); times-- {
		middle := new(big.Int).Add(r.low, r.high)
		r.scale++
		switch r.dense.at(middle, r.scale).Sign() {
		case 0:
			r.low, r.high = middle, middle
		case r.above:
			r.low, r.high = twice(r.low), middle
		default:
			r.low, r.high = middle, twice(r.high)
		}
	}
}

// IsRootOf reports whether q is 0 at the root: whether their common factor has a root in the interval.
func (r *Root) IsRootOf(q *algebra.Poly) bool {
	if r.isExact() {
		return newDense(q, r.v).at(r.low, r.scale).Sign() == 0
	}
	count, _ := newDense(algebra.GCD(r.of, q, r.v), r.v).variations(r.low, r.high, r.scale)
	return count%2 == 1
}

// accuracy is the number of correct bits in a value: more than a float64 holds.
const accuracy = 64

// valueOf returns q at the root. It is exactly 0 if q vanishes there, and else has that accuracy.
func (r *Root) valueOf(q *algebra.Poly) *big.Float {
	if r.IsRootOf(q) {
		return new(big.Float)
	}
	d := newDense(q, r.v)
	sizes := dense{d.ring, make([]*big.Int, len(d.c))}
	for k, c := range d.c {
		sizes.c[k] = new(big.Int).Abs(c)
	}
	for {
		// For x ≥ 0, q changes over the interval by no more than Σ|cₖ|xᵏ does.
		value, change := d.at(r.high, r.scale), sizes.at(r.high, r.scale)
		change.Sub(change, sizes.at(r.low, r.scale))
		missing := change.BitLen() + accuracy - value.BitLen()
		if change.Sign() == 0 || missing <= 0 {
			scaled := new(big.Float).SetPrec(2 * accuracy).SetInt(value)
			return scaled.SetMantExp(scaled, -int(r.scale)*(len(d.c)-1))
		}
		r.narrow(min(missing+1, 2*accuracy))
	}
}

// Value returns f at the root, with its exact sign, or nil if f divides by 0 there. The only
// variable of f is the root's.
func (r *Root) Value(f algebra.Frac) *big.Float {
	product := new(big.Float).SetPrec(2 * accuracy).SetRat(f.Scale())
	for _, factor := range f.Factors() {
		value := r.valueOf(factor.Poly)
		if value.Sign() == 0 && factor.Exponent < 0 {
			return nil
		}
		for range factor.Exponent {
			product.Mul(product, value)
		}
		for range -factor.Exponent {
			product.Quo(product, value)
		}
	}
	return product
}
