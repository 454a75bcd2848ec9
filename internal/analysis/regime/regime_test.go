package regime_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/regime"
)

func TestSampleInWhichTheHostsDieOutIsAnotherModel(t *testing.T) {
	own := models.Case(t, models.Cycle, "r*S*(1 - S/K)", "r*S*(1 - S/K) - d*S", "m: 0.5", "m: 0.5, d: 0.1")
	if !regime.Resembles(models.With(own, "d", 0.4), own) || regime.Resembles(models.With(own, "d", 0.6), own) {
		t.Error("the hosts persist only while d < r")
	}
}

func TestDemographicParameters(t *testing.T) {
	if got := regime.Demographic(models.Case(t, models.SIRS).Model); !slices.Equal(got, []bool{true, false, true, false, true}) {
		t.Errorf("got %v, want Lambda, mu and omega", got)
	}
}

func TestAlleeEffectGivesARival(t *testing.T) {
	allee := models.Case(t, models.Cycle, "(1 - S/K)", "(1 - S/K)*(S/10 - 1)")
	if !regime.HasRivalDFE(allee) || regime.HasRivalDFE(models.Case(t, models.Cycle)) {
		t.Error("only the Allee threshold is a second state with hosts")
	}
}

func TestDrawsStayInTheirRegion(t *testing.T) {
	open, closed := regime.NewRegion(models.Case(t, models.SIRS), 0), regime.NewRegion(models.Case(t, models.SIR), 0)
	beyond := false
	for range 100 {
		if x := open.Draw(false, []int{2}); floats.Sum(x) > 500*(1+1e-12) || x[2] != 0 || !open.InCore(x) {
			t.Fatalf("%v is outside the face R = 0 of the core", x)
		}
		beyond = beyond || !open.InCore(open.Draw(true, nil))
		models.Near(t, "a closed total", 1e-12, []float64{floats.Sum(closed.Draw(true, nil))}, 1000)
	}
	if !beyond {
		t.Error("no wide draw left the core")
	}
	if shares := regime.NewRegion(models.Case(t, models.HostVector), 0); !shares.IsPossible([]float64{1, 0.5}) || shares.IsPossible([]float64{1.01, 0.5}) {
		t.Error("1 - H may reach 0, and not pass it")
	}
}
