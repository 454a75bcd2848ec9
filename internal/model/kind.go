package model

import (
	"errors"
	"fmt"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

// IsOrdinary reports that the model is x' = f(t, x) and no more: it has no delay, no fractional
// order and no period. Only then do the theorems of ordinary equations apply to it. The equilibria of
// a model with constant delays or a fractional order are still those of f.
func (m *System) IsOrdinary() bool { return !m.IsDelayed() && !m.IsFractional() && !m.IsPeriodic() }

// IsMemoryless reports that the present state decides a run's future: the model is ordinary or periodic.
func (m *System) IsMemoryless() bool { return m.past == nil && !m.IsFractional() }

// IsDelayed reports that the equations read the past of a state.
func (m *System) IsDelayed() bool { return m.past != nil && m.past.inEquations }

// IsFractional reports that the spec gives an order, even if that is 1 at some parameters.
func (m *System) IsFractional() bool { return m.order != nil }

// IsPeriodic reports that the equations depend on time, and repeat.
func (m *System) IsPeriodic() bool { return m.period != nil }

// Order returns that of the derivative at the parameters p: 1 unless the model is fractional.
func (m *System) Order(p []float64) float64 {
	if m.order == nil {
		return 1
	}
	return Evaluate(m.order, p, 0, nil)[0]
}

func (m *System) compileKinds() {
	if order := m.Spec.Order.Node; order != nil {
		m.order = m.Function(order)
	}
	m.compilePast()
	m.compileSeason()
	m.compileControl()
}

// kindNodes returns the expressions that say what kind of model this is.
func (m *System) kindNodes() []*expr.Node {
	var nodes []*expr.Node
	for _, e := range []spec.Expr{m.Spec.Order, m.Spec.Period} {
		if e.Node != nil {
			nodes = append(nodes, e.Node)
		}
	}
	for _, d := range m.Scenario.History {
		nodes = append(nodes, d.Node)
	}
	return append(nodes, m.Spec.Control.Nodes()...)
}

// KeepsKind reports whether p leaves the model of its kind: no delay is negative, the order is
// above 0 and at most 1, and the equations still repeat.
func (m *System) KeepsKind(p []float64) bool {
	if m.IsOrdinary() {
		return true
	}
	α := m.Order(p)
	readsFuture := slices.ContainsFunc(m.Delays(p), func(delay float64) bool { return !(delay >= 0) })
	return 0 < α && α <= 1 && !readsFuture && (!m.IsPeriodic() || m.Repeats(p))
}

// Unsupported says why the model's runs and stability cannot be computed at p, or is nil.
func (m *System) Unsupported(p []float64) error {
	switch α := m.Order(p); {
	case α == 1:
		return nil
	case !(0 < α && α < 1):
		return errors.New("the order of the derivative is not above 0 and at most 1")
	case m.Spec.Derivative != spec.Caputo:
		return fmt.Errorf("runs and stability are computed for Caputo's derivative only, and this model has the %s derivative", spec.DerivativeName(m.Spec.Derivative))
	case m.past != nil:
		return errors.New("runs and stability are not computed for a model with both a delay and a fractional order")
	}
	return nil
}
