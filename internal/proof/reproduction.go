package proof

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/closed"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
	"epirepro/internal/signs"
)

// A part is the degree-th root of a value, for an odd degree. A reproduction number is the largest
// of its parts.
type part struct {
	value  algebra.Frac
	degree int
}

func (p part) equal(q part) bool { return p.degree == q.degree && p.value.Equal(q.value) }

// restOf returns the state at which a number is taken, unless another could take its place in the
// region. The name of R0 is "".
func (c *Claim) restOf(number string) (rest *closed.Rest) {
	if number == "" {
		rest = c.m.DiseaseFree()
	} else {
		rest = c.m.GenerationOf(number).At
	}
	switch {
	case rest.Rivalled:
		giveUp("the model has a second disease-free state with the same populations")
	case rest.Region == c.m.Region:
	case rest.Name != "":
		c.assume(rest.Name + " to exist")
	case !c.isAboutDemography():
		c.assume("the disease-free populations to be positive")
	case slices.ContainsFunc(c.regions(c.m.Region, c.at(rest.States)), func(r *signs.Region) bool { return mayBeNegative(r, rest.States) }):
		giveUp("the condition may decide which populations exist without infection")
	}
	return rest
}

func mayBeNegative(region *signs.Region, states []algebra.Frac) bool {
	return slices.ContainsFunc(states, func(state algebra.Frac) bool { return region.Sign(state).May(algebra.Negative) })
}

// isAboutDemography reports a condition on births and deaths alone, such as r < mu.
func (c *Claim) isAboutDemography() bool {
	if c.When.Node == nil {
		return false
	}
	uses, demographic := c.m.Uses(c.When.Node), regime.Demographic(c.m.Case.Model)
	return !uses.R0 && uses.States == nil && !slices.ContainsFunc(uses.Parameters, func(i int) bool { return !demographic[i] })
}

// usualRegion returns the parameters at which the populations of the scenario exist without
// infection, as a paper takes for granted. If that is not known, it returns them all.
func (c *Claim) usualRegion() *signs.Region {
	region := c.m.Region
	_ = c.m.Ring.Within(signWork, func() { region = c.restOf("").Region })
	return region
}

// radii returns the parts of the spectral radius of F V⁻¹.
func (c *Claim) radii(g *closed.Generation) (parts []part) {
	for _, cycle := range g.Cycles() {
		radius := cycle.Radius()
		if !g.Regular && (!cycle.IsSum() || g.Region.Sign(radius).May(algebra.Negative)) {
			giveUp("F V⁻¹ could not be shown to be non-negative for all parameters")
		}
		parts = append(parts, part{radius, cycle.Degree()})
	}
	return parts
}

func (c *Claim) generation(number string) *closed.Generation {
	rest, g := c.restOf(number), c.m.GenerationOf(number)
	if g.Region != rest.Region {
		c.assume("the new infections not to be negative")
	}
	return g
}

// numberNamed returns the reproduction number that a name in a formula or a condition stands for.
func (c *Claim) numberNamed(n *expr.Node) (number string, ok bool) {
	isDeclared := c.m.Defined(n.Name) != nil || c.m.Scenario.Parameter(n.Name) >= 0 || c.m.Spec.State(n.Name) >= 0
	switch {
	case n.Op != expr.Name || isDeclared:
		return "", false
	case n.Name == "R0":
		return "", true
	}
	return n.Name, c.m.Spec.Reproduction(n.Name) != nil
}

func (c *Claim) isR0(n *expr.Node) bool {
	number, ok := c.numberNamed(n)
	return ok && number == ""
}

// asPublished returns what a number's name means in a formula or a condition: the paper's own
// formula, if it has one.
func (c *Claim) asPublished(number string) []part {
	published := c.m.Spec.R0.Published.Node
	if number != "" {
		published = c.m.Spec.Reproduction(number).Published.Node
	}
	switch {
	case published == nil || c.TrueR0:
		return c.radii(c.generation(number))
	case c.m.Uses(published).States == nil:
		return c.parts(published, c.at(nil))
	}
	return c.parts(published, c.at(c.restOf(number).States))
}

// at returns the scope of the claim's expressions at a state, which may be nil.
func (c *Claim) at(states []algebra.Frac) *exact.Scope {
	scope := c.m.At(states)
	scope.Numbers = c.numbers
	scope.Other = func(name string) algebra.Frac {
		number, ok := c.numberNamed(expr.Variable(name))
		if !ok {
			giveUp("%s is not a rational function", name)
		}
		return single(c.asPublished(number))
	}
	return scope
}

func single(parts []part) algebra.Frac {
	if len(parts) > 1 || parts[0].degree > 1 {
		giveUp("R0 is a maximum or a higher root, and so not a rational function")
	}
	return parts[0].value
}

// parts reads an expression as the largest of some parts.
func (c *Claim) parts(n *expr.Node, at *exact.Scope) (parts []part) {
	switch number, isNumber := c.numberNamed(n); {
	case isNumber:
		return c.asPublished(number)
	case n.Op == expr.Name && c.m.Defined(n.Name) != nil:
		return c.parts(c.m.Defined(n.Name), at)
	case n.Op == expr.Call && n.Name == "max":
		for _, arg := range n.Args {
			parts = append(parts, c.parts(arg, at)...)
		}
		return parts
	case n.Op == expr.Power:
		exponent := at.Value(n.Args[1])
		if d := exponent.Scale().Denom(); exponent.IsConstant() && d.Bit(0) == 1 && d.BitLen() > 1 && d.BitLen() < 5 && exponent.Scale().Num().BitLen() == 1 {
			return []part{{at.Value(n.Args[0]).Pow(exponent.Scale().Sign()), int(d.Int64())}}
		}
	}
	return []part{{at.Value(n), 1}}
}

// sameMaximum reports whether each part of one list equals, or is proved below, a part of the other.
func (c *Claim) sameMaximum(first, second []part) bool {
	covers := func(larger, smaller []part) bool {
		return !slices.ContainsFunc(smaller, func(p part) bool {
			if slices.ContainsFunc(larger, p.equal) {
				return false
			}
			return len(first)+len(second) == 2 || !slices.ContainsFunc(larger, func(q part) bool {
				return p.degree == q.degree && c.m.Region.Sign(q.value.Sub(p.value)).Is(algebra.NonNegative)
			})
		})
	}
	return covers(first, second) && covers(second, first)
}
