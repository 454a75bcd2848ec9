package formula

import (
	"slices"
	"strings"
)

func (p *parser) isTime(t token) bool {
	return t.kind == letterToken && spell(t.text, nil) == p.names.Time
}

func (p *parser) atTimeArgument() bool {
	return p.peek().is("(") && p.isTime(p.ahead(1)) && p.ahead(2).is(")")
}

// applied reads the bracket after a name if it holds arguments, and leaves it if it is a factor.
func (p *parser) applied(name string, pos int) phrase {
	itself := phrase{name, atomLevel}
	if !p.peek().is("(") && !p.peek().is("[") {
		return itself
	}
	start := p.at
	inside := p.bracketed()
	terms := splitAt(inside, func(t token) bool { return t.is("+") || t.is("-") })
	timeTerm := slices.IndexFunc(terms, func(term []token) bool { return len(term) == 1 && p.isTime(term[0]) })
	switch {
	case timeTerm == 0 && len(terms) == 1:
		p.noteCall(name, []string{p.names.Time}, pos)
		return itself
	case timeTerm == 0 && p.kinds[name] == state:
		return phrase{name + "(" + p.within(inside).whole().text + ")", atomLevel}
	case timeTerm >= 0 && p.varies(name):
		p.fail(pos, "this may be %s at another time or a product; write a delay on a state, as I(t - tau), and a product with *", name)
	case timeTerm == 0 && p.names.Open && name != "pi" && (p.reading.Calls[name] != nil || strings.HasPrefix(spell(scriptText(terms[1]), nil), "tau")):
		p.doubt(name + " is delayed, and is not a state; write it out in the delayed states")
		return phrase{name + "(" + p.within(inside).whole().text + ")", atomLevel}
	case timeTerm == 0 && p.names.Open && name != "pi":
		p.doubt(name + "(" + p.names.Time + " ...) is read as a product, not as a value at another time")
	case len(terms) == 1:
		arguments := p.bareNames(inside)
		if len(arguments) == 1 && p.kinds[name] == state && p.names.Open {
			p.ambiguous(pos, name+"*"+arguments[0], name+" at "+arguments[0])
		} else if arguments != nil {
			p.noteCall(name, arguments, pos)
			return itself
		}
	}
	p.at = start
	return itself
}

func (p *parser) varies(name string) bool { return p.kinds[name] == state || p.kinds[name] == defined }

func (p *parser) atValue(name string) bool {
	isNumberInBrackets := p.peek().is("(") && p.ahead(1).kind == numberToken && p.ahead(2).is(")")
	return isNumberInBrackets && (p.varies(name) || p.names.Open && p.ahead(1).text == "0")
}

// valueAt reads S(0) as the name S_0.
func (p *parser) valueAt(name string, pos int) string {
	time := p.bracketed()[0]
	declared := p.lookup([]symbol{{base: name, subscript: time.text}})
	if p.names.Open && time.text == "0" {
		declared = []string{name + "_0"}
	}
	if len(declared) != 1 {
		p.fail(pos, "%s(%s) may be a value at that time or a product; give the value a name, or write *", name, time.text)
	}
	return declared[0]
}

// bareNames returns the arguments of f(S, I), or nil if the bracket holds anything but single names.
func (p *parser) bareNames(inside []token) (names []string) {
	for _, part := range splitAt(inside, func(t token) bool { return t.is(",") || t.is(";") }) {
		inner := p.within(part)
		if !inner.peek().startsSymbol() {
			return nil
		}
		symbols := inner.run()
		if inner.atTimeArgument() {
			inner.at += len("(t)")
		}
		if inner.peek().kind != endToken {
			return nil
		}
		factors, exponent := inner.resolve(symbols)
		if len(factors) != 1 || exponent != nil {
			return nil
		}
		names = append(names, factors[0])
	}
	return names
}

// noteCall records that a name was written with arguments, which are then left out.
func (p *parser) noteCall(name string, arguments []string, pos int) {
	ofTime := slices.Equal(arguments, []string{p.names.Time})
	list := strings.Join(arguments, ", ")
	earlier, seen := p.reading.Calls[name]
	switch {
	case seen && !slices.Equal(earlier, arguments):
		p.fail(pos, "%s has different arguments in two places; define a name for each", name)
	case ofTime || p.kinds[name] == defined:
	case p.kinds[name] == state && p.names.Open:
		p.fail(pos, "the state %s depends on (%s), not on time alone", name, list)
	case len(arguments) > 1 && !p.names.Open:
		p.fail(pos, "%s is not a function; put what %[1]s(%s) equals under model.define", name, list)
	case !p.names.Open:
		p.ambiguous(pos, name+"*"+list, name+", a function of "+list)
	}
	if p.reading.Calls == nil {
		p.reading.Calls = map[string][]string{}
	}
	p.reading.Calls[name] = arguments
}

// splitAt cuts tokens at the separators that are outside all brackets.
func splitAt(tokens []token, separates func(token) bool) (parts [][]token) {
	depth, start := 0, 0
	for i, t := range tokens {
		switch {
		case t.opens():
			depth++
		case t.closes():
			depth--
		case depth == 0 && separates(t):
			parts = append(parts, tokens[start:i])
			start = i + 1
		}
	}
	return append(parts, tokens[start:])
}
