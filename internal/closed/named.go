package closed

import (
	"errors"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/exact"
	"epirepro/internal/spec"
)

// namedWork is the allowance for solving for the equilibrium at which an invasion number is taken.
const namedWork = 60_000

// GenerationOf returns F and V for one of the spec's other reproduction numbers, or for R0 if the
// name is empty.
func (m *Model) GenerationOf(name string) *Generation {
	if name == "" {
		return m.Generation()
	}
	if m.numbers[name] == nil {
		m.numbers[name] = &derived[*Generation]{}
	}
	return m.numbers[name].get(m.Ring, generationWork, func() *Generation {
		part, number := m.Case.For(name), m.Spec.Reproduction(name)
		terms := generation.SplitOf(part.Model).Terms
		switch number.Point {
		case "":
			return m.generate(m.restOf(part), number.Infected, terms)
		case spec.DFE:
			return m.generate(m.DiseaseFree(), number.Infected, terms)
		}
		return m.generate(m.residentOf(number), number.Infected, terms)
	})
}

// A Selector says which equilibria a name means, by the states that vanish and those that do not.
type Selector struct {
	Zero     []int
	Positive [][]int // the sum of each list is positive
}

// Selector returns that of `endemic`, or of a name in the spec.
func (m *Model) Selector(name string) Selector {
	point := m.Spec.NamedPoint(name)
	if point == nil {
		return Selector{Positive: [][]int{m.Infected}}
	}
	return Selector{Zero: point.Zero, Positive: slices.Collect(slices.Chunk(point.Positive, 1))}
}

// Select returns the families that may hold an equilibrium which fits.
func (m *Model) Select(which Selector, work int) (families []exact.Family) {
	for _, f := range m.Families(work) {
		isEmpty := func(states []int) bool { return m.Sum(f.Values, states).IsZero() }
		isPresent := func(i int) bool { return !m.mayVanish(f, f.Values[i]) }
		if !slices.ContainsFunc(which.Positive, isEmpty) && !slices.ContainsFunc(which.Zero, isPresent) {
			families = append(families, f)
		}
	}
	return families
}

func (m *Model) mayVanish(f exact.Family, value algebra.Frac) bool {
	return value.IsZero() || slices.ContainsFunc(value.Factors(), func(factor algebra.Factor) bool {
		return factor.Exponent > 0 && !slices.Contains(f.NonZero, factor.Poly) && m.Region.Sign(factor.Base()).May(algebra.Zero)
	})
}

// residentOf returns the equilibrium that an invasion number is taken at, if it has one closed form.
func (m *Model) residentOf(number *spec.Reproduction) *Rest {
	which := m.Selector(number.Point)
	which.Zero = slices.Concat(which.Zero, number.Infected)
	families := slices.DeleteFunc(m.Select(which, namedWork), func(f exact.Family) bool {
		return f.IsSpecial() || !m.Sum(f.Values, which.Zero).IsZero()
	})
	if len(families) != 1 || len(m.Explicit(families[0].Branch)) != 1 {
		algebra.Abandon(errors.New(number.Point + " has no single closed form"))
	}
	states := m.Explicit(families[0].Branch)[0]
	rest := &Rest{Scope: m.At(states), States: states, Region: m.Region, Name: number.Point}
	for _, positive := range which.Positive {
		rest.Region = rest.Region.Where(m.Sum(states, positive), algebra.Positive)
	}
	for _, state := range states {
		rest.Region = rest.Region.Where(state, algebra.NonNegative)
	}
	return rest
}
