package audit

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/printed"
	"epirepro/internal/proof"
	"epirepro/internal/result"
)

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
		if r.outcome != holds || r.comparison == nil || r.onEdge {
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
	if j.PrintedText == j.ComputedText {
		j.Message = fmt.Sprintf("%s, in exact arithmetic, %s differs from what the equations give, though only past %d digits.", capital(t.place(r)), subject, mostDigits)
	}
	if d.Formula != "" {
		j.Message += " The formula less the right one is " + d.Formula + "."
	}
}

// decimal writes a fraction with that many significant digits.
func decimal(n *big.Rat, digits int) string {
	const bits = 256
	return strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(new(big.Float).SetPrec(bits).SetRat(n).Text('g', digits))
}
