package audit

import (
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/printed"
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
	switch {
	case r.outcome == unknown:
		j.undecided(r.cause)
	case r.outcome == holds:
		t.agree(j, r.comparison)
	case r.comparison != nil && t.Is != nil && t.excuse(j, r.comparison):
	case t.entangled() != nil:
		j.undecided(t.entangled())
	default:
		j.Verdict, j.Severity, j.Message = result.Diverges, result.Major, capital(t.difference(r))+"."
		if t.Is != nil && r.comparison != nil && !r.comparison.isMajor() || t.nearlyFree(r) {
			j.Severity = result.Minor
		}
		if t.Of.Kind == spec.OfR0 && t.Published() != nil {
			if r0, err := t.own.Published(); err == nil && math.Abs(r0/real(r.comparison.Values[0])-1) > 1e-3 {
				j.Message += " The paper's own formula gives " + printed.Format(r0, 6) + "."
			}
		}
	}
}

// nearlyFree reports a run said to end disease-free that ends as near to that as the model allows.
func (t *test) nearlyFree(r trial) bool {
	dfe, err := r.at.DFE()
	r0, _ := r.at.R0()
	return t.Word == spec.DFE && err == nil && !dfe.Rests && r0 < 1 && r.comparison.Word == spec.Endemic
}

func (t *test) agree(j *Judgement, c *Comparison) {
	j.Verdict = result.Reproduced
	if t.Word != "" {
		j.Message = capital(subject(t.Of)+" "+phrase(t.Of, t.Word)) + ", as the paper says."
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
		if worst.Off <= 1e-6 {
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

// excuse looks for a harmless reason why a value differs. There is none if a conclusion changes.
func (t *test) excuse(j *Judgement, c *Comparison) bool {
	if t.Of.Kind == spec.OfR0 && c.flips() {
		return false
	}
	conventions := t.conventions()
	for _, other := range conventions {
		if r := other.test.try(t.own, nil); r.outcome == holds && !c.flips() {
			j.Verdict, j.Reason = result.Consistent, result.Convention
			j.Message = fmt.Sprintf("The printed value follows from %s, which gives %s. The next-generation matrix used here gives %s, and no conclusion differs.",
				other.about(), r.comparison.Pairs[0].computed(), c.Pairs[0].computed())
			return true
		}
	}
	if c.flips() {
		return false
	}
	for _, other := range append([]convention{{test: t}}, conventions...) {
		if p := other.test.withinRounding(); p != nil {
			j.Verdict, j.Reason = result.Consistent, result.RoundedInputs
			j.Message = fmt.Sprintf("The values as printed give %s, but %s gives what the paper prints, and is within their rounding.",
				c.Pairs[c.Worst()].computed(), changes(t.own, p, 6))
			return true
		}
	}
	return false
}

// residual says how far a printed equilibrium is from solving the equations.
func (t *test) residual(c *analysis.Case, values []printed.Value) *result.Residual {
	x := Point(t.Of, values)
	if x == nil || t.Of.Point == spec.Limit && t.Scenario.Changes != nil || c.TimeDependent {
		return nil
	}
	f, gross := c.Rates(x)
	jac := c.Jacobian(x)
	worst, explained := -1, true
	for i := range f {
		if slices.Contains(c.Counters(), i) {
			continue
		}
		allowed := 1e-9 * gross[i]
		for k, v := range values {
			allowed += math.Abs(jac[i*c.N+k]) * v.Re.Unit
		}
		if math.IsNaN(f[i] - f[i]) {
			return nil
		}
		if explained = explained && math.Abs(f[i]) <= allowed; worst < 0 || math.Abs(f[i]) > math.Abs(f[worst]) {
			worst = i
		}
	}
	if worst < 0 {
		return nil
	}
	r := &result.Residual{Value: result.Number(math.Abs(f[worst])), State: c.Name(worst)}
	r.Message = fmt.Sprintf("At the printed point the largest derivative is %s' = %s", r.State, printed.Format(f[worst], 3))
	switch {
	case math.Abs(f[worst]) <= 1e-13*gross[worst]:
		r.Message = "The printed point solves the equations."
	case explained && t.Formula == nil:
		r.Message += ", which rounding its last digits can account for."
	default:
		r.Message += "; at an equilibrium it is 0."
	}
	return r
}
