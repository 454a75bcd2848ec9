package restate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// Each reading is known by its R0, worked out from the closed form beside it.
func TestReadings(t *testing.T) {
	states := func(c *analysis.Case) []*Restatement { return DiseaseFreeStates(c, nil) }
	one := func(f func(*analysis.Case) *Restatement) func(*analysis.Case) []*Restatement {
		return func(c *analysis.Case) []*Restatement {
			return slices.DeleteFunc([]*Restatement{f(c)}, func(r *Restatement) bool { return r == nil })
		}
	}
	const (
		closed = "{S: -S*I, I: S*I - I, R: I}}\n"
		open   = "{S: 2 - S*I - S, I: S*I - I}}\n"
	)
	for _, c := range []struct {
		name, model string
		restate     func(*analysis.Case) []*Restatement
		want        string
	}{
		{"S, with and without the first cases", closed + "initial: {S: 6, I: 1, R: 3}", states, "7 6"},
		{"one state only", open, states, ""},
		{"S, without predators and extinct", "{S: S*(1 - S/4) - S*P - S*I, P: S*P - 3*P, I: S*I - I}}\ninitial: {S: 2, P: 1}", states, "NaN 4"},
		{"2/(1 - 1/2) with relapse", "{S: 2 - S*I - S, I: S*I - I + R, R: I - 2*R}}", one(WiderInfected), "4"},
		{"nothing feeds infection", open, one(WiderInfected), ""},
		{"2*3/(4*2) with E restored", "{S: 2 - S*I - S, I: 3*(2 - S - I - R) - 2*I, R: I - R}}", one(WithEliminatedState), "0.75"},
		{"no state is eliminated", open, one(WithEliminatedState), ""},
		{"standard incidence", "{S: -3*S*I/(S + I), I: 3*S*I/(S + I) - I}}", AnySize, "3 3 3"},
		{"the contact rate", "{I: \"if(t < 5, 3, 2)*I*(1 - I) - I\"}}", BeforeAndAfter, "3 2"},
		{"a season has no after", "{I: (2 + sin(t))*I*(1 - I) - I}}", BeforeAndAfter, ""},
		{"b/2, then b/4", "{I: b*I*(1 - I) - I}}\nparameters: {b: 8}\nscenarios: {s: {changes: [{at: 1, parameters: {b: b/2}}, {at: 2, parameters: {b: b/2}}]}}", AfterChanges, "2 2 4 4"},
		{"6/3 in shares and 6/2 in numbers", "{S: 3*(S + I) - 6*S*I/(S + I) - 2*S, I: 6*S*I/(S + I) - 2*I}}", Growing, "2 3"},
		{"a constant inflow", open, Growing, ""},
	} {
		s, err := spec.Parse("test.yaml", []byte("spec: 1\nr0: {infected: [I]}\nmodel: {equations: "+c.model))
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, r := range c.restate(analysis.New(model.Compile(s, s.Scenarios[0])).Own()) {
			r0, _ := generation.R0(r.Case())
			got += fmt.Sprintf(" %.6g", r0)
		}
		if strings.TrimSpace(got) != c.want {
			t.Errorf("%s: got%s, want %s", c.name, got, c.want)
		}
	}
}
