package pontryagin

import (
	"errors"
	"math/big"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
)

// exactWork bounds one comparison, in the ring's units.
const exactWork = 1_000_000

// A field reads expressions as rational functions. A part that is not one, such as exp(-r*t), becomes
// a variable of its own, so an identity is still a proof, but a difference is then none.
type field struct {
	*Conditions
	reading
	ring   *algebra.Ring
	names  map[string]algebra.Frac
	opaque []opaque
}

type opaque struct {
	function string
	args     []algebra.Frac
	value    algebra.Frac
}

// exactly does some work in a new field. It returns false if that could not be done.
func (c *Conditions) exactly(r reading, work func(f *field)) bool {
	f := &field{Conditions: c, reading: r, ring: algebra.NewRing(), names: map[string]algebra.Frac{}}
	return f.ring.Within(exactWork, func() { work(f) }) == nil
}

func (f *field) of(n *expr.Node) algebra.Frac {
	value, err := expr.Evaluate(n, arithmetic{f})
	if err != nil {
		algebra.Abandon(err)
	}
	return value
}

func (f *field) equal(a, b *expr.Node) bool { return f.of(a).Sub(f.of(b)).IsZero() }

func (f *field) variable(function string, args ...algebra.Frac) algebra.Frac {
	for _, o := range f.opaque {
		if o.function == function && slices.EqualFunc(o.args, args, algebra.Frac.Equal) {
			return o.value
		}
	}
	value := f.ring.Of(f.ring.NewVar(function))
	f.opaque = append(f.opaque, opaque{function, args, value})
	return value
}

// arithmetic is a field as expr.Evaluate wants it.
type arithmetic struct{ *field }

func (arithmetic) Add(a, b algebra.Frac) (algebra.Frac, error)      { return a.Add(b), nil }
func (arithmetic) Negate(a algebra.Frac) (algebra.Frac, error)      { return a.Neg(), nil }
func (arithmetic) Multiply(a, b algebra.Frac) (algebra.Frac, error) { return a.Mul(b), nil }
func (arithmetic) Divide(a, b algebra.Frac) (algebra.Frac, error)   { return a.Div(b), nil }

func (f arithmetic) Number(n *expr.Node) (algebra.Frac, error) {
	if n.Exact() == nil {
		return algebra.Frac{}, errors.New("a number has no exact value")
	}
	return f.ring.Rat(n.Exact()), nil
}

func (f arithmetic) Name(name string) (algebra.Frac, error) {
	value, known := f.names[name]
	switch {
	case known:
	case slices.Contains(f.zero, name):
		value = f.ring.Int(0)
	case f.body(name) != nil:
		value = f.of(f.body(name))
	case slices.Contains(f.fixed, name):
		value = f.of(f.Scenario.Parameters[f.Scenario.Parameter(name)].Value.Node)
	default:
		value = f.ring.Of(f.ring.NewVar(name))
	}
	f.names[name] = value
	return value, nil
}

func (f arithmetic) Power(base, exponent algebra.Frac) (algebra.Frac, error) {
	whole := exponent.Scale()
	if exponent.IsConstant() && whole.IsInt() && whole.Num().CmpAbs(big.NewInt(algebra.MaxDegree)) <= 0 {
		return base.Pow(int(whole.Num().Int64())), nil
	}
	return f.variable("^", base, exponent), nil
}

func (f arithmetic) Call(n *expr.Node) (algebra.Frac, error) {
	var args []algebra.Frac
	for _, arg := range n.Args {
		args = append(args, f.of(arg))
	}
	if n.Name == "pow" {
		return f.Power(args[0], args[1])
	}
	return f.variable(n.Name, args...), nil
}

// isRule reports that a formula is a rule's, going by its form: the stationary level between the two
// bounds, or a choice of bound by the sign of a multiple of ∂H/∂u. Which way round they stand is left
// to the samples.
func (f *field) isRule(formula *expr.Node, rule Rule) bool {
	for formula.Op == expr.Name && f.Defined(formula.Name) != nil {
		formula = f.Defined(formula.Name)
	}
	isBound := func(n *expr.Node) bool {
		return slices.ContainsFunc([]*expr.Node{f.bound.Low.Node, f.bound.High.Node}, func(end *expr.Node) bool { return f.equal(n, end) })
	}
	switch isClamp := formula.Op == expr.Call && (formula.Name == "min" || formula.Name == "max") && len(formula.Args) == 2; {
	case rule.Linear && formula.Op == expr.Call && formula.Name == "if" && formula.Args[0].IsComparison():
		sides := formula.Args[0].Args
		ratio := f.of(sides[0]).Sub(f.of(sides[1])).Div(f.of(rule.Slope))
		return ratio.IsConstant() && !ratio.IsZero() && isBound(formula.Args[1]) && isBound(formula.Args[2])
	case rule.Stationary == nil:
		return false
	case isClamp && isBound(formula.Args[0]):
		return f.isRule(formula.Args[1], rule)
	case isClamp && isBound(formula.Args[1]):
		return f.isRule(formula.Args[0], rule)
	}
	return f.equal(formula, rule.Stationary)
}
