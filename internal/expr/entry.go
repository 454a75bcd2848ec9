package expr

import (
	"strings"
	"unicode"
)

// An entry of an indexed model, such as S[3] or C[i,j], is a Name that ends in its subscripts.

// Entry returns the name of an entry.
func Entry(family string, subscripts ...string) string {
	return family + "[" + strings.Join(subscripts, ",") + "]"
}

// SplitEntry undoes Entry. Any other name has no subscripts.
func SplitEntry(name string) (family string, subscripts []string) {
	open := strings.IndexByte(name, '[')
	if open < 1 || !strings.HasSuffix(name, "]") {
		return name, nil
	}
	depth, start := 0, open+1
	for i := start; i < len(name); i++ {
		switch c := name[i]; {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == ',' && depth == 0, i == len(name)-1:
			subscripts = append(subscripts, name[start:i])
			start = i + 1
		}
	}
	return name[:open], subscripts
}

// tightSubscripts gives subscripts one spelling: no spaces, and a plain minus.
func tightSubscripts(name string) string {
	family, subscripts, found := strings.Cut(name, "[")
	if !found {
		return name
	}
	return family + "[" + strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return -1
		case r == '−' || r == '–':
			return '-'
		}
		return r
	}, subscripts)
}

// name scans a name, with the subscripts that may follow it directly.
func (s *scanner) name() string {
	start := s.at
	word := s.span(continuesName)
	if s.peek(0) != '[' || word == "and" || word == "or" {
		return Normalize(word)
	}
	for end := s.at + 1; end < len(s.source) && s.source[end] != '['; end++ {
		if s.source[end] == ']' {
			s.at = end + 1
			break
		}
	}
	return Normalize(string(s.source[start:s.at]))
}

// IsSummation reports whether n is sum(j in i, term). Args holds the "j in i" as a Name, and the term.
// A summation must be written out before it can be evaluated.
func (n *Node) IsSummation() bool { return n.Op == Call && n.Name == "sum" }

// Summation returns the parts of sum(j in i, term). Those of sum(i, term) are i, i and term.
func (n *Node) Summation() (variable, index string, term *Node) {
	variable, index, found := strings.Cut(n.Args[0].Name, " in ")
	if !found {
		index = variable
	}
	return variable, index, n.Args[1]
}

// SumOver returns the node for sum(variable in index, term).
func SumOver(variable, index string, term *Node) *Node {
	if variable != index {
		variable += " in " + index
	}
	return &Node{Op: Call, Name: "sum", Args: []*Node{Variable(variable), term}}
}

// summation reads the bracket of sum(j in i, term). In sum(S) it is just S, which is already a total.
func (p *parser) summation(name token) *Node {
	const usage = "a sum is written sum(j in i, C[i, j]*I[j]), with i under model.indices"
	word := func() string {
		p.advance()
		if p.token.kind != nameToken || !IsName(p.token.text) {
			p.fail(p.token.pos, usage)
		}
		return p.token.text
	}
	open := p.token
	variable := word()
	index, at := variable, p.token.pos
	p.advance()
	if p.accept(")") {
		return &Node{Op: Name, Name: variable, Pos: at}
	}
	if p.token.text == "in" {
		index = word()
		p.advance()
	}
	if p.token.text != "," {
		p.fail(p.token.pos, usage)
	}
	p.token = open // the rest is read as the inside of that bracket
	sum := SumOver(variable, index, p.bracketed(")", false)[0])
	sum.Pos = name.pos
	return sum
}

// summation typesets Σ with its variable below.
func (m *markup) summation(n *Node) string {
	variable, _, term := n.Summation()
	return m.join("", m.sigma(m.name(variable)), m.set(term, productLevel))
}

// subscriptText typesets one subscript, which may be arithmetic on an index.
func (m *markup) subscriptText(text string) string {
	first := []rune(text + " ")[0]
	if n, err := Parse(text); err == nil && n.Op != Name && (startsName(first) || strings.ContainsAny(text, "*(")) {
		return m.set(n, orLevel)
	}
	return m.identifier(text)
}
