package stability_test

import (
	"strings"
	"testing"

	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
)

func TestVerdictOnEachSideOfTheThreshold(t *testing.T) {
	own := models.Case(t, models.SIRS)
	for r0, want := range map[float64]string{1 - 1e-11: stability.Stable, 1 + 1e-15: stability.Marginal, 1 + 1e-11: stability.Unstable} {
		c := models.With(own, "beta", 0.0005*r0)
		if l := models.Must(stability.At(c, []float64{500, 0, 0}, structure.Of(c).Whole)); l.Verdict != want {
			t.Errorf("at R0 = %v: got %+v, want %s", r0, l, want)
		}
	}
	models.Near(t, "the growth, βS - γ - μ", 1e-14, []float64{stability.Growth(own, []float64{500, 0, 0}, structure.Of(own).Whole)}, 0.75)
}

func TestConservedTotalGivesAStructuralZero(t *testing.T) {
	c := models.Case(t, models.SIR, "R: gamma*I", "R: gamma*I - 0.05*R", "S: -beta", "S: 0.05*R - beta")
	x := []float64{1000.0 / 3, 2000.0 / 9, 4000.0 / 9}
	inner := models.Must(stability.At(c, x, structure.Of(c).Whole))
	all := models.Must(stability.At(c, x, structure.Subspace{Active: c.States()}))
	if why := inner.Outer(c, all.Inner); inner.Verdict != stability.Stable || all.Verdict != stability.Marginal || !strings.Contains(why[0], "conserved") || why[1] != "" {
		t.Errorf("got %+v, %+v and %q", inner, all, why)
	}
	// The trace of the reduced Jacobian is -(βI/N + ω).
	models.Near(t, "the real part", 1e-12, []float64{real(inner.Inner[0])}, -(0.3*2/9+0.05)/2)
}
