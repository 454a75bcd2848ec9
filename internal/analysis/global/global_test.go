package global_test

import (
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/global"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
)

func escape(c *analysis.Case, point string) *global.Escape {
	return models.Must(global.FindEscape(c, models.Must(equilibria.Called(c, point))[0]))
}

func TestRivalAttractorOnEachSideOfTheFold(t *testing.T) {
	c := models.Case(t, models.Backward) // the fold is at b = 1.7399
	if e := escape(models.With(c, "b", 1.75), "dfe"); e == nil || e.End == nil || e.End.Kind != analysis.Endemic {
		t.Errorf("past the fold: got %+v", e)
	}
	if e := escape(models.With(c, "b", 1.73), "dfe"); e != nil {
		t.Errorf("before the fold: got %+v", e)
	}
	if e := escape(c, "endemic"); e == nil || e.End.Kind != analysis.DiseaseFree || e.Start[0] <= 0 {
		t.Errorf("the stable disease-free state takes some runs, yet got %+v", e)
	}
}

func TestBoundaryPointsThatRepelTakeNoRun(t *testing.T) {
	if e := escape(models.Case(t, models.SIRS), "endemic"); e != nil {
		t.Errorf("got %+v", e)
	}
	if e := escape(models.Case(t, models.SIR, "beta: 0.3", "beta: 0.05"), "dfe"); e != nil {
		t.Errorf("every run of SIR ends on the disease-free line, yet got %+v", e)
	}
}

// In polar coordinates about (5, 5), r' = -r(r² - 1)(r² - 4): a stable point inside a stable cycle.
func TestCycleRoundAStablePoint(t *testing.T) {
	c := models.Case(t, `
model:
  define: {q: (x - 5)^2 + (y - 5)^2, g: -0.1*(q - 1)*(q - 4)}
  equations: {x: g*(x - 5) - (y - 5), y: g*(y - 5) + (x - 5)}
initial: {x: 5.1, y: 5}
`)
	if e := models.Must(global.FindEscape(c, equilibria.At(c, []float64{5, 5}))); e == nil || e.End.Kind != fate.Oscillates {
		t.Errorf("got %+v", e)
	}
}

func TestInvariantBoundIsTightWithoutInfection(t *testing.T) {
	c := models.Case(t, models.SIRS, "(gamma + mu)*I", "(gamma + mu + 5)*I")
	for bound, leaves := range map[string]bool{"S + I + R <= Lambda/mu": false, "S + I + R <= 0.99999*Lambda/mu": true, "R <= 1": true} {
		exit := models.Must(global.FindExit(c, []*structure.Constraint{structure.NewConstraint(c.Model, models.Must(expr.Parse(bound)), bound)}))
		if (exit != nil) != leaves {
			t.Errorf("%s: got %+v", bound, exit)
		}
	}
}

func TestPositivity(t *testing.T) {
	if exit := models.Must(global.FindExit(models.Case(t, models.HostVector), nil)); exit != nil {
		t.Errorf("got %+v", exit)
	}
	exit := models.Must(global.FindExit(models.Case(t, models.SIRS, "R: gamma*I", "R: gamma*I - 1e-3"), nil))
	if exit == nil || exit.State != 2 || exit.X[2] != 0 {
		t.Errorf("a constant loss empties R, yet got %+v", exit)
	}
}
