package model

import (
	"math"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/ode"
)

// A Variational is a model together with the exact sensitivities s_k = ∂x/∂θ_k to some of its
// parameters θ. They solve s_k' = (∂f/∂x) s_k + ∂f/∂θ_k, from the derivative of the initial state
// (Hairer, Nørsett and Wanner I, section I.14). It is immutable.
type Variational struct {
	*System
	chosen                []int
	rates, start, outputs differentiated
}

// A differentiated program gives some values, and then their partial derivatives. Its moving inputs
// are the states, the chosen parameters and time.
type differentiated struct {
	*expr.Program
	values  int
	entries []Entry // a column from N on is a chosen parameter
}

const (
	// maxVariational bounds the states and sensitivities together, as a stiff run factors their matrix.
	maxVariational = 400
	// smoothSteps is the fewest steps over the horizon of a smooth model with t in it.
	smoothSteps = 100
)

// Variational compiles the sensitivities of the states, and of the outputs, to the chosen parameters.
// It returns nil where the equations above do not hold: with a lag, a fractional order, a change or a jump.
func (m *System) Variational(chosen []int, outputs []*expr.Node) *Variational {
	isOrdinaryRun := m.past == nil && !m.IsFractional() && m.Scenario.Changes == nil && m.initial != nil && !m.IsOptimised()
	if !isOrdinaryRun || m.N*(len(chosen)+1) > maxVariational {
		return nil
	}
	initial := make([]*expr.Node, m.N)
	for i, p := range m.Scenario.Initial {
		initial[i] = p.Value.Node
	}
	if m.Jumps(slices.Concat(m.Equations(), initial, outputs)...) {
		return nil
	}
	v := &Variational{System: m, chosen: chosen}
	v.rates, v.start, v.outputs = v.differentiate(m.Equations(), nil), v.differentiate(initial, initial), v.differentiate(outputs, nil)
	return v
}

// Jumps reports whether any of the expressions may be discontinuous.
func (m *System) Jumps(nodes ...*expr.Node) bool {
	return m.find(func(n *expr.Node) bool {
		return n.IsComparison() || n.Op == expr.Call && slices.Contains([]string{"floor", "ceil", "sign", "mod"}, n.Name)
	}, nodes) != nil
}

// differentiate compiles expressions, with the given ones, if any, in place of the states.
func (v *Variational) differentiate(nodes, states []*expr.Node) differentiated {
	graph := expr.NewGraph(v.N+len(v.chosen)+1, len(v.Values)+1)
	known := map[string]expr.ID{}
	for k, i := range v.chosen {
		known[v.Scenario.Parameters[i].Name] = graph.Input(v.N + k)
	}
	var resolve func(name string) expr.ID
	resolve = func(name string) expr.ID {
		if _, done := known[name]; !done {
			slot, meaning := v.meaning(name, states)
			switch {
			case meaning != nil:
				known[name] = graph.Add(meaning, resolve)
			case slot < v.N:
				known[name] = graph.Input(slot)
			default:
				known[name] = graph.Input(slot + len(v.chosen))
			}
		}
		return known[name]
	}
	d := differentiated{values: len(nodes)}
	var values, partials []expr.ID
	for i, n := range nodes {
		values = append(values, graph.Add(n, resolve))
		for _, partial := range graph.Gradient(values[i]) {
			if partial.Input < v.N+len(v.chosen) {
				d.entries, partials = append(d.entries, Entry{i, partial.Input}), append(partials, partial.Value)
			}
		}
	}
	d.Program = graph.Compile(append(values, partials...))
	return d
}

// meaning returns the expression that a name stands for, or else its slot. A derived parameter is
// written out, so that it follows the chosen ones.
func (v *Variational) meaning(name string, states []*expr.Node) (slot int, meaning *expr.Node) {
	slot, isInput := v.slots[name]
	switch parameter := slot - v.N - 1; {
	case !isInput && v.defined[name] != nil:
		return 0, v.defined[name]
	case !isInput && (name == "pi" || name == "π"):
		return 0, expr.Constant(math.Pi)
	case !isInput:
		return 0, expr.Constant(math.NaN())
	case slot < v.N && states != nil:
		return 0, states[slot]
	case parameter >= 0 && v.IsDerived(parameter):
		return 0, v.Scenario.Parameters[parameter].Value.Node
	}
	return slot, nil
}

// RateCost is roughly the instructions in one evaluation of the equations.
func (m *System) RateCost() int { return m.rhs.Size() }

// RateCost counts those of the sensitivities too.
func (v *Variational) RateCost() int { return v.rates.Size() + len(v.rates.entries)*len(v.chosen) }

// A chain evaluates a differentiated program, and applies the chain rule through the states.
type chain struct {
	differentiated
	machine     *expr.Machine
	states      int
	inputs, raw []float64
}

func (v *Variational) newChain(d differentiated, p []float64) *chain {
	c := &chain{differentiated: d, machine: d.Machine(p), states: v.N, inputs: make([]float64, v.N), raw: make([]float64, d.Outputs())}
	for _, i := range v.chosen {
		c.inputs = append(c.inputs, p[i])
	}
	return c
}

// apply takes the states and then each one's sensitivities, and stores the values laid out likewise.
func (c *chain) apply(t float64, y, dst []float64) {
	copy(c.inputs, y[:c.states])
	c.machine.Run(t, c.inputs, c.raw)
	copy(dst, c.raw[:c.values])
	width, sensitivities, slopes := len(c.inputs)-c.states, y[c.states:], dst[c.values:]
	clear(slopes)
	for e, partial := range c.raw[c.values:] {
		entry := c.entries[e]
		row := slopes[entry.Row*width:][:width]
		if entry.Column >= c.states {
			row[entry.Column-c.states] += partial
			continue
		}
		for k, s := range sensitivities[entry.Column*width:][:width] {
			row[k] += partial * s
		}
	}
}

// jacobian stores ∂f/∂x for the states and for each parameter's sensitivities. The second derivatives
// that couple the two are left out, which only slows an implicit method's iteration a little.
func (c *chain) jacobian(t float64, y, jac []float64) {
	copy(c.inputs, y[:c.states])
	c.machine.Run(t, c.inputs, c.raw)
	clear(jac)
	n, width := c.states, len(c.inputs)-c.states
	for e, partial := range c.raw[c.values:] {
		if i, j := c.entries[e].Row, c.entries[e].Column; j < n {
			jac[i*len(y)+j] = partial
			for k := range width {
				jac[(n+i*width+k)*len(y)+n+j*width+k] = partial
			}
		}
	}
}

// A VariationalRun is a solution with its sensitivities, in progress.
type VariationalRun struct {
	*ode.Solver
	outputs *chain
	y       []float64
}

// Start begins a run at the parameters p, from the initial state.
func (v *Variational) Start(p []float64, opt RunOptions) *VariationalRun {
	y := make([]float64, v.N*(len(v.chosen)+1))
	v.newChain(v.start, p).apply(0, y, y)
	floors := (&Run{Instance: v.At(p)}).floors(y[:v.N], opt.Tolerance)
	for i := range v.N {
		for _, j := range v.chosen {
			floors = append(floors, sensitivityFloor(floors[i], y[i], p[j], opt.Tolerance))
		}
	}
	options := ode.Options{RelTol: opt.Tolerance, AbsTol: floors, MaxSteps: opt.MaxSteps}
	if v.TimeDependent {
		options.MaxStep = opt.Horizon / smoothSteps
	}
	rates := v.newChain(v.rates, p)
	solver := ode.New(ode.System{F: rates.apply, Jacobian: rates.jacobian}, 0, y, options)
	return &VariationalRun{Solver: solver, outputs: v.newChain(v.outputs, p), y: y}
}

// sensitivityFloor is the error that does not matter in ∂x/∂θ, given that in x and where x starts.
func sensitivityFloor(floor, x, θ, tolerance float64) float64 {
	floor = max(floor, resolvedShare*tolerance*math.Abs(x))
	if θ == 0 {
		return floor
	}
	return floor / math.Abs(θ)
}

// Outputs stores the outputs at a time from Previous to Time, and then each one's derivatives.
func (r *VariationalRun) Outputs(t float64, dst []float64) {
	r.At(t, r.y)
	r.outputs.apply(t, r.y, dst)
}
