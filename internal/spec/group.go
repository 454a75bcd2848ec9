package spec

import (
	"slices"

	"epirepro/internal/expr"
)

// WrittenIn returns the indexed equations and definitions of a scenario, with its overrides applied.
func (s *Spec) WrittenIn(scenario *Scenario) Written {
	override := func(base, own []Definition) []Definition {
		lines := slices.Clone(base)
		for _, d := range own {
			if i := slices.IndexFunc(lines, func(o Definition) bool { return o.Name == d.Name }); i >= 0 {
				lines[i] = d
			} else {
				lines = append(lines, d)
			}
		}
		return lines
	}
	return Written{override(s.Written.Equations, scenario.Written.Equations), override(s.Written.Define, scenario.Written.Define)}
}

// OneGroup returns the model of a typical group, for drawing its flows. Its states are S[i], I[i] and
// so on. All else that it names is a parameter: S[i-1], C[i,j], and the Σ[j] that stands before the
// terms of a sum. It is nil unless each family of states has an equation for every group alike.
func (s *Spec) OneGroup(scenario *Scenario) *Spec {
	if s.Indexed.Indices == nil {
		return nil
	}
	written := s.WrittenIn(scenario)
	group, only := &Spec{}, &Scenario{Name: scenario.Name}
	group.Scenarios = []*Scenario{only}
	declared := map[string]bool{"t": true}
	for _, d := range written.Equations {
		if name, e, ok := s.typical(d); ok && !declared[name] {
			declared[name] = true
			group.States = append(group.States, State{Name: name})
			only.Equations = append(only.Equations, e)
		}
	}
	for _, f := range s.Indexed.Families {
		if s.State(f.Entries[0]) >= 0 && !declared[f.Generic()] {
			return nil
		}
	}
	for _, d := range written.Define {
		if name, e, ok := s.typical(d); ok && !declared[name] {
			declared[name] = true
			only.Define = append(only.Define, Definition{name, e})
		}
	}
	for _, i := range s.R0.Infected {
		name := s.States[i].Name
		if f := s.Indexed.FamilyOf(name); f != nil {
			name = f.Generic()
		}
		if k := group.State(name); !slices.Contains(group.R0.Infected, k) {
			group.R0.Infected = append(group.R0.Infected, k)
		}
	}
	expressions := slices.Clone(only.Equations)
	for _, d := range only.Define {
		expressions = append(expressions, d.Expr)
	}
	for _, e := range expressions {
		for _, name := range e.Names() {
			if !declared[name] {
				declared[name] = true
				only.Parameters = append(only.Parameters, Parameter{Name: name, Value: Expr{Node: expr.Constant(anyRate)}})
			}
		}
	}
	return group
}

// anyRate is the value of each parameter of OneGroup. It is small, so that a share of a flow is less than the whole.
const anyRate = 0.1

// typical returns a line that holds for every group, with each summation made a factor. It reports
// false for the line of a particular group.
func (s *Spec) typical(d Definition) (name string, e Expr, ok bool) {
	if f := s.Indexed.FamilyOf(d.Name); f != nil && d.Name != f.Generic() {
		return "", e, false
	}
	var flatten func(*expr.Node) *expr.Node
	flatten = func(n *expr.Node) *expr.Node {
		if n.IsLag() && !s.isTypicalState(n.Args[0].Name) { // a parameter has no past
			return expr.Variable(n.String())
		}
		if !n.IsSummation() {
			return nil
		}
		variable, _, term := n.Summation()
		return expr.Multiply(expr.Variable(expr.Entry("Σ", variable)), term.Rewrite(flatten))
	}
	e = d.Expr
	e.Node = e.Rewrite(flatten)
	return d.Name, e, true
}

func (s *Spec) isTypicalState(name string) bool {
	if f := s.Indexed.FamilyOf(name); f != nil {
		return name == f.Generic() && s.State(f.Entries[0]) >= 0
	}
	return s.State(name) >= 0
}
