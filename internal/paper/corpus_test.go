package paper

import (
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
			if text, err := r.JSON(); err != nil || regexp.MustCompile(`NaN|\bInf\b|inside report`).Match(text) {
				t.Errorf("bad results (%v):\n%s", err, text)
			}
		})
	}
}
