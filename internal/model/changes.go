package model

import (
	"cmp"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

// A change is a compiled spec.Change. Its program gives its time, or its wait once it is triggered,
// and then the new values.
type change struct {
	spec.Change
	parameters, states []int
	program            *expr.Program
}

func (m *System) compileChanges() {
	var setting []*expr.Node
	for _, p := range m.Scenario.Initial {
		setting = append(setting, p.Value.Node)
	}
	startsRun, timed := m.Reaches(setting...), m.Equations()
	for _, c := range m.Scenario.Changes {
		compiled, nodes := change{Change: c}, []*expr.Node{cmp.Or(c.At.Node, c.After.Node, expr.Constant(0))}
		for _, d := range c.Parameters {
			compiled.parameters, nodes = append(compiled.parameters, m.Scenario.Parameter(d.Name)), append(nodes, d.Node)
		}
		for _, d := range c.States {
			compiled.states, nodes = append(compiled.states, m.Spec.State(d.Name)), append(nodes, d.Node)
		}
		compiled.program = m.Along(nodes...)
		movesStart := slices.ContainsFunc(compiled.parameters, func(i int) bool { return startsRun[i] })
		comesFirst := len(m.changes) == 0
		switch {
		case c.When.Node != nil:
			m.triggered, timed = append(m.triggered, compiled), append(timed, c.When.Node)
		case isPlain(c) && m.Uses(nodes...).States == nil && comesFirst && !movesStart:
			// A plain change at time 0 is already in force for R0 and the equilibria.
			compiled.apply(m, m.Values, 0, nil)
		default:
			m.changes = append(m.changes, compiled)
		}
	}
	m.switches = m.Function(m.switchTimes(timed)...)
	m.compileTriggers()
}

func isPlain(c spec.Change) bool { return c.At.Op == expr.Number && c.At.Value == 0 && c.States == nil }

// apply changes the parameters p and the states in a run's point.
func (c *change) apply(m *System, p []float64, t float64, point []float64) {
	values := Evaluate(c.program, p, t, point)[1:]
	m.SetAll(p, c.parameters, values)
	for k, i := range c.states {
		point[i] = values[len(c.parameters)+k]
	}
}

// switchTimes finds the times that the expressions compare t with, as in if(t > 30, a, b), since an
// adaptive step could otherwise jump clean over a short pulse.
func (m *System) switchTimes(in []*expr.Node) []*expr.Node {
	var times []*expr.Node
	m.Walk(func(n *expr.Node) {
		if !n.IsComparison() {
			return
		}
		for i, side := range n.Args {
			for side.Op == expr.Name && m.defined[side.Name] != nil {
				side = m.defined[side.Name]
			}
			other := m.Uses(n.Args[1-i])
			isTime := side.Op == expr.Name && m.Uses(side).Time
			if isTime && !other.Time && other.States == nil {
				times = append(times, n.Args[1-i])
			}
		}
	}, in...)
	return times
}
