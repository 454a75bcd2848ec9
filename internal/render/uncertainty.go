package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/internal/result"
)

// UncertaintyTable has each parameter's range, PRCC and Sobol indices, with their intervals.
func (p *page) UncertaintyTable() markdown {
	u := p.Uncertainty
	if u == nil {
		return ""
	}
	ranges := slices.Clone(u.Ranges)
	strength := func(e result.Named[result.Interval]) float64 {
		prcc, _ := u.PRCC.Get(e.Name)
		return math.Abs(float64(prcc))
	}
	slices.SortStableFunc(ranges, func(a, b result.Named[result.Interval]) int { return cmp.Compare(strength(b), strength(a)) })
	t := newTable("Parameter", "Range", "PRCC", "Sobol, first order", "Sobol, total")
	for _, e := range ranges {
		prcc, ranked := u.PRCC.Get(e.Name)
		within, _ := u.PRCCInterval.Get(e.Name)
		sobol, shared := u.Sobol.Get(e.Name)
		t.add(symbol(e.Name), show(e.Value[0])+" to "+show(e.Value[1]),
			estimate(prcc, within, ranked)+when(slices.Contains(u.NonMonotone, e.Name), ", not monotone"),
			estimate(sobol.First, sobol.FirstInterval, shared), estimate(sobol.Total, sobol.TotalInterval, shared))
	}
	return t.shortened("parameters")
}

func estimate(x result.Number, within result.Interval, found bool) markdown {
	switch {
	case !found || !x.Exists():
		return missing
	case show(within) == missing:
		return decimals(x)
	}
	return decimals(x) + " <small>(" + decimals(within[0]) + "\u00a0to\u00a0" + decimals(within[1]) + ")</small>"
}

// decimals writes a correlation or a share to three places, which is all that sampling gives.
func decimals(x result.Number) markdown {
	if math.Abs(float64(x)) >= 10 {
		return number(x, 3)
	}
	return markdown(strings.NewReplacer("-0.000", "0.000", "-", "−").Replace(fmt.Sprintf("%.3f", x)))
}
