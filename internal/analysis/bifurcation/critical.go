// Package bifurcation finds where a model changes its behaviour as a parameter moves: the value at
// which R0 crosses 1, the direction of the branch there, and folds and Hopf points.
package bifurcation

import (
	"fmt"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
)

// The values tried on the way to a critical one: multiples of the parameter's own, or of 1 if that is 0.
var (
	searchFactors  = []float64{1.3, 2, 4, 10, 100, 1e4, 1e8}
	searchFromZero = []float64{1e-6, 1e-3, 0.1, 1, 10, 1e4, 1e8}
)

// periodicReach is the last factor for a periodic R0, whose cost grows with the rates.
const periodicReach = 100

// edgeHalvings closes in on the end of R0's domain, to one part in 4,000 of the step.
const edgeHalvings = 12

type critical struct {
	value float64
	err   error
}

var criticals = analysis.NewMemo[map[int]critical]()

// Critical returns the value of parameter i, nearest its own, at which R0 crosses 1 with the others
// held. A share stays within 0 to 1.
func Critical(c *analysis.Case, i int) (float64, error) {
	known, _ := criticals.Get(c, func(*analysis.Case) (map[int]critical, error) { return map[int]critical{}, nil })
	found, ok := known[i]
	if !ok {
		found.value, found.err = findCritical(c, i)
		known[i] = found
	}
	return found.value, found.err
}

func findCritical(c *analysis.Case, i int) (float64, error) {
	r0, err := generation.R0(c)
	if err != nil {
		return 0, err
	}
	own, near := c.P[i], c.At(c.P)
	if r0 == 1 {
		return own, nil
	}
	excess := func(v float64) float64 {
		near.Move(c.With(c.P, i, v))
		if !structure.Admissible(c.Model, near.P) {
			return math.NaN()
		}
		defer func() { c.Spend(near.Spent()) }()
		return excessOf(near)
	}
	distance := func(v float64) float64 { return math.Abs(math.Log(v / own)) }
	best, start := math.NaN(), r0-1
	if c.IsPeriodic() {
		start = excess(own)
	}
	for _, path := range searchPaths(c, own) {
		x, found := firstCrossing(excess, own, start, path)
		if bestIsNearer := distance(best) < distance(x); found && !bestIsNearer {
			best = x
		}
	}
	if math.IsNaN(best) {
		return 0, analysis.Absence(fmt.Sprintf("no value of %s was found at which R0 crosses 1", c.Scenario.Parameters[i].Name))
	}
	return best, nil
}

// excessOf has the sign of R0 - 1. It is NaN where R0 does not exist, or need not be the threshold
// for infection.
func excessOf(c *analysis.Case) float64 {
	if c.IsPeriodic() {
		return generation.PeriodicExcess(c)
	}
	if g, err := generation.Of(c); err == nil && g.Flaw == "" {
		return g.R0 - 1
	}
	return math.NaN()
}

// searchPaths returns the values to try upward, and those downward.
func searchPaths(c *analysis.Case, own float64) [][]float64 {
	if own == 0 {
		return [][]float64{searchFromZero}
	}
	var up, down []float64
	for _, factor := range searchFactors {
		if c.IsPeriodic() && factor > periodicReach {
			break
		}
		up, down = append(up, own*factor), append(down, own/factor)
	}
	return [][]float64{up, append(down, 0)}
}

// firstCrossing walks from a along a path until f changes sign, or ceases to exist.
func firstCrossing(f func(float64) float64, a, fa float64, path []float64) (float64, bool) {
	for _, b := range path {
		fb := f(b)
		if math.IsNaN(fb) {
			return crossingBeforeEdge(f, a, fa, b)
		}
		if fa*fb <= 0 {
			return numeric.Crossing(f, a, b, fa, fb)
		}
		a, fa = b, fb
	}
	return 0, false
}

// crossingBeforeEdge looks between a and a point where f does not exist. It tries 1 first, where a share ends.
func crossingBeforeEdge(f func(float64) float64, a, fa, edge float64) (float64, bool) {
	for try := range edgeHalvings {
		b := (a + edge) / 2
		if try == 0 && a < 1 && 1 < edge {
			b = 1
		}
		switch fb := f(b); {
		case math.IsNaN(fb):
			edge = b
		case fa*fb <= 0:
			return numeric.Crossing(f, a, b, fa, fb)
		default:
			a, fa = b, fb
		}
	}
	return 0, false
}
