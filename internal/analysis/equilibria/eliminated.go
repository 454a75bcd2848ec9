package equilibria

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
)

// emptyRemainder is the share of its gross size below which a remainder is 0 at a root.
const emptyRemainder = 1e-9

// EliminatedInfected returns an infected state that has no equation of its own, such as
// E = N - S - I - R, or nil. It is a remainder that is empty at the disease-free state, and through
// which an uninfected state acts on an infected one there. The Jacobian is then not block triangular,
// and its infected block says nothing of the threshold.
func EliminatedInfected(c *analysis.Case) *expr.Node {
	dfe, err := DiseaseFree(c)
	if err != nil || !dfe.Rests {
		return nil
	}
	var lowering []int
	for k, v := range c.Instance.Partials(0, dfe.X) {
		if e := c.Entries[k]; v < 0 && c.IsInfected(e.Row) && !c.IsInfected(e.Column) && dfe.X[e.Column] > 0 {
			lowering = append(lowering, e.Column)
		}
	}
	if lowering == nil {
		return nil
	}
	for _, remainder := range c.Remainders() {
		local := c.Linearize(c.Program(remainder), dfe.X)
		isEmpty := math.Abs(local.Value) <= emptyRemainder*local.Gross
		if isEmpty && slices.ContainsFunc(lowering, func(i int) bool { return local.Gradient[i] < 0 }) {
			return remainder
		}
	}
	return nil
}
