package audit_test

import "testing"

func TestPowersOfR0(t *testing.T) {
	check(t, hostVector+"r0: {infected: [x, y]}", `
		of: R0, is: 2.00 => reproduced
		of: R0, is: 4.00 => consistent convention
		of: R0, is: 8.00 => diverges major
		of: sensitivity(a), is: 0.500 => reproduced
		of: sensitivity(a), is: 1.000 => consistent convention
		of: R0, formula: a*c/(r*m)       => consistent convention
		of: R0, formula: (a*c/(r*m))^1.5 => diverges major`)
	check(t, sirWith("0.001", ""), `
		of: R0, is: 4.00 => diverges major
		of: R0, formula: (beta*A/(mu*(gamma + mu)))^2   => diverges major
		of: R0, formula: sqrt(beta*A/(mu*(gamma + mu))) => diverges major`)
}

func TestNumbersFollowThePapersOwnFormula(t *testing.T) {
	check(t, hostVector+"r0: {infected: [x, y], published: sqrt(a*c/(r*m))}", `
		of: R0, is: 2.00 => reproduced
		of: R0, is: 4.00 => diverges major`)
	check(t, hostVector+"r0: {infected: [x, y], published: a*c/(r*m)}", `
		of: R0, is: 4.00 => consistent convention | the paper's own formula
		of: R0, is: 5.00 => diverges major | The paper's own formula gives 4`)
}

func TestR0AtTheInitialSusceptibles(t *testing.T) {
	check(t, `
model: {equations: {S: -beta*S*I, I: beta*S*I - gamma*I, R: gamma*I}}
parameters: {beta: 0.0004, gamma: 0.2, S0: 950}
initial: {S: S0, I: 50}
r0: {infected: [I]}`, `
		of: R0, is: 2.000 => reproduced
		of: R0, is: 1.900 => consistent convention | initial number of susceptibles
		of: R0, is: 1.850 => diverges minor
		of: R0, formula: beta*S0/gamma => consistent convention`)
}

// N stands for A/mu, so the index of A may have been taken with N following it.
func TestIndexOfAParameterTiedToThePopulation(t *testing.T) {
	check(t, `
model: {equations: {S: A - beta*S*I/N - mu*S, I: beta*S*I/N - (gamma + mu)*I}}
parameters: {A: 10, mu: 0.02, N: 500, beta: 0.5, gamma: 0.23}
r0: {infected: [I]}`, `
		of: sensitivity(A), is: 1.00    => reproduced
		of: sensitivity(A), is: 0.00    => undecided | N equals the size of the population
		of: sensitivity(beta), is: 0.70 => diverges major
		of: R0, formula: beta/(gamma + mu) => reproduced | N kept equal`)
}

func TestPublishedFormulaDoesNotBindOtherEquations(t *testing.T) {
	check(t, sirWith("0.001", "published: beta*A/(mu*(gamma + mu))")+`
scenarios: {main: {}, other: {equations: {I: beta*S*I - (2*gamma + mu)*I}}}`, `
		of: stability(dfe), is: unstable, when: R0 > 1, scenario: other => reproduced
		of: stability(dfe), is: stable, when: R0 > 1, scenario: other   => diverges major`)
}
