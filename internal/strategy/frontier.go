package strategy

import (
	"cmp"
	"slices"
)

// An Option is a strategy's spending and effect, both measured from no control.
type Option struct{ Spending, Averted float64 }

// A Rank is an option's place on the frontier of cost-effectiveness.
type Rank struct {
	// Dominated reports that another option, no control, or a mix of two averts as much for less.
	Dominated bool
	// ICER is the extra spending for each extra infection averted, over the option Versus, which is
	// -1 for no control.
	ICER   float64
	Versus int
}

// Frontier ranks the options. Those that are not dominated form the lower convex hull from no control
// on, so that their ratios rise (Drummond and others, Methods for the Economic Evaluation of Health
// Care Programmes, 2015). Equal options get equal ranks.
func Frontier(options []Option) []Rank {
	order, ranks := make([]int, len(options)), make([]Rank, len(options))
	for k := range order {
		order[k], ranks[k] = k, Rank{Dominated: true}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(options[a].Averted, options[b].Averted), cmp.Compare(options[a].Spending, options[b].Spending))
	})
	at := func(k int) Option {
		if k < 0 {
			return Option{}
		}
		return options[k]
	}
	ratio := func(from, to int) float64 {
		return (at(to).Spending - at(from).Spending) / (at(to).Averted - at(from).Averted)
	}
	hull := []int{-1}
	for _, k := range order {
		if !(options[k].Averted > at(hull[len(hull)-1]).Averted) {
			continue
		}
		for len(hull) > 1 && ratio(hull[len(hull)-1], k) < max(0, ratio(hull[len(hull)-2], hull[len(hull)-1])) {
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, k)
	}
	for place, k := range hull[1:] {
		for same, option := range options {
			if option == options[k] {
				ranks[same] = Rank{ICER: ratio(hull[place], k), Versus: hull[place]}
			}
		}
	}
	return ranks
}
