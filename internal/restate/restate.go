// Package restate rewrites a spec with a choice that it leaves open made in another way: which
// disease-free state, which infected states, what size, what time. A claim is then judged on the
// restated spec exactly as on any other.
package restate

import (
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// A Restatement is one scenario of a spec, read in another way.
type Restatement struct {
	Spec     *spec.Spec
	Scenario *spec.Scenario
	About    string // completes "It holds ..."
	Line     string // what the spec would say to choose this reading; may be empty
	// IsOnlyRest reports that the model as written has no equilibrium for a claim to be about.
	IsOnlyRest bool
}

// copyOf starts a restatement whose spec and scenario can be changed, field by field.
func copyOf(c *analysis.Case) *Restatement {
	s, scenario := *c.Spec, *c.Scenario
	s.Scenarios = slices.Clone(s.Scenarios)
	if k := slices.Index(s.Scenarios, c.Scenario); k >= 0 {
		s.Scenarios[k] = &scenario
	}
	return &Restatement{Spec: &s, Scenario: &scenario}
}

// Case compiles the restated scenario, at its own parameters.
func (r *Restatement) Case() *analysis.Case {
	return analysis.New(model.Compile(r.Spec, r.Scenario)).Own()
}

// substitute returns n with names replaced by what value gives for them, where that is not nil.
func substitute(n *expr.Node, value func(name string) *expr.Node) *expr.Node {
	return n.Rewrite(func(leaf *expr.Node) *expr.Node {
		if leaf.Op != expr.Name {
			return nil
		}
		return value(leaf.Name)
	})
}

func define(name string, n *expr.Node) spec.Definition {
	return spec.Definition{Name: name, Expr: spec.Expr{Node: n, Text: n.String()}}
}

// mapping writes definitions as a spec does.
func mapping(list []spec.Definition) string {
	var entries []string
	for _, d := range list {
		entries = append(entries, d.Name+": "+d.Text)
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

// startAt gives the restated scenario an initial state.
func (r *Restatement) startAt(value func(state int) *expr.Node) {
	r.Scenario.Initial = nil
	for i, state := range r.Spec.States {
		r.Scenario.Initial = append(r.Scenario.Initial, spec.Parameter{Name: state.Name, Value: define(state.Name, value(i)).Expr})
	}
}
