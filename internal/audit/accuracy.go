package audit

import (
	"fmt"
	"math/cmplx"

	"epirepro/internal/printed"
)

// tooRough says why a number with an estimated error can neither confirm nor refute what is
// printed, or is nil. The error must be within half a unit of the last printed digit, or negligible.
func (c *Comparison) tooRough() error {
	if !c.Estimated {
		return nil
	}
	for k, p := range c.Pairs {
		size := cmplx.Abs(p.Computed)
		allowed := max(p.Printed.Re.Unit/2, negligibleError*size)
		if p.Printed.Relation != "" {
			allowed = cmplx.Abs(p.Computed-complex(p.Printed.Re.Value, 0)) / 2
		}
		if p.Grade != Skipped && c.Noise[k] > allowed {
			return fmt.Errorf("the solver gives %s with an error of up to %s, which is not good to the printed digits", p.computed(), printed.Format(c.Noise[k], 2))
		}
	}
	return nil
}
