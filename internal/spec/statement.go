package spec

import (
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/spec/document"
	"epirepro/internal/unit"
)

// expandStatements trims what a paper prints round a result: the R_0 = of a formula, the \left of a
// tuple, and the unit of a number.
func (l *loader) expandStatements() {
	l.top["r0"] = l.trimResults(l.top["r0"])
	if numbers := l.pairsIfAny(l.top["reproduction"]); numbers != nil {
		for i := range numbers {
			numbers[i].value = l.trimResults(numbers[i].value)
		}
		l.top["reproduction"] = mappingOf(l.top["reproduction"], numbers)
	}
	for _, key := range []string{"claims", "figures"} {
		items := l.items(l.top[key])
		for i := range items {
			items[i] = l.trimResults(items[i])
		}
		if items != nil {
			l.top[key] = document.List(position(l.top[key]), items...)
		}
	}
}

func (l *loader) trimResults(mapping *yaml.Node) *yaml.Node {
	for _, p := range l.pairsIfAny(mapping) {
		n := p.value
		switch key := p.key.Value; {
		case n.Kind != yaml.ScalarNode:
			continue
		case key == "published" || key == "formula":
			n = withPlainBrackets(l.rightSide(n, isSymbol))
		case key == "is" || key == "until":
			n = l.withoutUnit(withPlainBrackets(l.rightSide(n, isSymbol)))
		default:
			continue
		}
		mapping = l.with(mapping, p.key.Value, n)
	}
	return mapping
}

func isSymbol(text string) bool {
	_, isName := undeclared.Name(text)
	_, isRate := derivativeIn(text)
	return isName || isRate || isEntryOrName(text)
}

var leftAndRight = regexp.MustCompile(`^([^=<>!≈]+?) *(?::?= *|(≈|\\approx\b))([^=]+)$`)

// rightSide returns the b of a = b, if isLeft accepts the a, or else n. The sign of a ≈ b stays.
func (l *loader) rightSide(n *yaml.Node, isLeft func(string) bool) *yaml.Node {
	m := leftAndRight.FindStringSubmatchIndex(n.Value)
	if m == nil || !isLeft(strings.Trim(n.Value[m[2]:m[3]], " $&")) {
		return n
	}
	start := m[6]
	if m[4] >= 0 {
		start = m[4]
	}
	return document.Scalar(l.inside(n, len([]rune(n.Value[:start]))), n.Value[start:])
}

var texTuple = regexp.MustCompile(`(?s)^[$\s]*\\(?:left|[bB]igg?l?) ?\((.*,.*)\\(?:right|[bB]igg?r?) ?\)[$\s.,]*$`)

// withPlainBrackets writes \left(a, b\right) as (a, b).
func withPlainBrackets(n *yaml.Node) *yaml.Node {
	m := texTuple.FindStringSubmatch(n.Value)
	if m == nil || len(SplitList(strings.ReplaceAll(m[1], `\,`, " "))) < 2 {
		return n
	}
	return document.Scalar(position(n), "("+strings.ReplaceAll(m[1], `\,`, " ")+")")
}

// withoutUnit drops the unit of a result. A unit of time must be the model's, since nothing is converted.
func (l *loader) withoutUnit(n *yaml.Node) *yaml.Node {
	value, printedUnit, found := l.cutUnit(n)
	if !found {
		return n
	}
	own := unit.Times(l.text(l.child(l.top["model"], "time")))
	if times := unit.Times(printedUnit); times != nil && !slices.Equal(times, own) {
		l.errorf(position(n), "the unit %s must be the model's unit of time, given as model.time; nothing is converted", printedUnit)
	}
	return value
}
