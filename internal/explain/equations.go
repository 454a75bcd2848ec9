package explain

import (
	"fmt"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A rewrite is a slip that the printed equations may have, as against those that were computed with.
type rewrite struct {
	kind   string
	change string // completes "would follow from the equations"
	edit   func(*spec.Scenario)
}

// maxRewrittenStates bounds the models whose equations are edited, since each edit is compiled anew.
const maxRewrittenStates = 30

// rewrites lists the edits of a scenario's equations. Each reaches every scenario that shares the term.
func rewrites(c *analysis.Case) (list []rewrite) {
	for i, equation := range c.Equations() {
		list = append(list, termRewrites(equation, "the equation of "+c.Name(i))...)
	}
	used := map[string]bool{}
	c.Walk(func(n *expr.Node) { used[n.Name] = true }, c.Equations()...)
	for _, d := range c.Scenario.Define {
		if used[d.Name] {
			list = append(list, termRewrites(d.Node, d.Name)...)
		}
	}
	return slices.Concat(list, missingTerms(c), incidenceRewrites(c), timeRewrites())
}

// replacing returns the edit that puts other nodes in place of some, in equations and definitions.
func replacing(replacement func(*expr.Node) *expr.Node) func(*spec.Scenario) {
	return func(s *spec.Scenario) {
		for i := range s.Equations {
			s.Equations[i].Node = s.Equations[i].Rewrite(replacement)
		}
		for i := range s.Define {
			s.Define[i].Node = s.Define[i].Rewrite(replacement)
		}
	}
}

func replacingOne(old, now *expr.Node, change string) rewrite {
	return rewrite{result.EquationSlip, change, replacing(func(n *expr.Node) *expr.Node {
		if n == old {
			return now
		}
		return nil
	})}
}

// unsigned returns a term without its sign.
func unsigned(term *expr.Node) *expr.Node {
	if term.Op == expr.Neg {
		return term.Args[0]
	}
	return term
}

// termRewrites drops, doubles and flips each term of each sum.
func termRewrites(root *expr.Node, place string) (list []rewrite) {
	root.Walk(func(sum *expr.Node) {
		for i := 0; sum.Op == expr.Sum && i < len(sum.Args); i++ {
			term := sum.Args[i]
			in := unsigned(term).String() + " in " + place
			list = append(list,
				replacingOne(sum, with(sum, i), "without the term "+in),
				replacingOne(sum, with(sum, i, expr.Negate(term)), "with the opposite sign of "+in),
				replacingOne(sum, with(sum, i, term, term), "with twice the term "+in))
		}
	})
	return list
}

// missingTerms adds what an equation may have lost in print: the other end of a flow that has only
// one, or a loss per head that other states have.
func missingTerms(c *analysis.Case) (list []rewrite) {
	seen := map[string]bool{}
	add := func(state int, term *expr.Node) {
		change := "with a further term " + term.String() + " in the equation of " + c.Name(state)
		if equation := c.Equations()[state]; !seen[change] {
			list = append(list, replacingOne(equation, expr.Add(equation, term), change))
		}
		seen[change] = true
	}
	for _, f := range c.Flows() {
		switch {
		case f.From == model.Outside && f.Drivers != nil:
			for _, state := range f.Drivers {
				add(state, expr.Negate(f.Rate))
			}
		case f.To == model.Outside && f.From != model.Outside:
			for _, state := range c.States(f.From) {
				add(state, f.Rate)
				if len(f.Drivers) == 1 {
					add(state, expr.Negate(renamed(f.Rate, c.Name(f.From), c.Name(state))))
				}
			}
		}
	}
	return list
}

func renamed(n *expr.Node, from, to string) *expr.Node {
	return n.Rewrite(func(leaf *expr.Node) *expr.Node {
		if leaf.Op == expr.Name && leaf.Name == from {
			return expr.Variable(to)
		}
		return nil
	})
}

// incidenceRewrites divides each contact rate by the size of a population, or multiplies it, which
// stands for a /N that is missing or stray.
func incidenceRewrites(c *analysis.Case) (list []rewrite) {
	if c.Infected == nil {
		return nil
	}
	for i, isContact := range bifurcation.ContactRates(c.Model) {
		name := c.Scenario.Parameters[i].Name
		for _, size := range populationSizes(c) {
			for _, factor := range []*expr.Node{over(size), size} {
				scaled := expr.Multiply(expr.Variable(name), factor)
				edit := replacing(func(n *expr.Node) *expr.Node {
					if n.Op == expr.Name && n.Name == name {
						return scaled
					}
					return nil
				})
				if isContact && size.Name != name {
					list = append(list, rewrite{result.EquationSlip, "with " + scaled.String() + " in place of " + name, edit})
				}
			}
		}
	}
	return list
}

// sameSize is how nearly a parameter must equal a population's size to be taken for it.
const sameSize = 0.02

// populationSizes returns the parameters that equal the size of a population, and the sum of each one's states.
func populationSizes(c *analysis.Case) (sizes []*expr.Node) {
	dfe, err := equilibria.DiseaseFree(c)
	for _, group := range structure.Groups(c.Model) {
		for i, p := range c.P {
			if err == nil && p > 1 && numeric.Close(p, numeric.Sum(dfe.X, group), sameSize) {
				sizes = append(sizes, expr.Variable(c.Scenario.Parameters[i].Name))
			}
		}
		var states []*expr.Node
		for _, i := range group {
			states = append(states, expr.Variable(c.Name(i)))
		}
		if len(states) > 1 {
			sizes = append(sizes, expr.Add(states...))
		}
	}
	return sizes
}

// timeRewrites put all the rates in another unit of time.
func timeRewrites() (list []rewrite) {
	for _, unit := range timeConversions {
		factor := expr.Constant(unit.factor)
		for _, way := range []struct {
			verb  string
			scale *expr.Node
		}{{"multiplied", factor}, {"divided", over(factor)}} {
			list = append(list, rewrite{result.TimeUnitSlip, fmt.Sprintf("with every rate %s by %v (%s, or the reverse)", way.verb, unit.factor, unit.why), func(s *spec.Scenario) {
				for i := range s.Equations {
					s.Equations[i].Node = expr.Multiply(s.Equations[i].Node, way.scale)
				}
			}})
		}
	}
	return list
}
