// Package formula reads mathematics as papers print it, in Unicode or TeX, and rewrites it in the
// plain syntax of package expr.
//
// Text is cut into tokens (scan.go), letters and their scripts are gathered into symbols
// (symbol.go), runs of symbols are split into names (split.go), and the rest is a recursive
// descent (parse.go). Statements cuts a display into its equations, and Derivative reads a left side.
package formula

import (
	"fmt"
	"slices"
	"strings"
)

// maxLength bounds a formula, in characters. The longest that papers print have a few thousand.
const maxLength = 100_000

// Names are what a formula may mention. Undeclared, t and pi are known too.
type Names struct {
	States    []string // followed by (t - tau), a state is delayed
	Defined   []string // may be written with their arguments, as f(S, I)
	Constants []string // parameters, and other names such as R0
	Functions []string // beside the built-in ones; their calls are passed through
	Time      string   // "" means t

	// Open says that the lists are not complete, as when a paper is read for the first time. A letter
	// that is not listed is then a name, and of two readings the likelier is taken, with a doubt.
	Open bool
	// Powers are names that stand for an exponent whenever they are raised, such as a fractional order.
	Powers []string
	// Apart lists the Greek letters whose two shapes are different names, as phi and varphi.
	Apart []string
}

// A Reading is what a formula was understood to say.
type Reading struct {
	Text   string              // in the syntax of package expr, with the numbers' digits as printed
	Names  []string            // in order of appearance
	Calls  map[string][]string // the arguments of the names that were written as f(S, I) or f(t)
	Doubts []string            // only if Names.Open
}

// An Error is a fault at a position, counted in characters from the start of the text.
type Error struct {
	Pos       int
	Message   string
	Unknown   string // the word that is not made of declared names, if that is the fault
	Ambiguous bool   // the text has two readings, and Message shows them
}

func (e *Error) Error() string { return e.Message }

// Read understands one expression or condition. Its error is an *Error.
func Read(text string, names Names) (Reading, error) {
	return NewReader(names).Read(text)
}

// A Reader reads many formulas over the same names.
type Reader struct {
	names   Names
	kinds   map[string]nameKind
	byKey   map[string][]string
	longest int // the length of the longest key, which bounds a name's symbols
}

type nameKind int

const (
	unlisted nameKind = iota
	constant
	defined
	state
	function
)

// NewReader indexes the names.
func NewReader(names Names) *Reader {
	if names.Time == "" {
		names.Time = "t"
	}
	r := &Reader{names: names, kinds: map[string]nameKind{}, byKey: map[string][]string{}}
	r.declare(state, names.States...)
	r.declare(defined, names.Defined...)
	r.declare(constant, names.Constants...)
	r.declare(function, names.Functions...)
	r.declare(function, builtIn...)
	for _, name := range []string{names.Time, "pi"} {
		if r.byKey[key(name)] == nil {
			r.declare(constant, name)
		}
	}
	return r
}

func (r *Reader) declare(kind nameKind, names ...string) {
	for _, name := range names {
		if r.kinds[name] != unlisted {
			continue
		}
		k := key(name)
		r.kinds[name] = kind
		r.byKey[k] = append(r.byKey[k], name)
		r.longest = max(r.longest, len(k))
	}
}

// Read understands one expression or condition. Its error is an *Error.
func (r *Reader) Read(text string) (reading Reading, err error) {
	if len(text) > maxLength {
		return reading, &Error{Message: fmt.Sprintf("the formula is longer than %d characters", maxLength)}
	}
	err = catch(func() {
		p := r.parser(text)
		p.tokens = trimPunctuation(p.tokens)
		p.reading.Text = p.whole().text
		reading = *p.reading
	})
	return reading, err
}

// Name reads text that is one symbol and nothing else: \beta_{h} is beta_h, and S_H(t) is S_H.
// A declared name that differs only in spelling, as β from beta, is returned as it was declared.
func (r *Reader) Name(text string) (name string, ok bool) {
	if len(text) > maxLength {
		return "", false
	}
	err := catch(func() { name, ok = r.parser(text).soleName() })
	return name, ok && err == nil
}

func (r *Reader) parser(text string) *parser {
	isTeX := r.names.Open || strings.Contains(text, `\`)
	tokens := slices.DeleteFunc(scan(text), token.isLayout)
	source := []rune(text)
	return &parser{Reader: r, source: source, tokens: dropGroups(tokens, r.names.Open), isTeX: isTeX, reading: &Reading{}, end: len(source)}
}

// catch runs a parser, which reports a fault by panicking with an *Error.
func catch(parse func()) (err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *Error:
			err = fault
		default:
			panic(fault)
		}
	}()
	parse()
	return nil
}
