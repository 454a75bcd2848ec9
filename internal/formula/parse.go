package formula

import (
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/expr"
)

// Levels of binding, loosest first.
const (
	conditionLevel = iota
	sumLevel
	productLevel
	powerLevel
	atomLevel
)

// A phrase is part of a formula in plain syntax, with how tightly its own operator binds.
type phrase struct {
	text  string
	level int
}

// at returns the text, in brackets if it binds more loosely than level.
func (f phrase) at(level int) string {
	if f.level < level {
		return "(" + f.text + ")"
	}
	return f.text
}

func power(base, exponent phrase) phrase {
	return phrase{base.at(atomLevel) + "^" + exponent.at(atomLevel), powerLevel}
}

func quotient(above, below phrase) phrase {
	return phrase{above.at(productLevel) + "/" + below.at(powerLevel), productLevel}
}

func multiply(factors []phrase) phrase {
	if len(factors) == 1 {
		return factors[0]
	}
	texts := make([]string, len(factors))
	for i, f := range factors {
		texts[i] = f.at(productLevel)
	}
	return phrase{strings.Join(texts, "*"), productLevel}
}

type parser struct {
	*Reader
	source  []rune
	tokens  []token
	at      int
	end     int // the position after the last token
	depth   int
	isTeX   bool // a script without braces is one character
	inBars  bool // a bar closes |x|
	inCall  bool // a comma parts arguments
	reading *Reading
}

func (p *parser) ahead(n int) token {
	if p.at+n < len(p.tokens) {
		return p.tokens[p.at+n]
	}
	return token{pos: p.end}
}

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) take() token {
	t := p.peek()
	p.at++
	return t
}

func (p *parser) accept(mark string) bool {
	found := p.peek().is(mark)
	if found {
		p.at++
	}
	return found
}

func (p *parser) fail(pos int, format string, args ...any) {
	panic(&Error{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func (p *parser) doubt(text string) {
	if !slices.Contains(p.reading.Doubts, text) {
		p.reading.Doubts = append(p.reading.Doubts, text)
	}
}

// ambiguous refuses text with two readings. With open names it notes that the first was taken.
func (p *parser) ambiguous(pos int, taken, other string) {
	if !p.names.Open {
		message := fmt.Sprintf("this can be read as %s or as %s; write the one that is meant", taken, other)
		panic(&Error{Pos: pos, Message: message, Ambiguous: true})
	}
	p.doubt(fmt.Sprintf("read as %s, but it may mean %s", taken, other))
}

func (p *parser) descend() {
	p.depth++
	if p.depth > expr.MaxDepth {
		p.fail(p.peek().pos, "the formula is nested more than %d deep", expr.MaxDepth)
	}
}

// within returns a parser for tokens that have just been passed over.
func (p *parser) within(tokens []token) *parser {
	inner := *p
	inner.tokens, inner.at, inner.inBars, inner.inCall = tokens, 0, false, false
	inner.end = p.tokens[min(p.at, len(p.tokens))-1].pos
	inner.descend()
	return &inner
}

// bracketed passes over the bracket at hand, and returns what is inside it.
func (p *parser) bracketed() []token {
	open, end := p.peek(), closing(p.tokens, p.at)
	if end < 0 {
		p.fail(open.pos, "this %s is never closed", open.text)
	}
	if closer := p.tokens[end]; closer.text != closers[open.text] {
		p.fail(closer.pos, "got %s, want %s", closer.text, closers[open.text])
	}
	inside := p.tokens[p.at+1 : end]
	p.at = end + 1
	return inside
}

// whole reads all the tokens as one expression.
func (p *parser) whole() phrase {
	f := p.condition()
	if p.peek().isCommand("over") {
		p.take()
		f = quotient(f, p.sum())
	}
	p.wantEnd()
	return f
}

func (p *parser) wantEnd() {
	if t := p.peek(); t.kind != endToken {
		p.fail(t.pos, "got %s, want an operator or the end of the formula", t.text)
	}
}

var relations = set("< <= > >= = !=")

// condition reads sums joined by relations, and, or. The plain syntax binds them as print does.
func (p *parser) condition() phrase {
	f := p.sum()
	for {
		word, width := p.connective()
		if t := p.peek(); t.kind == markToken && relations[t.text] {
			word, width = t.text, 1
		}
		if width == 0 {
			return f
		}
		p.at += width
		f = phrase{f.text + " " + word + " " + p.sum().text, conditionLevel}
	}
}

// connective returns the and or the or at hand, and how many tokens spell it.
func (p *parser) connective() (word string, width int) {
	t := p.peek()
	switch {
	case t.is("&&"):
		return "and", 1
	case t.text == "and" || t.text == "or":
		return t.text, 1
	}
	for width <= len("and") && p.ahead(width).kind == letterToken && (width == 0 || !p.ahead(width).spaced) {
		word += p.ahead(width).text
		width++
	}
	next := p.ahead(width)
	endsWord := next.spaced || next.is("(")
	if (word == "and" || word == "or") && endsWord {
		return word, width
	}
	return "", 0
}

func (p *parser) atSign() bool { return p.peek().is("+") || p.peek().is("-") }

// signs reads a run of signs, and reports whether they come to a minus.
func (p *parser) signs() (negative bool) {
	for p.atSign() {
		negative = negative != p.take().is("-")
	}
	return negative
}

func (p *parser) sum() phrase {
	negative := p.signs()
	first := p.product()
	if negative {
		first = phrase{"-" + first.at(productLevel), sumLevel}
	}
	if !p.atSign() {
		return first
	}
	var b strings.Builder
	b.WriteString(first.at(sumLevel))
	for p.atSign() {
		if p.names.Open && (p.ahead(1).is("+") || p.ahead(1).is("-")) {
			p.doubt("two signs stand in a row")
		}
		if p.signs() {
			b.WriteString(" - ")
		} else {
			b.WriteString(" + ")
		}
		b.WriteString(p.product().at(productLevel))
	}
	return phrase{b.String(), sumLevel}
}

func (p *parser) product() phrase {
	f := multiply(p.juxtaposed())
	for {
		switch t := p.peek(); {
		case t.is("*") || t.is(".") && p.names.Open:
			p.take()
			f = multiply([]phrase{f, multiply(p.signedFactors())})
		case p.accept("/"):
			f = p.divide(f, p.signedFactors(), t.pos)
		default:
			return f
		}
	}
}

func (p *parser) signedFactors() []phrase {
	negative := p.signs()
	factors := p.juxtaposed()
	if negative {
		factors[0] = phrase{"-" + factors[0].at(productLevel), sumLevel}
	}
	return factors
}

// divide deals with a slash. Readers disagree on whether the I of S/N I is under the bar.
func (p *parser) divide(above phrase, below []phrase, pos int) phrase {
	all := quotient(above, multiply(below))
	if len(below) == 1 {
		return all
	}
	first := multiply(append([]phrase{quotient(above, below[0])}, below[1:]...))
	if p.names.Open && p.kinds[below[len(below)-1].text] != state {
		p.ambiguous(pos, all.text, first.text)
		return all
	}
	p.ambiguous(pos, first.text, all.text)
	return first
}

// juxtaposed reads factors with no operator between them.
func (p *parser) juxtaposed() []phrase {
	factors := p.factors()
	for p.atFactor() {
		t, before := p.peek(), factors[len(factors)-1]
		if t.kind == numberToken && (!p.names.Open || p.tokens[p.at-1].kind == numberToken) {
			p.fail(t.pos, "an operator is missing before %s; write * for a product, or ^ for a power", t.text)
		}
		if t.kind == numberToken {
			p.ambiguous(t.pos, before.text+"*"+t.text, before.text+"^"+t.text)
		}
		startsWithSign := p.ahead(1).isOperator()
		more := p.factors()
		if t.is("{") && p.isTeX && !p.names.Open && (startsWithSign || strings.HasPrefix(more[0].text, "(")) {
			p.fail(t.pos, "TeX does not show these braces; write ( ) if they are brackets, or leave them out")
		}
		factors = append(factors, more...)
	}
	return factors
}

func (p *parser) atFactor() bool {
	t := p.peek()
	if _, width := p.connective(); width > 0 || t.isCommand("over") {
		return false
	}
	return t.startsSymbol() || t.opens() || t.kind == numberToken || t.kind == commandToken || t.is("√") || t.is("|") && !p.inBars
}
