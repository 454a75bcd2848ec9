// Package model compiles one scenario of a spec into a system of differential equations: its
// right-hand side, its exact derivatives, the flows between its states, and runs of it in time.
package model

import (
	"slices"
	"sync"

	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

// A System is x' = f(t, x, p). It is immutable; an Instance evaluates it at given parameters.
type System struct {
	Spec     *spec.Spec
	Scenario *spec.Scenario
	N        int       // states
	Values   []float64 // the scenario's parameters
	Infected []int

	TimeDependent bool
	Entries       []Entry // of the Jacobian, those not identically zero, by row

	// Flows splits the equations into transfers between states.
	Flows func() []Flow

	slots    map[string]int // of states, then time, then parameters, then R0
	defined  map[string]*expr.Node
	uses     map[string]Uses
	feeds    []bool // some equation depends on the state
	rowStart []int  // of the Entries
	rhs      *expr.Program
	jacobian *expr.Program
	derived  []derived // in an order in which they can be computed
	initial  *expr.Program

	changes, triggered   []change // those at a time, and those that wait for a condition
	switches, conditions *expr.Program

	// These are nil unless the model is of their kind.
	past             *past
	order            *expr.Program
	period, branches *expr.Program
	steering         *steering
}

// An Entry is a place in a matrix.
type Entry struct{ Row, Column int }

// A derived parameter is one given as an expression of others. It follows them when they move.
type derived struct {
	index   int
	from    []int
	program *expr.Program
}

// Compile builds the system of a scenario.
func Compile(s *spec.Spec, scenario *spec.Scenario) *System {
	m := &System{
		Spec: s, Scenario: scenario, N: len(s.States), Infected: s.R0.Infected,
		slots: map[string]int{}, defined: map[string]*expr.Node{}, uses: map[string]Uses{},
	}
	for i, state := range s.States {
		m.slots[state.Name] = i
	}
	for i, p := range scenario.Parameters {
		m.slots[p.Name] = m.N + 1 + i
	}
	for _, d := range scenario.Define {
		m.defined[d.Name] = d.Node
	}
	for k, number := range s.Numbers {
		m.slots[number.Name] = m.N + 2 + len(scenario.Parameters) + k
	}
	for name, slot := range map[string]int{"t": m.N, "R0": m.N + 1 + len(scenario.Parameters)} {
		if _, declared := m.slots[name]; !declared && m.defined[name] == nil {
			m.slots[name] = slot
		}
	}
	for _, d := range scenario.Define {
		m.learn(d.Name)
	}
	m.compileEquations()
	m.compileParameters()
	m.compileInitial()
	m.compileKinds()
	m.compileChanges()
	m.Flows = sync.OnceValue(m.splitFlows)
	return m
}

// Equations returns the right-hand sides as written.
func (m *System) Equations() []*expr.Node {
	nodes := make([]*expr.Node, m.N)
	for i, e := range m.Scenario.Equations {
		nodes[i] = e.Node
	}
	return nodes
}

func (m *System) compileEquations() {
	l := m.lowering()
	f := l.all(m.Equations())
	m.rhs = l.Compile(f)
	var partials []expr.ID
	m.Entries, partials = l.derivatives(f)
	m.jacobian = l.Compile(partials)
	m.rowStart = RowStarts(m.Entries, m.N)
	m.feeds = make([]bool, m.N)
	for _, e := range m.Entries {
		m.feeds[e.Column] = true
	}
	m.TimeDependent = m.Uses(m.Equations()...).Time
}

func (m *System) compileParameters() {
	parameters := m.Scenario.Parameters
	m.Values = make([]float64, len(parameters))
	done := make([]bool, len(parameters))
	var visit func(i int)
	visit = func(i int) {
		if done[i] {
			return
		}
		done[i] = true
		value := parameters[i].Value.Node
		if value.Op == expr.Number {
			m.Values[i] = value.Value
			return
		}
		d := derived{index: i, from: m.Uses(value).Parameters, program: m.Function(value)}
		for _, j := range d.from {
			visit(j)
		}
		m.Values[i] = Evaluate(d.program, m.Values, 0, nil)[0]
		if d.from != nil {
			m.derived = append(m.derived, d)
		}
	}
	for i := range parameters {
		visit(i)
	}
}

func (m *System) compileInitial() {
	if m.Scenario.Initial == nil {
		return
	}
	l := m.lowering()
	l.instead = func(slot int) *expr.Node {
		if slot < m.N {
			return m.Scenario.Initial[slot].Value.Node
		}
		return nil
	}
	ids := make([]expr.ID, m.N)
	for i, state := range m.Spec.States {
		ids[i] = l.resolve(state.Name)
	}
	m.initial = l.Compile(ids)
}

// Function compiles expressions of the states, time and parameters. Its fixed inputs are the
// parameters, then R0, then the spec's named numbers.
func (m *System) Function(nodes ...*expr.Node) *expr.Program {
	l := m.lowering()
	return l.Compile(l.all(nodes))
}

// Gradients compiles the derivatives of expressions with respect to the states.
func (m *System) Gradients(nodes ...*expr.Node) ([]Entry, *expr.Program) {
	l := m.lowering()
	entries, ids := l.derivatives(l.all(nodes))
	return entries, l.Compile(ids)
}

// Evaluate runs a program once.
func Evaluate(f *expr.Program, p []float64, t float64, x []float64) []float64 {
	values := make([]float64, f.Outputs())
	machine := f.Machine(p)
	machine.Run(t, x, values)
	machine.Release()
	return values
}

// With returns a copy of p with one parameter changed, and those derived from it.
func (m *System) With(p []float64, i int, value float64) []float64 {
	p = slices.Clone(p)
	m.SetAll(p, []int{i}, []float64{value})
	return p
}

// SetAll changes some parameters in p, and those derived from them.
func (m *System) SetAll(p []float64, indices []int, values []float64) {
	for k, i := range indices {
		p[i] = values[k]
	}
	moved := slices.Clip(indices)
	for _, d := range m.derived {
		follows := slices.ContainsFunc(d.from, func(j int) bool { return slices.Contains(moved, j) })
		if follows && !slices.Contains(indices, d.index) {
			p[d.index] = Evaluate(d.program, p, 0, nil)[0]
			moved = append(moved, d.index)
		}
	}
}

// IsDerived reports whether a parameter is an expression of others.
func (m *System) IsDerived(i int) bool {
	return slices.ContainsFunc(m.derived, func(d derived) bool { return d.index == i })
}

// Chain turns partial derivatives by the parameters into total ones, through derived parameters.
func (m *System) Chain(p, gradient []float64) {
	for _, d := range slices.Backward(m.derived) {
		machine, inputs := d.program.Machine(p), m.Inputs()
		machine.Pullback([]float64{gradient[d.index]}, inputs)
		for _, j := range d.from {
			gradient[j] += inputs[m.N+1+j]
		}
	}
}

// Inputs returns room for a gradient over states, time, parameters and R0, in that order.
func (m *System) Inputs() []float64 { return make([]float64, m.N+len(m.Values)+2+len(m.Spec.Numbers)) }

// Name returns the name of state i.
func (m *System) Name(i int) string { return m.Spec.States[i].Name }

// IsDeadEnd reports that no equation depends on state i.
func (m *System) IsDeadEnd(i int) bool { return !m.feeds[i] }

// Defined returns the expression that a name stands for, or nil.
func (m *System) Defined(name string) *expr.Node { return m.defined[name] }

// Cost is roughly the work of evaluating f and its Jacobian and solving with it.
func (m *System) Cost() int { return m.rhs.Size() + m.jacobian.Size() + m.N*m.N*m.N/6 }
