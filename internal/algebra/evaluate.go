package algebra

import (
	"math"
	"math/big"
	"strconv"
)

// A Point gives each plain variable a value. Floating point guides searches, and proves nothing.
type Point [MaxVars]float64

type floatTerm struct {
	coefficient float64
	vars        []Var // repeated for a power
}

// At returns the value of p, and the sum of the sizes of its terms. It fills in the roots of x.
func (p *Poly) At(x *Point) (value, gross float64) {
	p.ring.Spend(1 + p.Len()/8)
	if p.floats == nil {
		p.compile()
	}
	if len(p.ring.radicands) > 0 {
		for _, s := range p.Vars() {
			if d := p.ring.radicands[s]; d != nil {
				square, _ := d.At(x)
				x[s] = math.Sqrt(square)
			}
		}
	}
	for _, t := range p.floats {
		product := t.coefficient
		for _, v := range t.vars {
			product *= x[v]
		}
		// The conversion forbids a fused multiply-add, so that searches go the same way on every processor.
		value += float64(product)
		gross += math.Abs(product)
	}
	return value, gross
}

func (p *Poly) compile() {
	p.ring.Spend(p.Len())
	p.floats = make([]floatTerm, p.Len())
	var vars []Var
	for i := range p.terms {
		start := len(vars)
		for v, k := range p.terms[i].powers() {
			for range k {
				vars = append(vars, v)
			}
		}
		p.floats[i].coefficient, _ = p.terms[i].coefficient.Float64()
		p.floats[i].vars = vars[start:]
	}
}

// At returns the value of f in floating point.
func (f Frac) At(x *Point) float64 {
	product, _ := f.scale.Float64()
	for _, factor := range f.factors {
		value, _ := factor.At(x)
		product *= math.Pow(value, float64(factor.Exponent))
	}
	return product
}

// Decimal returns the shortest decimal that reads as the finite number x: 1/10 for 0.1.
func Decimal(x float64) *big.Rat {
	n, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return n
}

// An Interval holds the numbers from Low to High.
type Interval struct{ Low, High *big.Rat }

// Exactly returns the interval of one number.
func Exactly(n *big.Rat) Interval { return Interval{n, n} }

// Sign returns the signs of the numbers in a.
func (a Interval) Sign() Sign {
	sign := SignOfInt(a.Low.Sign()) | SignOfInt(a.High.Sign())
	if sign == NonZero {
		return Unknown
	}
	return sign
}

func (a Interval) add(b Interval) Interval {
	if a.Low == a.High && b.Low == b.High {
		return Exactly(new(big.Rat).Add(a.Low, b.Low))
	}
	return Interval{new(big.Rat).Add(a.Low, b.Low), new(big.Rat).Add(a.High, b.High)}
}

func (a Interval) mul(b Interval) Interval {
	product := Exactly(new(big.Rat).Mul(a.Low, b.Low))
	if a.Low == a.High && b.Low == b.High {
		return product
	}
	for _, ends := range [][2]*big.Rat{{a.Low, b.High}, {a.High, b.Low}, {a.High, b.High}} {
		corner := new(big.Rat).Mul(ends[0], ends[1])
		if corner.Cmp(product.Low) < 0 {
			product.Low = corner
		}
		if corner.Cmp(product.High) > 0 {
			product.High = corner
		}
	}
	return product
}

// rootBits is the number of binary places to which a square root is enclosed.
const rootBits = 200

// sqrt encloses √(n/d) = √(nd)/d by integer square roots.
func (a Interval) sqrt() Interval {
	bound := func(x *big.Rat, up int64) *big.Rat {
		n := new(big.Int).Mul(x.Num(), x.Denom())
		n.Sqrt(n.Lsh(n, 2*rootBits)).Add(n, big.NewInt(up))
		return new(big.Rat).SetFrac(n, new(big.Int).Lsh(x.Denom(), rootBits))
	}
	return Interval{bound(a.Low, 0), bound(a.High, 1)}
}

// rationalCost is the work of one product of rational numbers, which reduces its result.
const rationalCost = 8

// Enclose returns an interval that holds p whenever each plain variable is in its own. It fails
// if a radicand may be negative.
func (p *Poly) Enclose(box func(Var) Interval) (Interval, bool) {
	values := map[Var]Interval{}
	for _, v := range p.Vars() {
		d := p.ring.radicands[v]
		if d == nil {
			values[v] = box(v)
			continue
		}
		square, ok := d.Enclose(box)
		if !ok || square.Low.Sign() < 0 {
			return Interval{}, false
		}
		values[v] = square.sqrt()
	}
	sum := Exactly(new(big.Rat))
	for i := range p.terms {
		product := Exactly(new(big.Rat).SetInt(p.terms[i].coefficient))
		for v, k := range p.terms[i].powers() {
			p.ring.Spend(k * rationalCost)
			for range k {
				product = product.mul(values[v])
			}
		}
		sum = sum.add(product)
	}
	return sum, true
}

// Enclose is like that of a Poly, and also fails if a divisor may be 0.
func (f Frac) Enclose(box func(Var) Interval) (Interval, bool) {
	product := Exactly(f.scale)
	for _, factor := range f.factors {
		value, ok := factor.Enclose(box)
		if !ok || factor.Exponent < 0 && value.Sign().May(Zero) {
			return Interval{}, false
		}
		if factor.Exponent < 0 {
			value = Interval{new(big.Rat).Inv(value.High), new(big.Rat).Inv(value.Low)}
		}
		for range max(factor.Exponent, -factor.Exponent) {
			product = product.mul(value)
		}
	}
	return product, true
}
