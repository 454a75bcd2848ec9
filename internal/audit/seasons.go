package audit

import (
	"errors"
	"fmt"

	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// allowForSeasons corrects a trial about the end of a periodic run that goes on oscillating.
// Papers call that end disease-free or endemic all the same, and a number for it may be a mean.
func (t *test) allowForSeasons(r *trial) {
	isOpen := r.outcome == unknown && t.Word != "" && r.comparison != nil
	if r.outcome != fails && !isOpen || !r.at.IsPeriodic() || t.Of.Point != spec.Limit {
		return
	}
	end, err := runs.Limit(r.at)
	isOtherWord := t.Word != "" && t.Word != spec.DFE && t.Word != spec.Endemic
	if err != nil || end.Kind != fate.Oscillates || isOtherWord {
		return
	}
	switch word := quantity.SeasonalEnd(r.at, end); {
	case t.Word == "" && r.cause == nil: // what it is about does settle, and differs
	case t.Word == "":
		r.outcome, r.cause = unknown, errors.New("the run goes on moving with the seasons, so it has no one final value")
	case word == "":
		r.outcome, r.cause = unknown, errors.New("the run goes on moving with the seasons, and it is not clear whether the infection lasts")
	case word == t.Word:
		r.outcome, r.comparison.Word, r.cause = holds, word, nil
	default:
		r.comparison.Word = word
	}
}

// remarkOnAveraging says so where a printed R0 diverges because it is the averaged one.
func (t *test) remarkOnAveraging(j *Judgement) {
	if j.Verdict != result.Diverges || t.Of.Kind != quantity.R0 || !t.own.IsPeriodic() {
		return
	}
	if t.under(generation.Averaged, nil).try(t.own, nil).outcome != holds {
		return
	}
	j.Message += " What the paper gives is the R0 of the equations averaged over the period, which is not their threshold"
	r0, _ := generation.R0(t.own)
	if averaged, _ := generation.Averaged(t.own); (averaged-1)*(r0-1) < 0 {
		j.Message += fmt.Sprintf(": here it is %s, on the wrong side of 1", nearOne(averaged))
	}
	j.Message += "."
}
