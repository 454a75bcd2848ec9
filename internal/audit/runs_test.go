package audit_test

import "testing"

// The pair (x, y) is on the unit circle, where x² + y² is 1, and I and z relax at their own rates.
func TestOneQuantitySettlesWhileOthersCycle(t *testing.T) {
	check(t, `
model:
  equations:
    x: -y + x*(1 - x^2 - y^2)
    y: x + y*(1 - x^2 - y^2)
    z: 3 - z
    I: (x - g)*I
parameters: {g: 0.1}
initial: {x: 0.5, y: 0.1, z: 1, I: 0.1}
r0: {infected: [I]}`, `
		of: limit.z, is: 3.000           => reproduced
		of: limit.z, is: 2.500           => diverges major
		of: limit.(x^2 + y^2), is: 1.000 => reproduced
		of: limit.x, is: 0.000           => diverges major | never settles
		of: limit, is: {z: 3.00, I: 0}   => reproduced
		of: limit, is: {x: 1.00, I: 0}   => diverges major
		of: limit, is: oscillates        => reproduced
		of: limit, is: dfe               => undecided | the infection dies out
		of: limit, is: endemic           => diverges major`)
}

func TestAQuietStartIsNotTheEnd(t *testing.T) {
	check(t, `
model: {equations: {I: (b + c/(1 + exp((T - t)/20)))*(1 - I)*I - g*I + k*(1 - I)}}
parameters: {b: 0.1, c: 0.4, g: 0.2, T: 30000, k: 1e-9}
initial: {I: 1e-8}
r0: {infected: [I]}`, `
		of: limit.I, is: 0.600 => reproduced
		of: peak(I), is: 0.600 => reproduced
		of: limit.I, is: 0.000 => diverges major`)
}

// While I is negligible, log I = -t + t²/3000, which falls to -750 and is back at 0 at t = 3000.
func TestTroughDeeperThanAFloat(t *testing.T) {
	check(t, `
model: {equations: {S: 1/1500, I: (S - 1)*I}}
initial: {S: 0, I: 0.001}
r0: {infected: [I]}`, `
		of: "at(I, 3000)", is: 0.001000  => reproduced
		of: "at(I, 3000)", is: 0.002000  => diverges major
		of: "at(log(I), 600)", is: -486.9 => reproduced`)
}

// At R0 = 1, I' = -b*I², so I falls like 1/t.
func TestLimitAtTheThreshold(t *testing.T) {
	check(t, `
model: {equations: {S: g*I - b*S*I, I: b*S*I - g*I}}
parameters: {b: 0.003, g: 0.3}
initial: {S: 80, I: 20}
r0: {infected: [I]}`, `
		of: limit, is: dfe     => reproduced
		of: limit, is: endemic => diverges major
		of: limit.S, is: 100.0 => reproduced`)
}

func TestRunErrorInAnIllConditionedFormula(t *testing.T) {
	check(t, `
model: {equations: {S: -b*S*I, E: b*S*I - k*E, I: k*E - g*I, R: g*I}}
parameters: {b: 2, k: 0.5, g: 0.2, s: 0.99}
initial: {S: s, I: 0.01}
r0: {infected: [E, I]}`, `
		of: limit.R, formula: g/b*log(s/S)   => reproduced
		of: limit.S, formula: s*exp(-b*R/g)  => reproduced
		of: limit.R, formula: g/b*log(1/S)   => diverges minor`)
}

func TestBareZeroAndOne(t *testing.T) {
	const sis = "model: {equations: {I: b*(N - I)*I/N - g*I}}\nr0: {infected: [I]}\n"
	check(t, sis+"parameters: {b: 0.5, g: 0.4, N: 1}\ninitial: {I: 0.005}", `
		of: limit.I, is: 0        => diverges major
		of: "at(I, 1)", is: 0     => reproduced
		of: "at(I, 30)", is: 0    => diverges major
		of: "sensitivity(g, endemic.I)", is: -4 => reproduced
		of: eigenvalues(dfe), is: 0 => diverges major
		of: rate(I), is: 0        => diverges major`)
	// Among a thousand people 0.2 rounds to 0, but an infection that stays has not ended.
	check(t, sis+"parameters: {b: 0.5, g: 0.4999, N: 1000}\ninitial: {I: 0.3}", `
		of: "at(I, 30)", is: 0 => reproduced
		of: limit.I, is: 0     => diverges major`)
	check(t, sirWith("0.001", ""), `
		of: sensitivity(gamma), is: -1 => reproduced
		of: "sensitivity(gamma, endemic.I)", is: -2 => reproduced
		of: "sensitivity(mu, endemic.S)", is: 0     => diverges major`)
	check(t, hostVector+"r0: {infected: [x, y], published: sqrt(a*c/(r*m))}", `of: sensitivity(a), is: 1 => diverges major`)
}

// With deaths counted, a closed population has no endemic state at all.
func TestNoEndemicStateWhereDeathsDrainThePopulation(t *testing.T) {
	check(t, `
model: {equations: {S: g*I - b*S*I, I: b*S*I - (g + d)*I, D: d*I}}
parameters: {b: 0.9, g: 0.2, d: 0.01}
initial: {S: 0.99, I: 0.01}
r0: {infected: [I]}`, `
		of: endemic, is: none   => reproduced
		of: endemic, is: exists => diverges major`)
}

func TestInfectionDiesOutUnderASeason(t *testing.T) {
	check(t, `
model: {equations: {S: m*(1 + cos(t)/2) - b*S*I - m*S, I: b*S*I - g*I}}
parameters: {b: 0.2, g: 0.5, m: 0.1}
initial: {S: 1, I: 0.01}
r0: {infected: [I]}`, `
		of: limit.I, is: 0     => reproduced
		of: limit.I, is: 0.010 => diverges major`)
}

// The run must stop long before x has settled.
func TestASlowStateBesideOneThatExplodes(t *testing.T) {
	check(t, "model: {equations: {x: (2 - x)/1000, y: y + x}}\ninitial: {x: 1, y: 1}", `
		of: limit.x, is: 2.00 => undecided | had not settled
		of: limit.y, is: 2.00 => diverges major`)
}

// Measles with a life of 80 years: each trough is beyond a float64, and the waves fade over centuries.
func TestWavesThatFadeVerySlowly(t *testing.T) {
	check(t, `
model: {equations: {S: m - b*S*I - m*S, E: b*S*I - (k + m)*E, I: k*E - (g + m)*I}}
parameters: {b: 1, k: 0.5, g: 0.4, m: 1/(80*365)}
initial: {S: 0.999, I: 0.001}
r0: {infected: [E, I]}`, `
		of: limit, is: endemic  => reproduced
		of: limit.S, is: 0.4001 => reproduced
		of: limit.I, is: 0      => diverges major`)
}

// log J = -t + t²/3000 as above, while I holds its level and so keeps J from being scaled up.
func TestOneStrainInTooDeepATrough(t *testing.T) {
	check(t, `
model: {equations: {S: 1/1500, I: I*(1 - I), J: (S - 1 - J)*J}}
initial: {S: 0, I: 1, J: 0.001}
r0: {infected: [I, J]}`, `
		of: "at(J, 2900)", is: "< 1e-40" => undecided | falls too low
		of: "at(I, 500)", is: 1.000      => reproduced`)
}
