package formula

import (
	"slices"
	"strings"
)

// A symbol is a letter with what is attached to it. A name is one symbol, or several when it is
// spelled out, as beta_h is.
type symbol struct {
	base      string
	subscript string
	label     string   // a superscript that is part of the name
	accents   []string // and primes and stars, which come last in the name
	raised    []token  // a superscript that may be a label or an exponent
	isWord    bool
	bare      bool // the subscript is digits with no underscore, as in beta1
	pos       int
}

func (s symbol) String() string {
	name := s.base
	if s.bare {
		name += s.subscript
	} else if s.subscript != "" {
		name += "_" + s.subscript
	}
	if s.label != "" {
		name += "_" + s.label
	}
	for _, accent := range s.accents {
		name += "_" + accent
	}
	return name
}

func written(symbols []symbol) string {
	var b strings.Builder
	for _, s := range symbols {
		b.WriteString(s.String())
	}
	return b.String()
}

func (t token) startsSymbol() bool {
	return t.kind == letterToken || t.kind == wordToken || t.kind == commandToken && accents[t.text]
}

// run reads symbols up to a space or a superscript.
func (p *parser) run() []symbol {
	symbols := []symbol{p.symbol()}
	for p.peek().startsSymbol() && !p.peek().spaced && symbols[len(symbols)-1].raised == nil {
		symbols = append(symbols, p.symbol())
	}
	return symbols
}

func (p *parser) symbol() symbol {
	t := p.take()
	s := symbol{base: t.text, isWord: t.kind == wordToken, pos: t.pos}
	if t.kind == commandToken {
		s = p.accented(t)
	}
	for p.attach(&s) {
	}
	return s
}

// accented reads the argument of an accent, which may have scripts of its own: \bar{S_h}.
func (p *parser) accented(accent token) symbol {
	inner := p.within(p.argument())
	if !inner.peek().startsSymbol() {
		p.fail(accent.pos, `\%s needs a name after it`, accent.text)
	}
	symbols := inner.run()
	if inner.atTimeArgument() {
		inner.at += len("(t)")
	}
	if inner.peek().kind != endToken {
		p.fail(accent.pos, `\%s is over more than a name`, accent.text)
	}
	s := symbols[len(symbols)-1]
	s.base = written(symbols[:len(symbols)-1]) + s.base
	s.accents = append(s.accents, accent.text)
	s.pos = accent.pos
	return s
}

// attach adds the next script, prime or accent to s, if there is one.
func (p *parser) attach(s *symbol) bool {
	switch t := p.peek(); {
	case t.kind == accentToken:
		s.accents = append(s.accents, p.take().text)
	case p.accept("'"):
		s.accents = append(s.accents, "prime")
	case p.accept("''"):
		s.accents = append(s.accents, "prime", "prime")
	case t.kind == numberToken && !t.spaced && s.subscript == "" && s.raised == nil && digitsPattern.FindString(t.text) == t.text:
		s.subscript, s.bare = p.take().text, true
	case t.kind == numberToken && !t.spaced && p.tokens[p.at-1].kind == letterToken && !p.isTeX && s.subscript != "":
		s.subscript += p.take().text // S_h1
	case p.accept("_"):
		if s.subscript != "" {
			s.subscript += "_"
		}
		s.subscript += scriptText(p.argument())
	case t.is("^") && s.raised == nil && p.atShortSuperscript():
		p.take()
		s.raise(p.argument())
	default:
		return false
	}
	return true
}

// atShortSuperscript reports whether the superscript at hand ends where TeX would end it. In plain
// text it may go on, as in x^alpha and x^-1.
func (p *parser) atShortSuperscript() bool {
	first, second := p.ahead(1), p.ahead(2)
	switch {
	case first.is("{") || first.is("*") || first.is("'") || first.is("∞") || first.is("∘"):
		return true
	case first.kind != letterToken && first.kind != numberToken && first.kind != wordToken:
		return false
	case p.isTeX:
		return true
	}
	goesOn := !second.spaced && (second.startsSymbol() || second.kind == numberToken || second.is("_"))
	goesOn = goesOn || first.kind != numberToken && second.is("(") && !p.isTime(p.ahead(3))
	return !goesOn && !second.is("^")
}

var raisedMarks = map[string]string{"*": "star", "'": "prime", "∞": "inf", "+": "plus", "-": "minus", "∘": "0"}

func (s *symbol) raise(tokens []token) {
	isMark := func(t token) bool { return t.kind == markToken && raisedMarks[t.text] != "" }
	if slices.ContainsFunc(tokens, func(t token) bool { return !isMark(t) }) {
		s.raised = tokens
		return
	}
	for _, t := range tokens {
		s.accents = append(s.accents, raisedMarks[t.text])
	}
}

// scriptText spells a subscript or a label: h \to v is hv.
func scriptText(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		switch {
		case t.kind == markToken && raisedMarks[t.text] != "":
			b.WriteString("_" + raisedMarks[t.text] + "_")
		case t.is("_") || t.is("^"):
			b.WriteString("_")
		case t.kind != markToken && !t.isCommand("leftarrow"):
			b.WriteString(strings.Map(keepInName, t.text))
		}
	}
	return strings.Join(strings.FieldsFunc(b.String(), func(r rune) bool { return r == '_' }), "_")
}

// asLabel returns the symbols with the last one's superscript as part of its name, if it can be.
func asLabel(symbols []symbol) ([]symbol, bool) {
	last := symbols[len(symbols)-1]
	isArithmetic := func(t token) bool {
		return t.kind == commandToken && t.text != "max" && t.text != "min" || t.is("+") || t.is("-") || t.is("/") || strings.Contains(t.text, ".")
	}
	if last.raised == nil || slices.ContainsFunc(last.raised, isArithmetic) {
		return nil, false
	}
	last.label, last.raised = scriptText(last.raised), nil
	return append(slices.Clone(symbols[:len(symbols)-1]), last), true
}

// argument reads what a command or a script applies to: a group, or one token.
func (p *parser) argument() []token {
	start, t := p.at, p.peek()
	switch {
	case t.kind == endToken:
		p.fail(t.pos, "the formula ends where an argument should follow")
	case t.is("{"):
		return p.bracketed()
	}
	p.take()
	return p.tokens[start:p.at]
}

// soleName reads the whole text as one name, with or without (t).
func (p *parser) soleName() (string, bool) {
	p.tokens = trimPunctuation(p.tokens)
	if !p.peek().startsSymbol() {
		return "", false
	}
	symbols := p.run()
	if p.atTimeArgument() {
		p.at += len("(t)")
	}
	if symbols[len(symbols)-1].raised != nil {
		var ok bool
		symbols, ok = asLabel(symbols)
		if !ok {
			return "", false
		}
	}
	name := p.newName(symbols)
	if declared := p.lookup(symbols); len(declared) == 1 && p.kinds[declared[0]] != function {
		name = declared[0]
	}
	return name, p.peek().kind == endToken
}
