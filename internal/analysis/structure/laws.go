package structure

import (
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
	"epirepro/internal/spec"
)

// A Law is a conserved total: Σ wᵢ xᵢ never changes. It makes the equation of its pivot redundant.
type Law struct {
	sparse.Vector // the weights that are not 0, by rising state
	Pivot         int
}

// Has reports whether state i is part of the total.
func (l Law) Has(i int) bool {
	_, found := slices.BinarySearch(l.Indices, i)
	return found
}

// plainSum returns the law that the given states add up to a constant.
func plainSum(states []int, pivot int) Law {
	return Law{sparse.Vector{Indices: slices.Sorted(slices.Values(states)), Values: slices.Repeat([]float64{1}, len(states))}, pivot}
}

// isKept reports whether the total stays as it is under the rates f, whose gross sizes are given.
func (l Law) isKept(f, gross []float64) bool {
	net, _ := l.Weigh(f)
	_, size := l.Weigh(gross)
	return !(math.Abs(net) > lawNoise*size)
}

// IsTotal reports that no weight is negative, so that the law bounds each of its states.
func (l Law) IsTotal() bool { return slices.Min(l.Values) >= 0 }

// lawNoise is the share of the gross flows that rounding can leave in the rate of a conserved total.
const lawNoise = 1e-13

// areConserved tests Σ wᵢ fᵢ = 0 for each law, at an arbitrary state with some entries zeroed.
func areConserved(c *analysis.Case, laws []Law, zeroed []int) bool {
	if laws == nil {
		return true
	}
	x := slices.Clone(c.Probe)
	for _, i := range zeroed {
		x[i] = 0
	}
	f, gross := c.Rates(x)
	return !slices.ContainsFunc(laws, func(l Law) bool { return !l.isKept(f, gross) })
}

// preferTotals rewrites a law as the plain sum of its population, where that is conserved.
func preferTotals(c *analysis.Case, laws []Law) {
	isWeighted := func(l Law) bool { return slices.Min(l.Values) != 1 || slices.Max(l.Values) != 1 }
	if laws == nil || c.IsLarge() && !slices.ContainsFunc(laws, isWeighted) { // which saves work on the flows
		return
	}
	for _, group := range c.Populations() {
		for k, law := range slices.Backward(laws) {
			if !slices.Contains(group, law.Pivot) {
				continue
			}
			if total := plainSum(group, law.Pivot); areConserved(c, []Law{total}, nil) {
				laws[k] = total
			}
			break
		}
	}
}

const (
	// The Jacobian is compared at this many points, which shows the dependence on each state. A model
	// past smallModel states gets fewer, since each point adds a whole matrix.
	jacobianPoints      = 8
	largeJacobianPoints = 2
	smallModel          = 30
	// timeSpacing parts the points in time, by a step that is no common period.
	timeSpacing = 7.3
)

// findLaws finds the combinations of the given equations that vanish at arbitrary states, together
// with all their derivatives. It also reports whether those derivatives are constant.
func findLaws(c *analysis.Case, rows, zeroed []int) (laws []Law, linear bool) {
	var sums []Law
	if c.IsLarge() {
		var isComplete bool
		sums, linear, isComplete = findPlainSums(c, rows, zeroed)
		if isComplete || c.N > mostEliminated {
			return sums, linear
		}
	}
	laws, linear = eliminateLaws(c, rows, zeroed)
	if len(sums) > len(laws) {
		return sums, linear
	}
	return laws, linear
}

// mostEliminated is the number of states past which eliminateLaws, which is cubic, is out of reach.
const mostEliminated = 1000

// eliminateLaws is findLaws by elimination, which finds totals with any weights.
func eliminateLaws(c *analysis.Case, rows, zeroed []int) (laws []Law, linear bool) {
	n, random := c.N, analysis.Seeded(2)
	values, sizes := make([][]float64, len(rows)), make([][]float64, len(rows))
	f, gross := make([]float64, n), make([]float64, n)
	jac, grossJac := make([]float64, n*n), make([]float64, n*n)
	withJacobian := jacobianPoints
	if n > smallModel {
		withJacobian = largeJacobianPoints
	}
	var first []float64
	linear = true
	// More points than equations are needed to tell many nonlinear terms apart.
	for point := range 3 + 2*n {
		x, t := scatteredState(c, random, point > 0, zeroed), scatteredTime(c, point)
		c.Instance.F(t, x, f)
		c.Instance.Gross(gross)
		var columns []int
		if point < withJacobian {
			columns = rows
			c.Instance.Jacobian(t, x, jac)
			c.Instance.GrossJacobian(grossJac)
			block := numeric.Block(jac, n, rows)
			if point == 0 {
				first = block
			}
			linear = linear && slices.Equal(first, block)
		}
		for k, i := range rows {
			values[k] = append(values[k], f[i])
			sizes[k] = append(sizes[k], gross[i])
			for _, j := range columns {
				values[k] = append(values[k], jac[i*n+j])
				sizes[k] = append(sizes[k], grossJac[i*n+j])
			}
		}
	}
	for k, weights := range numeric.Dependencies(values, sizes) {
		if weights == nil {
			continue
		}
		byState := make([]float64, n)
		for j, w := range weights {
			byState[rows[j]] = w
		}
		laws = append(laws, Law{sparse.VectorOf(byState), rows[k]})
	}
	return laws, linear
}

// scatteredTime returns the time of one of the points at which equations are compared.
func scatteredTime(c *analysis.Case, point int) float64 {
	if c.IsPeriodic() { // a term may act in one season only
		return c.Period(c.P) * spec.Phases(point + 1)[point]
	}
	return float64(point) * timeSpacing
}

// scatteredState returns an arbitrary state. If spread, its entries range over five decades, so
// that both sides of a min or an if are seen.
func scatteredState(c *analysis.Case, random *rand.Rand, spread bool, zeroed []int) []float64 {
	x := c.ArbitraryState(random)
	for _, i := range zeroed {
		x[i] = 0
	}
	for i := range x {
		if decades := 5*random.Float64() - 4 + math.Log10(float64(c.N)); spread {
			x[i] *= math.Pow(10, decades)
		}
	}
	return x
}
