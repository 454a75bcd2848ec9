package check

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"epirepro/internal/terminal"
)

// shownPerLevel is how many annotations of one level GitHub shows for a step: the first ones.
const shownPerLevel = 10

// An annotation is a remark on a spec's line, or on the whole file if line is 0.
type annotation struct {
	file           string
	line, column   int
	title, message string
}

// The runner ends a message at a line end, and a property at a comma or a colon too.
var (
	escapeMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	escapeProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// command returns the workflow command that makes the annotation.
func (a annotation) command(level string) string {
	place := ""
	if a.file != "" {
		place = "file=" + escapeProperty.Replace(filepath.ToSlash(filepath.Clean(a.file))) + ","
	}
	if a.line > 0 {
		place += fmt.Sprintf("line=%d,col=%d,", a.line, a.column)
	}
	return fmt.Sprintf("::%s %stitle=%s::%s\n", level, place, escapeProperty.Replace(a.title), escapeMessage.Replace(a.message))
}

// writeGitHub writes workflow commands, which GitHub Actions shows on the specs' own lines. What
// fails comes first: bad specs, then major divergences, then the rest.
func writeGitHub(w io.Writer, o *Outcome) error {
	var badSpecs, major, otherFailures, findings, accepted []annotation
	for _, p := range o.Papers {
		for _, f := range p.Errors {
			badSpecs = append(badSpecs, annotation{p.File, f.Line, f.Column, "Bad spec", f.Message})
		}
		for _, c := range p.Claims {
			a := annotation{p.File, c.Line, c.Column, c.headline(), c.account()}
			switch {
			case c.Unexpected() && c.isMajor():
				major = append(major, a)
			case c.Unexpected():
				otherFailures = append(otherFailures, a)
			case c.Status == Accepted:
				a.title += ", accepted"
				accepted = append(accepted, a)
			}
		}
		for _, f := range p.Findings {
			findings = append(findings, annotation{file: p.File, title: f.Code, message: f.Message})
		}
	}
	text := commands("error", slices.Concat(badSpecs, major, otherFailures)) +
		commands("warning", findings) +
		commands("notice", accepted) +
		o.conclusion() + "\n"
	_, err := io.WriteString(w, terminal.Clean(text))
	return err
}

// commands writes every annotation of a level, for the log. If GitHub would not show them all, the
// last one that it shows says how many more there are.
func commands(level string, annotations []annotation) string {
	if len(annotations) > shownPerLevel {
		const before = shownPerLevel - 1
		more := terminal.Count(len(annotations)-before, "more "+level)
		annotations = slices.Insert(annotations, before, annotation{
			title:   more,
			message: fmt.Sprintf("GitHub shows only %d %ss for a step, so %s are left out here. The step's log has them all.", shownPerLevel, level, more),
		})
	}
	var b strings.Builder
	for _, a := range annotations {
		b.WriteString(a.command(level))
	}
	return b.String()
}
