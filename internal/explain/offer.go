package explain

import (
	"cmp"
	"fmt"
	"slices"

	"epirepro/internal/analysis/generation"
	"epirepro/internal/audit"
	"epirepro/internal/printed"
	"epirepro/internal/result"
)

const (
	rivalledBy  = 1 // a slip that is so many digits behind the best is ten times less likely
	breakMargin = 4 // more digits are needed to be strong, for each claim that a slip breaks
)

func (s *searcher) repairedBy(c *slip) []*audit.Judgement {
	return slices.DeleteFunc(slices.Clone(s.all), func(j *audit.Judgement) bool { return c.repairs[j] == nil })
}

func better(a, b *slip) int { return cmp.Compare(b.score+b.hint, a.score+a.hint) }

// offer gives each diverging claim the best slips that repair it.
func (s *searcher) offer() {
	diverging := s.diverging()
	ranked := func(j *audit.Judgement) []*slip {
		list := slices.DeleteFunc(slices.Clone(s.pool), func(c *slip) bool { return c.repairs[j] == nil })
		slices.SortStableFunc(list, better)
		// Two values of the same parameters are one idea.
		var ideas []*slip
		for _, c := range list {
			if len(ideas) < mostOffered && !slices.ContainsFunc(ideas, func(o *slip) bool { return slices.Equal(o.names, c.names) }) {
				ideas = append(ideas, c)
			}
		}
		return ideas
	}
	for _, j := range diverging {
		for _, c := range ranked(j) {
			if !c.checked {
				s.checkWords(c)
			}
		}
	}
	for _, j := range diverging {
		list, offered := ranked(j), [][]string(nil)
		for _, c := range list {
			if c.score < strongBy && s.settled(j) || list[0].score-c.score > 3*strongBy {
				break
			}
			isRivalled := list[0].score+list[0].hint-c.score-c.hint >= rivalledBy
			strong := c.score >= strongBy+breakMargin*float64(len(c.breaks)) && !isRivalled && !isOneShortNumber(s.repairedBy(c), shortDigits)
			// Several free values can be made to fit anything.
			isOverfitted := len(c.names) > 1 && c.score <= 0
			part := s.needed(j, c)
			if !isOverfitted && !slices.ContainsFunc(offered, func(names []string) bool { return slices.Equal(names, part.names) }) {
				s.add(j, s.phrase(j, part, c, strong))
				offered = append(offered, part.names)
			}
		}
	}
}

// needed returns the one change of several that alone repairs a claim, if there is one.
func (s *searcher) needed(j *audit.Judgement, c *slip) *slip {
	for k := 0; len(c.names) > 1 && j.Source.Is != nil && k < len(c.names); k++ {
		part := &slip{names: c.names[k : k+1], guesses: c.guesses[k : k+1], from: c.from, only: c.only}
		s.judge(part)
		if part.repairs[j] != nil && part.repairs[j].whole() {
			return part
		}
	}
	return c
}

// phrase words the slip c for one claim. It is all or part of the slip whole.
func (s *searcher) phrase(j *audit.Judgement, c, whole *slip, strong bool) hypothesis {
	e := result.Explanation{Kind: result.ParameterSlip, Strength: strength(strong), Breaks: c.breaks}
	for k, name := range c.names {
		e.Changes.Add(name, result.Number(c.guesses[k].value))
	}
	for _, other := range s.repairedBy(c) {
		e.Explains = append(e.Explains, other.ID)
	}
	if c.only != nil && len(s.Spec.Scenarios) > 1 {
		e.Scenario = c.only.Name
	}
	r := c.repairs[j]
	subject := "The printed value would follow"
	switch {
	case j.Source.Of.Printed != nil:
		subject = "The picture would follow"
	case j.Source.Word != "":
		subject = "This would hold"
	case r.flipped != nil:
		subject = "The printed sizes would follow"
	case r.agreeing < r.all:
		subject = fmt.Sprintf("%d of %d entries would follow", r.agreeing, r.all)
	case r.all > 1:
		subject = "The printed values would follow"
	}
	e.Message = subject + " from " + s.contrast(c)
	if r.by == published && s.published.Verdict != result.Reproduced {
		e.Message += ", by the paper's own formula for R0"
	} else if r.by >= otherwise {
		e.Message += ", if the paper means " + generation.Conventions(s.Case(j.Source.Scenario))[r.by-otherwise].About()
	}
	e.Message += "."
	if r.flipped != nil {
		e.Message += " Even then, " + signsOf(j.Source.Of, r.flipped) + "."
	}
	if c.breaks != nil {
		e.Message += " But it would break what now holds: " + s.cite(c.breaks) + "."
	}
	extent := "The printed values below"
	for _, r := range whole.repairs {
		if !r.whole() {
			extent = "Nearly all the printed values below"
		}
	}
	message := extent + " would follow from " + s.contrast(whole) + "."
	return hypothesis{e, whole.score + whole.hint, cause{fmt.Sprint(whole.names, whole.values(), whole.only != nil), "The printed numbers fit " + s.listed(whole), message}}
}

// cite names claims as an author would look for them.
func (s *searcher) cite(ids []string) string {
	var places []string
	for _, j := range s.all {
		if place := j.Of + " in " + j.Where; slices.Contains(ids, j.ID) && j.Where != "" && !slices.Contains(places, place) {
			places = append(places, place)
		} else if slices.Contains(ids, j.ID) && j.Where == "" {
			places = append(places, j.ID)
		}
	}
	return audit.List(places)
}

func (s *searcher) listed(c *slip) string {
	return audit.Values(len(c.names), func(k int) (string, float64) { return c.names[k], c.guesses[k].value }, 10)
}

// contrast sets the changed values beside the stated ones.
func (s *searcher) contrast(c *slip) string {
	var stated []string
	for _, name := range c.names {
		stated = append(stated, printed.Format(s.Case(c.from).P[c.from.Parameter(name)], 10))
	}
	text := s.listed(c)
	if c.only != nil && len(s.Spec.Scenarios) > 1 {
		text += " in scenario " + c.only.Name
	}
	text += ", where the paper states " + audit.List(stated)
	if why := c.guesses[0].why; why != "" && why == c.guesses[len(c.guesses)-1].why {
		text += " (" + why + ")"
	}
	return text
}
