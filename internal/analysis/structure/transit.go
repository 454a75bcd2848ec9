package structure

import (
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
)

// InTransit returns the states of any total that is conserved only while nothing moves. In
// R' = γI - γI(t - τ) the two terms cancel at rest, yet R is not constant: it holds those who are
// on their way through the delay, so its level at an equilibrium depends on the history.
func InTransit(c *analysis.Case) (states []int) {
	if !c.HasDelay(c.P) {
		return nil
	}
	for _, law := range Of(c).Whole.Laws {
		if !MovesWithDelay(c, c.Probe, law.Dense(c.N)) {
			continue
		}
		for _, i := range law.Indices {
			if !slices.Contains(states, i) {
				states = append(states, i)
			}
		}
	}
	return states
}

// cancelling is the share of their sizes that rounding can leave of terms that cancel.
const cancelling = 1e-12

// MovesWithDelay reports whether the rate of Σ wᵢxᵢ, near x, depends on a past value.
func MovesWithDelay(c *analysis.Case, x, weights []float64) bool {
	if !c.HasDelay(c.P) {
		return false
	}
	for _, term := range c.Linearised(c.P, x).Terms {
		for j := range c.N {
			var net, gross float64
			for i, weight := range weights[:c.N] {
				net += weight * term.Matrix[i*c.N+j]
				gross += math.Abs(weight * term.Matrix[i*c.N+j])
			}
			if term.Delay > 0 && math.Abs(net) > cancelling*gross {
				return true
			}
		}
	}
	return false
}

// SetByHistory says why the equations alone do not fix the equilibria, or is nil.
func SetByHistory(c *analysis.Case) error {
	states := InTransit(c)
	if states == nil {
		return nil
	}
	return fmt.Errorf("the equation of %s balances at any level once the past equals the present, so where a run can rest depends on the history and not on the equations alone", c.Name(slices.Max(states)))
}
