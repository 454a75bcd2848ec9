package sbml

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/expr"
)

// A motion is the set of ways in which a value can change during a run.
type motion int

const (
	fixed    motion = 0
	withTime motion = 1 << iota
	withEvents
	withStates
)

func (m *network) motion(s *symbol) motion {
	how, known := m.motions[s]
	if known {
		return how
	}
	m.motions[s] = withStates // the answer inside a cycle, which checkValues refuses
	switch {
	case s.rule != nil:
		how = m.motionOf(s.rule)
	case s.rate != nil || s.flux != nil || s.integral != nil:
		how = withStates
	case s.set:
		how = withEvents
	case s.dilutes():
		how = m.motion(s.compartment)
	}
	m.motions[s] = how
	return how
}

func (m *network) motionOf(n *expr.Node) (how motion) {
	for _, name := range n.Names() {
		if name == m.time {
			how |= withTime
		} else if s := m.named[name]; s != nil {
			how |= m.motion(s)
		}
	}
	return how
}

// formulas returns every expression that the spec will hold, or that decides what it holds.
func (m *network) formulas() []*expr.Node {
	var nodes []*expr.Node
	for _, s := range m.symbols {
		nodes = append(nodes, s.rule, s.rate)
		if s.rule == nil {
			nodes = append(nodes, s.start)
		}
	}
	for _, e := range m.events {
		nodes = append(nodes, e.trigger, e.priority, e.wait)
		for _, a := range e.assignments {
			nodes = append(nodes, a.target.node(), a.value)
		}
	}
	return slices.DeleteFunc(nodes, func(n *expr.Node) bool { return n == nil })
}

func mentions(formulas []*expr.Node) map[string]bool {
	used := map[string]bool{}
	for _, n := range formulas {
		for _, name := range n.Names() {
			used[name] = true
		}
	}
	return used
}

// hasStart reports whether a run has somewhere to start. A spec may do without, but not in part.
func (m *network) hasStart() bool {
	states := m.states()
	return states == nil || slices.ContainsFunc(states, func(s *symbol) bool { return s.start != nil })
}

func (m *network) states() (states []*symbol) {
	for _, s := range m.symbols {
		if s.rate != nil {
			states = append(states, s)
		}
	}
	return states
}

// checkValues makes sure that whatever is needed has a finite value at time 0.
func (m *network) checkValues() {
	used, started := mentions(m.formulas()), m.hasStart()
	m.symbols = slices.DeleteFunc(m.symbols, func(s *symbol) bool {
		hasValue := s.start != nil || s.rule != nil
		needsNone := s.rate != nil && !started
		switch {
		case hasValue || needsNone:
		case s.from.name == "compartment" && s.rate == nil:
			s.start, s.assumed = literal(1), true
		case used[s.name] && s.from.name == "reaction":
			s.from.fail(noValue, "%s has no kinetic law", s.from.title())
		case used[s.name] || s.rate != nil:
			s.from.fail(noValue, "%s has no value at time 0", s.from.title())
		default:
			m.remark(s.from, "%s is left out; it has no value, and nothing uses it", s.from.title())
			return true
		}
		return false
	})
	for _, s := range m.symbols {
		given := s.start != nil
		if s.rule != nil {
			given = s.rule.Names() == nil
		}
		if v := m.initial(s, map[*symbol]bool{}); given && (math.IsNaN(v) || math.IsInf(v, 0)) {
			s.from.fail("value not finite", "%s is %v at time 0, and a spec's parameters and states are finite", s.from.title(), v)
		}
	}
}

// initial returns a symbol's value at time 0. The waiting symbols are those that need it for theirs.
func (m *network) initial(s *symbol, waiting map[*symbol]bool) float64 {
	v, known := m.values[s]
	switch {
	case known:
		return v
	case waiting[s]:
		s.from.fail(invalid, "the value of %s depends on itself", s.name)
	case s.rule == nil && s.start == nil:
		return math.NaN()
	}
	waiting[s] = true
	m.values[s] = m.evaluate(cmp.Or(s.rule, s.start), 0, waiting)
	return m.values[s]
}

// evaluate computes n from the values at time 0, with t for the time where n itself names it.
func (m *network) evaluate(n *expr.Node, t float64, waiting map[*symbol]bool) float64 {
	return n.Evaluate(func(name string) float64 {
		if name == m.time {
			return t
		}
		if s := m.named[name]; s != nil {
			return m.initial(s, waiting)
		}
		return math.Pi
	})
}

// constant computes an expression at time 0, once checkValues has passed.
func (m *network) constant(n *expr.Node) float64 { return m.evaluate(n, 0, nil) }

// freezeParameters cuts each parameter loose from whatever moves. An initial assignment holds at
// time 0 only, but a spec's parameter follows its expression for ever.
func (m *network) freezeParameters() {
	for _, s := range m.symbols {
		if s.rule == nil && s.rate == nil {
			s.start = m.freeze(s.start)
		}
	}
}

func (m *network) freeze(n *expr.Node) *expr.Node {
	return n.Rewrite(func(leaf *expr.Node) *expr.Node {
		s := m.named[leaf.Name]
		switch {
		case leaf.Op != expr.Name:
			return nil
		case leaf.Name == m.time:
			return literal(0)
		case s == nil || m.motion(s) == fixed:
			return nil
		case s.rule == nil && s.start == nil:
			s.from.fail(noValue, "%s has no value at time 0", s.from.title())
		case s.frozen == nil:
			s.frozen = m.derive(s.name+"_0", s.from, s.name+" at time 0")
			s.frozen.unit = s.unit
			if s.rule != nil {
				s.frozen.start = m.freeze(s.rule)
			} else {
				s.frozen.start, s.start = m.freeze(s.start), s.frozen.node()
			}
		}
		return s.frozen.node()
	})
}
