package audit_test

import (
	"strings"
	"testing"
)

func TestPrintedDigits(t *testing.T) {
	check(t, sirWith("0.0012339", ""), `
		of: R0, is: 2.4678      => reproduced
		of: R0, is: 2.47        => reproduced
		of: R0, is: 2           => reproduced
		of: R0, is: 2.46        => consistent truncated
		of: R0, is: 2.4         => consistent truncated
		of: R0, is: 2.48        => diverges minor | 0.49% too large
		of: R0, is: 2.4679      => consistent last-digit
		of: R0, is: 2.4680      => diverges minor
		of: R0, is: 3           => diverges major
		of: R0, is: 2.46780200  => consistent last-digit | one part in a million
		of: R0, is: 2.46780300  => diverges minor
		of: R0, is: 2.71        => diverges minor
		of: R0, is: 2.72        => diverges major
		of: R0, is: 2.23        => diverges minor | too small
		of: R0, is: 2.22        => diverges major
		of: R0, is: 24.7        => diverges major | 10 times too large
		of: R0, is: 24678/10000 => reproduced
		of: R0, is: 24679/10000 => diverges minor`)
	// Cut to one digit, 2.8 is 29% off. One unit of 2.9 is more than 1% of it.
	check(t, sirWith("0.001412", ""), `
		of: R0, is: 2    => diverges major
		of: R0, is: 2.9  => diverges minor
		of: R0, is: 2.83 => consistent last-digit`)
}

func TestAChangedConclusionIsNeverHarmless(t *testing.T) {
	check(t, sirWith("0.0004998", ""), `
		of: R0, is: 1.000  => reproduced
		of: R0, is: 0.999  => consistent truncated
		of: R0, is: 1.0001 => diverges major | on the other side of 1
		of: R0, is: 0.9991 => diverges minor
		of: sensitivity(gamma), is: 0.92 => diverges major | of the opposite sign`)
	check(t, sirWith("0.00049999995", ""), `
		of: R0, is: 0.9999996 => consistent last-digit
		of: R0, is: 1.0000002 => diverges major`)
}

func TestBounds(t *testing.T) {
	check(t, sirWith("0.001", ""), `
		of: R0, is: "> 1"        => reproduced
		of: R0, is: "< 1"        => diverges major
		of: R0, is: "> 2.1"      => diverges minor
		of: R0, is: ">= 2"       => reproduced
		of: R0, is: "<= 2"       => reproduced
		of: R0, is: "< 2.000000000001" => undecided | on the bound
		of: dfe.I, is: "> 0"     => diverges major
		of: eigenvalues(endemic), is: "< 0" => reproduced
		of: eigenvalues(dfe), is: "< 0"     => diverges major`)
}

// At the endemic point (250, 20) the Jacobian has the polynomial x² + 0.04x + 0.005.
func TestTuples(t *testing.T) {
	check(t, sirWith("0.001", ""), `
		of: endemic, is: [250.0, 20.0] => reproduced
		of: endemic, is: [250.0, _]    => reproduced
		of: endemic, is: [250.1, 20.0] => consistent last-digit
		of: endemic, is: [250.1, 20.5] => diverges minor | One entry of 2 differs: for I
		of: endemic, is: [255.0, 30.0] => diverges major | 2 of 2 entries differ: for I
		of: eigenvalues(dfe), is: [-0.020, 0.250] => reproduced
		of: eigenvalues(dfe), is: [0.250, -0.020] => reproduced
		of: eigenvalues(dfe), is: [_, 0.250]      => reproduced
		of: eigenvalues(dfe), is: [0.250, 0.250]  => diverges major
		of: eigenvalues(dfe), is: [-0.250, -0.020] => diverges major | So the equilibrium is unstable
		of: eigenvalues(dfe), is: [0, 0.3]        => reproduced
		of: eigenvalues(dfe), is: [0, 0.250]      => diverges major
		of: eigenvalues(endemic), is: [-0.020, -0.020]   => reproduced
		of: eigenvalues(endemic), is: [-0.020 ± 0.068i]  => reproduced
		of: eigenvalues(endemic), is: [-0.020 ± 0.072i]  => diverges minor`)
}

// The coarse entry fits both eigenvalues, and must give way to the fine one.
func TestEigenvaluesArePairedSoThatMostAgree(t *testing.T) {
	check(t, `
model: {equations: {S: 1 - a*S, I: -b*I}}
parameters: {a: 0.12, b: 0.14}
r0: {infected: [I]}`, `
		of: eigenvalues(dfe), is: [-0.1, -0.120] => reproduced
		of: eigenvalues(dfe), is: [-0.1, -0.140] => reproduced
		of: eigenvalues(dfe), is: [-0.1, -0.130] => diverges minor`)
}

func TestWordsAndMissingEquilibria(t *testing.T) {
	check(t, sirWith("0.001", ""), `
		of: stability(dfe), is: unstable => reproduced
		of: stability(dfe), is: stable   => diverges major | leading eigenvalue is 0.25
		of: endemic, is: exists          => reproduced
		of: endemic, is: none            => diverges major
		of: limit, is: endemic           => reproduced
		of: limit, is: dfe               => diverges major
		of: direction, is: forward       => reproduced
		of: direction, is: backward      => diverges major`)
	check(t, sirWith("0.00025", ""), `
		of: endemic, is: none             => reproduced
		of: endemic.I, is: 20             => diverges major
		of: endemic, is: [1000.0, -40.00] => diverges major | solves the equations, but has 1 negative entry`)
	check(t, sirWith("0.0005", ""), `
		of: stability(dfe), is: marginal => reproduced
		of: stability(dfe), is: stable   => undecided | linearisation cannot tell
		of: stability(dfe), is: unstable => undecided`)
}

// With beta from 0.00115 to 0.00125, R0 runs from 2.3 to 2.5.
func TestRoundedInputs(t *testing.T) {
	check(t, sirWith("{value: 0.0012, rounded: true}", ""), `
		of: R0, is: 2.498 => consistent rounded-inputs | beta = 0.001248
		of: R0, is: 2.302 => consistent rounded-inputs
		of: R0, is: 2.503 => diverges minor
		of: R0, is: 2.297 => diverges minor`)
	check(t, sirWith("0.0012", ""), `of: R0, is: 2.498 => diverges minor`)
	check(t, sirWith("{value: 0.00050, rounded: true}", ""), `of: R0, is: 1.005 => consistent rounded-inputs`)
	check(t, strings.Replace(sirWith("{value: 0.00050, rounded: true}", ""), "A: 10", "A: 9.98", 1), `of: R0, is: 1.005 => diverges major`)
}

func TestResidual(t *testing.T) {
	for point, want := range map[string]string{
		"[250, 20]":      "solves the equations",
		"[250.1, 20.0]":  "rounding its last digits can account for",
		"[260.0, 20.00]": "at an equilibrium it is 0",
	} {
		if r := judge(t, sirWith("0.001", ""), "of: endemic, is: "+point).Residual; !strings.Contains(r.Message, want) {
			t.Errorf("%s: got %s", point, r.Message)
		}
	}
}

// R0 rises with beta and falls with gamma. The PRCC of beta is about 0.98.
func TestPRCC(t *testing.T) {
	paper := sir + `
parameters: {A: 10, mu: 0.02, gamma: {value: 0.23, range: [0.1, 0.3]}, beta: {value: 0.001, range: [0.0005, 0.002]}}
r0: {infected: [I]}
uncertainty: {samples: 300`
	check(t, paper+"}", `
		of: prcc(beta), is: 0.98   => reproduced
		of: prcc(beta), is: "> 0"  => reproduced
		of: prcc(gamma), is: "> 0" => diverges major
		of: prcc(gamma), is: "< 0" => reproduced
		of: prcc(beta), is: 0.92   => diverges minor
		of: prcc(beta), is: 0.94, samples: 15 => reproduced
		of: prcc(beta), is: 0.50   => diverges major
		of: prcc(mu), is: 0.50     => undecided | has no range`)
	check(t, paper+", assumed: true}", `of: prcc(beta), is: 0.50 => undecided | assumed`)
}
