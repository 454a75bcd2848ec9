package draft

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"epirepro/internal/manuscript"
	_ "epirepro/internal/quantity"
	"epirepro/internal/spec"
)

var update = flag.Bool("update", false, "rewrite the drafts in testdata")

func drafted(name, source string, system int) (string, error) {
	document, err := manuscript.Read(nil, name, []byte(source))
	if err != nil {
		return "", err
	}
	text, err := Spec(document, system)
	return string(text), err
}

func sources(t testing.TB) map[string]string {
	names, _ := filepath.Glob("testdata/*")
	found := map[string]string{}
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		if filepath.Ext(name) != ".yaml" {
			found[name] = string(data)
		}
	}
	return found
}

var blank = regexp.MustCompile(`: \?`)

// Each made-up paper in testdata has its draft beside it, which was compared with it line by line.
func TestDrafts(t *testing.T) {
	for name, source := range sources(t) {
		got, err := drafted(name, source, 0)
		if err != nil {
			t.Fatal(name, err)
		}
		wanted := strings.TrimSuffix(name, filepath.Ext(name)) + ".yaml"
		if *update {
			if err := os.WriteFile(wanted, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, _ := os.ReadFile(wanted); got != string(want) {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
		if _, err := spec.Parse("filled.yaml", []byte(blank.ReplaceAllString(got, ": 0.5"))); err != nil {
			t.Errorf("%s does not load once it is filled in: %v", name, err)
		}
	}
}

const twoEquations = "$$S' = -b S I$$\n$$I' = b S I - g I$$\n\n"

func TestValuesInText(t *testing.T) {
	for text, want := range map[string]string{
		`We take b = 0.5. 12 towns took part.`:          "b: 0.5",
		`We take $b=0.5$ and $1/g=5$.`:                  "b: 0.5",
		`We fix $1/g$ to 5 days.`:                       "g: {value: 1/5, unit: 1/day}",
		`It is low (b = 2.1 × 10⁻³ [12]).`:              "b: 2.1e-3",
		`Here g = 1/14 ≈ 0.071.`:                        "g: 1/14",
		`Here $b$ is set to 45%.`:                       "b: 0.45",
		`Here b = 0.1, 0.2 and 0.3.`:                    "b: ?",
		`Here b = 0.1 or 0.2.`:                          "b: ?",
		`Here b = 0.1 to 0.2.`:                          "b: ?",
		`Here b = 0.1. Later b = 0.2.`:                  "b: ?  # check: the paper has several values: 0.1, 0.2",
		`Here b = 7 per 1000 people.`:                   "b: ?",
		`Here b = 5 × 103.`:                             "b: ?",
		`If b = 0 there is no epidemic.`:                "b: ?",
		`Setting b = 0 gives decay.`:                    "b: ?",
		`The sensitivity index of $b$ is 0.8.`:          "b: ?",
		`At the threshold, which we seek, b = b^* = g.`: "b: ?",
		`Here $b = constant$ and $g = 0.1$.`:            "b: ?",
		`Here b = 0.5 g, and g = 0.1.`:                  "g: 0.1",
	} {
		got, err := drafted("a.md", twoEquations+text, 0)
		if err != nil || !strings.Contains(got, "\n  "+want) {
			t.Errorf("%s: got %v\n%s\nwant %s", text, err, got, want)
		}
	}
}

func TestValuesInTables(t *testing.T) {
	for table, want := range map[string]string{
		"|b|g|\n|0.5|0.1|":                                            "b: 0.5",
		"|Name|Ref.|Value|\n|b|12|0.5|":                               "b: 0.5",
		"|Name|Initial value|Fitted value|\n|b|1|0.5|":                "b: 0.5",
		"|Name|Value|SD|\n|b, g|0.5, 0.1|0.2|":                        "g: 0.1",
		"|Name|Value|\n|b|0.5|\n\n|Name|Value|\n|b|0.6|":              "b: 0.5  # check: the paper also has 0.6",
		"|Name|Meaning|Value|\n|b|From (S)|0.5|\n|g|Leaving (I)|0.1|": "g: {value: 0.1, about: Leaving (I)}",
		"|Name|Value (×10^{-3})|\n|b|5|":                              "b: ?",
		"|Name|Value|Unit|\n|b|5|%|":                                  "b: ?",
		"|Name|PRCC|\n|b|0.9|":                                        "b: ?",
		"|Name|Value|\n|b|varied|\n\nTake b = 0.3.":                   "b: ?",
		"|Name|Value|\n|B|0.5|\n|g|0.1|":                              "b: ?",
	} {
		got, err := drafted("a.md", twoEquations+table, 0)
		if err != nil || !strings.Contains(got, "\n  "+want) {
			t.Errorf("%s: got %v\n%s\nwant %s", table, err, got, want)
		}
	}
}

func TestAmount(t *testing.T) {
	for text, want := range map[string]amount{
		`0.50`:                       {text: "0.50"},
		`$2.40 \times 10^{-5}$`:      {text: "2.40e-5"},
		`3×10-3 mL/day`:              {text: "3e-3"},
		`10^{4}`:                     {text: "1e4"},
		`10,000`:                     {text: "10000"},
		`$\frac{1}{70 \cdot 365}$`:   {text: "1/(70*365)"},
		`(5.2 days)^{-1}`:            {text: "(1/5.2)"},
		`0.02 day^{-1} [3, 4]`:       {text: "0.02", unit: "day^-1"},
		`0.3 (95% CI: 0.2–0.4)`:      {text: "0.3", low: "0.2", high: "0.4"},
		`1/14–1/7`:                   {low: "1/14", high: "1/7"},
		`$[0.10, 0.25] day^{-1}$`:    {low: "0.10", high: "0.25"},
		`10^{-7} − 10^{-5}`:          {low: "1e-7", high: "1e-5"},
		`0.1, 0.2`:                   {several: true},
		`1 − 0.3T`:                   {},
		`10-3`:                       {},
		`1–5 × 10^{-3}`:              {},
		`0.5^{12}`:                   {},
		`1/2×10^3`:                   {},
		`0.0043T + 0.0943`:           {},
		`1/0`:                        {},
		`$0.5\,\beta$`:               {},
		`2 \mu`:                      {},
		`1.0-4.2 × 10³ cells per ml`: {},
	} {
		if got := new(paper).amount(text); got != want {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}

func TestChoosingASystem(t *testing.T) {
	source := twoEquations + "Rescaled:\n\n$$s' = -r s i$$\n$$i' = r s i - i$$"
	if got, _ := drafted("a.md", source, 2); !strings.Contains(got, "# 2: s, i, drafted here") || !strings.Contains(got, "s: -r*s*i") {
		t.Errorf("got\n%s", got)
	}
	if got, _ := drafted("a.md", source, 0); !strings.Contains(got, "# 1: S, I, drafted here") {
		t.Errorf("got\n%s", got)
	}
	analysed := twoEquations + "In proportions:\n\n$$s' = -b s i$$\n$$i' = b s i - g i$$\n\nThen $s^* = g/b$."
	if got, _ := drafted("a.md", analysed, 0); !strings.Contains(got, "# 2: s, i, drafted here") {
		t.Errorf("got\n%s", got)
	}
	reduced := "$$S' = -b S I/N$$\n$$I' = b S I/N - g I$$\n$$R' = g I$$\n\nWith $N = S + I + R$ fixed at $N = 100$,\n\n$$S' = -b S I/N$$\n$$I' = b S I/N - g I$$"
	if got, _ := drafted("a.md", reduced, 2); !strings.Contains(got, "\n  N: 100") {
		t.Errorf("got\n%s", got)
	}
	if _, err := drafted("a.md", source, 3); err == nil || !strings.Contains(err.Error(), "from 1 to 2") {
		t.Errorf("got %v", err)
	}
	if _, err := drafted("a.md", "At rest $dS/dt = 0$, and $x = 1$.", 0); !errors.Is(err, ErrNoSystem) {
		t.Errorf("got %v", err)
	}
}

func TestNoEquationIsLostInSilence(t *testing.T) {
	got, _ := drafted("a.md", `$$\epsilon \frac{dS}{dt} = -b S I \\ I' = b S I - g I \\ R' = g I$$`, 0)
	if !strings.Contains(got, `# check: the equation for \epsilon \frac{dS}{dt} is left out`) {
		t.Errorf("got\n%s", got)
	}
	got, _ = drafted("a.md", twoEquations+`$$b(t) = \begin{cases} c t & t < 5 \\ 0 & t > 5 \end{cases}$$`, 0)
	if !strings.Contains(got, "\n  b: ?") {
		t.Errorf("got\n%s", got)
	}
}

func TestLimits(t *testing.T) {
	for source, want := range map[string]string{
		strings.Repeat("$$a=1,b=1,c=1,d=1$$", maxStatements/4+1): "equations",
		strings.Repeat("|a|1|2|3|\n", maxCells/4+1):              "cells",
		"$$S' = " + strings.Repeat("S+", maxFormula) + "S$$":     "bytes",
	} {
		if _, err := drafted("a.md", source, 0); err == nil || !strings.Contains(err.Error(), "limit") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want the limit on %s", err, want)
		}
	}
}

// Whatever the source, a draft is YAML once its blanks are filled, and is the same each time.
func FuzzSpec(f *testing.F) {
	for name, source := range sources(f) {
		f.Add(filepath.Ext(name), source)
	}
	f.Fuzz(func(t *testing.T, extension, source string) {
		got, err := drafted("a"+extension, source, 0)
		if err != nil {
			return
		}
		if err := yaml.Unmarshal([]byte(blank.ReplaceAllString(got, ": 1")), new(yaml.Node)); err != nil {
			t.Errorf("%v in\n%s", err, got)
		}
		if again, _ := drafted("a"+extension, source, 0); again != got {
			t.Errorf("got\n%s\nand then\n%s", got, again)
		}
	})
}

func BenchmarkSpec(b *testing.B) {
	source := sources(b)[filepath.FromSlash("testdata/vector.tex")]
	for b.Loop() {
		if _, err := drafted("a.tex", source, 0); err != nil {
			b.Fatal(err)
		}
	}
}
