package explain_test

import (
	"strings"
	"testing"

	"epirepro/internal/result"
)

const seir = `spec: 1
model:
  equations:
    S: A - beta*S*I - mu*S
    E: beta*S*I - (sigma + mu)*E
    I: sigma*E - (gamma + mu)*I
parameters: {A: 10, beta: 0.001, mu: 0.02, sigma: 0.2, gamma: 0.13}
`

func TestFormulaSlips(t *testing.T) {
	for wrong, want := range map[string]string{
		"beta*A*sigma/(mu*(sigma + mu)*(gamma - mu))":       "strong beta*A*sigma/(mu*(sigma + mu)*(gamma + mu))",
		"beta*A*sigma/((sigma + mu)*(gamma + mu))":          "strong beta*A*sigma/((sigma + mu)*(gamma + mu))/mu",
		"2*beta*A*sigma/(mu*(sigma + mu)*(gamma + mu))":     "strong beta*A*sigma/(mu*(sigma + mu)*(gamma + mu))",
		"beta*A*gamma/(mu*(sigma + mu)*(gamma + mu))":       "strong beta*A*sigma/(mu*(sigma + mu)*(gamma + mu))",
		"beta*A*sigma/(mu*(sigma + mu)*gamma)":              "strong beta*A*sigma/(mu*(sigma + mu)*(gamma + mu))",
		"beta*A*sigma/(mu*(sigma + mu)^2*(gamma + mu))":     "strong beta*A*sigma/(mu*(sigma + mu)*(gamma + mu))",
		"beta*sigma/(A + gamma*mu) + sqrt(gamma)/(1 + A^2)": "none",
	} {
		explained(t, examine(t, seir+"r0: {infected: [E, I], published: "+wrong+"}"), "r0-formula", want)
	}
}

func TestConsequencesAreGroupedWithTheirCause(t *testing.T) {
	r := examine(t, seir+`r0: {infected: [E, I], published: beta*A/(mu*(sigma + mu)*(gamma + mu))}
claims:
  - {id: value, of: R0, is: 15.152}
  - {id: index, of: sensitivity(sigma), is: -0.9091}
  - {id: point, of: endemic.S, formula: A/(mu*R0)}
  - {id: theorem, of: stability(dfe), is: unstable, when: R0 > 1}
`)
	for _, id := range []string{"value", "index", "point", "theorem"} {
		explained(t, r, id, "strong r0-formula")
	}
	if len(r.Causes) != 1 || len(r.Causes[0].Claims) != 5 {
		t.Errorf("got %+v", r.Causes)
	}
}

// The eigenvalues are -mu and the roots of x^2 + 0.37x - 0.067.
func TestDroppedMinusSigns(t *testing.T) {
	c := examine(t, seir+"r0: {infected: [E, I]}\nclaims: [{of: eigenvalues(dfe), is: [0.0200, 0.5032, 0.1332]}]").Claims[0]
	if c.Explanations == nil || c.Explanations[0].Kind != result.SignSlip || c.Explanations[0].Strength != result.Strong {
		t.Errorf("got %+v", c)
	}
}

// The printed values are those of sigma = 0.13 and gamma = 0.2, and then of beta = 0.002 and mu = 0.025.
func TestTwoParameters(t *testing.T) {
	for printed, want := range map[string]string{
		"[253.846, 32.8205, 19.3939]": "strong sigma=0.13 gamma=0.2",
		"[87.1875, 34.7569, 44.8477]": "strong beta=0.002 mu=0.025",
	} {
		explained(t, examine(t, seir+"r0: {infected: [E, I]}\nclaims: [{id: e, of: endemic, is: "+printed+"}]"), "e", want)
	}
}

func TestAnotherScenariosValue(t *testing.T) {
	r := examine(t, seir+`r0: {infected: [E, I]}
scenarios: {a: {}, b: {parameters: {gamma: 0.173}}}
claims: [{of: R0, scenario: b, is: 3.0303}, {of: R0, is: 3.0303}]`)
	if e := r.Claims[0].Explanations[0]; e.Scenario != "b" || e.Strength != result.Strong || !strings.Contains(e.Message, "its value in scenario a") {
		t.Errorf("got %+v", e)
	}
}

func TestSlipInAnotherConvention(t *testing.T) {
	for wrong, want := range map[string]string{"a*c/(r*r)": "strong a*c/(m*r)", "sqrt(a/(r*m))": "strong sqrt(a*c/(r*m))"} {
		explained(t, examine(t, `spec: 1
model: {equations: {x: a*y*(1 - x) - r*x, y: c*x*(1 - y) - m*y}}
parameters: {a: 0.3, c: 0.2, r: 0.1, m: 0.15}
r0: {infected: [x, y], published: `+wrong+"}"), "r0-formula", want)
	}
}

func TestInfeasibleRootNeedsNoOtherParameters(t *testing.T) {
	c := examine(t, `spec: 1
model: {equations: {S: L - beta*S*I - mu*S, I: beta*S*I - g*I}}
parameters: {L: 10, beta: 0.00005, mu: 0.01, g: 0.1}
r0: {infected: [I]}
claims: [{of: endemic, is: [2000.0, -100.00]}]`).Claims[0]
	if c.Explanations != nil || !strings.Contains(c.Message, "solves the equations, but has 1 negative entry") {
		t.Errorf("got %+v", c)
	}
}

// The printed values are those of gamma = 0.1, from the closed form and from SciPy.
func TestSlipSeenOnlyInAPeak(t *testing.T) {
	explained(t, examine(t, `spec: 1
model: {equations: {S: -beta*S*I, I: beta*S*I - gamma*I}}
parameters: {beta: 0.0003, gamma: 1}
initial: {S: 999, I: 1}
r0: {infected: [I]}
claims: [{id: peak, of: peak(I), is: 300.80}, {of: peak_time(I), is: 38.355}]`), "peak", "strong gamma=0.1")
}

func TestTwoSlipsInEveryCopy(t *testing.T) {
	r := examine(t, seir+"r0: {infected: [E, I], published: beta*A/(mu*(gamma - mu)) - beta*A/((sigma - mu)*(gamma - mu))}")
	explained(t, r, "r0-formula", "strong beta*A/(mu*(gamma + mu)) - beta*A/((sigma + mu)*(gamma + mu))")
}
