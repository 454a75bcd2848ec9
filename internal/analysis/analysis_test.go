package analysis_test

import (
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/expr"
)

var (
	memo    = analysis.NewMemo[int]()
	scratch = analysis.NewScratch[int]()
	shared  = analysis.NewShared[int]()
)

func TestMoveForgetsResultsAndKeepsScratch(t *testing.T) {
	c, calls := models.Case(t, models.SIRS), 0
	count := func(*analysis.Case) (int, error) { calls++; return calls, nil }
	*scratch.Of(c) = 7
	first, second := models.Must(memo.Get(c, count)), models.Must(memo.Get(c, count))
	c.Move(c.With(c.P, 0, 11))
	if third := models.Must(memo.Get(c, count)); first != 1 || second != 1 || third != 2 || *scratch.Of(c) != 7 || c.IsOwn {
		t.Errorf("got %d, %d and %d, with scratch %d and own %v", first, second, third, *scratch.Of(c), c.IsOwn)
	}
}

func TestSharedPanicsEveryTime(t *testing.T) {
	c := models.Case(t, models.SIRS)
	for range 2 {
		func() {
			defer func() {
				if recover() == nil {
					t.Error("a failed computation gave a value")
				}
			}()
			shared.Get(c.Model, func(*analysis.Model) int { panic("fault") })
		}()
	}
}

func TestRateIsTheDerivativeAlongTheFlow(t *testing.T) {
	c := models.Case(t, models.SIRS)
	net, _ := c.Rate(c.Program(models.Must(expr.Parse("S + I + R"))), c.P, []float64{100, 50, 50})
	models.Near(t, "N' = Λ - μN", 1e-13, []float64{net}, 6)
}

func TestCleanJacobianKeepsASmallEntry(t *testing.T) {
	c := models.Case(t, models.SIRS)
	for s, isZero := range map[float64]bool{125 * (1 + 1e-15): true, 125 * (1 + 1e-12): false} {
		if jac, _ := c.CleanJacobian([]float64{s, 0, 0}); (jac[4] == 0) != isZero {
			t.Errorf("at S = %v, ∂I'/∂I = %v", s, jac[4])
		}
	}
}

func TestPartCountsOnlyItsOwnInfection(t *testing.T) {
	c := models.Case(t, models.Strains)
	x := []float64{0.25, 0.15, 0}
	if part := c.For("R21"); c.Classify(x) != analysis.Endemic || part.Classify(x) != analysis.DiseaseFree || part.For("").Model != c.Model {
		t.Error("strain 1 is infection in the whole model, and none in the part for strain 2")
	}
}
