package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"epirepro/internal/manuscript"
)

// A scenario is one column of a table, or one paragraph that sets values of its own.
type scenario struct {
	name                string
	block, lastBlock    int
	column              string
	parameters, initial []*entry
	r0                  []mention
}

var notInName = regexp.MustCompile(`[^a-z0-9]+`)

// findScenarios makes a scenario of each case that differs from the values already settled.
// A name that every scenario sets then needs no value of its own.
func (m *model) findScenarios() {
	base := &scenario{block: -1, lastBlock: -1}
	for _, s := range m.cases() {
		isRepeat := slices.ContainsFunc(m.scenarios, s.sameAs)
		if len(s.parameters) == 0 && base.block < 0 && len(s.r0) == 1 {
			base = s
		}
		if len(s.parameters) > 0 && !isRepeat && len(m.scenarios) < maxScenarios {
			m.scenarios = append(m.scenarios, s)
		}
	}
	if len(m.scenarios) == 0 {
		return
	}
	var kept []*entry
	for _, e := range m.parameters {
		if e.text != unknown || !all(m.scenarios, func(s *scenario) bool { return find(s.parameters, e.name) != nil }) {
			kept = append(kept, e)
		}
	}
	if len(kept) == len(m.parameters) {
		base.name = "base"
		m.scenarios = slices.Insert(m.scenarios, 0, base)
	}
	m.parameters = kept
	for i, s := range m.scenarios {
		const longestName = 30
		if s.name != "" {
			continue
		}
		name := strings.Trim(notInName.ReplaceAllString(strings.ToLower(plainAmount(s.column)), "-"), "-")
		isTaken := slices.ContainsFunc(m.scenarios, func(other *scenario) bool { return other.name == name })
		s.name = name
		if name == "" || isTaken || len(name) > longestName || name[0] <= '9' {
			s.name = fmt.Sprint("set-", i+1)
		}
	}
}

func (s *scenario) sameAs(other *scenario) bool {
	return slices.EqualFunc(s.parameters, other.parameters, func(a, b *entry) bool { return a.name == b.name && a.text == b.text })
}

// cases lists the columns of the tables that have several, and the passages that give most of the
// parameters, or some of them with the R0 that follows.
func (m *model) cases() (cases []*scenario) {
	for _, group := range m.groups() {
		s, given := m.scenarioOf(group)
		const fewestInSet = 3
		isFullSet := given >= fewestInSet && 2*given > len(m.parameters)
		if s != nil && (s.column != "" || isFullSet || len(s.r0) == 1) {
			cases = append(cases, s)
		}
	}
	return cases
}

// groups sorts the values by the column or the passage that they stand in.
func (m *model) groups() (groups [][]mention) {
	for _, at := range m.mentionsWhere(func(at mention) bool { return at.text != "" && m.isWanted(at.name) }) {
		i := slices.IndexFunc(groups, func(group []mention) bool {
			return group[0].block == at.block && group[0].column == at.column && group[0].inTable == at.inTable
		})
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], at)
	}
	var passages [][]mention
	for _, group := range groups {
		if n := len(passages); n > 0 && m.goesOn(passages[n-1], group) {
			passages[n-1] = append(passages[n-1], group...)
		} else {
			passages = append(passages, group)
		}
	}
	return passages
}

// goesOn reports whether the values of a paragraph are more of the passage before it.
func (m *model) goesOn(passage, next []mention) bool {
	const farthest = 3 // blocks
	last := passage[len(passage)-1]
	if last.inTable || next[0].inTable || next[0].block <= last.block || next[0].block > last.block+farthest {
		return false
	}
	isHeading := func(block manuscript.Block) bool { return block.Kind == manuscript.Heading }
	contradicts := func(at mention) bool {
		return slices.ContainsFunc(passage, func(earlier mention) bool {
			return earlier.name == at.name && earlier.initial == at.initial && !sameValue(earlier.text, at.text)
		})
	}
	return !slices.ContainsFunc(m.Blocks[last.block:next[0].block], isHeading) && !slices.ContainsFunc(next, contradicts)
}

// scenarioOf gathers values that stand together, and counts the parameters among them.
// It returns nil if a parameter has two.
func (m *model) scenarioOf(mentions []mention) (s *scenario, given int) {
	s = &scenario{block: mentions[0].block, lastBlock: mentions[len(mentions)-1].block, column: mentions[0].column}
	valuesWhere := func(keep func(mention) bool) []mention {
		return distinctValues(slices.DeleteFunc(slices.Clone(mentions), func(at mention) bool { return !keep(at) }))
	}
	for _, base := range m.parameters {
		values := valuesWhere(func(at mention) bool { return at.name == base.name && !at.initial })
		if len(values) > 1 {
			return nil, 0
		}
		given += len(values)
		if len(values) == 1 && !sameValue(values[0].text, base.text) {
			s.parameters = append(s.parameters, &entry{name: base.name, text: values[0].text})
		}
	}
	for _, base := range m.initial {
		values := valuesWhere(func(at mention) bool { return m.startsState(at, base.name) })
		if len(values) == 1 && !sameValue(values[0].text, base.text) {
			s.initial = append(s.initial, &entry{name: base.name, text: values[0].text})
		}
	}
	s.r0 = valuesWhere(m.isR0Value)
	return s, given
}

func (m *model) isSetInScenario(name string) bool {
	return slices.ContainsFunc(m.scenarios, func(s *scenario) bool { return find(s.parameters, name) != nil })
}
