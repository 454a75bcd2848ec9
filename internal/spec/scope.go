package spec

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/spec/document"
)

// A usage is the set of things, besides parameters, that an expression depends on.
type usage int

const (
	usesState usage = 1 << iota
	usesTime
	usesR0
)

type nameKind int

const (
	stateName nameKind = iota + 1
	parameterName
	definedName
)

// maxNesting bounds a chain of definitions, each of which uses the next, and so the stack.
const maxNesting = 2000

// A scope resolves names in one scenario.
type scope struct {
	*loader
	names  []string
	kinds  map[string]nameKind
	values map[string]Expr
	usages map[string]usage
	used   map[string]bool
	path   []string // the definitions being resolved

	lags     []lagUse
	resolved bool // the scenario's own expressions have all been checked
}

func newScope(l *loader, s *Scenario) *scope {
	count := len(l.states) + len(s.Parameters) + len(s.Define)
	c := &scope{loader: l, kinds: make(map[string]nameKind, count), values: make(map[string]Expr, count), usages: map[string]usage{}, used: map[string]bool{}}
	add := func(name string, kind nameKind, value Expr) {
		c.names, c.kinds[name], c.values[name] = append(c.names, name), kind, value
	}
	for _, name := range l.states {
		add(name, stateName, Expr{})
	}
	for _, p := range s.Parameters {
		add(p.Name, parameterName, p.Value)
	}
	for _, d := range s.Define {
		add(d.Name, definedName, d.Expr)
	}
	return c
}

// resolve checks every expression of a scenario.
func (l *loader) resolve(s *Scenario) *scope {
	s.parameterIndex = make(map[string]int, len(s.Parameters))
	for i, p := range s.Parameters {
		s.parameterIndex[p.Name] = i
	}
	l.defineTotals(s)
	c := newScope(l, s)
	l.scopes[s] = c
	for _, e := range s.Equations {
		c.check(e, usesState|usesTime)
	}
	for _, e := range l.Constraints {
		c.check(e, usesState)
	}
	for _, p := range s.Parameters {
		c.check(p.Value, 0)
		c.name(p.Name, p.Value, 0)
	}
	for _, d := range s.Define {
		c.name(d.Name, d.Expr, 0)
	}
	for _, p := range s.Initial {
		c.check(p.Value, usesState|usesTime)
	}
	for _, change := range s.Changes {
		c.checkChange(change)
	}
	c.resolved = true
	if len(l.errors) == 0 {
		c.evaluate(s)
	}
	return c
}

// check resolves the names in e, and complains of any that depends on more than is allowed.
func (c *scope) check(e Expr, allowed usage) (all usage) {
	if e.Node == nil {
		return 0
	}
	e.Walk(func(n *expr.Node) {
		if n.IsLag() && !c.full() {
			c.lag(n, e)
		}
		if n.Op != expr.Name || c.full() {
			return
		}
		c.used[n.Name] = true
		u := c.name(n.Name, e, n.Pos)
		all |= u
		switch extra := u &^ allowed; {
		case extra&usesR0 != 0:
			c.errorf(e.locate(n.Pos), "%s is known only in a claim's formula or when; to use it here, give it a value under parameters or model.define", c.numberIn(n.Name))
		case extra&usesTime != 0:
			c.errorf(e.locate(n.Pos), "%s depends on time, and this value must not; a rate that varies goes under model.define", n.Name)
		case extra != 0:
			c.errorf(e.locate(n.Pos), "%s depends on the states, and this value must not; such an expression goes under model.define", n.Name)
		}
	})
	return all
}

// numberIn returns the reproduction number that a name is, or R0 for a definition that holds one.
func (c *scope) numberIn(name string) string {
	if c.kinds[name] == 0 {
		return name
	}
	return "R0"
}

// name resolves one name, met at an offset in an expression.
func (c *scope) name(name string, in Expr, offset int) usage {
	switch kind := c.kinds[name]; {
	case kind == stateName:
		return usesState
	case kind == parameterName && c.values[name].Op == expr.Number:
		return 0
	case kind != 0:
	case name == "t":
		return usesTime
	case name == "R0" || c.vocabulary.declared[name] && slices.Contains(c.keysOf(c.top["reproduction"]), name):
		return usesR0
	case name == "pi" || name == "π":
		return 0
	default:
		if at := in.locate(offset); !c.hasFaultAt(at) {
			c.errorf(at, "unknown name %s%s", name, c.hint(name))
		}
		return 0
	}
	if u, done := c.usages[name]; done {
		return u
	}
	if i := slices.Index(c.path, name); i >= 0 {
		c.errorf(in.locate(offset), "%s is defined in terms of itself, in a cycle: %s -> %[1]s", name, strings.Join(c.path[i:], " -> "))
		return 0
	}
	if len(c.path) >= maxNesting {
		c.errorf(in.locate(offset), "definitions are nested more than %d deep", maxNesting)
		return 0
	}
	c.path = append(c.path, name)
	u := c.check(c.values[name], usesState|usesTime|usesR0)
	c.path = c.path[:len(c.path)-1]
	if c.kinds[name] == parameterName {
		u = 0 // resolve complains at the parameter, not at each use
	}
	c.usages[name] = u
	return u
}

func (c *scope) hint(name string) string {
	family, subscripts := expr.SplitEntry(name)
	switch f := c.Indexed.Family(family); {
	case f != nil && subscripts == nil:
		return "; it needs its subscripts, as in " + f.Generic()
	case f != nil:
		return "; other entries of " + family + " have a value, and this one has none"
	case subscripts != nil && c.kinds[family] != 0:
		return "; " + family + " has no subscripts, so leave them out, or give it a list of values"
	case subscripts != nil:
		return cmp.Or(Suggest(family, c.vocabulary.all()), "; give "+family+" a list of values under parameters")
	}
	for i := range name {
		if c.kinds[name[:i]] != 0 && c.kinds[name[i:]] != 0 {
			return "; did you mean " + name[:i] + "*" + name[i:] + "?"
		}
	}
	if name == "e" {
		return "; for the exponential write exp(...)"
	}
	if hint := Suggest(name, append(slices.Clip(c.names), "R0")); hint != "" {
		return hint
	}
	return "; give it a value under parameters"
}

// evaluate checks that every parameter, initial value and time of change is a finite number.
func (c *scope) evaluate(s *Scenario) {
	known, started := map[string]float64{}, map[string]bool{}
	var value func(string) float64
	value = func(name string) float64 {
		if v, ok := known[name]; ok {
			return v
		}
		e := c.values[name]
		if c.kinds[name] == stateName {
			e = s.Initial[c.State(name)].Value
		}
		switch {
		case e.Node == nil && name == "t":
			return 0
		case e.Node == nil:
			return math.Pi
		case started[name]:
			c.errorf(e.At, "the initial value of %s depends on itself", name)
			known[name] = math.NaN()
		default:
			started[name] = true
			known[name] = e.Evaluate(value)
		}
		return known[name]
	}
	for _, p := range slices.Concat(s.Parameters, s.Initial) {
		if v := value(p.Name); math.IsNaN(v) || math.IsInf(v, 0) {
			c.errorf(p.Value.At, "the value of %s, %s, is not a finite number", p.Name, p.Value.Text)
		}
	}
	for _, change := range s.Changes {
		c.checkTiming(change, value)
	}
}

// Column parses an expression to follow along a run of the scenario, such as I/N.
func (s *Spec) Column(scenario *Scenario, text string) (*expr.Node, error) {
	node, err := expr.Parse(text)
	if err != nil {
		return nil, err
	}
	l := newLoader(s, &document.Document{})
	for _, state := range s.States {
		l.states = append(l.states, state.Name)
	}
	node, err = l.writer.Write(node, nil)
	if err != nil {
		return nil, err
	}
	c := newScope(l, scenario)
	c.knowLags(scenario)
	c.check(Expr{Node: node, locate: func(offset int) Pos { return Pos{Line: 1, Column: offset + 1} }}, usesState|usesTime)
	if len(l.errors) > 0 {
		return nil, &expr.Error{Pos: l.errors[0].Column - 1, Message: l.errors[0].Message}
	}
	return node, nil
}

// reached lists the names in an expression, and those in their values and definitions.
func (c *scope) reached(n *expr.Node) []string {
	names := n.Names()
	for k := 0; k < len(names); k++ {
		if value := c.values[names[k]]; value.Node != nil {
			names = append(names, slices.DeleteFunc(value.Names(), func(name string) bool { return slices.Contains(names, name) })...)
		}
	}
	return names
}
