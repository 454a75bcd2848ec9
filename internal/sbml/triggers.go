package sbml

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/expr"
)

// An instant is a time, as an expression of parameters and as its value.
type instant struct {
	at    *expr.Node
	time  float64
	after bool // just after that time, as for time > 5
}

// crossing solves a comparison that is linear in time, and returns it as one of time itself:
// 2*(t - a) > b becomes t > b/2 + a. It returns nil for any other expression.
func (m *network) crossing(n *expr.Node) *expr.Node {
	if !n.IsComparison() || m.motionOf(n) != withTime {
		return nil
	}
	moves := func(n *expr.Node) bool { return m.motionOf(n) != fixed }
	side, other, mirrored := n.Args[0], n.Args[1], false
	if !moves(side) {
		side, other, mirrored = other, side, true
	}
	for side.Op != expr.Name || side.Name != m.time {
		m.spend(m.from, m.measure(side).size)
		if side.Op == expr.Name {
			side = m.named[side.Name].rule
			continue
		}
		i := slices.IndexFunc(side.Args, moves)
		rest := slices.Delete(slices.Clone(side.Args), i, i+1)
		switch {
		case slices.ContainsFunc(rest, moves):
			return nil
		case side.Op == expr.Neg:
			other, mirrored = expr.Negate(other), !mirrored
		case side.Op == expr.Sum:
			other = plus(other, expr.Negate(plus(rest...)))
		case side.Op == expr.Product && math.Abs(m.constant(times(rest...))) > 0:
			other, mirrored = over(other, times(rest...)), mirrored != (m.constant(times(rest...)) < 0)
		default:
			return nil
		}
		side = side.Args[i]
	}
	if moves(other) {
		return nil
	}
	if mirrored {
		return call(cmp.Or(map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<="}[n.Name], n.Name), side, other)
	}
	return call(n.Name, side, other)
}

// timetable rewrites a trigger so that time appears only in crossings, and collects their instants.
func (m *network) timetable(e *event, n *expr.Node, found *[]instant) *expr.Node {
	return n.Rewrite(func(n *expr.Node) *expr.Node {
		m.spend(e.from, m.measure(n).size)
		if m.motionOf(n) == fixed {
			return n
		}
		if c := m.crossing(n); c != nil {
			*found = append(*found, instant{at: c.Args[1], time: m.constant(c.Args[1])})
			if len(*found) > maxCrossings {
				e.from.fail(tooLarge, "the trigger compares time more than the limit of %d times", maxCrossings)
			}
			return c
		}
		if n.Op != expr.Name {
			return nil
		}
		return m.timetable(e, m.named[n.Name].rule, found)
	})
}

// firings returns the instants at which an event's trigger turns from false to true.
func (m *network) firings(e *event) (fired []instant) {
	var instants []instant
	trigger := m.timetable(e, e.trigger, &instants)
	instants = slices.DeleteFunc(append(instants, instant{at: literal(0)}), func(i instant) bool { return !(i.time >= 0) || math.IsInf(i.time, 0) })
	slices.SortStableFunc(instants, func(a, b instant) int { return cmp.Compare(a.time, b.time) })
	instants = slices.CompactFunc(instants, func(a, b instant) bool { return a.time == b.time })

	was := !e.firesAtStart()
	for _, i := range instants {
		for _, t := range []float64{i.time, math.Nextafter(i.time, math.Inf(1))} {
			v := m.evaluate(trigger, t, nil)
			if math.IsNaN(v) {
				e.from.fail("value not finite", "the trigger of %s, %s, has no value at time %g", e.from.title(), e.trigger, i.time)
			}
			if v != 0 && !was {
				fired = append(fired, instant{i.at, i.time, t > i.time})
			}
			was = v != 0
		}
	}
	return fired
}

// addClock adds a state that tells the time, if the model has taken the name t and needs one, or
// has no other state.
func (m *network) addClock() {
	var formulas []*expr.Node
	for _, s := range m.symbols {
		formulas = append(formulas, s.rule, s.rate, s.start)
	}
	for _, c := range m.changes {
		for _, a := range c.assignments {
			formulas = append(formulas, a.value)
		}
	}
	for _, e := range m.triggered {
		formulas = append(formulas, e.trigger)
		for _, a := range e.assignments {
			formulas = append(formulas, a.value)
		}
	}
	formulas = slices.DeleteFunc(formulas, func(n *expr.Node) bool { return n == nil })
	needed := m.time != "t" && mentions(formulas)[m.time]
	if !needed && m.states() != nil {
		return
	}
	name, about, started := m.time, "the time, since the model has its own t", m.hasStart()
	if !needed {
		name, about = m.fresh("clock"), "the time; the model has no state of its own"
	}
	clock := m.add(name, m.from)
	clock.about, clock.rate = about, literal(1)
	if started {
		clock.start = literal(0)
	}
	if !needed {
		return
	}
	// The solver knows where t passes a threshold but not where a state does, so make it stop there.
	var stops []*change
	seen := map[float64]bool{}
	for _, formula := range formulas {
		formula.Walk(func(n *expr.Node) {
			if c := m.crossing(n); c != nil {
				if at, t := c.Args[1], m.constant(c.Args[1]); t > 0 && !math.IsInf(t, 0) && !seen[t] {
					stops = append(stops, &change{instant{at: at, time: t}, "a formula switches here", []assignment{{clock, at}}})
					seen[t] = true
				}
			}
		})
	}
	m.changes = append(stops, m.changes...)
	slices.SortStableFunc(m.changes, func(a, b *change) int { return a.compare(b.instant) })
}
