package model

import (
	"slices"

	"epirepro/internal/expr"
)

// Uses is what an expression depends on, through any defined names.
type Uses struct {
	States, Parameters []int // sorted
	Time, R0           bool
}

// Uses returns what the expressions depend on.
func (m *System) Uses(nodes ...*expr.Node) Uses {
	var u Uses
	for _, n := range nodes {
		n.Walk(func(leaf *expr.Node) {
			if leaf.Op != expr.Name {
				return
			}
			switch slot, ok := m.slots[leaf.Name]; {
			case !ok:
				d := m.uses[leaf.Name]
				u = Uses{append(u.States, d.States...), append(u.Parameters, d.Parameters...), u.Time || d.Time, u.R0 || d.R0}
			case slot < m.N:
				u.States = append(u.States, slot)
			case slot == m.N:
				u.Time = true
			case slot <= m.N+len(m.Scenario.Parameters):
				u.Parameters = append(u.Parameters, slot-m.N-1)
			default:
				u.R0 = true
			}
		})
	}
	slices.Sort(u.States)
	slices.Sort(u.Parameters)
	u.States, u.Parameters = slices.Compact(u.States), slices.Compact(u.Parameters)
	return u
}

// learn records what a defined name uses, after the names that it is built from.
func (m *System) learn(name string) {
	if _, done := m.uses[name]; done || m.defined[name] == nil {
		return
	}
	for _, inner := range m.defined[name].Names() {
		m.learn(inner)
	}
	m.uses[name] = m.Uses(m.defined[name])
}

func (m *System) moves(n *expr.Node) bool {
	if n.Op == expr.Name {
		slot, ok := m.slots[n.Name]
		return ok && slot < m.N || len(m.uses[n.Name].States) > 0
	}
	return slices.ContainsFunc(n.Args, m.moves)
}

// Walk visits every node of the expressions and, once each, of the definitions that they use.
func (m *System) Walk(visit func(*expr.Node), nodes ...*expr.Node) {
	seen := map[string]bool{}
	var step func(*expr.Node)
	step = func(n *expr.Node) {
		visit(n)
		if body := m.defined[n.Name]; n.Op == expr.Name && body != nil && !seen[n.Name] {
			seen[n.Name] = true
			body.Walk(step)
		}
	}
	for _, n := range nodes {
		n.Walk(step)
	}
}

// Reaches reports, for each parameter, whether the expressions depend on it, through derived
// parameters too.
func (m *System) Reaches(nodes ...*expr.Node) []bool {
	reached := make([]bool, len(m.Values))
	for _, i := range m.Uses(nodes...).Parameters {
		reached[i] = true
	}
	m.MarkSources(reached)
	return reached
}

// MarkSources also marks the parameters that the marked ones are derived from.
func (m *System) MarkSources(marked []bool) {
	for _, d := range slices.Backward(m.derived) {
		for _, j := range d.from {
			marked[j] = marked[j] || marked[d.index]
		}
	}
}

// Setting returns the expressions, beside the equations, that shape a run or its feasible region.
func (m *System) Setting() []*expr.Node {
	var nodes []*expr.Node
	for _, p := range m.Scenario.Initial {
		nodes = append(nodes, p.Value.Node)
	}
	for _, c := range m.Spec.Constraints {
		nodes = append(nodes, c.Node)
	}
	for _, d := range m.Spec.R0.At {
		nodes = append(nodes, d.Node)
	}
	for _, c := range m.Scenario.Changes {
		for _, e := range c.Expressions() {
			nodes = append(nodes, e.Node)
		}
	}
	return append(nodes, m.kindNodes()...)
}
