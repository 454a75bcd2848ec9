package draft

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// varies reports whether an entry depends on the states or on time, itself or through other definitions.
func (m *model) varies(e *entry) bool {
	const deepest, mostNames = 3, 20 // the work grows as the one to the power of the other
	var through func(names []string, depth int) bool
	through = func(names []string, depth int) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			if m.isState(name) || name == m.time || find(m.definitions, name) != nil {
				return true
			}
			if depth == deepest || name == e.name || m.isParameter(name) || len(m.about[name]) == 0 {
				return false
			}
			first := m.about[name][0]
			reading, _ := m.reader.Read(first.sides[len(first.sides)-1])
			return len(reading.Names) <= mostNames && through(reading.Names, depth+1)
		})
	}
	return through(e.uses, 0)
}

// isNear reports whether a definition stands close enough to the system to raise no doubt.
func (m *model) isNear(st *statement) bool {
	const blocksIfInline, blocksIfDisplayed = 6, 16
	return m.distanceTo(st) <= blocksIfInline || st.displayed && m.distanceTo(st) <= blocksIfDisplayed
}

const definedFar = "defined far from the system"

func (m *model) distanceTo(st *statement) int {
	first, last := m.system[0].block, m.system[len(m.system)-1].block
	return max(0, st.block-last, 2*(first-st.block)) // "where ..." comes after more often than before
}

// nearestFirst returns the statements about a name, by their distance from the system.
func (m *model) nearestFirst(name string) []*statement {
	const most = 30
	list := slices.Clone(m.about[name])
	slices.SortStableFunc(list, func(a, b *statement) int { return m.distanceTo(a) - m.distanceTo(b) })
	return list[:min(len(list), most)]
}

var atEquilibrium = regexp.MustCompile(`_star\b`)

// definition finds the nearest formula for a name that passes a test.
func (m *model) definition(name string, accept func(*entry) bool) *entry {
	for _, st := range m.nearestFirst(name) {
		for _, e := range m.formulasFor(name, st) {
			e.near, e.block = m.isNear(st), st.block
			isInIntroduction := !e.near && !st.displayed && st.block < m.system[0].block && !sumOfNames.MatchString(e.text)
			isAtRest := atEquilibrium.MatchString(e.text) && !atEquilibrium.MatchString(name)
			isOfOtherSystem := slices.ContainsFunc(e.uses, m.isForeignState) || m.isTotalWithDropped(e)
			if isInIntroduction || isAtRest || isOfOtherSystem || m.dependsOn(e.uses, name) || !accept(e) {
				continue
			}
			e.where = m.places[st.block]
			if !e.near && !sumOfNames.MatchString(e.text) {
				e.check("%s%s", definedFar, in(e.where))
			}
			return e
		}
	}
	return nil
}

// isForeignState reports whether a name is a state only in the paper's other systems. A total, N, may be anywhere.
func (m *model) isForeignState(name string) bool {
	return m.allStates[name] && !m.knows(name) && !strings.HasPrefix(name, "N")
}

// isTotalWithDropped reports whether a formula is N = S + I + R, in a system that has no equation for R.
func (m *model) isTotalWithDropped(e *entry) bool {
	isDropped := func(name string) bool { return !m.knows(name) && !strings.HasPrefix(name, "N") }
	return strings.HasPrefix(e.name, "N") && sumOfNames.MatchString(e.text) && slices.ContainsFunc(e.uses, m.isState) && slices.ContainsFunc(e.uses, isDropped)
}

// formulasFor reads what a statement says that a name equals. The name is its first side, or follows a sum.
func (m *model) formulasFor(name string, st *statement) (formulas []*entry) {
	at := slices.IndexFunc(st.sides, func(side string) bool {
		s := m.subject(side)
		return s.name == name && !s.reciprocal && !s.initial
	})
	if _, isRate := m.symbols.Derivative(st.sides[0]); at < 0 || st.piecewise || isRate {
		return nil
	}
	for _, side := range st.sides {
		if atEquilibrium.MatchString(m.subject(side).name) && !atEquilibrium.MatchString(name) {
			return nil // β = β* = ... is a threshold
		}
	}
	for i, side := range st.sides {
		e, err := m.read(name, side)
		if err != nil || i == at || plainWord(side) != "" || len(e.uses) == 0 || i < at && !sumOfNames.MatchString(e.text) {
			continue
		}
		if _, isCall := m.calls[e.text]; !isCall && !m.isState(e.text) {
			m.substitute(e, m.subject(st.sides[at]).arguments)
			formulas = append(formulas, e)
		}
	}
	return formulas
}

// substitute puts the arguments with which the system calls a function in place of those of its definition.
func (m *model) substitute(e *entry, formal []string) {
	actual := m.calls[e.name]
	if len(actual) != len(formal) {
		return
	}
	names := map[string]string{}
	for i := range formal {
		names[formal[i]] = actual[i]
	}
	e.text = renamed(e.text, names)
	for i, name := range e.uses {
		e.uses[i] = cmp.Or(names[name], name)
	}
}

// dependsOn reports whether any of the names is target, or is given in terms of it.
func (m *model) dependsOn(names []string, target string) bool {
	seen := map[string]bool{}
	for queue := slices.Clone(names); len(queue) > 0; queue = queue[1:] {
		name := queue[0]
		if name == target {
			return true
		}
		if e := cmp.Or(find(m.definitions, name), find(m.parameters, name)); e != nil && !seen[name] {
			queue = append(queue, e.uses...)
		}
		seen[name] = true
	}
	return false
}
