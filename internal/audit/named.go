package audit

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/expr"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// part returns the audit of the paper as if a named number were its R0. Conventions, the paper's
// own formula and the samples then work for that number as they do for R0.
func (a *Audit) part(name string) *Audit {
	if a.parts[name] != nil {
		return a.parts[name]
	}
	sub := New(a.ctx, a.Spec.For(a.Spec.Reproduction(name)), a.progress)
	sub.whole, sub.number = a, name
	for _, c := range a.Spec.Claims {
		if c.ID == spec.FormulaID(name) && sub.Spec.R0.Published.Node != nil {
			formula := asBasic(c)
			formula.ID = spec.R0Formula
			sub.Spec.Claims = []*spec.Claim{formula}
		}
	}
	a.parts[name] = sub
	return sub
}

func asBasic(c *spec.Claim) *spec.Claim {
	basic := *c
	basic.Of = quantity.AsBasic(c.Of)
	return &basic
}

// judgeInPart judges a claim about a named number.
func (a *Audit) judgeInPart(c *spec.Claim, name string) *Judgement {
	sub := a.part(name)
	var j Judgement
	if c.ID == spec.FormulaID(name) && sub.Published() != nil && !a.isRestated {
		j = *sub.Published()
	} else {
		j = *sub.Judge(asBasic(c))
	}
	j.Source, j.ID = c, c.ID
	if !strings.Contains(c.When.Text, "R0") { // so every R0 in the message is this number
		j.Message = strings.ReplaceAll(j.Message, "R0", name)
	}
	a.newTest(c).reconsider(&j)
	return &j
}

// namesIn returns the names in a claim's formula, condition and subject, through definitions.
func (t *test) namesIn() map[string]bool {
	nodes := t.formulaNodes()
	if t.When.Node != nil {
		nodes = append(nodes, t.When.Node)
	}
	if t.Of.OverStates() {
		nodes = append(nodes, t.Of.Subject)
	}
	names := map[string]bool{}
	t.own.Walk(func(n *expr.Node) { names[n.Name] = true }, nodes...)
	return names
}

// namesNumber reports whether the claim uses a reproduction number other than R0.
func (t *test) namesNumber() bool {
	return slices.ContainsFunc(t.Spec.Numbers, func(number *spec.Reproduction) bool { return t.mentions[number.Name] })
}

// inputs returns the fixed inputs of a formula or a condition: the parameters, R0, and then the
// named numbers. Those that are not needed are NaN.
func (t *test) inputs(c *analysis.Case, needsNumbers bool) ([]float64, error) {
	needsR0 := needsNumbers && (t.mentions["R0"] || !t.namesNumber())
	inputs, err := t.ofWhole().withR0(c.For(""), needsR0)
	for _, number := range t.Spec.Numbers {
		value := math.NaN()
		if needsNumbers && t.mentions[number.Name] && err == nil {
			value, err = t.asPublished(c.For(number.Name))
		}
		inputs = append(inputs, value)
	}
	if analysis.IsAbsence(err) { // as for an invasion number with no resident
		err = errOutside
	}
	return inputs, err
}

// ofWhole returns the test in the audit whose R0 is the paper's own.
func (t *test) ofWhole() *test {
	if t.whole == nil {
		return t
	}
	if t.inWhole == nil {
		t.inWhole = t.whole.newTest(t.Claim)
	}
	return t.inWhole
}

// asPublished returns a case's reproduction number: the paper's own formula, if it has one.
func (t *test) asPublished(c *analysis.Case) (float64, error) {
	if c.Spec.R0.Published.Node != nil && !t.trueR0 {
		return generation.Published(c)
	}
	return generation.R0(c)
}

// compoundConventions returns the other ways to read a quantity that holds a reproduction number
// among other things, such as a ratio of two values of R0 or its derivative.
func (t *test) compoundConventions() (list []convention) {
	names := []string{""}
	for _, number := range t.Spec.Numbers {
		names = append(names, number.Name)
	}
	for _, name := range names {
		add := func(compute sensitivity.Indexed, about func() string) {
			q, other := quantity.Replace(t.Of, name, compute), *t
			other.read = func(c *analysis.Case) ([]quantity.Reading, error) { return quantity.Read(c, q, t.Until) }
			list = append(list, convention{test: &other, about: about})
		}
		if quantity.Replace(t.Of, name, nil) == nil || quantity.NumberOf(t.Of) != "" || t.whole != nil {
			continue
		}
		owner := t.Audit
		if name != "" {
			owner = t.part(name)
		}
		if formula := owner.Published(); formula != nil && formula.Holds() {
			add(generation.Published, called("the paper's own formula for "+cmp.Or(name, "R0")))
			continue
		}
		own := t.own.For(name)
		for _, d := range generation.Definitions(own.Model, t.Formula != nil) {
			if _, err := d.R0(own); err == nil {
				add(d.R0, func() string { return d.About(own) })
			}
		}
	}
	return list
}
