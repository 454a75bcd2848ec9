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
	Total                                       result.Summary
}

type rows []Row

func newIndex(all []Row) *index {
	x := &index{Rows: slices.SortedStableFunc(slices.Values(all), worseFirst)}
	for _, row := range x.Rows {
		s, group := row.Summary, &x.Hold
		switch {
		case row.Failure != "":
			group = &x.Failed
		case s.Major > 0:
			group = &x.Major
		case s.Diverges > 0:
			group = &x.Minor
		case s.Findings+s.Undecided > 0:
			group = &x.Open
		case s.Claims == 0:
			group = &x.Unchecked
		}
		*group = append(*group, row)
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

// Table compares the papers.
func (list rows) Table() markdown {
	t := newTable("Paper", "Diverge", "Undecided", "Consistent", "Reproduced", "Findings")
	for _, row := range list {
		s := row.Summary
		title := cmp.Or(escape(row.Title), escape(row.ID))
		about := join(" · ", escape(row.Byline), when(title != escape(row.ID), escape(row.ID)))
		t.add(join("<br>", "["+title+"]("+pathLink(row.ID)+"/report.md)", when(about != "", "<small>"+about+"</small>"), row.lead()),
			counted(result.Diverges, s.Diverges)+aside(s.Major, "major")+aside(s.Accepted, "accepted"), counted(result.Undecided, s.Undecided),
			counted(result.Consistent, s.Consistent), counted(result.Reproduced, s.Reproduced), counted(finding, s.Findings))
	}
	return t.trimmed()
}

func (row Row) lead() markdown {
	p := page{names: map[string]bool{}}
	for _, name := range row.Names {
		p.names[name] = true
	}
	return when(row.Guess, "Hypothesis: ") + p.prose(row.Lead)
}

func counted(verdict string, n int) markdown { return when(n > 0, badge(verdict, strconv.Itoa(n))) }

func aside(n int, what markdown) markdown {
	return when(n > 0, "<br><small>"+show(n)+"\u00a0"+what+"</small>")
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
