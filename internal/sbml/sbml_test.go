package sbml

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// The tests write MathML in short: {(plus x 1)} is a <math> element, and (@f x) calls the function f.
var (
	shortMath  = regexp.MustCompile(`\{[^}]*\}`)
	shortToken = regexp.MustCompile(`[()]|[^\s()]+`)
)

func longMath(short string) string {
	var b strings.Builder
	var open []string
	tokens := shortToken.FindAllString(strings.Trim(short, "{}"), -1)
	for i, token := range tokens {
		_, notNumber := strconv.ParseFloat(token, 64)
		isOperator, name := i > 0 && tokens[i-1] == "(", token[1:]
		switch {
		case token == "(":
			name := tokens[i+1]
			if !strings.Contains(" piecewise piece otherwise lambda bvar degree logbase semantics ", " "+name+" ") {
				name = "apply"
			}
			open = append(open, name)
			b.WriteString("<" + name + ">")
		case token == ")":
			b.WriteString("</" + open[len(open)-1] + ">")
			open = open[:len(open)-1]
		case isOperator && open[len(open)-1] != "apply":
		case token[0] == '$':
			b.WriteString(`<csymbol definitionURL="` + symbolSpace + name + `">x</csymbol>`)
		case token[0] == '@':
			b.WriteString("<ci>" + name + "</ci>")
		case token[0] == '#':
			b.WriteString("<" + name + "/>")
		case isOperator:
			b.WriteString("<" + token + "/>")
		case notNumber == nil:
			b.WriteString("<cn> " + token + " </cn>")
		default:
			b.WriteString("<ci> " + token + " </ci>")
		}
	}
	return `<math xmlns="` + mathSpace + `">` + b.String() + `</math>`
}

// document puts each part on a line of its own, from line 2.
func document(parts ...string) string {
	body := shortMath.ReplaceAllStringFunc(strings.Join(parts, "\n"), longMath)
	return `<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model>` + "\n" + body + `</model></sbml>`
}

func listOf(kind string, items ...string) string {
	return "<listOf" + kind + ">" + strings.Join(items, "") + "</listOf" + kind + ">"
}

// parameters takes "k=1 x", where x has no value.
func parameters(list string) string {
	var items []string
	for _, p := range strings.Fields(list) {
		id, value, _ := strings.Cut(p, "=")
		items = append(items, fmt.Sprintf(`<parameter id=%q value=%q/>`, id, value))
	}
	return listOf("Parameters", items...)
}

func setter(kind, attribute string) func(id, math string) string {
	return func(id, math string) string { return fmt.Sprintf(`<%s %s=%q>%s</%[1]s>`, kind, attribute, id, math) }
}

var (
	assign   = setter("assignmentRule", "variable")
	rate     = setter("rateRule", "variable")
	start    = setter("initialAssignment", "symbol")
	set      = setter("eventAssignment", "variable")
	function = setter("functionDefinition", "id")
)

func mustImport(t *testing.T, document string) (*model.System, string) {
	t.Helper()
	text, err := Import("m.xml", strings.NewReader(document))
	if err != nil {
		t.Fatal(err)
	}
	return compile(t, string(text)), string(text)
}

func compile(t *testing.T, text string) *model.System {
	t.Helper()
	s, err := spec.Parse("m.yaml", []byte(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return model.Compile(s, s.Scenarios[0])
}

// valueAt runs the system, and returns an expression's value at a time.
func valueAt(t *testing.T, m *model.System, column string, time float64) (value float64) {
	t.Helper()
	n, err := m.Spec.Column(m.Scenario, column)
	if err != nil {
		t.Fatal(err)
	}
	run := m.Start(m.Values, m.Initial(m.Values), model.RunOptions{Tolerance: model.Fine, Horizon: time})
	if err := run.Sample([]float64{time}, m.Function(n), func(_ int, v []float64) error { value = v[0]; return nil }); err != nil {
		t.Fatal(err)
	}
	return value
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-8*math.Abs(want)+1e-14 }

// A modelCase lists values as "expression @ time = closed form", worked out from the SBML specification.
type modelCase struct {
	name, document string
	want           []string
}

func checkModels(t *testing.T, cases []modelCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			m, text := mustImport(t, c.document)
			for _, line := range c.want {
				column, rest, _ := strings.Cut(line, " @ ")
				time, want, _ := strings.Cut(rest, " = ")
				if got := valueAt(t, m, column, closedForm(t, time)); !near(got, closedForm(t, want)) {
					t.Errorf("want %s, got %v from\n%s", line, got, text)
				}
			}
		})
	}
}

func closedForm(t *testing.T, text string) float64 {
	n, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return n.Evaluate(func(string) float64 { return math.Pi })
}

type refusalCase struct{ document, want string }

func checkRefusals(t *testing.T, cases []refusalCase) {
	for _, c := range cases {
		if _, err := Import("m.xml", strings.NewReader(c.document)); err == nil || !regexp.MustCompile(`^m\.xml:`+c.want).MatchString(err.Error()) {
			t.Errorf("got error %v, want %s", err, c.want)
		}
	}
}
