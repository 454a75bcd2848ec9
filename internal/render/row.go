package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/result"
)

// A Row is the little that the index needs of one paper.
type Row struct {
	ID      string         `json:"id"`
	Title   string         `json:"title,omitempty"`
	Byline  string         `json:"byline,omitempty"` // such as Ross et al. (1911)
	Summary result.Summary `json:"summary"`
	Lead    string         `json:"lead,omitempty"`  // the title of the worst cause
	Names   []string       `json:"names,omitempty"` // the model's names in the row's sentences, to typeset
	Guess   bool           `json:"guess,omitempty"` // Lead is a hypothesis

	Causes      int        `json:"causes,omitempty"`
	Decisive    int        `json:"decisive,omitempty"` // the causes that change a conclusion
	Fault       string     `json:"fault,omitempty"`    // the first finding about the equations that no cause covers
	Conclusions []Standing `json:"conclusions,omitempty"`

	Failure string `json:"failure,omitempty"` // why there is no report
}

// NewRow returns the row of a report.
func NewRow(rep *result.Report) Row {
	p := newPage(rep)
	row := Row{
		ID: rep.ID, Title: cmp.Or(rep.Title, rep.Paper.Title), Byline: byline(rep.Paper), Summary: rep.Summary,
		Causes: len(rep.Causes), Decisive: p.decisiveCauses(),
	}
	if len(rep.Causes) > 0 {
		row.Lead, row.Guess = rep.Causes[0].Title, rep.Causes[0].Strength != ""
	}
	if faults := p.Faults(); len(faults) > 0 {
		row.Fault = faults[0].Message
	}
	text := row.Lead + " " + row.Fault
	for _, c := range p.Judged("") {
		standing := Standing{withoutStop(c.Says), c.Standing, c.Evidence()}
		row.Conclusions = append(row.Conclusions, standing)
		text += " " + standing.Says + " " + standing.Evidence
	}
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isWordPart(r) }) {
		if p.names[word] && !slices.Contains(row.Names, word) {
			row.Names = append(row.Names, word)
		}
	}
	return row
}

// A Standing is a conclusion as the index shows it.
type Standing struct {
	Says     string `json:"says"`
	Standing string `json:"standing"`
	Evidence string `json:"evidence"`
}

// FailedRow returns the row of a spec that did not load.
func FailedRow(id, message string) Row {
	return Row{ID: id, Failure: cmp.Or(strings.TrimSpace(message), "the spec did not load")}
}

func byline(p result.Paper) string {
	names := strings.Join(p.Authors, " and ")
	if len(p.Authors) > 2 {
		names = p.Authors[0] + " et al."
	}
	if names == "" || p.Year == "" {
		return names + p.Year
	}
	return names + " (" + p.Year + ")"
}

// Line returns a row's counts as one plain line.
func Line(row Row) string {
	if row.Failure != "" {
		first, _, _ := strings.Cut(row.Failure, "\n")
		return "not built: " + first
	}
	s := row.Summary
	var parts []string
	add := func(n int, one, many string) {
		if n > 0 {
			parts = append(parts, count(n, one, many))
		}
	}
	if s.Claims == 0 {
		parts = append(parts, "no claims")
	}
	add(s.Reproduced, "reproduced", "reproduced")
	add(s.Consistent, "consistent", "consistent")
	add(s.Diverges, "diverges", "diverge")
	if s.Major > 0 && s.Diverges > 0 {
		parts[len(parts)-1] += fmt.Sprintf(" (%d major)", s.Major)
	}
	add(s.Undecided, "undecided", "undecided")
	add(s.Findings, "finding", "findings")
	add(s.Ours, "check of ours", "checks of ours")
	line := strings.Join(parts, ", ")
	if s.Conclusions > 0 {
		line += ". " + withoutStop(standings(s))
	}
	return line
}

// count writes n with the word that agrees with it.
func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// worseFirst orders rows: specs that did not load, then by the conclusions that fall, causes that change one,
// major divergences, all divergences, findings and undecided claims.
func worseFirst(a, b Row) int {
	s, t := a.Summary, b.Summary
	return cmp.Or(
		cmp.Compare(min(len(b.Failure), 1), min(len(a.Failure), 1)),
		cmp.Compare(t.Falling, s.Falling),
		cmp.Compare(b.Decisive, a.Decisive),
		cmp.Compare(t.Major, s.Major),
		cmp.Compare(t.Diverges, s.Diverges),
		cmp.Compare(t.Open, s.Open),
		cmp.Compare(t.Findings, s.Findings),
		cmp.Compare(t.Undecided, s.Undecided),
		cmp.Compare(a.ID, b.ID),
	)
}
