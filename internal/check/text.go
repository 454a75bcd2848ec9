package check

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"epirepro/internal/audit"
	"epirepro/internal/render"
	"epirepro/internal/result"
	"epirepro/internal/terminal"
)

var colours = map[Status]terminal.Colour{Accepted: terminal.Yellow, New: terminal.Red, Outdated: terminal.Red}

// writeText gives each paper a line, and a table of the claims that are not simply ok.
func writeText(w io.Writer, o *Outcome) error {
	out := terminal.NewPrinter(w)
	for _, p := range o.Papers {
		if p.Errors != nil {
			continue // standard error has them
		}
		out.Printf(terminal.Bold, "%s", p.ID)
		out.Printf(terminal.Plain, ": %s\n", render.Line(render.Row{Summary: p.Summary}))
		for _, doubt := range doubts(p) {
			out.Paragraph("  ", doubt)
		}
		for _, c := range p.Conclusions {
			out.Paragraph("  ", standing(c))
		}
		writeTable(out, p)
		if proofs := render.Proofs(p.Summary); proofs != "" {
			out.Paragraph("  ", proofs)
		}
		for _, f := range p.Findings {
			out.Paragraph("  ", "finding "+f.Code+": "+f.Message)
		}
		out.Printf(terminal.Plain, "\n")
	}
	colour := terminal.Green
	if !o.Passed() {
		colour = terminal.Red
	}
	out.Printf(colour, "%s\n", o.conclusion())
	n := o.count()
	if n[New] > 0 {
		out.Printf(terminal.Plain, "To accept a verdict that you have reviewed, give its claim an `expect` and a `note`.\n")
	}
	if n[Outdated] > 0 {
		out.Printf(terminal.Plain, "Change or remove each `expect` that is no longer true.\n")
	}
	return out.Flush()
}

// doubts lists the reasons to suspect the spec before the paper.
func doubts(p Paper) (lines []string) {
	if n := len(p.Checks); n > 0 {
		count := audit.Count(n, "`# check:` comment is", "`# check:` comments are")
		lines = append(lines, fmt.Sprintf("%s still in the spec, the first on line %d", count, p.Checks[0].Line))
	}
	for _, n := range p.Notices {
		lines = append(lines, fmt.Sprintf("notice on line %d: %s", n.Line, n.Message))
	}
	return lines
}

// standing says how a conclusion came out, and which claim decides that.
func standing(c result.Conclusion) string {
	switch c.Standing {
	case result.Falls:
		return "conclusion " + c.ID + " falls, by claim " + c.DecidedBy
	case result.Open:
		return "conclusion " + c.ID + " is open, by claim " + c.DecidedBy
	}
	return "conclusion " + c.ID + " stands"
}

func writeTable(out *terminal.Printer, p Paper) {
	var failing, accepted []Claim
	for _, c := range p.Claims {
		if c.Unexpected() {
			failing = append(failing, c)
		} else if c.Status != OK {
			accepted = append(accepted, c)
		}
	}
	claims := slices.Concat(failing, accepted)
	if len(claims) == 0 {
		return
	}
	rows := [][]string{{"STATUS", "CLAIM", "VERDICT", "PRINTED", "RECOMPUTED"}}
	for _, c := range claims {
		printed, computed := c.cells()
		rows = append(rows, []string{string(c.Status), c.ID, c.verdict(), printed, computed})
	}
	align(rows)
	out.Printf(terminal.Plain, "  %s\n", strings.Join(rows[0], "  "))
	for i, c := range claims {
		out.Printf(colours[c.Status], "  %s", rows[i+1][0])
		out.Printf(terminal.Plain, "  %s\n", strings.TrimRight(strings.Join(rows[i+1][1:], "  "), " "))
		if c.Unexpected() {
			out.Paragraph("      ", p.place(c.Line, c.Column)+": "+c.account())
		}
	}
}

// cells returns both values, short. Of a long tuple it gives an entry that earned the verdict.
func (c Claim) cells() (printed, computed string) {
	const longest = 28
	printed, computed = c.PrintedText, c.ComputedText
	i := slices.IndexFunc(c.Entries, func(e result.Entry) bool { return e.Verdict == c.Verdict })
	if i >= 0 && max(terminal.Columns(printed), terminal.Columns(computed)) > longest {
		printed, computed = c.Entries[i].Name+": "+c.Entries[i].Printed, c.Entries[i].Computed
	}
	return terminal.Shorten(printed, longest), terminal.Shorten(computed, longest)
}

// align pads every cell but a row's last to the width of its column.
func align(rows [][]string) {
	for column := range len(rows[0]) - 1 {
		width := 0
		for _, row := range rows {
			width = max(width, terminal.Columns(row[column]))
		}
		for _, row := range rows {
			row[column] = terminal.Pad(row[column], width)
		}
	}
}

func (p Paper) place(line, column int) string {
	return fmt.Sprintf("%s:%d:%d", terminal.OneLine(p.File), line, column)
}

// account gives what a reviewer needs to act on a claim: its place in the paper, and the evidence.
func (c Claim) account() string {
	text := c.details()
	if c.Status == Outdated {
		text = "The spec expects " + c.Expect + ". " + text
	}
	if c.Where != "" {
		text = strings.TrimSuffix(c.Where, ".") + ". " + text
	}
	return text
}

func (o *Outcome) conclusion() string {
	n := o.count()
	text := fmt.Sprintf("%s in %s", terminal.Count(n[OK]+n[Accepted]+n[Ours]+n[New]+n[Outdated], "claim"), terminal.Count(len(o.Papers)-len(o.Errors), "paper"))
	for _, status := range []Status{OK, Accepted, Ours, New, Outdated} {
		if n[status] > 0 {
			text += fmt.Sprintf(", %d %s", n[status], status)
		}
	}
	if o.Errors != nil {
		text += "; " + terminal.Count(len(o.Errors), "spec") + " could not be checked"
	}
	if o.Passed() {
		return "Passed: " + text + "."
	}
	return "Failed: " + text + "."
}
