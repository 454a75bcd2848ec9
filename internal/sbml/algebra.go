package sbml

import (
	"math"

	"epirepro/internal/expr"
)

// These build expressions as a person would write them: flat, and with the sign in front.

// literal returns the expression for any float, since a spec has no words for infinity and NaN.
func literal(v float64) *expr.Node {
	switch {
	case math.IsNaN(v): // not 0/0, which as a factor would be simplified to 0
		return call("log", expr.Constant(-1))
	case math.IsInf(v, 0):
		return over(expr.Constant(math.Copysign(1, v)), expr.Constant(0))
	}
	return expr.Constant(v)
}

func isNumber(n *expr.Node, v float64) bool { return n.Op == expr.Number && n.Value == v }

func call(name string, args ...*expr.Node) *expr.Node {
	return &expr.Node{Op: expr.Call, Name: name, Args: args}
}

func plus(terms ...*expr.Node) *expr.Node {
	var flat []*expr.Node
	for _, t := range terms {
		if t.Op == expr.Sum {
			flat = append(flat, t.Args...)
		} else if !isNumber(t, 0) {
			flat = append(flat, t)
		}
	}
	return expr.Add(flat...)
}

func times(factors ...*expr.Node) *expr.Node {
	var flat []*expr.Node
	negative := false
	for _, f := range factors {
		if f.Op == expr.Neg {
			f, negative = f.Args[0], !negative
		}
		if f.Op == expr.Product {
			flat = append(flat, f.Args...)
		} else if !isNumber(f, 1) {
			flat = append(flat, f)
		}
	}
	if negative {
		return expr.Negate(expr.Multiply(flat...))
	}
	return expr.Multiply(flat...)
}

func over(a, b *expr.Node) *expr.Node {
	return times(a, &expr.Node{Op: expr.Inverse, Args: []*expr.Node{b}})
}

func power(base, exponent *expr.Node) *expr.Node {
	if base.Op == expr.Call && base.Name == "exp" && isNumber(base.Args[0], 1) {
		return call("exp", exponent)
	}
	return &expr.Node{Op: expr.Power, Args: []*expr.Node{base, exponent}}
}

// condition reads a number as SBML does where it wants true or false.
func condition(n *expr.Node) *expr.Node {
	if n.IsCondition() || isNumber(n, 0) || isNumber(n, 1) {
		return n
	}
	return call("!=", n, expr.Constant(0))
}

// joined applies an operator of two or more arguments to any number of them.
func joined(name string, none float64, args []*expr.Node) *expr.Node {
	switch len(args) {
	case 0:
		return literal(none)
	case 1:
		return args[0]
	}
	return call(name, args...)
}
