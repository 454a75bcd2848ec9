package quantity_test

import (
	"testing"

	"epirepro/internal/analysis"
	models "epirepro/internal/analysis/analysistest"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// read returns the case and the quantity of a claim on a model.
func read(t *testing.T, text, of string) (*analysis.Case, *spec.Quantity) {
	c := models.Case(t, text+"claims: [{of: '"+of+"', is: '> 0'}]")
	return c, c.Spec.Claims[0].Of
}

func TestScalarsAgainstClosedForms(t *testing.T) {
	for of, want := range map[string]float64{
		"R0": 4, "dfe.S": 500, "endemic.I/R": 87.5 / 287.5, "limit.S": 125, "count(endemic)": 1, "at(S, 0)": 490,
		"sensitivity(mu)": -1.08, "sensitivity(gamma, endemic.S)": 0.92, "sensitivity(beta, R0^2)": 2, "derivative(Lambda)": 0.4,
		"critical(beta)": 0.0005, "centre_manifold(beta).b": 2000, "integral(S + I + R, 2)": 1000, "R0*endemic.S": 500,
	} {
		c, q := read(t, models.SIRS, of)
		models.Near(t, of, 1e-7, []float64{models.Must(quantity.Scalar(c, q))}, want)
	}
}

func TestErrorOfArithmeticFollowsItsTerms(t *testing.T) {
	c, q := read(t, models.SIRS, "at(S, 1) - at(S, 1)")
	if r := models.Must(quantity.Read(c, q, 0))[0]; r.Real() != 0 || r.Noise[0] < 9e-6 || r.Noise[0] > 11e-6 {
		t.Errorf("got %+v, want 0 with the errors of two values near 480", r)
	}
}

func TestCostlyQuantitiesGetFewerSamples(t *testing.T) {
	for of, want := range map[string]int{"R0": 150, "R0*peak(I)": 30, "count(endemic)": 60, "1/hopf(beta)": 12} {
		if _, q := read(t, models.SIRS, of); quantity.Samples(q, 150) != want {
			t.Errorf("%s gets %d samples, want %d", of, quantity.Samples(q, 150), want)
		}
	}
}

func TestInWords(t *testing.T) {
	for of, want := range map[string]string{
		"sensitivity(beta)":            "the sensitivity of R0 to beta",
		"sensitivity(beta, endemic.I)": "the sensitivity of I at the endemic equilibrium to beta",
		"charpoly(dfe, S, I)":          "the characteristic polynomial at the disease-free state, in the block of S, I",
		"limit.I":                      "I in the long run",
		"in(high, peak(I))":            "the peak of I in scenario high",
		"F(R1)":                        "the matrix F of R1",
		"peak(I)/peak(R)":              "peak(I)/peak(R)",
		"endemic.I/dfe.S":              "endemic.I/dfe.S",
		"endemic.I/N":                  "I/N at the endemic equilibrium",
		"stability(E1)":                "the stability of E1",
	} {
		if got := quantity.InWords(of); got != want {
			t.Errorf("%s: got %q, want %q", of, got, want)
		}
	}
}

func TestRankAllowsOnlyOverlapsToSwap(t *testing.T) {
	list := []quantity.Ranked{{Name: "c", Value: 1, Low: 0.9, High: 1.1}, {Name: "a", Value: -3, Low: 2.5, High: 3.5}, {Name: "b", Value: 2.4, Low: 2, High: 2.6}}
	for claimed, want := range map[string]string{"a, b": "a, b", "b, a, c": "b, a, c", "a, c": "a, b", "c": "a"} {
		if got := quantity.Rank(list, claimed).Word; got != want {
			t.Errorf("%s: got %s, want %s", claimed, got, want)
		}
	}
}

func TestWordsAnswerWhatWasAsked(t *testing.T) {
	for claim, want := range map[string]string{
		"of: trend(beta), is: decreasing":             "increasing",
		"of: trend(m), is: increasing":                "decreasing",
		"of: stability(dfe), is: saddle":              "saddle",
		"of: stability(endemic), is: saddle":          "unstable focus",
		"of: stability(endemic), is: globally stable": "unstable",
		"of: endemic, is: unique":                     "unique",
	} {
		c := models.Case(t, models.Cycle+"claims: [{"+claim+"}]")
		if got := models.Must(quantity.Read(c, c.Spec.Claims[0].Of, 0))[0].Word; got != want {
			t.Errorf("%s: got %s, want %s", claim, got, want)
		}
	}
}
