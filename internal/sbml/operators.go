package sbml

import (
	"strings"

	"epirepro/internal/expr"
)

// These give the spec's name for each MathML operator that has one.
var (
	relations = map[string]string{"eq": "=", "neq": "!=", "lt": "<", "leq": "<=", "gt": ">", "geq": ">="}
	functions = map[string]string{
		"abs": "abs", "exp": "exp", "ln": "log", "floor": "floor", "ceiling": "ceil", "factorial": "factorial",
		"sin": "sin", "cos": "cos", "tan": "tan", "sinh": "sinh", "cosh": "cosh", "tanh": "tanh",
		"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
	}
	reciprocals = map[string]string{"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}
)

// operate applies a MathML operator. The qualifier is a root's degree or a logarithm's base, or nil.
func operate(op *element, args []*expr.Node, qualifier *expr.Node) *expr.Node {
	if n := ofMany(op.name, args); n != nil {
		return n
	}
	var n *expr.Node
	switch len(args) {
	case 1:
		n = ofOne(op.name, args[0], qualifier)
	case 2:
		n = ofTwo(op.name, args[0], args[1])
	}
	if n == nil {
		op.fail(invalid, "SBML's MathML has no <%s> of %d argument(s)", op.operator(), len(args))
	}
	return n
}

func ofMany(name string, args []*expr.Node) *expr.Node {
	var parts []*expr.Node
	switch name {
	case "plus":
		return plus(args...)
	case "times":
		return times(args...)
	case "min", "max":
		if len(args) > 0 {
			return joined(name, 0, args)
		}
	case "eq", "lt", "leq", "gt", "geq":
		for i := 1; i < len(args); i++ {
			parts = append(parts, call(relations[name], args[i-1], args[i]))
		}
		return joined("and", 1, parts)
	case "and", "or", "xor":
		for _, a := range args {
			parts = append(parts, condition(a))
		}
		if name == "xor" {
			return call("=", call("mod", plus(parts...), literal(2)), literal(1))
		}
		return joined(name, map[string]float64{"and": 1, "or": 0}[name], parts)
	}
	return nil
}

func ofOne(name string, x, qualifier *expr.Node) *expr.Node {
	switch forward, inverse := strings.CutPrefix(name, "arc"); {
	case functions[name] != "":
		return call(functions[name], x)
	case reciprocals[name] != "":
		return over(literal(1), call(reciprocals[name], x))
	case inverse && reciprocals[forward] != "":
		return call("a"+reciprocals[forward], over(literal(1), x))
	case name == "minus":
		return expr.Negate(x)
	case name == "not":
		return call("not", condition(x))
	case name == "root" && (qualifier == nil || isNumber(qualifier, 2)):
		return call("sqrt", x)
	case name == "root":
		return power(x, over(literal(1), qualifier))
	case name == "log" && (qualifier == nil || isNumber(qualifier, 10)):
		return call("log10", x)
	case name == "log" && isNumber(qualifier, 2):
		return call("log2", x)
	case name == "log":
		return over(call("log", x), call("log", qualifier))
	}
	return nil
}

func ofTwo(name string, a, b *expr.Node) *expr.Node {
	switch name {
	case "minus":
		return plus(a, expr.Negate(b))
	case "divide":
		return over(a, b)
	case "power":
		return power(a, b)
	case "neq":
		return call("!=", a, b)
	case "implies":
		return call("or", call("not", condition(a)), condition(b))
	case "quotient": // MathML rounds toward zero, so a remainder has the sign of a
		return times(call("sign", over(a, b)), call("floor", call("abs", over(a, b))))
	case "rem":
		return times(call("sign", a), call("mod", call("abs", a), call("abs", b)))
	}
	return nil
}
