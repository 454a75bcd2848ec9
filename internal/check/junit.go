package check

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"epirepro/internal/terminal"
)

// These types have only the attributes that Jenkins's schema allows (junit-10.xsd, of its xUnit
// plugin). GitLab shows the text of a message and not its attribute, so the text says everything.
type (
	junitRun struct {
		XMLName xml.Name `xml:"testsuites"`
		Name    string   `xml:"name,attr"`
		junitCounts
		Suites []junitSuite `xml:"testsuite"`
	}
	junitSuite struct {
		Name string `xml:"name,attr"`
		junitCounts
		Skipped int         `xml:"skipped,attr"`
		File    string      `xml:"file,attr"`
		Cases   []junitCase `xml:"testcase"`
		Out     string      `xml:"system-out,omitempty"`
	}
	junitCounts struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Errors   int `xml:"errors,attr"`
	}
	junitCase struct {
		Name    string        `xml:"name,attr"`
		Class   string        `xml:"classname,attr"`
		Failure *junitMessage `xml:"failure"`
		Error   *junitMessage `xml:"error"`
		Skipped *junitMessage `xml:"skipped"`
	}
	junitMessage struct {
		Message string `xml:"message,attr"`
		Text    string `xml:",chardata"`
	}
)

// writeJUnit makes each paper a suite and each claim a test. An accepted claim is skipped, which is
// how test runners show an expected failure.
func writeJUnit(w io.Writer, o *Outcome) error {
	run := junitRun{Name: "report check"}
	for _, p := range o.Papers {
		suite := newSuite(p)
		run.Suites = append(run.Suites, suite)
		run.Tests += suite.Tests
		run.Failures += suite.Failures
		run.Errors += suite.Errors
	}
	data, err := xml.MarshalIndent(run, "", " ")
	if err != nil {
		return err
	}
	text := strings.ReplaceAll(string(data), "##[", "##&#91;") // see terminal.Disarm
	_, err = io.WriteString(w, xml.Header+terminal.Clean(text)+"\n")
	return err
}

func newSuite(p Paper) junitSuite {
	suite := junitSuite{Name: cmp.Or(p.ID, p.File), File: p.File}
	seen := map[string]int{}
	for _, f := range p.Errors {
		name := fmt.Sprintf("spec:%d:%d", f.Line, f.Column)
		seen[name]++
		if seen[name] > 1 { // GitLab drops a test with the name of an earlier one
			name += fmt.Sprintf(" #%d", seen[name])
		}
		text := f.Message
		if f.Line > 0 {
			text = p.place(f.Line, f.Column) + ": " + text
		}
		suite.Cases = append(suite.Cases, junitCase{Name: name, Class: suite.Name, Error: &junitMessage{f.Message, text}})
		suite.Errors++
	}
	for _, c := range p.Claims {
		test := junitCase{Name: c.ID, Class: suite.Name}
		text := p.place(c.Line, c.Column) + ": " + c.headline() + "\n" + c.account()
		if c.Unexpected() {
			test.Failure = &junitMessage{c.headline(), text}
			suite.Failures++
		} else if c.Status == Accepted {
			test.Skipped = &junitMessage{"accepted: " + c.verdict(), strings.TrimSpace(text + "\n" + c.Note)}
			suite.Skipped++
		}
		suite.Cases = append(suite.Cases, test)
	}
	suite.Tests = len(suite.Cases)
	for _, f := range p.Findings {
		suite.Out += "finding " + f.Code + ": " + f.Message + "\n"
	}
	return suite
}
