package audit_test

import (
	"slices"
	"strings"
	"testing"
)

func TestBasis(t *testing.T) {
	for claim, want := range map[string]string{
		"of: R0, is: 2":                                 "reproduced computed",
		"of: endemic, is: exists":                       "reproduced proof",
		"of: dfe.S, formula: A/mu":                      "reproduced proof",
		"of: dfe.S, formula: A/mu*exp(0)":               "reproduced samples",
		"of: dfe.S, formula: 2*A/mu":                    "diverges major proof",
		"of: dfe.S, formula: A/mu + mu^20":              "diverges minor proof",
		"of: dfe.S, formula: 1.000000001*A/mu":          "diverges minor proof",
		"of: dfe.S, formula: 0.3333*3*A/mu":             "consistent last-digit samples",
		"of: dfe.S, formula: 0.333333333*3*A/mu":        "reproduced samples",
		"of: dfe.S, formula: A/mu*1.25992105^3/2":       "reproduced samples",
		"of: stability(dfe), is: stable, when: R0 < 1":  "reproduced proof",
		"of: endemic, is: none, when: R0 < 1.0000001":   "diverges major samples",
		"of: endemic, is: exists, when: R0 > 100000000": "reproduced proof",
	} {
		if j := judge(t, sirWith("0.001", ""), claim); outcome(j)+" "+j.Basis != want {
			t.Errorf("%s: got %s %s (%s), want %s", claim, outcome(j), j.Basis, j.Message, want)
		}
	}
}

func TestTheRightFormulaGoesBesideAWrongOne(t *testing.T) {
	j := judge(t, sirWith("0.001", ""), "of: endemic, formula: [gamma/beta, _]")
	if k, _ := j.DerivedNames.Get("k1"); !slices.Equal(j.Derived, []string{"k1/beta", "mu*(R0 - 1)/beta"}) || k != "mu + gamma" {
		t.Errorf("got %v with %v", j.Derived, j.DerivedNames)
	}
}

// An author calls this population N, though one infected person is added to it.
func TestASeedOfInfectionIsNoSlip(t *testing.T) {
	j := judge(t, `
model: {equations: {S: -beta*S*I/N, I: beta*S*I/N - gamma*I, R: gamma*I}}
parameters: {beta: 0.3, gamma: 0.1, N: 1e10}
initial: {S: N, I: 1}
r0: {infected: [I]}`, "of: R0, formula: beta/gamma")
	if !j.Holds() {
		t.Errorf("got %s (%s)", outcome(j), j.Message)
	}
}

// There is a backward bifurcation only where r*a*A > (mu + g + r)^2: in one corner of these ranges,
// and there only for R0 above 0.9999.
func TestWhatBlocksAProofLeadsToACounterexample(t *testing.T) {
	j := judge(t, `
model: {equations: {S: A - b*S*I - mu*S, I: b*S*I - (mu + g)*I - r*I/(1 + a*I)}}
parameters:
  A: {value: 5, range: [2, 8]}
  b: {value: 0.001, range: [0.0001, 0.01]}
  mu: {value: 0.03, range: [0.02, 0.04]}
  g: {value: 0.25, range: [0.18, 0.4]}
  r: {value: 0.3, range: [0.1, 0.5]}
  a: {value: 0.05, range: [0.01, 0.101]}
r0: {infected: [I]}`, "of: endemic, is: none, when: R0 < 1")
	if outcome(j) != "diverges major" || !strings.Contains(j.Message, "an endemic equilibrium exists") {
		t.Errorf("got %s (%s)", outcome(j), j.Message)
	}
}

func TestWhatCannotHappen(t *testing.T) {
	check(t, sirWith("0.001", ""), `
		of: endemic, is: exists, when: R0 < 1, possible: true          => diverges major | It cannot happen
		of: stability(endemic), is: unstable, possible: true           => diverges major
		of: count(endemic), is: 2, possible: true                      => diverges major
		of: sensitivity(gamma), is: "> 0", possible: true              => diverges major
		of: stability(dfe), is: unstable, when: R0 < 2, possible: true => reproduced`)
}

func TestAClaimsOwnValuesAreHeld(t *testing.T) {
	if j := judge(t, sirWith("0.001", ""), "of: R0, formula: beta*A/mu^2, parameters: {gamma: 0}"); j.Basis != "proof" || !j.Holds() {
		t.Errorf("got %s %s (%s)", outcome(j), j.Basis, j.Message)
	}
}

// On the edge the total changes at (h - c*S)*R, which is positive only at the very top of the range of h.
func TestALeadOnTheEdgeOfARegion(t *testing.T) {
	j := judge(t, `
model: {equations: {S: A - S - c*S*R, R: -R + h*R}}
parameters: {A: 10, c: {value: 2, range: [1, 3]}, h: {value: -0.5, range: [-1, 0.00001]}}`, "of: invariant(S + R <= A), is: holds")
	if outcome(j) != "diverges major" {
		t.Errorf("got %s (%s)", outcome(j), j.Message)
	}
}
