package fate_test

import (
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/model"
)

func follow(c *analysis.Case) *fate.Fate {
	return models.Must(fate.Follow(c, c.Start(c.P, c.Initial(c.P), model.RunOptions{Tolerance: model.Fine}), fate.Options{}))
}

func TestRunSettlesOnEachSideOfTheThreshold(t *testing.T) {
	c := models.Case(t, models.SIRS)
	models.Near(t, "the end above it", 1e-10, follow(c).X, 125, 87.5, 287.5)
	models.Near(t, "the end below it", 1e-10, follow(models.With(c, "beta", 0.0004)).X, 500, 0, 0)
}

func TestTroughBetweenWavesIsNoEnd(t *testing.T) {
	c := models.Case(t, models.SIRS, "Lambda: 10", "Lambda: 0.25", "mu: 0.02", "mu: 0.0005", "omega: 0.05", "omega: 0")
	if end := follow(c); end.Kind != analysis.Endemic {
		t.Errorf("got %+v", end)
	}
}

func TestRunCyclesOnlyPastTheHopfPoint(t *testing.T) {
	c := models.Case(t, models.Cycle)
	for capacity, want := range map[float64]string{89: analysis.Endemic, 150: fate.Oscillates} {
		if end := follow(models.With(c, "K", capacity)); end.Kind != want {
			t.Errorf("at K = %v: got %+v, want %s", capacity, end, want)
		}
	}
}

func TestGrowthAndBlowUpAreUnbounded(t *testing.T) {
	for _, rate := range []string{"y", "y^2"} {
		end := follow(models.Case(t, "model: {equations: {x: -x, y: "+rate+"}}\ninitial: {x: 1, y: 1}"))
		if end.Kind != fate.Unbounded || end.State != 1 || end.Settles() {
			t.Errorf("y' = %s: got %+v", rate, end)
		}
	}
}

func TestChangeMovesTheEnd(t *testing.T) {
	c := models.Case(t, models.SIRS+"scenarios: {cut: {changes: [{at: 5000, parameters: {beta: 0.001}}]}}")
	models.Near(t, "S at the end", 1e-10, follow(c).X[:1], 250)
}

func TestRestAtAPointThatRepelsIsNoEnd(t *testing.T) {
	end := follow(models.Case(t, "model: {equations: {x: (x - 1)*(2 - x)}}\ninitial: {x: 1.000000000001}"))
	models.Near(t, "the end", 1e-10, end.X, 2)
}

func TestSwingsThatFadeVerySlowlyAreNoCycle(t *testing.T) {
	c := models.Case(t, "model: {equations: {x: 5 - y - e*(x - 5), y: x - 5 - e*(y - 5)}}\nparameters: {e: 1e-5}\ninitial: {x: 6, y: 5}")
	run := c.Start(c.P, c.Initial(c.P), model.RunOptions{Tolerance: model.Fine, MaxSteps: 50_000})
	if end, err := fate.Follow(c, run, fate.Options{}); err == nil && !end.Settles() {
		t.Errorf("got %+v", end)
	}
}
