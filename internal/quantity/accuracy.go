package quantity

import (
	"errors"
	"math/cmplx"

	"epirepro/internal/analysis"
	"epirepro/internal/spec"
)

// needsSecondRun reports that q is read off a run whose error its steps do not bound: a memory
// carries old errors forward, a triggered change makes a small error into a shift in time, and
// optimal controls have an error of their own.
func needsSecondRun(c *analysis.Case, q *spec.Quantity) bool {
	isDirect := q.Of == nil && q.Terms == nil // else its parts have had their own
	if c.IsOptimised() {                      // a derivative magnifies the error of the controls
		return q.NeedsRun() && (isDirect || q.Parameter != "") && c.Thorough && !c.Loose
	}
	return q.NeedsRun() && isDirect && c.Thorough && !c.Loose && (!c.IsOrdinary() || c.HasTriggers())
}

// estimateErrors reads q again from a run with a looser tolerance. The difference is about that
// run's error, and so a generous bound on the first's.
func estimateErrors(c *analysis.Case, q *spec.Quantity, until float64, r *Reading) error {
	loose := c.At(c.P)
	loose.Thorough, loose.Loose = true, true
	again, err := Read(loose, q, until)
	if err != nil || again[0].Word != r.Word || len(again[0].Values) != len(r.Values) {
		return errors.New("the result changes with the solver's tolerance, so it cannot be relied on")
	}
	for k, value := range r.Values {
		if difference := cmplx.Abs(value - again[0].Values[k]); difference > r.Noise[k] {
			r.Noise[k], r.Estimated = difference, true
		}
	}
	return nil
}
