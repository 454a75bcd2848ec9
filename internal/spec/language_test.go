package spec_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/spec"
)

func TestTableMakesAClaimOfEachPrintedCell(t *testing.T) {
	s := models.Case(t, models.SIRS+`
claims:
  - id: t3
    where: Table 3
    table: {columns: [beta, initial.I, R0, "at(I, 5)"], rows: [[0.001, _, 2.0, _], [_, 7, 4.0, 1.5]]}`).Spec
	var got []string
	for _, c := range s.Claims {
		got = append(got, fmt.Sprint(c.ID, " ", c.Where, " ", c.Is[0].Text, " ", c.Scenario.Parameters[1].Value.Text, " ", c.Scenario.Initial[1].Value.Text))
	}
	want := []string{"t3.1.R0 Table 3 2.0 0.001 10", "t3.2.R0 Table 3 4.0 0.002 7", "t3.2.at(I, 5) Table 3 1.5 0.002 7"}
	if !slices.Equal(got, want) || s.Claims[1].Scenario != s.Claims[2].Scenario || len(s.Scenarios) != 1 {
		t.Errorf("got %q, want %q, with one scenario for each row", got, want)
	}
}

func TestDeclaredNameKeepsItsMeaning(t *testing.T) {
	s := models.Case(t, models.SIRS+"claims: [{of: count, is: 3}, {of: count*count(endemic), is: 3}, {of: V, is: 1}]", "omega: 0.05", "omega: 0.05, count: 3, V: 2").Spec
	if c := s.Claims; c[0].Of.Subject.Name != "count" || len(c[1].Of.Terms) != 1 || !c[2].Of.IsMatrix() {
		t.Errorf("got %+v, %+v and %+v", c[0].Of, c[1].Of, c[2].Of)
	}
}

func TestFaultsInNamesTablesAndArithmetic(t *testing.T) {
	for text, want := range map[string]string{
		"equilibria: {E: {}}":                                   "say which states are `zero` or `positive`",
		"equilibria: {E: {zero: [I], positive: [I]}}":           "both zero and positive",
		"equilibria: {E: {zero: [I], pick: largest}}":           "goes by the first positive state",
		"equilibria: {limit: {zero: [I]}}":                      "already names a quantity",
		"reproduction: {R: {infected: [I]}}":                    "already a state",
		"reproduction: {R1: {infected: [I], at: E}}":            "unknown equilibrium E",
		"claims: [{of: R0 + I, is: 1}]":                         "without saying where",
		"claims: [{of: R0 + dfe, is: 1}]":                       "want a single number",
		"claims: [{of: R0 + betta, is: 1}]":                     "did you mean beta",
		"claims: [{of: 'in(other, R0)', is: 1}]":                "unknown scenario other",
		"claims: [{of: invariant(S), is: holds}]":               "one or more comparisons",
		"claims: [{of: time_when(I), is: 1}]":                   "want a condition",
		"claims: [{of: ranking, is: [beta]}]":                   "want something like ranking(",
		"claims: [{of: ranking(sensitivity), is: [mu, mu]}]":    "listed twice",
		"claims: [{of: centre_manifold.a, formula: beta}]":      "only its sign",
		"claims: [{of: R0, is: 1, parameters: {betta: 1}}]":     "did you mean beta",
		"claims: [{of: R0, formula: beta, possible: true}]":     "needs `is`",
		"claims: [{table: {columns: [beta, R0], rows: [[1]]}}]": "the table has 2 columns",
		"claims: [{table: {columns: [beta], rows: [[1]]}}]":     "no value to check",
	} {
		if _, err := spec.Parse("p.yaml", []byte("spec: 1"+models.SIRS+text)); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "p.yaml:10:") {
			t.Errorf("%s: got %v, want %q on line 10", text, err, want)
		}
	}
}
