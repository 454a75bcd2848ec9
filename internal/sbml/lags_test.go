package sbml

import (
	"math"
	"strings"
	"testing"
)

func lagging(rateOfX string, more ...string) string {
	return document(append([]string{parameters("k=2 x=1"), listOf("Rules", rate("x", rateOfX))}, more...)...)
}

// The values come from the method of steps.
func TestDelays(t *testing.T) {
	checkModels(t, []modelCase{
		{"of a state", lagging("{($delay x 1)}"), []string{"x @ 1 = 2", "x @ 2 = 3.5"}},
		{"of an expression", lagging("{($delay (plus (times k x) $time) 1)}"), []string{"x @ 1 = 2.5"}},
		{"of a constant", lagging("{($delay k 1)}"), []string{"x @ 1 = 3"}},
		{"with a history", lagging("{($delay x 1)}", listOf("InitialAssignments", start("x", "{(plus 1 $time)}"))), []string{"x @ 1 = 1.5"}},
	})
	checkRefusals(t, []refusalCase{
		{lagging("{($delay x x)}"), "3: delay: .* depends on a state"},
		{lagging("{($delay ($delay x 1) 1)}"), "3: delay: .* past of a past value"},
		{lagging("{($delay k 1)}", listOf("Events", when("{(gt x 2)}", "", set("k", "{1}")))), "3: delay: .* an event sets"},
	})
}

func TestExportKeepsDelaysAndConditions(t *testing.T) {
	original := compile(t, `
spec: 1
model: {equations: {S: -b*S*I(t - 2), I: b*S*I - I}}
parameters: {b: 3}
initial: {S: 1, I: 0.01}
scenarios:
  base:
    changes:
      - {when: I > 0.2, once: true, parameters: {b: b/2}}
      - {when: I < 0.05, at_start: false, after: 0.5, states: {S: S + 1}}
`)
	document, err := Export(original)
	if err != nil {
		t.Fatal(err)
	}
	imported, text := mustImport(t, string(document))
	for _, time := range []float64{3, 12} {
		if got, want := valueAt(t, imported, "I", time), valueAt(t, original, "I", time); math.Abs(got-want) > 1e-8*math.Abs(want) {
			t.Errorf("I at %g is %g, want %g, in\n%s", time, got, want, text)
		}
	}
}

func TestExportRefusesWhatSBMLLacks(t *testing.T) {
	for text, want := range map[string]string{
		"model: {order: 0.9, equations: {I: -I}}":               "order 0.9",
		"model: {equations: {I: -I(t - 1)}}\nhistory: {I: 0.5}": "history",
	} {
		if _, err := Export(compile(t, "spec: 1\n"+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error about %s", text, err, want)
		}
	}
}
