package audit_test

import "testing"

// Infection comes from people and from water, and the chronic relapse.
const manyRoutes = `
model:
  define: {force: a*I + b*W}
  equations:
    S: m - force*S - m*S
    I: force*S - (g + m)*I + q*C
    C: g*I - (q + m)*C
    W: x*I - d*W
parameters: {m: 0.05, a: 0.2, b: 0.1, g: 0.2, q: 0.05, x: 0.5, d: 0.25}
r0: {infected: [I, C, W]}
`

// An infection spends 1/0.15 in I over all its relapses, and 1/0.25 in each spell.
func TestEachValidSplitIsAConvention(t *testing.T) {
	check(t, manyRoutes, `
		of: R0, is: 2.667 => reproduced
		of: R0, is: 2.000 => consistent convention
		of: R0, formula: (a + b*x/d)/(g + m) + g*q/((g + m)*(q + m)) => consistent convention
		of: R0, is: 1.600 => diverges major`)
}

func TestSharingTheThresholdIsNotEnough(t *testing.T) {
	check(t, sirWith("0.001", ""), `
		of: R0, formula: 1 + beta*A/mu - gamma - mu                   => diverges major
		of: R0, formula: 2*beta*A/(beta*A + mu*(gamma + mu))          => diverges major
		of: R0, formula: (beta*A/mu + gamma)/(2*gamma + mu)           => diverges major`)
	check(t, `
model: {equations: {E: b*(1 - E - I)*I - k*E, I: k*E - g*I}}
parameters: {b: 0.9, k: 0.3, g: 0.4}
r0: {infected: [E, I]}`, `
		of: R0, formula: sqrt(b/g) => consistent convention | k*E
		of: R0, is: 1.500          => diverges major`)
}

// Livestock infect people, who do not infect them back. In the second model they do.
func TestASplitMustSeeEveryCycle(t *testing.T) {
	const parameters = "parameters: {a: 0.3, s: 0.1, c: 0.05, g: 0.2, h: 0.25}\nr0: {infected: [x, y]}"
	check(t, "model: {equations: {x: (a*x + s*y)*(1 - x) - g*x, y: c*y*(1 - y) - h*y}}\n"+parameters, `
		of: R0, formula: "max(a/g, c/h)" => reproduced
		of: R0, formula: a/g             => diverges minor
		of: R0, is: 0.200                => diverges major`)
	check(t, "model: {equations: {x: (a*x + s*y)*(1 - x) - g*x, y: (c*y + s*x)*(1 - y) - h*y}}\n"+parameters, `
		of: R0, formula: a/g + s^2/(g*(h - c)) => consistent convention`)
}

func TestPrintedFAndV(t *testing.T) {
	const (
		f      = "of: F, formula: [[a, 0, b], [0, 0, 0], [0, 0, 0]]"
		fShed  = "of: F, formula: [[a, 0, b], [0, 0, 0], [x, 0, 0]]"
		v      = "of: V, formula: [[g + m, -q, 0], [-g, q + m, 0], [-x, 0, d]]"
		vShed  = "of: V, formula: [[g + m, -q, 0], [-g, q + m, 0], [0, 0, d]]"
		agrees = " => reproduced\n"
		other  = " => consistent convention\n"
	)
	for _, table := range []string{
		f + agrees + v + agrees,
		fShed + other + vShed + other,
		vShed + other,
		f + agrees + vShed + " => diverges major",
		"of: F, is: [[0.2, 0, 0.1], [0, 0, 0], [0.5, 0, 0]]" + other,
		"of: F, is: [[0.2, 0, 0.3], [0, 0, 0], [0, 0, 0]] => diverges major",
		"of: F, formula: [[a, 0, b], [0, 0, 0], [x/2, 0, 0]] => undecided | may use another",
		"of: F, formula: [[a/m, 0, b], [0, 0, 0], [0, 0, 0]] => diverges major",
		"of: V, formula: [[g + 2*m, -q, 0], [-g, q + m, 0], [-x, 0, d]] => diverges major",
		"of: V, formula: [[g + m, -q, 0], [g, q + m, 0], [-x, 0, d]] => diverges major",
		"of: V, formula: [[g + m, -q, 0], [-g, q, 0], [-x, 0, d]] => diverges major",
	} {
		check(t, manyRoutes, table)
	}
}

// R0 = 2000*beta, and the endemic S is 0.25/beta.
func TestPlainDerivativeAsAnIndex(t *testing.T) {
	check(t, sirWith("0.001", ""), `
		of: sensitivity(beta), is: 2000  => consistent convention | plain derivative
		of: sensitivity(beta), is: 2500  => diverges major
		of: sensitivity(gamma), formula: -R0/(gamma + mu) => consistent convention
		of: "sensitivity(gamma, endemic.S)", is: 1000 => consistent convention`)
}
