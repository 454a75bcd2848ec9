package generation_test

import (
	"slices"
	"strings"
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/numeric"
)

func TestR0AgainstClosedForms(t *testing.T) {
	for text, want := range map[string]float64{models.SIRS: 4, models.SIR: 3, models.HostVector: 2, models.Backward: 2 / 2.2, models.Strains: 4} {
		g := models.Must(generation.Of(models.Case(t, text)))
		if !numeric.Close(g.R0, want, 1e-13) || g.Flaw != "" {
			t.Errorf("got %+v, want R0 = %v, for%s", g, want, text)
		}
	}
}

func TestNamedNumbers(t *testing.T) {
	c := models.Case(t, models.Strains+"  Rm: {infected: [I2], at: {S: 0.1}}")
	for name, want := range map[string]float64{"R1": 4, "R2": 2, "R21": 1.1, "Rm": 0.2} {
		models.Near(t, name, 1e-12, []float64{models.Must(generation.R0(c.For(name)))}, want)
	}
	if _, err := generation.R0(models.With(c, "b1", 0.1).For("R21")); !analysis.IsAbsence(err) {
		t.Errorf("with no resident strain, got %v", err)
	}
}

func TestSquareIsAConventionOnlyWithTwoHosts(t *testing.T) {
	has := func(text string, value float64) bool {
		return slices.ContainsFunc(generation.Conventions(models.Case(t, text)), func(k generation.Convention) bool { return numeric.Close(k.Value, value, 1e-12) })
	}
	if !has(models.HostVector, 4) || has(models.HostVector, 8) || has(models.SIRS, 16) {
		t.Error("hosts and vectors have the square, and nothing has another power")
	}
}

func TestFlawsOfAGivenSplit(t *testing.T) {
	for terms, want := range map[string]string{"beta*S*I": "", "-beta*S*I": "F has a negative entry", "0.5*beta*S*I": "would grow"} {
		g := models.Must(generation.Of(models.Case(t, models.SIRS, "infected: [I]", "infected: [I], new_infections: {I: "+terms+"}")))
		if !strings.Contains(g.Flaw, want) || (g.Flaw == "") != (want == "") {
			t.Errorf("with %s: got %q", terms, g.Flaw)
		}
	}
}

func TestInfectionThatNeverEndsHasNoR0(t *testing.T) {
	if _, err := generation.R0(models.With(models.Case(t, models.SIR), "gamma", 0)); err == nil || !strings.Contains(err.Error(), "nothing leaves I") {
		t.Errorf("got %v", err)
	}
}

func TestPublishedFormulaTakesStatesAtTheDiseaseFreePoint(t *testing.T) {
	c := models.Case(t, models.SIRS, "infected: [I]", "infected: [I], published: beta*S/gamma")
	models.Near(t, "the formula", 1e-13, []float64{models.Must(generation.Published(c))}, 1/0.23)
}

func TestNewInfectionsBeyondTheEquationAreAFlaw(t *testing.T) {
	c := models.Case(t, models.HostVector, "infected: [H, M]", "infected: [H, M], new_infections: {H: 2*a*M, M: b*H}")
	if flaw := models.Must(generation.Of(c)).Flaw; !strings.Contains(flaw, "V has a positive entry") {
		t.Errorf("got %q", flaw)
	}
}
