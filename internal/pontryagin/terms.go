package pontryagin

import (
	"math"
	"slices"
	"strings"

	"epirepro/internal/expr"
)

// A term is a sign, times some factors over others. Whole numbers are multiplied out, and any other
// stays a factor with its own digits.
type term struct {
	top, bottom  int64 // in lowest terms, with bottom above 0
	above, below []*expr.Node
}

// A sum is its terms. With none it is 0.
type sum []term

var one = term{top: 1, bottom: 1}

// largestWhole keeps products of whole numbers far from overflow.
const largestWhole = 1 << 20

// termsOf splits an expression at its outer sums. A sum inside a product stays one factor.
func termsOf(n *expr.Node) sum {
	switch n.Op {
	case expr.Number:
		if n.Value == 0 {
			return nil
		}
		if n.Value == math.Floor(n.Value) && n.Value < largestWhole {
			return sum{{top: int64(n.Value), bottom: 1}}
		}
	case expr.Neg:
		return termsOf(n.Args[0]).negated()
	case expr.Sum:
		var all sum
		for _, arg := range n.Args {
			all = append(all, termsOf(arg)...)
		}
		return all.collected()
	case expr.Inverse:
		return sum{termsOf(n.Args[0]).asTerm().inverse()}
	case expr.Product:
		product := one
		for _, arg := range n.Args {
			factor := termsOf(arg)
			if factor == nil {
				return nil
			}
			product = product.times(factor.asTerm())
		}
		return sum{product}
	case expr.Power:
		if exponent := n.Args[1]; exponent.Op == expr.Number && exponent.Value > 0 && termsOf(n.Args[0]) == nil {
			return nil
		}
	}
	return sum{factor(n)}
}

func factor(n *expr.Node) term { return term{top: 1, bottom: 1, above: []*expr.Node{n}} }

// asTerm makes a sum of several terms into one factor.
func (s sum) asTerm() term {
	switch {
	case len(s) == 1:
		return s[0]
	case len(s) > 1 && !slices.ContainsFunc(s, func(t term) bool { return t.top > 0 }):
		return factor(s.negated().node()).negated()
	}
	return factor(s.node())
}

func (t term) negated() term {
	t.top = -t.top
	return t
}

func (t term) inverse() term {
	if t.top < 0 {
		return term{-t.bottom, -t.top, t.below, t.above}
	}
	return term{t.bottom, t.top, t.below, t.above}
}

// times multiplies, and cancels what stands both above and below.
func (t term) times(u term) term {
	p := term{t.top * u.top, t.bottom * u.bottom, slices.Concat(t.above, u.above), nil}
	for _, n := range slices.Concat(t.below, u.below) {
		if k := slices.IndexFunc(p.above, func(m *expr.Node) bool { return m.String() == n.String() }); k >= 0 {
			p.above = slices.Delete(p.above, k, k+1)
		} else {
			p.below = append(p.below, n)
		}
	}
	return p.reduced()
}

func (t term) reduced() term {
	divisor := t.bottom
	for rest := max(t.top, -t.top); rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	t.top, t.bottom = t.top/divisor, t.bottom/divisor
	if size := max(t.top, -t.top); size >= largestWhole {
		t.top, t.above = t.top/size, append([]*expr.Node{expr.Constant(float64(size))}, t.above...)
	}
	if t.bottom >= largestWhole {
		t.bottom, t.below = 1, append([]*expr.Node{expr.Constant(float64(t.bottom))}, t.below...)
	}
	return t
}

// key is the same for terms that differ only in their number and the order of their factors.
func (t term) key() string {
	sorted := func(nodes []*expr.Node) string {
		var texts []string
		for _, n := range nodes {
			texts = append(texts, n.String())
		}
		slices.Sort(texts)
		return strings.Join(texts, ";")
	}
	return sorted(t.above) + "|" + sorted(t.below)
}

func (s sum) negated() sum { return s.times(one.negated()) }

func (s sum) times(u term) (product sum) {
	for _, t := range s {
		product = append(product, t.times(u))
	}
	return product
}

// collected adds like terms.
func (s sum) collected() sum {
	var all sum
	places := map[string]int{}
	for _, t := range s {
		key := t.key()
		k, seen := places[key]
		if !seen {
			places[key], all = len(all), append(all, t)
			continue
		}
		all[k].top, all[k].bottom = all[k].top*t.bottom+t.top*all[k].bottom, all[k].bottom*t.bottom
	}
	var kept sum
	for _, t := range all {
		if t.top != 0 {
			kept = append(kept, t.reduced())
		}
	}
	return kept
}

// node writes the sum, with a positive term first if it has one.
func (s sum) node() *expr.Node {
	var nodes []*expr.Node
	for _, t := range s {
		nodes = append(nodes, t.node())
	}
	if k := slices.IndexFunc(s, func(t term) bool { return t.top > 0 }); k > 0 && len(s) == 2 {
		nodes[0], nodes[k] = nodes[k], nodes[0]
	}
	return expr.Add(nodes...)
}

func (t term) node() *expr.Node {
	if t.top < 0 {
		return expr.Negate(t.negated().node())
	}
	var factors []*expr.Node
	if t.top != 1 {
		factors = append(factors, expr.Constant(float64(t.top)))
	}
	factors = append(factors, t.above...)
	below := t.below
	if t.bottom != 1 {
		below = append([]*expr.Node{expr.Constant(float64(t.bottom))}, below...)
	}
	if len(below) > 0 {
		factors = append(factors, inverse(expr.Multiply(below...)))
	}
	return expr.Multiply(factors...)
}

func inverse(n *expr.Node) *expr.Node { return &expr.Node{Op: expr.Inverse, Args: []*expr.Node{n}} }

func call(name string, args ...*expr.Node) *expr.Node {
	return &expr.Node{Op: expr.Call, Name: name, Args: args}
}

func power(base, exponent *expr.Node) *expr.Node {
	return &expr.Node{Op: expr.Power, Args: []*expr.Node{base, exponent}}
}
