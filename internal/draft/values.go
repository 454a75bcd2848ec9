package draft

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// A mention is one place where the paper says something of a name's value.
type mention struct {
	subject
	amount
	block   int
	inTable bool
	column  string // its heading, if the table has several columns of values
	printed string
	about   string
	index   string // of sensitivity, from the same row
}

// isWanted reports whether a table row or a statement about this name could matter.
func (m *model) isWanted(name string) bool {
	return name != m.time && m.knows(name) || name == m.r0 || m.stateStartingAt(name) != ""
}

// stateStartingAt returns the state whose initial value a name such as S_0 or S_h0 is, or "".
func (m *model) stateStartingAt(name string) string {
	stem, found := strings.CutSuffix(name, "0")
	if stem = strings.TrimSuffix(stem, "_"); found && m.isState(stem) {
		return stem
	}
	return ""
}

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

func (m *model) allMentions() (all []mention) {
	for i, block := range m.Blocks {
		if isTable(block) {
			all = append(all, m.tableMentions(i)...)
		}
	}
	for _, st := range m.statements {
		all = append(all, m.statementMentions(st)...)
	}
	for i := range all {
		if all[i].reciprocal {
			all[i].amount = all[i].amount.inverted()
		}
	}
	return all
}

var (
	supposing = regexp.MustCompile(`(?i)\b(?:if|when|whenever|case|limit|unless|without|absence|jika|saat|at|for|is|i\.e)\b[^.]{0,40}$`)
	asIndex   = regexp.MustCompile(`(?i)sensitivity ind|elasticit|prcc`)
)

// statementMentions reads a = b = 0.5 as a value for each name.
func (m *model) statementMentions(st *statement) (found []mention) {
	last := len(st.sides) - 1
	if !slices.ContainsFunc(st.sides[:last], func(side string) bool {
		name := m.subject(side).name
		return m.isWanted(name) || len(name) > 1 && m.resembled(name) != ""
	}) {
		return nil
	}
	if st.piecewise || asIndex.MatchString(st.before) {
		return nil
	}
	printed := st.sides[last] + " " + st.after
	a := m.amount(printed)
	if exact := m.amount(st.sides[last-1]); a.text != "" && exact.text != "" && sameValue(exact.text, a.text) {
		a.text = exact.text // of 1/14 = 0.071
	}
	// "If u = 0" sets a case apart, and gives no value.
	isSpecialCase := (a.text == "0" || a.text == "1") && supposing.MatchString(st.before)
	for _, side := range st.sides[:last] {
		s := m.subject(side)
		s.initial = s.initial || m.isState(s.name) && aboutStart.MatchString(st.before)
		isRaisedZero := strings.Contains(side, "^") && m.stateStartingAt(s.name) != "" && !m.isParameter(s.name)
		if s.name != "" && !isRaisedZero && (s.initial || !isSpecialCase) && (a.text != "" || a.low != "" || a.several) {
			found = append(found, mention{subject: s, amount: a, block: st.block, printed: printed})
		}
	}
	return found
}

func (m *model) mentionsWhere(keep func(mention) bool) (found []mention) {
	for _, at := range m.mentions {
		if keep(at) {
			found = append(found, at)
		}
	}
	return found
}

// mentionsOf lists what is said of a parameter. If that is nothing, a converter may have changed its name.
func (m *model) mentionsOf(name string) []mention {
	found := m.mentionsWhere(func(at mention) bool {
		return at.name == name && !at.initial || at.initial && (at.name+"_0" == name || at.name == name)
	})
	if slices.ContainsFunc(found, func(at mention) bool { return at.inTable || at.text != "" }) {
		return found
	}
	for _, at := range m.mentions {
		if !at.initial && (at.inTable && len(m.about[at.name]) == 0 || len(at.name) > 1 && at.name[0] == name[0]) && m.resembled(at.name) == name {
			at.doubt = "the paper writes " + at.name + " there"
			found = append(found, at)
		}
	}
	return found
}

// resembled returns the one parameter that a name which is not in the system looks like, or "".
func (m *model) resembled(printed string) (name string) {
	if printed == "" || m.isWanted(printed) {
		return ""
	}
	for _, e := range m.parameters {
		if looksLike(printed, e.name) && name != "" {
			return ""
		} else if looksLike(printed, e.name) {
			name = e.name
		}
	}
	return name
}

// mayBeWanted also allows for a converter's slips in a name.
func (m *model) mayBeWanted(name string) bool { return m.isWanted(name) || m.resembled(name) != "" }

var sameInBothCases = regexp.MustCompile(`(?i)^(?:[ckopsuvwxz]|psi|phi|theta)(?:_|$)`)

// looksLike reports whether a printed name is another as a converter may write it: with its subscript
// on the line or in the other case, or with the other case of a letter whose capital has the same shape.
func looksLike(printed, name string) bool {
	flat := strings.NewReplacer("_", "")
	return strings.EqualFold(flat.Replace(printed), flat.Replace(name)) && (printed[0] == name[0] || sameInBothCases.MatchString(name))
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
	refused := slices.IndexFunc(mentions, func(at mention) bool {
		return at.text == "" && (at.low != "" || saysVaried.MatchString(at.printed) || startsNumber.MatchString(at.printed))
	})
	switch {
	case len(values) > 1:
		e.check("the paper has several values: %s", m.listed(values))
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
	if !at.inTable && (at.text == "0" || at.text == "1") && !at.initial && m.stateStartingAt(at.name) == "" && m.valuesIn(at.block) < 3 {
		e.check("this may hold only in one case")
	}
}

// valuesIn counts the names that a block gives a value.
func (m *model) valuesIn(block int) int {
	return len(m.mentionsWhere(func(at mention) bool { return at.block == block && at.text != "" }))
}

// settleByFormula looks for a formula in other parameters: in the table's cell, or in a statement.
func (m *model) settleByFormula(e *entry) {
	found := m.formulaInTable(e.name)
	if found == nil && e.checks == nil {
		found = m.definition(e.name, func(d *entry) bool {
			return !m.varies(d) && !slices.Contains(d.uses, m.r0) && (d.near || m.hasNumber(d.uses))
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
