package audit_test

import "testing"

// saturated has R0 = b*A/(d*(d + m + r)). By the centre manifold, worked by hand, its bifurcation is
// backward where al*d*r > b*(d + m + r) with b at its critical value.
const saturated = `
model:
  equations:
    S: A - d*S - b*S*I
    I: b*S*I - (d + m)*I - r*I/(1 + al*I)
parameters: {A: 16, d: 0.1, b: 0.01, m: 0.3, r: 2, al: 2}
r0: {infected: [I]}
`

func TestAConditionMaySetAParameterToZero(t *testing.T) {
	check(t, saturated, `
		of: R0, formula: b*A/(d*(d + m)), when: r = 0 => reproduced
		of: R0, formula: b*A/(d*m), when: r = 0 => diverges minor | With r = 0, and the rest
		of: endemic, is: none, when: R0 < 1 and al = 0 => reproduced
		of: endemic, is: none, when: R0 < 2 and al = 0 => diverges major`)
}

func TestAConditionOnTheBifurcationIsAtTheThreshold(t *testing.T) {
	check(t, saturated, `
		of: direction, is: backward, when: al*d*r > b*(d + m + r) => reproduced
		of: centre_manifold(b).a, is: negative, when: al*d*r < b*(d + m + r) => reproduced
		of: direction, is: backward, when: 5*al*d*r > b*(d + m + r) => diverges major`)
}

// rotation has x = 1 - sin t, and outbreak has R0 = 2, with its peak of 0.163 where S = 1/2.
const (
	rotation = `
model: {equations: {x: 1 - y, y: x - 1}}
initial: {x: 1, y: 2}
`
	outbreak = `
model:
  define: {Rt: R0*S}
  equations: {S: -b*S*I, I: b*S*I - g*I}
parameters: {b: 0.4, g: 0.2}
initial: {S: 0.99, I: 0.01}
r0: {infected: [I], published: b/g}
`
)

func TestTimesOfCrossing(t *testing.T) {
	check(t, rotation, `
		of: time_when(x < 1), is: 6.283, until: 10 => reproduced
		of: time_when(x < 1), is: 0, until: 5 => reproduced`)
	check(t, outbreak, `
		of: time_when(I > 0.5), is: 30 => diverges major | does not come to hold
		of: time_when(I > 0.5), is: 30, until: 20 => undecided
		of: time_when(I > 0.5), is: "> 30" => undecided
		of: time_when(S <= 0), is: 30 => undecided`)
}

func TestAnEffectiveNumberAlongTheRun(t *testing.T) {
	check(t, outbreak, `
		of: "at(Rt, 0)", is: 1.980 => reproduced
		of: time_when(R0*S < 1) / peak_time(I), is: 1.0000 => reproduced`)
}

func TestAnInverseThatNoSplitGives(t *testing.T) {
	const reservoir = `
model: {equations: {I: (be*B + bh*I)*(1 - I) - g*I, B: xi*I - de*B}}
parameters: {be: 0.1, bh: 0.2, g: 0.2, xi: 1, de: 0.5}
r0: {infected: [I, B]}
`
	check(t, reservoir, `
		of: inverse(V), formula: [[1/g, 0], [-xi/(de*g), 1/de]] => diverges major
		of: inverse(V), formula: [[1/g, 0], [0, 1/de]] => undecided`)
	check(t, reservoir, `
		of: F, formula: [[bh, be], [0, 0]] => reproduced
		of: inverse(V), formula: [[1/g, 0], [0, 1/de]] => diverges major`)
}

func TestAPercentSignMayBeForBothNumbers(t *testing.T) {
	check(t, outbreak, `
		of: peak(I), is: 16 ± 1% => reproduced
		of: peak(I), is: 0.16 ± 5% => reproduced
		of: peak(I), is: 20 ± 1% => diverges major`)
}

func TestZeroMayStandForNoEndemicState(t *testing.T) {
	check(t, sirWith("0.0001", ""), `
		of: endemic.I, is: 0 => consistent convention
		of: endemic.I, is: "> 0" => diverges major
		of: endemic.S, is: 0 => diverges major
		of: endemic.I, is: 0, parameters: {beta: 0.001} => diverges major`)
}

func TestAParameterOfZeroGivesNoEmptyProof(t *testing.T) {
	check(t, saturated, `of: invariant(S + I <= A/d), is: holds, when: r = 0 => reproduced | proofs do not cover`)
}
