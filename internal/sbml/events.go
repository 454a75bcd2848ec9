package sbml

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

type assignment struct {
	target *symbol
	value  *expr.Node
}

type event struct {
	from              *element
	trigger, priority *expr.Node
	wait              *expr.Node // from its trigger to its execution; nil for no time
	assignments       []assignment
	early             bool // its values are those from before any event of the same instant

	reads, writes map[*symbol]bool
	resized       bool // some assignment involves a compartment that changes size
}

// A change is an entry of the spec's changes.
type change struct {
	instant
	about       string
	assignments []assignment
}

// A firing is an event at one of its instants.
type firing struct {
	*event
	instant
	rank float64 // its priority, or NaN if that is not a constant
}

func (m *network) readEvents() {
	for _, from := range m.from.all("listOfEvents", "event") {
		e := &event{
			from: from, trigger: m.formula(from.first("trigger"), nil), priority: m.formula(from.first("priority"), nil),
			early: from.flag("useValuesFromTriggerTime", true), writes: map[*symbol]bool{},
		}
		if delay := m.formula(from.first("delay"), nil); delay != nil && !isNumber(delay, 0) {
			e.wait = delay
		}
		for _, a := range from.all("listOfEventAssignments", "eventAssignment") {
			switch s, value := m.target(a, "variable"), m.formula(a, nil); {
			case value == nil || e.trigger == nil:
			case s.rule != nil || e.writes[s]:
				a.fail(invalid, "%s is already set by an assignment rule or by this event", s.name)
			default:
				e.assignments = append(e.assignments, assignment{s, value})
				e.writes[s], s.set = true, true
			}
		}
		if e.assignments == nil {
			m.remark(from, "%s is left out; it has no trigger or sets nothing", from.title())
		} else {
			m.events = append(m.events, e)
		}
	}
}

// inputs returns the states and parameters that expressions read, through any rules.
func (m *network) inputs(at *element, nodes ...*expr.Node) map[*symbol]bool {
	found := map[*symbol]bool{}
	var visit func(*expr.Node)
	visit = func(n *expr.Node) {
		m.spend(at, 1)
		if s := m.named[n.Name]; n.Op == expr.Name && s != nil && !found[s] {
			found[s] = true
			if s.rule != nil {
				s.rule.Walk(visit)
			}
		}
	}
	for _, n := range nodes {
		n.Walk(visit)
	}
	return found
}

func overlap(a, b map[*symbol]bool) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	for s := range a {
		if b[s] {
			return true
		}
	}
	return false
}

// keepAmounts restates an event in the spec's own states: a concentration that it sets may be held
// as an amount, and one with a rate rule must keep its amount when its compartment is resized.
func (m *network) keepAmounts(e *event) {
	own := slices.Clone(e.assignments)
	for i, a := range own {
		if a.target.amount != nil {
			e.assignments[i], e.resized = assignment{a.target.amount, times(a.value, a.target.compartment.node())}, true
			e.writes[a.target.amount] = true
		}
	}
	for _, s := range m.symbols {
		c := s.compartment
		inChangingSize := c != nil && m.motion(c) != fixed
		isStored := e.writes[s] || s.rate != nil // rather than derived from an amount
		if !inChangingSize || !isStored || !overlap(m.inputs(e.from, c.node()), e.writes) {
			continue
		}
		i := slices.IndexFunc(own, func(a assignment) bool { return a.target == c })
		if i < 0 || e.writes[s] {
			e.from.fail("event on a compartment", "%s resizes %s, and the concentration of %s after it is not clear", e.from.title(), c.name, s.name)
		}
		e.assignments = append(e.assignments, assignment{s, over(times(s.node(), c.node()), own[i].value)})
		e.resized = true
	}
	var values []*expr.Node
	for _, a := range e.assignments {
		values = append(values, a.value)
		e.writes[a.target] = true
	}
	e.reads = m.inputs(e.from, values...)
}

// rank returns an event's priority, or NaN if that is not a constant.
func (m *network) rank(e *event) float64 {
	if e.priority == nil || m.motionOf(e.priority) != fixed {
		return math.NaN()
	}
	return m.constant(e.priority)
}

// scheduleEvents turns each firing of an event into a timed change, where those can be foreseen.
func (m *network) scheduleEvents() {
	var all []firing
	for _, e := range m.events {
		if !m.hasTimetable(e) {
			m.keepCondition(e)
			continue
		}
		instants, rank := m.firings(e), m.rank(e)
		if instants == nil {
			m.remark(e.from, "%s is left out; with these parameters its trigger, %s, never turns true", e.from.title(), e.trigger)
			continue
		}
		m.keepAmounts(e)
		for _, i := range instants {
			all = append(all, firing{e, i, rank})
		}
		if len(all) > spec.MaxChanges {
			e.from.fail(tooLarge, "events fire more than the limit of %d times", spec.MaxChanges)
		}
	}
	slices.SortStableFunc(all, func(a, b firing) int { return cmp.Or(a.compare(b.instant), cmp.Compare(b.rank, a.rank)) })
	for len(all) > 0 {
		n := 1
		for n < len(all) && all[n].compare(all[0].instant) == 0 {
			n++
		}
		m.changes = append(m.changes, simultaneous(all[:n])...)
		all = all[n:]
	}
}

func (a instant) compare(b instant) int {
	order := map[bool]int{true: 1}
	return cmp.Or(cmp.Compare(a.time, b.time), order[a.after]-order[b.after])
}

// simultaneous returns the changes for events of one instant, which come in order of priority.
func simultaneous(group []firing) []*change {
	allEarly := !slices.ContainsFunc(group, func(f firing) bool { return !f.early })
	merge := false
	for i, a := range group {
		for _, b := range group[i+1:] {
			clash, feeds, fed := overlap(a.writes, b.writes), overlap(a.writes, b.reads), overlap(b.writes, a.reads)
			orderMatters := clash || feeds && !b.early || fed && !a.early
			isOrdered := a.rank > b.rank // false if either is NaN
			mixesOldAndNew := feeds && b.early && !allEarly
			resizesShared := (clash || feeds || fed) && (a.resized || b.resized)
			if orderMatters && !isOrdered || mixesOldAndNew || resizesShared {
				b.from.fail("simultaneous events", "%s and the event on line %d both fire at time %g, and the result depends on how they interleave", b.from.title(), a.from.line, a.time)
			}
			merge = merge || feeds && b.early
		}
	}
	var changes []*change
	for i, f := range group {
		about := oneLine(cmp.Or(f.from.attr("name"), f.from.attr("id")))
		if i == 0 || !merge {
			changes = append(changes, &change{f.instant, about, slices.Clone(f.assignments)})
			continue
		}
		c := changes[0] // one change takes all its values from before it, and the last event has the last word
		c.assignments = append(slices.DeleteFunc(c.assignments, func(a assignment) bool { return f.writes[a.target] }), f.assignments...)
		c.about = oneLine(c.about + " " + about)
	}
	return changes
}
