package audit

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
)

// How near a parameter must be to the size of a population to be taken for it.
const (
	roundedSize = 2e-3 // N is often births/deaths rounded to three digits
	seededSize  = 0.02 // more in a closed population, where N may leave out the first cases
)

// A sizeParameter is one that stands for the disease-free size of a population, as N does.
type sizeParameter struct {
	parameter int
	group     []int   // the population's states
	ratio     float64 // of the parameter to the size, in the scenario
}

// holds reports whether the parameter is still in the scenario's proportion to its population.
func (n sizeParameter) holds(c *analysis.Case) bool {
	return math.Abs(c.P[n.parameter]/populationSize(c, n.group)/n.ratio-1) < rootNoise
}

// populationSize returns the sum of some states at the disease-free state, or NaN.
func populationSize(c *analysis.Case, group []int) (total float64) {
	dfe, err := equilibria.DiseaseFree(c)
	if err != nil {
		return math.NaN()
	}
	for _, i := range group {
		total += dfe.X[i]
	}
	return total
}

// usedAsSize reports, for each parameter, whether a contact is divided by it or states are subtracted from it.
func usedAsSize(c *analysis.Case) []bool {
	var sizes []*expr.Node
	for _, f := range c.Flows() {
		c.Walk(func(n *expr.Node) {
			if n.Op == expr.Inverse && len(f.Drivers) > 1 && c.Uses(n).States == nil {
				sizes = append(sizes, n)
			}
		}, f.Rate)
	}
	for _, n := range c.Remainders() {
		sizes = append(sizes, n.Args[0])
	}
	return c.Reaches(sizes...)
}

// findSizes looks for parameters that equal the size of a population, and keeps them so. One that
// has no effect on that size follows it; for one that has, whatever would part the two is held.
func (s *sampler) findSizes() {
	c := s.own
	dfe, err := equilibria.DiseaseFree(c)
	if err != nil {
		return
	}
	tolerance := roundedSize
	if dfe.OnLine || structure.Of(c).Whole.Laws != nil {
		tolerance += seededSize
	}
	isUsedAsSize, isUsed := usedAsSize(c), c.Reaches(c.Equations()...)
	elsewhere := s.draw()
	for _, group := range structure.Groups(c.Model) {
		total := populationSize(c, group)
		for i, v := range c.P {
			n := sizeParameter{i, group, v / total}
			equalsSize := math.Abs(n.ratio-1) < tolerance
			if !equalsSize || elsewhere != nil && n.holds(elsewhere) { // the equations may keep it so themselves
				continue
			}
			whenDoubled := populationSize(c.Varied(i, 2*v), group)
			hasNoEffect := math.Abs(whenDoubled/total-1) < rootNoise
			switch {
			case hasNoEffect && (isUsedAsSize[i] || !isUsed[i]):
				s.followers = append(s.followers, n)
				s.varied = slices.DeleteFunc(s.varied, func(j int) bool { return j == i })
			case !hasNoEffect && (isUsedAsSize[i] || total > aboveProportions): // among proportions, a rate of 1 is chance
				s.varied = slices.DeleteFunc(s.varied, func(j int) bool { return !n.holds(c.Varied(j, nudge*c.P[j])) })
			default:
				continue
			}
			s.sizes = append(s.sizes, n)
		}
	}
}

// boundsOthers reports a state that is the total of others, as N is when it is kept in place of R.
// It starts at least as large as their sum, and the flow never takes it below that, so it cannot be
// empty while they are not.
func boundsOthers(c *analysis.Case, total int) bool {
	candidates := append(slices.Clone(structure.Groups(c.Model)), c.States())
	return slices.ContainsFunc(candidates, func(group []int) bool {
		parts := slices.DeleteFunc(slices.Clone(group), func(i int) bool { return i == total })
		if start := c.Initial(c.P); len(parts) == 0 || start != nil && numeric.Sum(start, parts) > start[total]*(1+rootNoise) {
			return false
		}
		const trials = 8
		random := analysis.Seeded(11)
		for range trials {
			x := c.ArbitraryState(random)
			for i := range x {
				x[i] *= math.Pow(10, 2-3*random.Float64())
			}
			x[total] = numeric.Sum(x, parts)
			if f, gross := c.Rates(x); !(f[total]-numeric.Sum(f, parts) >= -rootNoise*gross[total]) {
				return false
			}
		}
		return true
	})
}
