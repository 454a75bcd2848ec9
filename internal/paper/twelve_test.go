package paper

import (
	"testing"

	"epirepro/internal/spec"
)

// BenchmarkTwelveStates examines a paper of 12 states and 40 claims, five of them wrong, with its
// figures and explanations.
func BenchmarkTwelveStates(b *testing.B) {
	s, err := spec.Load("testdata/twelve-states.yaml")
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		r := examineSpec(b, s, Everything)
		if len(s.States) != 12 || len(r.Claims) != 40 {
			b.Fatalf("got %d states and %d claims", len(s.States), len(r.Claims))
		}
		for _, c := range r.Claims {
			if c.Unexpected() {
				b.Errorf("line %d, %s: %s: %s", c.Line, c.Of, c.Verdict, c.Message)
			}
		}
	}
}
