package spec

import (
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
)

// The fractional derivatives that a spec can name. Runs and stability are those of Caputo's alone.
const (
	Caputo          = "caputo"
	CaputoFabrizio  = "caputo-fabrizio"
	AtanganaBaleanu = "atangana-baleanu"
)

// DerivativeName returns a fractional derivative's name as it is written in a sentence.
func DerivativeName(derivative string) string {
	return map[string]string{Caputo: "Caputo", CaputoFabrizio: "Caputo–Fabrizio", AtanganaBaleanu: "Atangana–Baleanu"}[derivative]
}

var orderSection = section{
	mappings: map[string]string{"model": "order derivative"},
	read:     (*loader).order,
}

func (l *loader) order(*yaml.Node) {
	order, derivative := l.modelFields["order"], l.modelFields["derivative"]
	l.Derivative = l.oneOf(derivative, "derivative", Caputo, CaputoFabrizio, AtanganaBaleanu)
	if order == nil {
		if derivative != nil {
			l.errorf(position(derivative), "a fractional derivative needs its order; add model.order")
		}
		return
	}
	if derivative == nil {
		l.Derivative = Caputo
	}
	l.needsDense(order, "a fractional order")
	l.Order = l.expression(order)
	for _, s := range l.Scenarios {
		l.scopes[s].checkOrder(s)
	}
}

func (c *scope) checkOrder(s *Scenario) {
	c.check(c.Order, 0)
	if len(c.errors) > 0 {
		return
	}
	at := c.blame(c.Order.Node, c.Order.At)
	if α := c.Order.Evaluate(c.valuesAt(0)); !(0 < α && α <= 1) {
		c.errorf(at, "the order must be above 0 and at most 1; got %s%s", shown(α), c.inScenario(s))
	}
	if i := s.Parameter(c.Order.Name); i >= 0 {
		if ends := s.Parameters[i].Range; ends != nil && (ends[0] < 0 || ends[1] > 1) {
			c.errorf(at, "the range of the order must lie within 0 to 1; got %s to %s", shown(ends[0]), shown(ends[1]))
		}
	}
	c.keepFixed(s, c.Order.Node, "it sets the order")
	for _, change := range s.Changes {
		if len(change.States) > 0 {
			c.errorf(change.States[0].At, "a change cannot set a state of a fractional model, since authors differ on what a jump does to its memory; it can set parameters")
		}
	}
}

// keepFixed complains of a change to a parameter on which n depends, for the given reason.
func (c *scope) keepFixed(s *Scenario, n *expr.Node, why string) {
	if s.Changes == nil {
		return
	}
	reached := c.reached(n)
	for _, change := range s.Changes {
		for _, d := range change.Parameters {
			if slices.Contains(reached, d.Name) {
				c.errorf(d.At, "%s cannot change during a run, since %s", d.Name, why)
			}
		}
	}
}
