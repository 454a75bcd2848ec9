package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"epirepro/internal/expr"
)

// An Observed is a column of data, and what the model predicts for it: Level at the row's time, plus
// the integral of Rate since the row before. Either may be nil.
type Observed struct {
	Column      string
	Text        string // as the spec writes it
	Level, Rate *expr.Node
	Values      []float64 // one for each row; NaN for a gap

	negativeRow int // the first with a value below 0, or 0
}

// ObservedNodes returns every expression that some data observe.
func (s *Spec) ObservedNodes() (nodes []*expr.Node) {
	for _, d := range s.Data {
		for _, c := range d.Columns {
			nodes = append(nodes, c.Level, c.Rate)
		}
	}
	return slices.DeleteFunc(nodes, func(n *expr.Node) bool { return n == nil })
}

var newCall = regexp.MustCompile(`(?:^|[^\pL\d_])(new *\()`)

// observed reads one entry of `observes`. Each new(...) is read by itself, and a name holds its place
// while the rest is read.
func (l *loader) observed(p pair) Observed {
	o := Observed{Column: l.text(p.key), Text: l.text(p.value)}
	scope, outer := l.scopes[l.observedScenario()], *p.value
	integrands := map[string]*expr.Node{}
	for {
		match := newCall.FindStringSubmatchIndex(outer.Value)
		if match == nil {
			break
		}
		from, inside := match[2], match[3]
		to := closingEnd(outer.Value, inside-1) - 1
		if outer.Value[to] != ')' || newCall.MatchString(outer.Value[inside:to]) {
			l.errorf(position(p.value), "each new( needs its closing bracket, and holds no other new(")
			return o
		}
		integrand := l.expression(l.part(p.value, outer.Value[inside:to]))
		scope.check(integrand, usesState|usesTime)
		name := l.unusedName()
		integrands[name] = integrand.Node
		padding := max(0, utf8.RuneCountInString(outer.Value[from:to+1])-len(name))
		outer.Value = outer.Value[:from] + name + strings.Repeat(" ", padding) + outer.Value[to+1:]
	}
	whole := l.expression(&outer)
	split := incidence{scope: scope, in: whole, integrands: integrands}
	o.Level, o.Rate = split.of(whole.Node)
	whole.Node = o.Level
	scope.check(whole, usesState|usesTime)
	return o
}

// observedScenario returns the one whose names the data may use: the fit's, or else the first.
func (l *loader) observedScenario() *Scenario {
	if name := l.child(l.top["fit"], "scenario"); name != nil {
		if s, err := l.Scenario(l.text(name)); err == nil {
			return s
		}
	}
	return l.Scenarios[0]
}

// unusedName declares a name that holds a place.
func (l *loader) unusedName() string {
	for k := 1; ; k++ {
		if name := fmt.Sprint("new", k); !l.vocabulary.declared[name] {
			l.vocabulary.add(&l.vocabulary.Constants, name)
			return name
		}
	}
}

// An incidence parts an expression into what is read at a time and what is integrated up to it.
type incidence struct {
	scope      *scope
	in         Expr
	integrands map[string]*expr.Node // by the names that hold their places
}

func (s incidence) holdsNew(n *expr.Node) bool {
	return slices.ContainsFunc(n.Names(), func(name string) bool { return s.integrands[name] != nil })
}

// of returns the two parts of n, either of which may be nil. A constant factor moves inside the integral.
func (s incidence) of(n *expr.Node) (level, rate *expr.Node) {
	switch {
	case !s.holdsNew(n):
		return n, nil
	case n.Op == expr.Name:
		return nil, s.integrands[n.Name]
	case n.Op == expr.Neg:
		return s.of(expr.Multiply(expr.Constant(-1), n.Args[0]))
	case n.Op == expr.Sum:
		return s.ofSum(n.Args)
	case n.Op == expr.Product:
		k := slices.IndexFunc(n.Args, s.holdsNew)
		others := slices.Delete(slices.Clone(n.Args), k, k+1)
		if !slices.ContainsFunc(others, s.varies) {
			level, rate = s.of(n.Args[k])
			return times(level, others), times(rate, others)
		}
	}
	s.scope.errorf(s.in.locate(n.Pos), "new() can be added to other terms, and multiplied by parameters; put anything else inside its brackets")
	return nil, nil
}

func (s incidence) ofSum(terms []*expr.Node) (level, rate *expr.Node) {
	for _, term := range terms {
		termLevel, termRate := s.of(term)
		level, rate = plus(level, termLevel), plus(rate, termRate)
	}
	return level, rate
}

func (s incidence) varies(n *expr.Node) bool {
	factor := s.in
	factor.Node = n
	return s.holdsNew(n) || s.scope.check(factor, usesState|usesTime) != 0
}

func plus(a, b *expr.Node) *expr.Node {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return expr.Add(a, b)
}

func times(n *expr.Node, factors []*expr.Node) *expr.Node {
	if n == nil {
		return nil
	}
	return expr.Multiply(append([]*expr.Node{n}, factors...)...)
}
