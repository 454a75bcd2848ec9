package expr

import (
	"errors"
	"fmt"

	"epirepro/internal/printed"
)

// MaxDepth bounds the nesting of brackets, signs and powers.
const MaxDepth = 200

// maxChained bounds the nodes of the b in a < b < c, which appears twice in the tree: nested chains
// would double it at each level.
const maxChained = 1000

// Parse reads an expression whose numbers have decimal points. Its error is an *Error.
func Parse(source string) (*Node, error) {
	return ParseStyled(source, printed.Unstated, nil)
}

// ParseStyled reads an expression with numbers in the given style, and shows each to seen.
func ParseStyled(source string, style printed.Style, seen func(n printed.Number, pos int)) (n *Node, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			n, err = nil, fault.(*Error)
		}
	}()
	p := &parser{scanner: scanner{source: []rune(source)}, style: style, seen: seen}
	p.advance()
	n = p.or()
	if p.token.kind != endToken {
		p.fail(p.token.pos, "got %s, want an operator or the end of the expression", p.token.text)
	}
	return n, nil
}

type parser struct {
	scanner
	token, previous token
	depth           int
	style           printed.Style
	seen            func(printed.Number, int)
}

func (p *parser) fail(pos int, format string, args ...any) {
	panic(&Error{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func (p *parser) advance() { p.previous, p.token = p.token, p.scan() }

func (p *parser) accept(text string) bool {
	if p.token.text != text {
		return false
	}
	p.advance()
	return true
}

func (p *parser) nested(parse func() *Node) *Node {
	p.depth++
	if p.depth > MaxDepth {
		p.fail(p.token.pos, "the expression is nested more than %d deep", MaxDepth)
	}
	n := parse()
	p.depth--
	return n
}

func call(name string, args ...*Node) *Node {
	return &Node{Op: Call, Name: name, Args: args, Pos: args[0].Pos}
}

func (p *parser) or() *Node  { return p.joined("or", p.and) }
func (p *parser) and() *Node { return p.joined("and", p.not) }

func (p *parser) joined(word string, operand func() *Node) *Node {
	args := []*Node{operand()}
	for p.accept(word) {
		args = append(args, operand())
	}
	if len(args) == 1 {
		return args[0]
	}
	return call(word, args...)
}

func (p *parser) not() *Node {
	if p.token.text == "not" {
		// No name is reserved, so this is the operator only if an operand follows.
		ahead := p.scanner
		if t := ahead.scan(); t.kind == nameToken || t.kind == numberToken || t.text == "(" {
			p.advance()
			return call("not", p.nested(p.not))
		}
	}
	return p.comparison()
}

// comparison reads 0 < p < 1 as 0 < p and p < 1.
func (p *parser) comparison() *Node {
	left := p.sum()
	var chain []*Node
	for comparisons[p.token.text] {
		relation := p.token.text
		p.advance()
		right := p.sum()
		if len(chain) > 0 && left.size() > maxChained {
			p.fail(left.Pos, "this chain of comparisons is too long; join them with and")
		}
		chain, left = append(chain, call(relation, left, right)), right
	}
	switch len(chain) {
	case 0:
		return left
	case 1:
		return chain[0]
	}
	return call("and", chain...)
}

func (n *Node) size() (count int) {
	n.Walk(func(*Node) { count++ })
	return count
}

func minus(n *Node) *Node { return &Node{Op: Neg, Args: []*Node{n}, Pos: n.Pos} }

func (p *parser) sum() *Node {
	terms := []*Node{p.signed(p.product)}
	for p.token.text == "+" || p.token.text == "-" {
		terms = append(terms, p.signed(p.product))
	}
	return Add(terms...)
}

func (p *parser) signed(operand func() *Node) *Node {
	rest := func() *Node { return p.signed(operand) }
	switch {
	case p.accept("-"):
		return minus(p.nested(rest))
	case p.accept("+"):
		return p.nested(rest)
	}
	return operand()
}

func (p *parser) product() *Node {
	factors := []*Node{p.power()}
	for {
		switch t := p.token; {
		case p.accept("*"):
			factors = append(factors, p.signed(p.power))
		case p.accept("/"):
			factors = append(factors, &Node{Op: Inverse, Args: []*Node{p.signed(p.power)}, Pos: t.pos})
		case t.kind == numberToken, t.text == "(", t.text == "[", t.kind == nameToken && t.text != "and" && t.text != "or":
			if t.text == "x" && p.previous.kind == numberToken && p.peek(0) == ' ' {
				p.fail(t.pos, "an operator is missing; write * to multiply")
			}
			p.fail(t.pos, "an operator is missing; did you mean %s*%s?", p.previous.text, t.text)
		default:
			return Multiply(factors...)
		}
	}
}

func (p *parser) power() *Node {
	base := p.atom()
	if !p.accept("^") {
		return base
	}
	exponent := p.nested(func() *Node { return p.signed(p.power) })
	return &Node{Op: Power, Args: []*Node{base, exponent}, Pos: base.Pos}
}

func (p *parser) atom() *Node {
	t := p.token
	switch t.kind {
	case numberToken:
		return p.literal()
	case nameToken:
		p.advance()
		if p.token.text == "(" && t.text == "sum" {
			return p.summation(t)
		}
		if p.token.text == "(" {
			return p.function(t)
		}
		if t.text[len(t.text)-1] == '_' && p.token.text == "{" {
			p.fail(p.token.pos, "a subscript takes no braces; write it like mu_h")
		}
		return &Node{Op: Name, Name: t.text, Pos: t.pos}
	case endToken:
		p.fail(t.pos, "the expression ends where a number, a name or ( should follow")
	}
	closer, ok := map[string]string{"(": ")", "[": "]", "{": "}"}[t.text]
	if !ok {
		p.fail(t.pos, "got %s, want a number, a name or (", t.text)
	}
	return p.bracketed(closer, false)[0]
}

func (p *parser) literal() *Node {
	t := p.token
	n, err := printed.Parse(t.text, p.style)
	if errors.Is(err, printed.ErrSyntax) {
		p.fail(t.pos, "%s is not a number", t.text)
	} else if err != nil {
		p.fail(t.pos, "%v", err)
	}
	if p.inCall && p.style == printed.DecimalComma && p.peek(0) == ',' && isDigit(p.peek(1)) {
		p.fail(t.pos, "this comma may be a decimal mark or a separator; put a space after a separator, or brackets round the number")
	}
	if p.seen != nil {
		p.seen(n, t.pos)
	}
	p.advance()
	leaf := Literal(n)
	leaf.Pos = t.pos
	return leaf
}

// bracketed reads from an opening bracket to its closer: one expression, or a call's arguments.
func (p *parser) bracketed(closer string, isCall bool) []*Node {
	open, outer := p.token, p.inCall
	p.inCall = isCall
	p.advance()
	args := []*Node{p.nested(p.or)}
	for isCall && p.accept(",") {
		args = append(args, p.nested(p.or))
	}
	switch {
	case p.token.kind == endToken:
		p.fail(open.pos, "this %s is never closed", open.text)
	case p.token.text != closer:
		p.fail(p.token.pos, "got %s, want %s", p.token.text, closer)
	}
	p.inCall = outer
	p.advance()
	return args
}

func (p *parser) function(name token) *Node {
	least, most, known := arity(name.text)
	if !known && p.startsLag() {
		return p.lag(name)
	}
	if !known {
		if p.peek(0) == 't' && p.peek(1) == ')' {
			p.fail(name.pos, "%s is not a function; for a state write %[1]s, without (t)", name.text)
		}
		p.fail(name.pos, "%s is not a function; to multiply, write %[1]s*(...)", name.text)
	}
	args := p.bracketed(")", true)
	if len(args) < least || len(args) > most {
		want := fmt.Sprint(least)
		if most > least {
			want += " or more"
		}
		p.fail(name.pos, "%s takes %s argument(s), got %d", name.text, want, len(args))
	}
	if name.text == "pow" {
		return &Node{Op: Power, Args: args, Pos: name.pos}
	}
	return &Node{Op: Call, Name: name.text, Args: args, Pos: name.pos}
}
