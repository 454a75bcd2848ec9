package sbml

import (
	"fmt"
	"strings"
	"testing"
)

// infectedIn exports equations such as "s: -s*u; u: s*u - u", and returns the infected states that
// the import of that file finds.
func infectedIn(t *testing.T, equations string) (names string, fromEquations bool) {
	t.Helper()
	exported, err := Export(compile(t, "spec: 1\nmodel:\n  equations:\n    "+strings.ReplaceAll(equations, "; ", "\n    ")+"\n"))
	if err != nil {
		t.Fatal(err)
	}
	m, text := mustImport(t, string(exported))
	var found []string
	for _, i := range m.Infected {
		found = append(found, m.Name(i))
	}
	return strings.Join(found, " "), strings.Contains(text, "found from the equations")
}

// The expected lists are those of the textbook models, whose states are renamed here to hide them.
func TestInfectedStatesComeFromTheEquations(t *testing.T) {
	for _, test := range []struct{ model, equations, want string }{
		{"SIRS with births", "s: 0.1*(s + u + r) - 2*s*u/(s + u + r) + r - 0.1*s; u: 2*s*u/(s + u + r) - 1.1*u; r: u - 1.1*r", "u"},
		{"SEIR with a tally", "s: 1 - 2*s*v - 0.1*s; u: 2*s*v - 1.1*u; v: u - 0.6*v; r: 0.5*v - 0.1*r; c: 2*s*v", "u v"},
		{"misleading names", "I: -2*I*S; S: 2*I*S - S; E: S", "S"},
		{"split on entry", "s: -2*s*(u + v); u: 0.3*2*s*(u + v) - u; v: (1 - 0.3)*2*s*(u + v) - v", "u v"},
		{"relapse", "s: -2*s*u; u: 2*s*u - u + 0.1*r; r: u - 0.1*r", "u r"},
		{"reinfection", "s: -2*s*u; u: 2*s*u + 0.5*r*u - u; r: u - 0.5*r*u - 0.1*r", "u"},
		{"host and vector", "s: -2*s*w; u: 2*s*w - u; m: 1 - 3*m*u - m; w: 3*m*u - w", "u w"},
		{"reservoir", "s: -s*b/(5 + b); u: s*b/(5 + b) - u; b: 9*u - 2*b", "u b"},
		{"virus and killer cells", "c: 1 - c - 2*c*v; y: 2*c*v - y - y*z; v: 9*y - v; z: 0.1*y*z - z", "y v"},
		{"two strains", "s: -2*s*u - 3*s*v; u: 2*s*u - u; v: 3*s*v - v", "u v"},
		{"crowding and a predator", "s: s - s*(s + u)/9 - 2*s*u - s*p; u: 2*s*u - u; p: 0.2*s*p - p", "u"},
		{"powers", "s: -s^0.9*u^0.7; u: s^0.9*u^0.7 - u", "u"},
		{"contact that starts later", "s: -if(t > 5, 2, 0)*s*u; u: if(t > 5, 2, 0)*s*u - u", "u"},
		{"a ward", "s: -2*s*u; u: 2*s*u - u; h: u - 0.5*h; r: 0.5*h", "u h"},
		{"a dead-end host", "s: -2*s*u; u: 2*s*u - u; m: 1 - m*u - 0.1*m; w: m*u - 0.1*w", "u w"},
		{"a deadly last stage", "s: 1 - 2*s*u - 0.1*s; u: 2*s*u - 2*u; w: u - 0.5*w; r: u - 0.1*r", "u w"},
		{"a cut-off", "s: -s*u*(1 - if(u < 2, 1, 0)); u: s*u*(1 - if(u < 2, 1, 0)) - u", "u"},
		{"tracing of contacts", "s: -3*s*u + q; q: s*u - q; u: 2*s*u - u", "u"},
		{"awareness", "s: -2*s*u - s*m; p: s*m; u: 2*s*u - u; m: u - m", "u"},
		{"stages of vaccination", "s: -2*s*u - s; u: 2*s*u - u; v: s + u - v; w: v - w; x: w", "u"},
		{"susceptibles eliminated", "u: 2*(1 - u - v - r)*v - u; v: u - v; r: v - 0.1*r", "u v"},
		{"Ross and Macdonald", "x: 3*y*(1 - x) - x; y: 2*x*(1 - y) - y", "x y"},

		{"predation", "x: x*(1 - x) - x*y; y: 0.5*x*y - y", ""},
		{"competition", "x: x*(1 - x - y); y: 2*y*(1 - x - y)", ""},
		{"an enzyme", "s: -s*z + c; z: -s*z + 2*c; c: s*z - 2*c; p: c", ""},
	} {
		got, fromEquations := infectedIn(t, test.equations)
		if got != test.want || fromEquations != (got != "") {
			t.Errorf("%s: got %q (from the equations: %t), want %q", test.model, got, fromEquations, test.want)
		}
	}
}

func TestTooManyTermsLeaveOnlyTheNames(t *testing.T) {
	equations := fmt.Sprintf("S: -S*I%[1]s; I: S*I%[1]s - I", strings.Repeat("*(S + I + 1)", 30))
	if got, fromEquations := infectedIn(t, equations); got != "I" || fromEquations {
		t.Errorf("got %q (from the equations: %t)", got, fromEquations)
	}
}

func TestACsymbolIsKnownByItsWholeURL(t *testing.T) {
	good := document(parameters("x=1"), listOf("Rules", rate("x", "{$time}")))
	mustImport(t, good)
	for _, url := range []string{"http://example.org/symbols/time", "time", "csymbol time"} {
		_, err := Import("m.xml", strings.NewReader(strings.Replace(good, symbolSpace+"time", url, 1)))
		if err == nil || !strings.Contains(err.Error(), url) {
			t.Errorf("%s: got %v", url, err)
		}
	}
}
