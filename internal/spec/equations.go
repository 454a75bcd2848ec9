package spec

import (
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/formula"
	"epirepro/internal/spec/document"
)

// expandEquations turns whole equations, one on a line or in a list, into mappings, and left sides
// such as dS/dt into the names of states.
func (l *loader) expandEquations() {
	root := document.Mapping(document.Start)
	for _, key := range []string{"parameters", "initial"} {
		root = l.with(root, key, l.top[key])
	}
	model := l.top["model"]
	for _, key := range []string{"equations", "define"} {
		root = l.with(root, key, l.child(model, key))
	}
	root, rates := l.sortStatements(root)
	l.top["parameters"], l.top["initial"] = l.child(root, "parameters"), l.child(root, "initial")
	for _, key := range []string{"equations", "define"} {
		model = l.with(model, key, l.child(root, key))
	}

	scenarios := l.pairsIfAny(l.top["scenarios"])
	for i := range scenarios {
		var own []leftSide
		scenarios[i].value, own = l.sortStatements(scenarios[i].value)
		rates = append(rates, own...)
	}
	if scenarios != nil {
		l.top["scenarios"] = mappingOf(l.top["scenarios"], scenarios)
	}
	l.top["model"] = l.withOrder(model, rates)
}

// A leftSide is the derivative that an equation starts with.
type leftSide struct {
	formula.Rate
	at Pos
}

// sortStatements rewrites the equations, define, parameters and initial of a mapping. Among whole
// equations, one such as N = S + I goes to define, and S(0) = 99 to initial.
func (l *loader) sortStatements(parent *yaml.Node) (*yaml.Node, []leftSide) {
	for _, key := range []string{"define", "parameters", "initial"} {
		if n := l.child(parent, key); isStatements(n) {
			parent = l.with(parent, key, mappingOf(n, l.statements(n)))
		}
	}
	n := l.child(parent, "equations")
	whole := isStatements(n)
	entries := l.pairsIfAny(n)
	if whole {
		entries = l.statements(n)
	}
	var rates []leftSide
	sorted, changed := map[string][]pair{}, whole
	for _, p := range entries {
		rate, isRate := derivativeIn(p.key.Value)
		if right := l.rightSide(p.value, func(left string) bool { return isRateOf(left, p.key) }); right != p.value {
			p.value, changed = right, true
		}
		section := "equations"
		switch {
		case isRate:
			rates = append(rates, leftSide{rate, position(p.key)})
			p.key = document.Scalar(position(p.key), rate.State)
		case whole && strings.HasSuffix(p.key.Value, "(0)"):
			section = "initial"
		case whole:
			section = "define"
		}
		sorted[section] = append(sorted[section], p)
	}
	if changed || rates != nil {
		parent = l.with(parent, "equations", mappingOf(n, sorted["equations"]))
	}
	for _, key := range []string{"define", "initial"} {
		if sorted[key] != nil {
			parent = l.with(parent, key, mappingOf(n, slices.Concat(sorted[key], l.pairs(l.child(parent, key), key))))
		}
	}
	return parent, rates
}

var subscripts = regexp.MustCompile(`\[[^\[\]]*\]`)

// derivativeIn reads a left side. The subscripts of dS[i]/dt stay with the state.
func derivativeIn(text string) (formula.Rate, bool) {
	if isEntryOrName(text) {
		return formula.Rate{}, false
	}
	subscript := subscripts.FindString(text)
	rate, ok := undeclared.Derivative(strings.Replace(text, subscript, "", 1))
	rate.State += subscript
	return rate, ok
}

// isRateOf reports that text is the first derivative of the state that a key names, as in `S: S' = ...`.
func isRateOf(text string, key *yaml.Node) bool {
	rate, ok := derivativeIn(text)
	return ok && rate.Order == "" && rate.State == key.Value
}

// isStatements reports text with an equals sign, or a list of such texts.
func isStatements(n *yaml.Node) bool {
	if n != nil && n.Kind == yaml.SequenceNode && len(n.Content) > 0 {
		n = n.Content[0]
	}
	return n != nil && n.Kind == yaml.ScalarNode && strings.Contains(n.Value, "=")
}

var comment = regexp.MustCompile(`(?m)(?:^| )[#%](?: .*|[^ \n].*)?$`)

// statements reads equations into their left and right sides.
func (l *loader) statements(n *yaml.Node) []pair {
	var pairs []pair
	for _, item := range l.items(n) {
		if item.Kind != yaml.ScalarNode {
			l.errorf(position(item), "want a whole equation here, such as S' = -beta*S*I")
			continue
		}
		text := comment.ReplaceAllStringFunc(l.document.Unfolded(item), blankComment)
		node := func(side formula.Side) *yaml.Node { return document.Scalar(l.inside(item, side.Pos), side.Text) }
		for _, s := range formula.Statements(text, true) {
			switch {
			case l.full():
				return pairs
			case len(s.Sides) == 1:
				l.errorf(position(node(s.Sides[0])), "%s is no equation, and does not go on from the one before; leave it out, or start it with + or -", s.Sides[0].Text)
			case len(s.Sides) > 2:
				l.errorf(position(node(s.Sides[2])), "this equation has a second equals sign; write one equation on each line, with one right side")
			case s.Sides[0].Text == "" || s.Sides[1].Text == "":
				l.errorf(l.inside(item, max(s.Sides[0].Pos, s.Sides[1].Pos)), "one side of this equation is missing")
			default:
				pairs = append(pairs, pair{node(s.Sides[0]), node(s.Sides[1])})
			}
		}
	}
	return pairs
}

// blankComment keeps the positions after a comment. A % is TeX's comment only at the start of a
// line, since after a number it means per cent.
func blankComment(comment string) string {
	if strings.HasPrefix(comment, " %") {
		return comment
	}
	return strings.Repeat(" ", len([]rune(comment)))
}

// The names that papers put on a fractional operator, as model.derivative has them.
var fractionalKinds = map[string]string{"": "", "C": "", "CF": "caputo-fabrizio", "AB": "atangana-baleanu", "ABC": "atangana-baleanu"}

// withOrder adds to the model what its left sides say of a fractional derivative.
func (l *loader) withOrder(model *yaml.Node, rates []leftSide) *yaml.Node {
	if len(rates) == 0 || model == nil {
		return model
	}
	first := rates[0]
	for _, r := range rates {
		otherTime := r.Time != "" && first.Time != "" && r.Time != first.Time
		if r.Order != first.Order || fractionalKinds[r.Kind] != fractionalKinds[first.Kind] || otherTime {
			l.errorf(r.at, "this derivative is not of the same order, kind and variable as that of %s; a model has one of each", first.State)
		}
	}
	kind, known := fractionalKinds[first.Kind]
	if !known {
		l.errorf(first.at, "a derivative of the kind %s cannot be computed here; Caputo's can", first.Kind)
	}
	for _, implied := range [][2]string{{"order", first.Order}, {"derivative", kind}} {
		if key, value := implied[0], implied[1]; value != "" && l.child(model, key) == nil {
			model = l.with(model, key, document.Scalar(first.at, value))
		}
	}
	return model
}
