package analysis

import (
	"cmp"
	"slices"

	"epirepro/internal/model"
)

// findSusceptibles marks the uninfected states that infection drains.
func (m *Model) findSusceptibles() []bool {
	susceptible := make([]bool, m.N)
	for _, f := range m.Flows() {
		if f.From != model.Outside && !m.infected[f.From] && slices.Contains(f.Drivers, f.From) && slices.ContainsFunc(f.Drivers, m.IsInfected) {
			susceptible[f.From] = susceptible[f.From] || f.To == model.Outside || m.infected[f.To]
		}
	}
	return susceptible
}

// isRecovered reports a state that only the infected flow into.
func (m *Model) isRecovered(i int) (recovered bool) {
	for _, f := range m.Flows() {
		if f.To == i {
			if recovered = f.From != model.Outside && m.infected[f.From]; !recovered {
				break
			}
		}
	}
	return recovered
}

// makeSusceptible moves each closed population in x into its susceptible states, in their proportions.
func (c *Case) makeSusceptible(x []float64) {
	s := c.structure()
	for _, group := range c.groups() {
		closed := slices.ContainsFunc(s.free.laws, func(l Law) bool { return slices.Contains(group, l.pivot) }) ||
			slices.ContainsFunc(s.free.surfaces, func(k surface) bool { return slices.Contains(group, k.pivot) })
		homes := slices.DeleteFunc(slices.Clone(group), func(i int) bool { return !c.susceptibles()[i] })
		if !closed {
			continue
		}
		if len(homes) == 0 { // the susceptibles have no equation, as in N - I - R
			for _, i := range group {
				if slices.ContainsFunc(group, c.IsInfected) && c.isRecovered(i) && !slices.ContainsFunc(s.whole.laws, func(l Law) bool { return l.Weights[i] != 0 }) {
					x[i] = 0
				}
			}
			continue
		}
		biggest := slices.MaxFunc(homes, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
		homes = slices.DeleteFunc(homes, func(i int) bool { return i != biggest && c.isRecovered(i) })
		weight := c.weightsOf(group)
		moved, home := 0.0, 0.0
		for _, i := range group {
			if slices.Contains(homes, i) {
				home += weight[i] * x[i]
			} else if !slices.Contains(s.counters, i) {
				moved, x[i] = moved+weight[i]*x[i], 0
			}
		}
		for _, i := range homes {
			if home > 0 {
				x[i] += moved * (weight[i] * x[i] / home) / weight[i]
			} else if i == biggest {
				x[i] = moved / weight[i]
			}
		}
	}
}

// weightsOf returns what each state counts for in its population: 1, unless the population's
// conserved total says otherwise.
func (c *Case) weightsOf(group []int) []float64 {
	for _, law := range slices.Backward(c.Laws()) {
		if !slices.ContainsFunc(c.States(), func(i int) bool { return law.Weights[i] > 0 != slices.Contains(group, i) }) {
			return law.Weights
		}
	}
	return slices.Repeat([]float64{1}, c.N)
}

// joinPopulations groups the states that flows join, or that share a conserved total.
func (m *Model) joinPopulations() [][]int {
	groups := m.Populations()
	for _, law := range m.own().whole.laws {
		if slices.Min(law.Weights) < 0 || !m.carries(law.Weights) {
			continue
		}
		var joined []int
		groups = slices.DeleteFunc(groups, func(group []int) bool {
			shares := slices.ContainsFunc(group, func(i int) bool { return law.Weights[i] != 0 && !m.IsDeadEnd(i) })
			if shares {
				joined = append(joined, group...)
			}
			return shares
		})
		if joined != nil {
			groups = append(groups, joined)
		}
	}
	return groups
}

// Groups returns the states of each population, such as the hosts and the vectors.
func (m *Model) Groups() [][]int { return m.groups() }
