package spec

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/printed"
)

var (
	wordLike = regexp.MustCompile(`^\pL[\pL\d_ .-]+$`)
	// filler is what papers say round a word without changing it.
	filler = regexp.MustCompile(`\b(locally|asymptotically|asymptotic|exponentially|an?|point|equilibrium|bifurcation|positively|strictly|monotonically)\b`)
)

// words lists what q can be said to be, other than numbers.
func (l *loader) words(q *Quantity) []string {
	if list := q.Syntax().Words; list != nil {
		return list(l.Spec, q)
	}
	return nil
}

// word reads one of the words that q can be, in any of the spellings of papers.
func (l *loader) word(n *yaml.Node, q *Quantity) string {
	choices := l.words(q)
	if name, ok := l.spelling(n); ok && slices.Contains(choices, name) {
		return name
	}
	spelled := strings.NewReplacer("-", " ", ".", "", ",", "").Replace(strings.ToLower(l.text(n)))
	spelled = strings.Join(strings.Fields(filler.ReplaceAllString(spelled, "")), " ")
	if word := cmp.Or(q.Syntax().Synonyms[spelled], spelled); slices.Contains(choices, word) {
		return word
	}
	return l.oneOf(n, "value", choices...)
}

// ranking reads a list of parameters, as "beta, mu".
func (l *loader) ranking(n *yaml.Node, s *Scenario) string {
	var names []string
	for _, item := range l.items(n) {
		name := l.name(item)
		l.among(item, name, "parameter", s.parameterNames())
		if slices.Contains(names, name) {
			l.errorf(position(item), "%s is listed twice", name)
		}
		names = append(names, name)
	}
	if names == nil {
		l.errorf(position(n), "a ranking lists parameters, the most influential first, such as [beta, mu]")
	}
	return strings.Join(names, ", ")
}

// signOf turns a printed number into the bound that says its sign.
func signOf(v printed.Value) printed.Value {
	if v.Omitted || v.Re.Value == 0 {
		return v
	}
	relation := ">"
	if v.Re.Value < 0 {
		relation = "<"
	}
	return printed.Value{Text: v.Text, Relation: relation, Re: printed.Number{Text: "0", Unit: 1}}
}
