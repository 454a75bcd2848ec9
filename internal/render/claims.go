package render

import (
	"cmp"
	"slices"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A claim is a result.Claim on its page.
type claim struct {
	*result.Claim
	Number int // from 1, in the order of the spec

	page     *page
	reviewed bool // some claim of the spec has an expect
}

func (p *page) claims(ids []string) []*claim {
	var found []*claim
	for _, id := range ids {
		if c := p.byID[id]; c != nil {
			found = append(found, c)
		}
	}
	return found
}

// With lists the paper's claims that have a verdict.
func (p *page) With(verdict string) []*claim {
	return slices.DeleteFunc(slices.Clone(p.Checked), func(c *claim) bool { return c.Ours || c.Verdict != verdict })
}

// OurChecks lists the claims that the spec adds.
func (p *page) OurChecks() []*claim {
	return slices.DeleteFunc(slices.Clone(p.Checked), func(c *claim) bool { return !c.Ours })
}

// Reviewed reports whether the spec uses expect at all.
func (p *page) Reviewed() bool { return len(p.Checked) > 0 && p.Checked[0].reviewed }

// Stale lists the ids of the claims whose expect is not true.
func (p *page) Stale() []string {
	var ids []string
	for _, c := range p.Claims {
		if c.Expect != "" && c.Unexpected() {
			ids = append(ids, c.ID)
		}
	}
	return ids
}

// Link leads to the claim's entry among all the claims.
func (c *claim) Link() markdown { return "[" + escape(c.ID) + "](#claim-" + show(c.Number) + ")" }

// Subject says what the claim is about, and in which scenario.
func (c *claim) Subject() markdown { return c.page.prose(c.subject()) }

// subject is Subject in plain text.
func (c *claim) subject() string { return c.topic() + c.place() }

func (c *claim) topic() string {
	what := capital(quantity.InWords(c.Of))
	if c.When != "" {
		what += ", when " + c.When
	}
	return cmp.Or(withoutStop(c.Says), what)
}

// place names the claim's scenario, if that matters.
func (c *claim) place() string {
	var parts []string
	if c.page.Several() && c.When == "" && len(c.Formula) == 0 {
		parts = append(parts, "scenario "+c.Scenario)
	}
	for _, set := range c.Setting {
		parts = append(parts, set.Name+" = "+set.Value)
	}
	if parts == nil {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

// Value is the recomputed result of a claim that is about one case, else "".
func (c *claim) Value() string {
	if c.Samples > 0 {
		return ""
	}
	if len(c.Entries) < 2 || len(c.Entries) > maxListed {
		return c.ComputedText
	}
	var entries []string
	for _, e := range c.Entries {
		entries = append(entries, e.Computed)
	}
	return strings.Join(entries, ", ")
}

// Weight says whether a divergence changes a conclusion, or is only large, or minor.
func (c *claim) Weight() string {
	if c.Verdict != result.Diverges || c.Ours {
		return ""
	}
	return c.page.weight([]string{c.ID}, c.Qualitative, c.Severity)
}

// Statement is what was tested, if Subject gives the paper's words instead.
func (c *claim) Statement() markdown {
	if c.Says == "" {
		return ""
	}
	return join(", when ", c.page.prose(quantity.InWords(c.Of)), c.page.prose(c.When))
}

// Badge is the verdict with its mark.
func (c *claim) Badge() markdown { return badge(c.Verdict, c.Verdict) }

// Qualifiers are the verdict's Weight or reason, and whether the check is ours.
func (c *claim) Qualifiers() markdown {
	return join(", ", escape(cmp.Or(c.Weight(), strings.ReplaceAll(c.Reason, "-", " "))), when(c.isProved(), "proved"), when(c.Ours, "our own check"))
}

// Review says how the verdict stands to the reviewer's expect. Only users' templates show it.
func (c *claim) Review() markdown {
	switch open := c.Verdict == result.Diverges || c.Verdict == result.Undecided; {
	case c.Expect != "" && c.Unexpected():
		return "**the spec expects " + escape(c.Expect) + "**"
	case !open || !c.reviewed:
		return ""
	case c.Unexpected():
		return "**new**"
	}
	return "accepted"
}

// Sampled reports whether the counterexample is other than one of the paper's own scenarios.
func (c *claim) Sampled() bool {
	return len(c.Counterexample) > 0 && !slices.ContainsFunc(c.page.Scenarios, func(s result.Scenario) bool {
		return slices.EqualFunc(s.Parameters, c.Counterexample, func(a result.Parameter, b result.Named[result.Number]) bool { return a.Value == b.Value })
	})
}

// Comparison sets the printed value beside the recomputed one.
func (c *claim) Comparison() markdown {
	if c.PrintedText == "" || c.ComputedText == "" {
		return ""
	}
	printed, computed, at, label := c.PrintedText, c.ComputedText, markdown(""), markdown("Printed")
	if entry, value, ok := strings.Cut(printed, ": "); ok && value != "" && strings.HasPrefix(computed, entry+": ") {
		printed, computed, at = value, computed[len(entry)+2:], " ("+c.page.prose(entry)+")"
	}
	if len(c.Formula) > 0 && c.Computed != nil {
		label = "By the printed formula"
	}
	return label + ":\u00a0**" + c.page.prose(printed) + "** · Recomputed:\u00a0**" + c.page.prose(computed) + "**" + at
}

// Detailed reports whether there is more to say of the claim than its row of the table says.
func (c *claim) Detailed() bool {
	return c.Ours || c.Verdict != result.Reproduced || len(c.Formula)+len(c.Entries)+c.Samples > 0 || c.Says+c.When+c.Note != ""
}

// Details lists the claims that are Detailed.
func (p *page) Details() []*claim {
	return slices.DeleteFunc(slices.Clone(p.Checked), func(c *claim) bool { return !c.Detailed() })
}

// Anchor is where the claim's Link leads.
func (c *claim) Anchor() markdown { return `<a id="claim-` + show(c.Number) + `"></a>` }

// Typeset displays the printed formula.
func (c *claim) Typeset() markdown { return c.formula(c.Formula) }

// Repaired displays the formula of an explanation.
func (c *claim) Repaired(e result.Explanation) markdown {
	if e.Formula == "" {
		return ""
	}
	return c.formula(flatten(e.Formula))
}

// flatten lists the entries of [a, b] or [[a, b], [c, d]].
func flatten(list string) (entries []string) {
	list = strings.TrimSpace(list)
	if !strings.HasPrefix(list, "[") || !strings.HasSuffix(list, "]") {
		return []string{list}
	}
	for _, entry := range spec.SplitList(list[1 : len(list)-1]) {
		entries = append(entries, flatten(entry)...)
	}
	return entries
}

func (c *claim) formula(entries []string) markdown {
	if c.Columns > 0 && len(entries) > 0 && len(entries)%c.Columns == 0 && c.Columns <= maxMatrix {
		matrix := expr.Equation{Entries: make([]*expr.Node, len(entries)), Columns: c.Columns}
		for i, source := range entries {
			if !isBlank(source) {
				matrix.Entries[i] = expression(source)
			}
		}
		return c.page.display(matrix)
	}
	var equations []expr.Equation
	for i, source := range entries {
		if !isBlank(source) {
			equations = append(equations, equation(c.entryName(i, len(entries)), source))
		}
	}
	return c.page.display(equations...)
}

func isBlank(source string) bool {
	return source == "" || source == "_" || source == "~" || source == "null"
}

// entryName is the left side for entry i of a formula with n entries.
func (c *claim) entryName(i, n int) string {
	head, states := firstWord(c.Of), c.page.Model.Equations
	subject, isComponent := strings.CutPrefix(c.Of[len(head):], ".")
	switch {
	case isComponent:
		return subject
	case head == "R0":
		return head
	case head == "eigenvalues":
		return "λ" + string(show(i+1))
	case head == "charpoly":
		return "a" + string(show(i+1))
	case head == c.Of && n == len(states) && c.Columns == 0:
		return states[i].Name
	}
	return ""
}

// EntryTable compares a tuple or a matrix entry by entry. Of a long one, it shows those that fail.
func (c *claim) EntryTable() markdown {
	if len(c.Entries) < 2 || len(c.Formula) > 0 && c.Verdict == result.Reproduced {
		return ""
	}
	entries, held := c.Entries, markdown("")
	if len(entries) > maxListed || c.Columns > 0 {
		entries = slices.DeleteFunc(slices.Clone(entries), func(e result.Entry) bool { return e.Verdict == result.Reproduced })
		if n := len(c.Entries) - len(entries); n > 0 && len(entries) > 0 {
			held = "<small>The table leaves out " + show(count(n, "entry that is", "entries that are")) + " reproduced.</small>"
		}
	}
	stated := "Printed"
	if c.Ours {
		stated = "Expected"
	}
	t := newTable("Entry", stated, "Recomputed", "Verdict")
	for _, e := range entries {
		t.add(c.page.prose(e.Name), c.page.prose(e.Printed), c.page.prose(e.Computed), badge(e.Verdict, e.Verdict))
	}
	return join("\n\n", t.shortened("entries"), held)
}

// ClaimTable lists every claim of the paper.
func (p *page) ClaimTable() markdown {
	t := newTable("Claim", "Verdict", "Printed", "Recomputed")
	for _, c := range p.Checked {
		if c.Ours {
			continue
		}
		name := c.Anchor() + "<small>" + escape(c.ID) + "</small>"
		if c.Detailed() {
			name = "<small>" + c.Link() + "</small>"
		}
		t.add(join(": ", escape(c.Where), c.Subject())+" "+name, c.Badge()+when(c.Qualifiers() != "", "<br><small>"+c.Qualifiers()+"</small>"), p.prose(c.PrintedText), p.prose(c.ComputedText))
	}
	return t.trimmed()
}

func capital(text string) string {
	if rest, ok := strings.CutPrefix(text, "the "); ok {
		return strings.ToUpper(rest[:1]) + rest[1:]
	}
	return text
}
