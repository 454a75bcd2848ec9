package check

import (
	"encoding/json"
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/result"
)

func TestStatus(t *testing.T) {
	for _, test := range []struct {
		verdict, expect string
		want            Status
	}{
		{result.Reproduced, "", OK},
		{result.Consistent, result.Consistent, OK},
		{result.Diverges, "", New},
		{result.Undecided, "", New},
		{result.Diverges, result.Diverges, Accepted},
		{result.Undecided, result.Undecided, Accepted},
		{result.Reproduced, result.Diverges, Outdated},
		{result.Undecided, result.Diverges, Outdated},
	} {
		if got := newClaim(result.Claim{Verdict: test.verdict, Expect: test.expect}).Status; got != test.want {
			t.Errorf("%s, expecting %q: got %s, want %s", test.verdict, test.expect, got, test.want)
		}
	}
}

const awkward = "<b>&\"]]> 5%, a: b\n::error::forged"

func written(t *testing.T, format, text string) string {
	t.Helper()
	c := newClaim(result.Claim{ID: text, Line: 7, Column: 3, Verdict: result.Diverges, Message: text, PrintedText: text})
	var b strings.Builder
	if err := Formats[format](&b, &Outcome{Papers: []Paper{{ID: "p", File: "a,b.yaml", Claims: []Claim{c}}}}); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestTextStaysText(t *testing.T) {
	var run junitRun
	if err := xml.Unmarshal([]byte(written(t, "junit", awkward)), &run); err != nil {
		t.Fatal(err)
	}
	if c := run.Suites[0].Cases[0]; c.Name != awkward || !strings.HasSuffix(c.Failure.Text, "\n"+awkward) || run.Failures != 1 {
		t.Errorf("junit: got %+v", run)
	}
	var o Outcome
	if err := json.Unmarshal([]byte(written(t, "json", awkward)), &o); err != nil || o.Papers[0].Claims[0].Message != awkward {
		t.Errorf("json: got %+v, %v", o, err)
	}
	got, _, _ := strings.Cut(written(t, "github", awkward), "\n")
	want := `::error file=a%2Cb.yaml,line=7,col=3,title=<b>&"]]> 5%25%2C a%3A b%0A%3A%3Aerror%3A%3Aforged%3A diverges::<b>&"]]> 5%25, a: b%0A::error::forged`
	if got != want {
		t.Errorf("github: got %s, want %s", got, want)
	}
}

func TestNoControlCharacters(t *testing.T) {
	const controls = "\x1b\a\r\u009b\u202e"
	for format := range Formats {
		if got := written(t, format, "a"+controls+"b"); strings.ContainsAny(got, controls) {
			t.Errorf("%s: got %q", format, got)
		}
	}
}

func output(t *testing.T, format string, papers ...Paper) string {
	t.Helper()
	var b strings.Builder
	if err := Formats[format](&b, &Outcome{Papers: papers}); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestNoFormatCarriesACommandOfItsOwn(t *testing.T) {
	for _, format := range []string{"text", "json", "junit"} {
		for line := range strings.Lines(written(t, format, "::error::a\n::error::b ##[error]c")) {
			if strings.HasPrefix(strings.TrimSpace(line), "::") || strings.Contains(line, "##[") {
				t.Errorf("%s: got %q", format, line)
			}
		}
	}
}

func TestTheWorstAnnotationsAreAmongThoseShown(t *testing.T) {
	undecided := newClaim(result.Claim{ID: "open", Verdict: result.Undecided})
	major := newClaim(result.Claim{ID: "worst", Verdict: result.Diverges, Severity: result.Major})
	accepted := newClaim(result.Claim{ID: "known", Verdict: result.Diverges, Expect: result.Diverges})
	papers := func(open int) []Paper {
		claims := slices.Concat([]Claim{accepted}, slices.Repeat([]Claim{undecided}, open), []Claim{major})
		return []Paper{{File: "a.yaml", Claims: claims}, {File: "b.yaml", Errors: []Fault{{Message: "bad"}}}}
	}
	if got := output(t, "github", papers(8)...); strings.Contains(got, "more") {
		t.Errorf("ten errors are all shown, but got:\n%s", got)
	}
	lines := strings.Split(output(t, "github", papers(9)...), "\n")
	for i, want := range map[int]string{0: "Bad spec", 1: "worst", 9: "::error title=2 more errors::", 11: "title=open", 12: "::notice"} {
		if !strings.Contains(lines[i], want) {
			t.Errorf("line %d: got %q, want %q in it", i+1, lines[i], want)
		}
	}
}

func TestJUnitSuitsJenkinsAndGitLab(t *testing.T) {
	// The attributes that junit-10.xsd of Jenkins's xUnit plugin allows.
	allowed := map[string]string{
		"testsuites": "name time tests failures errors",
		"testsuite":  "name tests failures errors group time skipped timestamp hostname id package file log url",
		"testcase":   "name time classname group",
		"failure":    "type message", "error": "type message", "skipped": "type message",
	}
	text := output(t, "junit",
		Paper{ID: "a", File: "a.yaml", Errors: []Fault{{2, 5, "first"}, {2, 5, "second"}}},
		Paper{ID: "b", File: "b.yaml", Claims: []Claim{
			newClaim(result.Claim{ID: "new", Line: 3, Verdict: result.Diverges}),
			newClaim(result.Claim{ID: "known", Line: 4, Verdict: result.Diverges, Expect: result.Diverges}),
		}})
	decoder := xml.NewDecoder(strings.NewReader(text))
	for token, _ := decoder.Token(); token != nil; token, _ = decoder.Token() {
		element, _ := token.(xml.StartElement)
		for _, attribute := range element.Attr {
			if !slices.Contains(strings.Fields(allowed[element.Name.Local]), attribute.Name.Local) {
				t.Errorf("<%s> has %s", element.Name.Local, attribute.Name.Local)
			}
		}
	}
	var run junitRun
	if err := xml.Unmarshal([]byte(text), &run); err != nil {
		t.Fatal(err)
	}
	errors := run.Suites[0].Cases
	if errors[0].Name == errors[1].Name || errors[1].Error.Text != "a.yaml:2:5: second" {
		t.Errorf("GitLab needs distinct names, and the message in the text:\n%s", text)
	}
	if run.junitCounts != (junitCounts{Tests: 4, Failures: 1, Errors: 2}) || run.Suites[1].Skipped != 1 {
		t.Errorf("wrong counts:\n%s", text)
	}
}
