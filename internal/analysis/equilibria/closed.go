package equilibria

import (
	"cmp"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/sparse"
)

// A gathering moves a closed population into its homes, in their proportions.
type gathering struct {
	homes, others []int // the others are emptied
	biggest       int   // the home that takes everyone if all are empty
	weight        []float64
}

// makeSusceptible moves each closed population in x into its susceptible states.
func makeSusceptible(c *analysis.Case, x []float64) {
	for _, g := range gatherings(c, x) {
		g.apply(x)
	}
}

func gatherings(c *analysis.Case, x []float64) (list []gathering) {
	s, susceptible := structure.Of(c), structure.Susceptibles(c.Model)
	isPivot, counters := s.Free.Pivots(c.N), sparse.Places(s.Counters, c.N)
	weight := weightsOf(c)
	for _, group := range structure.Groups(c.Model) {
		if closed := slices.ContainsFunc(group, func(i int) bool { return isPivot[i] }); !closed {
			continue
		}
		g := gathering{weight: weight}
		isHome, isEmptied := func(int) bool { return false }, func(i int) bool { return counters[i] < 0 }
		if candidates := slices.DeleteFunc(slices.Clone(group), func(i int) bool { return !susceptible[i] }); len(candidates) > 0 {
			// The recovered are no home even if they can be infected again, unless they are the largest.
			g.biggest = slices.MaxFunc(candidates, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
			isHome = func(i int) bool { return susceptible[i] && (i == g.biggest || !structure.IsRecovered(c.Model, i)) }
		} else {
			// The susceptibles have no equation, as in N - I - R, so emptying the recovered returns them.
			hasInfected := slices.ContainsFunc(group, c.IsInfected)
			isEmptied = func(i int) bool { return hasInfected && structure.IsRecovered(c.Model, i) && !s.Whole.Conserves(i) }
		}
		for _, i := range group {
			if isHome(i) {
				g.homes = append(g.homes, i)
			} else if isEmptied(i) {
				g.others = append(g.others, i)
			}
		}
		list = append(list, g)
	}
	return list
}

func (g gathering) total(states []int, x []float64) (sum float64) {
	for _, i := range states {
		sum += g.weight[i] * x[i]
	}
	return sum
}

func (g gathering) apply(x []float64) {
	atHome, moved := g.total(g.homes, x), g.total(g.others, x)
	for _, i := range g.others {
		x[i] = 0
	}
	for _, i := range g.homes {
		if atHome > 0 {
			x[i] += moved * (g.weight[i] * x[i] / atHome) / g.weight[i]
		} else if i == g.biggest {
			x[i] = moved / g.weight[i]
		}
	}
}

// pull turns a gradient over the state after the gathering into one over the state x before it. Each
// home becomes xᵢ (1 + moved/atHome).
func (g gathering) pull(x, gradient []float64) {
	atHome, moved := g.total(g.homes, x), g.total(g.others, x)
	perMoved := 0.0
	for _, i := range g.homes {
		if atHome > 0 {
			perMoved += gradient[i] * x[i] / atHome
		} else if i == g.biggest {
			perMoved = gradient[i] / g.weight[i]
		}
	}
	for _, i := range g.others {
		gradient[i] = perMoved * g.weight[i]
	}
	for _, i := range g.homes {
		if atHome > 0 {
			gradient[i] += moved / atHome * (gradient[i] - perMoved*g.weight[i])
		}
	}
}

// PullDiseaseFreeStart turns a gradient over the state that fixes the disease-free totals into one
// over the initial state.
func PullDiseaseFreeStart(c *analysis.Case, gradient []float64) {
	for _, i := range c.Infected {
		gradient[i] = 0
	}
	x := c.Initial(c.P)
	for _, g := range gatherings(c, x) {
		g.pull(x, gradient)
	}
}

// weightsOf returns what each state counts for in its population. States that flows join count the
// same people, and weigh 1, even where uncounted deaths make S + I + 2R the conserved total. Others
// may be in different units, which that total converts.
func weightsOf(c *analysis.Case) []float64 {
	s, weights := structure.Of(c), slices.Repeat([]float64{1}, c.N)
	isWeighted := func(l structure.Law) bool {
		return slices.ContainsFunc(l.Values, func(w float64) bool { return w != 1 })
	}
	if !slices.ContainsFunc(s.Whole.Laws, isWeighted) {
		return weights
	}
	for _, group := range structure.Groups(c.Model) {
		isOneKind := slices.ContainsFunc(c.Populations(), func(joined []int) bool { return len(joined) == len(group) && slices.Contains(joined, group[0]) })
		if isOneKind && len(s.Free.Laws) > len(s.Whole.Laws) {
			continue
		}
		for _, law := range slices.Backward(s.Whole.Laws) {
			byState := law.Dense(c.N)
			differs := func(i int) bool { return (byState[i] > 0) != slices.Contains(group, i) }
			if slices.ContainsFunc(c.States(), differs) {
				continue
			}
			for _, i := range group {
				weights[i] = byState[i]
			}
			break
		}
	}
	return weights
}
