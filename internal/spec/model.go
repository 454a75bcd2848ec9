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
	maxStates, maxNames := MaxStates, MaxNames
	if l.Indexed.Indices != nil {
		maxStates, maxNames = MaxIndexedStates, MaxNames+MaxIndexedNames
	}
	if !l.atMost(f["equations"], len(equations), maxStates, "states") {
		return false
	}
	base := &Scenario{Name: "base"}
	l.shareSums(base)
	defer l.shareSums(nil)
	l.stateIndex = map[string]int{}
	for i, p := range equations {
		name := l.name(p.key)
		if _, taken := l.stateIndex[name]; taken {
			l.errorf(position(p.key), "%s has two equations", name)
		}
		l.stateIndex[name] = i
		l.states, l.States = append(l.states, name), append(l.States, State{Name: name})
		base.Equations = append(base.Equations, l.expression(p.value))
	}
	l.checkStates(f["equations"])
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
		!l.atMost(equations[0].key, len(base.Parameters)+len(base.Define), maxNames, "parameters and definitions") {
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
		for _, item := range l.withEntries(n.Content) {
			l.among(item, l.name(item), "state", l.states)
		}
		return
	}
	for _, p := range l.pairs(n, "states") {
		if i := l.among(p.key, l.reference(p.key), "state", l.states); i >= 0 {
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
	parameterLines := l.pairs(parameters, "parameters")
	declared := make(map[string]string, len(l.states)+len(parameterLines))
	for _, state := range l.states {
		declared[state] = "a state"
	}
	claim := func(key *yaml.Node, kind string) bool {
		name := l.name(key)
		if earlier := declared[name]; earlier != "" {
			l.errorf(position(key), "%s is already %s, so it cannot be %s too", name, earlier, kind)
			return false
		}
		declared[name] = kind
		return true
	}
	var newParameters []pair
	for _, p := range parameterLines {
		isNew := claim(p.key, "a parameter")
		if isNew {
			newParameters = append(newParameters, p)
		}
	}
	var newDefinitions []Definition
	for _, p := range l.pairs(define, "define") {
		isNew := claim(p.key, "a definition")
		if isNew {
			newDefinitions = append(newDefinitions, Definition{l.name(p.key), l.expression(p.value)})
		}
	}

	inherited := len(s.Define)
	s.Define = slices.DeleteFunc(s.Define, func(d Definition) bool { return declared[d.Name] == "a parameter" })
	s.Parameters = slices.DeleteFunc(s.Parameters, func(p Parameter) bool { return declared[p.Name] == "a definition" })
	s.Restructured = own && (len(s.Define) < inherited || newDefinitions != nil)

	places := map[string]int{}
	for i, p := range s.Parameters {
		places[p.Name] = i
	}
	for i, d := range s.Define {
		places[d.Name] = i
	}
	s.Parameters = slices.Grow(s.Parameters, len(newParameters))
	for _, p := range newParameters {
		name := l.name(p.key)
		i, replaces := places[name]
		if !replaces {
			i, s.Parameters = len(s.Parameters), append(s.Parameters, Parameter{Name: name})
		}
		s.Parameters[i] = l.parameter(p.value, s.Parameters[i])
		s.Parameters[i].Own = own
	}
	for _, d := range newDefinitions {
		if i, replaces := places[d.Name]; replaces {
			s.Define[i] = d
		} else {
			s.Define = append(s.Define, d)
		}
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
		if i := l.among(p.key, l.reference(p.key), "state", l.states); i >= 0 {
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
	l.shareSums(s)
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
		if p.key.Tag == entryTag { // a matrix may have entries that nothing uses
			continue
		}
		if name, _ := l.spelling(p.key); l.Indexed.Family(name) == nil && inherited.kinds[name] == 0 && !used[name] {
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

// Names lists the states, and then a scenario's parameters and defined names.
func (s *Spec) Names(scenario *Scenario) []string {
	var names []string
	for _, state := range s.States {
		names = append(names, state.Name)
	}
	for _, p := range scenario.Parameters {
		names = append(names, p.Name)
	}
	for _, d := range scenario.Define {
		names = append(names, d.Name)
	}
	return names
}
