package render

import (
	"slices"
	"strings"

	"epirepro/internal/result"
)

func (p *page) hasR0() bool { return len(p.Model.Infected) > 0 }

// printedR0 lists the claims that give a number for the R0 of a scenario, perhaps with parameters of their own.
func (p *page) printedR0(s *result.Scenario) []*claim {
	return slices.DeleteFunc(slices.Clone(p.Checked), func(c *claim) bool {
		isValue := strings.TrimSpace(c.Of) == "R0" && len(c.Formula) == 0 && c.When == "" && !strings.ContainsAny(c.Printed, "<>≤≥")
		return !isValue || c.Ours || c.Scenario != s.Name
	})
}

// R0InDispute reports whether the paper prints several values of R0, and one of them diverges.
func (p *page) R0InDispute() bool {
	var printed []*claim
	for i := range p.Scenarios {
		printed = append(printed, p.printedR0(&p.Scenarios[i])...)
	}
	return len(printed) > 1 && slices.ContainsFunc(printed, func(c *claim) bool { return c.Verdict == result.Diverges })
}

// R0Table has each scenario's R0, or why it has none, beside each value that the paper prints.
func (p *page) R0Table() markdown {
	if !p.hasR0() {
		return ""
	}
	if len(p.Scenarios) == 1 {
		only := &p.Scenarios[0]
		if only.DFERests && only.R0.Exists() && p.Model.Published == "" && len(p.printedR0(only)) == 0 {
			return "**R₀ = " + apart(only.R0, 1, shownDigits) + "**"
		}
	}
	return p.r0Rows(true)
}

// PrintedR0Table has only the rows of R0Table with a printed value, and no remarks.
func (p *page) PrintedR0Table() markdown { return p.r0Rows(false) }

func (p *page) r0Rows(whole bool) markdown {
	t := newTable("Scenario", "Where", "Printed", "Recomputed", "By the paper’s formula", "Remark")
	for i := range p.Scenarios {
		s := &p.Scenarios[i]
		r0, published, remark := apart(s.R0, 1, shownDigits), apart(s.R0Published, 1, shownDigits), p.prose(s.R0Cause)
		if remark == "" && len(s.DFE) > 0 && !s.DFERests {
			remark = "the disease-free state is not an equilibrium"
		}
		if s.R0Published.Exists() && len(s.Equations)+len(s.Define) > 0 && r0 != published {
			published, remark = missing, join("; ", remark, "the paper’s formula is for other equations")
		}
		printed := p.printedR0(s)
		if whole && !slices.ContainsFunc(printed, func(c *claim) bool { return len(c.Setting) == 0 }) {
			t.add(p.nameOf(s), "", "", r0, published, remark)
		}
		for _, c := range printed {
			value := "**" + marks[c.Verdict] + "\u00a0" + p.prose(c.PrintedText) + "**"
			if len(c.Setting) == 0 {
				t.add(p.nameOf(s), c.Where, value, r0, published, when(whole, remark))
				continue
			}
			setting := each(c.Setting, func(e result.Named[string]) markdown { return symbol(e.Name) + "\u00a0=\u00a0" + p.prose(e.Value) })
			t.add(join(", ", p.nameOf(s), join(", ", setting...)), c.Where, value, p.prose(c.ComputedText), missing, "")
		}
	}
	return t.shortened("values of R₀")
}

// PublishedNote is the spec's note on the paper's formula for R0.
func (p *page) PublishedNote() string {
	if c := p.byID["r0-formula"]; c != nil {
		return c.Note
	}
	return ""
}
