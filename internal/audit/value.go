package audit

import (
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// judgeOnce judges a printed value or word in its scenario.
func (t *test) judgeOnce(j *Judgement) {
	r := t.try(t.own, nil)
	if r.outcome != holds {
		r = t.confirm(r)
	}
	t.record(j, r)
	j.Residual = t.residual(t.own, t.Is)
	switch r.outcome {
	case unknown:
		j.undecided(r.cause)
	case holds:
		t.agree(j, r.comparison)
		if r.choices > 1 && t.Of.IsSearched() && t.Word != quantity.Exists {
			j.Message += fmt.Sprintf(" Of the %d endemic equilibria, that is the one with %s.", r.choices, infectedValues(t.own, r.comparison.X))
		}
	default:
		t.disagree(j, r)
	}
}

// disagree gives the verdict on a value or word that is not what the equations give.
func (t *test) disagree(j *Judgement, r trial) {
	if limit := t.asLimit(r); limit != nil {
		t.record(j, *limit)
		j.Verdict, j.Reason = result.Consistent, result.Convention
		j.Message = "The population grows for ever, so there is no equilibrium, but this is where " + t.Of.Subject.String() + " settles in the run."
		return
	}
	if t.printsZeroForNone(r) {
		j.Verdict, j.Reason = result.Consistent, result.Convention
		j.Message = "There is no endemic equilibrium at these parameters, which is what a level of infection of 0 says."
		return
	}
	isNumber := t.Is != nil && r.comparison != nil
	if isNumber {
		if reason, message := t.harmlessReason(r.comparison); reason != "" {
			j.Verdict, j.Reason, j.Message = result.Consistent, reason, message
			return
		}
	}
	if err := t.doubt(); err != nil {
		j.undecided(err)
		return
	}
	j.Verdict, j.Severity, j.Message = result.Diverges, result.Major, capital(t.difference(r))+"."
	if isNumber && !r.comparison.isMajor() || t.endsNearlyDiseaseFree(r) {
		j.Severity = result.Minor
	}
	if t.Of.Kind == quantity.R0 && t.Published() != nil {
		if r0, err := generation.Published(t.own); err == nil && math.Abs(r0/real(r.comparison.Values[0])-1) > noticeableError {
			j.Message += " The paper's own formula gives " + printed.Format(r0, valueDigits) + "."
		}
	}
}

// endsNearlyDiseaseFree reports a run said to end disease-free that ends as near to that as the model allows.
func (t *test) endsNearlyDiseaseFree(r trial) bool {
	dfe, err := equilibria.DiseaseFree(r.at)
	r0, _ := generation.R0(r.at)
	return t.Word == spec.DFE && err == nil && !dfe.Rests && r0 < 1 && r.comparison.Word == spec.Endemic
}

// agree gives the verdict on a value or word that is what the equations give.
func (t *test) agree(j *Judgement, c *Comparison) {
	j.Verdict = result.Reproduced
	if t.Word != "" {
		j.Message = capital(quantity.Sentence(t.Of, t.Word)) + ", as the paper says."
		return
	}
	worst := c.Pairs[c.Worst()]
	gives := fmt.Sprintf("The equations give %s", worst.computed())
	if len(c.Pairs) > 1 {
		gives = fmt.Sprintf("For %s the equations give %s", t.entryName(c.Worst()), worst.computed())
	}
	switch {
	case worst.Grade == Truncated:
		j.Verdict, j.Reason, j.Message = result.Consistent, result.Truncated, gives+"; the printed digits are cut short rather than rounded."
	case worst.Grade == LastDigit:
		j.Verdict, j.Reason, j.Message = result.Consistent, result.LastDigit, gives+", which differs only in the last printed digit."
		if worst.Off <= negligibleError {
			j.Message = gives + ", which differs by less than one part in a million."
		}
	case len(c.Pairs) > 1:
		j.Message = "Every entry agrees with what is printed."
	case worst.Printed.Relation != "":
		j.Message = gives + ", which is " + worst.Printed.Relation + " " + worst.Printed.Re.Text + "."
	default:
		j.Message = gives + ", which agrees to the printed digits."
	}
}

// harmlessReason looks for a reason why a value differs, and words it. There is none if a
// conclusion changes.
func (t *test) harmlessReason(c *Comparison) (reason, message string) {
	if c.flips() {
		return "", ""
	}
	conventions := t.conventions()
	for _, other := range conventions {
		if r := other.try(t.own, nil); r.outcome == holds {
			return result.Convention, fmt.Sprintf("The printed value follows from %s, which gives %s. The definition used here gives %s, and no conclusion differs.",
				other.about(), r.comparison.Pairs[c.Worst()].computed(), c.Pairs[c.Worst()].computed())
		}
	}
	for _, other := range append([]convention{{test: t}}, conventions...) {
		if p := other.withinRounding(); p != nil {
			return result.RoundedInputs, fmt.Sprintf("The values as printed give %s, but %s gives what the paper prints, and is within their rounding.",
				c.Pairs[c.Worst()].computed(), changes(t.own, p, valueDigits))
		}
	}
	return "", ""
}

// residual says how far a printed equilibrium x is from solving the equations. To first order,
// rounding x accounts for |f_i| up to Σ_k |∂f_i/∂x_k| u_k, where u_k is a unit of x_k's last digit.
func (t *test) residual(c *analysis.Case, values []printed.Value) *result.Residual {
	x := Point(t.Of, values)
	if x == nil || t.Of.Point == spec.Limit && t.Scenario.Changes != nil || c.TimeDependent {
		return nil
	}
	f, gross := c.Rates(x)
	jac := c.Jacobian(x)
	worst, explained := -1, true
	for i := range f {
		if slices.Contains(structure.Of(c).Counters, i) {
			continue
		}
		allowed := rootNoise * gross[i]
		for k, v := range values {
			allowed += math.Abs(jac[i*c.N+k]) * v.Re.Unit
		}
		if !isFinite(f[i]) {
			return nil
		}
		explained = explained && math.Abs(f[i]) <= allowed
		if worst < 0 || math.Abs(f[i]) > math.Abs(f[worst]) {
			worst = i
		}
	}
	if worst < 0 {
		return nil
	}
	r := &result.Residual{Value: result.Number(math.Abs(f[worst])), State: c.Name(worst)}
	r.Message = fmt.Sprintf("At the printed point the largest derivative is %s' = %s", r.State, printed.Format(f[worst], 3))
	switch {
	case math.Abs(f[worst]) <= machinePrecision*gross[worst]:
		r.Message = "The printed point solves the equations."
	case explained && t.Formula == nil:
		r.Message += ", which rounding its last digits can account for."
	default:
		r.Message += "; at an equilibrium it is 0."
	}
	return r
}
