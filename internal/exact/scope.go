package exact

import (
	"errors"
	"fmt"
	"math/big"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
)

// A Scope evaluates expressions at one state.
type Scope struct {
	// Other gives the names that the model does not declare, such as R0. It may be nil.
	Other func(name string) algebra.Frac
	// Numbers gives some literals other values than their digits spell. It may be nil.
	Numbers map[*expr.Node]algebra.Frac

	system  *System
	states  []algebra.Frac                  // nil where expressions may not name a state
	divisor func(algebra.Frac) algebra.Frac // rewrites what is divided by; may be nil
	values  map[*expr.Node]algebra.Frac
}

// At returns the scope in which the states have the given values.
func (s *System) At(states []algebra.Frac) *Scope {
	return &Scope{system: s, states: states, values: map[*expr.Node]algebra.Frac{}}
}

func notRational(n *expr.Node) error {
	const longest = 40
	text := []rune(n.String())
	if len(text) > longest {
		text = append(text[:longest], '…')
	}
	return fmt.Errorf("%s is not a rational function", string(text))
}

// Value returns an expression as a rational function, perhaps with square roots.
func (c *Scope) Value(n *expr.Node) algebra.Frac {
	value, known := c.values[n]
	if !known {
		var err error
		value, err = expr.Evaluate(n, arithmetic{c})
		if err != nil {
			algebra.Abandon(err)
		}
		c.values[n] = value
	}
	return value
}

// arithmetic is a scope as expr.Evaluate wants it.
type arithmetic struct{ *Scope }

func (a arithmetic) Add(f, g algebra.Frac) (algebra.Frac, error)      { return f.Add(g), nil }
func (a arithmetic) Negate(f algebra.Frac) (algebra.Frac, error)      { return f.Neg(), nil }
func (a arithmetic) Multiply(f, g algebra.Frac) (algebra.Frac, error) { return f.Mul(g), nil }

func (a arithmetic) Divide(f, g algebra.Frac) (algebra.Frac, error) {
	if a.divisor != nil {
		g = a.divisor(g)
	}
	return f.Div(g), nil
}

func (a arithmetic) Number(n *expr.Node) (algebra.Frac, error) {
	if value, ok := a.Numbers[n]; ok {
		return value, nil
	}
	exact := n.Exact()
	if exact == nil {
		return algebra.Frac{}, notRational(n)
	}
	return a.system.Ring.Rat(exact), nil
}

func (a arithmetic) Name(name string) (algebra.Frac, error) {
	s := a.system
	if i := s.Spec.State(name); i >= 0 {
		if a.states == nil {
			return algebra.Frac{}, fmt.Errorf("the state %s has no value here", name)
		}
		return a.states[i], nil
	}
	if i := s.Scenario.Parameter(name); i >= 0 {
		if v, free := s.symbols[i]; free {
			return s.Ring.Of(v), nil
		}
		return s.Anywhere.Value(s.fixed[i]), nil
	}
	if body := s.Defined(name); body != nil {
		return a.Value(body), nil
	}
	if a.Other == nil {
		return algebra.Frac{}, notRational(expr.Variable(name))
	}
	return a.Other(name), nil
}

// Power takes whole exponents, and halves.
func (a arithmetic) Power(base, exponent algebra.Frac) (algebra.Frac, error) {
	halves := new(big.Rat).Add(exponent.Scale(), exponent.Scale())
	if !exponent.IsConstant() || !halves.IsInt() || halves.Num().CmpAbs(big.NewInt(algebra.MaxDegree)) > 0 {
		if value, ok := a.system.opaqueValue(expr.Power, "", base, exponent); ok {
			return value, nil
		}
		return algebra.Frac{}, errPower
	}
	n := int(halves.Num().Int64())
	switch {
	case n%2 != 0 && base.Has(a.system.States...):
		return algebra.Frac{}, errPower
	case n%2 != 0:
		return base.Sqrt().Pow(n), nil
	case n < 0:
		return a.Divide(a.system.Ring.Int(1), base.Pow(-n/2))
	}
	return base.Pow(n / 2), nil
}

var errPower = errors.New("a power whose exponent is not a small whole number is not a rational function")

func (a arithmetic) Call(n *expr.Node) (algebra.Frac, error) {
	switch n.Name {
	case "sqrt":
		return a.Value(n.Args[0]).Sqrt(), nil
	case "abs":
		return a.Value(n.Args[0]).Pow(2).Sqrt(), nil
	case "pow":
		return a.Power(a.Value(n.Args[0]), a.Value(n.Args[1]))
	case "min", "max":
		return a.extreme(n), nil
	}
	if a.system.options.Opaque && n.Name != "if" && !n.IsCondition() {
		var args []algebra.Frac
		for _, arg := range n.Args {
			args = append(args, a.Value(arg))
		}
		if value, ok := a.system.opaqueValue(expr.Call, n.Name, args...); ok {
			return value, nil
		}
	}
	return algebra.Frac{}, notRational(n)
}

// extreme uses max(f, g) = (f + g + |f - g|)/2, and the like for min.
func (a arithmetic) extreme(n *expr.Node) algebra.Frac {
	best := a.Value(n.Args[0])
	for _, arg := range n.Args[1:] {
		next := a.Value(arg)
		gap := best.Sub(next).Pow(2).Sqrt()
		if n.Name == "min" {
			gap = gap.Neg()
		}
		best = best.Add(next).Add(gap).Div(a.system.Ring.Int(2))
	}
	return best
}

// A Direction differentiates expressions along a velocity of the states. It asks for a value only
// where a rule needs it, so S - log(S) has a slope although it has no Value.
type Direction struct {
	scope    *Scope
	velocity map[int]algebra.Frac
	slopes   map[*expr.Node]algebra.Frac // of definitions
}

// Along returns the direction in which the given states move at those rates, and the others rest.
func (c *Scope) Along(velocity map[int]algebra.Frac) *Direction {
	return &Direction{c, velocity, map[*expr.Node]algebra.Frac{}}
}

// Slope returns the rate at which an expression changes.
func (d *Direction) Slope(n *expr.Node) algebra.Frac {
	ring := d.scope.system.Ring
	ring.Spend(1)
	sum := ring.Int(0)
	switch n.Op {
	case expr.Number:
	case expr.Name:
		return d.slopeOfName(n.Name)
	case expr.Neg:
		return d.Slope(n.Args[0]).Neg()
	case expr.Sum:
		for _, term := range n.Args {
			sum = sum.Add(d.Slope(term))
		}
	case expr.Product:
		for k, factor := range n.Args {
			term := d.Slope(factor)
			for j, other := range n.Args {
				if j != k && !term.IsZero() {
					term = term.Mul(d.scope.Value(other))
				}
			}
			sum = sum.Add(term)
		}
	default:
		return d.slopeOfFunction(n)
	}
	return sum
}

func (d *Direction) slopeOfName(name string) algebra.Frac {
	s := d.scope.system
	if rate, moves := d.velocity[s.Spec.State(name)]; moves {
		return rate
	}
	body := s.Defined(name)
	if body == nil {
		return s.Ring.Int(0)
	}
	if _, known := d.slopes[body]; !known {
		d.slopes[body] = d.Slope(body)
	}
	return d.slopes[body]
}

// slopeOfFunction applies the chain rule to an inverse, a power or a call.
func (d *Direction) slopeOfFunction(n *expr.Node) algebra.Frac {
	c, inner := d.scope, d.Slope(n.Args[0])
	if n.IsLag() { // at rest the past is the present
		return inner
	}
	for _, arg := range n.Args[1:] {
		if !d.Slope(arg).IsZero() {
			algebra.Abandon(notRational(n))
		}
	}
	switch {
	case inner.IsZero() && (n.Op != expr.Call || c.system.Uses(n).States == nil || isLog(n) || n.Name == "exp"):
		return inner
	case n.Op == expr.Inverse:
		return inner.Neg().Div(c.Value(n.Args[0]).Pow(2))
	case n.Op == expr.Power || n.Name == "pow":
		exponent := c.Value(n.Args[1])
		lower, err := arithmetic{c}.Power(c.Value(n.Args[0]), exponent.Sub(c.system.Ring.Int(1)))
		if err != nil {
			algebra.Abandon(err)
		}
		return inner.Mul(exponent).Mul(lower)
	case n.Name == "exp":
		return inner.Mul(c.Value(n))
	case !isLog(n):
		algebra.Abandon(notRational(n))
	}
	return inner.Div(c.Value(n.Args[0]))
}

func isLog(n *expr.Node) bool { return (n.Name == "log" || n.Name == "ln") && len(n.Args) == 1 }
