package paper

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// In this model R0 = beta/gamma = 3. Scenario leaky, which is ours, has no disease-free state.
const reviewed = `spec: 1
model: {equations: {S: gamma*I - beta*S*I, I: beta*S*I - gamma*I}}
parameters: {beta: 0.3, gamma: 0.1}
initial: {S: 0.9, I: 0.1}
scenarios:
  paper: {}
  leaky: {ours: true, equations: {S: gamma*I - beta*S*I - 0.01*S, I: beta*S*I - gamma*I + 0.01*S}}
r0: {infected: [I]}
claims:
  - {id: right, where: Table 1, of: R0, is: 3.00}
  - {id: large, of: R0, is: 4.71}
  - {id: reversed, of: R0, is: 0.47}
  - {id: unknown, of: prcc(beta), is: 0.1}
  - {id: mine, of: R0, is: 7.13, ours: true}
  - {id: misprint, of: R0, is: 8.39, corrected_in: right}
  - {id: not-corrected, of: R0, is: 5.87, corrected_in: large}
  - {id: leak, scenario: leaky, of: endemic.I, is: < 0}
uncertainty: {samples: 50, assumed: true}
`

func review(t *testing.T, more string) *result.Report {
	t.Helper()
	text := strings.Replace(reviewed, "beta: 0.3,", "beta: {value: 0.3, range: [0.2, 0.4]},", 1)
	s, err := spec.Parse("p.yaml", []byte(text+more))
	if err != nil {
		t.Fatal(err)
	}
	r, err := Examine(context.Background(), s, Options{Depth: Verdicts})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAConclusionHasTheStandingOfItsWorstClaim(t *testing.T) {
	r := review(t, `conclusions:
  - {says: A, rests_on: [right]}
  - {says: B, rests_on: [right, unknown]}
  - {says: C, rests_on: [right, unknown, large, reversed]}
  - {says: D, rests_on: [right, mine]}
`)
	var got []string
	for _, c := range r.Conclusions {
		got = append(got, c.Standing+" by "+c.DecidedBy)
	}
	if want := "[stands by right open by unknown falls by large open by mine]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
	if s := r.Summary; s.Conclusions != 4 || s.Falling != 1 || s.Open != 2 {
		t.Errorf("got the summary %+v", s)
	}
}

func TestWhatIsOursNeverCountsAgainstThePaper(t *testing.T) {
	r := review(t, "")
	if s := r.Summary; s.Claims != 6 || s.Diverges != 4 || s.Ours != 2 || s.Findings != 0 {
		t.Errorf("got the summary %+v", s)
	}
	for _, id := range []string{"mine", "leak"} {
		c := byID(r.Claims)[id]
		if c.Verdict != result.Diverges || c.Unexpected() || strings.Contains(c.Message, "paper") || strings.Contains(fmt.Sprint(r.Causes), id) {
			t.Errorf("%s %s, with the message %q and the causes %v", id, c.Verdict, c.Message, r.Causes)
		}
	}
}

func TestWhyADivergenceMatters(t *testing.T) {
	claims := byID(review(t, "").Claims)
	for id, want := range map[string]string{"large": "major false", "reversed": "major true", "misprint": "minor false", "not-corrected": "major false"} {
		if got := fmt.Sprint(claims[id].Severity, " ", claims[id].Qualitative); got != want {
			t.Errorf("%s: got %s, want %s", id, got, want)
		}
	}
	if needed := byID(review(t, "conclusions: [{says: A, rests_on: misprint}]").Claims)["misprint"]; needed.Severity != result.Major {
		t.Error("a misprint that a conclusion rests on is excused")
	}
}

func TestStatedCausesGroupClaimsAndWhatFellsComesFirst(t *testing.T) {
	r := review(t, `conclusions: [{says: A, rests_on: not-corrected}]
causes:
  - {title: Nothing diverges, claims: [right, mine]}
  - {title: Small, claims: misprint}
  - {title: One table, claims: [unknown, large, reversed], findings: unbounded-growth}
`)
	var got []string
	for _, c := range r.Causes {
		got = append(got, fmt.Sprint(c.Claims, c.Stated, c.Findings))
	}
	if want := "[[not-corrected] false [] [large reversed] true [] [misprint] true []]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
