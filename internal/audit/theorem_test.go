package audit_test

import (
	"strings"
	"testing"
)

func TestFormulas(t *testing.T) {
	check(t, sirWith("0.001", ""), `
		of: dfe.S, formula: A/mu                  => reproduced
		of: dfe.S, formula: A/mu*(1 + 1/25^6)     => diverges minor | in exact arithmetic
		of: dfe.S, formula: A/mu*(1 + 1/25^4)     => diverges minor
		of: dfe.S, formula: 2*A/mu                => diverges major | At the paper's own values
		of: dfe.S, formula: A/mu*(gamma + mu)*4   => diverges minor | With
		of: endemic.I, formula: mu*(R0 - 1)/beta  => reproduced
		of: endemic.I, formula: mu*(R0 + 1)/beta  => diverges major
		of: R0, formula: 2000*beta                => undecided | the number 2000 in place of parameters
		of: R0, formula: 2100*beta                => diverges minor
		of: R0, formula: 1.001*beta*A/(mu*(gamma + mu)) => diverges minor`)
}

func TestTheorems(t *testing.T) {
	check(t, sirWith("0.001", ""), `
		of: stability(dfe), is: stable, when: R0 < 1     => reproduced
		of: stability(dfe), is: stable, when: R0 < 1.002 => diverges major
		of: stability(dfe), is: unstable, when: R0 > 1   => reproduced
		of: endemic, is: exists, when: R0 > 1            => reproduced
		of: endemic, is: exists, when: R0 > 0.99         => diverges major
		of: endemic.I, is: "> 0", when: R0 > 1           => reproduced
		of: stability(dfe), is: stable, when: R0 < 0     => undecided | too few`)
}

// The formula is right while gamma < 1.
func TestRangesBoundTheSamples(t *testing.T) {
	const claim = `of: endemic.S, formula: "(min(gamma, 1) + mu)/beta" => `
	paper := sirWith("0.01", "")
	check(t, paper, claim+"diverges minor")
	check(t, strings.Replace(paper, "0.23", "{value: 0.23, range: [0.1, 1]}", 1), claim+"reproduced")
}

func TestSamplesKeepWhatThePaperTakesForGranted(t *testing.T) {
	check(t, `
model:
  equations:
    S: b*(S + I) - beta*S*I - mu*S + gamma*I
    I: beta*S*I - (gamma + mu)*I
parameters: {b: 0.02, mu: 0.02, beta: 0.6, gamma: 0.2}
initial: {S: 0.9, I: 0.1}
r0: {infected: [I]}`, `
		of: R0, formula: beta/(gamma + b)   => reproduced
		of: R0, formula: beta/(gamma + 2*b) => diverges minor`)
	check(t, `
model:
  equations:
    S: (1 - p)*mu - beta*S*I - mu*S
    I: beta*S*I - (gamma + mu)*I
    V: p*mu - mu*V
parameters: {p: 0.6, mu: 0.02, beta: 0.9, gamma: 0.2}
r0: {infected: [I]}`, `
		of: dfe.V, formula: "min(p, 1)"   => reproduced
		of: dfe.V, formula: "min(p, 0.5)" => diverges major`)
}

func TestPersistenceIsTakenForGrantedUnlessItIsTheSubject(t *testing.T) {
	check(t, `
model: {equations: {S: r*S*(1 - S/K) - beta*S*I - mu*S, I: beta*S*I - (mu + d)*I}}
parameters: {r: 0.5, K: 100, mu: 0.1, beta: 0.01, d: 0.2}
initial: {S: 50, I: 1}
r0: {infected: [I]}`, `
		of: dfe.S, formula: K*(1 - mu/r)       => reproduced
		of: dfe.S, formula: 0, when: r < mu    => reproduced
		of: dfe.S, is: "> 1", when: r < mu     => diverges minor`)
}

func TestCounterexampleChangesOneParameterToARoundValue(t *testing.T) {
	j := judge(t, sirWith("0.001", ""), "of: stability(dfe), is: unstable, when: R0 > 0.5")
	if !strings.HasPrefix(j.Message, "With mu = 0.04, and the rest as in the paper,") || len(j.Counterexample) != 4 || !j.Overturns() {
		t.Errorf("got %s with %v", j.Message, j.Counterexample)
	}
}

func TestCounterexampleIsAScenarioIfOneWillDo(t *testing.T) {
	check(t, sirWith("0.001", "")+"scenarios: {high: {}, low: {parameters: {beta: 0.0004}}}", `
		of: stability(dfe), is: unstable, when: R0 > 0.5 => diverges major | In scenario low
		of: stability(dfe), is: unstable                 => reproduced`)
}

// I' = (beta*S - gamma - mu)*I, which is at most (gamma + mu)*(R0 - 1)*I while S <= A/mu.
func TestRates(t *testing.T) {
	paper := sirWith("0.0004", "")
	check(t, paper, `
		of: rate(I), formula: (beta*S - gamma - mu)*I => reproduced
		of: rate(I), formula: (beta*S - gamma)*I      => diverges major
		of: rate(I), is: "<= 0", when: R0 < 1         => undecided | give the paper's feasible region`)
	check(t, strings.Replace(paper, "model:", "model:\n  constraints: [S + I <= A/mu]", 1), `
		of: rate(I), is: "<= 0", when: R0 < 1 => reproduced
		of: rate(I), is: "<= 0", when: R0 < 2 => diverges major`)
}

const twoStrains = `
model:
  equations:
    S: mu - b1*S*I1 - b2*S*I2 - mu*S
    I1: b1*S*I1 - (g1 + mu)*I1
    I2: b2*S*I2 - (g2 + mu)*I2
parameters: {b1: 0.5, b2: 0.9, g1: 0.2, g2: 0.25, mu: 0.05}
r0: {infected: [I1, I2]}
`

func TestFormulaForOneOfSeveralEndemicStates(t *testing.T) {
	check(t, twoStrains, `
		of: endemic.S, formula: (g1 + mu)/b1 => reproduced
		of: endemic.S, formula: (g2 + mu)/b2 => reproduced
		of: endemic.S, formula: (g1 + mu)/b2 => diverges major`)
}

// Only the paper's own value meets the condition, and one point is no evidence.
func TestTooFewSamples(t *testing.T) {
	paper := strings.Replace(sirWith("0.001", ""), "0.23", "{value: 0.23, range: [0.3, 1]}", 1)
	check(t, paper, `of: dfe.S, formula: A/mu*exp(0), when: gamma < 0.25 => undecided | too few`)
}

// At a = 7 the formula's value is 6e10, and V = F - J has lost six of its digits.
func TestSampleWithAnAbsurdR0IsNoEvidence(t *testing.T) {
	check(t, `
model: {equations: {S: L^a - b^a*S*I - mu^a*S, I: b^a*S*I - (g^a + mu^a)*I}}
parameters: {L: 10, b: 0.002, mu: 0.02, g: 0.23, a: 0.9}
r0: {infected: [I]}`, `
		of: R0, formula: b^a*L^a/(mu^a*(g^a + mu^a)) => reproduced
		of: R0, formula: b^a*L^a/(mu^a*(g^a + mu)) => diverges minor`)
}
