package spec

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/spec/document"
)

// saw notes a number's marks, since 10.000 is ambiguous only in a file with decimal commas.
func (l *loader) saw(n printed.Number, at func() Pos) {
	l.commas = l.commas || n.Comma
	if n.Grouped {
		l.grouped = append(l.grouped, func() {
			l.errorf(at(), "%s is ambiguous, because this spec also has decimal commas: under `numbers: decimal-comma` it is %s; add that line, or write every number with a decimal point",
				n.Text, strings.Replace(n.Text, ".", "", 1))
		})
	}
}

// longestNumber is the length, in bytes, past which text can only be arithmetic.
const longestNumber = 400

// expression reads a number as a paper prints it, or else arithmetic. After an error it returns
// a stand-in, so that the rest of the file can be checked.
func (l *loader) expression(n *yaml.Node) Expr {
	e, _ := l.numberOrExpression(n)
	return e
}

func (l *loader) numberOrExpression(n *yaml.Node) (Expr, *printed.Number) {
	if n == nil {
		return Expr{}, nil
	}
	doc, at := l.document, position(n) // a spec keeps these, and must not keep the loader
	e := Expr{Node: expr.Constant(1), Text: l.text(n), At: at, locate: func(offset int) Pos { return doc.Inside(n, offset) }}
	if n.Kind != yaml.ScalarNode {
		return e, nil
	}
	if e.Text == "" {
		l.errorf(e.At, "a value is missing here")
		return e, nil
	}
	style := l.style
	if n.Tag == numberTag {
		style = printed.DecimalPoint
	}
	if len(e.Text) < longestNumber {
		number, err := printed.Parse(n.Value, style)
		if err == nil {
			l.saw(number, func() Pos { return at })
			e.Node, e.locate = expr.Literal(number), func(int) Pos { return at }
			return e, &number
		} else if !errors.Is(err, printed.ErrSyntax) {
			l.errorf(e.At, "%v", err)
			return e, &printed.Number{}
		}
	}
	tree, rewritten := l.template(n)
	if tree == nil {
		return e, nil
	}
	e.Node = tree
	if rewritten {
		e.Text, e.locate = tree.String(), func(int) Pos { return position(n) }
	}
	l.writeOut(&e, n)
	return e, nil
}

// constant reads a number, or arithmetic on numbers.
func (l *loader) constant(n *yaml.Node) float64 {
	e := l.expression(n)
	v := e.Evaluate(func(name string) float64 {
		if name == "pi" {
			return math.Pi
		}
		return math.NaN()
	})
	if math.IsNaN(v) || math.IsInf(v, 0) {
		l.errorf(e.At, "got %s, want a number", e.Text)
		return 1
	}
	return v
}

// positive reads an optional number above 0.
func (l *loader) positive(n *yaml.Node) float64 {
	if n == nil {
		return 0
	}
	v := l.constant(n)
	if v <= 0 {
		l.errorf(position(n), "got %s, want a number above 0", n.Value)
	}
	return v
}

func (l *loader) samples(n *yaml.Node, otherwise int) int {
	if n == nil {
		return otherwise
	}
	v := l.constant(n)
	if v != math.Floor(v) || v < 10 || v > MaxSamples {
		l.errorf(position(n), "got %s samples, want a whole number from 10 to the limit of %d", n.Value, MaxSamples)
	}
	return int(v)
}

// printedRange matches 0.1–0.5 and 1/7 to 1/14, and leaves the minus of 1e-3 alone.
var printedRange = regexp.MustCompile(`^([\d.,/]+(?:[eE]-?\d+)?%?) ?(?:[-–−]|to) ?([\d.,/]+(?:[eE]-?\d+)?%?)$`)

// interval reads [low, high], or a range as a table prints it.
func (l *loader) interval(n *yaml.Node) []float64 {
	before := len(l.errors)
	if m := printedRange.FindStringSubmatch(n.Value); m != nil {
		a, b := l.constant(document.Scalar(position(n), m[1])), l.constant(document.Scalar(position(n), m[2]))
		if a != b {
			return []float64{min(a, b), max(a, b)}
		}
	}
	ends := l.numbers(n, 2)
	if len(ends) != 2 {
		l.errorf(position(n), "a range is two numbers, [low, high]; got %d", len(ends))
		return []float64{0, 1}
	}
	low, high := l.constant(ends[0]), l.constant(ends[1])
	if (low >= high || math.IsInf(high-low, 0)) && len(l.errors) == before {
		l.errorf(position(n), "a range is [low, high] with low below high; got %s and %s", ends[0].Value, ends[1].Value)
	}
	return []float64{low, high}
}

// definitions reads a mapping of names to expressions. If known is not nil, the names must be in it.
func (l *loader) definitions(n *yaml.Node, what string, known []string) []Definition {
	var list []Definition
	for _, p := range l.pairs(n, "this") {
		d := Definition{l.reference(p.key), l.expression(p.value)}
		if known == nil || l.among(p.key, d.Name, what, known) >= 0 {
			list = append(list, d)
		}
	}
	return list
}

// among returns the index of a name, or -1 after an error that suggests the nearest.
func (l *loader) among(n *yaml.Node, name, what string, known []string) int {
	if i := l.State(name); 0 <= i && i < len(known) && known[i] == name { // spares a search of many states
		return i
	}
	if i := slices.Index(known, name); i >= 0 {
		return i
	}
	if f := l.Indexed.Family(name); f != nil && slices.Contains(known, f.Entries[0]) {
		l.errorf(position(n), "%s has an entry for each group; name one, such as %s", name, f.Entries[0])
	} else if !l.full() && !l.hasFaultAt(position(n)) {
		l.errorf(position(n), "unknown %s %s%s", what, name, Suggest(name, known))
	}
	return -1
}
