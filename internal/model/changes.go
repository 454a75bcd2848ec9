package model

import (
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

// A change is a compiled spec.Change. Its program gives its time, then the new values.
type change struct {
	parameters, states []int
	program            *expr.Program
}

func (m *System) compileChanges() {
	var setting []*expr.Node
	for _, p := range m.Scenario.Initial {
		setting = append(setting, p.Value.Node)
	}
	startsRun := m.Reaches(setting...)
	for _, c := range m.Scenario.Changes {
		compiled, nodes := change{}, []*expr.Node{c.At.Node}
		for _, d := range c.Parameters {
			compiled.parameters, nodes = append(compiled.parameters, m.Scenario.Parameter(d.Name)), append(nodes, d.Node)
		}
		for _, d := range c.States {
			compiled.states, nodes = append(compiled.states, m.Spec.State(d.Name)), append(nodes, d.Node)
		}
		compiled.program = m.Function(nodes...)
		// A plain change at time 0 is already in force for R0 and the equilibria.
		movesStart := slices.ContainsFunc(compiled.parameters, func(i int) bool { return startsRun[i] })
		comesFirst := len(m.changes) == 0
		if isPlain(c) && m.Uses(nodes...).States == nil && comesFirst && !movesStart {
			compiled.apply(m, m.Values, 0, nil)
		} else {
			m.changes = append(m.changes, compiled)
		}
	}
	m.switches = m.Function(m.switchTimes()...)
}

func isPlain(c spec.Change) bool { return c.At.Op == expr.Number && c.At.Value == 0 && c.States == nil }

func (c change) apply(m *System, p []float64, t float64, x []float64) {
	values := Evaluate(c.program, p, t, x)[1:]
	m.SetAll(p, c.parameters, values)
	for k, i := range c.states {
		x[i] = values[len(c.parameters)+k]
	}
}

// switchTimes finds the times that the equations compare t with, as in if(t > 30, a, b), since an
// adaptive step could otherwise jump clean over a short pulse.
func (m *System) switchTimes() []*expr.Node {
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
	}, m.Equations()...)
	return times
}
