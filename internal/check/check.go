// Package check compares verdicts with what the specs expect, and writes the outcome for a person
// or for a CI system.
package check

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"epirepro/internal/batch"
	"epirepro/internal/paper"
	"epirepro/internal/result"
	"epirepro/internal/spec"
	"epirepro/internal/terminal"
)

// A Status says how a verdict stands to the claim's `expect`.
type Status string

// The statuses. The last two fail a check.
const (
	OK       Status = "ok"       // it is reproduced or consistent, and no `expect` says otherwise
	Accepted Status = "accepted" // it diverges or is undecided, as its `expect` says
	Ours     Status = "ours"     // it diverges or is undecided, but is the spec's own check and has no `expect`
	New      Status = "new"      // it diverges or is undecided, and has no `expect`
	Outdated Status = "outdated" // its `expect` is no longer true
)

// A Claim is a verdict with its status.
type Claim struct {
	result.Claim
	Status Status `json:"status"`
}

func newClaim(c result.Claim) Claim {
	switch {
	case c.Unexpected() && c.Expect != "":
		return Claim{c, Outdated}
	case c.Unexpected():
		return Claim{c, New}
	case !c.Holds() && c.Expect == "":
		return Claim{c, Ours}
	case !c.Holds():
		return Claim{c, Accepted}
	}
	return Claim{c, OK}
}

func (c Claim) isMajor() bool { return c.Severity == result.Major }

// verdict gives the verdict with its severity or reason.
func (c Claim) verdict() string {
	if c.Ours && c.Status != Ours {
		return c.Verdict + " (ours)"
	}
	if detail := cmp.Or(c.Severity, c.Reason); detail != "" {
		return c.Verdict + " (" + detail + ")"
	}
	return c.Verdict
}

// headline says in a few words how the claim came out.
func (c Claim) headline() string {
	if c.Status == Outdated {
		return fmt.Sprintf("%s: %s, but the spec expects %s", c.ID, c.verdict(), c.Expect)
	}
	return c.ID + ": " + c.verdict()
}

// details gives the evidence, and the best explanation if it is a strong one.
func (c Claim) details() string {
	if len(c.Explanations) > 0 && c.Explanations[0].Strength == result.Strong {
		return c.Message + " " + c.Explanations[0].Message
	}
	return c.Message
}

// A Paper is the outcome for one spec: its verdicts, or the faults that kept it from having any.
type Paper struct {
	ID          string              `json:"id"`
	File        string              `json:"file"`
	Errors      []Fault             `json:"errors,omitempty"`
	Summary     result.Summary      `json:"summary"`
	Conclusions []result.Conclusion `json:"conclusions,omitempty"`
	Claims      []Claim             `json:"claims"`
	Findings    []result.Finding    `json:"findings"`
	// These are doubts about the spec itself. They never fail a check.
	Checks  []result.Check  `json:"open_checks,omitempty"`
	Notices []result.Notice `json:"notices,omitempty"`
}

// A Fault is an error in a spec. It has no line if it concerns the whole file.
type Fault struct {
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`
}

func faults(err error) []Fault {
	errs, ok := errors.AsType[spec.Errors](err)
	if !ok {
		return []Fault{{Message: terminal.OneLine(err.Error())}}
	}
	var list []Fault
	for _, e := range errs {
		list = append(list, Fault{e.Line, e.Column, e.Message})
	}
	return list
}

// An Outcome is a whole check.
type Outcome struct {
	Papers []Paper
	Errors []error // one for each spec that has no verdicts
}

// Run judges the claims of each source. Progress is as in batch.Options.
func Run(ctx context.Context, sources []batch.Source, progress func(done, total int, doing string)) (*Outcome, error) {
	o := &Outcome{}
	for _, src := range sources {
		o.Papers = append(o.Papers, Paper{ID: src.ID, File: src.File, Claims: []Claim{}, Findings: []result.Finding{}})
	}
	errs, err := batch.Examine(ctx, sources, batch.Options{Depth: paper.Verdicts, Progress: progress}, func(i int, _ *spec.Spec, rep *result.Report) error {
		p := &o.Papers[i]
		p.Summary = rep.Summary
		p.Findings = append(p.Findings, rep.Findings...)
		p.Conclusions, p.Checks, p.Notices = rep.Conclusions, rep.Checks, rep.Notices
		for _, c := range rep.Claims {
			p.Claims = append(p.Claims, newClaim(c))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, err := range errs {
		if err != nil {
			o.Papers[i].Errors = faults(err)
			o.Errors = append(o.Errors, err)
		}
	}
	return o, nil
}

func (o *Outcome) count() map[Status]int {
	n := map[Status]int{}
	for _, p := range o.Papers {
		for _, c := range p.Claims {
			n[c.Status]++
		}
	}
	return n
}

// Passed reports whether every spec loaded and every claim is as expected.
func (o *Outcome) Passed() bool {
	n := o.count()
	return o.Errors == nil && n[New]+n[Outdated] == 0
}

// Formats holds the ways to write an outcome, by name.
var Formats = map[string]func(io.Writer, *Outcome) error{
	"text":   writeText,
	"json":   writeJSON,
	"junit":  writeJUnit,
	"github": writeGitHub,
}

func writeJSON(w io.Writer, o *Outcome) error {
	var b strings.Builder
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	out.SetIndent("", " ")
	err := out.Encode(struct {
		Format int     `json:"format"`
		Passed bool    `json:"passed"`
		Papers []Paper `json:"papers"`
	}{result.Format, o.Passed(), o.Papers})
	if err != nil {
		return err
	}
	text := strings.ReplaceAll(b.String(), "##[", `##\u005b`) // see terminal.Disarm
	_, err = io.WriteString(w, terminal.Clean(text))          // JSON escapes only ASCII's controls
	return err
}
