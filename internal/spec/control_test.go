package spec

import (
	"strings"
	"testing"
)

func TestFaultsOfControlHaveAPosition(t *testing.T) {
	const sound = `spec: 1
model: {equations: {I: -u*I, R: k*I}}
parameters: {u: 0, k: 1}
initial: {I: 1}
control: {until: 5, bounds: {u: [0, 1]}, minimise: I + u^2, costates: {I: l1}}
scenarios: {best: {optimise: [u]}}
claims: {of: adjoint(I), formula: l1*u - 1 - k*lambda_R}
`
	if _, err := Parse("p.yaml", []byte(sound)); err != nil {
		t.Fatal(err)
	}
	for _, fault := range [][3]string{
		{"[0, 1]", "[1, 0]", "5:34: the bounds of u are [lowest, highest]"},
		{"[0, 1]", "1", "5:33: the bounds of u are two values"},
		{"[0, 1]", "[0, I]", "5:37: I depends on the states"},
		{"[0, 1]", "[0, 2*u]", "5:37: a bound cannot depend on the control u"},
		{"{u: [", "{I: [", "5:30: a control must be a parameter"},
		{"{u: [", "{v: [", "5:30: unknown parameter v"},
		{"until: 5", "until: -k", "5:18: the control's `until` must be a time above 0"},
		{"until: 5, ", "", "5:10: control needs `until`"},
		{"minimise: I + u^2", "terminal: I", "5:10: control needs either"},
		{"minimise: I", "terminal: u, minimise: I", "5:52: the terminal term cannot depend"},
		{"I + u^2", "J + u^2", "5:52: unknown name J"},
		{"{I: l1}", "{I: k}", "5:75: k is already a name in the model"},
		{"{I: l1}", "{I: l1, R: l1}", "5:82: l1 is already the costate of I"},
		{"[u]", "[k]", "6:31: k is not a control"},
		{"[u]", "[u, u]", "6:34: u is listed twice"},
		{"initial: {I: 1}", "", "6:30: an optimal control depends on where the run starts"},
		{"control: {", "# {", "6:30: `optimise` needs a `control` section"},
		{"adjoint(I)", "optimal(k)", "7:14: k is not a control"},
		{"adjoint(I)", "rate(I)", "unknown name l1"},
		{"formula: l1*u - 1 - k*lambda_R", "is: 0", "7:9: adjoint(I) is checked as a formula"},
	} {
		_, err := Parse("p.yaml", []byte(strings.Replace(sound, fault[0], fault[1], 1)))
		if err == nil || !strings.Contains(err.Error(), fault[2]) {
			t.Errorf("with %q: got %v, want %s", fault[1], err, fault[2])
		}
	}
}
