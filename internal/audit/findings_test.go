package audit_test

import (
	"cmp"
	"strings"
	"testing"
)

func TestFindings(t *testing.T) {
	const head = "parameters: {A: 10, mu: 0.02, beta: 0.001, gamma: 0.23, k: 0.05}\ninitial: {S: 490, I: 10}\nr0: {infected: [I]}\n"
	for _, c := range []struct{ codes, names, s, i, r, constraint string }{
		{codes: "", r: "gamma*I - (mu + k)*R"},
		{codes: "unused-parameter", names: "Parameter k"},
		{codes: "no-disease-free-equilibrium", names: "k keeps I'", i: "beta*S*I - (gamma + mu)*I + k"},
		{codes: "unbounded-growth", names: "led by R", r: "gamma*I + k*R - mu*R"},
		{codes: "negative-flow", names: "State R can turn negative: it still loses k*I", r: "mu*S - k*I - mu*R"},
		{codes: "infected-incomplete r0-not-threshold", names: "State R is not counted as infected", i: "beta*S*I - (gamma + mu)*I + k*R", r: "gamma*I - (mu + k)*R"},
		{codes: "constraint-broken", names: "do not keep", constraint: "S + I + R <= k*A/mu"},
		{codes: "", constraint: "S + I + R <= (1 + k)*A/mu"},
		{codes: "backward-bifurcation", names: "is backward", i: "beta*S*I - mu*I - gamma*I/(1 + 20*k*I)", r: "gamma*I/(1 + 20*k*I) - mu*R"},
		{codes: "", i: "beta*S*I - mu*I - gamma*I/(1 + k*I/100)", r: "gamma*I/(1 + k*I/100) - mu*R"},
	} {
		t.Run(c.codes, func(t *testing.T) {
			model := "model:\n  constraints: [" + c.constraint + "]\n  equations:" +
				"\n    S: " + cmp.Or(c.s, "A - beta*S*I - mu*S") +
				"\n    I: " + cmp.Or(c.i, "beta*S*I - (gamma + mu)*I") +
				"\n    R: " + cmp.Or(c.r, "gamma*I - mu*R")
			if messages := checkFindings(t, head+model, strings.Fields(c.codes)...); !strings.Contains(messages, c.names) {
				t.Errorf("got %s, want %s", messages, c.names)
			}
		})
	}
}

func TestInitialStateOffAnEquality(t *testing.T) {
	const paper = `
model: {constraints: [S + I = 1], equations: {S: -beta*S*I + gamma*I, I: beta*S*I - gamma*I}}
parameters: {beta: 0.3, gamma: 0.2}
r0: {infected: [I]}
initial: `
	checkFindings(t, paper+"{S: 1, I: 0.0001}")
	checkFindings(t, paper+"{S: 1, I: 0.01}", "constraint-broken")
}

func TestATotalKeptAsAStateCannotTurnNegative(t *testing.T) {
	const paper = `
parameters: {A: 5, mu: 0.01, beta: 0.001, gamma: 0.2, d: 0.05}
initial: {S: 490, I: 10, N: 500}
r0: {infected: [I]}
model:
  equations:
    S: A - beta*S*I - mu*S
    I: beta*S*I - (gamma + mu + d)*I
    N: A - mu*N - `
	checkFindings(t, paper+"d*I")
	checkFindings(t, paper+"6*d*I", "negative-flow")
}
