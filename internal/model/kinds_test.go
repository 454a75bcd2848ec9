package model

import (
	"math"
	"strings"
	"testing"

	"epirepro/internal/spec"
)

func systemOf(t *testing.T, text string) *System {
	t.Helper()
	s, err := spec.Parse("m.yaml", []byte("spec: 1\n"+text))
	if err != nil {
		t.Fatal(err)
	}
	return Compile(s, s.Scenarios[0])
}

func runValue(t *testing.T, m *System, column string, time float64) (value float64, err error) {
	t.Helper()
	node, err := m.Spec.Column(m.Scenario, column)
	if err != nil {
		t.Fatal(err)
	}
	run := m.Start(m.Values, m.Initial(m.Values), RunOptions{Tolerance: Fine, Horizon: time})
	err = run.Sample([]float64{time}, m.Along(node), func(_ int, values []float64) error {
		value = values[0]
		return nil
	})
	return value, err
}

// changing is x' = r from 0, at the rate 1 until a change says otherwise.
func changing(changes string) string {
	return "model: {equations: {x: r}}\nparameters: {r: 1, n: 0}\ninitial: {x: 0}\nscenarios: {a: {changes: [" + changes + "]}}"
}

// Each value is a closed form, worked by the method of steps or from the fractional integral of 1.
func TestRunsOfEachKind(t *testing.T) {
	const lagging = "model: {define: {past: x(t - tau), both: x + t}, equations: {x: past}}\nparameters: {tau: 1}\ninitial: {x: 1}\n"
	rootπ := math.Sqrt(math.Pi)
	for _, c := range []struct {
		name, spec, column string
		time, want         float64
	}{
		{"delay", lagging, "x", 2, 3.5},
		{"a lag as a column", lagging, "past", 2, 2},
		{"history", lagging + "history: {x: tau + t}", "x", 1, 1.5},
		{"a scenario's history", lagging + "history: {x: 5}\nscenarios: {a: {history: {x: 0}}}", "x", 2, 2},
		{"the past of a definition", strings.Replace(lagging, "past: x(", "past: both(", 1), "x", 1, 1.5},
		{"the past of a forcing", "model: {define: {f: t}, equations: {x: f(t - 1)}}\ninitial: {x: 0}", "x", 4, 4},
		{"a delay that changes", lagging + "scenarios: {a: {changes: [{at: 1, parameters: {tau: 5}}]}}", "x", 2, 3},
		{"a trigger under a delay", lagging + "scenarios: {a: {changes: [{when: x > 1.5, once: true, states: {x: 0}}]}}", "x", 2, 1.25},
		{"a trigger on the past", lagging + "scenarios: {a: {changes: [{when: past > 1.5, once: true, states: {x: 0}}]}}", "x", 2, 0.875},
		{"order 1/2", "model: {order: 0.5, equations: {x: -x}}\ninitial: {x: 1}", "x", 4, math.Exp(4) * math.Erfc(2)},
		{"order 1", "model: {order: 1, derivative: caputo-fabrizio, equations: {x: -x}}\ninitial: {x: 1}", "x", 4, math.Exp(-4)},
		{"a trigger at order 1/2", strings.Replace(changing("{when: x > 4/sqrt(pi), parameters: {r: 0}}"), "{eq", "{order: 0.5, eq", 1), "x", 9, 2 * (3 - math.Sqrt(5)) / rootπ},
		{"a pulse far below the step", "model: {period: 365, equations: {x: \"if(abs(mod(t, 365) - 100) < 0.25, 2, 0)\"}}\ninitial: {x: 1}", "x", 36500, 101},
		{"trigger", changing("{when: x > 2, parameters: {r: 3}}"), "x", 3, 5},
		{"trigger, each time", changing("{when: x >= 2, states: {x: 0}, parameters: {n: n + 1}}"), "n + x/10", 7, 3.1},
		{"trigger, once", changing("{when: x >= 2, once: true, states: {x: 0}}"), "x", 7, 5},
		{"trigger, after a wait", changing("{when: x > 2, after: 1.5, parameters: {r: 0}}"), "x", 7, 3.5},
		{"true at the start", changing("{when: x < 1, parameters: {r: 2}}"), "x", 3, 6},
		{"not at the start", changing("{when: x < 1, at_start: false, parameters: {r: 2}}"), "x", 3, 3},
		{"a narrow window", changing("{when: 500 < x < 500.001, parameters: {r: 0}}"), "x", 1000, 500},
		{"one triggers another", changing("{when: n > 0, parameters: {r: -1}}, {at: 2, parameters: {n: 1}}"), "x", 3, 1},
		{"on and off", changing("{when: x > 2, parameters: {r: -1}}, {when: x < 1, parameters: {r: 1}}"), "x", 10.25, 1.75},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := runValue(t, systemOf(t, c.spec), c.column, c.time)
			if err != nil || math.Abs(got-c.want) > 1e-8*math.Abs(c.want) {
				t.Errorf("got %.12g, %v, want %.12g", got, err, c.want)
			}
		})
	}
}

func TestRunsThatCannotBeComputedSayWhy(t *testing.T) {
	for text, want := range map[string]string{
		changing("{when: x > 1, parameters: {r: -1}}, {when: x < 1, parameters: {r: 1}}"):        "needs a gap",
		"model: {equations: {x: x(t - (1 - t))}}\ninitial: {x: 1}":                               "the delay 1 - t is negative",
		"model: {order: 0.5, derivative: atangana-baleanu, equations: {x: -x}}\ninitial: {x: 1}": "Caputo's derivative only",
		"model: {order: 0.5, equations: {x: -x(t - 1)}}\ninitial: {x: 1}":                        "both a delay and a fractional order",
	} {
		if _, err := runValue(t, systemOf(t, text), "x", 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestLinearisedKeepsEachDelayApart(t *testing.T) {
	m := systemOf(t, "model: {equations: {x: x*y(t - 2) - x(t - 2), y: x(t - a) + x(t - 3)}}\nparameters: {a: 3}")
	want := map[float64][4]float64{0: {7, 0, 0, 0}, 2: {-1, 5, 0, 0}, 3: {0, 0, 2, 0}}
	terms := m.Linearised(m.Values, []float64{5, 7}).Terms
	for _, term := range terms {
		if len(terms) != len(want) || [4]float64(term.Matrix) != want[term.Delay] {
			t.Errorf("got %v, want %v", terms, want)
		}
	}
	if m.IsOrdinary() || !systemOf(t, "model: {period: 1, equations: {x: -x}}").IsOrdinary() {
		t.Error("a delay makes a model other than ordinary, and a period with no t does not")
	}
}
