package sensitivity

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
)

// startsPlainly reports a large model whose conserved totals come from its initial state alone. Their
// derivatives are then taken exactly, since it may have a parameter for the size of every group.
func startsPlainly(c *analysis.Case) bool {
	isEquality := func(k *structure.Constraint) bool { return k.Equality }
	hasOtherSource := c.Spec.R0.At != nil || c.Part != nil || slices.ContainsFunc(structure.Constraints(c.Model), isEquality)
	return c.IsLarge() && c.Scenario.Initial != nil && !hasOtherSource
}

// findUnbalancing marks the parameters that a conserved total may depend on for being conserved. In a
// large model they are nudged many at a time, each by another amount, and only a set that breaks a total is halved.
func findUnbalancing(c *analysis.Case) []bool {
	if !c.IsLarge() {
		return slices.Repeat([]bool{true}, len(c.P))
	}
	marked, near, random := make([]bool, len(c.P)), c.At(c.P), analysis.Seeded(6)
	var test func(from, to int)
	test = func(from, to int) {
		p := slices.Clone(c.P)
		for i := from; i < to; i++ {
			p[i] *= nudge + (nudge-1)*random.Float64()
		}
		near.Move(p)
		switch {
		case structure.Of(c).HoldsAt(near):
		case to-from == 1:
			marked[from] = true
		default:
			test(from, (from+to)/2)
			test((from+to)/2, to)
		}
	}
	if len(c.P) > 0 {
		test(0, len(c.P))
	}
	c.MarkSources(marked)
	return marked
}
