package spec

import (
	"errors"
	"math"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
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
	e := Expr{Node: expr.Constant(1), Text: l.text(n), At: position(n), locate: func(offset int) Pos { return l.inside(n, offset) }}
	if n.Kind != yaml.ScalarNode {
		return e, nil
	}
	if e.Text == "" {
		l.errorf(e.At, "a value is missing here")
		return e, nil
	}
	if len(e.Text) < 400 { // anything longer is arithmetic
		number, err := printed.Parse(n.Value, l.style)
		if err == nil {
			l.saw(number, func() Pos { return e.At })
			e.Node = expr.Literal(number)
			return e, &number
		} else if !errors.Is(err, printed.ErrSyntax) {
			l.errorf(e.At, "%v", err)
			return e, &printed.Number{}
		}
	}
	node, err := expr.ParseStyled(n.Value, l.style, func(number printed.Number, offset int) {
		l.saw(number, func() Pos { return l.inside(n, offset) })
	})
	if fault := (*expr.Error)(nil); errors.As(err, &fault) {
		l.errorf(l.inside(n, fault.Pos), "%s", fault.Message)
		return e, nil
	}
	e.Node = node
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

// interval reads [low, high].
func (l *loader) interval(n *yaml.Node) []float64 {
	before := len(l.errors)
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
		d := Definition{l.name(p.key), l.expression(p.value)}
		if known == nil || l.among(p.key, d.Name, what, known) >= 0 {
			list = append(list, d)
		}
	}
	return list
}

// among returns the index of a name, or -1 after an error that suggests the nearest.
func (l *loader) among(n *yaml.Node, name, what string, known []string) int {
	for i, k := range known {
		if k == name {
			return i
		}
	}
	if !l.full() {
		l.errorf(position(n), "unknown %s %s%s", what, name, Suggest(name, known))
	}
	return -1
}

// IsSpan reports two numbers with a dash between them, the smaller first: 7-14, or 1/14–1/7.
func IsSpan(n *expr.Node) bool {
	return n.Op == expr.Sum && len(n.Args) == 2 && n.Args[1].Op == expr.Neg && n.Names() == nil && n.Evaluate(nil) < 0
}

// parameter reads a value or its long form, over what it inherits.
func (l *loader) parameter(n *yaml.Node, p Parameter) Parameter {
	f := map[string]*yaml.Node{"value": n}
	if n.Kind == yaml.MappingNode {
		f = l.fields(n, "parameter")
	}
	rounded := p.Rounding > 0
	if value := f["value"]; value != nil {
		p.Value, p.number = l.numberOrExpression(value)
		p.Where, p.Assumed = "", false
		if IsSpan(p.Value.Node) {
			l.errorf(p.Value.At, "%s looks like a range, not a subtraction; write {value: ..., range: [low, high]}", p.Value.Text)
		}
	} else if p.Value.Node == nil {
		l.errorf(position(n), "%s has no value; add `value:`", p.Name)
		p.Value, p.number = Expr{Node: expr.Constant(1)}, &printed.Number{}
	}
	for key, field := range map[string]*string{"about": &p.About, "unit": &p.Unit, "where": &p.Where} {
		if f[key] != nil {
			*field = l.text(f[key])
		}
	}
	if f["range"] != nil {
		p.Range = l.interval(f["range"])
	}
	if f["assumed"] != nil {
		p.Assumed = l.flag(f["assumed"])
	}
	if f["rounded"] != nil {
		if rounded = l.flag(f["rounded"]); rounded && p.number == nil {
			l.errorf(position(f["rounded"]), "only a single printed number can be rounded, and %s is %s", p.Name, p.Value.Text)
		}
	}
	if p.Rounding = 0; rounded && p.number != nil {
		p.Rounding = p.number.Unit / 2
	}
	return p
}
