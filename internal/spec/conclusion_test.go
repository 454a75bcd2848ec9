package spec

import (
	"slices"
	"strings"
	"testing"
)

const withClaims = `spec: 1
model: {equations: {S: -k*S*I, I: k*S*I - I}}
parameters: {k: 2}
r0: {infected: [I], published: k}
claims:
  - {id: first, of: R0, is: 2}
  - {id: t.1.R0, of: R0, is: 2}
  - {id: t.2.R0, of: dfe.S, is: 2}
`

func TestAConclusionRestsOnGeneratedClaimsAndWholeTables(t *testing.T) {
	s, err := Parse("p.yaml", []byte(withClaims+"conclusions: {id: c, rests_on: [r0-formula, t, t.2]}"))
	if err != nil {
		t.Fatal(err)
	}
	if c := s.Conclusions[0]; c.Says != "c" || !slices.Equal(c.RestsOn, []string{"r0-formula", "t.1.R0", "t.2.R0"}) {
		t.Errorf("got %+v", c)
	}
}

func TestBadConclusionsAndCauses(t *testing.T) {
	for text, want := range map[string]string{
		"conclusions: [{says: a}]":                                                     "p.yaml:9:15: the conclusion needs `rests_on`",
		"conclusions: [{says: a, rests_on: [frist]}]":                                  "did you mean first",
		"conclusions: [{id: a, rests_on: first}, {id: A, rests_on: first}]":            "duplicate conclusion id",
		"causes: [{claims: first}]":                                                    "needs a `title`",
		"causes: [{title: a, claims: first}, {title: b, claims: [t, first]}]":          "first already has a cause: a",
		"scenarios: {a: {ours: true}}":                                                 "the first scenario",
		"  - {id: x, of: R0, is: 3, corrected_in: t.2.R0}":                             "t.2.R0 is not one",
		"  - {id: x, of: R0, is: 3, corrected_in: x}":                                  "x is not one",
		"  - {of: R0, is: 3, corrected_in: y}\n  - {id: y, of: R0, is: 2, ours: true}": "y is not one",
	} {
		if _, err := Parse("p.yaml", []byte(withClaims+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
