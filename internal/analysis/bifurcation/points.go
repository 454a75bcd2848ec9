package bifurcation

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/continuation"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// pointReach is the factor to either side of a parameter's value within which a point is sought.
const pointReach = 100

// Points returns the folds or the Hopf points in parameter i, the nearest to its own value first.
// The Hopf points in a delay or an order are its Switches, the smallest first.
func Points(c *analysis.Case, i int, kind string) ([]continuation.Point, error) {
	if kind == continuation.Hopf && slices.Contains(SwitchParameters(c.Model), i) {
		return Switches(c, i)
	}
	name, own := c.Scenario.Parameters[i].Name, c.P[i]
	low, high := searchRange(c, i)
	if low == high {
		return nil, fmt.Errorf("%s is 0 and has no range to look for a bifurcation in", name)
	}
	diagram, err := Branches(c, i, low, high)
	if err != nil {
		return nil, err
	}
	points := slices.DeleteFunc(diagram.Points, func(p continuation.Point) bool { return p.Kind != kind })
	if len(points) == 0 {
		return nil, fmt.Errorf("no %s point was found for %s from %s to %s", kind, name, printed.Format(low, 4), printed.Format(high, 4))
	}
	slices.SortStableFunc(points, func(a, b continuation.Point) int {
		return cmp.Compare(math.Abs(a.Lambda-own), math.Abs(b.Lambda-own))
	})
	return points, nil
}

// searchRange covers the pointReach, the parameter's range, and those of its bifurcation figures.
func searchRange(c *analysis.Case, i int) (low, high float64) {
	parameter, own := c.Scenario.Parameters[i], c.P[i]
	far := own * pointReach
	if !structure.Admissible(c.Model, c.With(c.P, i, far)) { // it is a share
		far = max(own, 1)
	}
	ends := append([]float64{own / pointReach, far}, parameter.Range...)
	for _, figure := range c.Spec.Figures {
		if figure.Kind == spec.Bifurcation && figure.Panels[0].Over[0].Parameter == parameter.Name {
			ends = append(ends, figure.Panels[0].Over[0].Values...)
		}
	}
	return slices.Min(ends), slices.Max(ends)
}
