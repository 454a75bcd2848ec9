package picture

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// clicks returns 25 points of each curve, with a reading error of a share of each axis.
func clicks(rate, deviation float64, seed uint64) []Curve {
	random := rand.New(rand.NewPCG(seed, 0))
	curves := epidemic(rate, 25)
	for _, c := range curves {
		for i := range c.X {
			c.X[i] += 100 * deviation * random.NormFloat64()
			c.Y[i] += deviation * random.NormFloat64()
		}
	}
	return curves
}

func digitised(rate, deviation float64, seed uint64) *Points {
	return NewPoints(clicks(rate, deviation, seed), Axes{})
}

func TestReadingErrorIsNeverADeparture(t *testing.T) {
	for seed := range uint64(100) {
		for _, deviation := range []float64{0.003, 0.01} {
			if c := digitised(drawnRate, deviation, seed).Compare(epidemic(drawnRate, 400)); c.Outcome == Departs || (deviation < 0.01 && c.Outcome != Agrees) {
				t.Errorf("seed %d, error %v: %+v", seed, deviation, c)
			}
		}
		if c := digitised(0.9*drawnRate, 0.003, seed).Compare(epidemic(drawnRate, 400)); c.Outcome != Departs {
			t.Errorf("seed %d, a rate 10%% low: %+v", seed, c)
		}
	}
}

func TestPointsArePairedByNameAndThenByNearness(t *testing.T) {
	ours := epidemic(drawnRate, 400)
	named := func(first, second string) *Points {
		curves := clicks(drawnRate, 0.002, 1)
		curves[0].Name, curves[1].Name = first, second
		curves[0].Y[7] += 0.2 // one stray click
		return NewPoints([]Curve{curves[1], curves[0]}, Axes{})
	}
	for _, c := range []struct {
		first, second string
		want          Outcome
	}{{"S(t)", "I", Agrees}, {"", "", Agrees}, {"Curve1", "Curve2", Agrees}, {"I", "S", Departs}} {
		if got := named(c.first, c.second).Compare(ours); got.Outcome != c.want {
			t.Errorf("%+v gives %+v", c, got)
		}
	}
	if got := named("", "").Compare(ours[1:]); got.Outcome != Agrees {
		t.Errorf("a column to spare gives %+v", got)
	}
	ours[1] = epidemic(0.2, 400)[1]
	if got := named("S", "R").Compare(ours); got.Outcome != Unclear || !strings.Contains(got.Cause, `"R" names no curve`) {
		t.Errorf("another curve's column gives %+v", got)
	}
	late := NewPoints([]Curve{{X: []float64{200, 300}, Y: []float64{1, 2}}}, Axes{})
	if got := late.Compare(ours); got.Outcome != Unclear {
		t.Errorf("points after the end give %+v", got)
	}
}
