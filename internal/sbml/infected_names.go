package sbml

import (
	"regexp"

	"epirepro/internal/expr"
)

const subscript = `([^a-z]|[a-z]?\d*\b)`

// What modellers call their compartments: a word, or a letter with a subscript.
var (
	infectiousName = regexp.MustCompile(`(?i:infect)|^[Ii]` + subscript)
	carryingName   = regexp.MustCompile(`(?i:expos|latent|incubat|sympt|carrier|hospital|quarantin|isolat|treat)|^[EeALJ]` + subscript)
	healthyName    = regexp.MustCompile(`(?i)suscept|(un|non|not)[ _-]?infect|recover|remov|dead|death|deceas|total|cumul`)
)

func (s *symbol) words() string { return s.name + " " + s.about }

func soundsHealthy(s *symbol) bool { return healthyName.MatchString(s.words()) }

func soundsInfected(s *symbol) bool {
	return !soundsHealthy(s) && (infectiousName.MatchString(s.words()) || carryingName.MatchString(s.words()))
}

// guessFromNames picks the states whose names say that they carry infection, less those that only
// count cases. It picks none unless some state is called infectious.
func (m *network) guessFromNames() (names []string) {
	var rates []*expr.Node
	for _, s := range m.states() {
		rates = append(rates, s.rate)
	}
	drives := m.inputs(m.from, rates...)
	epidemic := false
	for _, s := range m.states() {
		if drives[s] && soundsInfected(s) {
			names = append(names, s.name)
			epidemic = epidemic || infectiousName.MatchString(s.words())
		}
	}
	if !epidemic {
		return nil
	}
	return names
}
