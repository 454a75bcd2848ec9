package stability

import (
	"math"
	"testing"

	"epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/floquet"
)

// x' = -x(t - τ) is stable for τ < π/2, and the spiral 1 ± i for orders below 1/2. The conserved
// total x + y gives a zero that must not count.
func TestVerdictsOfEachKind(t *testing.T) {
	const delayed = "model: {equations: {x: -x(t - p), y: x(t - p)}}\nparameters: {p: 1}\ninitial: {x: 1}"
	const spiral = "model: {order: p, equations: {x: x - z, z: x + z, y: -2*x}}\nparameters: {p: 1}\ninitial: {x: 1}"
	for _, k := range []struct {
		text string
		p    float64
		want string
	}{
		{delayed, 0, Stable}, {delayed, 1.57, Stable}, {delayed, 1.58, Unstable},
		{spiral, 0.49, Stable}, {spiral, 0.5, Marginal}, {spiral, 0.51, Unstable}, {spiral, 1, Unstable},
	} {
		c := analysistest.With(analysistest.Case(t, k.text), "p", k.p)
		l, err := At(c, make([]float64, c.N), structure.Of(c).Whole)
		if err != nil || l.Verdict != k.want {
			t.Errorf("%s at %g: got %+v, %v, want %s", k.text, k.p, l, err, k.want)
		}
	}
}

func TestAFamilyOfOrbitsIsNotMarginal(t *testing.T) {
	c := analysistest.Case(t, "model: {period: 2*pi, equations: {x: (3*cos(t) - 0.1)*x, y: 0}}")
	orbit, space := floquet.Season{Period: 2 * math.Pi}.Rest([]float64{0, 1}), structure.Subspace{Active: c.States()}
	if l := analysistest.Must(Along(c, orbit, space, 0)); l.Verdict != Marginal {
		t.Errorf("alone it is %s", l.Verdict)
	}
	l := analysistest.Must(Along(c, orbit, space, 1))
	analysistest.Near(t, "the exponent", 1e-9, []float64{real(l.Leading)}, -0.1)
}
