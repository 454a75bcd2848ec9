// Package audit gives each claim of a paper its verdict, and checks the model itself.
//
// It accuses only on evidence: whatever cannot be computed, or is within rounding of a tie, is
// undecided, and a counterexample from a sample is confirmed with the full search first.
package audit

import (
	"context"
	"fmt"

	"epirepro/internal/analysis"
	"epirepro/internal/condition"
	"epirepro/internal/model"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
	"epirepro/internal/uncertainty"
)

// An Audit judges the claims of one paper. It is for one goroutine.
type Audit struct {
	Spec *spec.Spec

	ctx      context.Context
	progress func(stage string, done, total int)
	cases    map[*spec.Scenario]*analysis.Case
	samplers map[samplerKey]*sampler
	study    *uncertainty.Study
	formula  *Judgement // of r0.published

	conditions map[conditionKey]*condition.Condition
	readings   map[readingsKey][]reading
	isRestated bool // this is the audit of another reading, which needs only verdicts

	parts  map[string]*Audit // by the named number that each takes for R0
	whole  *Audit            // of which this is such a part, or nil
	number string
}

// New starts an audit. Long stages report to progress, and give up when ctx is cancelled.
func New(ctx context.Context, s *spec.Spec, progress func(stage string, done, total int)) *Audit {
	return &Audit{
		Spec: s, ctx: ctx, progress: progress,
		cases: map[*spec.Scenario]*analysis.Case{}, samplers: map[samplerKey]*sampler{},
		parts:      map[string]*Audit{},
		conditions: map[conditionKey]*condition.Condition{}, readings: map[readingsKey][]reading{},
	}
}

// Case returns a scenario's model at its own parameters.
func (a *Audit) Case(s *spec.Scenario) *analysis.Case {
	if a.whole != nil {
		return a.whole.Case(s).For(a.number)
	}
	if a.cases[s] == nil {
		a.cases[s] = analysis.New(model.Compile(a.Spec, s)).Own()
	}
	return a.cases[s]
}

// A Judgement is a claim's verdict, with what an explanation needs to know about it.
type Judgement struct {
	result.Claim
	Source *spec.Claim
	// Comparison is the failed one, or else the one in the claim's scenario. It is nil if there
	// was nothing to compare with.
	Comparison *Comparison
	// Slip is a clause that says what would give a diverging claim on optimal control, if that is known.
	Slip string
}

// Holds reports whether the claim is reproduced or consistent.
func (j *Judgement) Holds() bool {
	return j.Verdict == result.Reproduced || j.Verdict == result.Consistent
}

// Overturns reports whether the divergence changes a conclusion, rather than only a value.
func (j *Judgement) Overturns() bool {
	if j.Severity != result.Major || j.Picture != nil { // a curve that is off changes no conclusion by itself
		return false
	}
	if j.Source.Of.Syntax().OverCostates { // nor does a condition, which may be only misprinted
		return false
	}
	isAboutNumbers := j.Comparison != nil && j.Comparison.Pairs != nil
	return !isAboutNumbers || j.Comparison.flips()
}

// HoldsAt reports whether a printed word is true at other parameters.
func (a *Audit) HoldsAt(c *spec.Claim, at *analysis.Case) bool {
	return a.newTest(c).try(at, nil).outcome == holds
}

// Judge returns the verdict on a claim. A fault in judging one claim leaves the others standing.
func (a *Audit) Judge(c *spec.Claim) (j *Judgement) {
	if a.formula != nil && a.formula.Source == c {
		return a.formula
	}
	if name := quantity.NumberOf(c.Of); name != "" {
		return a.judgeInPart(c, name)
	}
	j = &Judgement{Source: c, Claim: describe(c)}
	defer func() {
		if fault := recover(); fault != nil {
			j.Claim, j.Comparison = describe(c), nil
			j.undecided(fmt.Errorf("the check failed inside report, which is a bug in it (%v)", fault))
		}
		if c.ID == spec.R0Formula && a.Spec.R0.Published.Node != nil {
			a.formula = j
		}
	}()
	if c.Of.Syntax().OverCostates {
		a.judgeCondition(j)
		return j
	}
	j.Source = a.withMeantDigits(a.withMeantPercent(c))
	t := a.newTest(j.Source)
	switch {
	case c.Of.Kind == quantity.Picture:
		a.judgePicture(j)
	case quantity.UsesData(c.Of):
		t.judgeOnData(j)
	case c.Of.Kind == quantity.PRCC:
		a.judgePRCC(j)
	case c.Of.Kind == quantity.PRCCRanking:
		a.judgePRCCRanking(j)
	case c.Possible:
		t.judgePossible(j)
	case t.isGeneral() || c.Of.OverStates():
		t.judgeEverywhere(j)
	default:
		t.judgeOnce(j)
	}
	t.prove(j)
	t.addStart(j)
	t.reconsider(j)
	t.remarkOnAveraging(j)
	t.weighOptima(j)
	describeSetting(j)
	return j
}

// Published returns the judgement of the paper's formula for R0, or nil if it has none.
func (a *Audit) Published() *Judgement {
	if a.Spec.R0.Published.Node == nil {
		return nil
	}
	return a.Judge(a.Spec.Claims[0])
}

func (j *Judgement) undecided(cause error) {
	j.Verdict, j.Reason, j.Severity = result.Undecided, "", ""
	j.Message = "This could not be decided: " + cause.Error() + "."
}
