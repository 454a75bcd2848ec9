package check

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"epirepro/internal/terminal"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type junitRun struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
	Out   string      `xml:"system-out,omitempty"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitMessage `xml:"failure"`
	Error   *junitMessage `xml:"error"`
	Skipped *junitMessage `xml:"skipped"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func (n *junitCounts) add(c junitCase) {
	switch n.Tests++; {
	case c.Failure != nil:
		n.Failures++
	case c.Error != nil:
		n.Errors++
	case c.Skipped != nil:
		n.Skipped++
	}
}

// writeJUnit makes each paper a suite and each claim a test. An accepted claim is skipped, which is
// how test runners show an expected failure.
func writeJUnit(w io.Writer, o *Outcome) error {
	run := junitRun{Name: "report check"}
	for _, p := range o.Papers {
		suite := junitSuite{Name: cmp.Or(p.ID, p.File)}
		add := func(c junitCase) {
			c.Class, c.File = suite.Name, p.File
			suite.Cases = append(suite.Cases, c)
			suite.add(c)
			run.add(c)
		}
		for _, f := range p.Errors {
			add(junitCase{Name: fmt.Sprintf("spec:%d:%d", f.Line, f.Column), Line: f.Line, Error: &junitMessage{Message: f.Message}})
		}
		for _, c := range p.Claims {
			test := junitCase{Name: c.ID, Line: c.Line}
			if c.Unexpected() {
				test.Failure = &junitMessage{c.headline(), c.account()}
			} else if c.Status == Accepted {
				test.Skipped = &junitMessage{"accepted: " + c.verdict(), strings.TrimSpace(c.account() + "\n" + c.Note)}
			}
			add(test)
		}
		for _, f := range p.Findings {
			suite.Out += "finding " + f.Code + ": " + f.Message + "\n"
		}
		run.Suites = append(run.Suites, suite)
	}
	data, err := xml.MarshalIndent(run, "", " ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+terminal.Clean(string(data))+"\n")
	}
	return err
}
