package sensitivity_test

import (
	"math"
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/expr"
)

func TestIndicesOfR0AgainstClosedForms(t *testing.T) {
	models.Near(t, "those of βΛ/(μ(γ + μ))", 1e-12, models.Must(sensitivity.OfR0(models.Case(t, models.SIRS))), 1, 1, -1.08, -0.92, 0)
	models.Near(t, "those of √(ab/(rm))", 1e-12, models.Must(sensitivity.OfR0(models.Case(t, models.HostVector))), 0.5, 0.5, -0.5, -0.5)
	// N divides the incidence and sets the total, so it cancels.
	models.Near(t, "those of β/γ", 1e-12, models.Must(sensitivity.OfR0(models.Case(t, models.SIR))), 1, -1, 0)
}

func TestIndicesOfAnInvasionNumberMatchDifferences(t *testing.T) {
	c := models.Case(t, models.Strains).For("R21")
	models.Near(t, "the exact indices", 1e-7, models.Must(sensitivity.OfR0(c)), models.Must(sensitivity.AllByDifferences(c, generation.R0))...)
}

func TestEquilibriumMovesWithTheParameters(t *testing.T) {
	c := models.Case(t, models.SIRS)
	e := models.Must(equilibria.Endemic(c))[0]
	models.Near(t, "those of (γ + μ)/β", 1e-11, models.Must(sensitivity.Of(c, expr.Variable("S"), e)), 0, -1, 0.08, 0.92, 0)
}

func TestDifferencesRefuseAKink(t *testing.T) {
	c := models.Case(t, models.SIRS)
	power := func(c *analysis.Case) (float64, error) { return math.Pow(c.P[0], 7), nil }
	models.Near(t, "that of Λ⁷", 1e-8, []float64{models.Must(sensitivity.ByDifferences(c, 0, power))}, 7)
	kinked := func(c *analysis.Case) (float64, error) { return 10 + 0.05*max(0, c.P[0]-10.01), nil }
	if index, err := sensitivity.ByDifferences(c, 0, kinked); err == nil {
		t.Errorf("a kink has the index %v", index)
	}
}

func TestTiedStrainsHaveNoIndices(t *testing.T) {
	if indices, err := sensitivity.OfR0(models.With(models.Case(t, models.Strains), "b2", 1.2)); err == nil {
		t.Errorf("got %v", indices)
	}
}
