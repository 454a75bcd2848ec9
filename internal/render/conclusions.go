package render

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epirepro/internal/result"
)

// A conclusion is a result.Conclusion on its page.
type conclusion struct {
	*result.Conclusion
	Number int // from 1, in the order of the spec

	page *page
}

// standingMarks gives each standing the mark and colour of a verdict.
var standingMarks = map[string]string{result.Stands: result.Reproduced, result.Open: result.Undecided, result.Falls: result.Diverges}

func standingBadge(standing string) markdown { return badge(standingMarks[standing], standing) }

// Judged lists the conclusions with a standing, or all of them for "".
func (p *page) Judged(standing string) []conclusion {
	var list []conclusion
	for i := range p.Conclusions {
		if standing == "" || standing == p.Conclusions[i].Standing {
			list = append(list, conclusion{&p.Conclusions[i], i + 1, p})
		}
	}
	return list
}

// Badge is the standing with its mark.
func (c conclusion) Badge() markdown { return standingBadge(c.Standing) }

// Statement is what the conclusion says, without a full stop.
func (c conclusion) Statement() markdown { return c.page.prose(withoutStop(c.Says)) }

func withoutStop(text string) string { return strings.TrimSuffix(oneLine(text), ".") }

// evidenceLength is the most characters, about two lines, in which a conclusion that stands cites
// its claims. The first is always cited.
const evidenceLength = 170

// Evidence gives, in plain text, the numbers that decide the conclusion.
func (c conclusion) Evidence() string {
	if decisive := c.page.byID[c.DecidedBy]; decisive != nil && c.Standing != result.Stands {
		return decisive.evidence()
	}
	text := ""
	for _, claim := range c.page.claims(c.RestsOn) {
		longer := strings.TrimSpace(text + " " + claim.outcome())
		if text != "" && len(longer) > evidenceLength {
			break
		}
		text = longer
	}
	return text
}

// evidence is the claim's message, after its subject unless the message names that itself.
func (c *claim) evidence() string {
	if c.When != "" || c.Verdict == result.Undecided {
		return c.Message
	}
	return c.subject() + ". " + c.Message
}

// outcome says in one sentence how a claim that holds came out.
func (c *claim) outcome() string {
	text := c.subject()
	isStatement := strings.HasSuffix(c.Says, ".") || len(c.Formula) > 0 // it needs no value after it
	if !isStatement {
		text += ": " + cmp.Or(c.Value(), c.PrintedText)
	}
	switch {
	case c.isProved():
		text += " (proved)"
	case c.Samples > 0:
		text += " (holds at " + count(c.Samples, "point", "points") + ")"
	}
	return text + "."
}

// restingOn lists the numbers of the conclusions that rest on any of the claims.
func (p *page) restingOn(ids ...string) []int {
	var numbers []int
	for _, c := range p.Judged("") {
		if slices.ContainsFunc(c.RestsOn, func(id string) bool { return slices.Contains(ids, id) }) {
			numbers = append(numbers, c.Number)
		}
	}
	return numbers
}

// lettered names conclusions by letter, since papers give their own ones numbers.
func lettered(numbers []int) string {
	noun := "conclusion "
	if len(numbers) > 1 {
		noun = "conclusions "
	}
	return noun + string(series(each(numbers, func(n int) markdown { return markdown(letter(n)) })))
}

func letter(n int) string {
	if n > 26 {
		return strconv.Itoa(n)
	}
	return string(rune('A' + n - 1))
}

// Letter is the conclusion's name on the page.
func (c conclusion) Letter() string { return letter(c.Number) }

// Answer is the sentence that a report opens with.
func (p *page) Answer() string {
	return cmp.Or(standings(p.Summary), p.ClaimsAnswer())
}

// standings counts the conclusions by standing, or is "" if there are none.
func standings(s result.Summary) string {
	stand := s.Conclusions - s.Falling - s.Open
	var parts []string
	for _, part := range []struct {
		n         int
		one, many string
	}{{s.Falling, "falls", "fall"}, {s.Open, "is open", "are open"}, {stand, "stands", "stand"}} {
		switch {
		case part.n == 0:
		case s.Conclusions == 1:
			return "The one conclusion checked " + part.one + "."
		case part.n == s.Conclusions:
			return fmt.Sprintf("%s conclusions checked %s.", all(part.n), part.many)
		default:
			parts = append(parts, count(part.n, part.one, part.many))
		}
	}
	if parts == nil {
		return ""
	}
	return fmt.Sprintf("Of the %d conclusions checked, %s.", s.Conclusions, series(each(parts, escape)))
}

func all(n int) string {
	if n == 2 {
		return "Both"
	}
	return fmt.Sprint("All ", n)
}

// ClaimsAnswer says how the paper's claims came out, and how many causes the divergences have.
func (p *page) ClaimsAnswer() string {
	s := p.Summary
	switch {
	case s.Claims == 0:
		return "The spec lists no claims, so nothing that the paper prints has been checked."
	case s.Undecided == s.Claims:
		return "No claim could be decided, so this report says nothing for or against the paper’s results."
	case s.Diverges > 0:
		return p.divergences()
	case s.Undecided > 0:
		return fmt.Sprintf("No claim diverges: %s, and %d could not be decided.", count(s.Claims-s.Undecided, "holds", "hold"), s.Undecided)
	case s.Claims == 1:
		return "The one claim checked holds."
	}
	return all(s.Claims) + " claims checked hold."
}

func (p *page) divergences() string {
	s := p.Summary
	text := fmt.Sprintf("%d of the %d claims checked diverge from the recomputation, from %s", s.Diverges, s.Claims, count(len(p.Causes), "cause", "causes"))
	if s.Claims == 1 {
		text = "The one claim checked diverges from the recomputation"
	} else if s.Diverges == 1 {
		text = fmt.Sprintf("1 of the %d claims checked diverges from the recomputation", s.Claims)
	}
	decisive := p.decisiveCauses()
	switch {
	case s.Conclusions > 0:
		return text + "."
	case s.Diverges == 1 && decisive == 1:
		return text + ", and it changes a conclusion."
	case s.Diverges == 1:
		return text + ", but it changes no conclusion."
	case decisive == 0:
		return text + "; none changes a conclusion."
	}
	return text + "; " + count(decisive, "cause changes", "causes change") + " a conclusion."
}

// ScenarioKey says what the names of the paper's scenarios stand for, for a reader without the spec.
func (p *page) ScenarioKey() markdown {
	var parts []markdown
	for _, s := range p.PaperScenarios() {
		if meaning := join(", ", p.prose(s.About), escape(s.Where)); meaning != "" && p.Several() {
			parts = append(parts, escape(s.Name)+" ("+meaning+")")
		}
	}
	return series(parts)
}
