package audit_test

import (
	"strings"
	"testing"
)

func TestSamplesAreSteeredIntoTheCondition(t *testing.T) {
	check(t, sirWith("1e-8", ""), `
		of: stability(dfe), is: unstable, when: R0 > 1 => reproduced
		of: stability(dfe), is: stable, when: R0 > 1   => diverges major
		of: endemic.S, formula: (gamma + mu)/beta      => reproduced
		of: endemic.S, formula: gamma/beta             => diverges minor
		of: endemic, is: exists, when: 1 < R0 and R0 < 1.01 and mu > 100*gamma => reproduced
		of: endemic, is: none, when: R0 < 1 or gamma < 1e-6*mu or A > 1e8      => diverges major
		of: endemic, is: none, when: not (R0 > 1)      => reproduced
		of: R0, formula: beta*A/(2*mu^2), when: gamma = mu => reproduced
		of: R0, formula: beta*A/mu^2, when: gamma = mu     => diverges minor
		of: stability(dfe), is: marginal, when: R0 = 1     => reproduced`)
	// A range is never left.
	check(t, sirWith("{value: 1e-8, range: [1e-9, 1e-7]}", ""), `of: R0, is: "< 1", when: beta > 1e-6 => undecided | too few`)
}

func TestEveryBranchIsTried(t *testing.T) {
	check(t, strings.Replace(twoStrains, "b2: 0.9", "b2: 1e-5", 1), `
		of: R0, formula: "max(b1/(g1 + mu), b2/(g2 + mu))" => reproduced
		of: R0, formula: "max(b1/(g1 + mu), b2/g2)"        => diverges minor
		of: R0, formula: "if(b2/(g2 + mu) > b1/(g1 + mu), b2/mu, b1/(g1 + mu))" => diverges minor
		of: R0, formula: b1/(g1 + mu)                      => diverges minor
		of: R0, formula: b1/(g1 + mu), when: b1/(g1 + mu) > b2/(g2 + mu) => reproduced
		of: endemic.S, formula: (g2 + mu)/b2               => reproduced`)
}

func TestTheEdgeOfACondition(t *testing.T) {
	// In floating point, 0.1*3/0.3 is a little over 1.
	check(t, `
model: {equations: {I: 3*b*(1 - I)*I - g*I}}
parameters: {b: 0.1, g: 0.3}
initial: {I: 0.1}
r0: {infected: [I], published: 3*b/g}`, `
		of: endemic, is: exists, when: R0 > 1          => reproduced
		of: endemic, is: none, when: R0 <= 1           => reproduced
		of: stability(dfe), is: stable, when: R0 <= 1  => reproduced
		of: limit, is: dfe, when: R0 <= 1              => reproduced`)
	check(t, sirWith("0.001", ""), `
		of: endemic, is: exists, when: R0 >= 1         => diverges minor | holds with equality
		of: endemic.I, is: "> 0", when: R0 >= 1        => diverges minor
		of: limit, is: endemic, when: R0 >= 1          => diverges minor
		of: R0, is: "> 1", when: beta*A >= mu*(gamma + mu)  => diverges minor
		of: R0, is: ">= 1", when: beta*A >= mu*(gamma + mu) => reproduced`)
	// At the fold the two endemic states are one, and it exists.
	check(t, `
model: {equations: {I: b*(1 - I)*I - c*I/(1 + k*I)}}
parameters: {b: 1, c: 2, k: 10}
r0: {infected: [I]}`, `of: endemic, is: exists, when: k > 2 and b*(k + 1)^2 >= 4*c*k => reproduced`)
}

func TestStabilityIsClaimedWhereTheEquilibriumExists(t *testing.T) {
	check(t, sirWith("0.0006", ""), `
		of: stability(endemic), is: stable, when: mu < gamma   => reproduced
		of: eigenvalues(endemic), is: "< 0", when: mu < gamma  => reproduced
		of: stability(endemic), is: unstable, when: mu < gamma => diverges major
		of: endemic.I, is: "> 0", when: mu < gamma             => diverges major
		of: stability(endemic), is: unstable, when: R0 < 1     => undecided | did not exist`)
}

// The bacteria grow logistically at the rate r, and the formula takes r < d for granted.
func TestSamplesStayWhereR0MeansSomething(t *testing.T) {
	check(t, `
model: {equations: {I: (a*I + b*B)*(1 - I) - g*I, B: x*I + r*B*(1 - B/K) - d*B}}
parameters: {a: 0.1, b: 0.001, g: 0.2, x: 2, r: 0.3, d: 0.33, K: 100}
r0: {infected: [I, B], published: a/g + b*x/(g*(d - r))}`, `
		of: stability(dfe), is: stable, when: R0 < 1   => reproduced
		of: endemic, is: none, when: R0 < 1            => reproduced
		of: stability(dfe), is: stable, when: R0 < 1.2 => diverges major
		of: stability(dfe), is: unstable, when: r > d  => reproduced`)
}

func TestAParameterOfZeroIsProbed(t *testing.T) {
	check(t, `
model: {equations: {S: mu - beta*S*I - (mu + v)*S - q*mu*I, I: beta*S*I + q*mu*I - (gamma + mu)*I}}
parameters: {mu: 0.02, beta: 0.8, gamma: 0.2, v: 0, q: 0}
r0: {infected: [I]}`, `
		of: dfe.S, formula: mu/(mu + v)   => reproduced
		of: dfe.S, formula: mu/(mu + 2*v) => diverges minor | It holds while v = 0
		of: dfe.S, formula: 1             => reproduced | It needs v = 0
		of: R0, formula: beta*mu/((mu + v)*(gamma + mu - q*mu)) => reproduced
		of: R0, formula: beta*mu/((mu + v)*(gamma + mu + q*mu)) => diverges minor
		of: rate(S + I), formula: mu - (mu - v)*S - (gamma + mu)*I => diverges minor
		of: dfe.S, is: "< 1", when: v > 0 => reproduced`)
	check(t, `
model: {equations: {S: mu*N - beta*S*I/N - mu*S, I: beta*S*I/N - (gamma + mu)*I, R: gamma*I - mu*R}}
parameters: {N: 1000, beta: 0.5, gamma: 0.2, mu: 0}
initial: {S: N - 1, I: 1}
r0: {infected: [I]}`, `
		of: R0, formula: beta/(gamma + mu)   => reproduced
		of: R0, formula: beta/(gamma + 2*mu) => diverges minor`)
}

// R0 = 4*c*(1 - c)*b/g is 1 at c = 0.25 and at c = 0.75.
func TestTheCriticalValueNearestThePrintedOne(t *testing.T) {
	check(t, `
model: {equations: {I: 4*c*(1 - c)*b*(1 - I)*I - g*I}}
parameters: {c: 0.6, b: 0.4, g: 0.3}
r0: {infected: [I]}`, `
		of: critical(c), is: 0.750 => reproduced
		of: critical(c), is: 0.250 => reproduced
		of: critical(c), is: 0.260 => diverges minor
		of: critical(c), formula: (1 - sqrt(1 - g/b))/2 => reproduced`)
}

func TestAStrainThatBarelySpreads(t *testing.T) {
	check(t, strings.Replace(twoStrains, "b2: 0.9", "b2: 1e-5", 1)+`
equilibria: {E2: {zero: [I1], positive: [I2]}}
reproduction: {R1: {infected: [I1]}, R2: {infected: [I2]}}`, `
		of: E2.S, formula: (g2 + mu)/b2 => reproduced
		of: E2.S, formula: (g1 + mu)/b2 => diverges minor
		of: E2, is: exists, when: R2 > 1  => reproduced
		of: E2, is: exists, when: R2 >= 1 => diverges minor
		of: count(endemic), is: 0, when: R0 <= 1     => reproduced
		of: stability(dfe), is: stable, when: R1 < 1 => diverges major`)
}

// The Brusselator loses stability at b = 1 + a², here over a hundred times the scenario's b.
func TestAHopfPointFarFromTheScenario(t *testing.T) {
	check(t, "model: {equations: {x: a - (b + 1)*x + x^2*y, y: b*x - x^2*y}}\nparameters: {a: 2, b: 0.01}", `
		of: hopf(b), is: 5.00 => reproduced
		of: hopf(b), is: 5.20 => diverges minor`)
}
