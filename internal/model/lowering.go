package model

import (
	"math"
	"slices"

	"epirepro/internal/expr"
)

// A lowering enters expressions into one graph, each defined name once. The graph's inputs are the
// states, any lags, controls and costates, time, the parameters and R0.
type lowering struct {
	*System
	*expr.Graph
	lags     []Lag // those with inputs of their own; any other is read as the present state
	controls []int // the parameters that vary in time, and so have inputs of their own
	extra    int   // the inputs between the states and time
	known    map[string]expr.ID
	instead  func(slot int) *expr.Node // replaces an input by an expression; may be nil

	// Inside a lag, these are its delay and the lowering outside it.
	delay   *expr.Node
	present *lowering
}

func (m *System) lowering() *lowering { return m.loweringWith(nil) }

func (m *System) loweringWith(lags []Lag) *lowering { return m.loweringOver(lags, nil, 0) }

func (m *System) loweringOver(lags []Lag, controls []int, costates int) *lowering {
	extra := len(lags) + len(controls) + costates
	graph := expr.NewGraph(m.N+extra+1, len(m.Scenario.Parameters)+1+len(m.Spec.Numbers))
	return &lowering{System: m, Graph: graph, lags: lags, controls: controls, extra: extra, known: map[string]expr.ID{}}
}

func (l *lowering) lower(n *expr.Node) expr.ID { return l.AddLeaves(n, l.leaf) }

func (l *lowering) leaf(n *expr.Node) expr.ID {
	if !n.IsLag() {
		return l.resolve(n.Name)
	}
	inside := *l
	inside.known, inside.delay, inside.present = map[string]expr.ID{}, n.Args[1], l
	return inside.resolve(n.Args[0].Name)
}

func (l *lowering) resolve(name string) expr.ID {
	id, ok := l.known[name]
	if ok {
		return id
	}
	slot, isInput := l.slots[name]
	switch {
	case isInput:
		id = l.input(name, slot)
	case l.defined[name] != nil:
		id = l.lower(l.defined[name])
	case name == "pi" || name == "π":
		id = l.lower(expr.Constant(math.Pi))
	default: // a name of another scenario
		id = l.lower(expr.Constant(math.NaN()))
	}
	l.known[name] = id
	return id
}

func (l *lowering) input(name string, slot int) expr.ID {
	if l.present != nil {
		return l.pastInput(name, slot)
	}
	parameter := slot - l.N - 1
	switch {
	case slices.Contains(l.controls, parameter):
		return l.Input(l.N + len(l.lags) + slices.Index(l.controls, parameter))
	case l.followsControl(parameter):
		return l.lower(l.Scenario.Parameters[parameter].Value.Node)
	case l.instead != nil && l.instead(slot) != nil:
		return l.lower(l.instead(slot))
	case slot < l.N:
		return l.Input(slot)
	}
	return l.Input(slot + l.extra)
}

// followsControl reports a parameter that is derived from a control, and so varies with it.
func (l *lowering) followsControl(parameter int) bool {
	if l.controls == nil || !l.IsDerived(parameter) {
		return false
	}
	reached := l.Reaches(l.Scenario.Parameters[parameter].Value.Node)
	return slices.ContainsFunc(l.controls, func(i int) bool { return reached[i] })
}

func (l *lowering) pastInput(name string, slot int) expr.ID {
	if slot == l.N {
		return l.present.lower(expr.Add(expr.Variable(name), expr.Negate(l.delay)))
	}
	if k := (Lag{slot, l.delay}).indexIn(l.lags); k >= 0 {
		return l.Input(l.N + k)
	}
	return l.present.resolve(name)
}

func (l *lowering) all(nodes []*expr.Node) []expr.ID {
	ids := make([]expr.ID, len(nodes))
	for i, n := range nodes {
		ids[i] = l.lower(n)
	}
	return ids
}

// derivatives returns the non-zero derivatives of each value with respect to the states and lags.
func (l *lowering) derivatives(values []expr.ID) (entries []Entry, ids []expr.ID) {
	for i, id := range values {
		for _, partial := range l.Gradient(id) {
			if partial.Input < l.N+len(l.lags) {
				entries, ids = append(entries, Entry{i, partial.Input}), append(ids, partial.Value)
			}
		}
	}
	return entries, ids
}
