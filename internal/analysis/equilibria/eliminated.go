package equilibria

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
)

// emptyRemainder is the share of its gross size below which a remainder is 0 at a root.
const emptyRemainder = 1e-9

// Lowering returns the uninfected states, not empty at the disease-free state, whose rise lowers an
// infected one there. That is the mark of an infected state eliminated through a total, as in
// I' = sigma*(N - S - I - R) - gamma*I. The Jacobian is then not block triangular, and its infected
// block says nothing of the threshold.
func Lowering(c *analysis.Case) (states []int) {
	dfe, err := DiseaseFree(c)
	if err != nil || !dfe.Rests {
		return nil
	}
	for k, v := range c.Instance.Partials(0, dfe.X) {
		if e := c.Entries[k]; v < 0 && c.IsInfected(e.Row) && !c.IsInfected(e.Column) && dfe.X[e.Column] > 0 {
			states = append(states, e.Column)
		}
	}
	return states
}

// EliminatedInfected returns that state, if the equations have it as a remainder, and else nil.
func EliminatedInfected(c *analysis.Case) *expr.Node {
	lowering := Lowering(c)
	if lowering == nil {
		return nil
	}
	dfe, _ := DiseaseFree(c)
	for _, remainder := range c.Remainders() {
		local := c.Linearize(c.Program(remainder), dfe.X)
		isEmpty := math.Abs(local.Value) <= emptyRemainder*local.Gross
		if isEmpty && slices.ContainsFunc(lowering, func(i int) bool { return local.Gradient[i] < 0 }) {
			return remainder
		}
	}
	return nil
}
