package quantity

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// What a quantity does as a parameter rises.
const (
	increasing = "increasing"
	decreasing = "decreasing"
	constant   = "constant"
	mixed      = "not monotone"
)

const (
	trendPoints    = 33 // across the range, so that a turn over a sixteenth of it shows
	runTrendPoints = 17 // where each takes a run
	leastPoints    = 3  // at which the quantity must exist
	trendSamples   = 12 // each is a whole sweep
	trendReach     = 2  // the factor to either side of a parameter that has no range
	// trendMargin widens the errors of two readings, before their order counts.
	trendMargin = 10
)

// Trend says whether a quantity rises or falls with a parameter, wherever it exists.
var Trend = &Kind{
	Form: spec.Form{
		Names: []string{"trend"}, Example: "trend(beta, peak(I))", Arguments: ofQuantity, Required: 1,
		Shape: spec.Word, Words: words(increasing, decreasing, constant),
		Synonyms: map[string]string{
			"increases": increasing, "rises": increasing, "rising": increasing, "grows": increasing, "up": increasing,
			"decreases": decreasing, "falls": decreasing, "falling": decreasing, "declines": decreasing, "down": decreasing,
			"unchanged": constant, "independent": constant, "none": constant,
		},
	},
	Read:    readTrend,
	Samples: trendSamples,
	Steps:   sweepSteps,
	Phrase:  "the trend of %2 in %1",
	Noun:    func(q *spec.Quantity) string { return "the trend of " + q.Of.Text + " in " + q.Parameter },
	Sentence: func(q *spec.Quantity, word string) (subject, predicate string) {
		return "the value of " + q.Of.Text, "is " + word + " in " + q.Parameter
	},
}

// A sweepPoint is a quantity at one value of a parameter.
type sweepPoint struct{ parameter, value, noise float64 }

// readTrend sweeps quickly, and again with the full search before that may count against a paper.
func readTrend(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
	readings, err := findTrend(c, q, until, false)
	if agrees := err == nil && readings[0].Word == q.Asked; !agrees && c.Thorough && (q.IsSearched() || err != nil) {
		return findTrend(c, q, until, true)
	}
	return readings, err
}

func findTrend(c *analysis.Case, q *spec.Quantity, until float64, thorough bool) ([]Reading, error) {
	points, err := sweep(c, q, until, thorough)
	if err != nil {
		return nil, err
	}
	rise, fall := largestChange(points, 1), largestChange(points, -1)
	word, shown := constant, []sweepPoint{points[0], points[len(points)-1]}
	switch {
	case rise != nil && fall != nil && q.Asked == decreasing:
		word, shown = mixed, rise
	case rise != nil && fall != nil:
		word, shown = mixed, fall
	case rise != nil:
		word = increasing
	case fall != nil:
		word = decreasing
	}
	at := func(p sweepPoint) string {
		return printed.Format(p.value, 5) + " at " + q.Parameter + " = " + printed.Format(p.parameter, 4)
	}
	return []Reading{{Word: word, Because: "it is " + at(shown[0]) + ", and " + at(shown[1])}}, nil
}

// largestChange returns the two points between which the value moves farthest in a direction,
// beyond their errors, or nil.
func largestChange(points []sweepPoint, direction float64) (pair []sweepPoint) {
	largest := 0.0
	for k, from := range points {
		for _, to := range points[k+1:] {
			if change := direction*(to.value-from.value) - trendMargin*(from.noise+to.noise); change > largest {
				largest, pair = change, []sweepPoint{from, to}
			}
		}
	}
	return pair
}

// sweep reads the quantity across the parameter's range, where the model keeps its meaning.
func sweep(c *analysis.Case, q *spec.Quantity, until float64, thorough bool) (points []sweepPoint, err error) {
	i := parameterOf(c, q)
	ends := c.Scenario.Listed().Parameters[i].Range
	if ends == nil {
		ends = []float64{c.P[i] / trendReach, c.P[i] * trendReach}
	}
	low, high := slices.Min(ends), slices.Max(ends)
	if low == high {
		return nil, fmt.Errorf("%s is %s, so give it a `range` to vary over", q.Parameter, printed.Format(low, 4))
	}
	count := trendPoints
	if q.NeedsRun() {
		count = runTrendPoints
	}
	grid := floats.Span(make([]float64, count), low, high)
	if low > 0 {
		floats.LogSpan(grid, low, high)
	}
	failures, cause := 0, errors.New("the model's shares are negative there")
	for _, v := range grid {
		at := c.Varied(i, v)
		at.Thorough = thorough
		if !structure.Admissible(c.Model, at.P) {
			continue
		}
		readings, err := Read(at, q.Of, until)
		if err == nil {
			points = append(points, sweepPoint{v, readings[0].Real(), readings[0].Noise[0]})
			continue
		}
		cause = err
		if !analysis.IsAbsence(err) {
			failures++
		}
	}
	if len(points) < max(leastPoints, failures) { // this is no Absence: the range may be our own guess
		return nil, fmt.Errorf("%s has a value at too few points for %s from %s to %s: %v", q.Of.Text, q.Parameter, printed.Format(low, 4), printed.Format(high, 4), cause)
	}
	return points, nil
}
