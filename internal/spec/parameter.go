package spec

import (
	"cmp"
	"regexp"
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/spec/document"
	"epirepro/internal/unit"
)

// parameter reads a value or its long form, over what it inherits.
func (l *loader) parameter(n *yaml.Node, p Parameter) Parameter {
	f := map[string]*yaml.Node{"value": n}
	if n.Kind == yaml.MappingNode {
		f = l.fields(n, "parameter")
	}
	rounded := p.Rounding > 0
	if array := cmp.Or(f["file"], f["column"]); array != nil {
		l.errorf(position(array), "a file gives the entries of a list or a matrix, so the model needs its indices, as in `indices: {i: 16}`")
		f["value"] = document.Scalar(position(array), "1")
	}
	if value := f["value"]; value != nil {
		l.value(&p, value, f["unit"])
		p.Where, p.Assumed = "", false
		p.RangeBeside = f["range"] != nil
	} else if p.Value.Node == nil {
		l.errorf(position(n), "%s has no value; add `value:`", p.Name)
		p.Value, p.number = Expr{Node: expr.Constant(1)}, &printed.Number{}
	}
	if f["about"] != nil {
		p.About = l.text(f["about"])
	}
	if f["unit"] != nil {
		p.Unit = l.text(f["unit"])
	}
	if f["where"] != nil {
		p.Where = l.text(f["where"])
	}
	if f["range"] != nil {
		p.Range = l.interval(f["range"])
	}
	if f["assumed"] != nil {
		p.Assumed = l.flag(f["assumed"])
	}
	if f["rounded"] != nil {
		rounded = l.flag(f["rounded"])
		if rounded && p.number == nil {
			l.errorf(position(f["rounded"]), "only a single printed number can be rounded, and %s is %s", p.Name, p.Value.Text)
		}
	}
	p.Rounding = 0
	if rounded && p.number != nil {
		p.Rounding = p.number.Unit / 2
	}
	return p
}

// value reads a parameter's value, and the unit that may follow it.
func (l *loader) value(p *Parameter, n, statedUnit *yaml.Node) {
	if bare, printedUnit, found := l.cutUnit(n); found {
		stated, beside := unit.Times(l.text(statedUnit)), unit.Times(printedUnit)
		if stated != nil && beside != nil && !slices.Equal(stated, beside) {
			l.errorf(position(statedUnit), "%s has two units, %s and %s; give one", p.Name, printedUnit, l.text(statedUnit))
		}
		n, p.Unit = bare, printedUnit
	}
	p.Value, p.number = l.numberOrExpression(n)
	switch {
	case p.number != nil:
	case IsSpan(p.Value.Node) || isFallingSpan(p.Value.Node, n.Value):
		l.errorf(p.Value.At, "%s looks like a range, not a subtraction; write {value: ..., range: [low, high]}, or a subtraction as a - b, with a hyphen between spaces", l.text(n))
	case isDifference(p.Value.Node) && !isShare(p.Value.Node) && tightDash.MatchString(n.Value):
		l.noticef(p.Value.At, "%s = %s is read as a subtraction; if it is a range, write {value: ..., range: [low, high]}", p.Name, l.text(n))
	}
}

// cutUnit parts a value from its unit. A word that the spec declares is no unit, so 2/d stays a quotient.
func (l *loader) cutUnit(n *yaml.Node) (value *yaml.Node, printedUnit string, found bool) {
	text, printedUnit, found := unit.Cut(n.Value)
	if !found {
		return nil, "", false
	}
	words := unit.Words(printedUnit)
	i := slices.IndexFunc(words, func(word string) bool { return l.vocabulary.declared[word] })
	if i >= 0 && words[0] != "per" {
		if _, err := expr.ParseStyled(n.Value, l.style, nil); err != nil {
			l.errorf(position(n), "%s may be a unit here, or the name that the spec declares; write {value: %s, unit: ...} for a unit, and * for a product", words[i], text)
		}
		return nil, "", false
	}
	// A lone letter is more often a name that was never given a value.
	if len(words) == 1 && len(words[0]) == 1 && !inverseLetter.MatchString(n.Value) {
		return nil, "", false
	}
	value = document.Scalar(position(n), text)
	value.Style = n.Style
	if b, isBound := l.bindings[n]; isBound {
		l.bindings[value] = b
	}
	return value, printedUnit, true
}

var (
	inverseLetter = regexp.MustCompile(`[ ({][dhy]\}? ?[-−–^⁻]| [dh]$|[\d ]/ ?[dh]$`)
	enDash        = regexp.MustCompile(`[^eE^({] ?[–—‒] ?[\d.(]`)
	tightDash     = regexp.MustCompile(`[\d)%][-−‐‑‒][\d.(]`)
)

// isDifference reports a - b, where both are made of numbers alone.
func isDifference(n *expr.Node) bool {
	return n.Op == expr.Sum && len(n.Args) == 2 && n.Args[1].Op == expr.Neg && n.Names() == nil
}

// isShare reports a difference such as 1 - 0.3.
func isShare(n *expr.Node) bool { return n.Args[0].Op == expr.Number && n.Args[0].Value == 1 }

// IsSpan reports two numbers with a dash between them, the smaller first: 7-14, or 1/14–1/7.
func IsSpan(n *expr.Node) bool { return isDifference(n) && n.Evaluate(nil) < 0 }

// isFallingSpan reports a range with its larger end first. The signs of one are the en dash of a
// typeset range, or the reciprocals of two durations with no space between them: 1/7-1/14.
func isFallingSpan(n *expr.Node, text string) bool {
	if !isDifference(n) || isShare(n) {
		return false
	}
	isQuotient := func(m *expr.Node) bool { return m.Op == expr.Product && m.Args[len(m.Args)-1].Op == expr.Inverse }
	reciprocals := isQuotient(n.Args[0]) && isQuotient(n.Args[1].Args[0])
	return enDash.MatchString(text) || reciprocals && tightDash.MatchString(text)
}
