package formula

import (
	"slices"
	"strings"
)

// factors reads one factor with its exponent, or several if they are written as one word.
func (p *parser) factors() []phrase {
	p.descend()
	defer func() { p.depth-- }()
	var factors []phrase
	if p.peek().startsSymbol() {
		factors = p.named()
	} else {
		factors = []phrase{p.atom()}
	}
	if p.accept("^") {
		last := &factors[len(factors)-1]
		*last = p.raise(*last, p.exponent(*last))
	}
	return factors
}

// raise writes a power. That of an e which is not declared is the exponential.
func (p *parser) raise(base, exponent phrase) phrase {
	if base.text == "e" && p.isEuler() {
		return phrase{"exp(" + exponent.text + ")", atomLevel}
	}
	return power(base, exponent)
}

func (p *parser) isEuler() bool {
	return p.kinds["e"] == unlisted || p.names.Open && p.kinds["e"] != state
}

func (p *parser) exponent(base phrase) phrase {
	t := p.peek()
	if t.is("{") || p.isTeX && t.kind == letterToken {
		return p.within(p.argument()).whole()
	}
	negative := p.signs()
	factors := p.factors()
	if negative && p.atFactor() {
		factors = append(factors, p.juxtaposed()...)
	}
	first, all := factors[0], multiply(factors)
	if negative {
		first = phrase{"-" + first.at(productLevel), sumLevel}
		all = phrase{"-" + all.at(productLevel), sumLevel}
	}
	if len(factors) > 1 {
		p.ambiguous(t.pos, p.raise(base, all).text, p.raise(base, first).text+"*"+multiply(factors[1:]).text)
	}
	return all
}

func (p *parser) atom() phrase {
	t := p.peek()
	if t.opens() {
		inside := p.within(p.bracketed()).whole()
		if inside.level == atomLevel || t.is("{") && inside.level > sumLevel {
			return inside
		}
		return phrase{"(" + inside.text + ")", atomLevel}
	}
	p.take()
	switch {
	case t.kind == numberToken:
		return p.number(t)
	case t.isCommand("frac"):
		return p.fraction()
	case t.isCommand("sqrt") || t.is("√"):
		return p.root(t)
	case t.kind == commandToken && p.kinds[t.text] == function:
		return p.call(t.text, t.pos, nil)
	case t.kind == commandToken:
		p.fail(t.pos, `\%s has no meaning in a formula here`, t.text)
	case t.is("|"):
		return p.absolute(t)
	case t.kind == endToken:
		p.fail(t.pos, "the formula ends where a number, a name or ( should follow")
	}
	p.fail(t.pos, "got %s, want a number, a name or (", t.text)
	return phrase{}
}

// number reads a number, and refuses those that a PDF has left with two readings.
func (p *parser) number(t token) phrase {
	text := t.text
	for !p.inCall && p.peek().is(",") && p.ahead(1).kind == numberToken && !p.peek().spaced && !p.ahead(1).spaced {
		text += p.take().text + p.take().text
	}
	if p.accept("%") {
		text += "%"
	}
	operator, next := p.peek(), p.ahead(1)
	if operator.is("*") && next.text == "10" && p.ahead(2).is("-") && p.ahead(3).kind == numberToken {
		p.fail(t.pos, "this may be %s*10^-%s that lost its superscript; write that, or put brackets round the product", text, p.ahead(3).text)
	}
	isTight := operator.is("*") && next.kind == numberToken && !operator.spaced && !next.spaced
	if isTight && !p.isTeX && !p.ahead(2).is("^") && p.source[operator.pos] != '*' {
		p.fail(t.pos, "this looks like one pasted number, and could be read in two ways; write it like 0.75 or 5e-3, and use * for a product")
	}
	return phrase{text, atomLevel}
}

func (p *parser) fraction() phrase {
	if t := p.peek(); t.kind == numberToken && len(t.text) == 2 && isDigit(rune(t.text[0])) { // \frac12
		p.take()
		return quotient(phrase{t.text[:1], atomLevel}, phrase{t.text[1:], atomLevel})
	}
	start := p.at - 1
	above := p.argument()
	below := p.argument()
	isDifferential := len(above) > 0 && len(below) == 2 && below[1].text == p.names.Time && above[0].text == "d" && below[0].text == "d"
	if isDifferential || len(below) == 1 && below[0].text == "d"+p.names.Time {
		p.fail(p.tokens[start].pos, "a derivative cannot stand in a formula; write out what it equals")
	}
	return quotient(p.within(above).whole(), p.within(below).whole())
}

func (p *parser) root(sign token) phrase {
	if sign.is("√") {
		return p.call("sqrt", sign.pos, nil)
	}
	if !p.peek().is("[") {
		return phrase{"sqrt(" + p.within(p.argument()).whole().text + ")", atomLevel}
	}
	degree := p.within(p.bracketed()).whole()
	return power(p.within(p.argument()).whole(), quotient(phrase{"1", atomLevel}, degree))
}

func (p *parser) absolute(bar token) phrase {
	outer := p.inBars
	p.inBars = true
	inside := p.sum()
	p.inBars = outer
	if !p.accept("|") {
		p.fail(bar.pos, "this | is never closed")
	}
	return phrase{"abs(" + inside.text + ")", atomLevel}
}

// call reads a function's arguments. As in \sin^2 x, a power may come first and brackets may be missing.
func (p *parser) call(name string, pos int, raised []token) phrase {
	if name == "log" && p.accept("_") {
		name += scriptText(p.argument())
	}
	if p.accept("^") {
		raised = p.argument()
	}
	var arguments []string
	if p.peek().opens() {
		inner := p.within(p.bracketed())
		inner.inCall = true
		arguments = append(arguments, inner.condition().text)
		for inner.accept(",") || inner.accept(";") {
			arguments = append(arguments, inner.condition().text)
		}
		inner.wantEnd()
	} else {
		factors := p.juxtaposed()
		arguments = []string{multiply(factors).text}
		if len(factors) > 1 {
			p.ambiguous(pos, name+"("+arguments[0]+")", name+"("+factors[0].text+")*"+multiply(factors[1:]).text)
		}
	}
	f := phrase{name + "(" + strings.Join(arguments, ", ") + ")", atomLevel}
	if raised == nil {
		return f
	}
	exponent := p.within(raised).whole()
	if exponent.text == "-1" {
		p.fail(pos, "%s^-1 may be the inverse function or 1/%[1]s; write the one that is meant", name)
	}
	return power(f, exponent)
}

// named reads a run of names. The last may be a function, or have arguments or an exponent.
func (p *parser) named() []phrase {
	symbols := p.run()
	final := symbols[len(symbols)-1]
	isExponential := final.String() == "e" && (final.raised != nil || p.peek().is("^")) && p.isEuler()
	var names []string
	raised := final.raised
	switch {
	case isExponential && len(symbols) == 1:
		names = []string{"e"}
	case isExponential && !p.names.Open && len(p.splits(symbols)) == 0:
		names, _ = p.resolve(symbols[:len(symbols)-1])
		names = append(names, "e")
	default:
		names, raised = p.resolve(symbols)
	}
	factors := make([]phrase, len(names))
	for i, name := range names {
		factors[i] = phrase{name, atomLevel}
		if i < len(names)-1 {
			p.mention(name)
		}
	}
	name, last := names[len(names)-1], &factors[len(factors)-1]
	if p.kinds[name] == function {
		*last = p.call(name, final.pos, raised)
		return factors
	}
	if p.atValue(name) {
		name = p.valueAt(name, final.pos)
	}
	if !isExponential || name != "e" {
		p.mention(name)
	}
	*last = p.applied(name, final.pos)
	if raised != nil {
		*last = p.raise(*last, p.within(raised).whole())
	}
	return factors
}

func (p *parser) mention(name string) {
	if !slices.Contains(p.reading.Names, name) {
		p.reading.Names = append(p.reading.Names, name)
	}
}
