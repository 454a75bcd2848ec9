package proof

import (
	"cmp"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/eliminate"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// values returns the entries of a quantity at a site.
func (c *Claim) values(q *spec.Quantity, at site) []algebra.Frac {
	switch number := c.numberOf(q); q.Kind {
	case quantity.R0, quantity.NamedNumber:
		return []algebra.Frac{single(c.radii(c.generation(number)))}
	case quantity.F:
		return slices.Concat(c.generation(number).F...)
	case quantity.V:
		return slices.Concat(c.generation(number).V...)
	case quantity.InverseV:
		return slices.Concat(c.generation(number).V.Inverse()...)
	case quantity.NextGeneration:
		return slices.Concat(c.generation(number).F.Mul(c.generation(number).V.Inverse())...)
	case quantity.Arithmetic:
		return []algebra.Frac{c.arithmetic(q, at)}
	case quantity.Derivative:
		return []algebra.Frac{at.derivative(c.values(q.Of, at)[0], c.symbol(q.Parameter))}
	case quantity.Point:
		if q.Point == spec.DFE {
			c.requireRest(at)
		}
		return at.states
	case quantity.Entry:
		return []algebra.Frac{at.Value(q.Subject)}
	case quantity.Jacobian:
		return slices.Concat(c.jacobian(q, at)...)
	case quantity.Charpoly:
		return c.coefficients(c.jacobian(q, at).Characteristic(c.m.X))
	case quantity.Sensitivity:
		return []algebra.Frac{c.index(q, at)}
	case quantity.Critical:
		return []algebra.Frac{c.critical(c.symbol(q.Parameter), number)}
	case quantity.Rate:
		return []algebra.Frac{c.rate(q.Subject, at)}
	}
	algebra.Abandon(errBeyond)
	return nil
}

func (c *Claim) numberOf(q *spec.Quantity) string { return cmp.Or(q.Number, c.number) }

// arithmetic evaluates an expression of other quantities. Its states are those of its last entry.
func (c *Claim) arithmetic(q *spec.Quantity, at site) algebra.Frac {
	terms := map[string]algebra.Frac{}
	var states []algebra.Frac
	for k, term := range q.Terms {
		place := at
		if !term.IsSearched() {
			place = c.atRest("")
		}
		terms[spec.TermName(k)] = c.values(term, place)[0]
		if term.IsEntry() {
			states = place.states
		}
	}
	scope := c.m.At(states)
	scope.Other = func(name string) algebra.Frac {
		if !terms[name].Exists() {
			giveUp("%s is not a rational function", name)
		}
		return terms[name]
	}
	return scope.Value(q.Subject)
}

func (c *Claim) jacobian(q *spec.Quantity, at site) algebra.Matrix {
	return at.Jacobian(c.m.EquationsOf(q.Block), q.Block)
}

// coefficients returns those of a polynomial in X, from the highest power down, after the leading 1.
func (c *Claim) coefficients(polynomial algebra.Frac) []algebra.Frac {
	rising, _ := polynomial.Coefficients(c.m.X)
	slices.Reverse(rising)
	return rising[1:]
}

func (c *Claim) symbol(parameter string) algebra.Var {
	v, free := c.m.Independent(c.m.Scenario.Parameter(parameter))
	if !free {
		giveUp("%s is tied to other values", parameter)
	}
	return v
}

// index returns (p/Q)·dQ/dp.
func (c *Claim) index(q *spec.Quantity, at site) algebra.Frac {
	p := c.symbol(q.Parameter)
	if quantity.IsReproduction(q.Of) {
		parts := c.radii(c.generation(c.numberOf(q.Of)))
		if len(parts) == 1 { // the index of a root is that share of the index of its power
			return c.m.Ring.Of(p).Mul(parts[0].value.LogDerivative(p)).Div(c.m.Ring.Int(int64(parts[0].degree)))
		}
	}
	value := c.values(q.Of, at)[0]
	return c.m.Ring.Of(p).Mul(at.derivative(value, p)).Div(value)
}

// critical returns the only value of a parameter at which R0 can be 1.
func (c *Claim) critical(p algebra.Var, number string) algebra.Frac {
	g := c.generation(number)
	if !g.Regular {
		c.radii(g) // which checks that they are R0
	}
	// Where R0 = 1, F - V is singular. That equation is simpler than R0 itself, and has no roots.
	singular := algebra.NewMatrix(len(g.V), len(g.V), func(i, j int) algebra.Frac { return g.V[i][j].Sub(g.F[i][j]) }).Det()
	equation := singular.Select(func(f algebra.Factor) bool { return f.Exponent > 0 && f.Has(p) }).Numerator().Norm()
	var candidates []algebra.Frac
	for _, b := range eliminate.Solve(g.Region, []algebra.Frac{equation.Frac()}, []algebra.Var{p}) {
		if b.IsSpecial() {
			continue
		}
		points := c.m.Explicit(b)
		if points == nil {
			giveUp("the threshold solves a polynomial of degree 3 or more")
		}
		for _, point := range points {
			candidates = append(candidates, point[0])
		}
	}
	if len(candidates) != 1 {
		giveUp("R0 may be 1 at more than one value of the parameter")
	}
	return candidates[0]
}
