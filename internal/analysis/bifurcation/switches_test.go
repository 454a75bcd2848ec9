package bifurcation

import (
	"errors"
	"math"
	"testing"

	"epirepro/internal/analysis/analysistest"
)

// With the survival factor, x' = 1 - b exp(-μτ) x(t - τ) is unstable while bτ exp(-μτ) > π/2: between
// the two branches of Lambert's function.
func TestStabilityIsLostAndRegained(t *testing.T) {
	c := analysistest.Case(t, "model: {equations: {x: 1 - b*exp(-mu*tau)*x(t - tau)}}\nparameters: {tau: 10, b: 1, mu: 0.1}")
	points := analysistest.Must(Switches(c, 0))
	if len(points) != 2 || points[0].Lambda > points[1].Lambda {
		t.Fatalf("got %v, want two switches in order", points)
	}
	for _, p := range points {
		analysistest.Near(t, "bτ exp(-μτ)", 1e-9, []float64{p.Lambda * math.Exp(-0.1*p.Lambda)}, math.Pi/2)
	}
	_, err := Switches(analysistest.With(c, "b", 0.3), 0)
	if _, none := errors.AsType[*NoSwitch](err); !none {
		t.Errorf("where the peak is below π/2, got %v", err)
	}
}
