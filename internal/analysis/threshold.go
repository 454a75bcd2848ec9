package analysis

import (
	"fmt"
	"math"
)

// Crossing finds where f changes sign between a and b, by the Illinois method. It reports false
// for a pole or a gap.
func Crossing(f func(float64) float64, a, b, fa, fb float64) (float64, bool) {
	size := min(1, max(math.Abs(fa), math.Abs(fb)))
	for step := 0; step < 200 && fb != 0 && math.Abs(b-a) > 4e-16*math.Abs(b); step++ {
		x := b - fb*(b-a)/(fb-fa)
		if step%8 == 7 || !(min(a, b) < x && x < max(a, b)) {
			x = (a + b) / 2
		}
		fx := f(x)
		if fx != fx {
			return 0, false
		}
		if (fx > 0) != (fb > 0) {
			a, fa = b, fb
		} else {
			fa /= 2
		}
		if b, fb = x, fx; math.Abs(fb) < 1e-15*size {
			break
		}
	}
	return b, math.Abs(fb) <= 1e-8
}

// Critical returns the value of a parameter, nearest its own, at which R0 crosses 1 with the
// others held. A share stays within 0 to 1.
func (c *Case) Critical(i int) (float64, error) {
	if c.critical == nil {
		c.critical = make([]memo[float64], len(c.P))
	}
	return c.critical[i].get(func() (float64, error) { return c.findCritical(i) })
}

func (c *Case) findCritical(i int) (float64, error) {
	r0, err := c.R0()
	if err != nil {
		return 0, err
	}
	own, near := c.P[i], c.At(c.P)
	if r0 == 1 {
		return own, nil
	}
	excess := func(v float64) float64 {
		if near.Move(c.With(c.P, i, v)); c.Admissible(near.P) {
			if g, err := near.NextGeneration(); err == nil && g.Flaw == "" {
				return g.R0 - 1
			}
		}
		return math.NaN()
	}
	var ways [2][]float64
	for _, factor := range []float64{1.3, 2, 4, 10, 100, 1e4, 1e8} {
		ways[0], ways[1] = append(ways[0], own*factor), append(ways[1], own/factor)
	}
	if ways[1] = append(ways[1], 0); own == 0 {
		ways = [2][]float64{{1e-6, 1e-3, 0.1, 1, 10, 1e4, 1e8}}
	}
	best := math.NaN()
	for _, way := range ways {
		a, fa := own, r0-1
		for _, b := range way {
			fb := excess(b)
			blocked := fb != fb
			// Where R0 ceases to exist, close in on that edge.
			for edge, tries := b, 0; blocked && tries < 12 && !(fa*fb <= 0); tries++ {
				if b = (a + edge) / 2; tries == 0 && a < 1 && 1 < edge {
					b = 1
				}
				if fb = excess(b); fb != fb {
					edge = b
				} else if fa*fb > 0 {
					a, fa = b, fb
				}
			}
			if fa*fb <= 0 {
				if x, ok := Crossing(excess, a, b, fa, fb); ok && !(math.Abs(math.Log(best/own)) < math.Abs(math.Log(x/own))) {
					best = x
				}
			}
			if blocked || fa*fb <= 0 {
				break
			}
			a, fa = b, fb
		}
	}
	if best != best {
		return 0, Absence(fmt.Sprintf("no value of %s was found at which R0 crosses 1", c.Scenario.Parameters[i].Name))
	}
	return best, nil
}
