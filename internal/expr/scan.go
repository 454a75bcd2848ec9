package expr

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"epirepro/internal/printed"
)

// An Error is a fault at a position, counted in characters from the start of the source.
type Error struct {
	Pos     int
	Message string
	// Doubtful says that the text is a pasted number with two readings, in any notation.
	Doubtful bool
}

func (e *Error) Error() string { return e.Message }

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	markToken
)

type token struct {
	kind tokenKind
	text string
	pos  int
}

// marks maps each spelling of an operator to one.
var marks = map[string]string{
	"**": "^", "<=": "<=", ">=": ">=", "==": "=", "!=": "!=", "&&": "and", "||": "or",
	"+": "+", "-": "-", "−": "-", "–": "-", "‐": "-", "‑": "-", "‒": "-",
	"*": "*", "×": "*", "·": "*", "⋅": "*", "∙": "*", "∗": "*", "/": "/", "÷": "/", "^": "^",
	"<": "<", ">": ">", "=": "=", "≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "≠": "!=",
	"(": "(", ")": ")", "[": "[", "]": "]", "{": "{", "}": "}", ",": ",", ";": ",",
}

const superscripts = "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹"

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// A scanner cuts source text into tokens on demand, because a comma between digits is a decimal
// mark outside a function's arguments and a separator inside them.
type scanner struct {
	source []rune
	at     int
	inCall bool
	queued []token
}

func (s *scanner) peek(ahead int) rune {
	if s.at+ahead < len(s.source) {
		return s.source[s.at+ahead]
	}
	return 0
}

func (s *scanner) span(in func(rune) bool) string {
	start := s.at
	for s.at < len(s.source) && in(s.source[s.at]) {
		s.at++
	}
	return string(s.source[start:s.at])
}

func (s *scanner) scan() token {
	if len(s.queued) > 0 {
		t := s.queued[0]
		s.queued = s.queued[1:]
		return t
	}
	s.span(func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	pos, r := s.at, s.peek(0)
	switch {
	case s.at == len(s.source):
		return token{endToken, "", pos}
	case isDigit(r) || r == '.' && isDigit(s.peek(1)):
		return token{numberToken, s.number(), pos}
	case startsName(r):
		return token{nameToken, s.name(), pos}
	case strings.ContainsRune(superscripts, r):
		power := s.span(func(r rune) bool { return strings.ContainsRune(superscripts, r) })
		s.queued = append(s.queued, token{numberToken, strings.TrimPrefix(printed.Plain(power), "^"), pos})
		return token{markToken, "^", pos}
	}
	for width := min(2, len(s.source)-pos); width > 0; width-- {
		if mark, ok := marks[string(s.source[pos:pos+width])]; ok {
			s.at += width
			return token{markToken, mark, pos}
		}
	}
	panic(&Error{Pos: pos, Message: s.stray(r)})
}

func (s *scanner) number() string {
	start := s.at
	for isDigit(s.peek(0)) || s.peek(0) == '.' || s.peek(0) == ',' && !s.inCall && isDigit(s.peek(1)) {
		s.at++
	}
	if e, next := s.peek(0), s.peek(1); e == 'e' || e == 'E' {
		if isDigit(next) || strings.ContainsRune("+-−–", next) && isDigit(s.peek(2)) {
			s.at += 2
			s.span(isDigit)
		}
	}
	s.pasted(start)
	if s.peek(0) == '%' && !isDigit(s.peek(1)) {
		s.at++
	}
	return string(s.source[start:s.at])
}

var (
	powerOfTen = regexp.MustCompile(`^ ?(?:[×·⋅] ?10[-−–]\d+|x ?10(?:[-−–]\d+|\^[({]?[-−–+]?\d+[)}]?|[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))`)
	raised     = regexp.MustCompile(`^ ?[×·⋅] ?10[\^⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]`)
	lostMinus  = regexp.MustCompile(`^([\d.,]+) ?(?:[*∗] ?10 ?[-−–](\d+)|[×·⋅] ?10 ?[-−–] ?(\d+))`)
	doubtful   = regexp.MustCompile(`^(?:\d+[·⋅∙]\d|[\d.,]+ ?× ?10[1-9]\d?\b|10[−–]\d|\d+\.10[\^⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]|[\d.,]+ 10[\^⁺⁻]|\d+[ _]\d{3}\b)`)
)

// pasted deals with what follows a number copied from a PDF. It takes in a power of ten such as
// ×10−2, which is no subtraction, and refuses what could be read in two ways.
func (s *scanner) pasted(start int) {
	if !strings.ContainsRune(" _×·⋅∙*∗x−–^"+superscripts, s.peek(0)) || s.peek(0) == 0 {
		return
	}
	ahead := string(s.source[s.at:min(s.at+24, len(s.source))])
	before := strings.TrimRight(string(s.source[max(0, start-4):start]), " ")
	power := powerOfTen.FindString(ahead)
	switch scaled := power != "" || raised.MatchString(ahead); {
	case scaled && (strings.HasSuffix(before, "/") || strings.HasSuffix(before, "^")):
		panic(&Error{Pos: start, Doubtful: true, Message: "this power of ten may belong to the number or to the whole; add brackets, or write it like 2.5e-2"})
	case scaled:
		s.at += len([]rune(power))
	case lostMinus.MatchString(string(s.source[start:s.at]) + ahead):
		m := lostMinus.FindStringSubmatch(string(s.source[start:s.at]) + ahead)
		power := m[2] + m[3]
		message := fmt.Sprintf("this may be %s*10^-%s that lost its superscript; write that, or put brackets round the product", m[1], power)
		panic(&Error{Pos: start, Doubtful: true, Message: message})
	case doubtful.MatchString(string(s.source[start:s.at]) + ahead):
		panic(&Error{Pos: start, Doubtful: true, Message: "this looks like one pasted number, and could be read in two ways; write it like 0.75, 1000 or 5e-3, and use * for a product"})
	}
}

// stray words the error for a character that no token starts with.
func (s *scanner) stray(r rune) string {
	// In YAML's double quotes, the start of \beta or \alpha has already become a control character.
	escaped := map[rune]string{'\a': "a", '\b': "b", '\x1b': "e", '\\': ""}
	if first, ok := escaped[r]; ok {
		s.at++
		word := first + s.span(unicode.IsLetter)
		switch word {
		case "frac":
			return `\frac is TeX; write (a)/(b)`
		case "cdot", "times":
			return fmt.Sprintf(`\%s is TeX; write *`, word)
		}
		return fmt.Sprintf(`\%s is TeX; write %s, without the backslash`, word, word)
	}
	switch r {
	case '%':
		return "unexpected %; for a remainder write mod(a, b)"
	case '√':
		return "unexpected √; write sqrt(...)"
	case '|':
		return "unexpected |; write abs(...) for a size, or the word or"
	}
	return fmt.Sprintf("unexpected character %q", r)
}
