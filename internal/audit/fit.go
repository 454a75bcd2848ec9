package audit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fitting"
	"epirepro/internal/estimate"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// judgeOnData judges a claim that depends on the spec's data.
func (t *test) judgeOnData(j *Judgement) {
	if t.Formula != nil || t.When.Node != nil || t.Possible {
		j.undecided(errors.New("a result on data is checked as a printed value, so give `is`, without `when` or `possible`"))
		return
	}
	t.judgeOnce(j)
	if quantity.IsFitted(t.Of) && j.Verdict == result.Diverges {
		t.refit(j)
	}
	if j.Verdict == result.Diverges {
		t.tryOtherOrigin(j)
	}
}

// refit gives a printed estimate that is not ours its due: it is held while the rest are fitted
// again, and stands if the data do not reject it.
func (t *test) refit(j *Judgement) {
	fit, err := fitting.Of(t.own.Model)
	if err != nil || t.Is == nil || j.Comparison == nil {
		j.undecided(errors.New("it differs at our estimates, and only a printed number can be tried against the data"))
		return
	}
	ours := j.Comparison.Pairs[0].computed()
	if t.fitsElsewhere() {
		j.undecided(errors.New("it is " + ours + " at our estimates, and other estimates that fit as well were not tried; write it as a claim in the scenario that is fitted"))
		return
	}
	held, err := fit.Hold(t.target(fit), nearest(t.Is[0], j.Comparison.Real()))
	if err != nil {
		j.undecided(fmt.Errorf("the best fit gives %s, and %w", ours, err))
		return
	}
	losses := fmt.Sprintf("the %s is %s, against %s at the best fit", fitting.LossName(t.Spec.Fit.Loss), lossText(held.Loss), lossText(fit.Loss))
	switch {
	case held.IsAsGood:
		j.Verdict, j.Reason, j.Severity = result.Consistent, result.FitsAsWell, ""
		j.Message = fmt.Sprintf("The best fit gives %s, but the data do not reject the printed value. With it held and the rest fitted again, %s.", ours, losses)
	case held.IsReached:
		j.Message = fmt.Sprintf("The best fit gives %s, and the data reject the printed %s. With it held and the rest fitted again, %s.", ours, j.PrintedText, losses)
		if held.IsLocalOptimum {
			j.Message += " The printed value lies at a local optimum, where a search that starts nearby would stop."
		}
	default:
		j.Message = fmt.Sprintf("The best fit gives %s, and no estimates within the ranges give the printed %s.", ours, j.PrintedText)
	}
}

func lossText(loss float64) string { return printed.Format(loss, valueDigits) }

// fitsElsewhere reports a claim that draws on the fit of another scenario, or on many fits.
func (t *test) fitsElsewhere() (found bool) {
	t.Of.Walk(func(part *spec.Quantity) {
		found = found || quantity.IsFitted(part) && part.Kind != quantity.Fitted && part.Kind != quantity.Arithmetic
	})
	return found
}

// The work of reading a quantity once, in the units of estimate.Model.
const (
	readingWork = 20_000
	runWork     = 300_000
)

// target returns the claim's quantity as a function of the fit's unknowns.
func (t *test) target(fit *fitting.Result) estimate.Target {
	if t.Of.Unknown != "" {
		return estimate.TheUnknown(slices.Index(fit.Names, t.Of.Unknown))
	}
	work := readingWork
	if t.Of.NeedsRun() || t.Of.IsSearched() {
		work = runWork
	}
	return fit.Target(work, func(x []float64) (float64, error) {
		readings, err := t.read(fit.Supposing(x))
		if err != nil {
			return 0, err
		}
		return readings[0].Real(), nil
	})
}

// nearest returns the number, of all that a printed value may stand for, that is closest to ours.
func nearest(v printed.Value, ours float64) float64 {
	if v.Relation != "" {
		return v.Re.Value
	}
	return min(max(ours, v.Re.Value-v.Re.Unit/2), v.Re.Value+v.Re.Unit/2)
}

var otherOrigins = analysis.NewShared[*Audit]()

// tryOtherOrigin withdraws a divergence that rests on our own choice of the date of time 0.
func (t *test) tryOtherOrigin(j *Judgement) {
	other := otherOrigins.Get(t.own.Model, func(*analysis.Model) *Audit {
		if s := t.Spec.WithOtherOrigin(); s != nil {
			return New(t.ctx, s, t.progress)
		}
		return nil
	})
	if other != nil && other.Judge(t.Claim).Holds() {
		j.undecided(errors.New("it holds if time 0 is one row earlier or later than was assumed; give the data the date of time 0, as `start`"))
	}
}

// unidentifiable names what the spec's fit estimates and its data do not determine.
func (a *Audit) unidentifiable(c *analysis.Case) string {
	if a.Spec.Fit == nil || c.Scenario != a.Spec.Fit.Scenario {
		return ""
	}
	fit, err := fitting.Of(c.Model)
	if err != nil {
		return ""
	}
	var sentences []string
	for _, group := range fit.Confounded {
		how := "they can change together and leave the fit as it is"
		if known := fit.Combination(group); known != "" {
			how = "they determine only " + known
		}
		sentences = append(sentences, fmt.Sprintf("The data cannot tell %s apart: %s.", List(fit.Members(group)), how))
	}
	if names := fit.Undetermined(); names != nil {
		sentences = append(sentences, fmt.Sprintf("The data set no limit on %s: every value tried fits about as well.", List(names)))
	}
	return strings.Join(sentences, " ")
}
