package audit_test

import (
	"strings"
	"testing"

	models "epirepro/internal/analysis/analysistest"
)

// The closed forms are given with the models, in analysistest.

func TestNamedEquilibriaAndNumbers(t *testing.T) {
	check(t, models.Strains, `
		of: E1, is: [0.25, 0.15, 0] => reproduced
		of: E2.I2, is: 0.15 => diverges major
		of: E1.I1, formula: mu*(R1 - 1)/b1 => reproduced
		of: E1.I1, formula: mu*(R2 - 1)/b1 => diverges major
		of: E12, is: exists => reproduced
		of: E12, is: exists, parameters: {s: 1} => diverges major | no feasible equilibrium E12
		of: E12, is: none, when: R21 < 1 => reproduced
		of: stability(E1), is: LAS, when: R1 > 1 and R21 < 1 => reproduced
		of: stability(E1), is: stable, when: R1 > 1 => diverges major
		of: eigenvalues(E1), is: [0.03, _, _] => reproduced
		of: limit, is: E12 => reproduced
		of: limit, is: E1 => diverges major | settles at E12
		of: R_2, is: 2.00 => reproduced
		of: R21, is: 1.10 => reproduced
		of: R21, is: 0.50 => diverges major | other side of 1
		of: R21, formula: b2*(S + s*I1)/(g2 + mu) => reproduced
		of: R21, formula: R2/R1 => diverges major
		of: "sensitivity(g2, R2)", is: -0.833 => reproduced
		of: "sensitivity(g2, R1)", is: -0.833 => diverges major
		of: "critical(b2, R2)", is: 0.300 => reproduced
		of: F(R2), formula: b2 => reproduced
		of: "ranking(sensitivity, R2)", is: [b2, g2] => reproduced
		of: R1/R2, is: 2.00 => reproduced`)
}

func TestNamedNumberHasItsOwnConventions(t *testing.T) {
	paper := models.HostVector + "reproduction: {Rv: {infected: [H, M], published: a*b/(r*m)}}"
	a := start(t, paper)
	if j := a.Judge(a.Spec.Claims[0]); j.ID != "Rv-formula" || outcome(j) != "consistent convention" {
		t.Errorf("%s is %s: %s", j.ID, outcome(j), j.Message)
	}
	check(t, paper, `
		of: Rv, is: 4.00 => consistent convention
		of: Rv, is: 8.00 => diverges major
		of: Rv - 1, is: 3.00 => consistent convention
		of: R0 - 1, is: 3.00 => consistent convention
		of: derivative(a), is: 13.33 => consistent convention
		of: R0 - 1, is: 2.00 => diverges major`)
}

func TestCountsAndPicks(t *testing.T) {
	check(t, models.Backward+"equilibria: {low: {positive: [I], pick: smallest}, high: {positive: [I], pick: largest}}", `
		of: count(endemic), is: 2 => reproduced
		of: count(endemic), is: 1 => diverges major
		of: count(endemic), is: 0, parameters: {b: 1.5} => reproduced
		of: count(endemic), is: < 2, when: R0 < 1 => diverges major
		of: endemic, is: unique => diverges major | not the only one
		of: endemic, is: unique, when: R0 > 1 => reproduced
		of: low.I, is: 0.0268 => reproduced
		of: high.I, is: 0.0268 => diverges major
		of: stability(low), is: unstable => reproduced
		of: limit, is: high => reproduced
		of: limit, is: low => diverges major
		of: centre_manifold.a, is: "> 0" => reproduced
		of: centre_manifold.a, is: -3.7 => diverges major
		of: centre_manifold(b).b, is: 42 => reproduced
		of: centre_manifold(c).b, is: "> 0" => diverges major`)
}

func TestGlobalStability(t *testing.T) {
	check(t, models.Backward, `
		of: stability(dfe), is: globally asymptotically stable, when: R0 < 1 => diverges major | the run from
		of: stability(dfe), is: GAS, when: b < 1 => reproduced
		of: stability(dfe), is: locally asymptotically stable => reproduced
		of: stability(endemic), is: GAS, parameters: {b: 3} => reproduced
		of: stability(dfe), is: GAS, parameters: {b: 3} => diverges major | is unstable`)
	j := judge(t, models.Backward, "of: stability(dfe), is: globally stable")
	if len(j.Counterexample) != 3 || j.Counterexample[2].Name != "I" || j.Counterexample[2].Value < 0.0268 {
		t.Errorf("the counterexample %v lacks a start above the unstable point", j.Counterexample)
	}
}

func TestPortraits(t *testing.T) {
	check(t, models.Cycle, `
		of: stability(dfe), is: a saddle point => reproduced
		of: stability(endemic), is: unstable spiral => reproduced
		of: stability(endemic), is: saddle => diverges major | an unstable focus
		of: stability(endemic), is: stable focus, parameters: {K: 80} => reproduced
		of: stability(endemic), is: stable node, parameters: {K: 80} => diverges major
		of: stability(endemic), is: stable node, parameters: {K: 21} => reproduced`)
	check(t, models.SIRS, `
		of: stability(endemic), is: stable node => reproduced
		of: stability(endemic), is: stable focus => undecided | both real and complex
		of: stability(endemic), is: unstable focus => diverges major`)
}

func TestRegions(t *testing.T) {
	check(t, models.SIRS, `
		of: positivity, is: holds => reproduced
		of: invariant(S + I + R <= Lambda/mu), is: holds => reproduced
		of: invariant(S + I + R <= Lambda/mu and I <= Lambda/mu), is: positively invariant => reproduced
		of: invariant(S + I + R <= Lambda/(mu + gamma)), is: holds => diverges major | crosses the edge
		of: invariant(S + I + R <= 600), is: holds, when: Lambda <= 600*mu => reproduced`)
	check(t, strings.Replace(models.SIRS, "R: gamma*I", "R: gamma*I - mu*S", 1), `of: positivity, is: holds => diverges major | R falls below 0`)
}

func TestArithmeticAndScenarios(t *testing.T) {
	check(t, strings.Replace(models.SIRS, "model:", "model:\n  define: {herd: 1 - 1/R0}", 1), `of: 100*herd, is: 75.0 => reproduced`)
	check(t, models.SIRS+"scenarios: {base: {}, less-contact: {parameters: {beta: 0.001}}}", `
		of: endemic.S/dfe.S, is: 0.250 => reproduced
		of: endemic.S/dfe.S, formula: 1/R0 => reproduced
		of: endemic.I/(S + I + R), is: 0.175 => reproduced
		of: 100*endemic.I/(S + I + R), is: 17.5 => reproduced
		of: 1 - 1/R0, is: 75% => reproduced
		of: 1 - 1/R0, is: 65% => diverges major
		of: 1/(gamma + mu), is: 4.0 => reproduced
		of: "in(less-contact, R0)/R0", is: 0.500 => reproduced
		of: "in(less-contact, R0)", is: 4.00, parameters: {Lambda: 20} => reproduced
		of: "in(less-contact, peak(I)) - in(base, peak(I))", is: < 0 => reproduced
		of: "in(less-contact, endemic.S) - endemic.S", is: < 0 => diverges major
		of: "at(S, 0)", is: 100, initial: {S: 100} => reproduced
		of: R0, formula: beta*Lambda/mu^2, parameters: {gamma: 0} => reproduced`)
}

func TestDerivativesRankingsAndTrends(t *testing.T) {
	check(t, models.SIRS, `
		of: derivative(gamma), is: -16.00 => reproduced
		of: "derivative(beta, endemic.S)", formula: -(gamma + mu)/beta^2 => reproduced
		of: derivative(gamma), is: -2500, parameters: {gamma: 0} => reproduced
		of: ranking(sensitivity), is: [mu, beta, Lambda] => reproduced
		of: ranking(sensitivity), is: [mu, Lambda, beta, gamma] => reproduced
		of: ranking(sensitivity), is: [beta, mu] => diverges major | mu has -1.08
		of: "trend(beta, endemic.I)", is: increases => reproduced
		of: "trend(gamma, peak(I))", is: increasing => diverges major
		of: trend(omega), is: decreasing => diverges major | is constant
		of: "trend(beta, (R0 - 4)^2)", is: increasing => diverges major | not monotone
		of: "trend(beta, limit.I)", is: increasing, parameters: {Lambda: 2.6} => reproduced`)
}

func TestMatricesOfTheNextGeneration(t *testing.T) {
	check(t, models.HostVector, `
		of: inverse(V), formula: [[1/r, 0], [0, 1/m]] => reproduced
		of: next_generation, formula: [[0, a/m], [b/r, 0]] => reproduced
		of: next_generation, formula: [[0, a/m], [b/m, 0]] => diverges major`)
}

func TestApproximateValues(t *testing.T) {
	check(t, models.SIR, `
		of: peak(I), is: about 300 => reproduced
		of: peak(I), is: about 280 => reproduced
		of: peak(I), is: about 270 => diverges major
		of: peak(I), is: 290 ± 11 => reproduced
		of: peak(I), is: 290 ± 10 => diverges minor
		of: peak(I), is: 250 to 301 => reproduced
		of: peak(I), is: 250 to 300 => diverges minor
		of: peak_time(I), is: 30 to 38 => consistent last-digit
		of: "integral(gamma*I, 50) - at(R, 50)", is: 0.000 => reproduced
		of: time_when(I < 1) - peak_time(I), is: "> 0" => reproduced`)
}

func TestPossibleNeedsOneExample(t *testing.T) {
	check(t, models.Backward, `
		of: endemic, is: exists, when: R0 < 1, possible: true => reproduced
		of: count(endemic), is: 0, when: R0 < 1, possible: true => reproduced
		of: limit, is: oscillates, possible: true => undecided | no example`)
}

func TestPRCCRanking(t *testing.T) {
	paper := strings.NewReplacer("beta: 0.002", "beta: {value: 0.002, range: [0.001, 0.004]}", "gamma: 0.23", "gamma: {value: 0.23, range: [0.2, 0.26]}",
		"omega: 0.05", "omega: {value: 0.05, range: [0, 1]}").Replace(models.SIRS) + "uncertainty: {samples: 300}"
	check(t, paper, `
		of: ranking(prcc), is: [beta, gamma] => reproduced
		of: ranking(prcc), is: [beta, omega] => diverges major
		of: ranking(prcc), is: [mu] => undecided | no PRCC`)
}
