package numeric

import "math"

const (
	crossingSteps = 200   // bisection alone would need far fewer
	bisectEvery   = 8     // steps, so that a stalled secant still halves the bracket
	bracketWidth  = 4e-16 // two units in the last place
	exactRoot     = 1e-15 // a residual this small, relative to the first, is rounding
	poleResidual  = 1e-8  // a residual above this at a closed bracket means a pole or a gap
)

// Crossing finds where f changes sign between a and b, by the Illinois method (Dowell and Jarratt
// 1971). It is given f(a) and f(b), and reports false for a pole or a gap.
func Crossing(f func(float64) float64, a, b, fa, fb float64) (float64, bool) {
	size := min(1, max(math.Abs(fa), math.Abs(fb)))
	for step := 1; step <= crossingSteps && fb != 0 && math.Abs(b-a) > bracketWidth*math.Abs(b); step++ {
		x := b - fb*(b-a)/(fb-fa)
		if inside := min(a, b) < x && x < max(a, b); !inside || step%bisectEvery == 0 {
			x = (a + b) / 2
		}
		fx := f(x)
		if math.IsNaN(fx) {
			return 0, false
		}
		if (fx > 0) != (fb > 0) {
			a, fa = b, fb
		} else {
			fa /= 2
		}
		b, fb = x, fx
		if math.Abs(fb) < exactRoot*size {
			break
		}
	}
	return b, math.Abs(fb) <= poleResidual
}
