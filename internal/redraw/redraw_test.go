package redraw_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"epirepro/internal/analysis"
	"epirepro/internal/model"
	_ "epirepro/internal/quantity"
	"epirepro/internal/redraw"
	"epirepro/internal/spec"
)

// transfer is A → B at rate k, which doubles at the time `at`. Its closed form is the reference.
func transfer(k, a, b, at, t float64) (float64, float64) {
	left := a * math.Exp(-k*(t+max(0, t-at)))
	return left, a + b - left
}

// figure holds the model with k = 0.1, A = 90, B = 10 and a change at 10 to points of some curves.
func figure(t *testing.T, k string, curves func(t float64) (float64, float64)) *redraw.Figure {
	t.Helper()
	points := "t,A,B\n"
	for time := 0.0; time <= 20; time++ {
		a, b := curves(time)
		points += fmt.Sprintln(time, ",", a, ",", b)
	}
	s, err := spec.ParseIn(fstest.MapFS{"p.csv": {Data: []byte(points)}}, "p.yaml", []byte(`spec: 1
model: {equations: {A: -k*m*A, B: k*m*A}}
parameters: {k: `+k+`, m: 1, unused: 3}
initial: {A: 90, B: 10}
scenarios: {base: {changes: [{at: 10, parameters: {m: 2}}]}}
figures: [{kind: trajectory, until: 20, printed: {points: p.csv}}]`))
	if err != nil {
		t.Fatal(err)
	}
	f, err := redraw.Of(analysis.New(model.Compile(s, s.Scenarios[0])), s.Figures[0].Printed[0])
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestFitRecoversEachSortOfInput(t *testing.T) {
	for _, c := range []struct {
		key, balance      string
		want              float64
		k, a, b, at, unit float64
	}{
		{"k", "", 0.17, 0.17, 90, 10, 10, 1},
		{"initial.A", "", 55, 0.1, 55, 10, 10, 1},
		{"initial.B", "A", 35, 0.1, 65, 35, 10, 1},
		{"changes.1.at", "", 4, 0.1, 90, 10, 4, 1},
		{"time", "", 1.0 / 3, 0.1, 90, 10, 10, 1.0 / 3},
	} {
		f := figure(t, "0.1", func(t float64) (float64, float64) { return transfer(c.k, c.a, c.b, c.at, c.unit*t) })
		inputs := f.Inputs()
		i := slices.IndexFunc(inputs, func(in redraw.Input) bool { return in.Key() == c.key && in.Balance == c.balance })
		if i < 0 || f.Agrees() {
			t.Fatalf("%s is not an input, or the stated values agree", c.key)
		}
		if got, _ := f.NewSearch().Fit(inputs[i]); math.Abs(got/c.want-1) > 0.01 || !f.With(inputs[i], got).Agrees() {
			t.Errorf("%s is fitted as %v, want %v", c.key, got, c.want)
		}
		if slices.ContainsFunc(inputs, func(in redraw.Input) bool { return in.Name == "unused" }) {
			t.Error("a parameter that bears on nothing is an input")
		}
	}
}

func TestRoundingReachesHalfAUnitAndNoFurther(t *testing.T) {
	for k, want := range map[float64]bool{0.14: true, 0.19: false} {
		f := figure(t, "{value: 0.1, rounded: true}", func(t float64) (float64, float64) { return transfer(k, 90, 10, 10, t) })
		if settings := f.NewSearch().WithinRounding(); (settings != nil) != want {
			t.Errorf("drawn with %v: got %v", k, settings)
		}
	}
}

func TestAssumedValueIsNamed(t *testing.T) {
	curves := func(t float64) (float64, float64) { return transfer(0.1, 90, 10, 10, t) }
	if err := figure(t, "{value: 0.1, assumed: true}", curves).Assumed(); err == nil || !strings.Contains(err.Error(), "value of k") {
		t.Errorf("got %v", err)
	}
	if f := figure(t, "0.1", curves); f.Assumed() != nil || !f.Agrees() {
		t.Error("the stated values do not draw their own curves")
	}
}
