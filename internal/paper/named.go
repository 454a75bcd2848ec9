package paper

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/numeric"
	"epirepro/internal/result"
)

// describeNumbers gives the reproduction numbers that the spec names.
func describeNumbers(c *analysis.Case) (numbers []result.Reproduction) {
	for _, number := range c.Spec.Numbers {
		part := c.For(number.Name)
		value, err := generation.R0(part)
		published, _ := generation.Published(part)
		d := result.Reproduction{Name: number.Name, At: number.Point, Value: result.Number(value), Published: result.Number(published), Cause: cause(err)}
		for _, i := range number.Infected {
			d.Infected = append(d.Infected, c.Name(i))
		}
		if indices, err := sensitivity.OfR0(part); err == nil {
			d.Sensitivity = byParameter(c, indices)
		}
		numbers = append(numbers, d)
	}
	return numbers
}

// sameEquilibrium is the relative distance within which two searches have found the same point.
const sameEquilibrium = 1e-7

// namesOf returns the spec's names that fit an equilibrium.
func namesOf(c *analysis.Case, e *equilibria.Equilibrium) (names []string) {
	isIt := func(other *equilibria.Equilibrium) bool { return numeric.AllClose(other.X, e.X, sameEquilibrium) }
	for _, point := range c.Spec.Equilibria {
		if found, _ := equilibria.Called(c, point.Name); slices.ContainsFunc(found, isIt) {
			names = append(names, point.Name)
		}
	}
	return names
}

// listNamed makes sure that the case's equilibria include those that the spec names.
func listNamed(c *analysis.Case) {
	for _, point := range c.Spec.Equilibria {
		found, _ := equilibria.Called(c, point.Name)
		for _, e := range found {
			equilibria.Try(c, e.X)
		}
	}
}
