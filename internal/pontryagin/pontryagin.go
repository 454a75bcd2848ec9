// Package pontryagin derives the necessary conditions of a problem of optimal control as formulas,
// and compares a paper's printed ones with them.
//
// With H = L + Σ λᵢ fᵢ, the costates obey dλᵢ/dt = -∂H/∂xᵢ and end at ∂Φ/∂xᵢ, and each control makes H
// least between its bounds, or greatest if L is a gain (Lenhart and Workman, Optimal Control Applied
// to Biological Models, 2007).
package pontryagin

import (
	"errors"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// Conditions are those of one scenario's problem.
type Conditions struct {
	*model.System
	Control *spec.Control

	held []string // defined names that are treated as constants
}

// maxNodes bounds the equations, with their defined names written out, and so the formulas.
const maxNodes = 20_000

// Of returns the conditions, or says why there are none. The spec must have a problem of control.
func Of(m *model.System) (*Conditions, error) {
	c := &Conditions{System: m, Control: m.Spec.Control}
	switch {
	case m.Lags() != nil:
		return nil, errors.New("the model has a delay, so its adjoint equations read the future, and they are not derived")
	case c.size(append(m.Equations(), c.Control.Running.Node, c.Control.Terminal.Node), map[string]int{}) > maxNodes:
		return nil, errors.New("the equations are too long to differentiate as formulas")
	}
	return c, nil
}

// size counts nodes, through defined names, until there are too many.
func (c *Conditions) size(nodes []*expr.Node, known map[string]int) (count int) {
	for _, n := range nodes {
		count += 1 + c.size(n.Args, known)
		if body := c.body(n.Name); n.Op == expr.Name && body != nil {
			if known[n.Name] == 0 {
				known[n.Name] = c.size([]*expr.Node{body}, known)
			}
			count += known[n.Name]
		}
	}
	return min(count, maxNodes+1)
}

// body returns what a name stands for, if it is defined or is a parameter derived from others.
func (c *Conditions) body(name string) *expr.Node {
	if i := c.Scenario.Parameter(name); i >= 0 && c.IsDerived(i) && c.Control.Bound(name) < 0 {
		return c.Scenario.Parameters[i].Value.Node
	}
	return c.Defined(name)
}

// derivative differentiates by a state or a control.
func (c *Conditions) derivative(name string) *differentiator {
	d := &differentiator{name: name, body: c.body, known: map[string]sum{}}
	for _, held := range c.held {
		d.known[held] = nil
	}
	return d
}

// Hamiltonian returns H.
func (c *Conditions) Hamiltonian() *expr.Node {
	terms := []*expr.Node{c.Control.Running.Node}
	if terms[0].Op == expr.Sum {
		terms = slices.Clone(terms[0].Args)
	}
	for i, f := range c.Equations() {
		terms = append(terms, expr.Multiply(expr.Variable(c.Control.Costates[i]), f))
	}
	return expr.Add(terms...)
}

// slope returns ∂H/∂name as papers write it: a flow from one state to another gives (λ₂ - λ₁) times
// its derivative.
func (c *Conditions) slope(name string, sign term) sum {
	d := c.derivative(name)
	var rates, weights []sum
	places := map[string]int{}
	for i, f := range c.Equations() {
		costate := expr.Variable(c.Control.Costates[i])
		for _, t := range opened(d.of(f)).times(sign) {
			key := t.key()
			k, seen := places[key]
			if !seen {
				k, places[key] = len(rates), len(rates)
				rates, weights = append(rates, sum{{1, 1, t.above, t.below}}), append(weights, nil)
			}
			weights[k] = append(weights[k], term{t.top, t.bottom, []*expr.Node{costate}, nil})
		}
	}
	all := d.of(c.Control.Running.Node).times(sign)
	for k := range weights {
		for later := k + 1; later < len(weights) && rates[k] != nil; later++ {
			if rates[later] != nil && weights[later].node().String() == weights[k].node().String() {
				rates[k], rates[later] = append(rates[k], rates[later]...), nil
			}
		}
		if rates[k] != nil {
			all = append(all, weights[k].asTerm().times(rates[k].asTerm()))
		}
	}
	return all
}

// opened takes apart each term that is only a bracket, such as -(gamma + mu).
func opened(s sum) (all sum) {
	for _, t := range s {
		if len(t.above) == 1 && len(t.below) == 0 && t.above[0].Op == expr.Sum {
			all = append(all, termsOf(t.above[0]).times(term{top: t.top, bottom: t.bottom})...)
		} else {
			all = append(all, t)
		}
	}
	return all.collected()
}

// LacksAdjoints says why the adjoint equations are not the ordinary ones, or is nil.
func (c *Conditions) LacksAdjoints() error {
	if c.Order(c.Values) != 1 {
		return errors.New("the adjoint equations of a fractional model have a right-sided derivative, whose sign papers write in several ways")
	}
	return nil
}

// Adjoint returns dλᵢ/dt.
func (c *Conditions) Adjoint(i int) *expr.Node { return c.slope(c.Name(i), one.negated()).node() }

// Final returns λᵢ at the end.
func (c *Conditions) Final(i int) *expr.Node {
	return c.derivative(c.Name(i)).of(c.Control.Terminal.Node).node()
}

// A Rule is how the minimum principle decides a control.
type Rule struct {
	Slope *expr.Node // ∂H/∂u
	// Linear reports that the slope does not depend on the control, so only its sign matters.
	Linear bool
	// Stationary is where the slope is 0, if H is quadratic in the control.
	Stationary *expr.Node
	// Formula is the control, within its bounds. It is nil unless H is linear or quadratic.
	Formula *expr.Node
}

// Rule derives that of a control.
func (c *Conditions) Rule(b spec.Bound) Rule {
	r, d := Rule{Slope: c.slope(b.Name, one).node()}, c.derivative(b.Name)
	curvature := d.of(r.Slope)
	switch {
	case c.hasCorner(b.Name):
	case curvature == nil:
		comparison := "<"
		if c.Control.Maximise {
			comparison = ">"
		}
		r.Linear, r.Formula = true, call("if", call(comparison, r.Slope, expr.Constant(0)), b.High.Node, b.Low.Node)
	case d.of(curvature.node()) == nil:
		sign, divisor := one.negated(), curvature.asTerm()
		if divisor.top < 0 {
			sign, divisor = one, divisor.negated()
		}
		r.Stationary = expr.Constant(0)
		if pull := termsOf(c.Substitute(c.slope(b.Name, sign).node(), map[string]*expr.Node{b.Name: expr.Constant(0)})); pull != nil {
			r.Stationary = pull.asTerm().times(divisor.inverse()).node()
		}
		r.Formula = call("min", b.High.Node, call("max", b.Low.Node, r.Stationary))
	}
	return r
}

// hasCorner reports that a control stands inside a function whose slope jumps.
func (c *Conditions) hasCorner(control string) (found bool) {
	corners := []string{"min", "max", "abs", "floor", "ceil", "sign", "mod"}
	c.Walk(func(n *expr.Node) {
		if n.Op == expr.Call && (n.IsComparison() || slices.Contains(corners, n.Name)) {
			found = found || c.depends(n, control)
		}
	}, c.Hamiltonian())
	return found
}

func (c *Conditions) depends(n *expr.Node, control string) bool {
	i := c.Scenario.Parameter(control)
	return i >= 0 && c.Reaches(n)[i]
}

// Idle returns the costates that are 0 throughout, since their states have no way to affect the cost.
func (c *Conditions) Idle() (names []string) {
	matter := c.Uses(c.Control.Running.Node, c.Control.Terminal.Node).States
	for k := 0; k < len(matter); k++ {
		for _, i := range c.Uses(c.Scenario.Equations[matter[k]].Node).States {
			if !slices.Contains(matter, i) {
				matter = append(matter, i)
			}
		}
	}
	for i, name := range c.Control.Costates {
		if !slices.Contains(matter, i) {
			names = append(names, name)
		}
	}
	return names
}
