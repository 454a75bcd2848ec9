package bifurcation_test

import (
	"math"
	"slices"
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/continuation"
	"epirepro/internal/numeric"
)

func TestCriticalValues(t *testing.T) {
	c := models.Case(t, models.SIRS)
	for name, want := range map[string]float64{"beta": 0.0005, "gamma": 0.98, "Lambda": 2.5} {
		models.Near(t, name, 1e-12, []float64{models.Must(bifurcation.Critical(c, c.Scenario.Parameter(name)))}, want)
	}
	if _, err := bifurcation.Critical(c, c.Scenario.Parameter("omega")); !analysis.IsAbsence(err) {
		t.Errorf("R0 has no omega, yet got %v", err)
	}
}

func TestCriticalShareStaysBelowOne(t *testing.T) {
	c := models.Case(t, models.SIRS, "Lambda - beta", "(1 - p)*Lambda - beta", "omega: 0.05", "omega: 0.05, p: 0.02")
	models.Near(t, "the coverage 1 - 1/R0", 1e-12, []float64{models.Must(bifurcation.Critical(c, c.Scenario.Parameter("p")))}, 0.75)
}

// At b = 1 + c the quadratic term is 10c - b, which changes sign at c = 1/9.
func TestDirectionOnEachSideOfTheCusp(t *testing.T) {
	c := models.Case(t, models.Backward)
	for treatment, want := range map[float64]string{1.0/9 - 2e-9: bifurcation.Forward, 1.0/9 + 2e-9: bifurcation.Backward} {
		b := models.Must(bifurcation.Threshold(models.With(c, "c", treatment)))
		if b.Direction != want || b.Parameter != 0 || !numeric.Close(b.Value, 1+treatment, 1e-12) {
			t.Errorf("at c = %v: got %+v, want %s", treatment, b, want)
		}
	}
}

func TestContactRateComesFirst(t *testing.T) {
	if order := models.Must(bifurcation.ByInfluence(models.Case(t, models.SIRS))); !slices.Equal(order, []int{1, 2, 0, 3}) {
		t.Errorf("got %v, want beta, mu, Lambda and gamma", order)
	}
}

func TestFoldAndHopfPoint(t *testing.T) {
	// The two endemic points meet where (11b - 10)² = 48b.
	fold := (268 + math.Sqrt(268*268-4*121*100)) / 242
	c := models.Case(t, models.Backward)
	models.Near(t, "the fold", 1e-8, []float64{models.Must(bifurcation.Points(c, 0, continuation.Fold))[0].Lambda}, fold)
	models.Near(t, "R0 there", 1e-8, []float64{bifurcation.LowestEndemic(c, models.Must(bifurcation.Threshold(c)))}, fold/2.2)
	models.Near(t, "the Hopf point", 1e-8, []float64{models.Must(bifurcation.Points(models.Case(t, models.Cycle), 1, continuation.Hopf))[0].Lambda}, 90)
}

// With the incidence βSI(1 + kI) and no waning, a has the sign of k - (γ + μ)/Λ.
func TestDirectionWhereTheQuadraticTermsNearlyCancel(t *testing.T) {
	c := models.Case(t, models.SIRS, "beta*S*I", "beta*S*I*(1 + k*I)", "omega: 0.05", "omega: 0, k: 0.1")
	for k, want := range map[float64]string{0.025 * (1 - 2e-8): bifurcation.Forward, 0.025: "", 0.025 * (1 + 2e-8): bifurcation.Backward} {
		if b, _ := bifurcation.Threshold(models.With(c, "k", k)); b.Direction != want {
			t.Errorf("at k = %v: got %+v, want %q", k, b, want)
		}
	}
}

// R0 = 4p/(1 + p²) crosses 1 at 2 ± √3.
func TestCriticalValueIsTheNearer(t *testing.T) {
	c := models.Case(t, "model: {equations: {I: 4*p/(1 + p^2)*I*(1 - I) - I}}\nparameters: {p: 2}\nr0: {infected: [I]}")
	for p, want := range map[float64]float64{2: 2 + math.Sqrt(3), 0.5: 2 - math.Sqrt(3)} {
		models.Near(t, "the critical value", 1e-12, []float64{models.Must(bifurcation.Critical(models.With(c, "p", p), 0))}, want)
	}
}
