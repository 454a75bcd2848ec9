package model

import (
	"slices"

	"epirepro/internal/dde"
	"epirepro/internal/expr"
)

// A Lag is a state as it was one delay ago.
type Lag struct {
	State int
	Delay *expr.Node
}

// past is what a model with lags needs beyond f. Everywhere else a lag is read as the present
// state, which is right at an equilibrium. The programs here take the lags after the states.
type past struct {
	lags        []Lag
	inEquations bool // and not only in names that claims or figures use

	delays   *expr.Program
	rhs      *expr.Program
	entries  []Entry // a column from N on is a lag
	partials *expr.Program

	history         *expr.Program // one output for each of Scenario.History
	historySwitches *expr.Program
}

// Lags returns each past value of a state that the scenario names.
func (m *System) Lags() []Lag {
	if m.past == nil {
		return nil
	}
	return m.past.lags
}

func (m *System) compilePast() {
	nodes := slices.Concat(m.Equations(), m.Setting())
	for _, d := range m.Scenario.Define {
		nodes = append(nodes, d.Node)
	}
	lags := m.lagsIn(nodes)
	if lags == nil {
		return
	}
	p := &past{lags: lags, inEquations: m.lagsIn(m.Equations()) != nil}
	m.past = p
	var delays, history []*expr.Node
	for _, lag := range lags {
		delays = append(delays, lag.Delay)
	}
	for _, d := range m.Scenario.History {
		history = append(history, d.Node)
	}
	p.delays, p.history, p.historySwitches = m.Function(delays...), m.Function(history...), m.Function(m.switchTimes(history)...)
	l := m.loweringWith(lags)
	f := l.all(m.Equations())
	var partials []expr.ID
	p.entries, partials = l.derivatives(f)
	p.rhs, p.partials = l.Compile(f), l.Compile(partials)
	// A term may cancel when its lag is read as the present, as I(t - tau) - I does.
	for _, e := range p.entries {
		m.feeds[m.stateOf(e.Column)] = true
	}
}

// stateOf returns the state that a column of the past's entries belongs to.
func (m *System) stateOf(column int) int {
	if column < m.N {
		return column
	}
	return m.past.lags[column-m.N].State
}

func (m *System) lagsIn(nodes []*expr.Node) []Lag {
	var lags []Lag
	for _, n := range m.find((*expr.Node).IsLag, nodes) {
		for _, state := range m.Uses(n.Args[0]).States {
			if lag := (Lag{state, n.Args[1]}); lag.indexIn(lags) < 0 {
				lags = append(lags, lag)
			}
		}
	}
	return lags
}

func (lag Lag) indexIn(lags []Lag) int {
	return slices.IndexFunc(lags, func(other Lag) bool {
		return other.State == lag.State && other.Delay.String() == lag.Delay.String()
	})
}

// Along is Function for expressions that are followed along a run, where a lag is a past value
// and a control varies. The program takes a Run's Point.
func (m *System) Along(nodes ...*expr.Node) *expr.Program {
	l := m.loweringOver(m.Lags(), m.Controls(), 0)
	return l.Compile(l.all(nodes))
}

// Delays returns that of each lag, at the parameters p and at time 0.
func (m *System) Delays(p []float64) []float64 {
	if m.past == nil {
		return nil
	}
	return Evaluate(m.past.delays, p, 0, nil)
}

// HasDelay reports that the equations read the past, and that some delay is not 0 at p.
func (m *System) HasDelay(p []float64) bool {
	return m.IsDelayed() && slices.ContainsFunc(m.Delays(p), func(delay float64) bool { return delay != 0 })
}

// Linearised returns the delay equations' linear part at an equilibrium x. The model must have lags.
func (m *System) Linearised(p, x []float64) dde.Linear {
	delays, point := m.Delays(p), slices.Clone(x)
	for _, lag := range m.past.lags {
		point = append(point, x[lag.State])
	}
	linear := dde.Linear{N: m.N}
	for k, partial := range Evaluate(m.past.partials, p, 0, point) {
		e, delay := m.past.entries[k], 0.0
		if e.Column >= m.N {
			delay = delays[e.Column-m.N]
		}
		term := slices.IndexFunc(linear.Terms, func(t dde.Term) bool { return t.Delay == delay })
		if term < 0 {
			term, linear.Terms = len(linear.Terms), append(linear.Terms, dde.Term{Delay: delay, Matrix: make([]float64, m.N*m.N)})
		}
		linear.Terms[term].Matrix[e.Row*m.N+m.stateOf(e.Column)] += partial
	}
	return linear
}

// A delayed is the delay equations at the parameters in force in one run.
type delayed struct {
	*System
	f, partials, delays *expr.Machine
	point, entries      []float64
}

func (m *System) delayedAt(p []float64) *delayed {
	return &delayed{
		System: m, f: m.past.rhs.Machine(p), partials: m.past.partials.Machine(p), delays: m.past.delays.Machine(p),
		point: make([]float64, m.N+len(m.past.lags)), entries: make([]float64, len(m.past.entries)),
	}
}

func (d *delayed) move(p []float64) {
	d.f.Fix(p)
	d.partials.Fix(p)
	d.delays.Fix(p)
}

func (d *delayed) joined(x, lags []float64) []float64 {
	copy(d.point[copy(d.point, x):], lags)
	return d.point
}

// equations returns the system for a run that starts at x with the parameters p. A state with no
// history has always been where it starts.
func (d *delayed) equations(p, x []float64) dde.System {
	history, given := d.past.history.Machine(p), make([]float64, len(d.Scenario.History))
	before := slices.Clone(x)
	var states []int
	for _, definition := range d.Scenario.History {
		states = append(states, d.Spec.State(definition.Name))
	}
	sys := dde.System{
		Delays: func(t float64, delays []float64) { d.delays.Run(t, nil, delays) },
		F:      func(t float64, x, lags, dx []float64) { d.f.Run(t, d.joined(x, lags), dx) },
		Jacobian: func(t float64, x, lags, jac []float64) {
			clear(jac)
			d.partials.Run(t, d.joined(x, lags), d.entries)
			for k, e := range d.past.entries {
				if e.Column < d.N {
					jac[e.Row*d.N+e.Column] = d.entries[k]
				}
			}
		},
		History: func(t float64, state int) float64 {
			history.Run(t, nil, given)
			for k, i := range states {
				before[i] = given[k]
			}
			return before[state]
		},
		HistoryJumps: Evaluate(d.past.historySwitches, p, 0, nil),
	}
	for _, lag := range d.past.lags {
		sys.Lagged = append(sys.Lagged, lag.State)
	}
	return sys
}
