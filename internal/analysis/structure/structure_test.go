package structure_test

import (
	"slices"
	"testing"

	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/structure"
)

func TestOnlyAClosedPopulationHasALaw(t *testing.T) {
	closed := structure.Of(models.Case(t, models.SIR))
	if len(closed.Whole.Laws) != 1 || !slices.Equal(closed.Whole.Laws[0].Values, []float64{1, 1, 1}) || len(closed.Free.Laws) != 2 {
		t.Errorf("got %+v", closed)
	}
	if open := structure.Of(models.Case(t, models.SIRS)); open.Whole.Laws != nil || !open.Linear {
		t.Errorf("got %+v", open)
	}
	if structure.Of(models.Case(t, models.Cycle)).Linear {
		t.Error("logistic growth was taken for linear")
	}
}

func TestBirthsBalanceDeathsOnlyWhileEqual(t *testing.T) {
	c := models.Case(t, models.SIRS, "Lambda - beta", "b*(S + I + R) - beta", "Lambda: 10", "b: 0.02")
	if !structure.KeepsBalance(models.With(c, "beta", 0.003)) || structure.KeepsBalance(models.With(c, "b", 0.02*(1+1e-10))) {
		t.Error("beta leaves the balance alone, and the birth rate breaks it")
	}
}

func TestCounterNeedNotRest(t *testing.T) {
	c := models.Case(t, models.SIRS, "parameters:", "    C: beta*S*I\nparameters:")
	if s := structure.Of(c); !slices.Equal(s.Counters, []int{3}) || len(s.Whole.Active) != 3 {
		t.Errorf("got %+v", s)
	}
}

func TestConstraintsBoundTheFeasibleStates(t *testing.T) {
	c := models.Case(t, models.SIR, "model:", "model:\n  constraints: [S + I + R = N, 500 >= I]")
	for _, k := range []struct {
		x    []float64
		want bool
	}{
		{[]float64{500, 500, 0}, true}, {[]float64{500 + 1e-7, 500, 0}, true}, {[]float64{500 + 1e-5, 500, 0}, false},
		{[]float64{499, 501, 0}, false}, {[]float64{1001, 0, -1}, false},
	} {
		if got := structure.Feasible(c, k.x); got != k.want {
			t.Errorf("%v: feasible is %v", k.x, got)
		}
	}
	x := []float64{1, 1, 2}
	structure.Project(c, x)
	models.Near(t, "the projection", 1e-13, x, 250, 250, 500)
}

func TestShareStaysBelowOne(t *testing.T) {
	c := models.Case(t, models.SIRS, "R: gamma*I", "R: (1 - p)*gamma*I", "omega: 0.05", "omega: 0.05, p: 0.3")
	if !structure.Admissible(c.Model, models.With(c, "p", 1).P) || structure.Admissible(c.Model, models.With(c, "p", 1+1e-10).P) {
		t.Error("p may reach 1, and not pass it")
	}
}

func TestRestrictEliminatesThePivot(t *testing.T) {
	c, x := models.Case(t, models.SIR, "R: gamma*I", "R: gamma*I - 0.05*R", "S: -beta", "S: 0.05*R - beta"), []float64{1000, 0, 0}
	reduced, _ := structure.Of(c).Whole.Restrict(c, c.Jacobian(x), x)
	models.Near(t, "the Jacobian with R = N - S - I", 1e-14, reduced, -0.05, -0.35, 0, 0.2)
}

func TestSusceptiblesAndSizes(t *testing.T) {
	m := models.Case(t, models.SIRS).Model
	if !slices.Equal(structure.Susceptibles(m), []bool{true, false, false}) || !structure.IsRecovered(m, 2) || structure.IsRecovered(m, 0) {
		t.Error("S alone is susceptible, and R alone recovered")
	}
	models.Near(t, "the sizes", 0, structure.Sizes(m, []float64{0, 0, 0}, []float64{1, 2, 3}, []float64{9, 9, 9}), 6, 6, 6)
}
