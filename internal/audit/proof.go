package audit

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/printed"
	"epirepro/internal/proof"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
)

// prove gives a judged claim its basis. The samples come first, and exact algebra then proves what
// they passed, or finds the failure that they missed.
func (t *test) prove(j *Judgement) {
	if t.Possible {
		return
	}
	if t.own.Part != nil || t.namesNumber() || t.Spec.NamedPoint(t.Of.Equilibrium()) != nil {
		if t.isGeneral() || t.Of.OverStates() {
			j.Basis = result.Samples
		}
		return
	}
	if !t.isGeneral() && !t.Of.OverStates() {
		t.certify(j)
		return
	}
	j.Basis = result.Samples
	if t.ctx.Err() != nil || t.isRestated && j.Verdict == result.Diverges { // which is not reported
		return
	}
	claim := proof.New(t.own, t.Claim)
	claim.TrueR0, claim.Witnessed = t.trueR0, j.Samples > 0
	switch {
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
	case t.followLeads(j, outcome.Leads):
	case j.Verdict != result.Reproduced:
	case t.Formula != nil && t.refuteExactly(j, claim):
	default:
		j.Message += " There is no proof, as " + outcome.Reason + "."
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

// followLeads tries the claim where its proof was blocked, and reports whether it fails there.
func (t *test) followLeads(j *Judgement, leads []proof.Lead) bool {
	if !t.isGeneral() {
		return false
	}
	for _, lead := range leads {
		if _, failed := t.failsAt(lead, maxDigits); !failed {
			continue
		}
		for digits := 1; ; digits++ {
			if r, failed := t.failsAt(lead, digits); failed {
				t.refute(j, &evidence{failure: &r, held: j.Samples})
				return true
			}
		}
	}
	return false
}

// failsAt tries the claim at a lead with that many digits, and with the full search for equilibria.
func (t *test) failsAt(lead proof.Lead, digits int) (trial, bool) {
	c := t.sampler().at(t.sampler().with(func(i int) float64 {
		rounded := printed.Round(lead.P[i], digits)
		if ends := t.Scenario.Parameters[i].Range; ends != nil {
			return min(max(rounded, ends[0]), ends[1])
		}
		return rounded
	}))
	if c == nil {
		return trial{}, false
	}
	c = c.At(c.P)
	c.Thorough = true
	if lead.X != nil && t.Of.Kind == quantity.Rate {
		region := regime.NewRegion(c, 0)
		if !region.Feasible(lead.X) || !region.InCore(lead.X) {
			return trial{}, false
		}
	}
	r := t.try(c, lead.X)
	return r, r.outcome == fails
}

// confirmExactly repeats a formula's counterexample in exact arithmetic, and adds the right formula.
// A formula that is right but for a rounded decimal is no divergence.
func (t *test) confirmExactly(j *Judgement, claim *proof.Claim) {
	if reading := claim.Rounded(); reading != "" && j.Severity == result.Minor {
		j.Verdict, j.Reason, j.Severity, j.Counterexample, j.Residual = result.Consistent, result.LastDigit, "", nil, nil
		j.Message = "The formula has " + reading + ". With that reading it is exactly right."
		return
	}
	if j.Comparison == nil || len(j.Counterexample) < len(t.own.P) {
		return
	}
	var p []float64
	for _, value := range j.Counterexample[:len(t.own.P)] {
		p = append(p, float64(value.Value))
	}
	j.Derived, j.DerivedNames = claim.Right(p, j.Comparison.X, j.Comparison.Values)
	if d := claim.Differ(p, j.Comparison.X); d != nil && d.Relative > exactness/2 {
		j.Basis = result.Proof
		j.Message += " Exact arithmetic confirms the difference."
	}
}

// Exact refutation looks at this many samples after the scenario. Where the samples keep parameters
// in balance, their last digits can leave a relative difference up to balanceNoise.
const (
	exactSamples = 3
	balanceNoise = 1e-13
)

// refuteExactly looks for a difference that is too small for floating point to be sure of.
func (t *test) refuteExactly(j *Judgement, claim *proof.Claim) bool {
	if reading := claim.Rounded(); reading != "" {
		j.Message += " It has " + reading + ", and with that reading it is exactly right."
		return true
	}
	if t.sampler().followers != nil || claim.IsDelicate() {
		return false
	}
	tried := 0
	for k, c := range t.sampler().withOwn(fewest * exactSamples) {
		var x []float64
		if t.Of.OverStates() {
			x = regime.NewRegion(c, uint64(k)).Draw(false, nil)
		}
		r := t.try(c, x)
		if r.outcome != holds || r.comparison == nil {
			continue
		}
		d := claim.Differ(c.P, r.comparison.X)
		if d != nil && t.isSlip(d, c) && !claim.MayBeRounding(c.P, r.comparison.X) {
			t.recordDifference(j, r, d)
			j.Derived, j.DerivedNames = claim.Right(c.P, r.comparison.X, r.comparison.Values)
			return true
		}
		tried++
		if tried > exactSamples {
			break
		}
	}
	return false
}

// isSlip reports a difference that is as small as the samples say, and is not rounding in the point.
func (t *test) isSlip(d *proof.Difference, c *analysis.Case) bool {
	isRounded := t.Of.OverStates() // its state is on the totals only within rounding
	for i, value := range c.P {
		isHeld := value != 0 && !c.IsDerived(i) && !slices.Contains(t.sampler().varied, i)
		isRounded = isRounded || isHeld
	}
	return d.Relative < 10*exactness && (!isRounded || d.Relative > balanceNoise)
}

func (t *test) recordDifference(j *Judgement, r trial, d *proof.Difference) {
	t.record(j, r)
	j.Verdict, j.Severity, j.Basis = result.Diverges, result.Minor, result.Proof
	for i, p := range r.at.Scenario.Parameters {
		j.Counterexample.Add(p.Name, result.Number(r.at.P[i]))
	}
	for i, v := range r.x {
		j.Counterexample.Add(r.at.Name(i), result.Number(v))
	}
	const mostDigits = 40
	digits := int(min(3-math.Log10(d.Relative), mostDigits))
	j.PrintedText, j.ComputedText = decimal(d.Printed, digits), decimal(d.Derived, digits)
	subject := "the formula"
	switch {
	case d.Entry < 0:
		subject = "a coefficient of the formulas' polynomial"
	case len(t.Formula) > 1:
		name := t.entryName(d.Entry)
		subject = "the formula for " + name
		if at := slices.IndexFunc(j.Entries, func(e result.Entry) bool { return e.Name == name }); at >= 0 {
			j.Entries[at] = result.Entry{Name: name, Printed: j.PrintedText, Computed: j.ComputedText, Verdict: result.Diverges}
		}
	}
	j.Message = fmt.Sprintf("%s, in exact arithmetic, %s is %s and the equations give %s, a relative difference of %s.",
		capital(t.place(r)), subject, j.PrintedText, j.ComputedText, printed.Format(d.Relative, 2))
	if d.Formula != "" {
		j.Message += " The formula less the right one is " + d.Formula + "."
	}
}

// decimal writes a fraction with that many significant digits.
func decimal(n *big.Rat, digits int) string {
	const bits = 256
	return strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(new(big.Float).SetPrec(bits).SetRat(n).Text('g', digits))
}
