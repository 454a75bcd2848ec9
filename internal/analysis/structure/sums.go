package structure

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/sparse"
)

const (
	// sumPoints is the number of arbitrary states at which a sum must be conserved.
	sumPoints = 12
	// dependentPivot is the share of an entry, left by elimination, below which its row may depend on the others.
	dependentPivot = 1e-9
)

// findPlainSums is findLaws for a large model, in which a conserved total is nearly always the plain
// sum of the states that flows join. It is complete if the other equations are independent, leaving
// aside those of dead ends.
func findPlainSums(c *analysis.Case, rows, zeroed []int) (laws []Law, linear, isComplete bool) {
	laws = candidateSums(c, rows, zeroed)
	random := analysis.Seeded(2)
	f, gross := make([]float64, c.N), make([]float64, c.N)
	var jacobians []*sparse.Matrix
	for point := range sumPoints {
		x, t := scatteredState(c, random, point > 0, zeroed), scatteredTime(c, point)
		if point < largeJacobianPoints {
			jacobians = append(jacobians, c.Instance.SparseJacobian(t, x, rows))
		} else if len(laws) == 0 {
			break
		}
		c.Instance.F(t, x, f)
		c.Instance.Gross(gross)
		laws = slices.DeleteFunc(laws, func(l Law) bool { return !l.isKept(f, gross) })
	}
	if len(laws) == 0 {
		laws = nil
	}
	return laws, slices.Equal(jacobians[0].Values, jacobians[1].Values), areIndependent(c, jacobians[0], rows, laws)
}

// candidateSums returns a sum for each set of the rows that flows join. A flow that a zeroed state
// drives is taken to have stopped. The pivot is the last of the set in the order of the rows.
func candidateSums(c *analysis.Case, rows, zeroed []int) (sums []Law) {
	places, zeroPlaces := sparse.Places(rows, c.N), sparse.Places(zeroed, c.N)
	isZeroed := func(i int) bool { return zeroPlaces[i] >= 0 }
	sets := c.JoinedBy(func(f model.Flow) bool {
		return places[f.From] >= 0 && places[f.To] >= 0 && !slices.ContainsFunc(f.Drivers, isZeroed)
	})
	for _, set := range sets {
		if places[set[0]] >= 0 {
			sums = append(sums, plainSum(set, slices.MaxFunc(set, func(i, j int) int { return places[i] - places[j] })))
		}
	}
	slices.SortFunc(sums, func(a, b Law) int { return places[a.Pivot] - places[b.Pivot] })
	return sums
}

// areIndependent reports whether the Jacobian of the rows is regular without the pivots and dead ends.
func areIndependent(c *analysis.Case, jacobian *sparse.Matrix, rows []int, laws []Law) bool {
	isPivot := Subspace{Laws: laws}.Pivots(c.N)
	var kept []int
	for k, i := range rows {
		if !isPivot[i] && !c.IsDeadEnd(i) {
			kept = append(kept, k)
		}
	}
	var lu sparse.LU[float64]
	block := jacobian.Block(kept)
	return lu.Factor(block.Pattern, block.Values) && lu.Cancellation() > dependentPivot
}
