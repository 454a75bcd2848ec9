package sbml

import (
	"slices"

	"epirepro/internal/expr"
)

// delayed reads delay(value, delay). A spec takes the past of a name, so any other value gets one.
func (m *network) delayed(at *element, args []*expr.Node) *expr.Node {
	if len(args) != 2 {
		at.fail(invalid, "delay takes 2 arguments, got %d", len(args))
	}
	value := args[0]
	if value.Op != expr.Name || m.named[value.Name] == nil {
		s := m.derive("delayed", at, "")
		s.rule, value = value, s.node()
	}
	lag := expr.Lag(value, args[1])
	m.lags = append(m.lags, lagUse{lag, at})
	return lag
}

// A lagUse is a past value, and the element that asks for it.
type lagUse struct {
	*expr.Node
	from *element
}

// resolveLags refuses each past value that a spec would not read as SBML does, and replaces that of
// a constant by the constant.
func (m *network) resolveLags() {
	for _, lag := range m.lags {
		value, delay := lag.Args[0], lag.Args[1]
		switch {
		case m.motionOf(value) == fixed:
			*lag.Node = *value
		case m.time != "t":
			lag.from.fail("delay", "a spec writes a past value as %s, and this model has a t of its own", lag.Node)
		case m.motionOf(delay)&withStates != 0:
			lag.from.fail("delay", "the delay %s depends on a state", delay)
		case m.motionOf(value)&withEvents != 0:
			lag.from.fail("delay", "%s is the past of a value that an event sets, and a spec keeps only the past of its states", lag.Node)
		case m.readsPast(lag.from, value) || m.readsPast(lag.from, delay):
			lag.from.fail("delay", "%s is the past of a past value", lag.Node)
		}
	}
	m.lags = slices.DeleteFunc(m.lags, func(lag lagUse) bool { return !lag.IsLag() })
	if len(m.lags) > 0 {
		m.findHistories()
	}
}

func (m *network) readsPast(at *element, n *expr.Node) (found bool) {
	nodes := []*expr.Node{n}
	for s := range m.inputs(at, n) {
		if s.rule != nil {
			nodes = append(nodes, s.rule)
		}
	}
	for _, n := range nodes {
		n.Walk(func(part *expr.Node) { found = found || part.IsLag() })
	}
	return found
}

// findHistories keeps the initial assignments that name the time. In SBML they hold before time 0 too.
func (m *network) findHistories() {
	anyHistory := slices.ContainsFunc(m.symbols, func(s *symbol) bool {
		return s.rule == nil && s.start != nil && m.motionOf(s.start)&withTime != 0
	})
	for _, s := range m.symbols {
		if s.rule != nil || s.start == nil {
			continue
		}
		switch how := m.motionOf(s.start); {
		case m.readsPast(s.from, s.start):
			s.from.fail("delay", "the initial value of %s reads the past", s.name)
		case how == withTime && s.rate != nil:
			s.history = s.start
		case anyHistory && how&(withTime|withStates) != 0:
			s.from.fail("delay", "before time 0, %s follows %s, and a spec's history gives states from parameters and the time", s.name, s.start)
		}
	}
}
