package draft

import (
	"regexp"
	"slices"
	"strings"

	"epirepro/internal/manuscript"
)

// mainModel chooses the system that the paper is about. That is the first, unless a later one has
// clearly more states and values, or is the same model in proportions and the one that is analysed.
func (p *paper) mainModel(models []*model) *model {
	const (
		overPrelude  = 1.1
		overSmaller  = 1.4
		overSameSize = 1.5
	)
	best := models[0]
	for _, m := range models[1:] {
		margin := overSameSize
		switch isLarger := len(m.states) > len(best.states); {
		case best.isInIntroduction() || isLarger && len(best.states) <= len("SIR"):
			margin = overPrelude
		case isLarger:
			margin = overSmaller
		}
		if m.weight() > margin*best.weight() || m.supersedes(best) {
			best = m
		}
	}
	return best
}

var introduction = regexp.MustCompile(`(?i)^(?:introduc|background|preliminar|pendahuluan)`)

// isInIntroduction reports whether the system stands where papers recall those of others.
func (m *model) isInIntroduction() bool {
	for _, block := range slices.Backward(m.Blocks[:m.system[0].block]) {
		if block.Kind == manuscript.Heading {
			return introduction.MatchString(block.Text)
		}
	}
	return false
}

var adjointState = regexp.MustCompile(`^(?:[lL]ambda|psi|xi|p)_`)

// weight counts the equations that could be read and the parameters that have values.
func (m *model) weight() float64 {
	weight := 0.0
	for _, e := range m.equations {
		if e.text != unknown && !adjointState.MatchString(e.name) {
			weight++
		}
	}
	share := weight / float64(len(m.equations))
	for _, v := range m.parameters {
		if v.text != unknown {
			weight += share
		}
	}
	title := strings.ToLower(m.Title)
	if m.system[0].Order != "" && strings.Contains(title, "fractional") || m.hasDelay() && strings.Contains(title, "delay") {
		weight *= 2
	}
	if m.Blocks[m.system[0].block].Appendix {
		weight /= 2
	}
	return weight
}

// supersedes reports whether m is an earlier model with its states renamed, as s for S, and with no new
// parameters, and whether the paper does not go back to the old names. Its claims are then about m.
func (m *model) supersedes(earlier *model) bool {
	stem := func(state string) string { return strings.ToLower(equilibriumName.ReplaceAllString(state, "")) }
	renames := func(state string) bool {
		return !earlier.isState(state) && slices.ContainsFunc(earlier.states, func(old string) bool { return stem(old) == stem(state) })
	}
	renamed := slices.DeleteFunc(slices.Clone(m.states), func(state string) bool { return !renames(state) })
	isOld := func(e *entry) bool { return earlier.knows(e.name) || earlier.isSetInScenario(e.name) }
	isRead := func(e *entry) bool { return e.text != unknown }
	if 2*len(renamed) <= len(earlier.states) || !all(m.parameters, isOld) || !all(m.equations, isRead) {
		return false
	}
	from := m.system[len(m.system)-1].block + 1
	return m.statementsAbout(renamed, from) >= m.statementsAbout(earlier.states, from)
}

// statementsAbout counts the statements, from a block on, that give one of the states a value or a formula.
func (p *paper) statementsAbout(states []string, from int) (n int) {
	for _, state := range states {
		for _, st := range slices.Concat(p.about[state], p.about[state+"_star"]) {
			if st.block >= from {
				n++
			}
		}
	}
	return n
}
