package expr

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mathext"
)

// A function is a built-in of one argument, with its derivative as an expression in x.
type function struct {
	name       string
	value      func(float64) float64
	derivative string
	complex    func(complex128) complex128 // nil if it has no use off the real line
}

var functions = []function{
	{"exp", math.Exp, "exp(x)", cmplx.Exp},
	{"log", math.Log, "1/x", nil},
	{"ln", math.Log, "1/x", nil},
	{"log10", math.Log10, "1/(x*log(10))", nil},
	{"log2", math.Log2, "1/(x*log(2))", nil},
	{"sqrt", math.Sqrt, "0.5/sqrt(x)", cmplx.Sqrt},
	// States are non-negative, so the slope that matters at 0 is the one to the right.
	{"abs", math.Abs, "if(x < 0, -1, 1)", func(z complex128) complex128 { return complex(cmplx.Abs(z), 0) }},
	{"sin", math.Sin, "cos(x)", nil},
	{"cos", math.Cos, "-sin(x)", nil},
	{"tan", math.Tan, "1 + tan(x)^2", nil},
	{"asin", math.Asin, "1/sqrt(1 - x^2)", nil},
	{"acos", math.Acos, "-1/sqrt(1 - x^2)", nil},
	{"atan", math.Atan, "1/(1 + x^2)", nil},
	{"sinh", math.Sinh, "cosh(x)", nil},
	{"cosh", math.Cosh, "sinh(x)", nil},
	{"tanh", math.Tanh, "1 - tanh(x)^2", nil},
	{"asinh", math.Asinh, "1/sqrt(x^2 + 1)", nil},
	{"acosh", math.Acosh, "1/sqrt(x^2 - 1)", nil},
	{"atanh", math.Atanh, "1/(1 - x^2)", nil},
	{"floor", math.Floor, "0", nil},
	{"ceil", math.Ceil, "0", nil},
	{"sign", func(x float64) float64 { return truth(x > 0) - truth(x < 0) + 0*x }, "0", nil},
	{"factorial", func(x float64) float64 { return math.Gamma(x + 1) }, "factorial(x)*digamma(x + 1)", nil},
	{"digamma", mathext.Digamma, "0/0", nil}, // here for the factorial; it has no derivative of its own
}

// functionIndex finds a function by name, and slopes holds each one's derivative, parsed.
var (
	functionIndex = map[string]int{}
	slopes        []*Node
)

func init() {
	for i, f := range functions {
		functionIndex[f.name] = i
	}
	for _, f := range functions {
		slope, err := Parse(f.derivative)
		if err != nil {
			panic(err)
		}
		slopes = append(slopes, slope)
	}
}

func arity(name string) (least, most int, known bool) {
	switch name {
	case "min", "max":
		return 2, math.MaxInt, true
	case "pow", "mod":
		return 2, 2, true
	case "if":
		return 3, 3, true
	case "not":
		return 1, 1, true
	}
	_, known = functionIndex[name]
	return 1, 1, known
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// slope returns the derivative of function i at x.
func slope(i int32, x float64) float64 {
	return slopes[i].Evaluate(func(string) float64 { return x })
}

// Slope returns the derivative of a built-in function of one argument, at x.
func Slope(name string, x *Node) *Node {
	return slopes[functionIndex[name]].Rewrite(func(n *Node) *Node {
		if n.Op == Name {
			return x
		}
		return nil
	})
}

// Evaluate computes n once, without compiling it. A lag is read as the present value.
func (n *Node) Evaluate(value func(name string) float64) float64 {
	return fold(n, arithmetic{}, func(leaf *Node) float64 { return value(leaf.present().Name) })
}

// An algebra gives the operations a meaning: numbers, or the nodes of a graph.
type algebra[T any] interface {
	constant(float64) T
	apply(op opcode, a, b T) T
	function(index int, a T) T
	choose(condition, a, b T) T
	sum(terms []T) T
	product(above, below []T) T
}

// fold is the one definition of what each kind of node means. Names and lags are the caller's.
func fold[T any](n *Node, m algebra[T], name func(*Node) T) T {
	if n.IsLag() {
		return name(n)
	}
	switch n.Op {
	case Number:
		return m.constant(n.Value)
	case Name:
		return name(n)
	case Neg:
		// -(a + b)*x is (-a - b)*x exactly, and the minus signs then cost nothing.
		if p := n.Args[0]; p.Op == Product && len(p.Args) == 2 && p.Args[0].Op == Sum && p.Args[1].Op == Name {
			terms := make([]T, len(p.Args[0].Args))
			for i, a := range p.Args[0].Args {
				terms[i] = fold(Negate(a), m, name)
			}
			return m.product([]T{m.sum(terms), name(p.Args[1])}, nil)
		}
		return m.product([]T{m.constant(-1), fold(n.Args[0], m, name)}, nil)
	}
	args, below := make([]T, 0, len(n.Args)), []T(nil)
	for _, a := range n.Args {
		if a.Op == Inverse {
			below = append(below, fold(a.Args[0], m, name))
		} else {
			args = append(args, fold(a, m, name))
		}
	}
	switch n.Op {
	case Sum:
		return m.sum(args)
	case Product:
		return m.product(args, below)
	case Inverse:
		return m.product(nil, args)
	case Power:
		return m.apply(opPower, args[0], args[1])
	}
	if i, ok := functionIndex[n.Name]; ok {
		return m.function(i, args[0])
	}
	if n.Name == "not" {
		return m.apply(opEqual, args[0], m.constant(0))
	}
	if n.Name == "if" {
		return m.choose(args[0], args[1], args[2])
	}
	a := args[0]
	for _, b := range args[1:] {
		a = binary(m, n.Name, a, b)
	}
	return a
}

func binary[T any](m algebra[T], name string, a, b T) T {
	zero, one := m.constant(0), m.constant(1)
	switch name {
	case "<":
		return m.apply(opLess, a, b)
	case ">":
		return m.apply(opLess, b, a)
	case "<=":
		return m.apply(opLessEqual, a, b)
	case ">=":
		return m.apply(opLessEqual, b, a)
	case "=":
		return m.apply(opEqual, a, b)
	case "!=":
		return m.apply(opEqual, m.apply(opEqual, a, b), zero)
	case "and":
		return m.choose(a, m.choose(b, one, zero), zero)
	case "or":
		return m.choose(a, one, m.choose(b, one, zero))
	case "min":
		return m.apply(opMin, a, b)
	case "max":
		return m.apply(opMax, a, b)
	}
	quotient := m.function(functionIndex["floor"], m.apply(opDivide, a, b))
	return m.sum([]T{a, m.product([]T{m.constant(-1), b, quotient}, nil)}) // mod
}

type arithmetic struct{}

func (arithmetic) constant(v float64) float64            { return v }
func (arithmetic) apply(op opcode, a, b float64) float64 { return op.apply(a, b) }
func (arithmetic) function(i int, a float64) float64     { return functions[i].value(a) }
func (arithmetic) choose(c, a, b float64) float64        { return choose(c, a, b) }

func (arithmetic) sum(terms []float64) (s float64) {
	for _, t := range terms {
		s += t
	}
	return s
}

func (arithmetic) product(above, below []float64) float64 {
	p := 1.0
	for _, a := range above {
		p *= a
	}
	for _, b := range below {
		p /= b
	}
	return p
}
