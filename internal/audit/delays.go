package audit

import (
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
)

// amongRoots compares printed eigenvalues with the characteristic roots nearest them. A delay gives
// infinitely many, and a paper may list any, such as the -μ of a state that only decays. It returns
// nil unless they all agree, and include the leading root if that is not stable.
func (t *test) amongRoots(at *analysis.Case, values []printed.Value, slack []float64, rightmost quantity.Reading) *Comparison {
	if t.Of.Kind != quantity.Eigenvalues || !at.HasDelay(at.P) || rightmost.At == nil {
		return nil
	}
	leading, near := rightmost.Values[0], rightmost
	near.Values = slices.Repeat([]complex128{leading}, len(values))
	near.Noise = slices.Repeat([]float64{slices.Max(rightmost.Noise)}, len(values))
	for k, v := range values {
		if !v.Omitted && v.Relation == "" {
			near.Values[k] = stability.RootNear(at, rightmost.X, t.Of.Block, complex(v.Re.Value, v.Im.Value))
		}
	}
	isLeading := func(z complex128) bool { return cmplx.Abs(z-leading) <= exactness*cmplx.Abs(leading) }
	if slices.ContainsFunc(near.Values, cmplx.IsNaN) || real(leading) >= 0 && !slices.ContainsFunc(near.Values, isLeading) {
		return nil
	}
	if c := Compare(t.Of, values, slack, near); c.Grade().Agrees() {
		return c
	}
	return nil
}
