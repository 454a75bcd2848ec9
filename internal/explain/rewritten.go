package explain

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/audit"
	"epirepro/internal/model"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

const (
	screenedClaims = 2 // that each edit is first tried on
	judgedRewrites = 3 // of those that pass, the best are judged on the whole paper
	// formulaDigits is what a formula or a theorem is worth when it comes to hold at every sample.
	formulaDigits = 4
	// overFormulas ranks one edit of the equations above separate repairs of several formulas.
	overFormulas = formulaScore + 2
)

// equationSlips looks for one edit of the model's own equations under which the paper's claims hold.
func (e *explainer) equationSlips() {
	screens := e.screens()
	if screens == nil || len(e.Spec.States) > maxRewrittenStates {
		return
	}
	type candidate struct {
		rewrite
		passed int
	}
	var candidates []candidate
	own := e.Case(screens[0].Source.Scenario)
	all := rewrites(own)
	all = all[:min(len(all), own.Afford(searchSteps*screenedClaims, 20, len(all)))]
	for _, r := range all {
		if passed := e.screen(r, screens); passed > 0 && e.ctx.Err() == nil {
			candidates = append(candidates, candidate{r, passed})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.passed - a.passed })
	for _, c := range candidates[:min(len(candidates), judgedRewrites)] {
		e.offerRewrite(c.rewrite, math.Log10(float64(len(all))))
	}
}

// screens returns a few diverging values and formulas, one for each cause. There are none if a
// single cause is known to be behind them all.
func (e *explainer) screens() (screens []*audit.Judgement) {
	causes, unexplained := map[string]bool{}, false
	for _, j := range e.diverging() {
		c, strong := e.causeOf(j)
		hasValues := j.Source.Formula != nil || slices.ContainsFunc(j.Source.Is, isMeasured)
		isOfScenario := isAboutOneCase(j.Source) || j.Source.Formula != nil && j.Source.When.Node == nil && !j.Source.Of.OverStates()
		needsOptimum := j.Source.Scenario.Optimise != nil && j.Source.Of.NeedsRun() // too dear to find for each edit
		isPlain := isOfScenario && quantity.Steps(j.Source.Of) <= searchSteps && !needsOptimum
		if hasValues && isPlain && !e.isDiagnosed(j) && !causes[c.key] {
			screens = append(screens, j)
			causes[c.key], unexplained = true, unexplained || !strong
		}
	}
	if len(screens) < 2 && !unexplained {
		return nil
	}
	slices.SortStableFunc(screens, func(a, b *audit.Judgement) int { return cmp.Compare(worth(b), worth(a)) })
	// A whole point is the quickest to test, and every edit of an equation moves it.
	if k := slices.IndexFunc(screens, isWholePoint); k >= 0 {
		return screens[k : k+1]
	}
	if cheap := slices.DeleteFunc(slices.Clone(screens), isCostly); len(cheap) > 0 {
		return cheap[:min(len(cheap), screenedClaims)]
	}
	return screens[:1]
}

func isWholePoint(j *audit.Judgement) bool {
	c := j.Source
	isWhole := c.Is != nil && audit.Point(c.Of, c.Is) != nil || c.Formula != nil && c.Of.IsTuple() && !slices.Contains(j.Formula, "")
	return isWhole && c.Of.IsSearched()
}

// worth is the digits that a claim counts for when an edit makes it hold.
func worth(j *audit.Judgement) float64 {
	if j.Source.Formula != nil {
		return formulaDigits
	}
	return max(oneBit, atStake(j))
}

// screen counts the claims that an edit makes hold at their scenario's own values.
func (e *explainer) screen(r rewrite, claims []*audit.Judgement) (passed int) {
	bare := *e.Spec
	bare.Scenarios, bare.Claims = nil, nil
	v, cases := newVariant(&bare, r.edit), map[*spec.Scenario]*analysis.Case{}
	for _, j := range claims {
		c := v.claim(j.Source)
		if cases[c.Scenario] == nil {
			m := analysis.New(model.Compile(e.Spec, c.Scenario))
			cases[c.Scenario] = m.At(m.Values)
		}
		if !e.couldRest(cases[c.Scenario], j) {
			continue
		}
		reading, ok := readQuickly(cases[c.Scenario], c, j)
		if !ok {
			continue
		}
		values := c.Is
		if c.Formula != nil {
			values = e.formulaValues(j, reading.X)
		}
		if values == nil {
			continue
		}
		if now := audit.Compare(c.Of, values, nil, reading); now.Grade().Agrees() && accounts(j.Comparison, now) {
			passed++
		}
	}
	return passed
}

// plainlyMoving is the share of its gross flow past which no rounding explains a state's derivative.
const plainlyMoving = 1e-6

// couldRest rules out most edits with no solving: a claimed point must rest, within its rounding.
func (e *explainer) couldRest(at *analysis.Case, j *audit.Judgement) bool {
	values := j.Source.Is
	if j.Source.Formula != nil && j.Comparison != nil {
		values = e.formulaValues(j, j.Comparison.X)
	}
	x := audit.Point(j.Source.Of, values)
	if x == nil || at.TimeDependent || at.Scenario.Changes != nil {
		return true
	}
	f, gross := at.Rates(x)
	jac := at.Jacobian(x)
	for i := range f {
		if !at.IsDeadEnd(i) && math.Abs(f[i]) > plainlyMoving*gross[i]+roundingEffect(jac[i*at.N:], values) {
			return false
		}
	}
	return true
}

// readQuickly reads a claim's quantity, with one root in place of the search for an endemic point.
func readQuickly(at *analysis.Case, c *spec.Claim, j *audit.Judgement) (quantity.Reading, bool) {
	if c.Of.Point == spec.Endemic && quantity.KindOf(c.Of).ReadAt != nil {
		start := audit.Point(c.Of, c.Is)
		if start == nil && j.Comparison != nil {
			start = j.Comparison.X
		}
		if start == nil {
			return quantity.Reading{}, false
		}
		root, ok := equilibria.Root(at, start)
		if !ok || !root.IsEndemic() {
			return quantity.Reading{}, false
		}
		reading, err := quantity.ReadAt(at, c.Of, root)
		return reading, err == nil
	}
	readings, err := quantity.Read(at, c.Of, c.Until)
	if err != nil || readings[0].Values == nil {
		return quantity.Reading{}, false
	}
	return readings[0], true
}

// formulaValues evaluates a claim's formula in its scenario, or returns nil.
func (e *explainer) formulaValues(j *audit.Judgement, x []float64) (values []printed.Value) {
	reading, err := e.Evaluate(j.Source, e.Case(j.Source.Scenario), x)
	if err != nil {
		return nil
	}
	for _, z := range reading.Values {
		values = append(values, printed.Value{
			Omitted: cmplx.IsNaN(z), Complex: imag(z) != 0,
			Re: printed.Number{Value: real(z)}, Im: printed.Number{Value: imag(z)},
		})
	}
	return values
}

// offerRewrite judges the whole paper under an edit. One that breaks anything is not offered, since
// the claim that it breaks bears out the equations as printed.
func (e *explainer) offerRewrite(r rewrite, cost float64) {
	other := e.under(newVariant(e.Spec, r.edit))
	holds := func(k int) bool { return other.Judge(other.all[k].Source).Holds() }
	for _, cheap := range []bool{true, false} {
		for k, j := range e.all {
			if j.Holds() && isAboutOneCase(j.Source) == cheap && !holds(k) {
				return
			}
		}
	}
	var repaired []*audit.Judgement
	var ids []string
	score, causes, hasFormula := -cost, map[string]bool{}, false
	for k, j := range e.all {
		if j.Verdict != result.Diverges || !holds(k) {
			continue
		}
		repaired, ids = append(repaired, j), append(ids, j.ID)
		c, _ := e.causeOf(j)
		causes[c.key] = true
		score += worth(j)
		hasFormula = hasFormula || j.Source.Formula != nil
	}
	strong := score >= strongBy && !isOneShortNumber(repaired, shortDigits)
	if strong && hasFormula && len(causes) > 1 {
		score += overFormulas
	}
	title := "The printed results fit the equations " + r.change
	for _, j := range repaired {
		message := "This would follow from the equations " + r.change + ", and nothing that now holds would break."
		e.add(j, hypothesis{
			Explanation: result.Explanation{Kind: r.kind, Strength: strength(strong), Message: message, Explains: ids},
			score:       score, cause: cause{"equations " + r.change, title, "The results below would follow from the equations " + r.change + "."},
		})
	}
}
