package runs_test

import (
	"math"
	"strings"
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/expr"
)

// In this chain, x = exp(-t) and y = exp(-t) - exp(-2t), which peaks at 1/4 when t = log 2.
const chain = "model: {equations: {x: -x, y: x - 2*y, z: 2*y}}\ninitial: {x: 1}"

func parse(text string) *expr.Node { return models.Must(expr.Parse(text)) }

func TestPeakAndValue(t *testing.T) {
	c := models.Case(t, chain)
	peak, early := models.Must(runs.PeakOf(c, parse("y"), 0)), models.Must(runs.PeakOf(c, parse("y"), 0.5))
	models.Near(t, "the peak", 1e-7, []float64{peak.Value, peak.Time}, 0.25, math.Ln2)
	models.Near(t, "the peak by 0.5", 1e-8, []float64{early.Value, early.Time}, math.Exp(-0.5)-math.Exp(-1), 0.5)
	models.Near(t, "x at 3", 1e-8, []float64{models.Must(runs.ValueAt(c, parse("x"), 3))}, math.Exp(-3))
	if approached := models.Must(runs.PeakOf(c, parse("1 - x"), 0)); !math.IsNaN(approached.Time) || approached.Value != 1 {
		t.Errorf("a value that is only approached gives %+v", approached)
	}
	outbreak := models.Must(runs.PeakOf(models.Case(t, models.SIR), parse("I"), 0))
	models.Near(t, "the peak of SIR", 1e-8, []float64{outbreak.Value}, 1000-1000.0/3*(1+math.Log(2.997)))
}

func TestIntegral(t *testing.T) {
	net, gross, err := runs.Integral(models.Case(t, chain), parse("-t*x"), 4)
	if err != nil {
		t.Fatal(err)
	}
	models.Near(t, "the integral", 1e-8, []float64{-net, gross}, 1-5*math.Exp(-4), 1-5*math.Exp(-4))
}

func TestTimeWhenWaitsUntilTheConditionWasFalse(t *testing.T) {
	c := models.Case(t, chain) // y = 3/16 where exp(-t) is 3/4 and 1/4
	for condition, want := range map[string]float64{"y > 3/16": math.Log(4.0 / 3), "y < 3/16": math.Log(4)} {
		models.Near(t, condition, 1e-7, []float64{models.Must(runs.TimeWhen(c, parse(condition), 0))}, want)
	}
	if _, err := runs.TimeWhen(c, parse("y > 0.3"), 0); !analysis.IsAbsence(err) {
		t.Errorf("a level that is never reached gives %v", err)
	}
}

func TestRunWithoutASeedIsRefused(t *testing.T) {
	if _, err := runs.Limit(models.Case(t, models.SIRS, ", I: 10", "")); err == nil || !strings.Contains(err.Error(), "write I: 0") {
		t.Errorf("got %v", err)
	}
	if end := models.Must(runs.Limit(models.Case(t, models.SIRS, "I: 10", "I: 0"))); end.Kind != analysis.DiseaseFree {
		t.Errorf("with I: 0, got %+v", end)
	}
}

func TestGrowthWithoutBoundHasNoPeak(t *testing.T) {
	if peak, err := runs.PeakOf(models.Case(t, "model: {equations: {x: x}}\ninitial: {x: 1}"), parse("x"), 0); err == nil {
		t.Errorf("got %+v", peak)
	}
}
