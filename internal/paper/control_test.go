package paper

import (
	"strings"
	"testing"

	"epirepro/internal/result"
)

func checkVerdicts(t *testing.T, r *result.Report) {
	t.Helper()
	for _, c := range r.Claims {
		if c.Unexpected() {
			t.Errorf("%s is %s: %s", c.Of, c.Verdict, c.Message)
		}
	}
}

// The regulator has J = tanh T, u = -sinh(T - t)/cosh T and x = cosh(T - t)/cosh T, for k = 1, and
// J = √k tanh(T/√k). The control reaches the equation through a derived parameter.
func TestEveryReadingOfARunWorksOnTheOptimalOne(t *testing.T) {
	r := examine(t, `spec: 1
model: {equations: {x: push}}
parameters: {u: 0, push: 2*u/2, k: 1}
initial: {x: 1}
control: {until: 2, bounds: {u: [-3, 3]}, minimise: x^2 + k*u^2}
scenarios: {best: {optimise: u}, none: {}}
claims:
  - {of: cost, is: 0.96402758}
  - {of: cost, scenario: none, is: 2.0000000}
  - {of: cost, parameters: {k: 4}, is: 1.523188}
  - {of: "at(push, 1)", is: -0.3124}
  - {of: "at(x, 2)", is: 0.265802}
  - {of: peak(-u), is: 0.9640}
  - {of: "integral(u, 2)", is: -0.734198}
  - {of: time_when(x < 0.5), is: 0.75459}
  - {of: "derivative(k, cost)", is: 0.41136}
  - {of: "cost/in(none, cost)", is: 0.482014}
  - {of: "at(u, 0.77)", is: -0.41583432111, expect: undecided}
  - {of: "2*at(u, 0.77)", is: -0.83166864222, expect: undecided}
  - {of: "at(x, 3)", is: 0.2, expect: undecided}
  - {of: limit.x, is: 0, expect: undecided}
  - {of: optimal(u), formula: -lambda_x/(2*k)}`)
	checkVerdicts(t, r)
	if c := r.Control; c.Costates[0].Rate != "-2*x" || c.Comparisons[0].Strategies[0].Optimum.Gap > 1e-8 {
		t.Errorf("got %+v", c)
	}
}

// J = u² - 2(x₀ + u)² has a local optimum at each bound.
func TestAnotherLocalOptimumIsNamed(t *testing.T) {
	r := examine(t, `spec: 1
model: {equations: {x: u}}
parameters: {u: 0}
initial: {x: 0.1}
control: {until: 1, bounds: {u: [-1, 1]}, maximise: -u^2, terminal: 2*x^2}
scenarios: {best: {optimise: u}}
claims:
  - {of: cost, is: 1.420}
  - {id: local, of: cost, is: 0.620, expect: diverges}
  - {of: "at(x, 1)", initial: {x: 0}, is: 0.5, expect: undecided}`)
	checkVerdicts(t, r)
	if found := claim(t, r, "local").Explanations; found == nil || found[0].Kind != result.LocalOptimum {
		t.Errorf("got %+v", found)
	}
	if others := r.Control.Comparisons[0].Strategies[0].Optimum.Others; len(others) != 1 || others[0] != 0.62 {
		t.Errorf("got other optima %v", others)
	}
}

func TestControlOfOtherKindsIsUndecidedWithItsCause(t *testing.T) {
	for cause, kind := range map[string][2]string{
		"delay":      {"equations: {x: -u*x(t - 1)}", ""},
		"fractional": {"order: 0.5, equations: {x: -u*x}", ""},
		"changes":    {"equations: {x: -u*x}", ", changes: {at: 1, states: {x: 2}}"},
	} {
		r := examine(t, "spec: 1\nmodel: {"+kind[0]+"}\nparameters: {u: 0}\ninitial: {x: 1}\nscenarios: {best: {optimise: u"+kind[1]+`}}
control: {until: 2, bounds: {u: [0, 1]}, minimise: x + u^2}
claims: [{of: cost, is: 1}, {of: "at(u, 0)", is: 1}]`)
		for _, c := range r.Claims {
			if c.Verdict != result.Undecided || !strings.Contains(c.Message, cause) {
				t.Errorf("%s: %s is %s: %s", cause, c.Of, c.Verdict, c.Message)
			}
		}
	}
}

// Each group is a regulator of its own, with J = √k tanh(T/√k). A study of the cost draws its figures.
func TestIndexedControlsAndAStudyOfTheirCost(t *testing.T) {
	r := examineSpec(t, parse(t, `spec: 1
model: {indices: {i: 2}, equations: {"x[i]": "u[i]"}}
parameters: {u: [0, 0], k: [1, 4], w: {value: 1, range: [0.5, 2]}}
initial: {"x[i]": 1}
control: {until: 2, bounds: {"u[i]": ["-k[i]", 3]}, minimise: "w*sum(j in i, x[j]^2 + k[j]*u[j]^2)", costates: {"x[i]": "p[i]"}}
scenarios: {best: {optimise: u}}
uncertainty: {of: cost, samples: 10}
claims:
  - {of: cost, is: 2.487216}
  - {of: "adjoint(x[2])", formula: "-2*w*x[2]"}
  - {of: "optimal(u[2])", formula: "min(3, max(-k[2], -p[2]/(2*w*k[2])))"}`), Everything)
	checkVerdicts(t, r)
	for _, f := range r.Figures {
		if f.Cause != "" {
			t.Errorf("%s: %s", f.ID, f.Cause)
		}
	}
}
