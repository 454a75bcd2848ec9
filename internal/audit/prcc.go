package audit

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/uncertainty"
)

const (
	usualPRCCSamples = 1000 // what a paper is taken to have drawn, if it does not say
	failedShare      = 10   // when more than one sample in this many fails, the rest may be biased
)

// Study returns the samples that the spec's uncertainty section asks for.
func (a *Audit) Study() (study *uncertainty.Study, err error) {
	if u := a.Spec.Uncertainty; a.study == nil {
		problem := quantity.Study(a.Case(u.Scenario).Model, u.Of, u.Samples)
		problem.Progress = func(done, total int) { a.progress("samples", done, total) }
		a.study, err = uncertainty.Sample(a.ctx, problem)
	}
	return a.study, err
}

// judgePRCC compares a printed PRCC with the spread that sampling alone would give it.
func (a *Audit) judgePRCC(j *Judgement) {
	c, u := j.Source, a.Spec.Uncertainty
	m := a.Case(u.Scenario)
	k := slices.Index(quantity.Ranged(m.Model), u.Scenario.Parameter(c.Of.Parameter))
	study, err := a.Study()
	switch {
	case err != nil:
	case k < 0:
		err = errors.New(c.Of.Parameter + " has no range, so it is not sampled")
	case study.Failed > u.Samples/failedShare:
		err = fmt.Errorf("%d of the %d samples failed, and the paper may have treated those differently", study.Failed, u.Samples)
	case math.IsNaN(study.PRCC()[k].Value):
		err = errors.New(u.Of.Text + " does not vary over the samples")
	}
	if err != nil {
		j.undecided(err)
		return
	}
	theirs := min(u.Samples, usualPRCCSamples)
	if c.Samples > 0 {
		theirs = min(u.Samples, c.Samples)
	}
	v, got, spread := c.Is[0], study.PRCC()[k].Value, study.PRCCRanges(theirs)[k]
	j.Computed, j.ComputedText, j.Samples = result.Number(got), printed.Format(got, 3), u.Samples
	band := fmt.Sprintf("The samples give %s, and another %d would give %s to %s", j.ComputedText, theirs, printed.Format(spread.Low, 3), printed.Format(spread.High, 3))
	low, high := correlationsMeant(v)
	switch {
	case spread.Low == -1 && spread.High == 1:
		j.undecided(errors.New("there are too few samples to bound the sampling error"))
	case low <= spread.High && spread.Low <= high:
		j.Verdict, j.Message = result.Reproduced, band+", so the printed value is within sampling error."
	case u.Assumed:
		j.undecided(fmt.Errorf("the samples give %s, but from ranges that are assumed rather than the paper's", j.ComputedText))
	default:
		j.Verdict, j.Severity, j.Message = result.Diverges, result.Minor, band+"; the paper prints "+v.Text+"."
		if math.Abs(v.Re.Value-got) > majorError*math.Abs(got) {
			j.Severity = result.Major
		}
	}
}

// correlationsMeant returns the interval of correlations that a printed value or bound stands for.
func correlationsMeant(v printed.Value) (low, high float64) {
	switch {
	case v.Relation == "":
		return v.Re.Value - v.Re.Unit/2, v.Re.Value + v.Re.Unit/2
	case v.Relation[0] == '>':
		return v.Re.Value, 1
	}
	return -1, v.Re.Value
}
