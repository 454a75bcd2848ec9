package expr

import (
	"strings"

	"epirepro/internal/printed"
)

// Levels of binding, loosest first.
const (
	orLevel = iota
	andLevel
	notLevel
	comparisonLevel
	sumLevel
	negLevel
	productLevel
	powerLevel
	atomLevel
)

// level is how tightly n's own operator binds; n needs brackets where a tighter one is wanted.
func (n *Node) level() int {
	switch {
	case n.Op == Sum:
		return sumLevel
	case n.Op == Neg:
		return negLevel
	case n.Op == Product, n.Op == Inverse:
		return productLevel
	case n.Op == Power:
		return powerLevel
	case n.IsComparison():
		return comparisonLevel
	case n.IsCondition():
		return map[string]int{"or": orLevel, "and": andLevel, "not": notLevel}[n.Name]
	}
	return atomLevel
}

// A Notation is a way to write expressions on one line.
type Notation struct {
	Name     func(string) string
	Minus    string
	Times    func(left, right *Node) string
	Exponent func(string) string // wraps an exponent; nil writes ^
}

var source = Notation{
	Name:  func(name string) string { return name },
	Minus: "-",
	Times: func(_, _ *Node) string { return "*" },
}

// String returns source text that parses back to n.
func (n *Node) String() string { return source.Write(n) }

// Write prints n in the notation.
func (w Notation) Write(n *Node) string {
	var b strings.Builder
	w.write(&b, n, orLevel)
	return b.String()
}

func (w Notation) write(b *strings.Builder, n *Node, least int) {
	if n.level() < least {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	switch n.Op {
	case Number:
		b.WriteString(printed.Format(n.Value, 17))
	case Name:
		b.WriteString(w.Name(n.Name))
	case Neg:
		b.WriteString(w.Minus)
		w.write(b, n.Args[0], productLevel)
	case Sum:
		w.write(b, n.Args[0], negLevel)
		for _, a := range n.Args[1:] {
			sign := "+"
			if a.Op == Neg {
				sign, a = w.Minus, a.Args[0]
			}
			b.WriteString(" " + sign + " ")
			w.write(b, a, productLevel)
		}
	case Inverse:
		w.write(b, Multiply(n), productLevel)
	case Product:
		w.write(b, n.Args[0], productLevel)
		for i, a := range n.Args[1:] {
			if a.Op == Inverse {
				b.WriteByte('/')
				a = a.Args[0]
			} else {
				b.WriteString(w.Times(n.Args[i], a))
			}
			w.write(b, a, powerLevel)
		}
	case Power:
		w.write(b, n.Args[0], atomLevel)
		if w.Exponent != nil {
			b.WriteString(w.Exponent(w.Write(n.Args[1])))
			return
		}
		b.WriteByte('^')
		w.write(b, n.Args[1], powerLevel)
	case Call:
		w.call(b, n)
	}
}

func (w Notation) call(b *strings.Builder, n *Node) {
	if n.IsLag() {
		b.WriteString(w.Name(n.Args[0].Name) + "(" + w.Write(n.lagTime()) + ")")
		return
	}
	open, between, end, least := n.Name+"(", ", ", ")", orLevel
	if n.IsCondition() && n.Name != "not" {
		open, between, end, least = "", " "+n.Name+" ", "", n.level()+1
	}
	b.WriteString(open)
	for i, a := range n.Args {
		if i > 0 {
			b.WriteString(between)
		}
		w.write(b, a, least)
	}
	b.WriteString(end)
}
