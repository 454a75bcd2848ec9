package audit_test

import (
	"slices"
	"strings"
	"testing"

	"epirepro/internal/audit"
	"epirepro/internal/spec"
)

// sir has the disease-free size A/mu = 500, R0 = beta*A/(mu*(gamma + mu)) = 2000*beta, and the
// endemic point S = 500/R0, I = mu*(R0 - 1)/beta.
const sir = `
model:
  equations:
    S: A - beta*S*I - mu*S
    I: beta*S*I - (gamma + mu)*I
initial: {S: 490, I: 10}
`

// sirWith completes sir with a contact rate and any further keys of r0.
func sirWith(beta, r0 string) string {
	return sir + "parameters: {A: 10, mu: 0.02, gamma: 0.23, beta: " + beta + "}\nr0: {infected: [I], " + r0 + "}\n"
}

// hostVector has R0 = sqrt(a*c/(r*m)) = 2.
const hostVector = `
model: {equations: {x: a*y*(1 - x) - r*x, y: c*x*(1 - y) - m*y}}
parameters: {a: 0.3, c: 0.2, r: 0.1, m: 0.15}
`

func start(t testing.TB, text string) *audit.Audit {
	t.Helper()
	s, err := spec.Parse("test.yaml", []byte("spec: 1\n"+text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return audit.New(t.Context(), s, func(string, int, int) {})
}

// judge returns the judgement of one claim, given as the inside of a YAML mapping.
func judge(t testing.TB, paper, claim string) *audit.Judgement {
	t.Helper()
	a := start(t, paper+"\nclaims: [{"+claim+"}]")
	return a.Judge(a.Spec.Claims[len(a.Spec.Claims)-1])
}

// outcome is a verdict with its reason or severity, as in "diverges minor".
func outcome(j *audit.Judgement) string {
	return strings.Join(strings.Fields(j.Verdict+" "+j.Reason+" "+j.Severity), " ")
}

// check judges a table of claims on one paper. Each line is "CLAIM => OUTCOME", or with
// "| TEXT" after it, which the message must hold.
func check(t *testing.T, paper, table string) {
	t.Helper()
	var claims, wants []string
	for line := range strings.Lines(strings.TrimSpace(table)) {
		claim, want, _ := strings.Cut(line, "=>")
		claims, wants = append(claims, strings.TrimSpace(claim)), append(wants, want)
	}
	a := start(t, paper+"\nclaims:\n- {"+strings.Join(claims, "}\n- {")+"}")
	for i, c := range a.Spec.Claims[len(a.Spec.Claims)-len(claims):] {
		want, text, _ := strings.Cut(wants[i], "|")
		j := a.Judge(c)
		if outcome(j) != strings.TrimSpace(want) || !strings.Contains(j.Message, strings.TrimSpace(text)) {
			t.Errorf("%s: got %s (%s), want%s", claims[i], outcome(j), j.Message, wants[i])
		}
	}
}

// checkFindings wants exactly these codes, and returns the messages.
func checkFindings(t *testing.T, paper string, want ...string) string {
	t.Helper()
	var codes []string
	messages := ""
	for _, f := range start(t, paper).Findings() {
		codes, messages = append(codes, f.Code), messages+f.Message
	}
	if !slices.Equal(codes, want) {
		t.Errorf("got %v (%s), want %v", codes, messages, want)
	}
	return messages
}
