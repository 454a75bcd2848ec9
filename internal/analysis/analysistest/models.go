// Package analysistest holds small models with closed forms, for the tests of the analysis packages.
package analysistest

import (
	"strings"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

// SIRS has births and waning. R0 = βΛ/(μ(γ + μ)) = 4, and the endemic point has S = 125 and
// R = γI/(ω + μ), so I = 375/(1 + 0.23/0.07) = 87.5 and R = 287.5.
const SIRS = `
model:
  equations:
    S: Lambda - beta*S*I - mu*S + omega*R
    I: beta*S*I - (gamma + mu)*I
    R: gamma*I - (omega + mu)*R
parameters: {Lambda: 10, beta: 0.002, mu: 0.02, gamma: 0.23, omega: 0.05}
initial: {S: 490, I: 10}
r0: {infected: [I]}
`

// SIR is closed, with R0 = 3. I + S - (N/3) log S is conserved, so the peak of I is
// N - (N/3)(1 + log(3·999/N)).
const SIR = `
model:
  equations: {S: -beta*S*I/N, I: beta*S*I/N - gamma*I, R: gamma*I}
parameters: {beta: 0.3, gamma: 0.1, N: 1000}
initial: {S: N - 1, I: 1}
r0: {infected: [I]}
`

// HostVector is the model of Ross and Macdonald, with R0 = √(ab/(rm)) = 2.
const HostVector = `
model:
  equations: {H: a*M*(1 - H) - r*H, M: b*H*(1 - M) - m*M}
parameters: {a: 0.3, b: 0.2, r: 0.1, m: 0.15}
initial: {H: 0.01}
r0: {infected: [H, M]}
`

// Backward has saturating treatment. Its endemic points solve (b(1 - I) - 1)(1 + 10 I) = c, so at
// b = 2 they are 0.2 ± √0.03, though R0 = b/(1 + c) is below 1.
const Backward = `
model:
  equations: {I: b*(1 - I)*I - I - c*I/(1 + 10*I)}
parameters: {b: 2, c: 1.2}
initial: {I: 0.5}
r0: {infected: [I]}
`

// Cycle is the model of Rosenzweig and MacArthur. The point S = m/(β - am) loses stability where
// K = 2S + 1/a = 90, so at K = 150 the run cycles.
const Cycle = `
model:
  equations:
    S: r*S*(1 - S/K) - beta*S*I/(1 + a*S)
    I: beta*S*I/(1 + a*S) - m*I
parameters: {r: 0.5, K: 150, beta: 0.035, a: 0.02, m: 0.5}
initial: {S: 50, I: 5}
r0: {infected: [I]}
`

// Strains has superinfection. Alone, strain k has Rk = bk/(gk + μ): 4 and 2. Strain 1 alone rests at
// S = 0.25 and I1 = 0.15, where strain 2 has the invasion number b2(S + s I1)/(g2 + μ) = 1.1.
const Strains = `
model:
  equations:
    S: mu - b1*S*I1 - b2*S*I2 - mu*S
    I1: b1*S*I1 - s*b2*I1*I2 - (g1 + mu)*I1
    I2: b2*S*I2 + s*b2*I1*I2 - (g2 + mu)*I2
parameters: {mu: 0.05, b1: 1, b2: 0.6, g1: 0.2, g2: 0.25, s: 2}
initial: {S: 0.98, I1: 0.01, I2: 0.01}
r0: {infected: [I1, I2]}
equilibria:
  E1: {zero: [I2], positive: [I1]}
  E2: {zero: [I1], positive: [I2]}
  E12: {positive: [I1, I2]}
reproduction:
  R1: {infected: [I1]}
  R2: {infected: [I2]}
  R21: {infected: [I2], at: E1}
`

// Case returns the first scenario of a spec, given without its version. The changes are pairs of a
// text in it and what replaces that.
func Case(t testing.TB, text string, changes ...string) *analysis.Case {
	t.Helper()
	s, err := spec.Parse("model.yaml", []byte("spec: 1\n"+strings.NewReplacer(changes...).Replace(text)))
	if err != nil {
		t.Fatal(err)
	}
	return analysis.New(model.Compile(s, s.Scenarios[0])).Own()
}

// With returns the case with one parameter changed, as a sample would have it.
func With(c *analysis.Case, name string, value float64) *analysis.Case {
	return c.Varied(c.Scenario.Parameter(name), value)
}

// Near fails the test unless each value is within a relative tolerance of the one wanted.
func Near(t testing.TB, what string, tolerance float64, got []float64, want ...float64) {
	t.Helper()
	if !numeric.AllClose(got, want, tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// Must returns a value that was computed without error, and panics otherwise.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
