package draft

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// findValues gives the parameters and the states their values. A value that is a formula may bring in
// more parameters, whose values are then looked for in turn.
func (m *model) findValues() {
	const mostRounds = 4
	for round, done := 0, 0; round < mostRounds && (round == 0 || done < len(m.parameters)); round++ {
		m.mentions = m.allMentions()
		pending := m.parameters[done:]
		done = len(m.parameters)
		for _, e := range pending {
			m.settle(e, m.mentionsOf(e.name))
			if e.text == unknown {
				m.settleByFormula(e)
			}
			if arguments, isCall := m.calls[e.name]; isCall {
				e.check("the paper writes %s(%s); a function goes under model.define", e.name, strings.Join(arguments, ", "))
			}
		}
	}
	for _, state := range m.states {
		m.initial = append(m.initial, m.initialValue(state))
	}
	m.findScenarios()
}

func distinctValues(mentions []mention) (distinct []mention) {
	const most = 20
	for _, at := range mentions {
		isNew := !slices.ContainsFunc(distinct, func(seen mention) bool { return sameValue(seen.text, at.text) })
		if at.text != "" && isNew && len(distinct) < most {
			distinct = append(distinct, at)
		}
	}
	return distinct
}

func (m *model) listed(mentions []mention) string {
	const most = 6
	var texts []string
	for _, at := range mentions[:min(len(mentions), most)] {
		texts = append(texts, at.text+in(m.places[at.block]))
	}
	return strings.Join(texts, ", ")
}

var saysVaried = regexp.MustCompile(`(?i)^\W*var(?:ie[sd]|iable|ying|y)`)

// settle gives an entry the one value that the paper has for it, or says why there is none.
// The first table that has a value comes before the text, where values are often those of one figure.
func (m *model) settle(e *entry, mentions []mention) {
	var tabled, written []mention
	for _, at := range mentions {
		if e.about == "" && at.about != "" && at.reciprocal {
			e.about = "1 / " + at.about
		}
		e.about = cmp.Or(e.about, at.about)
		if at.inTable && at.text != "" && (tabled == nil || tabled[0].block == at.block) {
			tabled = append(tabled, at)
		} else if !at.inTable {
			written = append(written, at)
		}
	}
	values := distinctValues(tabled)
	if values == nil {
		values = distinctValues(written)
	}
	if own := distinctValues(slices.DeleteFunc(written, m.isElsewhere)); tabled == nil && len(own) == 1 && m.isAmongValues(own[0].block) {
		values = own
	}
	refused := slices.IndexFunc(mentions, func(at mention) bool {
		return at.text == "" && (at.low != "" || saysVaried.MatchString(at.printed) || startsNumber.MatchString(at.printed))
	})
	switch {
	case len(values) > 1:
		e.check("the paper has several values: %s", m.listed(values))
	case len(values) == 1 && values[0].text == "0" && m.isLone(values[0]):
		e.check("the paper sets it to 0%s, which may be only one case", in(m.places[values[0].block]))
	case len(values) == 1 && (tabled != nil || refused < 0):
		m.adopt(e, values[0])
		others := slices.DeleteFunc(distinctValues(mentions), func(at mention) bool { return sameValue(at.text, e.text) })
		if len(others) > 0 {
			e.check("the paper also has %s", m.listed(others))
		}
	case refused >= 0:
		at := mentions[refused]
		given := shorten(plainAmount(at.printed), longestQuote)
		if at.low != "" {
			given = "the range " + at.low + " to " + at.high
		}
		e.check("the paper gives %s%s", given, in(m.places[at.block]))
		if len(values) == 1 {
			e.check("it also has %s", m.listed(values))
		}
	}
}

func (m *model) adopt(e *entry, at mention) {
	e.text, e.unit, e.where = at.text, at.unit, m.places[at.block]
	if at.low != "" {
		e.low, e.high = at.low, at.high
	}
	if at.doubt != "" {
		e.check("%s", at.doubt)
	}
	if at.text == "1" && m.isLone(at) {
		e.check("this may hold only in one case")
	}
}

// isElsewhere reports whether a value stands before the system, or after the next one.
func (m *model) isElsewhere(at mention) bool {
	return at.block < m.system[0].block || at.block >= m.nextSystem
}

// isAmongValues reports whether a block gives numbers to several of the parameters.
func (m *model) isAmongValues(block int) bool {
	const several = 3
	return len(m.mentionsWhere(func(at mention) bool { return at.block == block && at.text != "" && m.isParameter(at.name) })) >= several
}

// isLone reports whether a parameter's value stands in text that gives no others but 0 and 1.
func (m *model) isLone(at mention) bool {
	return !at.inTable && !at.initial && m.stateStartingAt(at.name) == "" && !slices.ContainsFunc(m.mentions, func(other mention) bool {
		return other.block == at.block && other.text != "" && other.text != "0" && other.text != "1"
	})
}

// settleByFormula looks for a formula in other parameters: in the table's cell, or in a statement.
func (m *model) settleByFormula(e *entry) {
	found := m.formulaInTable(e.name)
	if found == nil && e.checks == nil {
		found = m.definition(e.name, func(d *entry) bool {
			return !m.varies(d) && !slices.Contains(d.uses, m.r0) && (d.near || m.isAmongValues(d.block) || m.hasNumber(d.uses))
		})
	}
	if found != nil {
		e.text, e.uses, e.where, e.checks = found.text, found.uses, found.where, found.checks
		m.declare(e.uses)
		return
	}
	if i := slices.IndexFunc(m.about[e.name], func(st *statement) bool { return st.displayed }); i >= 0 && e.checks == nil {
		e.check("see the formula%s", cmp.Or(in(m.places[m.about[e.name][i].block]), " for it"))
	}
}

// hasNumber reports whether the paper gives a number for each of the names, and one of them is not in
// the system. A formula in the system's own parameters alone is as often a threshold as a definition.
func (m *model) hasNumber(names []string) bool {
	for _, name := range names {
		isGiven := slices.ContainsFunc(m.mentions, func(at mention) bool { return at.name == name && at.text != "" }) ||
			slices.ContainsFunc(m.about[name], func(st *statement) bool { return m.amount(st.sides[len(st.sides)-1]).text != "" })
		if !isGiven {
			return false
		}
	}
	return slices.ContainsFunc(names, func(name string) bool { return !m.knows(name) })
}

var rangeDash = regexp.MustCompile(`[-−–]`)

// formulaInTable reads a cell such as 0.5β or μN. A dash in it may make a range, so it must have none.
func (m *model) formulaInTable(name string) *entry {
	for _, at := range m.mentionsOf(name) {
		if !at.inTable || at.column != "" || at.reciprocal || rangeDash.MatchString(at.printed) || isWord(at.printed) {
			continue
		}
		e, err := m.read(name, at.printed)
		isListed := func(name string) bool {
			return m.isParameter(name) || slices.ContainsFunc(m.mentions, func(at mention) bool { return at.name == name && at.text != "" })
		}
		if err == nil && len(e.uses) > 0 && !m.varies(e) && !m.dependsOn(e.uses, name) && all(e.uses, isListed) {
			e.where = m.places[at.block]
			return e
		}
	}
	return nil
}

func all[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(x T) bool { return !holds(x) })
}

// startsState reports whether a mention is of a state's initial value. R_0 is that only among its like.
func (m *model) startsState(at mention, state string) bool {
	if at.initial || m.stateStartingAt(at.name) != state {
		return at.initial && at.name == state
	}
	return at.name != m.r0 || at.text == "0" || !at.inTable && !strings.Contains(at.text, ".") &&
		slices.ContainsFunc(m.mentions, func(other mention) bool {
			return other.block == at.block && other.name != m.r0 && m.stateStartingAt(other.name) != ""
		})
}

func (m *model) initialValue(state string) *entry {
	e := &entry{name: state, text: unknown}
	m.settle(e, m.mentionsWhere(func(at mention) bool { return m.startsState(at, state) }))
	e.about, e.unit, e.low = "", "", ""
	if e.text != unknown {
		return e
	}
	// A formula, as in S(0) = N - I(0), may name parameters and the other states.
	for _, st := range m.about[state] {
		found, err := m.read(state, st.sides[len(st.sides)-1])
		if err != nil || !m.subject(st.sides[0]).initial || len(found.uses) == 0 {
			continue
		}
		states := map[string]string{}
		for _, name := range found.uses {
			states[name] = m.stateStartingAt(name)
		}
		if all(found.uses, func(name string) bool { return m.isParameter(name) || states[name] != "" && states[name] != state }) {
			found.text = renamed(found.text, states)
			return found
		}
	}
	return e
}
