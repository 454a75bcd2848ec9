package explain

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// fitSet fits some parameters, and considers the roundest values that fit as well.
func (s *searcher) fitSet(scenario *spec.Scenario, set []int, f misfit, from []float64) {
	own := s.Case(scenario).P
	var values, misses []float64
	// Where the stated value leads nowhere, start from ones far to each side.
	for tries, factor := range []float64{1, 10, 0.1, 2, 0.5, 1000, 0.001} {
		start := make([]float64, len(set))
		for k, i := range set {
			start[k] = cmp.Or(from[i], 0.01) * factor
		}
		if values, misses = fit(f, start); len(set) > 1 || values != nil && (3*within(misses, 2) >= 2*len(misses) || tries >= 2 || tries == 0 && isIdle(f, start[0])) {
			break
		}
	}
	good := within(misses, 1)
	if good == 0 || 3*within(misses, 2) < 2*len(misses) {
		return
	}
	options := make([][]guess, len(set))
	for k, i := range set {
		if ratio := values[k] / own[i]; own[i] != 0 && (ratio > 3e4 || ratio < 3e-5 || math.Abs(ratio-1) < 1e-6) {
			return
		}
		options[k] = s.roundings(scenario, i, values[k], 12/len(set))
	}
	found := 0
	for _, guesses := range cheapest(options) {
		for k, g := range guesses {
			values[k] = g.value
		}
		if misses, _ := f(values); misses != nil && within(misses, 1) >= good {
			if found++; s.consider(scenario, set, guesses) || found == 5 {
				break
			}
		}
	}
}

// isIdle reports a parameter that has no effect on the misfit. It looks far to each side, since a
// quantity such as the peak is flat on one side of the threshold.
func isIdle(f misfit, value float64) bool {
	here, _ := f([]float64{value})
	return here != nil && !slices.ContainsFunc([]float64{1.0 / 30, 30}, func(factor float64) bool {
		there, _ := f([]float64{value * factor})
		return there != nil && !slices.Equal(here, there)
	})
}

// roundings lists typical slips and short decimals near a fitted value.
func (s *searcher) roundings(scenario *spec.Scenario, i int, v float64, most int) []guess {
	stated := s.Case(scenario).P[i]
	list := slices.DeleteFunc(s.typical(scenario, i), func(g guess) bool { return !(math.Abs(g.value/v-1) < 0.15) })
	for digits := 1; digits <= most; digits++ {
		if rounded := printed.Round(v, digits); rounded != stated {
			list = append(list, plain(stated, rounded))
		}
	}
	slices.SortStableFunc(list, func(a, b guess) int { return cmp.Compare(a.cost, b.cost) })
	var distinct []guess
	for _, g := range list {
		if !slices.ContainsFunc(distinct, func(o guess) bool { return o.value == g.value }) {
			distinct = append(distinct, g)
		}
	}
	return distinct
}

// cheapest lists every choice of one guess from each option, by rising cost.
func cheapest(options [][]guess) [][]guess {
	choices := [][]guess{nil}
	for _, option := range options {
		var longer [][]guess
		for _, choice := range choices {
			for _, g := range option {
				longer = append(longer, append(slices.Clip(choice), g))
			}
		}
		choices = longer
	}
	slices.SortStableFunc(choices, func(a, b []guess) int { return cmp.Compare(price(a), price(b)) })
	return choices
}

func price(guesses []guess) (cost float64) {
	for _, g := range guesses {
		cost += g.cost
	}
	return cost
}
