package restate

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

// homogeneous is the relative error within which f(2x) = 2f(x).
const homogeneous = 1e-12

// Growing returns the readings of a model whose flows are all in proportion to the population, which
// then grows or shrinks exponentially and has no size to rest at. It returns nil for any other.
func Growing(c *analysis.Case) []*Restatement {
	double := slices.Clone(c.Probe)
	floats.Scale(2, double)
	once, _ := c.Rates(c.Probe)
	twice, _ := c.Rates(double)
	floats.Scale(2, once)
	if !numeric.AllClose(once, twice, homogeneous) || structure.Of(c).Whole.IsTied() || c.Spec.R0.At != nil {
		return nil
	}
	home := slices.Index(structure.Susceptibles(c.Model), true)
	if home < 0 {
		return nil
	}
	return []*Restatement{inProportions(c, home), allSusceptible(c, home)}
}

// inProportions rewrites x' = f(x) as x' = f(x) - x Σf/Σx, which the shares x/Σx follow.
func inProportions(c *analysis.Case, home int) *Restatement {
	var states, rates []*expr.Node
	living := c.States(structure.Of(c).Counters...)
	for _, i := range living {
		states, rates = append(states, expr.Variable(c.Name(i))), append(rates, c.Equations()[i])
	}
	const growth = "(growth rate)" // which no spec can declare
	perHead := &expr.Node{Op: expr.Inverse, Args: []*expr.Node{expr.Add(states...)}}

	r := copyOf(c)
	r.Scenario.Define = append(slices.Clone(c.Scenario.Define), define(growth, expr.Multiply(expr.Add(rates...), perHead)))
	r.Scenario.Equations = slices.Clone(c.Scenario.Equations)
	for _, i := range living {
		dilution := expr.Multiply(expr.Variable(growth), expr.Variable(c.Name(i)))
		r.Scenario.Equations[i] = define(c.Name(i), expr.Add(c.Equations()[i], expr.Negate(dilution))).Expr
	}
	start := c.Initial(c.P)
	if start == nil {
		start = make([]float64, c.N)
		start[home] = 1
	}
	r.startAt(func(i int) *expr.Node { return expr.Constant(start[i] / numeric.Sum(start, living)) })
	r.Spec.R0.NewInfections = inferredInfections(c)
	r.IsOnlyRest = true
	r.About = "for the shares of the population, which rest although its size does not"
	return r
}

func allSusceptible(c *analysis.Case, home int) *Restatement {
	r := copyOf(c)
	for _, i := range c.States(c.Infected...) {
		size := 0.0
		if i == home {
			size = 1
		}
		r.Spec.R0.At = append(r.Spec.R0.At, define(c.Name(i), expr.Constant(size)))
	}
	r.About, r.Line = "in a population that is all susceptible", "r0: {at: "+mapping(r.Spec.R0.At)+"}"
	return r
}

// inferredInfections writes out the new infections of the model as it stands.
func inferredInfections(c *analysis.Case) (list []spec.Definition) {
	for k, term := range generation.SplitOf(c.Model).Terms {
		list = append(list, define(c.Name(c.Infected[k]), term))
	}
	return list
}
