package render

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"epirepro/internal/result"
)

type numbers = result.Table[result.Number]

func texts(pairs ...string) (t result.Table[string]) {
	for i := 0; i < len(pairs); i += 2 {
		t.Add(pairs[i], pairs[i+1])
	}
	return t
}

func named(names string, values ...result.Number) (t numbers) {
	for i, name := range strings.Fields(names) {
		t.Add(name, values[i])
	}
	return t
}

// sample has something in every part of a report. Its numbers are only for show.
func sample() *result.Report {
	scenario := func(name, text string, beta, r0 result.Number) result.Scenario {
		return result.Scenario{
			Name: name, About: "contact is " + name, Where: "Table 1",
			Parameters: []result.Parameter{
				{Name: "beta", Value: beta, Text: text, About: "contact rate", Unit: "per day", Where: "Table 1", Range: []result.Number{0.001, 0.05}},
				{Name: "mu_h", Value: 1.0 / 25550, Text: "1/(70*365)", Assumed: true},
				{Name: "gamma", Value: 0.8, Text: "0.80", Rounded: true},
				{Name: "k", Value: 2e-5, Text: "2e-5"},
				{Name: "N", Value: 10000, Text: "10.000"},
			},
			Initial: named("S I", 200, 10), R0: r0, R0Published: r0, DFE: named("S I", 166.667, 0), DFERests: true,
			F: [][]result.Number{{r0, 0}, {0, 0}}, V: [][]result.Number{{0.89, 0}, {-1.6e-7, 0.29}},
			Sensitivity: named("beta mu_h gamma k", 1, -1.1011236, -0.8988764, 0),
			Critical:    named("beta mu_h gamma", 0.00534, result.None, 4.91*r0),
			Threshold:   &result.Threshold{Parameter: "beta", Value: 0.00534, Direction: "forward"},
			Equilibria: []result.Equilibrium{{
				Kind: "endemic", Feasible: true, State: named("S I", 37.4213836, 13.069748), Stability: "stable",
				Eigenvalues: []result.Complex{{0, 0}, {-0.29263613, 0.45564335}, {-0.29263613, -0.45564335}},
				Excluded:    []string{"a conserved total", "", ""},
				Jacobian:    [][]result.Number{{-0.4, -0.7}, {0.31, -0.18}}, Charpoly: []result.Number{0.5852723, -1}, Hurwitz: []result.Number{r0, 0.17},
				Sensitivity: result.Table[numbers]{{Name: "I", Value: named("beta gamma", 0.27, -1.09)}},
			}},
		}
	}
	slip := result.Explanation{Kind: result.FormulaSlip, Strength: result.Strong, Message: "The formula would hold with beta + k*mu_h for beta + k.",
		Formula: "[mu_h/beta, mu_h*(R0 - 1)/(beta + k*mu_h)]"}
	return &result.Report{
		ID: "sample", Title: "A model with saturating incidence", Note: "Read *with* care.",
		Paper:   result.Paper{Authors: []string{"A. Author", "B. Author"}, Year: "2022", Title: "On incidence", Journal: "Journal", DOI: "10.1000/a(1)", URL: "https://example.org/a?b=1&c=2"},
		Summary: result.Summary{Claims: 5, Reproduced: 1, Consistent: 1, Diverges: 2, Undecided: 1, Major: 1, Accepted: 1, Findings: 1},
		Causes: []result.Cause{
			{Title: "A factor mu_h may be missing", Message: slip.Message, Strength: result.Strong, Severity: result.Major, Claims: []string{"point"}},
			{Title: "R0 is 0.238, not 0.29", Message: "No small change explains this.", Severity: result.Minor, Claims: []string{"r0"}},
		},
		Claims: []result.Claim{
			{ID: "r0", Where: "Table 2", Scenario: "low", Of: "R0", Line: 7, PrintedText: "0.29", ComputedText: "0.238085", Verdict: result.Diverges, Severity: result.Minor,
				Message: "The printed value is 9% too high.", Explanations: []result.Explanation{{Strength: result.Weak, Message: "beta = 6e-2 would give it."}}},
			{ID: "point", Where: "Eq. 15", Scenario: "high", Of: "endemic", Formula: []string{"mu_h/beta", "mu_h*(R0 - 1)/(beta + k)"}, Computed: 13.0697, PrintedText: "I: 8.312", ComputedText: "I: 13.0697",
				Entries: []result.Entry{{Name: "S", Printed: "37.4", Computed: "37.42", Verdict: result.Reproduced}, {Name: "I", Printed: "8.312", Computed: "13.0697", Verdict: result.Diverges}},
				Verdict: result.Diverges, Severity: result.Major, Expect: result.Diverges, Message: "The formula is 36% too low.", Note: "Eqs. 16 to 18 are built on `it`.",
				Counterexample: named("beta gamma", 0.03, 0.5), Residual: &result.Residual{Message: "dS/dt is -0.136 there."}, Explanations: []result.Explanation{slip}},
			{ID: "theorem", Where: "Theorem 1", Says: "The disease dies out below the threshold", Scenario: "low", Of: "stability(dfe)", When: "R0 < 1", PrintedText: "stable", ComputedText: "stable",
				Verdict: result.Reproduced, Message: "It holds at 200 points."},
			{ID: "jacobian", Scenario: "low", Of: "jacobian(dfe)", Formula: []string{"-mu_h", "", "0", "sqrt(beta*S/(1 + k*I)^2)"}, Columns: 2, Verdict: result.Consistent, Reason: result.LastDigit, Message: "It is close."},
			{ID: "peak", Scenario: "low", Of: "peak(I)", PrintedText: "300", Verdict: result.Undecided, Message: "The run did not finish."},
		},
		Findings: []result.Finding{{Code: "unused-parameter", Message: "No equation uses k.", Scenarios: []string{"low"}}},
		Model: result.Model{
			Where: "System 5", TimeUnit: "day", Labels: texts("S", "susceptible", "I", "infected"),
			Equations: texts("S", "1.5e-7 - incidence - mu_h*S"+strings.Repeat(" + gamma*(1 - k)*I", 8), "I", "incidence - if(I > 1, gamma, 0)*I"),
			Define:    texts("incidence", "beta*S*I/(1 + k*I)"), ClaimDefine: texts("a1", "gamma + mu_h", "a2", "mu_h*a1", "a3", "2*k"), Constraints: []string{"I <= 100"}, Conserved: []string{"S + I"},
			Infected: []string{"I"}, NewInfections: texts("I", "incidence"), Published: "beta/a2",
		},
		Scenarios: []result.Scenario{scenario("low", "0.003", 0.003, 0.5617978), scenario("high", "0.03", 0.03, 5.617978)},
		Figures: []result.Figure{
			{ID: "figure 1", Kind: "trajectory", Role: result.PaperFigure, Where: "Figure 1", Caption: "I over time", Assumed: "the horizon", Files: []string{"figures/figure 1.png", "figures/figure 1.svg"}},
			{ID: "fishbone", Kind: "other", Role: result.PaperFigure, Where: "Figure 2", Caption: "The stages of the work"},
			{ID: "threshold", Kind: "bifurcation", Role: result.AddedFigure, Caption: "Equilibria against beta", Cause: "no branch was found"},
		},
		Bifurcations: []result.Bifurcation{{Figure: "threshold", Parameter: "beta", Direction: "forward", Points: []result.Point{{Kind: "transcritical", Value: 0.00534, R0: 1, State: named("S I", 166.667, 0)}}}},
		Uncertainty: &result.Uncertainty{
			Scenario: "high", Of: "R0", Assumed: true, Samples: 2000, Failed: 3, Ranges: result.Table[result.Interval]{{Name: "beta", Value: result.Interval{0.001, 0.05}}},
			Mean: 4.7, MeanInterval: result.Interval{4.6, 4.8}, SD: 2.6, Median: 4.7, Middle: result.Interval{0.4, 9.1}, Min: 0.19, Max: 9.4,
			ShareAboveOne: 0.9996, ShareAboveOneInterval: result.Interval{0.99, 1}, PRCC: named("beta", 0.97), NonMonotone: []string{"beta"},
			PRCCInterval: result.Table[result.Interval]{{Name: "beta", Value: result.Interval{0.96, 0.98}}},
			Sobol:        result.Table[result.Sobol]{{Name: "beta", Value: result.Sobol{First: 0.9, Total: 1, FirstInterval: result.Interval{-1e-5, 1}, TotalInterval: result.Interval{0.9, 1.1}}}},
			Warnings:     []string{"3 samples failed."},
		},
		Assumptions: []string{"mu_h = 1/(70*365)"},
	}
}

// large has 200 states and 300 parameters.
func large() *result.Report {
	rep := sample()
	rep.Model.Equations, rep.Model.Labels = nil, nil
	var states []string
	var state, indices numbers
	var parameters []result.Parameter
	var spectrum []result.Complex
	for i := range 300 {
		name := fmt.Sprint("beta", i)
		parameters = append(parameters, result.Parameter{Name: name, Value: 0.3, Text: "0.3"})
		indices.Add(name, result.Number(i)/300)
	}
	for i := range 200 {
		name := fmt.Sprint("I", i)
		states, spectrum = append(states, name), append(spectrum, result.Complex{-result.Number(i), 0})
		state.Add(name, result.Number(i))
		rep.Model.Equations.Add(name, "beta1*N - gamma*"+name)
		rep.Model.Labels.Add(name, "infected in a patch")
	}
	rep.Model.Infected, rep.Model.Define = states, texts("N", strings.Join(states, " + "))
	for i := range rep.Scenarios {
		s := &rep.Scenarios[i]
		s.Parameters, s.Sensitivity, s.Critical, s.Initial, s.DFE = parameters, indices, indices, state, state
		s.F = result.Rows(make([]float64, 200*200), 200)
		s.V = s.F
		s.Equilibria = []result.Equilibrium{{Kind: "endemic", Feasible: true, State: state, Eigenvalues: spectrum, Stability: "stable"}}
	}
	return rep
}

var embedded = func() *Renderer {
	r, err := New("")
	if err != nil {
		panic(err)
	}
	return r
}()

type fataler interface{ Fatal(...any) }

// pages returns a report's Markdown, and the body of its HTML.
func pages(t fataler, rep *result.Report) (markdown, body string) {
	m, h, err := embedded.Report(rep)
	if err != nil {
		t.Fatal(err)
	}
	_, body, _ = strings.Cut(string(h), "<body>")
	return string(m), body
}

var tag = regexp.MustCompile(`</?([a-zA-Z0-9]+)[^>]*>`)

// visible is the text that a reader sees.
func visible(body string) string {
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(body, ""))), " ")
}

// wantInOrder checks that text has each of the parts, one after another.
func wantInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		_, rest, found := strings.Cut(text, part)
		if !found {
			t.Fatalf("no %q in what follows the parts before it:\n%.1500s", part, text)
		}
		text = rest
	}
}
