package explain

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// startFactors give the starts of one parameter: where the stated value leads nowhere, ones far to each side.
var startFactors = []float64{1, 10, 0.1, 2, 0.5, 1000, 0.001}

const (
	usualStarts = 3    // the rest are for a quantity that does not even exist at these
	zeroStart   = 0.01 // stands for a stated 0, which has no logarithm
	farthest    = 3e4  // the largest factor of a slip: years for hours, with room to spare
	nearGuess   = 0.15 // how far a typical slip may lie from the fitted value
	allDigits   = 12   // shared among the values of a slip
	mostTried   = 5    // roundings that fit
)

// fitSet fits some parameters, and considers the roundest values that fit as well.
func (s *searcher) fitSet(scenario *spec.Scenario, set []int, f misfit, from []float64) {
	own := s.Case(scenario).P
	values, misses := fitFromStarts(f, set, from)
	good := within(misses, 1)
	if good == 0 || !mostlyWithin(misses, 2) {
		return
	}
	options := make([][]guess, len(set))
	for k, i := range set {
		ratio := values[k] / own[i]
		if own[i] != 0 && (ratio > farthest || ratio < 1/farthest || math.Abs(ratio-1) < finestUnit) {
			return
		}
		options[k] = s.roundings(scenario, i, values[k], allDigits/len(set))
	}
	tried := 0
	for _, guesses := range cheapest(options) {
		for k, g := range guesses {
			values[k] = g.value
		}
		if misses, _ := f(values); misses == nil || within(misses, 1) < good {
			continue
		}
		tried++
		if enough := s.consider(scenario, set, guesses); enough || tried == mostTried {
			return
		}
	}
}

func fitFromStarts(f misfit, set []int, from []float64) (values, misses []float64) {
	for k, factor := range startFactors {
		var start []float64
		for _, i := range set {
			start = append(start, cmp.Or(from[i], zeroStart)*factor)
		}
		values, misses = fit(f, start)
		if len(set) > 1 {
			break
		}
		if values != nil && (mostlyWithin(misses, 2) || k+1 >= usualStarts || k == 0 && isIdle(f, start[0])) {
			break
		}
	}
	return values, misses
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
	list := slices.DeleteFunc(s.typical(scenario, i), func(g guess) bool { return !(math.Abs(g.value/v-1) < nearGuess) })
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
