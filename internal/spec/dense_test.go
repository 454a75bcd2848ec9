package spec

import (
	"fmt"
	"strings"
	"testing"
)

func TestDenseMethodsRefuseTooManyStates(t *testing.T) {
	const text = `model:
  indices: {i: %d}
  equations: {"S[i]": "-a*S[i]%s"}
  %s
parameters: {a: 1}
initial: {"S[i]": 1}
%s`
	for what, parts := range map[string]struct{ term, model, rest string }{
		"a fractional order":    {model: "order: 0.5"},
		"a period":              {term: "*(2 + cos(2*pi*t))", model: "period: 1"},
		"a delay":               {term: " + S[1](t - 1)"},
		"optimal control":       {rest: "control: {until: 1, bounds: {a: [0, 2]}, minimise: a^2}"},
		"a bifurcation diagram": {rest: "figures: [{kind: bifurcation, parameter: a, range: [1, 2]}]"},
		"fold(a)":               {rest: "claims: [{of: fold(a), is: 1}]"},
		"positivity":            {rest: "claims: [{of: positivity, is: holds}]"},
	} {
		parse := func(states int) error {
			_, err := parseIndexed(fmt.Sprintf(text, states, parts.term, parts.model, parts.rest))
			return err
		}
		if err := parse(MaxStates); err != nil {
			t.Errorf("%s at the limit: %v", what, err)
		}
		want := what + " is limited to 1000 states, and the model has 1001"
		if err := parse(MaxStates + 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
