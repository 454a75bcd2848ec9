package render

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"epirepro/internal/result"
)

// An index is the papers of one build, worst first, and in groups by their worst result.
type index struct {
	Rows                                        rows
	Failed, Major, Minor, Open, Hold, Unchecked rows
	// These divide the papers of Major and Minor afresh: those with a conclusion that falls, those with
	// a major divergence whose spec lists no conclusions, and the rest.
	Falling, Unweighed, Slips rows
	Total                     result.Summary
}

type rows []Row

// maxDetailed is how many papers have their conclusions listed. It keeps an index of a thousand
// within the 512 kB that GitHub renders.
const maxDetailed = 50

func newIndex(all []Row) *index {
	x := &index{Rows: slices.SortedStableFunc(slices.Values(all), worseFirst)}
	for i := maxDetailed; i < len(x.Rows); i++ {
		x.Rows[i].Conclusions, x.Rows[i].Fault = nil, ""
	}
	for _, row := range x.Rows {
		s, group := row.Summary, &x.Hold
		switch {
		case row.Failure != "":
			group = &x.Failed
		case s.Major > 0:
			group = &x.Major
		case s.Diverges > 0:
			group = &x.Minor
		case s.Findings+s.Undecided+s.Open > 0:
			group = &x.Open
		case s.Claims == 0:
			group = &x.Unchecked
		}
		*group = append(*group, row)
		switch {
		case s.Falling > 0:
			x.Falling = append(x.Falling, row)
		case s.Major > 0 && s.Conclusions == 0:
			x.Unweighed = append(x.Unweighed, row)
		case s.Diverges > 0:
			x.Slips = append(x.Slips, row)
		}
		x.Total.Claims += s.Claims
		x.Total.Reproduced += s.Reproduced
		x.Total.Consistent += s.Consistent
		x.Total.Diverges += s.Diverges
		x.Total.Undecided += s.Undecided
		x.Total.Major += s.Major
		x.Total.Accepted += s.Accepted
		x.Total.Findings += s.Findings
	}
	return x
}

// Table compares the papers' counts. Only users' templates show it.
func (list rows) Table() markdown {
	t := newTable("Paper", "Diverge", "Undecided", "Consistent", "Reproduced", "Findings")
	for _, row := range list {
		s := row.Summary
		about := row.source()
		t.add(join("<br>", row.Link(), when(about != "", "<small>"+about+"</small>"), row.lead()),
			counted(result.Diverges, s.Diverges)+aside(s.Major, "major")+aside(s.Accepted, "accepted"), counted(result.Undecided, s.Undecided),
			counted(result.Consistent, s.Consistent), counted(result.Reproduced, s.Reproduced), counted(finding, s.Findings))
	}
	return t.trimmed()
}

// Link is the paper's title, and leads to its report.
func (row Row) Link() markdown {
	return "[" + cmp.Or(escape(row.Title), escape(row.ID)) + "](" + pathLink(row.ID) + "/report.md)"
}

func (row Row) source() markdown {
	return join(" · ", escape(row.Byline), when(escape(row.Title) != "" && row.Title != row.ID, escape(row.ID)))
}

// About names the authors and the spec, and counts the verdicts.
func (row Row) About() markdown { return join(" · ", row.source(), verdicts(row.Summary)) }

// Gist says what becomes of the paper's conclusions, and why.
func (row Row) Gist() markdown {
	var cause markdown
	switch {
	case row.Causes == 1:
		cause = "One cause: " + row.lead() + "."
	case row.Causes > 1:
		cause = "The first of " + show(row.Causes) + " causes: " + row.lead() + "."
	}
	answer := standings(row.Summary)
	if answer == "" && row.Decisive > 0 {
		answer = count(row.Decisive, "cause changes", "causes change") + " a conclusion."
	}
	return join(" ", when(answer != "", "**"+escape(answer)+"**"), cause, when(row.Fault != "", "In the equations: "+row.prose(row.Fault)))
}

// Standings lists the conclusions, each with what decides it.
func (row Row) Standings() markdown {
	return join("\n", each(row.Conclusions, func(c Standing) markdown {
		return "- " + standingBadge(c.Standing) + " " + row.prose(c.Says) + ".<br><small>" + row.prose(c.Evidence) + "</small>"
	})...)
}

func (row Row) lead() markdown {
	return row.prose(withoutStop(row.Lead)) + when(row.Guess, " (a hypothesis)")
}

func (row Row) prose(text string) markdown {
	p := page{names: map[string]bool{}}
	for _, name := range row.Names {
		p.names[name] = true
	}
	return p.prose(text)
}

func counted(verdict string, n int) markdown { return when(n > 0, badge(verdict, strconv.Itoa(n))) }

func aside(n int, what markdown) markdown {
	return when(n > 0, "<br><small>"+show(n)+"\u00a0"+what+"</small>")
}

// verdicts is a tally that does not count major divergences, which are of two kinds.
func verdicts(s result.Summary) markdown {
	s.Major = 0
	return tally(s)
}

// tally writes the counts that are not 0, worst first.
func tally(s result.Summary) markdown {
	part := func(verdict string, n int, one, many string) markdown {
		return when(n > 0, badge(verdict, count(n, one, many)))
	}
	return join(" · ",
		part(result.Diverges, s.Diverges, "diverges", "diverge")+when(s.Major > 0, "\u00a0("+show(s.Major)+"\u00a0major)"),
		part(result.Undecided, s.Undecided, "undecided", "undecided"),
		part(result.Consistent, s.Consistent, "consistent", "consistent"),
		part(result.Reproduced, s.Reproduced, "reproduced", "reproduced"),
		part(finding, s.Findings, "finding", "findings"))
}

// Excerpt is the start of a failed spec's errors, as a code block, so that carets stay in line.
func (row Row) Excerpt() markdown {
	lines := strings.Split(row.Failure, "\n")
	if len(lines) > maxListed {
		lines = append(lines[:maxListed], "…")
	}
	return codeBlock(strings.Join(lines, "\n"))
}
