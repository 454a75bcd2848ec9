package spec

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
)

const pastedValues = "parameters: {beta: 1, mu: 1, nu: 1, tau: 1, u: 1, N: 1, Lambda: 1, d: 1, mu_h: 1}\n"

func written(s *Spec) string {
	var parts []string
	for i, e := range s.Scenarios[0].Equations {
		parts = append(parts, s.States[i].Name+"' = "+e.String())
	}
	for _, d := range s.Scenarios[0].Define {
		parts = append(parts, d.Name+" = "+d.String())
	}
	for _, p := range s.Scenarios[0].Initial {
		parts = append(parts, p.Name+"(0) = "+p.Value.String())
	}
	return strings.Join(parts, "; ")
}

func TestPastedEquations(t *testing.T) {
	const plain = "S' = -beta*S*I/N; I' = (nu + tau)*I"
	for equations, want := range map[string]string{
		`{S: -βSI/N, I: (ν + τ)I}`:                                            plain,
		`{dS/dt: -beta S I/N, I': [nu + tau] I}`:                              plain,
		`{S: "-\frac{\beta S I}{N}", I: "\left(\nu + \tau\right) I"}`:         plain,
		`{S: "-\\frac{\\beta S I}{N}", I: '(\nu + \tau)\,I(t)'}`:              plain,
		`{\frac{dS}{dt}: -\frac{\beta S I}{N}, \dot{I}: (\nu + \tau)\,I}`:     plain,
		`[S' = -βSI/N, I' = (ν + τ)I]`:                                        plain,
		"\n    S' = -βSI/N\n    I' = (ν\n    + τ)I":                           plain,
		">\n    S' = -βSI/N,   (2.1)\n    I' = (ν + τ)I.   (2.2)":             plain,
		"|\n    # hosts\n    S' = -βSI/N # contact\n    I' = (ν + τ)I":        plain,
		"|\n    \\dot S &= -\\beta SI/N \\\\\n    \\dot I &= (\\nu + \\tau)I": plain,
		"\n    S(t): -βSI/N\n    I: [nu + tau] I":                             plain,
		"|\n    S' = -f(S, I)\n    I' = f\n    f(S, I) = μ_hSI\n    S(0) = 9": "S' = -f; I' = f; f = mu_h*S*I; S(0) = 9; I(0) = 0",
		`{S: "u*S\n+ u", I: "d*I\t- mu"}`:                                     "S' = u*S + u; I' = d*I - mu",
	} {
		s, err := Parse("x.yaml", []byte("spec: 1\n"+pastedValues+"model:\n  equations: "+equations))
		if err != nil {
			t.Errorf("%s: %v", equations, err)
		} else if got := written(s); got != want {
			t.Errorf("%s: got %s, want %s", equations, got, want)
		}
	}
}

func TestPastedEquationsThatAreRefused(t *testing.T) {
	for equations, want := range map[string]string{
		`{S: beta S/N S}`:              "beta*S/N*S or as beta*S/(N*S)",
		`{S: S (mu + nu)  (2)}`:        "equation's number",
		`{S: 4.7*10-4*S}`:              "4.7*10^-4",
		`{S: betta S}`:                 "did you mean beta?",
		`{S: 1, dS/dt: 2}`:             "duplicate key S",
		`{S'': 1}`:                     "is not a name",
		`{d^2S/dt^2: 1, dI/dt: 1}`:     "same order",
		"|\n    S' = mu\n    beta S":   "x.yaml:6:5: beta S is no equation",
		"|\n    S' = mu\n    I' = muX": "x.yaml:6:10: unknown name muX",
		`S' = mu = nu`:                 "second equals sign",
		`S' =`:                         "missing",
	} {
		_, err := Parse("x.yaml", []byte("spec: 1\n"+pastedValues+"model:\n  equations: "+equations))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", equations, err, want)
		}
	}
}

func TestPastedValues(t *testing.T) {
	for value, want := range map[string]string{
		"0.45 per day": "0.45 per day", "1/4 day^-1": "0.25 day⁻¹", "2/d": "0.5 ", "0.2 y^-1": "0.2 y⁻¹", `\frac{1}{4}`: "0.25 ", "2d": "refused: may be a unit",
		`$4.7 \times 10^{-4}$`: "0.00047 ", `"2\,\text{days}"`: "2 days", "1 - 0.25": "0.75 ", "1–0.25": "0.75 ", "1/2 - 1/4": "0.25 ", "2*10 - 4": "16 ",
		"0.5-0.25": "0.25  notice", "{value: 2 days, unit: day}": "2 day",
		"4.7*10-4": "refused: 10^-4", "4.7 × 10 − 4": "refused: 10^-4", "1.2*106": "refused: superscript", "4.7 e-4": "refused: power of ten",
		"1/7–1/14": "refused: range", "1/7-1/14 per day": "refused: range", "14 – 7": "refused: range", "1/7—1/14": "refused: range", "0.3 (0.1–0.5)": "refused: range",
		"0.3 (0.1-0.5)": "refused: range", "0.45 [12]": "refused: citation", "1.5 million": "refused: unit", "20 per 1000": "refused: per 1000",
		"0.1 d^-1": "refused: may be a unit", "2 h + 1": "refused: unknown name h", "2/y": "refused: unknown name y",
		"{value: 2 per day, unit: 1/year}": "refused: two units",
	} {
		s, err := Parse("x.yaml", []byte("spec: 1\nmodel: {equations: {S: p}}\nparameters:\n  d: 4\n  p: "+value))
		if part, refused := strings.CutPrefix(want, "refused: "); refused || err != nil {
			if !refused || err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%s: got %v, want %s", value, err, want)
			}
			continue
		}
		p := s.Scenarios[0].Parameters[1]
		got := fmt.Sprint(p.Value.Evaluate(func(string) float64 { return 4 }), " ", p.Unit, strings.Repeat(" notice", len(s.Notices)))
		if got != want {
			t.Errorf("%s: got %q, want %q", value, got, want)
		}
	}
}

func TestPastedNamesAndClaims(t *testing.T) {
	s := mustParse(t, `spec: 1
note: "the rate \nu,\nnot\ne.g. \tau"
model: {equations: {S_{h}: -\beta_{h} S_h I, I: β_h S_h I - γI}}
parameters: {\beta_{h}: {value: 2, range: 1/7–1/14}, \gamma: 1}
initial: {S_h(0): 1}
r0: {infected: [I], published: \frac{\beta_h S_h}{\gamma}}
claims: [{of: dfe, formula: [\frac{1}{\gamma}, 0], when: \mathcal{R}_0 \le 1}, {of: \mathcal{R}_0, is: 2.0\times10^{3}}, {of: sensitivity(β_h), is: 1}]
`)
	got := fmt.Sprint(written(s), "|", s.R0.Published.Text, "|", s.Claims[1].Formula[0].Text, "|", s.Claims[1].When.Text, "|", s.Claims[2].Is[0].Re.Unit, "|", s.Note)
	want := "S_h' = -beta_h*S_h*I; I' = beta_h*S_h*I - gamma*I; S_h(0) = 1; I(0) = 0|beta_h*S_h/gamma|1/gamma|R0 <= 1|100|the rate \\nu,\nnot\ne.g. \\tau"
	if got != want || s.Scenarios[0].Parameters[0].Range[0] != 1.0/14 {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestResultsAsPrinted(t *testing.T) {
	const head = "spec: 1\nmodel: {time: days, equations: {S: S' = -aS, I: a*S}}\nparameters: {a: 1}\n"
	s := mustParse(t, "```yaml\n"+head+`r0: {infected: [I], published: $\mathcal{R}_0 = \frac{a}{2}$}
claims:
  - {of: dfe, formula: "E_0 = \left(\frac{1}{a},\, 0\right)"}
  - {of: peak_time(I), is: 12.5 days, until: 100 days}
  - {of: R0, is: R0 = 0.47}
  - {of: R0, is: ">= 1"}
`+"```\n")
	c := s.Claims
	got := fmt.Sprintln(written(s), s.R0.Published.Node, c[1].Formula[0].Node, c[2].Is[0].Text, c[2].Until, c[3].Is[0].Text, c[4].Is[0].Relation)
	if want := "S' = -a*S; I' = a*S a/2 1/a 12.5 100 0.47 >=\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
	_, err := Parse("x.yaml", []byte(head+"claims: {of: peak_time(I), is: 2 weeks}"))
	if err == nil || !strings.Contains(err.Error(), "the model's unit of time") {
		t.Errorf("got %v", err)
	}
}

func TestCodePages(t *testing.T) {
	const model = "spec: 1\nmodel: {equations: {S: 1}}\n"
	saved := func(page *charmap.Charmap, text string) string {
		text, _ = page.NewEncoder().String(text)
		return text
	}
	for text, want := range map[string]string{
		saved(charmap.Windows1252, "title: Müller à Genève"): "save it as UTF-8 if",
		saved(charmap.Windows1253, "parameters: {β: 1}"):     `"β" in Greek`,
		saved(charmap.Windows1251, "title: Модель"):          `"Модель" in Cyrillic`,
		"title: βγ\nnote: caf\xe9":                           "on line 4",
	} {
		if s := mustParse(t, model+text); len(s.Notices) != 1 || !strings.Contains(s.Notices[0].Message, want) {
			t.Errorf("%q: got %v, want %q", text, s.Notices, want)
		}
	}
	if s := mustParse(t, model+"title: βγ"); s.Notices != nil {
		t.Errorf("got %v", s.Notices)
	}
	_, err := Parse("x.yaml", []byte(model+saved(charmap.Windows1253, "parameters: {β: x}")))
	if err == nil || !strings.Contains(err.Error(), "another code page") {
		t.Errorf("got %v", err)
	}
}
