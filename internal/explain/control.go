package explain

import (
	"epirepro/internal/audit"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
)

// controlSlip offers what the audit found in judging a claim on optimal control: a usual mistake in a
// condition, or a local optimum that is not the best.
func (e *explainer) controlSlip(j *audit.Judgement) {
	if j.Slip == "" {
		return
	}
	h := hypothesis{
		Explanation: result.Explanation{Kind: result.LocalOptimum, Strength: result.Strong, Message: "This is what results if " + j.Slip + "."},
		score:       formulaScore,
	}
	title := "The controls in scenario " + j.Scenario + " are a local optimum, and not the best"
	if j.Source.Of.Syntax().OverCostates {
		h.Kind, title = result.FormulaSlip, "The formula for "+quantity.Noun(j.Source.Of)+" differs from the equations"
	} else if hasBound(j.Source) { // which many other runs would meet too
		h.Strength, h.score = result.Weak, 0
	}
	h.cause = cause{"control " + j.Slip, title, h.Message}
	e.add(j, h)
}
