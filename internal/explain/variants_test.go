package explain_test

import (
	"strings"
	"testing"

	"epirepro/internal/result"
)

// The printed values are those of S' = 10 - βSI - μS, I' = βSI - (γ + μ)I and R' = γI - μR, with
// R0 = 3.86100 and the endemic point (129.50, 28.610, 341.89), from their closed forms.
const withBirths = `spec: 1
model:
  equations:
    S: 10 - beta*S*I - mu*S
    I: beta*S*I - (gamma + mu)*I
    R: gamma*I - mu*R
parameters: {beta: 0.002, gamma: 0.239, mu: 0.02}
r0: {infected: [I], published: 10*beta/(mu*(gamma + mu))}
claims:
  - {id: r0, of: R0, is: 3.8610}
  - {id: point, of: endemic, is: [129.50, 28.610, 341.89]}
`

func firstExplanation(t *testing.T, text, id string) result.Explanation {
	t.Helper()
	for _, c := range examine(t, text).Claims {
		if c.ID == id && c.Explanations != nil {
			return c.Explanations[0]
		}
	}
	return result.Explanation{}
}

func TestSlipsInTheEquations(t *testing.T) {
	for _, c := range []struct{ right, typed, want string }{
		{"(gamma + mu)*I", "gamma*I", "a further term -mu*I in the equation of I"},
		{"(gamma + mu)*I", "(gamma - mu)*I", "the opposite sign of mu in the equation of I"},
		{"gamma*I - mu*R", "gamma*I - mu*R - mu*I", "without the term mu*I in the equation of R"},
		{"beta*S*I ", "beta*S*I/(S + I + R) ", "beta*(S + I + R) in place of beta"},
	} {
		e := firstExplanation(t, strings.ReplaceAll(withBirths, c.right, c.typed), "point")
		if e.Kind != result.EquationSlip || e.Strength != result.Strong || !strings.Contains(e.Message, c.want) {
			t.Errorf("with %s: got %+v, want %q", c.typed, e, c.want)
		}
	}
}

// In this chain x = x(0) exp(-kt), and y = x(0) - x + y(0).
const decay = `spec: 1
model: {equations: {x: -k*x, y: k*x}}
parameters: {k: 0.3}
initial: {x: 990, y: 10}
claims:
`

func TestSlipsInInitialValuesAndInTime(t *testing.T) {
	for claims, want := range map[string]string{
		// From x(0) = 909.
		"[{id: a, of: 'at(x, 1)', is: 673.40}, {of: 'at(x, 5)', is: 202.83}]": "initial: The printed value would follow from x(0) = 909",
		// From (999, 1).
		"[{id: a, of: 'at(x, 1)', is: 740.077}, {of: 'at(y, 5)', is: 777.093}]": "x(0) would make up the same total",
	} {
		e := firstExplanation(t, decay+"  "+claims, "a")
		if got := e.Kind + ": " + e.Message; e.Strength != result.Strong || !strings.Contains(got, want) {
			t.Errorf("got %+v, want %q", e, want)
		}
	}
	weekly := strings.Replace(withBirths, "claims:", "claims:\n  - {id: a, of: eigenvalues(dfe), is: [5.1870, -0.1400, -0.1400]}", 1)
	if e := firstExplanation(t, weekly, "a"); e.Kind != result.TimeUnitSlip || !strings.Contains(e.Message, "multiplied by 7") {
		t.Errorf("got %+v, want rates per week", e)
	}
}

func TestValuesThatThePaperGivesElsewhere(t *testing.T) {
	typed := strings.Replace(withBirths, "beta: 0.002,", "beta: 0.00731,", 1)
	figure := typed + "initial: {S: 490, I: 10}\nfigures: [{kind: trajectory, where: Figure 2, until: 9, vary: {beta: [0.002]}}]"
	if e := firstExplanation(t, figure, "r0"); !strings.Contains(e.Message, "one of its values in Figure 2") {
		t.Errorf("got %+v", e)
	}
	scenarios := strings.Replace(typed, "gamma: 0.239, mu: 0.02", "gamma: 0.4, mu: 0.031", 1) + "scenarios: {a: {}, b: {parameters: {beta: 0.002, gamma: 0.239, mu: 0.02}}}"
	if e := firstExplanation(t, scenarios, "r0"); e.Strength != result.Strong || !strings.Contains(e.Message, "the values of scenario b") {
		t.Errorf("got %+v", e)
	}
}

func TestOneShortNumberIsNeverStrong(t *testing.T) {
	head, _, _ := strings.Cut(withBirths, "claims:")
	for value, want := range map[string]string{"38.6": result.Weak, "38600": result.Weak, "38.610": result.Strong} {
		if e := firstExplanation(t, head+"claims: [{id: a, of: R0, is: "+value+"}]", "a"); e.Strength != want {
			t.Errorf("%s: got %+v, want %s", value, e, want)
		}
	}
}

func TestStatedCauseSparesTheCostlySearches(t *testing.T) {
	typed := strings.Replace(withBirths, "gamma*I - mu*R", "gamma*I - mu*R - mu*I", 1) + "causes: [{title: A stray term, claims: [point]}]"
	if e := firstExplanation(t, typed, "point"); e.Kind == result.EquationSlip {
		t.Errorf("got %+v", e)
	}
}
