package closed

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/expr"
	"epirepro/internal/signs"
)

// A Generation is the next-generation construction of van den Driessche and Watmough (2002).
type Generation struct {
	At       *Rest
	Infected []int
	F, V     algebra.Matrix
	// Region is where the state exists and, as a paper takes for granted, the new infections that are
	// positive in the scenario are not negative.
	Region *signs.Region
	// Regular reports that the hypotheses of their threshold theorem are proved there: F is non-negative,
	// and V is a non-singular M-matrix.
	Regular bool

	own    *algebra.Point // the scenario's parameters
	ring   *algebra.Ring
	cycles derived[[]*Cycle]
}

// Generation returns F and V at the disease-free state.
func (m *Model) Generation() *Generation {
	return m.generation.get(m.Ring, generationWork, func() *Generation {
		if _, err := generation.Of(m.Case); err != nil {
			algebra.Abandon(err)
		}
		return m.generate(m.DiseaseFree(), m.Infected, generation.SplitOf(m.Case.Model).Terms)
	})
}

// generate returns F and V for the given new infections at a state.
func (m *Model) generate(at *Rest, infected []int, newInfections []*expr.Node) *Generation {
	g := &Generation{own: m.own(), ring: m.Ring, At: at, Infected: infected, F: at.Jacobian(newInfections, infected)}
	jacobian := at.Jacobian(m.EquationsOf(infected), infected)
	g.V = algebra.NewMatrix(len(infected), len(infected), func(i, j int) algebra.Frac { return g.F[i][j].Sub(jacobian[i][j]) })
	mayBeNegative := func(f algebra.Frac) bool { return g.Region.Sign(f).May(algebra.Negative) }
	g.Region = at.Region
	for _, rate := range slices.Concat(g.F...) {
		if mayBeNegative(rate) && rate.At(g.own) > 0 {
			g.Region = g.Region.Where(rate, algebra.NonNegative)
		}
	}
	transfers := g.V.Map(algebra.Frac.Neg)
	g.Regular = !slices.ContainsFunc(slices.Concat(g.F...), mayBeNegative) && g.Region.IsMetzler(transfers) && g.Region.Stable(transfers, m.X).Proved
	return g
}
