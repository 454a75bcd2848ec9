package fate

import (
	"math"
	"slices"

	"epirepro/internal/numeric"
)

const (
	turnNoise  = 1e-9 // a smaller relative step is the solver's error, and no change of direction
	leastSwing = 1e-5 // a smaller relative range is no swing
	leastTurns = 12   // six whole cycles, so that a window sees the full range of one
)

// A window is the range that each state covers over a stretch of time, and how often it turns.
type window struct {
	first, last, low, high []float64
	rising                 []bool
	turns                  []int
}

func newWindow(x []float64) *window {
	return &window{
		first: slices.Clone(x), last: slices.Clone(x), low: slices.Clone(x), high: slices.Clone(x),
		rising: make([]bool, len(x)), turns: make([]int, len(x)),
	}
}

func (w *window) add(x []float64) {
	for i, v := range x {
		if rising := v > w.last[i]; rising != w.rising[i] && math.Abs(v-w.last[i]) > turnNoise*math.Abs(v) {
			w.rising[i] = rising
			w.turns[i]++
		}
		w.low[i], w.high[i], w.last[i] = min(w.low[i], v), max(w.high[i], v), v
	}
}

func (w *window) width(i int) float64 { return w.high[i] - w.low[i] }

// repeats reports that the states swing many times in w, as widely as they did before. A state
// that is dying away does not count.
func (w *window) repeats(before *window, states []int, tolerance float64) (cycles bool) {
	for _, i := range states {
		swings := w.width(i) > leastSwing*max(math.Abs(w.low[i]), math.Abs(w.high[i]))
		lasts := w.high[i] > before.high[i]/2
		asWide := numeric.Close(w.width(i), before.width(i), tolerance)
		if swings && lasts && !asWide {
			return false
		}
		cycles = cycles || swings && asWide && w.turns[i] >= leastTurns
	}
	return cycles
}
