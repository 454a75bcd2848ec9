package spec

import (
	"cmp"

	"gopkg.in/yaml.v3"
)

var r0Section = section{
	key:      "r0",
	mappings: map[string]string{"r0": "infected new_infections published at where note expect"},
	read:     (*loader).r0,
}

func (l *loader) r0(n *yaml.Node) {
	if n == nil {
		return
	}
	f := l.fields(n, "r0")
	l.R0 = l.generation(n, "r0", f)
	l.publish(l.R0.Published, BasicNumber(), f)
}

// generation reads the keys that say how a reproduction number is formed.
func (l *loader) generation(n *yaml.Node, name string, f map[string]*yaml.Node) (r R0) {
	r.Infected = l.stateList(f["infected"])
	if len(l.items(f["infected"])) == 0 {
		l.errorf(position(n), "%s needs `infected`, the list of states that carry infection", name)
	}
	infected := []string{}
	for _, i := range r.Infected {
		infected = append(infected, l.states[i])
	}
	r.NewInfections = l.definitions(f["new_infections"], "infected state", infected)
	r.At = l.definitions(f["at"], "state", l.states)
	r.Published = l.expression(f["published"])
	for _, s := range l.Scenarios {
		for _, d := range r.NewInfections {
			l.scopes[s].check(d.Expr, usesState|usesTime)
		}
		for _, d := range r.At {
			l.scopes[s].check(d.Expr, 0)
		}
		l.scopes[s].check(r.Published, usesState)
	}
	return r
}

// stateList reads a list of different states.
func (l *loader) stateList(n *yaml.Node) (states []int) {
	listed := map[string]bool{}
	for _, item := range l.items(n) {
		name := l.reference(item)
		if listed[name] {
			l.errorf(position(item), "%s is listed twice", name)
		} else if i := l.among(item, name, "state", l.states); i >= 0 {
			states = append(states, i)
			listed[name] = true
		}
	}
	return states
}

// publish makes the claim that the paper's formula for a number, if it gives one, is right.
func (l *loader) publish(formula Expr, of *Quantity, f map[string]*yaml.Node) {
	if formula.Node == nil {
		return
	}
	l.Claims = append(l.Claims, &Claim{
		ID: FormulaID(of.Number), At: formula.At, Where: l.text(f["where"]), Note: l.note(f["note"]), Expect: l.verdict(f["expect"]),
		Scenario: l.Scenarios[0], AnyScenario: true, Of: of, Formula: []Expr{formula},
	})
}

// FormulaID returns the id of the claim that a named number's `published` makes, or R0's for "".
func FormulaID(number string) string { return cmp.Or(number, "r0") + "-formula" }

// R0Formula is the id of the claim that r0.published makes.
const R0Formula = "r0-formula"
