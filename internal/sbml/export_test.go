package sbml

import (
	"fmt"
	"io/fs"
	"math/rand/v2"
	"strings"
	"testing"

	"epirepro/internal/model"
	"epirepro/papers"
)

func export(t *testing.T, m *model.System) string {
	t.Helper()
	document, err := Export(m)
	if err != nil {
		t.Fatal(err)
	}
	return string(document)
}

func TestRoundTrip(t *testing.T) {
	for name, c := range map[string]struct{ spec, holds string }{
		"flows": {`
model:
  define: {N: S + I + R + idle, force: β*I/N}
  equations: {S: Λ - force*S - µ*S, I: force*S - (γ + µ)*I, R: p*γ*I - µ*R, idle: 0}
parameters: {β: 0.9, beta: 7, γ: 0.1, Λ: 1000*µ, µ: 2.5e-5, p: 0.8, 率: -1}
initial: {S: 1000 - I, I: beta, R: 0}`, `<parameter id="beta_2" name="β"`},
		"t and pi": {`
model: {equations: {t: -pi*t, u: pi*t}}
parameters: {pi: 0.2, time: 3}
initial: {t: 1}
scenarios: {a: {changes: [{at: time, states: {t: t + 1}}]}}`, `<reaction id="t_to_u"`},
		"terms that agree only for small states": {`
model: {equations: {x: -x, y: "min(x, 2) + sin(pi*t)"}}
initial: {x: 10}`, `<rateRule variable="y">`},
		"changes": {`
model: {equations: {x: -half*x + k}}
parameters: {k: 1, half: k/2, when: 2*k}
initial: {x: k}
scenarios:
  a:
    changes:
      - {at: 0, parameters: {k: 0.5}}
      - {at: when, parameters: {k: 3*k}, states: {x: x + k}}
      - {at: 2, parameters: {k: k + 1}, states: {x: x*half}}`, `<assignmentRule variable="half">`},
	} {
		t.Run(name, func(t *testing.T) {
			original := compile(t, "spec: 1"+c.spec)
			document := export(t, original)
			if !strings.Contains(document, c.holds) {
				t.Errorf("want %s in\n%s", c.holds, document)
			}
			checkRoundTrip(t, original)
		})
	}
}

func checkRoundTrip(t *testing.T, original *model.System) {
	back, _ := mustImport(t, export(t, original))
	if back.N != original.N {
		t.Fatalf("got %d states, want %d", back.N, original.N)
	}
	for i := range original.N {
		for _, time := range []float64{0, 2, 3, 7.5} {
			if got, want := valueAt(t, back, back.Name(i), time), valueAt(t, original, original.Name(i), time); !near(got, want) {
				t.Errorf("%s at time %v is %v, want %v", original.Name(i), time, got, want)
			}
		}
	}
}

func TestShippedPapersRoundTrip(t *testing.T) {
	files, err := fs.Glob(papers.FS, "*.yaml")
	if err != nil || len(files) == 0 {
		t.Fatalf("found no papers: %v", err)
	}
	for _, file := range files {
		text, err := papers.FS.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		s := compile(t, string(text)).Spec
		for _, scenario := range s.Scenarios {
			if scenario.Initial != nil {
				t.Run(file+"/"+scenario.Name, func(t *testing.T) { checkRoundTrip(t, model.Compile(s, scenario)) })
			}
		}
	}
}

func TestRandomExpressionsSurvive(t *testing.T) {
	forms := strings.Split("A + B|A - B|-A - B|A*B|A/(B^2 + 1)/3|-A|abs(A)^1.5|A < B|A != B|A and B|A or B|not A|if(A, B, t)|min(A, B, 1)|max(A, B)|"+
		"mod(A, 0.7)|sign(A)|ceil(A)|sqrt(abs(A))|log(1 + A^2)|ln(2 + sin(A))|log10(1 + A^2)|log2(1 + A^2)|atan(A)|asinh(A)|exp(tanh(A))", "|")
	random := rand.New(rand.NewPCG(3, 4))
	var draw func(depth int) string
	draw = func(depth int) string {
		if depth == 0 {
			return []string{"k", "t", "pi", "(-1.2345)", "3.1e-7"}[random.IntN(5)]
		}
		return "(" + strings.NewReplacer("A", draw(depth-1), "B", draw(random.IntN(depth))).Replace(forms[random.IntN(len(forms))]) + ")"
	}
	text := "spec: 1\nparameters: {k: 0.37}\ninitial: {x: 0}\nmodel:\n  equations: {x: 0}\n  define:\n"
	const count = 300
	for i := range count {
		text += fmt.Sprintf("    y%d: %s\n", i, draw(3))
	}
	original := compile(t, text)
	back, _ := mustImport(t, export(t, original))
	for i := range count {
		name := fmt.Sprint("y", i)
		if got, want := valueAt(t, back, name, 1.3), valueAt(t, original, name, 1.3); !near(got, want) {
			t.Errorf("%s is %v, but came back as %s, which is %v", original.Defined(name), want, back.Defined(name), got)
		}
	}
}

func TestExportKeepsText(t *testing.T) {
	const title = `<b> & "c" ]]> é`
	back, _ := mustImport(t, export(t, compile(t, "spec: 1\ntitle: '"+title+"'\nnote: </p><x/>\nmodel: {time: days, equations: {x: -x}}")))
	if s := back.Spec; s.Title != title || s.TimeUnit != "day" || !strings.HasSuffix(s.Note, `\</p\>\<x/\>`) || back.Scenario.Initial != nil {
		t.Errorf("got the title %q, unit %q, note %q and start %v", s.Title, s.TimeUnit, s.Note, back.Scenario.Initial)
	}
}

func TestExportRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"model: {equations: {x: digamma(x)}}": "SBML has no function digamma",
		"model: {equations: {x: " + strings.Repeat("sign(", 40) + "x" + strings.Repeat(")", 40) + "}}":                           "more than the limit",
		"model: {equations: {x: b}}\nparameters: {a: 1, b: 2*a}\nscenarios: {s: {changes: [{at: 1, parameters: {a: 2, b: 3}}]}}": "changes set both b and",
	} {
		if _, err := Export(compile(t, "spec: 1\n"+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %s", err, want)
		}
	}
}
