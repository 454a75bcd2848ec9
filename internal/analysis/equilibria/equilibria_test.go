package equilibria_test

import (
	"math"
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/equilibria"
)

func TestDiseaseFreeState(t *testing.T) {
	for text, want := range map[string][]float64{models.SIRS: {500, 0, 0}, models.SIR: {1000, 0, 0}, models.Cycle: {150, 0}} {
		dfe := models.Must(equilibria.DiseaseFree(models.Case(t, text)))
		models.Near(t, "the disease-free state", 1e-12, dfe.X, want...)
		if !dfe.Rests || dfe.OnLine != (text == models.SIR) {
			t.Errorf("got %+v", dfe)
		}
	}
	if models.Must(equilibria.DiseaseFree(models.Case(t, models.SIRS, "I: beta", "I: 0.001 + beta"))).Rests {
		t.Error("a state with imported cases rests")
	}
}

// The factor exp(0) keeps the exact method out, so that the search itself is tested.
func TestBothEndemicPointsBelowTheThreshold(t *testing.T) {
	for _, factor := range []string{"b*", "exp(0*I)*b*"} {
		found := models.Must(equilibria.Endemic(models.Case(t, models.Backward, "b*", factor)))
		if len(found) != 2 || !found[0].IsStable() || found[1].IsStable() {
			t.Fatalf("got %v", found)
		}
		models.Near(t, "the roots", 1e-12, []float64{found[0].X[0], found[1].X[0]}, 0.2+math.Sqrt(0.03), 0.2-math.Sqrt(0.03))
	}
}

func TestEndemicPointExistsOnlyAboveTheThreshold(t *testing.T) {
	c := models.Case(t, models.SIRS)
	if _, err := equilibria.Endemic(models.With(c, "beta", 0.000499)); !analysis.IsAbsence(err) {
		t.Errorf("below it: got %v", err)
	}
	models.Near(t, "S just above it", 1e-12, models.Must(equilibria.Endemic(models.With(c, "beta", 0.000501)))[0].X[:1], 0.25/0.000501)
}

func TestNamedPoints(t *testing.T) {
	own := models.Case(t, models.Strains)
	for _, c := range []*analysis.Case{own, models.With(own, "g1", 0.2+1e-15)} { // in full, and as in a sample
		models.Near(t, "E1", 1e-12, models.Must(equilibria.Called(c, "E1"))[0].X, 0.25, 0.15, 0)
		models.Near(t, "E2", 1e-12, models.Must(equilibria.Called(c, "E2"))[0].X, 0.5, 0, 1.0/12)
		// Per head, I2 = (S - 1/4)/1.2 and I1 = (1/2 - S)/2, so S' = 0 gives S = 2/7.
		models.Near(t, "E12", 1e-12, models.Must(equilibria.Called(c, "E12"))[0].X, 2.0/7, 3.0/28, 5.0/168)
	}
	if _, err := equilibria.Called(models.With(own, "s", 1), "E12"); !analysis.IsAbsence(err) {
		t.Errorf("where strain 2 cannot invade, got %v", err)
	}
}

func TestPick(t *testing.T) {
	for pick, want := range map[string]float64{"smallest": 0.2 - math.Sqrt(0.03), "largest": 0.2 + math.Sqrt(0.03)} {
		c := models.Case(t, models.Backward+"equilibria: {E: {positive: [I], pick: "+pick+"}}")
		models.Near(t, pick, 1e-12, models.Must(equilibria.Called(c, "E"))[0].X, want)
	}
}

func TestRelapseFeedsInfection(t *testing.T) {
	c := models.Case(t, models.SIRS, " + omega*R", "", "I: beta", "I: omega*R + beta")
	if feeders := equilibria.Feeders(c); len(feeders) != 1 || feeders[0].Column != 2 || equilibria.Feeders(models.Case(t, models.SIRS)) != nil {
		t.Errorf("got %v", feeders)
	}
	// The larger eigenvalue of [[0.75, 0.05], [0.23, -0.07]].
	models.Near(t, "the invasion rate", 1e-13, []float64{equilibria.InvasionRate(c)}, 0.34+math.Sqrt(0.41*0.41+0.05*0.23))
}

func TestPointOutsideTheConstraintsIsNotEndemic(t *testing.T) {
	for bound, exists := range map[string]bool{"87": false, "88": true} {
		if found, _ := equilibria.Endemic(models.Case(t, models.SIRS, "model:", "model:\n  constraints: [I <= "+bound+"]")); (found != nil) != exists {
			t.Errorf("with I <= %s, got %v", bound, found)
		}
	}
}
