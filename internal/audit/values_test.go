package audit_test

import (
	"strings"
	"testing"
)

func TestFindingsOnValues(t *testing.T) {
	const paper = "r0: {infected: [I]}\nmodel:\n  equations: {S: 10 - 0.001*S*I - mu*S, I: 0.001*S*I - (gamma + mu)*I}\n"
	for _, c := range []struct{ rest, code, says string }{
		{"parameters: {gamma: 0.2 per day, mu: 0.02 per year}", "units-disagree", "the day for gamma, but the year for mu"},
		{"parameters: {gamma: 1/7 per week, mu: 1/(70*365) per day}", "units-disagree", "the week for gamma"},
		{"parameters: {gamma: 1/D, D: 7 days, mu: 0.02 yr^-1}", "units-disagree", "the day for D"},
		{"  time: days\nparameters: {gamma: 20/year, mu: 0.02}", "units-disagree", "the day for the model's time"},
		{"  time: days\nparameters: {gamma: 0.2 day⁻¹, mu: {value: 0.02, unit: 1/d}}", "", ""},
		{"parameters: {gamma: 0.2 per day, mu: 1/(365*life), life: 70 years}", "", ""},
		{"parameters: {gamma: 0.2 per day, mu: 1/(year*life), life: 70 years, year: 365}", "", ""},
		{"  define: {mu: m/365.25}\nparameters: {gamma: 0.2 per day, m: 0.02 per year}", "", ""},
		{"parameters: {gamma: 0.2 per day, mu: {value: 0.02/365, unit: per year}}", "", ""},

		{"parameters: {mu: 0.02, gamma: {value: 0.12, range: [0.01, 0.1]}}", "value-out-of-range", "gamma = 0.12 (range 0.01 to 0.1)"},
		{"parameters: {mu: 0.02, gamma: {value: 0.1, range: [0.12, 0.5]}}", "value-out-of-range", "gamma = 0.1"},
		{"parameters: {mu: 0.02, gamma: 1}\ninitial: {S: {value: 5, range: [10, 20]}}", "value-out-of-range", "the initial S = 5"},
		{"parameters: {mu: 0.02, gamma: {value: 0.1, range: [0.01, 0.1]}}", "", ""},
		{"parameters: {mu: 0.02, gamma: {value: 0.071, range: [1/14, 1/7]}}", "", ""},
		{"parameters: {mu: 0.02, gamma: {value: 1/14, range: [0.072, 0.14]}}", "", ""},
		{"parameters: {mu: 0.02, gamma: {value: 0.1, range: [0.01, 0.1]}}\nscenarios: {a: {parameters: {gamma: 3}}}", "", ""},
		{"parameters: {mu: 0.02, gamma: {value: 3, range: [0.01, 0.1]}}\nuncertainty: {assumed: true}", "", ""},
	} {
		t.Run(c.rest, func(t *testing.T) {
			if got := checkFindings(t, paper+c.rest, strings.Fields(c.code)...); !strings.Contains(got, c.says) {
				t.Errorf("got %s, want %s", got, c.says)
			}
		})
	}
}

func TestAnUnusedFamilyIsOneFinding(t *testing.T) {
	const paper = "model: {indices: {i: 3}, equations: {S[i]: 'a[i + 1] - S[i]'}}\nparameters: {a: [1, 2, 3], b: [1, 2, 3]}"
	if got := checkFindings(t, paper, "unused-parameter"); !strings.Contains(got, "Parameter b has") {
		t.Errorf("got %s", got)
	}
}
