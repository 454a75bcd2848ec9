package equilibria

import (
	"cmp"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
)

// makeSusceptible moves each closed population in x into its susceptible states, in their proportions.
func makeSusceptible(c *analysis.Case, x []float64) {
	s, susceptible := structure.Of(c), structure.Susceptibles(c.Model)
	for _, group := range structure.Groups(c.Model) {
		if closed := slices.ContainsFunc(group, s.Free.IsPivot); !closed {
			continue
		}
		homes := slices.DeleteFunc(slices.Clone(group), func(i int) bool { return !susceptible[i] })
		if len(homes) > 0 {
			gather(c, x, group, homes)
			continue
		}
		// The susceptibles have no equation, as in N - I - R, so emptying the recovered returns them.
		for _, i := range group {
			if slices.ContainsFunc(group, c.IsInfected) && structure.IsRecovered(c.Model, i) && !s.Whole.Conserves(i) {
				x[i] = 0
			}
		}
	}
}

// gather moves a population into some of its states. The recovered are no home even if they can be
// infected again, unless they are the largest.
func gather(c *analysis.Case, x []float64, group, homes []int) {
	biggest := slices.MaxFunc(homes, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
	homes = slices.DeleteFunc(homes, func(i int) bool { return i != biggest && structure.IsRecovered(c.Model, i) })
	weight := weightsOf(c, group)
	moved, atHome := 0.0, 0.0
	for _, i := range group {
		if slices.Contains(homes, i) {
			atHome += weight[i] * x[i]
		} else if !slices.Contains(structure.Of(c).Counters, i) {
			moved += weight[i] * x[i]
			x[i] = 0
		}
	}
	for _, i := range homes {
		if atHome > 0 {
			x[i] += moved * (weight[i] * x[i] / atHome) / weight[i]
		} else if i == biggest {
			x[i] = moved / weight[i]
		}
	}
}

// weightsOf returns what each state counts for in its population. States that flows join count the
// same people, and weigh 1, even where uncounted deaths make S + I + 2R the conserved total. Others
// may be in different units, which that total converts.
func weightsOf(c *analysis.Case, group []int) []float64 {
	s, ones := structure.Of(c), slices.Repeat([]float64{1}, c.N)
	isOneKind := slices.ContainsFunc(c.Populations(), func(joined []int) bool { return len(joined) == len(group) && slices.Contains(joined, group[0]) })
	if isOneKind && len(s.Free.Laws) > len(s.Whole.Laws) {
		return ones
	}
	for _, law := range slices.Backward(s.Whole.Laws) {
		differs := func(i int) bool { return (law.Weights[i] > 0) != slices.Contains(group, i) }
		if !slices.ContainsFunc(c.States(), differs) {
			return law.Weights
		}
	}
	return ones
}
