package audit_test

import "testing"

// 2000 people, of whom 500 are immune and 40 dead at the start. R0 is 0.001 for each susceptible.
func TestWhoIsSusceptibleInAClosedPopulation(t *testing.T) {
	check(t, `
model: {equations: {S: -b*S*I, E: b*S*I - k*E, I: k*E - (g + d)*I, R: g*I, D: d*I}}
parameters: {b: 0.00025, k: 0.3, g: 0.2, d: 0.05, N: 2000, M: 500}
initial: {S: N - M - E - I - D, E: 15, I: 5, R: M, D: 40}
r0: {infected: [E, I]}`, `
		of: R0, is: 2.000 => reproduced
		of: R0, is: 1.960 => consistent convention | {S: 1960, R: 0, D: 40}
		of: R0, is: 1.460 => consistent convention | say so with
		of: R0, is: 1.440 => consistent convention
		of: R0, is: 1.700 => diverges major
		of: dfe, is: [1460, 0, 0, 500, 40] => consistent convention
		of: dfe, is: [1200, 0, 0, 760, 40] => diverges major
		of: critical(b), formula: (g + d)/(N - M - 40) => consistent convention
		of: critical(b), formula: g/(N - M - 40)       => diverges minor`)
}

func TestAChoiceThatChangesTheConclusionIsLeftToTheSpec(t *testing.T) {
	const paper = `
model: {equations: {S: -b*S*I, I: b*S*I - g*I, R: g*I}}
parameters: {b: 0.3, g: 0.1}
initial: {S: 0.19, I: 0.01, R: 0.8}
r0: {infected: [I]`
	check(t, paper+"}", "of: R0, is: 0.60 => undecided | `r0: {at: {S: 0.19 + 0.01, R: 0.8}}`")
	check(t, paper+", at: {S: 0.19 + 0.01, R: 0.8}}", `
		of: R0, is: 0.60 => reproduced
		of: R0, is: 3.00 => diverges major
		of: R0, formula: 0.2*b/g => reproduced`)
	check(t, paper+", published: b/g}", "of: R0, is: 0.60 => diverges major")
}

// A third of the cases die uncounted, so S + I + 1.5 R is conserved, but there are 650 people.
func TestAClosedPopulationIsCountedInPeople(t *testing.T) {
	check(t, `
model: {equations: {S: -b*S*I, I: b*S*I - (g + d)*I, R: g*I}}
parameters: {b: 0.001, g: 0.2, d: 0.1}
initial: {S: 440, I: 10, R: 200}
r0: {infected: [I]}`, `
		of: dfe.S, is: 650 => reproduced
		of: dfe.S, is: 750 => diverges major`)
}

// The seed comes out of the protected class, and the susceptibles of the second model have no equation.
func TestWhereTheFirstCasesReturnTo(t *testing.T) {
	check(t, `
model: {equations: {S: -b*S*I, P: -e*b*P*I, I: b*(S + e*P)*I - g*I}}
parameters: {b: 0.9, g: 0.3, e: 0.25, c: 0.4}
initial: {S: 1 - c, P: c - 0.02, I: 0.02}
r0: {infected: [I]}`, `
		of: R0, formula: b*(1 - c + e*c)/g => consistent convention
		of: R0, formula: b*(1 - e*c)/g     => diverges major`)
	check(t, `
model: {equations: {I: b*(1 - I - R)*I - g*I, R: g*I}}
parameters: {b: 0.9, g: 0.3}
initial: {I: 0.01, R: 0.3}
r0: {infected: [I]}`, `
		of: R0, is: 2.100 => consistent convention
		of: R0, is: 2.500 => diverges major`)
}

// Mosquitoes with an aquatic stage persist if N = f*c/(m*(c + d)) > 1, with A = K*(1 - 1/N).
func TestDiseaseFreeStateWithoutVectors(t *testing.T) {
	check(t, `
model:
  define: {N: f*c/(m*(c + d))}
  equations:
    H: a*Y*(1 - H) - g*H
    A: f*(X + Y)*(1 - A/K) - (c + d)*A
    X: c*A - b*X*H - m*X
    Y: b*X*H - m*Y
parameters: {a: 0.0002, b: 0.1, g: 0.2, f: 2, K: 500, c: 0.1, d: 0.1, m: 0.1}
initial: {H: 0.01, A: 100, X: 100}
r0: {infected: [H, Y]}`, `
		of: dfe.A, formula: K*(1 - 1/N)   => reproduced
		of: dfe, formula: [0, 0, 0, 0]    => consistent convention
		of: dfe.A, formula: K             => diverges major
		of: R0, is: 0.00                  => diverges major
		of: stability(dfe), is: stable, when: R0 < 2 => diverges major`)
}

// Two competitors rest at (u, v) = (0.75, 0.5), and u alone at 1.
func TestDiseaseFreeStateWithoutACompetitor(t *testing.T) {
	const paper = `
model: {equations: {u: u*(1 - u - a*v) - b*u*w, v: r*v*(1 - v - c*u), w: b*u*w - d*w}}
parameters: {a: 0.5, c: 2/3, r: 0.7, b: 0.8, d: 0.4}
r0: {infected: [w]}
initial: `
	check(t, paper+"{u: 0.5, v: 0.2, w: 0.1}", `
		of: R0, is: 1.500 => reproduced
		of: R0, is: 2.000 => consistent convention | {u: 1, v: 0}
		of: R0, formula: b/d => consistent convention
		of: R0, is: 1.750 => diverges major
		of: stability(dfe), is: stable => diverges major`)
	check(t, paper+"{u: 0.5, w: 0.1}", `
		of: R0, is: 2.000 => reproduced
		of: R0, is: 1.500 => consistent convention
		of: R0, formula: b*(1 - a)/(d*(1 - a*c)) => consistent convention`)
}

// Treatment fails and patients relapse, so the true threshold is b = g - g*q/(q + c) = 0.15.
func TestAStateLeftOutOfTheInfected(t *testing.T) {
	check(t, `
model: {equations: {I: b*(1 - I - T)*I - g*I + q*T, T: g*I - (q + c)*T}}
parameters: {b: 0.12, g: 0.2, q: 0.1, c: 0.3}
r0: {infected: [I]}`, `
		of: critical(b), is: 0.1500 => consistent convention | infected: [I, T]
		of: R0, is: 0.8000          => consistent convention
		of: critical(b), is: 0.1700 => diverges major
		of: stability(dfe), is: stable, when: R0 < 1 => undecided | also counts T as infected`)
}

// R0 is 3, then 1.5 under distancing, and 0.75 once cases are isolated too.
func TestBeforeOrAfterAChange(t *testing.T) {
	check(t, `
model: {equations: {I: b*(1 - I)*I - g*I}}
parameters: {b: 0.6, g: 0.2, e: 0.5}
initial: {I: 0.01}
scenarios: {s: {changes: [{at: 90, parameters: {g: 0.4}}, {at: 30, parameters: {b: (1 - e)*b}}]}}
r0: {infected: [I]}`, `
		of: R0, is: 3.00 => reproduced
		of: R0, is: 1.50 => consistent convention | {b: 0.3}
		of: R0, is: 0.75 => undecided | parameters: {b: 0.3, g: 0.4}
		of: R0, is: 2.00 => diverges major
		of: R0, formula: (1 - e)*b/g => consistent convention
		of: endemic, is: none => undecided
		of: limit.I, is: 0.333 => diverges major`)
}

// Under saturating treatment, I solves (1 - I - g)(1 + k*I) = c: 0.2 and 0.5.
func TestWhichEndemicState(t *testing.T) {
	check(t, `
model: {equations: {I: (1 - I)*I - g*I - c*I/(1 + k*I)}}
parameters: {g: 0.2, c: 1.8, k: 10}
r0: {infected: [I]}`, `
		of: endemic.I, is: 0.200 => reproduced | the one with I = 0.2
		of: endemic.I, is: 0.350 => diverges major
		of: stability(endemic), is: stable   => reproduced | the one with I = 0.5
		of: stability(endemic), is: unstable => undecided | pick: smallest`)
	check(t, twoStrains, `of: stability(endemic), is: unstable => undecided | {zero: [I2], positive: [I1]}`)
}

func TestAnswersThatDoNotDependOnTheSize(t *testing.T) {
	check(t, `
model: {define: {N: S + I}, equations: {S: g*I - b*S*I/N, I: b*S*I/N - g*I}}
parameters: {b: 0.5, g: 0.2}
r0: {infected: [I]}`, `
		of: R0, is: 2.50            => reproduced | the same at any size
		of: R0, is: 2.00            => diverges major
		of: endemic.I/N, is: 0.600  => reproduced
		of: endemic.I/N, is: 0.400  => diverges major
		of: endemic.I, formula: N*(1 - g/b) => reproduced
		of: endemic.I, formula: N*g/b => diverges major
		of: endemic.I, is: 600      => undecided | does not give its size
		of: stability(dfe), is: stable => diverges major
		of: stability(dfe), is: stable, when: R0 < 1 => reproduced`)
	check(t, `
model: {equations: {S: -b*S*I/N, I: b*S*I/N - g*I, R: g*I}}
parameters: {b: 0.5, g: 0.2, N: 800}
r0: {infected: [I]}`, `
		of: R0, is: 2.50     => consistent convention | initial: {S: N}
		of: R0, formula: b/g => consistent convention
		of: R0, is: 2.00     => undecided`)
}

func TestAnswersThatDoNotDependOnTime(t *testing.T) {
	check(t, `
model: {equations: {I: b*(1 - I - R)*I - g*I, R: g*I - w*(1 + sin(t)/2)*R}}
parameters: {b: 0.5, g: 0.2, w: 0.05}
r0: {infected: [I]}`, `
		of: R0, is: 2.50     => reproduced | the same at any time
		of: R0, formula: b/g => reproduced
		of: R0, is: 2.00     => diverges major
		of: endemic.I, is: 0.120 => undecided`)
	check(t, `
model: {equations: {I: b*(1 + a*sin(t))*(1 - I)*I - g*I}}
parameters: {b: 0.5, g: 0.2, a: {value: 0, range: [0, 1]}}
r0: {infected: [I]}`, `
		of: R0, formula: b/g     => reproduced
		of: endemic.I, is: 0.600 => reproduced
		of: endemic.I, is: 0.400 => diverges major`)
	check(t, `
model: {equations: {I: "if(t < 40, b, b/2)*(1 - I)*I - g*I"}}
parameters: {b: 0.5, g: 0.2}
r0: {infected: [I]}`, `
		of: R0, is: 2.50 => consistent convention | at time 0
		of: R0, is: 1.25 => consistent convention | after about time 40
		of: R0, is: 2.00 => undecided`)
}

// Written out, this is SEIRS with R0 = b*k/((k + m)*(g + m)) = 2.4.
func TestInfectedStateEliminatedThroughATotal(t *testing.T) {
	check(t, `
model: {equations: {S: m - b*S*I - m*S + w*R, I: k*(1 - S - I - R) - (g + m)*I, R: g*I - (w + m)*R}}
parameters: {b: 0.75, k: 0.2, g: 0.2, m: 0.05, w: 0.1}
r0: {infected: [I]}`, `
		of: R0, is: 2.400 => reproduced
		of: R0, is: 3.000 => diverges major
		of: R0, formula: b*k/((k + m)*(g + m)) => reproduced
		of: sensitivity(k), is: 0.200 => reproduced
		of: stability(dfe), is: stable, when: R0 < 1   => reproduced
		of: stability(dfe), is: stable, when: R0 < 1.5 => diverges major`)
}

// The vaccinated, N - S - I, are a fraction v/(v + w) = 0.8 without infection.
func TestSusceptibleStateEliminatedThroughATotal(t *testing.T) {
	check(t, `
model:
  define: {V: N - S - I}
  equations: {S: g*I + w*V - v*S - b*S*I/N, I: b*S*I/N + e*b*V*I/N - g*I}
parameters: {b: 1, g: 0.25, v: 0.08, w: 0.02, e: 0.25, N: 900}
r0: {infected: [I]}`, `of: R0, is: 1.600 => reproduced`)
}

// In shares R0 is b/(g + a) = 2, and in numbers b/(g + m) = 2.5.
func TestAPopulationThatGrows(t *testing.T) {
	check(t, `
model: {define: {N: S + I}, equations: {S: a*N - b*S*I/N + g*I - m*S, I: b*S*I/N - (g + m)*I}}
parameters: {a: 0.06, m: 0.01, b: 0.5, g: 0.19}
initial: {S: 95, I: 5}
r0: {infected: [I]}`, `
		of: R0, formula: b/(g + a) => consistent convention | shares
		of: R0, formula: b/(g + m) => consistent convention | all susceptible
		of: endemic.I/N, is: 0.500 => consistent convention
		of: endemic.I/N, is: 0.600 => diverges major
		of: limit.I/N, is: 0.500   => reproduced
		of: limit.I, is: 50.0      => diverges major`)
}

func TestAShareOfAPopulationWithNoDeaths(t *testing.T) {
	check(t, `
model: {define: {N: S + I}, equations: {S: A - b*S*I/N + g*I, I: b*S*I/N - g*I}}
parameters: {A: 5, b: 0.5, g: 0.2}
initial: {S: 990, I: 10}
r0: {infected: [I]}`, `
		of: endemic.I/N, is: 0.600 => consistent convention
		of: endemic.I/N, is: 0.500 => diverges major
		of: limit, is: unbounded   => reproduced`)
}

func TestReadingsReachNamedNumbersAndOtherScenarios(t *testing.T) {
	check(t, `
model: {equations: {I: b*(1 - I)*I - g*I}}
parameters: {b: 0.5, g: 0.2}
initial: {I: 0.01}
scenarios: {none: {}, cut: {changes: [{at: 50, parameters: {b: b/2}}]}}
reproduction: {Rc: {infected: [I]}}`, `
		of: Rc, scenario: cut, is: 1.25            => consistent convention
		of: Rc, scenario: cut, is: 1.50            => diverges major
		of: "in(cut, Rc)/in(none, Rc)", is: 0.500 => undecided | with cut taken after
		of: "in(cut, Rc)/in(none, Rc)", is: 0.700 => diverges major`)
}

func TestInfectiousStateEliminatedThroughATotal(t *testing.T) {
	check(t, `
model: {define: {I: 1 - S - E - R}, equations: {S: m - b*S*I - m*S, E: b*S*I - (k + m)*E, R: g*I - m*R}}
parameters: {b: 0.75, k: 0.2, g: 0.2, m: 0.05}
r0: {infected: [E]}`, `
		of: R0, is: 2.400                => consistent convention
		of: stability(dfe), is: unstable => consistent convention`)
}
