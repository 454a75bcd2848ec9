package sbml

import (
	"cmp"
	"slices"

	"epirepro/internal/expr"
)

// hasTimetable reports that the times at which an event fires can be told without a run: it does
// not wait, and its trigger has only constants and comparisons that are linear in time.
func (m *network) hasTimetable(e *event) bool {
	return e.wait == nil && m.motionOf(e.trigger)&(withStates|withEvents) == 0 && m.isLinearInTime(e, e.trigger)
}

func (m *network) isLinearInTime(e *event, n *expr.Node) bool {
	m.spend(e.from, m.measure(n).size)
	switch {
	case m.motionOf(n) == fixed || m.crossing(n) != nil:
		return true
	case n.Op == expr.Name:
		return n.Name != m.time && m.isLinearInTime(e, m.named[n.Name].rule)
	}
	return !n.IsLag() && !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return !m.isLinearInTime(e, arg) })
}

// keepCondition makes an event a change with a `when`, if that is sure to mean the same.
func (m *network) keepCondition(e *event) {
	m.keepAmounts(e)
	e.trigger = condition(e.trigger)
	if !e.trigger.IsCondition() { // true or false itself
		e.trigger = call("!=", e.trigger, literal(0))
	}
	e.trigger.Walk(func(n *expr.Node) {
		if n.IsComparison() && n.Name == "=" && m.motionOf(n)&(withStates|withTime) != 0 {
			e.from.fail("event on an equality", "%s fires when %s, which a run passes through without stopping", e.from.title(), n)
		}
	})
	if e.wait != nil {
		m.checkWait(e)
	}
	m.triggered = append(m.triggered, e)
}

func (m *network) checkWait(e *event) {
	moves := func(a assignment) bool { return m.motionOf(a.value) != fixed }
	switch delay := e.from.first("delay"); {
	case m.motionOf(e.wait) != fixed:
		delay.fail("event delay", "%s waits for %s, which is not a constant", e.from.title(), e.wait)
	case !e.isPersistent():
		delay.fail("event delay", "%s is called off if its trigger turns false while it waits", e.from.title())
	case e.early && slices.ContainsFunc(e.assignments, moves):
		delay.fail("event delay", "%s waits with values from the time of its trigger, and a change takes those just before it", e.from.title())
	}
}

func (e *event) isPersistent() bool { return e.from.first("trigger").flag("persistent", true) }

func (e *event) firesAtStart() bool { return !e.from.first("trigger").flag("initialValue", true) }

// orderTriggered puts the triggered changes in order of priority. A spec applies those of one
// instant in turn, after any timed ones, each from the values that the last left. Where SBML would
// do otherwise, that is refused if the two events are bound to meet, and else remarked on.
func (m *network) orderTriggered() {
	slices.SortStableFunc(m.triggered, func(a, b *event) int { return cmp.Compare(m.rank(b), m.rank(a)) })
	for _, b := range m.triggered {
		watches := m.inputs(b.from, b.trigger)
		for _, a := range m.events {
			m.spend(b.from, 1)
			if a == b || !m.dependsOnOrder(a, b, watches) {
				continue
			}
			if m.areBoundToMeet(a, b) {
				b.from.fail("simultaneous events", "%s and the event on line %d can fire together, and the result depends on how they interleave", b.from.title(), a.from.line)
			}
			m.remark(b.from, "should %s fire at the same instant as the event on line %d, the spec applies them one after the other, which SBML may not", b.from.title(), a.from.line)
			break
		}
	}
}

// dependsOnOrder reports that a spec and SBML could differ if a fired together with b, a triggered
// event whose trigger reads the watched symbols.
func (m *network) dependsOnOrder(a, b *event, watched map[*symbol]bool) bool {
	if overlap(a.writes, b.reads) && b.early || overlap(a.writes, watched) && !b.isPersistent() {
		return true
	}
	isTimed := !slices.Contains(m.triggered, a)
	if isTimed && overlap(b.writes, a.reads) && !a.early && !(m.rank(a) > m.rank(b)) {
		return true
	}
	interact := overlap(a.writes, b.writes) || overlap(a.writes, b.reads) || overlap(b.writes, a.reads)
	hasPriorities := a.priority != nil && b.priority != nil
	isInOrder := m.rank(a) > m.rank(b) || !isTimed && m.rank(a) < m.rank(b)
	return interact && hasPriorities && !isInOrder
}

func (m *network) areBoundToMeet(a, b *event) bool {
	atStart := func(e *event) bool { return e.firesAtStart() && m.constant(e.trigger) != 0 }
	return a.trigger.String() == b.trigger.String() || atStart(a) && atStart(b)
}
