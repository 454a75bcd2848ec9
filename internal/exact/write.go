package exact

import (
	"math/big"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
)

// A Writer turns rational functions into expressions as an author would print them: factored, with
// each sum the way round that makes it positive, and long sums gathered into products.
type Writer struct {
	ring  *algebra.Ring
	named []named
}

type named struct {
	*algebra.Poly
	sign int // the name stands for the polynomial times this
	name string
}

// NewWriter returns a writer for the ring's functions.
func NewWriter(ring *algebra.Ring) *Writer { return &Writer{ring: ring} }

// Name has a factor written as a name from now on. It returns what the name stands for.
func (w *Writer) Name(p *algebra.Poly, name string) *expr.Node {
	sign := w.orientation(p)
	body := w.sum(p.Scale(big.NewInt(int64(sign))))
	w.named = append(w.named, named{p, sign, name})
	return body
}

// IsNamed reports whether a factor has a name.
func (w *Writer) IsNamed(p *algebra.Poly) bool { return w.nameOf(p) != nil }

func (w *Writer) nameOf(p *algebra.Poly) *named {
	if at := slices.IndexFunc(w.named, func(n named) bool { return n.Poly == p }); at >= 0 {
		return &w.named[at]
	}
	return nil
}

// orientation returns -1 for a factor that is better written negated, as 1 - p is.
func (w *Writer) orientation(p *algebra.Poly) int {
	if n := w.nameOf(p); n != nil {
		return n.sign
	}
	if w.ring.SignOf(p).Is(algebra.NonPositive) {
		return -1
	}
	return 1
}

// Write returns f as an expression, times any further factors.
func (w *Writer) Write(f algebra.Frac, further ...*expr.Node) *expr.Node {
	if f.IsZero() {
		return expr.Constant(0)
	}
	f, radicand := w.gatherRoots(f)
	factors := slices.Clone(f.Factors())
	slices.SortStableFunc(factors, func(a, b algebra.Factor) int { return slices.Compare(w.rank(a), w.rank(b)) })
	signs, sign := w.orient(factors, f.Scale().Sign())
	above, below := w.number(f.Scale())
	for i, factor := range factors {
		node := w.sum(factor.Scale(big.NewInt(int64(signs[i]))))
		if n := w.nameOf(factor.Poly); n != nil {
			node = expr.Variable(n.name)
		}
		if factor.Exponent > 0 {
			above = append(above, Power(node, factor.Exponent))
		} else {
			below = append(below, Power(node, -factor.Exponent))
		}
	}
	if !radicand.Equal(w.ring.Int(1)) {
		above = append(above, Sqrt(w.Write(radicand)))
	}
	for _, node := range further {
		above, below = multiplyBy(above, below, node)
	}
	product := Quotient(above, below)
	if sign < 0 {
		return expr.Negate(product)
	}
	return product
}

// multiplyBy adds the factors of n to those above and below a line.
func multiplyBy(above, below []*expr.Node, n *expr.Node) (_, _ []*expr.Node) {
	switch n.Op {
	case expr.Product:
		for _, factor := range n.Args {
			above, below = multiplyBy(above, below, factor)
		}
	case expr.Inverse:
		below, above = multiplyBy(below, above, n.Args[0])
	default:
		above = append(above, n)
	}
	return above, below
}

// rank puts single variables first, in their order, then named sums, then the others by length.
func (w *Writer) rank(f algebra.Factor) []int {
	if v, ok := f.AsVar(); ok {
		return []int{0, int(v)}
	}
	if at := slices.IndexFunc(w.named, func(n named) bool { return n.Poly == f.Poly }); at >= 0 {
		return []int{1, at}
	}
	return []int{2, f.Len()}
}

// orient chooses the sign of each factor, and returns the sign left in front. A difference of no
// fixed sign takes up a minus.
func (w *Writer) orient(factors []algebra.Factor, sign int) (signs []int, front int) {
	free := -1
	for i, factor := range factors {
		signs = append(signs, w.orientation(factor.Poly))
		if factor.Exponent%2 == 0 {
			continue
		}
		sign *= signs[i]
		if !w.IsNamed(factor.Poly) && !w.ring.SignOf(factor.Poly).IsDefinite() && factor.PositivePart().Len() < factor.Len() {
			if free < 0 || factor.Exponent > 0 {
				free = i
			}
		}
	}
	if sign < 0 && free >= 0 {
		signs[free], sign = -signs[free], 1
	}
	return signs, sign
}

// gatherRoots writes f as g·√d, with one root for all that f has as factors. √a/a becomes √(1/a).
func (w *Writer) gatherRoots(f algebra.Frac) (g, d algebra.Frac) {
	g, d = f, w.ring.Int(1)
	for _, factor := range f.Factors() {
		v, isVar := factor.AsVar()
		if !isVar || w.ring.Radicand(v) == nil {
			continue
		}
		root, inner := factor.Frac(), w.ring.Radicand(v).Frac().Pow(factor.Exponent)
		divides := slices.ContainsFunc(f.Factors(), func(other algebra.Factor) bool {
			return other.Exponent < 0 && other.Poly == w.ring.Radicand(v)
		})
		if divides && factor.Exponent > 0 && w.ring.SignOf(w.ring.Radicand(v)).Is(algebra.NonNegative) {
			root, inner = root.Pow(-1), inner.Pow(-1)
		}
		g, d = g.Div(root), d.Mul(inner)
	}
	return g, d
}

// number returns the size of n as factors above and below the line.
func (w *Writer) number(n *big.Rat) (above, below []*expr.Node) {
	if n.Num().CmpAbs(big.NewInt(1)) != 0 {
		above = append(above, integer(n.Num()))
	}
	if !n.IsInt() {
		below = append(below, integer(n.Denom()))
	}
	return above, below
}

func integer(n *big.Int) *expr.Node {
	size, _ := new(big.Int).Abs(n).Float64()
	return expr.Constant(size)
}

// sum writes a polynomial that is not to be factored.
func (w *Writer) sum(p *algebra.Poly) *expr.Node {
	var terms []*expr.Node
	if first, second, ok := w.gather(p); ok {
		terms = slices.Concat(Summands(w.Write(first)), Summands(w.Write(second)))
	} else {
		terms = w.terms(p)
	}
	return Sum(terms)
}

// Sum adds terms, with those that are subtracted last.
func Sum(terms []*expr.Node) *expr.Node {
	slices.SortStableFunc(terms, func(a, b *expr.Node) int { return isMinus(a) - isMinus(b) })
	return expr.Add(terms...)
}

func isMinus(n *expr.Node) int {
	if n.Op == expr.Neg {
		return 1
	}
	return 0
}

// Summands returns the terms of a sum, or else n alone.
func Summands(n *expr.Node) []*expr.Node {
	if n.Op == expr.Sum {
		return n.Args
	}
	return []*expr.Node{n}
}

func (w *Writer) terms(p *algebra.Poly) (terms []*expr.Node) {
	for c, powers := range p.Terms() {
		factors, _ := w.number(new(big.Rat).SetInt(c))
		var radicand algebra.Frac
		for v, k := range powers {
			switch d := w.ring.Radicand(v); {
			case d == nil:
				factors = append(factors, Power(expr.Variable(w.ring.Name(v)), k))
			case radicand.Exists():
				radicand = radicand.Mul(d.Frac())
			default:
				radicand = d.Frac()
			}
		}
		if radicand.Exists() {
			factors = append(factors, Sqrt(w.Write(radicand)))
		}
		term := expr.Multiply(factors...)
		if c.Sign() < 0 {
			term = expr.Negate(term)
		}
		terms = append(terms, term)
	}
	return terms
}

// longestGathered is the most terms for which a shorter form is sought. Past it none would be short.
const longestGathered = 80

// gather splits a sum into the two parts that are shortest once each is factored: its positive and
// negative terms, its terms with and without some variable, or a multiple of a named sum and the rest.
func (w *Writer) gather(p *algebra.Poly) (first, second algebra.Frac, ok bool) {
	if p.Len() < 3 || p.Len() > longestGathered {
		return first, second, false
	}
	best := symbols(p)
	var tried []*algebra.Poly
	try := func(rest *algebra.Poly, penalty int) {
		if rest.IsZero() || rest.Len() >= p.Len() || slices.ContainsFunc(tried, rest.Equal) {
			return
		}
		tried = append(tried, rest)
		a, b := p.Sub(rest).Frac(), rest.Frac()
		if length := w.length(a) + w.length(b) + penalty; length < best {
			first, second, best, ok = a, b, length, true
		}
	}
	try(p.Sub(p.PositivePart()), 0)
	for _, v := range p.Vars() {
		try(p.Coefficients(v)[0], 0)
	}
	for _, n := range w.named {
		if slices.ContainsFunc(n.Vars(), func(v algebra.Var) bool { return p.Degree(v) == 0 }) {
			continue
		}
		for _, v := range n.Vars() {
			if c := n.Coefficients(v); len(c) == 2 && c[1].Equal(w.ring.Small(1)) && w.ring.Radicand(v) == nil {
				try(p.PseudoRemainder(n.Poly, v), 1) // a + b reads better than k - c
			}
		}
	}
	return first, second, ok
}

// length counts the symbols that f takes, without further gathering.
func (w *Writer) length(f algebra.Frac) (count int) {
	for _, factor := range f.Factors() {
		if w.IsNamed(factor.Poly) {
			count++
		} else {
			count += symbols(factor.Poly)
		}
	}
	return max(count, 1)
}

func symbols(p *algebra.Poly) (count int) {
	for _, powers := range p.Terms() {
		own := 0
		for range powers {
			own++
		}
		count += max(own, 1)
	}
	return count
}

// Power returns baseⁿ.
func Power(base *expr.Node, n int) *expr.Node {
	if n == 1 {
		return base
	}
	return &expr.Node{Op: expr.Power, Args: []*expr.Node{base, expr.Constant(float64(n))}}
}

// Sqrt returns √n.
func Sqrt(n *expr.Node) *expr.Node {
	return &expr.Node{Op: expr.Call, Name: "sqrt", Args: []*expr.Node{n}}
}

// Quotient returns one product over another.
func Quotient(above, below []*expr.Node) *expr.Node {
	if len(below) > 0 {
		above = append(slices.Clip(above), &expr.Node{Op: expr.Inverse, Args: []*expr.Node{expr.Multiply(below...)}})
	}
	return expr.Multiply(above...)
}
