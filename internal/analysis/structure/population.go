package structure

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
)

var (
	susceptibles = analysis.NewShared[[]bool]()
	recovered    = analysis.NewShared[[]bool]()
	groups       = analysis.NewShared[[][]int]()
)

// Susceptibles marks the uninfected states that infection drains.
func Susceptibles(m *analysis.Model) []bool { return susceptibles.Get(m, findSusceptibles) }

func findSusceptibles(m *analysis.Model) []bool {
	susceptible := make([]bool, m.N)
	for _, f := range m.Flows() {
		if f.From == model.Outside || m.IsInfected(f.From) {
			continue
		}
		byContact := slices.Contains(f.Drivers, f.From) && slices.ContainsFunc(f.Drivers, m.IsInfected)
		if byContact && (f.To == model.Outside || m.IsInfected(f.To)) {
			susceptible[f.From] = true
		}
	}
	return susceptible
}

// IsRecovered reports a state that only the infected flow into.
func IsRecovered(m *analysis.Model, i int) bool { return recovered.Get(m, findRecovered)[i] }

func findRecovered(m *analysis.Model) []bool {
	marked, hasOtherSource := make([]bool, m.N), make([]bool, m.N)
	for _, f := range m.Flows() {
		if f.To != model.Outside {
			hasOtherSource[f.To] = hasOtherSource[f.To] || !m.IsInfected(f.From)
			marked[f.To] = !hasOtherSource[f.To]
		}
	}
	return marked
}

// Groups returns the states of each population, such as the hosts and the vectors: those that
// flows join, or that share a conserved total.
func Groups(m *analysis.Model) [][]int { return groups.Get(m, joinPopulations) }

func joinPopulations(m *analysis.Model) [][]int {
	populations := m.Populations()
	for _, law := range Own(m).Whole.Laws {
		if !law.IsTotal() || !slices.ContainsFunc(law.Indices, m.IsInfected) {
			continue
		}
		isThatSum := func(group []int) bool { return group[0] == law.Indices[0] && slices.Equal(group, law.Indices) }
		if m.IsLarge() && slices.ContainsFunc(populations, isThatSum) {
			continue
		}
		var apart [][]int
		var joined []int
		for _, group := range populations {
			if slices.ContainsFunc(group, func(i int) bool { return law.Has(i) && !m.IsDeadEnd(i) }) {
				joined = append(joined, group...)
			} else {
				apart = append(apart, group)
			}
		}
		if joined != nil {
			populations = append(apart, joined)
		}
	}
	return populations
}

// Sizes gives each state the total of its population, in the first of the states where that is
// not 0, or else 1.
func Sizes(m *analysis.Model, states ...[]float64) []float64 {
	sizes := make([]float64, m.N)
	for _, group := range Groups(m) {
		size := 0.0
		for k := 0; k < len(states) && size == 0; k++ {
			for _, i := range group {
				size += math.Abs(states[k][i])
			}
		}
		for _, i := range group {
			sizes[i] = cmp.Or(size, 1)
		}
	}
	return sizes
}
