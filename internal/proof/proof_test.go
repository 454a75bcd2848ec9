package proof_test

import (
	"strings"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/proof"
	"epirepro/internal/spec"
)

// The true claims here are textbook results, worked by hand. Each false one is next to a true one.

const seir = `
model:
  define:
    S0: A/mu
    Ss: S0/R0
    Is: mu*(R0 - 1)/beta
    Es: (g + mu)*Is/k
    V0: S - S0*log(S) + E + (k + mu)/k*I
    V1: S - Ss*log(S) + E - Es*log(E) + (k + mu)/k*(I - Is*log(I))
  equations:
    S: A - beta*S*I - mu*S
    E: beta*S*I - (k + mu)*E
    I: k*E - (g + mu)*I
parameters: {A: 10, beta: 0.0005, mu: 0.01, k: 0.2, g: 0.1}
initial: {S: 900, I: 10}
r0: {infected: [E, I]}
`

// treated has a backward bifurcation where r*a*A > (mu + g + r)^2.
const treated = `
model:
  equations:
    S: A - beta*S*I - mu*S
    I: beta*S*I - (mu + g)*I - r*I/(1 + a*I)
parameters: {A: 8, beta: 0.002, mu: 0.02, g: 0.2, r: 0.2, a: 0.01}
initial: {S: 300, I: 10}
r0: {infected: [I]}
`

const twoStrains = `
model:
  equations:
    S: A - b1*S*I1 - b2*S*I2 - mu*S
    I1: b1*S*I1 - g1*I1
    I2: b2*S*I2 - g2*I2
parameters: {A: 10, b1: 0.0005, b2: 0.0003, mu: 0.01, g1: 0.1, g2: 0.12}
initial: {S: 900, I1: 10, I2: 5}
r0: {infected: [I1, I2]}
`

const twoGroups = `
model:
  define: {root: sqrt((a - d)^2 + 4*b*c)}
  equations:
    x: (a*x + b*y)*(1 - x) - g*x
    y: (c*x + d*y)*(1 - y) - g*y
parameters: {a: 0.4, b: 0.1, c: 0.15, d: 0.2, g: 0.25}
r0: {infected: [x, y]}
`

const closedSIRS = `
model:
  equations: {S: w*R - beta*S*I/N, I: beta*S*I/N - g*I, R: g*I - w*R}
parameters: {beta: 0.4, g: 0.1, w: 0.02, N: 1000}
initial: {S: 990, I: 10}
r0: {infected: [I]}
`

// read returns a paper's own case and its claims, each given as the inside of a YAML mapping.
func read(t testing.TB, paper string, claims ...string) (*analysis.Case, []*spec.Claim) {
	t.Helper()
	text := "spec: 1\n" + paper + "\nclaims:\n- {" + strings.Join(claims, "}\n- {") + "}\n"
	s, err := spec.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return analysis.New(model.Compile(s, s.Scenarios[0])).Own(), s.Claims[len(s.Claims)-len(claims):]
}

// check takes lines of "CLAIM => proved" or "CLAIM => open", each with "| TEXT" if its reason must hold that.
func check(t *testing.T, paper, table string) {
	t.Helper()
	var texts, wants []string
	for line := range strings.Lines(strings.TrimSpace(table)) {
		claim, want, _ := strings.Cut(line, "=>")
		texts, wants = append(texts, strings.TrimSpace(claim)), append(wants, want)
	}
	own, claims := read(t, paper, texts...)
	for i, claim := range claims {
		want, text, _ := strings.Cut(wants[i], "|")
		o := proof.New(own, claim).Prove()
		if o.Proved != (strings.TrimSpace(want) == "proved") || !strings.Contains(o.Reason, strings.TrimSpace(text)) {
			t.Errorf("%s: got %v (%s), want%s", texts[i], o.Proved, o.Reason, wants[i])
		}
	}
}

func TestIdentities(t *testing.T) {
	check(t, seir, `
		of: R0, formula: beta*k*A/(mu*(k + mu)*(g + mu))              => proved
		of: R0, formula: beta*k*A/(mu*(k*g + mu*(k + g)))             => open
		of: R0, formula: beta*k*A/(mu*(k + mu)^2), when: g = k        => proved
		of: dfe, formula: [S0, 0, _]                                  => proved
		of: endemic, formula: [Ss, Es, Is]                            => proved | Elimination
		of: endemic, formula: [Ss, Is, Es]                            => open
		of: endemic.S, formula: A/(beta*I + mu)                       => proved | rearranged
		of: V, formula: [[k + mu, 0], [-k, g + mu]]                   => proved
		of: sensitivity(k), formula: mu/(k + mu)                      => proved
		of: "sensitivity(A, endemic.I)", formula: R0/(R0 - 1)         => proved
		of: critical(beta), formula: beta/R0                          => proved
		of: critical(g), formula: (g + mu)*R0 - mu                    => proved
		of: "charpoly(dfe, E, I)", formula: [k + g + 2*mu, (k + mu)*(g + mu)*(1 - R0)] => proved
		of: eigenvalues(dfe), formula: [-mu, _, _]                    => proved
		of: eigenvalues(dfe), formula: [-mu, -mu, _]                  => open
		of: rate(S + E + I), formula: A - mu*(S + E + I) - g*I        => proved
		of: limit.S, formula: Ss                                      => open | run`)
}

func TestTheChoiceOfRootIsProvedToo(t *testing.T) {
	check(t, twoGroups, `
		of: R0, formula: (a + d + root)/(2*g)               => proved
		of: R0, formula: (a + d - root)/(2*g)               => open
		of: R0, formula: 2*(b*c - a*d)/(g*(root - a - d))   => proved
		of: sensitivity(b), formula: b*c/(g*R0*root)        => proved`)
	check(t, twoStrains, `
		of: R0, formula: "max(b2*A/(mu*g2), b1*A/(mu*g1))"  => proved
		of: R0, formula: b1*A/(mu*g1)                       => open`)
}

func TestStability(t *testing.T) {
	check(t, seir, `
		of: stability(dfe), is: stable, when: R0 < 1                  => proved | threshold theorem
		of: stability(dfe), is: stable, when: R0 <= 1                 => open
		of: stability(dfe), is: stable, when: R0 < 1.000000001        => open
		of: stability(dfe), is: stable, when: beta*A < mu*g           => proved | M-matrix
		of: stability(dfe), is: stable, when: R0 < 1 or g > 1         => open
		of: stability(dfe), is: unstable, when: not (R0 <= 1)         => proved
		of: stability(dfe), is: stable, when: R0 < 1 and R0 > 2       => open
		of: stability(endemic), is: stable, when: R0 > 1              => proved | degree 3
		of: stability(endemic), is: unstable, when: R0 > 1            => open`)
	check(t, twoStrains, `
		of: stability(dfe), is: unstable, when: R0 > 1                => proved
		of: stability(endemic), is: stable, when: R0 > 1              => open`)
	check(t, closedSIRS, `of: stability(endemic), is: stable, when: R0 > 1 => proved | N to be the size`)
}

// R0 < 1 is not enough where the uninfected states are unstable, or feed the infected.
func TestTheThresholdTheoremNeedsItsHypotheses(t *testing.T) {
	check(t, `
model: {equations: {S: A - beta*S*I - mu*S, I: beta*S*I + w*T - g*I, T: g*I - (w + mu)*T}}
parameters: {A: 10, beta: 0.00001, mu: 0.01, g: 0.1, w: 0.001}
r0: {infected: [I], new_infections: {I: beta*S*I}}`, `
		of: stability(dfe), is: stable, when: R0 < 1   => open
		of: stability(dfe), is: unstable, when: R0 > 1 => proved`)
	check(t, `
model: {equations: {S: A - beta*S*I - mu*S, I: beta*S*I - g*I, P: c*S*P - d*P - P^2}}
parameters: {A: 10, beta: 0.00001, mu: 0.01, g: 0.1, c: 0.0001, d: 0.5}
initial: {S: 1000}
r0: {infected: [I]}`, `of: stability(dfe), is: stable, when: R0 < 1 => open`)
}

func TestExistence(t *testing.T) {
	check(t, seir, `
		of: endemic, is: exists, when: R0 > 1    => proved
		of: endemic, is: exists, when: R0 >= 1   => open
		of: endemic, is: none, when: R0 <= 1     => proved
		of: endemic, is: none, when: R0 < 1.001  => open`)
	check(t, treated, `
		of: endemic, is: exists, when: R0 > 1                 => proved | opposite signs
		of: endemic, is: none, when: R0 < 1                   => open
		of: endemic, is: none, when: R0 < 1 and a*A < mu + g  => proved`)
}

func TestSigns(t *testing.T) {
	check(t, seir, `
		of: rate(V0), is: <= 0, when: R0 <= 1          => proved
		of: rate(V0), is: <= 0, when: R0 <= 1.0001     => open
		of: rate(V0), is: < 0, when: R0 <= 1           => open
		of: rate(V1), is: <= 0, when: R0 > 1           => proved | means
		of: sensitivity(g), is: "> -1", when: g > 0    => proved
		of: sensitivity(g), is: < -0.5, when: g > 0    => open
		of: endemic.S, is: "> 0", when: R0 > 1         => proved`)
}

func TestWhatIsNotAnOrdinaryRationalModel(t *testing.T) {
	check(t, strings.ReplaceAll(seir, "beta*S*I", "beta*S*I*exp(-I)"), `of: dfe.S, formula: A/mu => open | exp(-I) is not a rational`)
	for _, paper := range []string{
		strings.Replace(seir, "E: beta*S*I", "E: beta*S(t - 2)*I(t - 2)", 1),
		strings.Replace(seir, "model:", "model:\n  order: 0.9", 1),
	} {
		check(t, paper, `
			of: dfe.S, formula: A/mu                          => proved
			of: stability(endemic), is: stable, when: R0 > 1  => open | only for ordinary
			of: rate(V0), is: <= 0, when: R0 <= 1             => open | only for ordinary`)
	}
}

func TestALeadIsWhereTheClaimFails(t *testing.T) {
	own, claims := read(t, treated, "of: endemic, is: none, when: R0 < 1")
	leads := proof.New(own, claims[0]).Prove().Leads
	for _, lead := range leads {
		A, beta, mu, g, r, a := lead.P[0], lead.P[1], lead.P[2], lead.P[3], lead.P[4], lead.P[5]
		if beta*A >= mu*(mu+g+r) || r*a*A <= (mu+g+r)*(mu+g+r) {
			t.Errorf("%v is not below a backward bifurcation", lead.P)
		}
	}
	if leads == nil {
		t.Error("no lead")
	}
}

func TestDifferencesAndRounding(t *testing.T) {
	own, claims := read(t, seir, "of: dfe.S, formula: A/mu + 1e-20*k", "of: dfe.S, formula: 0.3333*3*A/mu", "of: dfe.S, formula: 1.414^2*A/(2*mu)", "of: dfe.S, formula: 1.001*A/mu")
	if d := proof.New(own, claims[0]).Differ(own.P, nil); d == nil || d.Printed.FloatString(21) != "1000.000000000000000000002" || d.Derived.RatString() != "1000" {
		t.Errorf("got %+v", d)
	}
	for i, want := range []string{"", "0.3333 for 1/3", "1.414 for sqrt(2)", ""} {
		if got := proof.New(own, claims[i]).Rounded(); got != want {
			t.Errorf("%s: got %q, want %q", claims[i].Formula[0].Text, got, want)
		}
	}
}

func TestRegions(t *testing.T) {
	check(t, seir, `
		of: positivity, is: holds                                         => proved
		of: invariant(S + E + I <= A/mu), is: holds                       => proved | -g*I
		of: invariant(S + E + I <= 0.999999999*A/mu), is: holds           => open
		of: invariant(S + E + I >= A/(mu + g) and S <= A/mu), is: holds   => proved
		of: invariant(E <= A/mu), is: holds                               => open
		of: invariant(S*S <= A/mu), is: holds                             => open | planes`)
	check(t, twoGroups, `of: invariant(x <= 1 and y <= 1), is: holds => proved`)
	check(t, strings.Replace(seir, "S: A -", "S: A - 1e-9*E -", 1), `of: positivity, is: holds => open | equation of S`)
}

func TestCounts(t *testing.T) {
	check(t, treated, `
		of: endemic, is: unique, when: R0 > 1                    => proved | Descartes
		of: count(endemic), is: ">= 1", when: R0 > 1             => proved
		of: count(endemic), is: <= 1, when: g > 0                => open
		of: count(endemic), is: 2, when: R0 < 1                  => open
		of: endemic.I, is: "> 0", when: R0 > 0.99999             => open`)
	check(t, seir, `of: count(endemic), is: <= 1, when: g > 0    => proved`)
	check(t, twoStrains, `of: endemic, is: unique, when: R0 > 1  => open`)
}

const namedStrains = twoStrains + `
equilibria: {E1: {zero: [I2], positive: [I1]}, E12: {positive: [I1, I2]}}
reproduction: {R1: {infected: [I1]}, R2: {infected: [I2]}, R21: {infected: [I2], at: E1}}
`

func TestNamedEquilibriaAndNumbers(t *testing.T) {
	check(t, namedStrains, `
		of: E1, formula: [A/(mu*R1), mu*(R1 - 1)/b1, 0]              => proved
		of: R21, formula: R2/R1                                      => proved | E1 to exist
		of: R1/R2, formula: b1*g2/(b2*g1)                            => proved
		of: E1.S/dfe.S, formula: 1/R1                                => proved
		of: "derivative(b1, E1.I1)", formula: mu/b1^2                => proved
		of: stability(E1), is: stable, when: R1 > 1 and R21 < 1      => proved
		of: stability(E1), is: stable, when: R1 > 1                  => open
		of: stability(E1), is: unstable, when: R2 > R1               => proved
		of: E1, is: unique, when: R1 > 1                             => proved
		of: E12, is: none, when: R1 != R2                            => proved
		of: E12, is: none, when: R1 > 1                              => open`)
}

func TestARootOfTheEndemicQuadratic(t *testing.T) {
	const roots = `  define: {B: a*mu*(mu + g) + beta*(mu + g + r - a*A), D: B^2 - 4*a*beta*(mu + g)*mu*(mu + g + r)*(1 - R0)}`
	check(t, strings.Replace(treated, "model:", "model:\n"+roots, 1), `
		of: endemic.I, formula: (sqrt(D) - B)/(2*a*beta*(mu + g))  => proved
		of: endemic.I, formula: (sqrt(D) + B)/(2*a*beta*(mu + g))  => open
		of: endemic.S, formula: (mu + g + r/(1 + a*I))/beta        => proved`)
}

func TestACounterHasNoValueAtRest(t *testing.T) {
	check(t, strings.Replace(seir, "    I: k*E", "    D: g*I\n    I: k*E", 1), `
		of: endemic, formula: [Ss, Es, A, Is]       => proved
		of: endemic.D, is: <= 5, when: R0 > 1       => open | only counts`)
}
