package explain_test

import (
	"fmt"
	"strings"
	"testing"

	"epirepro/internal/audit"
	"epirepro/internal/explain"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// examine judges and explains a spec's claims.
func examine(t *testing.T, text string) *result.Report {
	t.Helper()
	s, err := spec.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	quiet := func(string, int, int) {}
	a := audit.New(t.Context(), s, quiet)
	var judgements []*audit.Judgement
	for _, c := range s.Claims {
		judgements = append(judgements, a.Judge(c))
	}
	r := &result.Report{Causes: explain.Explain(t.Context(), a, judgements, quiet)}
	for _, j := range judgements {
		r.Claims = append(r.Claims, j.Claim)
	}
	return r
}

// explained checks a claim's first explanation: its strength, then its formula, source or changes.
func explained(t *testing.T, r *result.Report, id, want string) {
	t.Helper()
	got := "none"
	for _, c := range r.Claims {
		if c.ID != id || c.Explanations == nil {
			continue
		}
		e := c.Explanations[0]
		got = fmt.Sprint(e.Strength, " ", e.Formula, e.Source)
		for _, change := range e.Changes {
			got += fmt.Sprint(change.Name, "=", float64(change.Value), " ")
		}
	}
	if strings.TrimSpace(got) != want {
		t.Errorf("%s: got the explanation %q, want %q", id, got, want)
	}
}
