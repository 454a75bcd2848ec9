package realroots

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"epirepro/internal/algebra"
	"epirepro/internal/algebra/algebratest"
)

func values(r *algebratest.Ring, p *algebra.Poly) (found []float64) {
	for _, root := range NonNegative(p, 0) {
		x, _ := root.Value(r.Of(0)).Float64()
		found = append(found, x)
	}
	return found
}

func TestRoots(t *testing.T) {
	for text, want := range map[string][]float64{
		"x^2 - 2":                          {math.Sqrt2},
		"x*(x - 1)^3*(x + 4)*(2*x - 1)":    {0, 0.5, 1},
		"(x - 3)^2 + 1e-40":                nil,
		"(x - 3)^2 - 1e-20":                {3 - 1e-10, 3 + 1e-10},
		"(x - 1e-30)*(x - 1e30)*(x^2 + 1)": {1e-30, 1e30},
		"7":                                nil,
	} {
		r := algebratest.New("x")
		if got := values(r, r.Parse(text).Numerator()); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestPlantedRootsAreAllFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		r := algebratest.New("x")
		p, want := r.Parse("x^2 - x + 1").Numerator(), []float64(nil)
		for range 6 {
			root := big.NewRat(random.Int64N(24)-6, 1+random.Int64N(6))
			p = p.Mul(r.Of(0).Sub(r.Rat(root)).Numerator())
			if x, _ := root.Float64(); x >= 0 {
				want = append(want, x)
			}
		}
		slices.Sort(want)
		if got := values(r, p); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestValuesAtARootHaveExactSigns(t *testing.T) {
	r := algebratest.New("x")
	root := NonNegative(r.Parse("(x^3 - 2)*(x^3 - 5)").Numerator(), 0)[0]
	for text, want := range map[string]int{"x^6 - 4": 0, "x^3 - 5": -1, "x^6 - 4 + 1e-80": 1, "x^6 - 4 - 1e-80": -1} {
		if got := root.Value(r.Parse(text)).Sign(); got != want {
			t.Errorf("%s: got the sign %d, want %d", text, got, want)
		}
	}
	if root.Value(r.Parse("1/(x^3 - 2)")) != nil {
		t.Error("a division by zero has a value")
	}
}
