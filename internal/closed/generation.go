package closed

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/expr"
)

// A Generation is the next-generation construction of van den Driessche and Watmough (2002).
type Generation struct {
	At       *Rest
	Infected []int
	F, V     algebra.Matrix
	// Regular reports that the hypotheses of their threshold theorem are proved: F is non-negative,
	// and V is a non-singular M-matrix.
	Regular bool

	ring   *algebra.Ring
	cycles derived[[]*Cycle]
}

// Generation returns F and V at the disease-free state.
func (m *Model) Generation() *Generation {
	return m.generation.get(m.Ring, generationWork, func() *Generation {
		if _, err := generation.Of(m.Case); err != nil {
			algebra.Abandon(err)
		}
		return m.Generate(m.DiseaseFree(), m.Infected, generation.SplitOf(m.Case.Model).Terms)
	})
}

// Generate returns F and V for the given new infections at a state.
func (m *Model) Generate(at *Rest, infected []int, newInfections []*expr.Node) *Generation {
	g := &Generation{ring: m.Ring, At: at, Infected: infected, F: at.Jacobian(newInfections, infected)}
	jacobian := at.Jacobian(m.EquationsOf(infected), infected)
	g.V = algebra.NewMatrix(len(infected), len(infected), func(i, j int) algebra.Frac { return g.F[i][j].Sub(jacobian[i][j]) })
	mayBeNegative := func(f algebra.Frac) bool { return at.Region.Sign(f).May(algebra.Negative) }
	transfers := g.V.Map(algebra.Frac.Neg)
	g.Regular = !slices.ContainsFunc(slices.Concat(g.F...), mayBeNegative) && at.Region.IsMetzler(transfers) && at.Region.Stable(transfers, m.X).Proved
	return g
}
