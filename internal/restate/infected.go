package restate

import (
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// WiderInfected counts as infected every state that feeds infection, such as the recovered who
// relapse. It returns nil if the spec leaves none out.
func WiderInfected(c *analysis.Case) *Restatement {
	var r *Restatement
	for wider := c; equilibria.Feeders(wider) != nil; wider = r.Case() {
		r = copyOf(c)
		r.Spec.R0.Infected = slices.Clone(wider.Infected)
		for _, e := range equilibria.Feeders(wider) {
			if !slices.Contains(r.Spec.R0.Infected, e.Column) {
				r.Spec.R0.Infected = append(r.Spec.R0.Infected, e.Column)
			}
		}
	}
	if r == nil {
		return nil
	}
	var names []string
	for _, i := range r.Spec.R0.Infected {
		names = append(names, c.Name(i))
	}
	r.About = "for the R0 that also counts " + strings.Join(names[len(c.Infected):], " and ") + " as infected"
	r.Line = "r0: {infected: [" + strings.Join(names, ", ") + "]}"
	return r
}

// WithEliminatedState changes coordinates for a model that leaves an infected state out through a
// total, as in E = N - S - I - R. That state takes the place of S, which becomes the remainder
// N - E - I - R, and its equation is E' = -(S' + I' + R'). It returns nil for any other model.
func WithEliminatedState(c *analysis.Case) *Restatement {
	if remainder := equilibria.EliminatedInfected(c); remainder != nil {
		return withRemainder(c, remainder)
	}
	// If it is the infectious state, holding the others at 0 leaves no rest to see it from.
	if dfe, err := equilibria.DiseaseFree(c); c.Infected == nil || c.TimeDependent || err == nil && dfe.Rests {
		return nil
	}
	for _, remainder := range c.Remainders() {
		if r := withRemainder(c, remainder); r != nil && hasThreshold(r.Case()) {
			return r
		}
	}
	return nil
}

func hasThreshold(c *analysis.Case) bool {
	dfe, err := equilibria.DiseaseFree(c)
	r0, _ := generation.R0(c)
	return err == nil && dfe.Rests && r0 > 0
}

func withRemainder(c *analysis.Case, remainder *expr.Node) *Restatement {
	if c.Uses(remainder.Args[0]).States != nil {
		return nil
	}
	var rates []*expr.Node
	s, term := -1, 0 // the susceptible state, and its place in the remainder
	for k, part := range remainder.Args[1:] {
		i := c.Spec.State(part.Args[0].Name)
		if part.Args[0].Op != expr.Name || i < 0 {
			return nil
		}
		rates = append(rates, expr.Negate(c.Equations()[i]))
		if s < 0 && structure.Susceptibles(c.Model)[i] {
			s, term = i, k+1
		}
	}
	if s < 0 || c.Spec.R0.At != nil {
		return nil
	}
	name := "(" + remainder.String() + ")" // which no spec can declare
	parts := slices.Clone(remainder.Args)
	parts[term] = expr.Negate(expr.Variable(name))

	r := copyOf(c)
	r.Spec.ReplaceState(s, spec.State{Name: name})
	r.Scenario.Equations = slices.Clone(c.Scenario.Equations)
	r.Scenario.Equations[s] = define(name, expr.Add(rates...)).Expr
	r.Scenario.Define = append(slices.Clone(c.Scenario.Define), define(c.Name(s), expr.Add(parts...)))
	r.Scenario.Initial, r.Scenario.Changes = nil, nil
	r.startAt(func(int) *expr.Node { return expr.Constant(0) })
	r.Spec.R0.Infected = append(slices.Clone(c.Infected), s)
	r.Spec.R0.NewInfections = newInfections(c, name)
	r.IsOnlyRest = true
	r.About = "with " + remainder.String() + " counted as an infected state"
	return r
}

// newInfections lists what infection takes from the susceptibles. Whatever no state gains goes to
// the eliminated one.
func newInfections(c *analysis.Case, eliminated string) (list []spec.Definition) {
	for _, to := range append([]int{model.Outside}, c.Infected...) {
		var terms []*expr.Node
		for _, f := range c.Flows() {
			fromSusceptible := f.From != model.Outside && structure.Susceptibles(c.Model)[f.From]
			if fromSusceptible && f.To == to && slices.ContainsFunc(f.Drivers, c.IsInfected) {
				terms = append(terms, f.Rate)
			}
		}
		name := eliminated
		if to != model.Outside {
			name = c.Name(to)
		}
		list = append(list, define(name, expr.Add(terms...)))
	}
	return list
}
