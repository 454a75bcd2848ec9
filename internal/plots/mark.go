package plots

import (
	"fmt"
	"math"
	"slices"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// printedLevels returns a line for each value that the panel's marked claims give a column.
func (d *Drawing) printedLevels(p spec.Panel, m *analysis.Model, column spec.Expr, colour int) (rules []figures.Rule) {
	for _, c := range p.Marks {
		i := m.Spec.State(column.Text) // the entry of the claim
		if c.Of.IsEntry() && c.Of.Subject.String() == column.String() {
			i = 0
		} else if c.Of.IsEntry() || i < 0 {
			continue
		}
		label := "printed " + shortFormula(column) + " = "
		switch {
		case c.Is != nil && !c.Is[i].Omitted:
			rules = append(rules, figures.Rule{Label: label + figures.Literal(c.Is[i].Re.Text), At: c.Is[i].Re.Value, Colour: colour})
		case c.Formula != nil && c.Formula[i].Node != nil:
			v, err := formulaValue(m, c.Formula[i])
			if err != nil {
				d.warnf("Claim %s is not marked: %v.", c.ID, err)
				continue
			}
			rules = append(rules, figures.Rule{Label: label + typeset(v, briefDigits), At: v, Colour: colour})
		}
	}
	return rules
}

// formulaValue evaluates a closed form in a scenario. R0 in it is the paper's own, if there is one.
func formulaValue(m *analysis.Model, formula spec.Expr) (float64, error) {
	c := m.At(m.Values)
	r0, err := generation.Published(c)
	if err != nil {
		r0, _ = generation.R0(c)
	}
	unknownState := slices.Repeat([]float64{math.NaN()}, m.N)
	v := model.Evaluate(m.Function(formula.Node), append(slices.Clone(m.Values), r0), 0, unknownState)[0]
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("the parameters alone give no value to %s", formula.Text)
	}
	return v, nil
}
