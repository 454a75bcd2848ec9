package plots

import (
	"cmp"
	"math"
	"slices"

	"epirepro/figures"
	"epirepro/internal/spec"
)

const (
	// maxBars is the most rows that a bar chart shows.
	maxBars = 25
	// sameSize is the grain at which sizes are ordered, so that rounding does not break a tie.
	sameSize = 1e-9
)

// largestFirst returns the places of the values that are not 0, by falling size, and no more than fit.
func (d *Drawing) largestFirst(values []float64) []int {
	var order []int
	for i, v := range values {
		if v != 0 {
			order = append(order, i)
		}
	}
	size := func(i int) float64 { return math.Round(math.Abs(values[i]) / sameSize) }
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(size(j), size(i)) })
	if len(order) > maxBars {
		d.warnf("Only the %d largest of %d are drawn.", maxBars, len(order))
	}
	return order[:min(len(order), maxBars)]
}

// labelledBars returns a chart with a row for each of the parameters in an order, and no bars yet.
func labelledBars(axis string, parameters []string, order []int) figures.Bars {
	bars := figures.Bars{Axis: axis}
	for _, i := range order {
		bars.Names = append(bars.Names, parameters[i])
		bars.Labels = append(bars.Labels, symbol(parameters[i]))
	}
	return bars
}

// printedValues marks what the paper prints for a quantity of each parameter. It returns one group, or none.
func printedValues(s *spec.Spec, parameters []string, match func(*spec.Claim) bool) []figures.BarGroup {
	values, found := slices.Repeat([]float64{math.NaN()}, len(parameters)), false
	for _, c := range s.Claims {
		isNumber := len(c.Is) > 0 && c.Is[0].Relation == ""
		if k := slices.Index(parameters, c.Of.Parameter); k >= 0 && isNumber && !c.Ours && match(c) {
			values[k], found = c.Is[0].Re.Value, true
		}
	}
	if !found {
		return nil
	}
	return []figures.BarGroup{{Label: "printed", Name: "printed", Values: values, Marks: true}}
}

// unlabelled drops a legend that would have one entry.
func unlabelled(bars figures.Bars) figures.Bars {
	if len(bars.Groups) == 1 {
		bars.Groups[0].Label = ""
	}
	return bars
}
