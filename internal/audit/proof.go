package audit

import (
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/proof"
	"epirepro/internal/result"
)

// prove gives a judged claim its basis. The samples come first, and exact algebra then proves what
// they passed, or finds the failure that they missed.
func (t *test) prove(j *Judgement) {
	if !t.isGeneral() && !t.Of.OverStates() {
		t.certify(j)
		return
	}
	if t.Possible && j.Verdict != result.Undecided {
		return
	}
	j.Basis = result.Samples
	if t.ctx.Err() != nil || t.isRestated && j.Verdict == result.Diverges { // which is not reported
		return
	}
	if t.trueR0 != t.ofWhole().trueR0 {
		return
	}
	claim := proof.New(t.own, t.Claim)
	claim.TrueR0, claim.Witnessed = t.trueR0, j.Samples > 0
	switch {
	case t.Possible:
		t.exclude(j, claim)
	case j.Verdict == result.Diverges && t.Formula != nil:
		t.confirmExactly(j, claim)
	case j.Verdict == result.Reproduced:
		t.proveOrRefute(j, claim)
	case j.Verdict == result.Undecided && t.When.Node != nil && !claim.NeedsSamples():
		t.proveOrRefute(j, claim)
	}
}

// certify is for a claim about one scenario. Whether there is an equilibrium, and how many, is
// proved where the list of them is.
func (t *test) certify(j *Judgement) {
	if proof.IsAboutExistence(t.Claim) && j.Verdict != result.Undecided && equilibria.Certify(t.own) == nil {
		j.Basis = result.Proof
		j.Message += " Elimination and an exact count of roots give every equilibrium at these values."
	}
}

func (t *test) proveOrRefute(j *Judgement, claim *proof.Claim) {
	outcome := claim.Prove()
	switch {
	case outcome.Proved:
		j.Verdict, j.Basis, j.Message = result.Reproduced, result.Proof, t.coverage()+" "+outcome.Reason
	case t.refuteAtLead(j, outcome.Leads):
	case j.Verdict != result.Reproduced:
	case t.Formula != nil && t.refuteExactly(j, claim):
	default:
		j.Message += " There is no proof, as " + outcome.Reason + "."
	}
}

// exclude is for a claim that something can happen, of which the samples found no example.
func (t *test) exclude(j *Judgement, claim *proof.Claim) {
	outcome := claim.Exclude()
	if outcome.Proved {
		j.Verdict, j.Severity, j.Basis = result.Diverges, result.Major, result.Proof
		j.Message = "It cannot happen. " + t.coverage() + " " + outcome.Reason
	} else if _, r := t.opposite().followLeads(outcome.Leads); r != nil {
		t.recordExample(j, *r)
	}
}

// coverage says for which parameters a proof holds.
func (t *test) coverage() string {
	text, ranged := "Proved for all positive parameters", 0
	for _, p := range t.Scenario.Parameters {
		if p.Range != nil {
			ranged++
		}
	}
	switch {
	case ranged == len(t.Scenario.Parameters):
		text = "Proved for all parameters in their ranges"
	case ranged > 0:
		text += ", each in its range if it has one"
	}
	if t.When.Node != nil {
		text += ", where " + t.When.Text
	}
	return text + "."
}
