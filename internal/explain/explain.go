// Package explain looks for the smallest edit that would make a diverging claim hold: other
// parameter values, a slip in a formula or in the equations, another start, lost signs, or another wrong formula that it follows from.
//
// Every explanation is a hypothesis. It is strong only if it accounts for clearly more printed
// digits than it spends on saying what to change. All searches are bounded by counts of work.
package explain

import (
	"cmp"
	"context"
	"slices"

	"epirepro/internal/audit"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
)

// A hypothesis is an explanation of one claim, with what is needed to rank and group it.
type hypothesis struct {
	result.Explanation
	score float64 // digits explained, less digits spent
	cause cause
}

// A cause is what several claims' hypotheses have in common.
type cause struct{ key, title, message string }

// strongBy is the margin, in decimal digits, that makes an explanation strong: chance gives a fit
// that good about one time in a hundred.
const strongBy = 2.0

// formulaScore puts a formula that holds at every sample above any fit to printed digits.
const formulaScore = 100

// mostOffered is the number of hypotheses that a claim shows.
const mostOffered = 3

func strength(strong bool) string {
	if strong {
		return result.Strong
	}
	return result.Weak
}

type explainer struct {
	*audit.Audit
	ctx       context.Context
	all       []*audit.Judgement
	published *audit.Judgement // of the formula for R0, or nil
	found     map[*audit.Judgement][]hypothesis
}

// Explain adds explanations to the diverging claims, and groups those claims by cause.
func Explain(ctx context.Context, a *audit.Audit, all []*audit.Judgement, progress func(stage string, done, total int)) []result.Cause {
	e := &explainer{Audit: a, ctx: ctx, all: all, published: a.Published(), found: map[*audit.Judgement][]hypothesis{}}
	diverging := e.diverging()
	repairs := &repairer{e, paperBudget}
	for i, j := range diverging {
		progress("explanations", i, len(diverging))
		if ctx.Err() == nil {
			e.controlSlip(j)
			e.follows(j)
			e.signs(j)
			repairs.repair(j)
		}
	}
	s := e.newSearcher()
	s.searchSlips(mostChanged)
	s.fitPictures()
	s.offer()
	e.initialSlips()
	e.equationSlips()
	for _, j := range diverging {
		for _, h := range e.found[j][:min(mostOffered, len(e.found[j]))] {
			if h.Explains == nil {
				h.Explains = e.sharing(diverging, h)
			}
			j.Explanations = append(j.Explanations, h.Explanation)
		}
	}
	return e.group(diverging)
}

func (e *explainer) diverging() []*audit.Judgement {
	return slices.DeleteFunc(slices.Clone(e.all), func(j *audit.Judgement) bool { return j.Verdict != result.Diverges })
}

func (e *explainer) judgement(id string) *audit.Judgement {
	if i := slices.IndexFunc(e.all, func(j *audit.Judgement) bool { return j.ID == id }); i >= 0 {
		return e.all[i]
	}
	return nil
}

// add keeps a claim's hypotheses in order: the strong first, and then by score.
func (e *explainer) add(j *audit.Judgement, h hypothesis) {
	e.found[j] = append(e.found[j], h)
	slices.SortStableFunc(e.found[j], func(a, b hypothesis) int {
		return cmp.Or(cmp.Compare(a.Strength, b.Strength), cmp.Compare(b.score, a.score))
	})
}

// isDiagnosed reports a claim whose cause the spec states. It gets only the quick searches.
func (e *explainer) isDiagnosed(j *audit.Judgement) bool {
	for _, stated := range e.Spec.Causes {
		if slices.Contains(stated.Claims, j.ID) {
			return true
		}
	}
	return false
}

// settled reports whether a claim already has a strong explanation.
func (e *explainer) settled(j *audit.Judgement) bool {
	return slices.ContainsFunc(e.found[j], func(h hypothesis) bool { return h.Strength == result.Strong })
}

// sharing lists the claims that have a hypothesis with the same cause.
func (e *explainer) sharing(diverging []*audit.Judgement, h hypothesis) (ids []string) {
	for _, j := range diverging {
		if slices.ContainsFunc(e.found[j], func(o hypothesis) bool { return o.cause.key == h.cause.key }) {
			ids = append(ids, j.ID)
		}
	}
	return ids
}

// causeOf returns the cause of a claim's best explanation, if that is strong. A claim that follows
// from another has the other's cause.
func (e *explainer) causeOf(j *audit.Judgement) (c cause, strong bool) {
	if !e.settled(j) {
		c = cause{key: "claim " + j.ID, title: headline(j), message: "No small change explains this."}
		switch isTheorem := j.Source.When.Node != nil || j.Source.Of.Syntax().General; {
		case isTheorem && j.Source.Formula == nil && !j.Source.Possible:
			c.message = "One counterexample is enough to refute a general statement."
		case quantity.IsFitted(j.Source.Of):
			c.message = "An estimate comes from the data, so no slip in the parameters is sought."
		case e.found[j] != nil:
			c.message = "No small change explains this convincingly."
		}
		return c, false
	}
	best := e.found[j][0]
	if source := e.judgement(best.Source); source != nil {
		return e.causeOf(source)
	}
	return best.cause, true
}

func badness(j *audit.Judgement) int {
	switch {
	case j.Overturns():
		return 2
	case j.Severity == result.Major:
		return 1
	}
	return 0
}

func (e *explainer) group(diverging []*audit.Judgement) []result.Cause {
	slices.SortStableFunc(diverging, func(a, b *audit.Judgement) int { return badness(b) - badness(a) })
	type ranked struct {
		result.Cause
		key     string
		badness int
	}
	var list []ranked
	for _, j := range diverging {
		c, strong := e.causeOf(j)
		k := slices.IndexFunc(list, func(r ranked) bool { return r.key == c.key })
		if k < 0 {
			k, list = len(list), append(list, ranked{result.Cause{Title: c.title, Message: c.message, Severity: j.Severity}, c.key, badness(j)})
		}
		list[k].Claims = append(list[k].Claims, j.ID)
		if strong {
			list[k].Strength = result.Strong
		}
	}
	slices.SortStableFunc(list, func(a, b ranked) int { return cmp.Or(b.badness-a.badness, len(b.Claims)-len(a.Claims)) })
	causes := []result.Cause{}
	for _, r := range list {
		causes = append(causes, r.Cause)
	}
	return causes
}
