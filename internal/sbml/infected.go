package sbml

import (
	"regexp"

	"epirepro/internal/expr"
)

const subscript = `([^a-z]|[a-z]?\d*\b)`

// What modellers call their compartments: a word, or a letter with a subscript.
var (
	infectious = regexp.MustCompile(`(?i:infect)|^[Ii]` + subscript)
	carrying   = regexp.MustCompile(`(?i:expos|latent|incubat|sympt|carrier|hospital|quarantin|isolat|treat)|^[EeALJ]` + subscript)
	healthy    = regexp.MustCompile(`(?i)suscept|(un|non|not)[ _-]?infect|recover|remov|dead|death|deceas|total|cumul`)
)

// guessInfected picks the states whose names say that they carry infection, less those that only
// count cases. It picks none unless some state is called infectious.
func (m *network) guessInfected() (names []string) {
	var rates []*expr.Node
	for _, s := range m.states() {
		rates = append(rates, s.rate)
	}
	drives, epidemic := m.inputs(m.from, rates...), false
	for _, s := range m.states() {
		words := s.name + " " + s.about
		if drives[s] && !healthy.MatchString(words) && (infectious.MatchString(words) || carrying.MatchString(words)) {
			names, epidemic = append(names, s.name), epidemic || infectious.MatchString(words)
		}
	}
	if !epidemic {
		return nil
	}
	return names
}
