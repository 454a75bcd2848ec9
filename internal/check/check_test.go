package check

import (
	"encoding/json"
	"encoding/xml"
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
	if c := run.Suites[0].Cases[0]; c.Name != awkward || c.Failure.Text != awkward || run.Failures != 1 {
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
