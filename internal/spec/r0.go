package spec

import (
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
	f, r := l.fields(n, "r0"), &l.R0
	infected, listed := []string{}, map[string]bool{}
	for _, item := range l.items(f["infected"]) {
		name := l.reference(item)
		if listed[name] {
			l.errorf(position(item), "%s is listed twice", name)
		} else if i := l.among(item, name, "state", l.states); i >= 0 {
			infected, r.Infected = append(infected, name), append(r.Infected, i)
			listed[name] = true
		}
	}
	if len(l.items(f["infected"])) == 0 {
		l.errorf(position(n), "r0 needs `infected`, the list of states that carry infection")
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
	if r.Published.Node != nil {
		l.Claims = append(l.Claims, &Claim{
			ID: R0Formula, At: r.Published.At, Where: l.text(f["where"]), Note: l.note(f["note"]), Expect: l.verdict(f["expect"]),
			Scenario: l.Scenarios[0], AnyScenario: true, Of: BasicNumber(), Formula: []Expr{r.Published},
		})
	}
}

// R0Formula is the id of the claim that r0.published makes.
const R0Formula = "r0-formula"
