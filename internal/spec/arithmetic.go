package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/spec/document"
)

// Names of the kinds that the loader makes for itself, since they have no name in a spec.
const (
	ArithmeticKind  = "(arithmetic)"
	NamedNumberKind = "(number)"
)

// TermName is the name that stands for the kth of a quantity's Terms in its Subject.
func TermName(k int) string { return fmt.Sprint("term__", k) }

func namedNumber(name string) *Quantity {
	return &Quantity{Kind: kinds[NamedNumberKind], Text: name, Number: name}
}

// A span is where a quantity stands in some text.
type span struct{ start, end int }

var (
	leadingName = regexp.MustCompile(`^\pL[\pL\pN_]*`)
	// A name that follows one of these is the tail of a number or of another name.
	insideWord = regexp.MustCompile(`[\pL\pN_.\\]$`)
)

// findTerms returns the places of the outermost quantities in a text.
func (l *loader) findTerms(text string, s *Scenario) (terms []span) {
	for i := 0; i < len(text); {
		name := leadingName.FindString(text[i:])
		if name == "" || insideWord.MatchString(text[max(0, i-utf8.UTFMax):i]) {
			i++
			continue
		}
		end := termEnd(text, i+len(name))
		if !l.isQuantity(name, text[i+len(name):end], s) {
			i += len(name)
			continue
		}
		terms = append(terms, span{i, end})
		i = end
	}
	return terms
}

// termEnd passes over the brackets and the entry that may follow a name which ends at i.
func termEnd(text string, i int) int {
	if rest := strings.TrimLeft(text[i:], " "); strings.HasPrefix(rest, "(") {
		i = closingEnd(text, len(text)-len(rest))
	}
	if !strings.HasPrefix(text[i:], ".") {
		return i
	}
	i += 1 + len(leadingName.FindString(text[i+1:]))
	if strings.HasPrefix(text[i:], "(") || strings.HasPrefix(text[i:], "[") {
		return closingEnd(text, i)
	}
	return i
}

// closingEnd returns the place after the bracket that closes the one at i, or the end of the text.
func closingEnd(text string, i int) int {
	for depth := 0; i < len(text); i++ {
		switch text[i] {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		}
		if depth == 0 {
			return i + 1
		}
	}
	return i
}

// isQuantity reports whether a name, with what follows it, is a quantity. A name that the spec
// declares keeps that meaning where it stands alone.
func (l *loader) isQuantity(name, tail string, s *Scenario) bool {
	name = l.canonical(name)
	switch {
	case name == "R0" || l.Reproduction(name) != nil:
		return true
	case tail == "" && l.scopes[s].kinds[name] != 0:
		return false
	case l.scopes[s].kinds[name] != 0 && !strings.HasPrefix(tail, ".") && kinds[name] == nil:
		return false // a state or a parameter before a bracket, though an equilibrium has its name
	}
	return l.NamedPoint(name) != nil || isKindName(name)
}

// isArithmetic tells an expression from a single quantity. After a point and a dot, as in
// endemic.I/N, the rest is the entry unless it holds another quantity.
func (l *loader) isArithmetic(text string, terms []span, s *Scenario) bool {
	if kind := kinds[text]; kind != nil && kind.Syntax().Shape != Scalar { // V is the matrix, even beside a state V
		return false
	}
	if len(terms) == 0 {
		return l.isOfParameters(text, s)
	}
	if len(terms) > 1 || terms[0].start > 0 {
		return true
	}
	kind, name, entry, _ := LookUp(text)
	isPoint := kind != nil && kind.Syntax().Entry != nil || l.NamedPoint(name) != nil
	return terms[0].end < len(text) && !(isPoint && entry != "")
}

// isOfParameters reports text that names parameters and no state, such as beta/gamma.
func (l *loader) isOfParameters(text string, s *Scenario) bool {
	tree, err := expr.Parse(text)
	if err != nil {
		return false
	}
	scope, names := l.scopes[s], tree.Names()
	isUnknown := func(name string) bool { return scope.kinds[name] == 0 || scope.kinds[name] == stateName }
	hasStates := func(name string) bool { return scope.usages[name]&(usesState|usesTime) != 0 }
	return names != nil && !slices.ContainsFunc(names, isUnknown) && !slices.ContainsFunc(names, hasStates)
}

// arithmetic reads an expression of quantities and parameters.
func (l *loader) arithmetic(n *yaml.Node, text string, terms []span, s *Scenario) *Quantity {
	q := &Quantity{Kind: kinds[ArithmeticKind], Text: text}
	before := len(l.errors)
	var rewritten strings.Builder
	last := 0
	for k, place := range terms {
		term := l.number(n, text[place.start:place.end], s)
		if term == nil {
			return nil
		}
		q.Terms = append(q.Terms, term)
		l.vocabulary.add(&l.vocabulary.Constants, TermName(k))
		rewritten.WriteString(text[last:place.start] + TermName(k))
		last = place.end
	}
	e := l.expression(document.Scalar(position(n), rewritten.String()+text[last:]))
	q.Subject = l.openNumbers(q, e.Node, s)
	e.locate = func(int) Pos { return position(n) } // the offsets are those of the rewritten text
	e.Node = q.WithTerms(func(int) float64 { return 1 })
	if uses := l.scopes[s].check(e, usesState); uses&usesState != 0 && !q.isAtOnePoint() {
		l.errorf(position(n), "%s names a state without saying where to take it; write endemic.I, dfe.S or at(I, 30)", text)
	}
	if len(l.errors) > before {
		return nil
	}
	return q
}

// maxOpened bounds the definitions that are written out, since each can double an expression.
const maxOpened = 16

// openNumbers writes out the definitions that hold a reproduction number, which becomes a term.
func (l *loader) openNumbers(q *Quantity, subject *expr.Node, s *Scenario) *expr.Node {
	scope, opened := l.scopes[s], map[string]*expr.Node{}
	left := maxOpened
	var open func(*expr.Node) *expr.Node
	open = func(n *expr.Node) *expr.Node {
		if n.Op != expr.Name || opened[n.Name] != nil || len(l.errors) > 0 {
			return opened[n.Name]
		}
		switch isUndeclared := scope.kinds[n.Name] == 0; {
		case scope.kinds[n.Name] == definedName && scope.usages[n.Name]&usesR0 != 0 && left > 0:
			left--
			opened[n.Name] = scope.values[n.Name].Rewrite(open)
		case isUndeclared && n.Name == "R0":
			opened[n.Name], q.Terms = expr.Variable(TermName(len(q.Terms))), append(q.Terms, BasicNumber())
		case isUndeclared && l.Reproduction(n.Name) != nil:
			opened[n.Name], q.Terms = expr.Variable(TermName(len(q.Terms))), append(q.Terms, namedNumber(n.Name))
		}
		return opened[n.Name]
	}
	return subject.Rewrite(open)
}

// number reads a quantity that is part of another, and so must be one number.
func (l *loader) number(n *yaml.Node, text string, s *Scenario) *Quantity {
	q := l.quantity(n, text, s)
	if q != nil && !q.IsFunctionOfParameters() {
		l.errorf(position(l.part(n, text)), "got %s, want a single number such as R0, endemic.I or peak(I)", q.Text)
		return nil
	}
	return q
}

// WithTerms returns the Subject with a number in place of each of the Terms.
func (q *Quantity) WithTerms(value func(k int) float64) *expr.Node {
	return q.Subject.Rewrite(func(n *expr.Node) *expr.Node {
		for k := range q.Terms {
			if n.Op == expr.Name && n.Name == TermName(k) {
				return expr.Constant(value(k))
			}
		}
		return nil
	})
}

// isAtOnePoint reports that the terms include entries of a point, and of no second one. A state
// beside them, as in 100*endemic.I/N, is then taken there too.
func (q *Quantity) isAtOnePoint() bool {
	var points []string
	for _, term := range q.Terms {
		if term.IsEntry() {
			points = append(points, term.Point)
		}
	}
	return len(slices.Compact(points)) == 1
}

// IsCompound reports text that is arithmetic on quantities, going by its form alone. What follows a
// point's dot is its entry, unless that holds another dot.
func IsCompound(text string) bool {
	rest := text[termEnd(text, len(leadingName.FindString(text))):]
	_, entry, arguments := SplitQuantity(text)
	return rest != "" && (entry == "" || arguments != nil || dottedName.MatchString(rest))
}

var dottedName = regexp.MustCompile(`\pL\pN*\.\pL`)
