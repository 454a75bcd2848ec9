package plots

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"epirepro/figures"
	"epirepro/internal/result"
	"epirepro/internal/spec"
	"epirepro/internal/uncertainty"
)

func indices(name string, beta, gamma, k result.Number) result.Scenario {
	return result.Scenario{Name: name, Sensitivity: result.Table[result.Number]{{Name: "beta", Value: beta}, {Name: "gamma", Value: gamma}, {Name: "k", Value: k}}}
}

func TestIndicesAreLargestFirstAndLikeScenariosShareABar(t *testing.T) {
	s := parse(t, sis+`scenarios: {a: {}, b: {}, c: {}}
claims:
  - {scenario: c, of: sensitivity(beta), is: 0.7}
  - {scenario: c, of: sensitivity(gamma), is: < 0}
  - {scenario: a, of: sensitivity(beta), is: 5, ours: true}`)
	d, err := Indices(s, []result.Scenario{indices("a", 0.5, -1, 0), indices("b", 0.501, -1, 0), indices("c", 0.51, -1, 0)})
	if err != nil {
		t.Fatal(err)
	}
	bars := d.Figure.(figures.Bars)
	got := fmt.Sprint(bars.Names)
	for _, g := range bars.Groups {
		got += fmt.Sprint(" ", g.Name, g.Values)
	}
	if want := "[gamma beta] a, b[-1 0.5] c[-1 0.51] printed[NaN 0.7]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err := Indices(s, []result.Scenario{indices("a", 0, 0, 0)}); !errors.Is(err, ErrNothing) {
		t.Errorf("got %v for indices that are all 0", err)
	}
}

func TestEachEquilibriumHasARowWithItsLeadingEigenvalue(t *testing.T) {
	s := parse(t, sis+"claims: [{of: eigenvalues(endemic), is: [-1, -2]}]")
	d, err := Eigenvalues(s, []result.Scenario{{Name: "base", Equilibria: []result.Equilibrium{
		{Kind: "endemic", Stability: "stable", Eigenvalues: []result.Complex{{-5, 0}}},
		{Kind: "disease-free", Feasible: true, Stability: "stable", Eigenvalues: []result.Complex{{2e-6, 0}, {-0.2, 3}, {-0.2, -3}}, Excluded: []string{"off the plane", "", ""}},
		{Kind: "disease-free", Feasible: true, Stability: "unstable", Eigenvalues: []result.Complex{{0.25, 0}, {-1, 0}}},
	}}})
	if err != nil {
		t.Fatal(err)
	}
	var titles []string
	for _, row := range d.Figure.(figures.Strips).Rows {
		titles = append(titles, row.Title)
	}
	want := "[disease-free: stable, leading −0.2 ± 3$i$ disease-free: unstable, leading +0.25 endemic, as printed, leading −1; no such equilibrium was found]"
	if fmt.Sprint(titles) != want {
		t.Errorf("got %q", titles)
	}
	wantText(t, d.Caption, "1 of 2")
}

func TestHistogramMarksOneOnlyWithinItsRange(t *testing.T) {
	for least, rules := range map[float64]int{0.9: 2, 1.1: 1} {
		d, err := Distribution(spec.BasicNumber(), uncertainty.Summary{Edges: []float64{least, 2}, Counts: []int{5}, Min: least, Median: 1.5, Max: 2})
		if err != nil || len(panelsOf(d)[0].Rules) != rules {
			t.Errorf("from %g: got %+v, %v", least, d, err)
		}
	}
}

func TestSobolIndicesAreInTheOrderOfTheirTotals(t *testing.T) {
	d, err := Sobol(spec.BasicNumber(), []string{"a", "b", "c", "d"}, &uncertainty.Indices{
		First: []uncertainty.Estimate{{Value: 0.3}, {Value: 0.1}, {}, {}},
		Total: []uncertainty.Estimate{{Value: 0.4}, {Value: 0.6}, {Value: math.NaN()}, {}},
	})
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, d.Figure.(figures.Bars).Names, "[b a d]")
	wantText(t, d.Caption, "that of b, 0.6")
}
