package equilibria

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
	"epirepro/internal/sparse"
)

// Feeders returns the Jacobian's entries by which a state outside the infected, and empty at the
// disease-free state, raises an infected one there.
func Feeders(c *analysis.Case) (feeders []model.Entry) {
	dfe, err := DiseaseFree(c)
	if err != nil {
		return nil
	}
	for k, v := range c.Instance.Partials(0, dfe.X) {
		e := c.Entries[k]
		if v > 0 && c.IsInfected(e.Row) && !c.IsInfected(e.Column) && dfe.X[e.Column] == 0 && !isOtherInfection(c, e.Column) {
			feeders = append(feeders, e)
		}
	}
	return feeders
}

// isOtherInfection reports a state that a named number leaves out on purpose, such as coinfection.
func isOtherInfection(c *analysis.Case, i int) bool {
	return c.Part != nil && c.Part.Whole.IsInfected(i)
}

// InvasionRate returns how fast a little infection grows at the disease-free state, or NaN. It
// counts every state that the infection reaches and that is empty without it.
func InvasionRate(c *analysis.Case) float64 {
	dfe, err := DiseaseFree(c)
	if err != nil {
		return math.NaN()
	}
	jac, reached := c.Instance.SparseJacobian(0, dfe.X, c.States()), slices.Clone(c.Infected)
	places := sparse.Places(reached, c.N)
	for k := 0; k < len(reached); k++ {
		row := jac.Row(reached[k])
		for at, j := range row.Indices {
			if row.Values[at] != 0 && dfe.X[j] == 0 && places[j] < 0 {
				places[j], reached = len(reached), append(reached, j)
			}
		}
	}
	return stability.Growth(c, dfe.X, structure.Subspace{Active: reached})
}

// infectedGrowth is the InvasionRate of the states in r0.infected alone.
func infectedGrowth(c *analysis.Case, dfe *Equilibrium) float64 {
	return stability.OrdinaryGrowth(c, dfe.X, structure.Subspace{Active: c.Infected})
}
