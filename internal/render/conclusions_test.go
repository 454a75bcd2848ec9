package render

import (
	"strings"
	"testing"

	"epirepro/internal/result"
)

// concluded is the sample with a conclusion of each standing, a stated cause and a check of ours.
func concluded() *result.Report {
	rep := sample()
	rep.Conclusions = []result.Conclusion{
		{ID: "a", Says: "The threshold holds.", Standing: result.Stands, RestsOn: []string{"theorem"}, DecidedBy: "theorem"},
		{ID: "b", Says: "R0 is small", Where: "Abstract", Standing: result.Falls, RestsOn: []string{"theorem", "r0"}, DecidedBy: "r0", Note: "Only just."},
		{ID: "c", Says: "The peak is low", Standing: result.Open, RestsOn: []string{"peak"}, DecidedBy: "peak"},
	}
	rep.Summary.Conclusions, rep.Summary.Falling, rep.Summary.Open, rep.Summary.Ours = 3, 1, 1, 1
	rep.Claims[2].Samples = 200
	rep.Claims = append(rep.Claims, result.Claim{ID: "mine", Ours: true, Scenario: "low", Of: "R0", PrintedText: "77", Verdict: result.Diverges, Message: "It is not 77."})
	stated := result.Cause{Title: "A lost outflow", Message: "I never loses k*I.", Stated: true, Repair: "Subtract k*I.", Claims: []string{"r0"}, Findings: []string{"unbounded-growth"}}
	rep.Causes = []result.Cause{stated, rep.Causes[0]}
	rep.Findings = []result.Finding{{Code: "unbounded-growth", Message: "It grows."}, {Code: "negative-flow", Message: "S drains."}}
	return rep
}

func TestConclusionsComeFirstAndTheRefereeSummaryLast(t *testing.T) {
	markdown, body := pages(t, concluded())
	_, text, _ := strings.Cut(visible(body), "On incidence")
	wantInOrder(t, text, "Of the 3 conclusions checked, 1 falls, 1 is open and 1 stands.", "from 2 causes.",
		"✓ stands A. The threshold holds", "holds at 200 points",
		"✗ falls B. R₀ is small (Abstract)", "9% too high", "Only just.",
		"? open C.", "did not finish",
		"Root causes", "in the equations S drains.", "A lost outflow. ✗ changes conclusion B", "Hypothesis: A factor", "large, but changes no conclusion",
		"Divergences", "Our own checks", "It is not 77.",
		"Summary for a review", "does not follow", "(B) R₀ is small", "could not be settled", "(C)", "confirmed", "(A)",
		"Table 2 (changes conclusion B). I never loses k·I. Smallest repair: Subtract k·I.", "Eq. 15 (large", "would hold with", "On the model itself: S drains.")
	for _, word := range []string{"accept", "“", "itself: It grows", "✗\u00a077"} {
		if strings.Contains(markdown, word) {
			t.Errorf("the page has %q", word)
		}
	}
}

func TestWeightSaysWhyADivergenceMatters(t *testing.T) {
	listed, unlisted := newPage(concluded()), newPage(sample())
	for want, got := range map[string]string{
		"changes conclusion B":             listed.weight([]string{"r0"}, false, result.Minor),
		"changes conclusions A and B":      listed.weight([]string{"theorem"}, false, result.Minor),
		"reverses a lesser result":         listed.weight([]string{"point"}, true, result.Major),
		"changes a conclusion":             unlisted.weight([]string{"point"}, true, result.Major),
		"large, but changes no conclusion": unlisted.weight([]string{"point"}, false, result.Major),
		"minor":                            unlisted.weight([]string{"point"}, false, result.Minor),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestIndexRanksByWhatFalls(t *testing.T) {
	slips := Row{ID: "slips", Causes: 2, Lead: "A sign", Summary: result.Summary{Claims: 9, Diverges: 7, Major: 6, Conclusions: 2}}
	unlisted := Row{ID: "unlisted", Causes: 1, Summary: result.Summary{Claims: 9, Diverges: 9, Major: 9}}
	markdown, _, err := embedded.Index([]Row{slips, unlisted, NewRow(concluded())})
	if err != nil {
		t.Fatal(err)
	}
	wantInOrder(t, string(markdown), "In 1 of the 3 papers, a conclusion falls", "(sample/report.md)", "A lost outflow", "In the equations: S drains",
		"falls** R₀ is small", "9% too high", "## Major", "(unlisted/report.md)", "change no conclusion", "(slips/report.md)", "Both conclusions checked stand")
}

func TestR0TableSetsPrintedValuesBesideRecomputedOnes(t *testing.T) {
	rep := concluded()
	rep.Claims = append(rep.Claims, result.Claim{ID: "again", Where: "Text", Scenario: "low", Of: "R0", PrintedText: "0.56", Verdict: result.Reproduced})
	rep.Claims = append(rep.Claims, result.Claim{ID: "cell", Where: "Table 3", Scenario: "low", Setting: texts("beta", "0.01"), Of: "R0", PrintedText: "1.9", ComputedText: "1.87", Verdict: result.Reproduced})
	rep.Scenarios[1].Define, rep.Scenarios[1].R0Published = texts("incidence", "beta*S*I"), 99
	markdown, _ := pages(t, rep)
	wantInOrder(t, markdown, "## R₀, printed and recomputed", "| low | Table 2 | **✗\u00a00.29** | 0.561798 |", "| low | Text | **✓\u00a00.56** | 0.561798 |",
		"| low, β\u00a0=\u00a00.01 | Table 3 | **✓\u00a01.9** | 1.87 | — |",
		"## Reproduction number", "| high |  |  | 5.61798 | — | the paper’s formula is for other equations |")
}

func TestGitHubCanShowTheMath(t *testing.T) {
	rep := sample()
	rep.Model.Define = texts("incidence", "beta*exp(-I)*min(S, 1)")
	markdown, body := pages(t, rep)
	for _, block := range strings.Split(markdown, "<details>")[1:] {
		if inside, _, _ := strings.Cut(block, "</details>"); strings.Contains(inside, "```math") {
			t.Errorf("math is folded in %.60q", inside)
		}
	}
	if strings.Contains(markdown, `\operatorname`) || strings.Count(markdown, "<details>") != strings.Count(markdown, "</details>") {
		t.Error(`the Markdown has \operatorname, or a <details> without its end`)
	}
	wantInOrder(t, markdown, "\n### Jacobians", "J = ", "<details><summary>Indices")
	wantInOrder(t, body, "<details><summary>Jacobians")
}

func TestPhonesGetNarrowFiguresAndStackedTables(t *testing.T) {
	rep := sample()
	rep.Figures[0].Narrow = "figures/narrow/figure 1.svg"
	_, body := pages(t, rep)
	wantInOrder(t, body, `srcset="figures/narrow/figure%201.svg"><img src="figures/figure%201.png"`, "All claims", `class="table wide"`, "<span hidden>Printed </span>0.29")
}

func TestACriticalValueThatAShareCannotTakeIsLeftOut(t *testing.T) {
	p := newPage(sample()) // its equations have 1 - k
	for want, parameter := range map[string]result.Parameter{
		"—":    {Name: "x", Value: 1, About: "chance that a bite infects"},
		"— ":   {Name: "k", Value: 0.5},
		"1.19": {Name: "x", Value: 1, About: "share who recover", Unit: "per day"},
	} {
		s := &result.Scenario{Parameters: []result.Parameter{parameter}, Critical: named(parameter.Name, 1.19)}
		if got := show(p.attainable(s)[0].Value); string(got) != strings.TrimSpace(want) {
			t.Errorf("%+v: got %s", parameter, got)
		}
	}
}
