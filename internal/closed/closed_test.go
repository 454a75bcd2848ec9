package closed_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/closed"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

func own(t *testing.T, paper string) *analysis.Case {
	t.Helper()
	s, err := spec.Parse("test.yaml", []byte("spec: 1\n"+paper))
	if err != nil {
		t.Fatal(err)
	}
	return analysis.New(model.Compile(s, s.Scenarios[0])).Own()
}

// The wanted forms are those of textbooks.
var papers = []struct {
	name, text string
	want       []string
}{
	{"two routes", `
model:
  define: {force: beta*(I + eta*A)}
  equations: {S: L - force*S - mu*S, E: force*S - (s + mu)*E, I: p*s*E - (g + mu)*I, A: (1 - p)*s*E - (h + mu)*A}
parameters: {beta: 0.001, eta: 0.5, p: 0.6, s: 0.2, g: 0.1, h: 0.15, L: 10, mu: 0.01}
r0: {infected: [E, I, A]}`,
		[]string{`"k1":"s + mu"`, `"r0":"R1 + R2"`, `"beta*eta*s*L*(1 - p)/(mu*k1*k3)"`, "that A causes, by the route E → A", `"eta":"R2/R0"`, "(R0 - 1)"}},
	{"relapse", `
model: {equations: {S: L - b*S*I - mu*S, I: b*S*I + w*T - (g + mu)*I, T: g*I - (w + mu)*T}}
parameters: {b: 0.001, g: 0.1, w: 0.03, L: 10, mu: 0.01}
r0: {infected: [I, T]}`, []string{`"r0":"b*L*k2/(mu^2*(`}},
	{"host and vector", `
model: {equations: {x: a*y*(1 - x) - r*x, y: c*x*(1 - y) - m*y}}
parameters: {a: 0.3, c: 0.2, r: 0.1, m: 0.15}
r0: {infected: [x, y]}`, []string{`"r0":"sqrt(R12*R21)"`, `"a/m"`, `"r":"-1/2"`, "(R0^2 - 1)"}},
	{"three hosts in a ring", `
model: {equations: {x: a*z*(1 - x) - r*x, y: b*x*(1 - y) - r*y, z: c*y*(1 - z) - r*z}}
parameters: {a: 0.3, b: 0.4, c: 0.2, r: 0.1}
r0: {infected: [x, y, z]}`, []string{`"r0":"(R13*R21*R32)^(1/3)"`, `"r":"-1"`}},
	{"two groups", `
model: {equations: {x: (a*x + b*y)*(1 - x) - g*x, y: (c*x + d*y)*(1 - y) - g*y}}
parameters: {a: 0.4, b: 0.1, c: 0.15, d: 0.2, g: 0.25}
r0: {infected: [x, y]}`, []string{`"r0":"(R11 + R22 + sqrt((R11 - R22)^2 + 4*R12*R21))/2"`}},
	{"three groups that two forces infect", `
model:
  equations:
    x: (a*x + b*z)*(1 - x) - g*x
    y: (a*x + b*z + c*y)*(1 - y) - h*y
    z: c*y*(1 - z) - g*z
parameters: {a: 0.4, b: 0.1, c: 0.15, g: 0.25, h: 0.3}
r0: {infected: [x, y, z]}`, []string{"sqrt("}},
	{"two strains, and names that are taken", `
model: {equations: {S: L - k1*S*I - k2*S*J - mu*S, I: k1*S*I - (R1 + mu)*I, J: k2*S*J - (R2 + mu)*J}}
parameters: {k1: 0.0005, k2: 0.0003, R1: 0.1, R2: 0.12, L: 10, mu: 0.01}
r0: {infected: [I, J]}`, []string{`"r0":"max(K1, K2)"`, `"q1":"R1 + mu"`, `"J":"mu*(K2 - 1)/k2"`}},
	{"saturated treatment", `
model: {equations: {S: L - b*S*I - mu*S, I: b*S*I - mu*I - r*I/(1 + c*I)}}
parameters: {b: 0.002, r: 0.2, c: 0.01, L: 8, mu: 0.02}
r0: {infected: [I]}`, []string{`"polynomial":"a2*I^2 + a1*I + a0"`, `"a0":"mu*k1*(1 - R0)"`}},
	{"a square root without infection", `
model: {equations: {S: L - b*S*I - mu*S - c*S^2, I: b*S*I - g*I}}
parameters: {b: 0.002, g: 0.2, c: 0.001, L: 8, mu: 0.02}
r0: {infected: [I]}`, []string{"sqrt(4*c*L + mu^2) - mu"}},
	{"a closed population", `
model: {equations: {S: -b*S*I, I: b*S*I - g*I, R: g*I}}
parameters: {b: 0.002, g: 0.2, N: 500}
initial: {S: 499, I: 1}
r0: {infected: [I]}`, []string{`"r0":"b*N/g"`}},
	{"births that balance deaths", `
model: {equations: {S: n*(S + I) - b*S*I/(S + I) + g*I - mu*S, I: b*S*I/(S + I) - (g + mu)*I}}
parameters: {b: 0.5, g: 0.2, n: 0.02, mu: 0.02}
initial: {S: 499, I: 1}
r0: {infected: [I]}`, []string{`"assumed":["mu = n"]`}},
	{"not rational", `
model: {equations: {S: L - b*S*I*exp(-m*I) - mu*S, I: exp(-mu*tau)*b*S*I*exp(-m*I) - g*I}}
parameters: {b: 0.002, g: 0.2, m: 0.1, tau: 3, L: 8, mu: 0.02}
r0: {infected: [I]}`, []string{"exp(-tau*mu)", "is not a rational function"}},
}

// value evaluates a closed form with the numerical engine.
func value(c *analysis.Case, d *result.ClosedForm, source string) float64 {
	names := slices.Concat(d.Sums, result.Table[string]{{Name: "R0", Value: d.R0}})
	for _, term := range d.Terms {
		names.Add(term.Name, term.Formula)
	}
	var inline func(source string) *expr.Node
	inline = func(source string) *expr.Node {
		n, _ := expr.Parse(source)
		return n.Rewrite(func(part *expr.Node) *expr.Node {
			if body, ok := names.Get(part.Name); ok && part.Op == expr.Name {
				return inline(body)
			}
			return nil
		})
	}
	return model.Evaluate(c.Function(inline(source)), c.P, 0, nil)[0]
}

func TestClosedForms(t *testing.T) {
	for _, paper := range papers {
		c := own(t, paper.text)
		m, err := closed.Printable(c)
		if err != nil {
			t.Fatalf("%s: %v", paper.name, err)
		}
		d := m.Describe()
		text, _ := json.Marshal(d)
		for _, want := range paper.want {
			if !strings.Contains(string(text), want) {
				t.Errorf("%s: no %s in %s", paper.name, want, text)
			}
		}
		// Away from the scenario, the forms must still give what the numerical methods do.
		c = c.Varied(0, 1.7*c.P[0])
		formula, _ := m.R0Formula()
		if r0, _ := generation.R0(c); !(math.Abs(value(c, &result.ClosedForm{}, formula)/r0-1) < 1e-10) {
			t.Errorf("%s: %s is not %v", paper.name, formula, r0)
		}
		indices, _ := sensitivity.OfR0(c)
		for _, index := range d.Indices {
			if want := indices[c.Scenario.Parameter(index.Name)]; !(math.Abs(value(c, d, index.Value)-want) < 1e-7) {
				t.Errorf("%s: the index of %s, %s, is not %v", paper.name, index.Name, index.Value, want)
			}
		}
	}
}

func TestADozenStatesGetAClosedR0(t *testing.T) {
	equations, parameters, force, infected := "", "", "0", []string(nil)
	for k := 1; k <= 11; k++ {
		inflow := fmt.Sprintf("s%d*I%[1]d", k-1)
		if k == 1 {
			inflow = "force*S"
		}
		equations += fmt.Sprintf(", I%d: %s - (s%[1]d + d%[1]d + mu)*I%[1]d", k, inflow)
		parameters += fmt.Sprintf(", b%d: 0.000%[1]d, s%[1]d: 0.2%[1]d, d%[1]d: 0.01%[1]d", k)
		force, infected = force+fmt.Sprintf(" + b%d*I%[1]d", k), append(infected, fmt.Sprint("I", k))
	}
	c := own(t, fmt.Sprintf("model: {define: {force: %s}, equations: {S: L - force*S - mu*S%s}}\nparameters: {L: 10, mu: 0.01%s}\nr0: {infected: [%s]}",
		force, equations, parameters, strings.Join(infected, ", ")))
	m, _ := closed.Printable(c)
	if _, err := m.R0Formula(); err != nil || len(m.Describe().Terms) != 11 {
		t.Errorf("got %v, and %d terms", err, len(m.Describe().Terms))
	}
}

func TestManyGroupsThatAllMixHaveNoClosedR0(t *testing.T) {
	c := own(t, `
model:
  indices: {i: 3}
  equations: {"x[i]": "(1 - x[i])*sum(j in i, C[i, j]*x[j]) - g*x[i]"}
parameters: {C: [[3, 1, 1], [1, 4, 2], [2, 1, 5]], g: 1}
r0: {infected: [x]}`)
	m, _ := closed.Printable(c)
	if _, err := m.R0Formula(); err == nil || !strings.Contains(err.Error(), "degree 3") {
		t.Errorf("got %v", err)
	}
}
