package newton_test

import (
	"testing"

	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/structure"
)

func TestRootsAtAnyScale(t *testing.T) {
	for _, scale := range []float64{1e-9, 1, 1e9} {
		c := models.With(models.With(models.Case(t, models.SIRS), "Lambda", 10*scale), "beta", 0.002/scale)
		x := []float64{100 * scale, 100 * scale, 100 * scale}
		if !newton.New(c, structure.Of(c).Whole, x).Solve(x) {
			t.Fatalf("no root at the scale %g", scale)
		}
		models.Near(t, "the endemic point", 1e-13, x, 125*scale, 87.5*scale, 287.5*scale)
	}
}

func TestDividingOutTheDiseaseFreeRoot(t *testing.T) {
	c := models.Case(t, models.SIRS)
	solve := func(change func(*newton.Solver)) []float64 {
		x := []float64{499, 0.5, 0.5}
		solver := newton.New(c, structure.Of(c).Whole, x)
		change(solver)
		solver.Solve(x)
		return x
	}
	models.Near(t, "the plain root", 1e-13, solve(func(*newton.Solver) {}), 500, 0, 0)
	models.Near(t, "the deflated root", 1e-13, solve(func(s *newton.Solver) { s.Deflation = []float64{0, 1, 0} }), 125, 87.5, 287.5)
	models.Near(t, "the root per head", 1e-13, solve(func(s *newton.Solver) { s.PerCapita = []int{1} }), 125, 87.5, 287.5)
}

func TestNegativeRootNeedsSigned(t *testing.T) {
	c := models.With(models.Case(t, models.SIRS), "beta", 0.00025) // R0 = 1/2
	for _, signed := range []bool{false, true} {
		x := []float64{900, 10, 10}
		solver := newton.New(c, structure.Of(c).Whole, x)
		solver.Deflation, solver.Signed = []float64{0, 1, 0}, signed
		if found := solver.Solve(x); found != signed || signed && x[1] >= 0 {
			t.Errorf("signed %v: got %v at %v", signed, found, x)
		}
	}
}

func TestRestIsRelativeToTheFlows(t *testing.T) {
	c := models.Case(t, models.SIRS)
	for off, want := range map[float64]bool{1e-10: true, 1e-8: false} {
		if got := newton.Rests(c, []float64{500 * (1 + off), 0, 0}, c.States()); got != want {
			t.Errorf("%g from the root, rests is %v", off, got)
		}
	}
}
