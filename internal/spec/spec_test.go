package spec

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const sir = `spec: 1
model:
  equations: {S: -beta*S*I, I: beta*S*I - gamma*I}
initial: {S: 1}
r0: {infected: [I]}
`

func mustParse(t *testing.T, text string) *Spec {
	t.Helper()
	s, err := Parse("x.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// TestFaults reads files in which each faulty line ends with `#! COLUMN part of the message`. All
// of a file's faults must come out in one run, and no others.
func TestFaults(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.yaml")
	if len(files) == 0 {
		t.Fatal("no test files")
	}
	marker := regexp.MustCompile(`#! (\d+) (.*)`)
	for _, file := range files {
		data, _ := os.ReadFile(file)
		var faults Errors
		if _, err := Parse(file, data); !errors.As(err, &faults) {
			t.Errorf("%s: got %v", file, err)
		}
		for i, line := range strings.Split(string(data), "\n") {
			if m := marker.FindStringSubmatch(line); m != nil {
				if len(faults) == 0 || faults[0].Line != i+1 {
					t.Errorf("%s:%d: no fault, want %q", file, i+1, m[2])
					continue
				}
				if fmt.Sprint(faults[0].Column) != m[1] || !strings.Contains(faults[0].Message, m[2]) {
					t.Errorf("got %v", faults[0])
				}
				faults = faults[1:]
			}
			for ; len(faults) > 0 && faults[0].Line == i+1; faults = faults[1:] {
				t.Errorf("unexpected %v", faults[0])
			}
		}
	}
}

func TestWhatYAMLWouldMisread(t *testing.T) {
	s := mustParse(t, sir+`title: "\beta and is: > 1"
numbers: decimal-comma
parameters: {beta: 0,75, gamma: {value: 10.000, range: [0,1, 0,2]}, no: 010, y: "1/10.000", pi: 45%}
claims:
  - {of: sensitivity(beta, endemic.I), is: -0,5}
  - of: R0
    is: > 1
  - {of: dfe, is: [> 0, 0,25]}
  - {of: dfe, is: "(0,4; 0)"}
  - {of: dfe, formula: [min(beta, 1), 0]}
  - {of: dfe, is: {I: 2/3}}
  - {of: R0, is: - 2·5}
  - {of: stability(dfe), is: locally asymptotically stable}
`)
	var got []float64
	for _, p := range s.Scenarios[0].Parameters {
		got = append(append(got, p.Value.Evaluate(nil)), p.Range...)
	}
	for _, c := range s.Claims {
		for _, v := range c.Is {
			got = append(got, v.Re.Value)
		}
	}
	if want := []float64{0.75, 10000, 0.1, 0.2, 10, 1e-4, 0.45, -0.5, 1, 0, 0.25, 0.4, 0, 0, 2.0 / 3, -2.5}; !reflect.DeepEqual(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
	if c := s.Claims; s.Title != `\beta and is: > 1` || c[0].Of.Of.Text != "endemic.I" || c[1].Is[0].Relation != ">" || c[3].Is[1].Re.Unit != 0.1 || c[4].Formula[0].Text != "min(beta, 1)" {
		t.Errorf("misread: %q, %+v", s.Title, c)
	}
}

func TestEncodings(t *testing.T) {
	text := sir + "title: Müller’s model\nparameters:\n  beta: 5×10^-2\n  gamma:\u00a0µ\n  µ: 1\n"
	for name, to := range map[string]encoding.Encoding{
		"UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE with no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, _ := to.NewEncoder().String(strings.ReplaceAll(text, "\n", end))
			s := mustParse(t, saved)
			if p := s.Scenarios[0].Parameters; s.Title != "Müller’s model" || p[0].Value.Value != 0.05 || p[2].Name != "μ" {
				t.Errorf("%s, %q: got %q and %+v", name, end, s.Title, p)
			}
		}
	}
}

func TestScenariosOverride(t *testing.T) {
	s := mustParse(t, sir+`parameters: {gamma: {value: 0.10, rounded: true, range: [0, 1]}}
scenarios:
  a: {parameters: {beta: 1}}
  b: {parameters: {gamma: 0.2, b0: 2}, define: {beta: b0*t}, initial: {I: 2*S}}
`)
	b := s.Scenarios[1]
	if gamma := b.Parameters[0]; gamma.Rounding != 0.05 || gamma.Range == nil || !gamma.Own || !b.Restructured || s.Scenarios[0].Restructured || b.Initial[0].Value.Text != "1" {
		t.Errorf("got %+v", b)
	}
}

func TestLimits(t *testing.T) {
	bomb := "a0: &a0 [x, x]\n"
	for i := 1; i < 40; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	var states strings.Builder
	for i := range MaxStates + 1 {
		fmt.Fprintf(&states, "    x%d: 0\n", i)
	}
	for text, want := range map[string]string{
		bomb:                            "once its aliases are expanded",
		"a: &a [*a]":                    "contains itself",
		strings.Repeat("#", MaxBytes+1): "limit of 8 MiB",
		strings.Repeat("[", 100_000):    "invalid YAML",
		"spec: 1\nmodel:\n  equations:\n" + states.String():                                          "limit of 1000",
		sir + "claims:\n" + strings.Repeat("- {}\n", MaxClaims+1):                                    "limit of 2000",
		sir + "parameters: {gamma: 1, beta: {value: 1, range: [0, 1]}}\nuncertainty: {samples: 1e9}": "limit of 100000",
		"":                "empty",
		"spec: 2":         "reads format 1",
		sir + "---\na: 1": "second YAML document",
		"spec: 1\x00\x01": "control character",
		"a:\n\tb: 1":      "not tabs",
		"a:\n  - {b: 1}\n  - {b: Table #1}\n  - {b: 2}": "x.yaml:3:15: invalid YAML",
		sir + "---\n---\na: 1":                          "second YAML document",
		"a: 1\nb: c: d":                                 "holds a colon",
	} {
		if _, err := Parse("x.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %.300v, want %q", text, err, want)
		}
	}
	for _, file := range []string{"...yaml", "index.html.yaml", "CON.yml"} {
		if _, err := Parse(file, []byte(sir+"parameters: {beta: 1, gamma: 1}")); err == nil || !strings.Contains(err.Error(), "rename the file") {
			t.Errorf("%s: got %v", file, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	faulty, _ := filepath.Glob("testdata/*.yaml")
	sound, _ := filepath.Glob("../paper/testdata/*/*.yaml")
	for _, file := range append(faulty, sound...) {
		data, _ := os.ReadFile(file)
		f.Add(data)
	}
	f.Add([]byte("spec: 1\n" + twoGroups + "  {C: [[1, 2], [3, 4]], N[i]: 1 per day}"))
	f.Add([]byte("spec: 1\n" + patches(3)))
	f.Add([]byte("spec: 1\n" + pastedValues + "model:\n  equations: |\n    \\dot S &= -\\frac{βS}{N} \\\\\n    f(S) = S"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := Parse("x.yaml", data)
		if (s == nil) == (err == nil) || err != nil && !regexp.MustCompile(`^x.yaml:[1-9]\d*:[1-9]\d*: `).MatchString(err.Error()) {
			t.Fatalf("got %v and %v", s, err)
		}
	})
}
