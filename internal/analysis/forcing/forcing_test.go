package forcing

import (
	"math"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

func TestProfiles(t *testing.T) {
	for inflow, want := range map[string]Profile{
		"1 + a*cos(t)":                      {Settles: true},
		"1 + cos(t)":                        {First: 0.063}, // 1 - cos t = 0.002
		"if(t > 700, 2, 1)":                 {First: 700, Settles: true, Last: 700},
		"if(t > 700 and t < 700.5, 2, 1)":   {First: 700, Settles: true, Last: 700},
		"1e3 + 1e-6*exp(-t/100)":            {First: 0.1, Settles: true, Last: 690}, // 100 log 1000
		"1 + exp(-((t - 40000)/0.1e3)^2)/2": {First: 40000, Settles: true, Last: 40000},
	} {
		s, err := spec.Parse("test.yaml", []byte("spec: 1\nparameters: {a: 0}\nmodel: {equations: {S: \""+inflow+" - S\"}}"))
		if err != nil {
			t.Fatal(err)
		}
		got := Of(analysis.New(model.Compile(s, s.Scenarios[0])).Own())
		isNear := func(a, b float64) bool { return math.Abs(a-b) <= 0.06*b } // a step of the grid
		if !isNear(got.First, want.First) || got.Settles != want.Settles || want.Settles && !isNear(got.Last, want.Last) {
			t.Errorf("%s: got %+v, want %+v", inflow, got, want)
		}
		if (len(got.Times) == 1) != (want.First == 0) {
			t.Errorf("%s: got the times %v", inflow, got.Times)
		}
	}
}
