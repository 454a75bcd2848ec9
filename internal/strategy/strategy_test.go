package strategy

import (
	"math"
	"slices"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

func TestFrontierDropsStrongAndExtendedDominance(t *testing.T) {
	dominated := Rank{Dominated: true}
	got := Frontier([]Option{{100, 10}, {90, 5}, {400, 20}, {500, 15}, {5, -1}, {100, 10}, {300, 12}})
	want := []Rank{{false, 10, -1}, dominated, {false, 30, 0}, dominated, dominated, {false, 10, -1}, dominated}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The share k of contacts that is kept is off at 1. Under a constant k, S = e^(-b k t).
func TestSpendingAndInfectionsAreMeasuredFromNoControl(t *testing.T) {
	s, err := spec.Parse("test.yaml", []byte(`spec: 1
model: {equations: {S: -b*k*S}, define: {price: 8*(1 - k)^2}}
parameters: {b: 1, k: 1}
initial: {S: 1}
control: {until: 2, bounds: {k: [0, 1]}, maximise: S - price, infections: b*k*S}
scenarios: {half: {parameters: {k: 0.5}}, none: {}, faster: {parameters: {b: 2}}}`))
	if err != nil {
		t.Fatal(err)
	}
	var cases []*analysis.Case
	for _, scenario := range s.Scenarios {
		cases = append(cases, analysis.New(model.Compile(s, scenario)).Own())
	}
	groups := Groups(cases)
	if len(groups) != 2 || len(groups[0].Members) != 2 {
		t.Fatalf("got %d groups", len(groups))
	}
	spending, _ := groups[0].Spending(cases[0])
	averted := Infections(groups[0].Baseline) - Infections(cases[0])
	if math.Abs(spending-4) > 1e-9 || math.Abs(averted-(math.Exp(-1)-math.Exp(-2))) > 1e-9 {
		t.Errorf("got spending %v and %v averted", spending, averted)
	}
}
