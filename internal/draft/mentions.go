package draft

import (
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
	stem = strings.TrimSuffix(stem, "_")
	if found && m.isState(stem) {
		return stem
	}
	return ""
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
	all = all[:min(len(all), maxMentions)]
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
	if exact := m.amount(st.sides[last-1]); a.text != "" && strings.Contains(exact.text, "/") {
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
