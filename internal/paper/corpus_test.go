package paper

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// TestCorpus runs the specs in testdata, whose claims are closed forms from the textbooks. Each is
// reproduced unless its `expect` says otherwise, and the only findings are those on its first line.
func TestCorpus(t *testing.T) {
	files, _ := filepath.Glob("testdata/*/*.yaml")
	if len(files) < 24 {
		t.Fatalf("found only %d specs", len(files))
	}
	for _, file := range files {
		t.Run(spec.ID(file), func(t *testing.T) {
			t.Parallel()
			s, err := spec.Load(file)
			if err != nil {
				t.Fatal(err)
			}
			r := examineSpec(t, s, Everything)
			for _, c := range r.Claims {
				if c.Verdict != c.Expect && (c.Expect != "" || c.Verdict != result.Reproduced) {
					t.Errorf("line %d, %s: %s: %s", c.Line, c.Of, c.Verdict, c.Message)
				}
			}
			var want []string
			if first, _, _ := strings.Cut(string(s.Source), "\n"); strings.HasPrefix(first, "# findings:") {
				want = strings.Fields(first)[2:]
			}
			if !slices.Equal(codes(r), want) {
				t.Errorf("got findings %v, want %v", r.Findings, want)
			}
			for _, f := range r.Figures {
				if f.Cause != "" {
					t.Errorf("%s is missing: %s", f.ID, f.Cause)
				}
			}
			checkSound(t, r)
		})
	}
}

var unsound = regexp.MustCompile(`.*(NaN|\bInf\b|inside report).*`)

func checkSound(t *testing.T, r *result.Report) {
	t.Helper()
	if text, err := r.JSON(); err != nil || unsound.Match(text) {
		t.Errorf("bad results (%v): %s", err, unsound.Find(text))
	}
}

// Every kind of claim and figure, on equations that make no sense, still gives a whole report.
func TestSenselessModels(t *testing.T) {
	for _, m := range [][4]string{
		{"0", "0", "1", "1"},
		{"1/0", "log(-1)", "1", "1"},
		{"a*S", "b*I", "1e300", "1e300"},
		{"-a*S*I", "a*S*I - b*I", "1e-300", "1e-300"},
		{"1/S", "1/I", "1", "0"},
		{"a*I", "-b*S", "1", "1"},
		{"-a*S*I", "a*S*I + b*I", "-1", "-5"},
		{"exp(S)", "exp(exp(I))", "1", "1"},
	} {
		t.Run(m[0], func(t *testing.T) {
			t.Parallel()
			r := examineSpec(t, parse(t, fmt.Sprintf(`spec: 1
model: {equations: {S: %s, I: %s}}
parameters: {a: {value: %s, range: [0, 2]}, b: %[3]s}
initial: {S: %s, I: 1}
r0: {infected: [I]}
claims:
  - {of: R0, is: 2}
  - {of: endemic, is: [1, 2]}
  - {of: eigenvalues(dfe), is: [-1, 1]}
  - {of: charpoly(dfe), formula: [a, b]}
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: peak(I), is: 3}
  - {of: limit, is: dfe}
  - {of: rate(I), is: < 0}
  - {of: critical(a), is: 1}
  - {of: sensitivity(a, endemic.I), is: 1}
figures:
  - {kind: trajectory, until: 1e9, log: true}
  - {kind: diagram}
  - {kind: bifurcation, parameter: a, range: [0, 5]}
  - {kind: phase, states: [S, I], until: 10}
  - {kind: contour, over: {a: [0, 1], b: [-1, 1]}}
uncertainty: {samples: 50}`, m[0], m[1], m[2], m[3])), Everything)
			if checkSound(t, r); len(r.Claims) != 10 || m[0] == "1/0" && r.Summary.Undecided != 10 {
				t.Errorf("got %+v", r.Summary)
			}
		})
	}
}
