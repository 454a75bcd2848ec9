package audit

import (
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A convention is the same claim, tested against another valid R0.
type convention struct {
	*test
	about func() string
}

func called(name string) func() string { return func() string { return name } }

// under returns the test with R0 replaced by another function of the parameters.
func (t *test) under(r0 func(*analysis.Case) (float64, error), indices func(*analysis.Case) ([]float64, error)) *test {
	other := *t
	other.read = func(c *analysis.Case) ([]quantity.Reading, error) {
		var r quantity.Reading
		var v float64
		var err error
		switch i := c.Scenario.Parameter(t.Of.Parameter); {
		case t.Of.Kind == quantity.R0:
			v, err = r0(c)
			r = quantity.Numbers(formulaNoise, v)
		case indices != nil:
			var all []float64
			all, err = indices(c)
			if err == nil {
				r = quantity.Index(all[i], rootNoise)
			}
		default:
			v, err = sensitivity.ByDifferences(c, i, r0)
			r = quantity.Index(v, differenceNoise)
		}
		if dfe, err := equilibria.DiseaseFree(c); err == nil {
			r.X = dfe.X
		}
		return []quantity.Reading{r}, err
	}
	return &other
}

// AboutR0 reports whether a quantity is R0 or one of its indices.
func AboutR0(q *spec.Quantity) bool {
	return q.Kind == quantity.R0 || q.Kind == quantity.Sensitivity && q.Of.Kind == quantity.R0
}

// conventions returns the other ways to read a claim about R0. A paper with a valid formula has
// chosen its convention, and its numbers must follow that one.
func (t *test) conventions() []convention {
	if !AboutR0(t.Of) {
		return nil
	}
	if t.ID != spec.R0Formula && t.Published() != nil && t.Published().Holds() {
		if t.Published().Verdict == result.Reproduced && t.Of.Kind == quantity.R0 {
			return nil
		}
		return []convention{{t.under(generation.Published, sensitivity.OfPublished), called("the paper's own formula for R0")}}
	}
	var list []convention
	r0, _ := generation.R0(t.own)
	for k, other := range generation.Conventions(t.own) {
		// One that happens to equal R0 here adds nothing for a number, though it may for a formula.
		coincides := math.Abs(other.Value-r0) <= formulaNoise*r0
		if math.IsNaN(other.Value) || coincides && t.Formula == nil {
			continue
		}
		list = append(list, convention{t.under(generation.ByConvention(k), nil), other.About})
	}
	if feeders := equilibria.Feeders(t.own); feeders != nil { // the spec may have left out a state that the paper counts
		wider := *t.Spec
		wider.R0.Infected = slices.Clone(wider.R0.Infected)
		for _, e := range feeders {
			if !slices.Contains(wider.R0.Infected, e.Column) {
				wider.R0.Infected = append(wider.R0.Infected, e.Column)
			}
		}
		m := analysis.New(model.Compile(&wider, t.Scenario))
		list = append(list, convention{t.under(func(c *analysis.Case) (float64, error) { return generation.R0(m.At(c.P)) }, nil),
			called("the R0 that also counts " + t.own.Name(feeders[0].Column) + " as infected")})
	}
	// With beta*S*I, textbooks write beta*S0/gamma. With beta*S*I/N, only a formula can show that it was meant.
	if t.Of.Kind == quantity.R0 && (t.Formula != nil || generation.IsMassAction(t.own.Model)) {
		if start, err := generation.AtStart(t.own); err == nil && (start > 1) == (r0 > 1) {
			list = append(list, convention{t.under(generation.AtStart, nil), called("R0 taken at the initial number of susceptibles rather than the whole population")})
		}
	}
	return list
}

// sharesThreshold reports whether a formula for R0 is 1 wherever R0 is, and on the same side of 1
// elsewhere, as the R0 of any valid split is. It returns the number of points on the threshold.
func (t *test) sharesThreshold() (int, bool) {
	const (
		fewestPoints   = 3    // on the threshold
		thresholdError = 3e-8 // what locating R0 = 1 can leave in a steep formula
	)
	s := t.sampler()
	var below, above [][]float64
	var exponents []float64
	cases := t.scenarios()
	for _, c := range s.samples(s.count) {
		cases = append(cases, c)
	}
	for _, c := range cases {
		formula, r0, ok := t.formulaAndR0(c)
		if !ok {
			continue
		}
		oppositeSides := (formula-1)*(r0-1) < 0 && math.Abs(r0-1) > rootNoise
		if formula < 0 || oppositeSides {
			return 0, false
		}
		exponents = append(exponents, math.Log(formula)/math.Log(r0))
		switch {
		case c.Model != t.own.Model:
		case r0 > 1:
			above = append(above, c.P)
		default:
			below = append(below, c.P)
		}
	}
	if t.isBarePower(exponents) {
		return 0, false
	}
	points := 0
	for k := range min(t.own.Afford(100, fewestPoints, 20), max(len(below), len(above))) {
		on := t.onThreshold(below, above, k)
		if on == nil || s.at(on) == nil {
			continue
		}
		formula, r0, ok := t.formulaAndR0(t.own.At(on))
		if !ok {
			continue
		}
		if math.Abs(formula-r0) > thresholdError {
			return 0, false
		}
		points++
	}
	return points, points >= fewestPoints
}

func (t *test) formulaAndR0(c *analysis.Case) (formula, r0 float64, ok bool) {
	r := t.try(c, nil)
	if r.comparison == nil {
		return 0, 0, false
	}
	return r.comparison.Pairs[0].Printed.Re.Value, real(r.comparison.Values[0]), true
}

// isBarePower reports whether a formula is R0^k, for one k at all samples, which shares its threshold
// trivially. Only a root can come from a split, by counting the stages of one infection as generations.
func (t *test) isBarePower(exponents []float64) bool {
	if len(exponents) < 2 {
		return false
	}
	isConstant := slices.Max(exponents)-slices.Min(exponents) < negligibleError
	k := exponents[0]
	return isConstant && (k > 1 || math.Round(1/k) > float64(len(t.own.Infected)))
}

// onThreshold returns parameters at which R0 = 1, between the kth samples on either side of it, or
// else by moving a transmission parameter of the kth on the only side there is.
func (t *test) onThreshold(below, above [][]float64, k int) []float64 {
	s := t.sampler()
	if below == nil || above == nil {
		c := t.own.At(slices.Concat(below, above)[k])
		order, _ := bifurcation.ByInfluence(c)
		for _, i := range order {
			if v, err := bifurcation.Critical(c, i); err == nil && slices.Contains(s.varied, i) {
				return c.With(c.P, i, v)
			}
		}
		return nil
	}
	from, to := below[k%len(below)], above[k%len(above)]
	excess := func(share float64) float64 {
		r0, _ := generation.R0(t.own.At(s.between(from, to, share)))
		return r0 - 1
	}
	if share, ok := numeric.Crossing(excess, 0, 1, excess(0), excess(1)); ok {
		return s.between(from, to, share)
	}
	return nil
}

// otherConvention looks for another valid R0 under which a formula or theorem holds. It returns
// the evidence in words, or "", and the number of points behind it.
func (t *test) otherConvention() (message string, points int) {
	for _, other := range t.conventions() {
		e := other.gather()
		if e.passes() {
			return fmt.Sprintf("At all %d points tested this agrees with %s", e.held, other.about()), e.held
		}
	}
	if t.Of.Kind == quantity.R0 && t.Formula != nil && t.When.Node == nil {
		if points, same := t.sharesThreshold(); same {
			return fmt.Sprintf("The formula is exactly 1 at all %d points tested where R0 is 1, and on the same side of 1 elsewhere, as the R0 of another split of F and V is", points), points
		}
	}
	return "", 0
}

// ambiguousIndex says why an index that differs is no evidence: its parameter cannot move alone without
// parting N from the size of the population, and the paper may have moved the two together.
func (t *test) ambiguousIndex() error {
	if t.Of.Kind != quantity.Sensitivity || AboutR0(t.Of) && t.Published() != nil {
		return nil
	}
	s, i := t.sampler(), t.Scenario.Parameter(t.Of.Parameter)
	moved := t.own.Varied(i, nudge*t.own.P[i])
	for _, size := range s.sizes {
		if !size.holds(moved) {
			return fmt.Errorf("with the other parameters held it differs, but %s equals the size of the population, and the paper may have kept it so as %s moves",
				t.Scenario.Parameters[size.parameter].Name, t.Of.Parameter)
		}
	}
	return nil
}
