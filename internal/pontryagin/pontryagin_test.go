package pontryagin

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

func conditions(t *testing.T, objective string) *Conditions {
	t.Helper()
	s, err := spec.Parse("test.yaml", []byte(`spec: 1
model:
  define: {N: S + I + R, force: b*I/N}
  equations: {S: -force*S - v*S, I: force*S - g*I, R: g*I + v*S, D: d*I}
parameters: {beta: 0.5, b: beta*(1 - u), g: 0.2, d: 0.01, B: 6, C: 3, top: 0.9, n: 2, u: 0, v: 0}
initial: {S: 99, I: 1}
control: {until: 9, bounds: {u: [0, top], v: [0, 1]}, costates: {S: l1, I: l2, R: l3, D: l4}, terminal: 2*I^2, `+objective+`}`))
	if err != nil {
		t.Fatal(err)
	}
	c, err := Of(model.Compile(s, s.Scenarios[0]))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

const usual = "minimise: I + B/2*u^2 + C*v"

func TestFormulasReadAsPapersWriteThem(t *testing.T) {
	c := conditions(t, usual)
	gain := conditions(t, "maximise: -I - B/2*u^2 - C*v")
	for want, got := range map[string]*expr.Node{
		"4*I":                           c.Final(1),
		"0":                             c.Adjoint(3),
		"if(C + (l3 - l1)*S < 0, 1, 0)": c.Rule(c.Control.Bounds[1]).Formula,
		"if((l3 - l1)*S - C > 0, 1, 0)": gain.Rule(c.Control.Bounds[1]).Formula,
	} {
		if got.String() != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// Central differences of H are the reference, for each function that has a rule of its own.
func TestSlopesMatchDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, running := range []string{
		"I/(1 + u*S)/3 - 2*R^3/N", "exp(-t)*sqrt(I + u) + log(S)*v^1.5", "max(0, I - 3, u)^2 + min(S, R)", "if(I > 2, u*I, S^u)*abs(R - 5)", "pow(I, g) + mod(S, 2 + u) + I^-2",
	} {
		c := conditions(t, `minimise: "`+running+`"`)
		for range 10 {
			p := c.draw(random, reading{})
			for _, name := range []string{"S", "I", "R", "u", "v"} {
				slope, own := c.slope(name, one).node(), p.values[name]
				at := func(share float64) float64 {
					p.values[name] = own * share
					return p.of(c.Hamiltonian())
				}
				want := (at(1+1e-5) - at(1-1e-5)) / (2e-5 * own)
				size := math.Abs(at(1))
				if got := p.of(slope); math.Abs(got-want) > 1e-6*p.gross(slope)+1e-9*size/own {
					t.Errorf("%s by %s: %s is %v, want %v", running, name, slope, got, want)
				}
			}
		}
	}
}

func TestComparisons(t *testing.T) {
	const byS, pull = "(l1 - l2)*b*I*(N - S)/N^2 + (l1 - l3)*v", "(l2 - l1)*beta*S*I/N"
	for _, test := range []struct {
		objective, of, formula string
		holds, exact           bool
		reading                string
	}{
		{usual, "S", byS, true, true, ""},
		{usual, "S", byS + " + l1/10^14", false, true, ""},
		{usual, "S", "(l1 - l2)*b*I/N + (l1 - l3)*v", true, true, "N treated as a constant"},
		{usual, "S", "(l1 - l2)*beta*I*(N - S)/N^2 + (l1 - l3)*v", false, true, ""},
		{usual, "S", "-(" + byS + ")", false, true, "minus sign"},
		{usual, "I", "-1 + (l1 - l2)*b*S*(N - I)/N^2 + (l2 - l3)*g", true, true, "l4 = 0"},
		{usual, "I", "1 + (l1 - l2)*b*S*(N - I)/N^2 + (l2 - l3)*g - d*l4", false, true, "opposite sign"},
		{usual + " + exp(-t)*S/3", "S", byS + " - exp(-t)/3", true, true, ""},
		{usual + " + S/3", "S", byS + " - 0.3333", true, false, "decimals"},
		{usual, "u", "max(0, min(" + pull + "/B, top))", true, true, ""},
		{usual, "u", "min(0.9, max(0, " + pull + "/6))", true, true, "standing for B"},
		{usual, "u", pull + "/B", true, true, "bounds"},
		{usual, "u", "min(1, max(0, " + pull + "/B))", false, false, ""},
		{usual, "u", "min(top, max(0, " + pull + "/(2*B)))", false, false, ""},
		{usual, "u", "max(top, min(0, " + pull + "/B))", false, false, ""},
		{usual, "v", "if((l1 - l3)*S > C, 1, 0)", true, true, ""},
		{usual, "v", "if((l1 - l3)*S > 1.01*C, 1, 0)", false, false, ""},
		{usual, "v", "if((l3 - l1)*S > C, 1, 0)", false, false, "opposite sign"},
		{"minimise: I + B*u^n/2", "u", "min(top, max(0, " + pull + "/B))", true, false, ""},
		{"minimise: I + B*u^3/3", "u", "min(top, sqrt(max(0, " + pull + "/B)))", true, false, ""},
		{"minimise: I + B*u^3/3", "u", "min(top, max(0, " + pull + "/B))", false, false, ""},
	} {
		c := conditions(t, test.objective)
		formula, err := expr.Parse(test.formula)
		if err != nil {
			t.Fatal(err)
		}
		var o Outcome
		if i := c.Spec.State(test.of); i >= 0 {
			o, err = c.CompareAdjoint(i, formula)
		} else {
			o, err = c.CompareRule(c.Control.Bounds[c.Control.Bound(test.of)], formula)
		}
		isRead := strings.Contains(o.Reading, test.reading) && (test.reading != "" || o.Reading == "")
		if err != nil || o.Holds != test.holds || o.Exact != test.exact || !isRead {
			t.Errorf("%s: got holds %v, exact %v, reading %q, %v", test.formula, o.Holds, o.Exact, o.Reading, err)
		}
	}
}
