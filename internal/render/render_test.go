package render

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"sync"
	"testing"

	"epirepro/internal/result"
)

func TestReportLeadsWithTheAnswer(t *testing.T) {
	markdown, body := pages(t, sample())
	wantInOrder(t, visible(body), "A model with saturating incidence", "A. Author and B. Author (2022)",
		"2 of the 5 claims checked diverge", "from 2 causes; none changes a conclusion", "Root causes",
		"A factor μh may be missing", "Hypothesis (strong).", "β + k·μh",
		"✗ large, but changes no conclusion · Eq. 15", "By the printed formula: 8.312 · Recomputed: 13.0697 (I)", "36% too low", "Eqs. 16 to 18",
		"✗ minor · Table 2", "Printed: 0.29 · Recomputed: 0.238085", "Weak hypothesis: β = 6×10⁻² would give it.",
		"The run did not finish", "unused-parameter", "Read with care",
		"1/(70·365) = 3.91389×10⁻⁵", "0.80", "10.000 = 10000", "0.561798", "5.61798", "No value that makes R₀ = 1 was found for μh", "is forward",
		"−0.29264 ± 0.45564i", "Excluded: 0 (a conserved total)", "Δ₂ = 0.17", "−1.10112",
		"Not a computed result", "Added figures", "Not drawn: no branch was found",
		"The ranges are assumed", "3 samples failed", "99.96%", "not monotone", "(0.000 to 1.000)",
		"The counterexample in full: β = 0.03, γ = 0.5", "Assumptions", "not a proof", "not exhaustive")
	wantInOrder(t, markdown, "```math\n\\begin{aligned}\n\\frac{dS}{dt} & =", "a_{1} & =", "a_{2} & =", "## Thresholds", "(figures/figure%201.png)", "math\na_{3} =", `\beta + k\mu _{h}`, "(../index.md)")
	wantInOrder(t, body, `<a href="#divergences">`, `href="https://doi.org/10.1000/a%281%29"`, `href="https://example.org/a?b=1&amp;c=2"`,
		`<h2 id="divergences">`, "<mfrac>", `alt="I over time"`, `href="../index.html"`)
	if strings.Contains(body, "language-math") || strings.Contains(body, "<script") {
		t.Error("the HTML has TeX or a script in it")
	}
	for _, link := range regexp.MustCompile(`href="#([^"]*)"`).FindAllStringSubmatch(body, -1) {
		if n := strings.Count(body, ` id="`+link[1]+`"`); n != 1 {
			t.Errorf("#%s has %d targets", link[1], n)
		}
	}
}

func TestScenariosShareWhatTheyHaveInCommon(t *testing.T) {
	rep := sample()
	rep.Scenarios[1] = rep.Scenarios[0]
	rep.Scenarios[1].Name = "high"
	markdown, _ := pages(t, rep)
	wantInOrder(t, markdown, "| Name | Value |", "(scenarios low and high):", "| Parameter | low, high |", "| low, high: endemic |")
	if strings.Count(markdown, "F = ") != 1 || strings.Count(markdown, "J = ") != 1 {
		t.Error("a matrix is repeated")
	}
}

func TestHeadline(t *testing.T) {
	for want, summary := range map[string]result.Summary{
		"nothing that the paper prints has been checked":            {},
		"says nothing for or against":                               {Claims: 2, Undecided: 2},
		"The one claim checked holds.":                              {Claims: 1, Consistent: 1},
		"All 3 claims checked hold. There is 1 finding":             {Claims: 3, Reproduced: 3, Findings: 1},
		"No claim diverges: 1 holds, and 2 could not be decided.":   {Claims: 3, Reproduced: 1, Undecided: 2},
		"1 of the 3 claims checked diverges from the recomputation": {Claims: 3, Reproduced: 2, Diverges: 1},
		"Both claims checked hold.":                                 {Claims: 2, Reproduced: 2},
		"The one conclusion checked is open.":                       {Conclusions: 1, Open: 1},
	} {
		_, body := pages(t, &result.Report{ID: "a", Summary: summary})
		if text := visible(body); !strings.Contains(text, want) || strings.Contains(text, "accepted") {
			t.Errorf("%+v: want %q, and nothing of acceptance, in %.300s", summary, want, text)
		}
	}
}

func TestAnExpectThatIsNotTrueIsShown(t *testing.T) {
	rep := sample()
	rep.Claims[2].Expect = result.Diverges
	_, body := pages(t, rep)
	wantInOrder(t, visible(body), "another verdict in mind for theorem")
}

// walk calls visit on every string and number in v, with the name of its field.
func walk(v reflect.Value, field string, visit func(field string, v reflect.Value)) {
	switch v.Kind() {
	case reflect.Pointer:
		walk(v.Elem(), field, visit)
	case reflect.Struct:
		for i := range v.NumField() {
			walk(v.Field(i), field+"."+v.Type().Field(i).Name, visit)
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			walk(v.Index(i), field, visit)
		}
	case reflect.String, reflect.Float64:
		visit(field, v)
	}
}

func TestNothingEmptyOrUndefinedShows(t *testing.T) {
	reports := []*result.Report{sample(), concluded(), large(), {ID: "bare"}, {ID: "blank", Scenarios: make([]result.Scenario, 2), Uncertainty: &result.Uncertainty{}}}
	for _, x := range []float64{math.NaN(), math.Inf(-1), math.MaxFloat64} {
		rep := sample()
		walk(reflect.ValueOf(rep), "", func(_ string, v reflect.Value) {
			if v.CanFloat() {
				v.SetFloat(x)
			}
		})
		reports = append(reports, rep)
	}
	bad := regexp.MustCompile(`NaN|Inf\b|<no value>|<nil>|%!|\*\*\*\*|(?m)^## .*\n\n(## |---)|</summary>\s*</details>`)
	for i, rep := range reports {
		markdown, body := pages(t, rep)
		if found := bad.FindString(markdown + body); found != "" {
			t.Errorf("report %d shows %q", i, found)
		}
		if strings.Contains(visible(body), "**") {
			t.Errorf("report %d has emphasis that did not close", i)
		}
	}
}

func TestALargeModelIsShortened(t *testing.T) {
	markdown, body := pages(t, large())
	if lines := strings.Count(markdown, "\n"); lines > 500 || len(markdown) > 25_000 {
		t.Errorf("got %d lines and %d bytes", lines, len(markdown))
	}
	wantInOrder(t, visible(body), "200 states", "More equations are in results.json: 188 not shown", "⋯", "More parameters", "too large", "More states", "Parameter low, high β₂₉₉")
}

func TestConcurrentReportsAreTheSame(t *testing.T) {
	rep := sample()
	wantMarkdown, wantHTML, _ := embedded.Report(rep)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			embedded.Report(large())
			if markdown, html, _ := embedded.Report(rep); !bytes.Equal(markdown, wantMarkdown) || !bytes.Equal(html, wantHTML) {
				t.Error("the bytes differ")
			}
		})
	}
	group.Wait()
	if rep.Claims[1].Counterexample[0].Name != "beta" || len(rep.Figures) != 3 {
		t.Error("rendering changed the report")
	}
}

func folder(t *testing.T, files ...string) string {
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestOwnTemplates(t *testing.T) {
	r, err := New(folder(t, "method.md.tmpl", "\ufeff## Ours\r\n\r\n{{.Title}} {{(index .Scenarios 0).R0}} {{(index .Claims 0).ID}}\r\n{{define \"figure\"}}no {{.ID}}{{end}}", "style.css", "body > p { color: teal }"))
	if err != nil {
		t.Fatal(err)
	}
	rep := sample()
	rep.Title = "<b>"
	_, html, err := r.Report(rep)
	if err != nil {
		t.Fatal(err)
	}
	wantInOrder(t, string(html), "body > p { color: teal }", "Divergences", "no fishbone", "Ours</h2>", "&lt;b&gt; 0.561798 r0")
}

func TestBadTemplates(t *testing.T) {
	for _, c := range []struct{ dir, want string }{
		{filepath.Join(t.TempDir(), "absent"), "absent"},
		{folder(t, "notes.txt", ""), "holds no template; the names are analysis.md.tmpl"},
		{folder(t, "style.css", "", "reprot.md.tmpl", ""), "reprot.md.tmpl: no template has this name"},
		{folder(t, "report.md.tmpl", "\n\n{{if}}"), "report.md.tmpl:3: missing value"},
		{folder(t, "report.md.tmpl", "\n{{nope 1}}"), `report.md.tmpl:2: function "nope" not defined`},
		{folder(t, "model.md.tmpl", "\n{{.Titel}}"), "model.md.tmpl:2:2: "},
		{folder(t, "index.md.tmpl", "{{.Papers}}"), "index.md.tmpl:1:2: "},
		{folder(t, "page.html.tmpl", "\n{{.Bdy}}"), "page.html.tmpl:2:2: "},
	} {
		if _, err := New(c.dir); err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), c.dir) {
			t.Errorf("got %v, want the folder and %q", err, c.want)
		}
	}
}

func BenchmarkReport(b *testing.B) {
	for name, rep := range map[string]*result.Report{"sample": sample(), "200 states": large()} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				embedded.Report(rep)
			}
		})
	}
}
