package model

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"epirepro/internal/expr"
	"epirepro/internal/optimal"
)

// steering is what an optimised scenario needs beyond f. Its programs take the controls after the
// states. Everywhere else a control is the parameter of its name.
type steering struct {
	controls []int // parameters
	limits   *expr.Program
	breaks   *expr.Program
	forced   bool

	rates, partials *expr.Program // f and then the running cost; the Jacobian's entries
	entries         []Entry
	terminal        *expr.Program
	// These take the costates after the controls.
	gradient, curvature *expr.Program

	solved sync.Map // a key of the inputs, to a function that gives the solution
	kept   sync.Mutex
	count  int // of those solved
}

// IsOptimised reports that the scenario's run is the one under the best controls.
func (m *System) IsOptimised() bool { return m.steering != nil }

// Controls returns the parameters that the scenario optimises.
func (m *System) Controls() []int {
	if m.steering == nil {
		return nil
	}
	return m.steering.controls
}

// ControlUntil returns the end of the spec's problem of control, at the parameters p.
func (m *System) ControlUntil(p []float64) float64 {
	return Evaluate(m.Function(m.Spec.Control.Until.Node), p, 0, nil)[0]
}

// Substitute returns an expression with others in place of some parameters, through defined names
// and derived parameters.
func (m *System) Substitute(n *expr.Node, values map[string]*expr.Node) *expr.Node {
	bodies := maps.Clone(values) // nil for a name that stays
	var replace func(leaf *expr.Node) *expr.Node
	replace = func(leaf *expr.Node) *expr.Node {
		if leaf.Op != expr.Name {
			return nil
		}
		if _, known := bodies[leaf.Name]; known {
			return bodies[leaf.Name]
		}
		body := m.defined[leaf.Name]
		if i := m.Scenario.Parameter(leaf.Name); i >= 0 {
			body = m.Scenario.Parameters[i].Value.Node
		}
		bodies[leaf.Name] = nil
		if body == nil {
			return nil
		}
		if changed := body.Rewrite(replace); changed != body {
			bodies[leaf.Name] = changed
		}
		return bodies[leaf.Name]
	}
	return n.Rewrite(replace)
}

// compileControl states the problem as one of a minimum. A gain to maximise changes its sign.
func (m *System) compileControl() {
	if m.Scenario.Optimise == nil {
		return
	}
	control, s := m.Spec.Control, &steering{}
	m.steering = s
	limits := []*expr.Node{control.Until.Node}
	for _, name := range m.Scenario.Optimise {
		b := control.Bounds[control.Bound(name)]
		s.controls, limits = append(s.controls, m.Scenario.Parameter(name)), append(limits, b.Low.Node, b.High.Node)
	}
	running, terminal := control.Running.Node, control.Terminal.Node
	if control.Maximise {
		running, terminal = expr.Negate(running), expr.Negate(terminal)
	}
	nodes := append(m.Equations(), running)
	s.limits, s.breaks, s.forced = m.Function(limits...), m.Function(m.switchTimes(nodes)...), m.Uses(nodes...).Time

	l := m.loweringOver(nil, s.controls, 0)
	rates := l.all(nodes)
	var partials []expr.ID
	s.entries, partials = l.derivatives(rates[:m.N])
	s.rates, s.partials = l.Compile(rates), l.Compile(partials)

	l = m.lowering()
	end := l.lower(terminal)
	s.terminal = l.Compile(append([]expr.ID{end}, l.slopes(end, m.N)...))
	m.compileHamiltonian(nodes)
}

// compileHamiltonian differentiates H = L + Σ λᵢ fᵢ, given f and then L.
func (m *System) compileHamiltonian(nodes []*expr.Node) {
	s := m.steering
	l, size := m.loweringOver(nil, s.controls, m.N), m.N+len(s.controls)
	terms := []*expr.Node{nodes[m.N]}
	for i, name := range m.Spec.Control.Costates {
		l.known[name] = l.Input(size + i)
		terms = append(terms, expr.Multiply(expr.Variable(name), nodes[i]))
	}
	gradient := l.slopes(l.lower(expr.Add(terms...)), size)
	var curvature []expr.ID
	for k := m.N; k < size; k++ {
		curvature = append(curvature, l.slopes(gradient[k], size)[k])
	}
	s.gradient, s.curvature = l.Compile(gradient), l.Compile(curvature)
}

// slopes returns the derivatives of a value by each of the first inputs.
func (l *lowering) slopes(id expr.ID, count int) []expr.ID {
	slopes := slices.Repeat([]expr.ID{expr.Zero}, count)
	for _, partial := range l.Gradient(id) {
		if partial.Input < count {
			slopes[partial.Input] = partial.Value
		}
	}
	return slopes
}

const (
	// controlWork bounds one search for the best controls, in instructions: a few seconds.
	controlWork = 3e8
	// stepOverhead is what a step of that search costs beside f, in the same unit.
	stepOverhead = 30
	// maxKept bounds the solutions that a system remembers. A fit asks for thousands, each once.
	maxKept = 64
)

// Optima returns the local optima of the scenario's problem from the state x, the best first. Their
// costs are those of a minimum.
func (m *System) Optima(p, x []float64, accuracy optimal.Accuracy) (optimal.Solution, error) {
	if err := m.cannotOptimise(p); err != nil {
		return optimal.Solution{}, err
	}
	s, key := m.steering, fmt.Sprint(p, x, accuracy)
	solve, known := s.solved.LoadOrStore(key, sync.OnceValues(func() (optimal.Solution, error) {
		return m.optimise(p, x, accuracy)
	}))
	if !known && !s.hasRoom() {
		s.solved.Delete(key)
	}
	return solve.(func() (optimal.Solution, error))()
}

func (s *steering) hasRoom() bool {
	s.kept.Lock()
	defer s.kept.Unlock()
	s.count++
	return s.count <= maxKept
}

func (m *System) cannotOptimise(p []float64) error {
	switch {
	case m.past != nil:
		return errors.New("optimal controls are not computed for a model with a delay")
	case m.Order(p) != 1:
		return errors.New("optimal controls are not computed for a model of fractional order")
	case m.changes != nil || m.HasTriggers():
		return errors.New("optimal controls are not computed for a scenario with `changes`; write a rate that changes as if(t < 30, a, b)")
	}
	return nil
}

func (m *System) optimise(p, x []float64, accuracy optimal.Accuracy) (optimal.Solution, error) {
	s := m.steering
	limits := Evaluate(s.limits, p, 0, nil)
	problem := &optimal.Problem{
		Start: x, Until: limits[0], Breaks: Evaluate(s.breaks, p, 0, nil), Forced: s.forced,
		Rates: s.rates.Machine(p).Run, Gradient: s.gradient.Machine(p).Run,
		Curvature: s.curvature.Machine(p).Run, Terminal: s.terminal.Machine(p).Run,
		MaxSteps: controlWork / (s.gradient.Size() + stepOverhead),
	}
	for ends := range slices.Chunk(limits[1:], 2) {
		problem.Low, problem.High = append(problem.Low, ends[0]), append(problem.High, ends[1])
	}
	for calendar := m.calendarAt(p, 0); calendar.next < problem.Until && len(problem.Breaks) < optimal.MaxBreaks; calendar.pass(calendar.after()) {
		problem.Breaks = append(problem.Breaks, calendar.next)
	}
	return optimal.Solve(problem, accuracy)
}
