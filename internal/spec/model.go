package spec

import (
	"cmp"
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/spec/document"
)

// model reads the equations and the scenarios, and reports whether there is enough to go on with.
func (l *loader) model() bool {
	f := l.fields(l.top["model"], "model")
	l.modelFields = f
	equations := l.pairs(f["equations"], "equations")
	if len(equations) == 0 {
		at := document.Start
		if n := cmp.Or(f["equations"], l.top["model"]); n != nil {
			at = position(n)
		}
		l.errorf(at, "the spec needs model.equations, with the time derivative of each state")
		return false
	}
	if !l.atMost(f["equations"], len(equations), MaxStates, "states") {
		return false
	}
	base := &Scenario{Name: "base"}
	for _, p := range equations {
		l.states = append(l.states, l.name(p.key))
		l.States = append(l.States, State{Name: l.states[len(l.states)-1]})
		base.Equations = append(base.Equations, l.expression(p.value))
	}
	l.labels(f["states"])
	l.TimeUnit, l.Where = l.text(f["time"]), l.text(f["where"])
	for _, n := range l.items(f["constraints"]) {
		e := l.expression(n)
		l.constraint(e, e.Node)
	}
	l.declare(base, l.top["parameters"], f["define"], false)
	l.initial(base, l.top["initial"])

	scenarios := l.pairs(l.top["scenarios"], "scenarios")
	if !l.atMost(l.top["scenarios"], len(scenarios), MaxScenarios, "scenarios") ||
		!l.atMost(equations[0].key, len(base.Parameters)+len(base.Define), MaxNames, "parameters and definitions") {
		return false
	}
	for _, p := range scenarios {
		l.scenario(base, p)
	}
	if len(scenarios) == 0 {
		l.Scenarios = []*Scenario{base}
		l.resolve(base)
	}
	return true
}

func (l *loader) labels(n *yaml.Node) {
	if n != nil && n.Kind == yaml.SequenceNode {
		for _, item := range n.Content {
			l.among(item, l.name(item), "state", l.states)
		}
		return
	}
	for _, p := range l.pairs(n, "states") {
		if i := l.among(p.key, l.name(p.key), "state", l.states); i >= 0 {
			l.States[i].Label = l.text(p.value)
		}
	}
}

func (l *loader) constraint(e Expr, n *expr.Node) {
	switch {
	case n.Op == expr.Call && n.Name == "and":
		for _, part := range n.Args {
			l.constraint(e, part)
		}
	case n.IsComparison() && n.Name != "!=":
		e.Node, e.Text = n, n.String()
		l.Constraints = append(l.Constraints, e)
	default:
		l.errorf(e.At, "a constraint is an equality or an inequality, such as s + i + r = 1 or I_v <= 1")
	}
}

// declare adds parameters and definitions to s. In a scenario, one replaces either of its name.
func (l *loader) declare(s *Scenario, parameters, define *yaml.Node, own bool) {
	declared := map[string]string{}
	for _, state := range l.states {
		declared[state] = "a state"
	}
	claim := func(key *yaml.Node, kind string) (string, bool) {
		name := l.name(key)
		if earlier := declared[name]; earlier != "" {
			l.errorf(position(key), "%s is already %s, so it cannot be %s too", name, earlier, kind)
			return name, false
		}
		declared[name] = kind
		return name, true
	}
	for _, p := range l.pairs(parameters, "parameters") {
		name, ok := claim(p.key, "a parameter")
		if !ok {
			continue
		}
		i := -1
		if own {
			i = s.Parameter(name)
			s.Define = slices.DeleteFunc(s.Define, func(d Definition) bool {
				s.Restructured = s.Restructured || d.Name == name
				return d.Name == name
			})
		}
		if i < 0 {
			i, s.Parameters = len(s.Parameters), append(s.Parameters, Parameter{Name: name})
		}
		s.Parameters[i] = l.parameter(p.value, s.Parameters[i])
		s.Parameters[i].Own = own
	}
	for _, p := range l.pairs(define, "define") {
		name, ok := claim(p.key, "a definition")
		if !ok {
			continue
		}
		i := -1
		if own {
			i, s.Restructured = slices.IndexFunc(s.Define, func(d Definition) bool { return d.Name == name }), true
			s.Parameters = slices.DeleteFunc(s.Parameters, func(p Parameter) bool { return p.Name == name })
		}
		if i < 0 {
			i, s.Define = len(s.Define), append(s.Define, Definition{})
		}
		s.Define[i] = Definition{name, l.expression(p.value)}
	}
}

// initial sets starting values. A state that is never given one starts at 0.
func (l *loader) initial(s *Scenario, n *yaml.Node) {
	for _, p := range l.pairs(n, "initial") {
		if s.Initial == nil {
			for _, name := range l.states {
				s.Initial = append(s.Initial, Parameter{Name: name, Value: Expr{Node: expr.Constant(0), Text: "0"}, Omitted: true})
			}
		}
		if i := l.among(p.key, l.name(p.key), "state", l.states); i >= 0 {
			s.Initial[i] = l.parameter(p.value, Parameter{Name: l.states[i]})
		}
	}
}

func (l *loader) scenario(base *Scenario, p pair) {
	f := l.fields(p.value, "scenario")
	s := &Scenario{
		Name: l.text(p.key), About: l.text(f["about"]), Where: l.text(f["where"]),
		Equations: slices.Clone(base.Equations), Define: slices.Clone(base.Define),
		Parameters: slices.Clone(base.Parameters), Initial: slices.Clone(base.Initial),
	}
	l.scenarioFields[s] = f
	l.declare(s, f["parameters"], f["define"], true)
	l.initial(s, f["initial"])
	for _, d := range l.definitions(f["equations"], "state", l.states) {
		s.Equations[l.State(d.Name)], s.Restructured = d.Expr, true
	}
	if changes := l.items(f["changes"]); l.atMost(f["changes"], len(changes), MaxChanges, "changes") {
		for _, n := range changes {
			l.change(s, n)
		}
	}
	l.Scenarios = append(l.Scenarios, s)
	used := l.resolve(s).used

	// A name new to this scenario that nothing uses is a misspelt override.
	inherited := newScope(l, base)
	for _, p := range slices.Concat(l.pairs(f["parameters"], "parameters"), l.pairs(f["define"], "define")) {
		if name, _ := l.spelling(p.key); inherited.kinds[name] == 0 && !used[name] {
			l.among(p.key, name, "name", inherited.names)
		}
	}
}

func (s *Scenario) parameterNames() []string {
	names := make([]string, len(s.Parameters))
	for i, p := range s.Parameters {
		names[i] = p.Name
	}
	return names
}

// scenarioNamed returns the scenario that n names, or the first.
func (l *loader) scenarioNamed(n *yaml.Node) *Scenario {
	if n == nil {
		return l.Scenarios[0]
	}
	var names []string
	for _, s := range l.Scenarios {
		names = append(names, s.Name)
	}
	return l.Scenarios[max(0, l.among(n, l.text(n), "scenario", names))]
}
