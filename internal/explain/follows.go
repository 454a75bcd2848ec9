package explain

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/audit"
	"epirepro/internal/numeric"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// formulaNoise is the relative error of a value that one of the paper's formulas gives.
const formulaNoise = 1e-9

// follows looks for a diverging formula of the paper's that the claim is a consequence of.
func (e *explainer) follows(j *audit.Judgement) {
	propose := func(source *audit.Judgement, score float64, message string) {
		e.add(j, hypothesis{
			Explanation: result.Explanation{Kind: result.Follows, Strength: strength(score >= strongBy), Source: source.ID, Message: message},
			score:       score, cause: cause{key: "follows " + source.ID},
		})
	}
	if c := j.Source; c.Formula != nil || c.When.Node != nil {
		if r0 := e.published; r0 != nil && r0 != j && !c.Of.Syntax().OverCostates && r0.Verdict == result.Diverges && e.HoldsWithTrueR0(c) {
			propose(r0, formulaScore+1, "This seems to come from the paper's formula for R0: with the next-generation R0 it holds at every point tested.")
		}
		return
	}
	for _, source := range e.all {
		if j.Source.Is == nil || source.Verdict != result.Diverges || source.Source.Formula == nil {
			continue
		}
		reading, ok := e.through(source, j)
		if !ok {
			continue
		}
		c := audit.Compare(j.Source.Of, j.Source.Is, nil, reading)
		if agreeing, all := c.Count(); agreeing == all && accounts(j.Comparison, c) {
			digits := 0.0
			for _, p := range c.Pairs {
				digits += float64(p.Printed.Re.Digits() * truth(p.Grade != audit.Skipped))
			}
			if isOneShortNumber([]*audit.Judgement{j}, strongBy) {
				digits = min(digits, strongBy-oneBit)
			}
			propose(source, digits, fmt.Sprintf("This is what the paper's own formula (%s) gives, and that formula differs from the equations.", cmp.Or(source.Where, source.ID)))
		}
	}
}

// accounts reports whether now agrees on every entry that differed before.
func accounts(before, now *audit.Comparison) bool {
	for i, p := range now.Pairs {
		if p.Grade == audit.Skipped && !p.Printed.Omitted && (before == nil || !before.Pairs[i].Grade.Agrees()) {
			return false
		}
	}
	return true
}

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}

// through returns the claim's quantity as the source's formula would give it.
func (e *explainer) through(source, j *audit.Judgement) (quantity.Reading, bool) {
	q, from, c := j.Source.Of, source.Source.Of, e.Case(j.Source.Scenario)
	x := audit.Point(q, j.Source.Is)
	if j.Comparison != nil {
		x = j.Comparison.X
	}
	formula := func(f *audit.Judgement) (quantity.Reading, bool) {
		r, err := e.Evaluate(f.Source, c, x)
		return r, err == nil
	}
	entry := func(q *spec.Quantity) int { return e.Spec.State(q.Subject.Name) }
	switch {
	case from.Text == q.Text:
		return formula(source)
	case source.ID == spec.R0Formula && audit.AboutR0(q):
		indices, err := sensitivity.OfPublished(c)
		if err != nil {
			break
		}
		return quantity.Index(indices[c.Scenario.Parameter(q.Parameter)], formulaNoise), true
	case from.Point != q.Point:
	case from.IsTuple() && q.IsEntry() && entry(q) >= 0:
		if r, ok := formula(source); ok {
			return quantity.Numbers(formulaNoise, real(r.Values[entry(q)])), true
		}
	case from.IsEntry() && q.IsTuple() && entry(from) >= 0:
		// The tuple may be assembled from a formula for each entry; the first wrong one stands for all.
		values := slices.Repeat([]float64{math.NaN()}, c.N)
		for _, f := range e.all {
			if part := f.Source.Of; f.Source.Formula != nil && part.IsEntry() && part.Point == q.Point && entry(part) >= 0 {
				if r, ok := formula(f); ok {
					values[entry(part)] = real(r.Values[0])
				}
			}
		}
		return quantity.Numbers(formulaNoise, values...), e.firstWrong(from) == source
	case from.Kind == quantity.Jacobian && q.Kind == quantity.Eigenvalues && slices.Equal(from.Block, q.Block):
		r, ok := formula(source)
		var matrix []float64
		for _, z := range r.Values {
			matrix = append(matrix, real(z))
		}
		if !ok {
			break
		}
		values, err := numeric.Eigenvalues(matrix, len(q.Block))
		return quantity.Reading{Values: values, Noise: make([]float64, len(values))}, err == nil
	}
	return quantity.Reading{}, false
}

func (e *explainer) firstWrong(like *spec.Quantity) *audit.Judgement {
	return e.all[slices.IndexFunc(e.all, func(f *audit.Judgement) bool {
		return f.Verdict == result.Diverges && f.Source.Formula != nil && f.Source.Of.Kind == like.Kind && f.Source.Of.Point == like.Point
	})]
}

// bySize compares a claim with a reading, ignoring the signs of real parts. It also returns the
// computed values that are printed with the other sign.
func bySize(c *spec.Claim, r quantity.Reading) (*audit.Comparison, []complex128) {
	values, sizes := slices.Clone(c.Is), r
	for i := range values {
		values[i].Re.Value = math.Abs(values[i].Re.Value)
	}
	sizes.Values = slices.Clone(r.Values)
	for i, z := range r.Values {
		sizes.Values[i] = complex(math.Abs(real(z)), imag(z))
	}
	comparison := audit.Compare(c.Of, values, nil, sizes)
	var flipped []complex128
	for i, p := range comparison.Pairs {
		z := r.Values[max(0, slices.Index(sizes.Values, p.Computed))]
		if p.Grade != audit.Skipped && p.Grade.Agrees() && real(z)*c.Is[i].Re.Value < 0 && !cmplx.IsNaN(z) {
			flipped = append(flipped, z)
		}
	}
	return comparison, flipped
}

func hasBound(c *spec.Claim) bool {
	return slices.ContainsFunc(c.Is, func(v printed.Value) bool { return v.Relation != "" })
}

// signs checks whether the printed sizes are right and only signs are not.
func (e *explainer) signs(j *audit.Judgement) {
	c := j.Source
	if c.Is == nil || c.When.Node != nil || j.Comparison == nil || hasBound(c) {
		return
	}
	comparison, flipped := bySize(c, j.Comparison.Reading)
	if agreeing, all := comparison.Count(); agreeing < all || flipped == nil {
		return
	}
	digits := -oneBit * float64(len(flipped))
	for _, v := range c.Is {
		digits += float64(v.Re.Digits())
	}
	message := "The size agrees, so the sign may have been lost or added in print."
	if len(c.Is) > 1 {
		message = "Every size agrees, so signs may have been lost or added in print: " + signsOf(c.Of, flipped) + "."
	}
	e.add(j, hypothesis{
		Explanation: result.Explanation{Kind: result.SignSlip, Strength: strength(digits >= strongBy && !isOneShortNumber([]*audit.Judgement{j}, strongBy)), Message: message},
		score:       digits, cause: cause{"signs " + j.ID, capital(quantity.Noun(c.Of)) + ": right in size, not in sign", message},
	})
}

func signsOf(q *spec.Quantity, flipped []complex128) string {
	var parts []string
	for _, z := range flipped {
		parts = append(parts, printed.Format(real(z), 3))
	}
	parts = slices.Compact(parts) // a conjugate pair has one real part
	text := audit.List(parts) + []string{" are", " is"}[truth(len(parts) == 1)] + " printed with the opposite sign"
	if q.Kind == quantity.Eigenvalues && slices.ContainsFunc(flipped, func(z complex128) bool { return real(z) > 0 }) {
		text += ", and a positive eigenvalue makes the point unstable"
	}
	return text
}
