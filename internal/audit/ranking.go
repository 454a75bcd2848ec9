package audit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// judgePRCCRanking compares a printed order with the PRCCs. Two parameters that another sample of
// the paper's size could put either way round may come in either order.
func (a *Audit) judgePRCCRanking(j *Judgement) {
	c, u := j.Source, a.Spec.Uncertainty
	study, err := a.Study()
	if err == nil && study.Failed > u.Samples/failedShare {
		err = fmt.Errorf("%d of the %d samples failed, and the paper may have treated those differently", study.Failed, u.Samples)
	}
	if err != nil {
		j.undecided(err)
		return
	}
	spreads := study.PRCCRanges(min(u.Samples, cmp.Or(c.Samples, usualPRCCSamples)))
	var list []quantity.Ranked
	for k, i := range quantity.Ranged(a.Case(u.Scenario).Model) {
		low, high := spreads[k].Low, spreads[k].High
		list = append(list, quantity.Ranked{Name: u.Scenario.Parameters[i].Name, Value: study.PRCC()[k].Value, Low: max(0, low, -high), High: max(high, -low)})
	}
	for _, name := range spec.SplitList(c.Word) {
		if !slices.ContainsFunc(list, func(r quantity.Ranked) bool { return r.Name == name && !math.IsNaN(r.Value) }) {
			j.undecided(errors.New(name + " has no PRCC: it has no range, or the samples do not vary"))
			return
		}
	}
	reading := quantity.Rank(list, c.Word)
	j.Computed, j.ComputedText, j.Samples = reading.Word, reading.Word, u.Samples
	switch contrast := quantity.Contrast(c.Of, reading, c.Word); {
	case reading.Word == c.Word:
		j.Verdict, j.Message = result.Reproduced, "Within sampling error, "+quantity.Sentence(c.Of, c.Word)+": "+reading.Because+"."
	case u.Assumed:
		j.undecided(errors.New(contrast + ", but from ranges that are assumed rather than the paper's"))
	default:
		j.Verdict, j.Severity, j.Message = result.Diverges, result.Major, capital(contrast)+"."
	}
}
