package pontryagin

import (
	"slices"

	"epirepro/internal/expr"
)

// A differentiator takes derivatives by one name, through defined names, and writes them in the
// spec's own terms. It serves for display and for exact comparison, where expr.Graph gives only numbers.
type differentiator struct {
	name  string
	body  func(name string) *expr.Node
	known map[string]sum // of defined names
}

func (d *differentiator) of(n *expr.Node) sum {
	switch n.Op {
	case expr.Number:
		return nil
	case expr.Name:
		return d.ofName(n.Name)
	case expr.Neg:
		return d.of(n.Args[0]).negated()
	case expr.Sum:
		var all sum
		for _, arg := range n.Args {
			all = append(all, d.of(arg)...)
		}
		return all.collected()
	case expr.Product:
		return d.ofProduct(n.Args)
	case expr.Inverse:
		return chain(d.of(n.Args[0]), expr.Negate(expr.Multiply(inverse(power(n.Args[0], expr.Constant(2))))))
	case expr.Power:
		return d.ofPower(n.Args[0], n.Args[1])
	}
	return d.ofCall(n)
}

func (d *differentiator) ofName(name string) sum {
	if name == d.name {
		return sum{one}
	}
	slope, known := d.known[name]
	if body := d.body(name); !known && body != nil {
		slope = d.of(body)
		d.known[name] = slope
	}
	return slope
}

// chain multiplies an inner derivative by an outer one.
func chain(inner sum, outer *expr.Node) sum {
	if inner == nil {
		return nil
	}
	if terms := termsOf(outer); terms != nil {
		return sum{terms.asTerm().times(inner.asTerm())}
	}
	return nil
}

// ofProduct puts each factor's derivative in that factor's place.
func (d *differentiator) ofProduct(factors []*expr.Node) (all sum) {
	for k, f := range factors {
		slope := d.of(f)
		if slope == nil {
			continue
		}
		replaced := slices.Clone(factors)
		replaced[k] = slope.node()
		if terms := termsOf(expr.Multiply(replaced...)); terms != nil {
			all = append(all, terms...)
		}
	}
	return all.collected()
}

func (d *differentiator) ofPower(base, exponent *expr.Node) sum {
	lowered := power(base, termsOf(expr.Add(exponent, expr.Constant(-1))).node())
	switch lowered.Args[1].String() {
	case "0":
		lowered = expr.Constant(1)
	case "1":
		lowered = base
	}
	byBase := chain(d.of(base), expr.Multiply(exponent, lowered))
	return append(byBase, chain(d.of(exponent), expr.Multiply(power(base, exponent), call("log", base)))...)
}

func (d *differentiator) ofCall(n *expr.Node) sum {
	a := n.Args[0]
	switch n.Name {
	case "pow":
		return d.ofPower(a, n.Args[1])
	case "if":
		return d.either(a, n.Args[1], n.Args[2])
	case "min", "max":
		rest := n.Args[1]
		if len(n.Args) > 2 {
			rest = call(n.Name, n.Args[1:]...)
		}
		return d.either(call(map[string]string{"min": "<", "max": ">"}[n.Name], a, rest), a, rest)
	case "mod":
		return slices.Concat(d.of(a), chain(d.of(n.Args[1]), expr.Negate(call("floor", expr.Multiply(a, inverse(n.Args[1]))))))
	}
	if n.IsCondition() { // it is constant between its jumps
		return nil
	}
	return chain(d.of(a), expr.Slope(n.Name, a))
}

func (d *differentiator) either(condition, a, b *expr.Node) sum {
	first, second := d.of(a), d.of(b)
	if first == nil && second == nil {
		return nil
	}
	return sum{factor(call("if", condition, first.node(), second.node()))}
}
