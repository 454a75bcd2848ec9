package sparse

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/numeric"
)

// The references are closed forms, and LAPACK's dense routines.

func randomMatrix(random *rand.Rand, n, perRow int, draw func() float64) *Matrix {
	return Build(n, n*perRow, func(i int, add func(int, float64)) {
		add((i+1)%n, draw())
		for range perRow {
			add(random.IntN(n), draw())
		}
	})
}

// ring couples n copies of a block to their neighbours at the rate m, which moves its eigenvalues left by 0 to 4m.
func ring(n int, m float64, block func(patch int) [][]float64) *Matrix {
	size := len(block(0))
	return Build(n*size, 0, func(i int, add func(int, float64)) {
		state, patch := i/n, i%n
		for other, v := range block(patch)[state] {
			add(other*n+patch, v)
		}
		add(state*n+(patch+1)%n, m)
		add(state*n+(patch+n-1)%n, m)
		add(i, -2*m)
	})
}

func TestSolvesUndoProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var lu LU[float64]
	for n := 1; n < 120; n += 7 {
		a, x, b := randomMatrix(random, n, 3, random.NormFloat64), arbitrary(n), make([]float64, n)
		if !lu.Factor(a.Pattern, a.Values) {
			t.Fatalf("order %d: singular", n)
		}
		a.Times(x, b)
		lu.Solve(b)
		direct := floats.Distance(b, x, math.Inf(1))
		a.TransposedTimes(x, b)
		lu.SolveTransposed(b)
		if transposed := floats.Distance(b, x, math.Inf(1)); !(direct+transposed < 1e-7) {
			t.Errorf("order %d: errors of %g and %g", n, direct, transposed)
		}
	}
}

func TestSingularMatricesAreSeen(t *testing.T) {
	var lu LU[float64]
	for _, dense := range [][]float64{{1, 2, 2, 4}, {0, 0, 1, 1}, {1, math.NaN(), 0, 1}, {0.1, 0.3, 0.7, 2.1}} {
		if a := FromDense(dense, 2); lu.Factor(a.Pattern, a.Values) && lu.Cancellation() > 1e-14 {
			t.Errorf("%v passed for regular", dense)
		}
	}
}

func TestFactorsOfARingStaySparse(t *testing.T) {
	a := ring(1000, 0.1, func(int) [][]float64 { return [][]float64{{-1, 0, -1}, {1, -1, 1}, {0, 1, -1}} })
	var lu LU[float64]
	if !lu.Factor(a.Pattern, a.Values) || len(lu.lower.values)+len(lu.upper.values) > 3*len(a.Values) {
		t.Errorf("%d entries became %d", len(a.Values), len(lu.lower.values)+len(lu.upper.values))
	}
}

func TestBlocksGiveTheWholeSpectrum(t *testing.T) {
	a := FromDense([]float64{-1, 0, 2, 0, 5, -3, 0, 0, -2, 0, -1, 0, 1, 1, 1, 4}, 4)
	if got := a.Components(); !slices.EqualFunc(got, [][]int{{0, 2}, {1}, {3}}, slices.Equal) {
		t.Errorf("components %v", got)
	}
	got, err := Eigenvalues(a)
	isNear := func(z, w complex128) bool { return cmplx.Abs(z-w) < 1e-14 }
	if err != nil || !slices.EqualFunc(got, []complex128{4, -1 + 2i, -1 - 2i, -3}, isNear) {
		t.Errorf("got %v, %v", got, err)
	}
}

func radius(t *testing.T, f, v *Matrix) float64 {
	t.Helper()
	var lu LU[float64]
	if !FactorM(&lu, v.Pattern, v.Values) {
		t.Fatal("V is no M-matrix")
	}
	r, err := new(Perron).Radius(f, v, &lu)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRadiusAgreesWithTheDenseOne(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 60 {
		n := 2 + trial
		f := randomMatrix(random, n, trial%3, func() float64 { return max(0, random.NormFloat64()+float64(trial%2)) })
		v := Combine(-1, randomMatrix(random, n, 1, func() float64 { return float64(trial%4/2) * random.Float64() }), 2.1, Identity(n))
		var lu numeric.LU
		k := f.Dense()
		lu.Factor(v.Dense(), n)
		lu.Solve(k)
		want, _ := numeric.SpectralRadius(k, n)
		if got := radius(t, f, v); math.Abs(got-want) > 1e-11*want {
			t.Errorf("trial %d: got %v, want %v", trial, got, want)
		}
	}
}

// With one site raised by h on a long ring, the root is √(h² + 4m²) - 2m above the others' rate, and its
// eigenvector dies away to far below the smallest number.
func TestRootOfARingWithOneHotSpot(t *testing.T) {
	const h, m = 0.5, 0.01
	a := ring(2500, m, func(patch int) [][]float64 { return [][]float64{{-0.2 + h*float64(1-min(patch, 1))}} })
	pair, err := Dominant(a)
	if want := -0.2 + math.Hypot(h, 2*m) - 2*m; err != nil || math.Abs(pair.Value-want) > 1e-13 || !pair.Simple || pair.Right[0] != 1 {
		t.Errorf("got %v (simple: %v), %v; want %v", pair.Value, pair.Simple, err, want)
	}
}

func TestATiedRootIsNotSimple(t *testing.T) {
	for _, dense := range [][]float64{{2, 0, 0, 2}, {2, 1, 0, 2}} {
		if pair, err := Vectors(FromDense(dense, 2), Identity(2), 2, 0); err != nil || pair.Simple {
			t.Errorf("%v: %v, %v", dense, pair, err)
		}
	}
}

func TestLeadingEigenvaluesOfRings(t *testing.T) {
	// A fast pair that just grows, far up the imaginary axis, hides behind slow ones that decay.
	hidden := func(patch int) [][]float64 {
		return [][]float64{{-0.001, 1e-3, 0}, {-1e-3, -0.05 + 0.075*float64(1-min(patch, 1)), 7}, {0, -7, -0.001}}
	}
	uneven := func(patch int) [][]float64 {
		force := 0.0015 * (1 + 0.4*math.Sin(float64(patch*patch)))
		return [][]float64{{-force - 0.001, 0, -0.2}, {force, -0.25, 0.2}, {0, 0.25, -0.2}}
	}
	for name, a := range map[string]*Matrix{"hidden": ring(55, 0.001, hidden), "uneven": ring(55, 0.01, uneven), "apart": ring(55, 1e-5, uneven)} {
		want, _ := numeric.Eigenvalues(a.Dense(), a.N())
		got, isWhole, err := Leading(a)
		if err != nil || isWhole || cmplx.Abs(got[0]-want[0]) > 1e-10 {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, want[0])
		}
	}
	even := ring(600, 0.01, func(int) [][]float64 { return [][]float64{{-0.002, -0.1}, {0.001, 0}} })
	if got, _, err := Leading(even); err != nil || len(got) != 2 || cmplx.Abs(got[0]-complex(-0.001, math.Sqrt(99e-6))) > 1e-12 {
		t.Errorf("even: got %v, %v", got, err)
	}
}

func TestLeadingEigenvalueOfRandomMatrices(t *testing.T) {
	random, decided := rand.New(rand.NewPCG(5, 6)), 0
	for range 6 {
		a := Combine(1, randomMatrix(random, 100, 2, random.NormFloat64), -1.5, Identity(100))
		want, _ := numeric.Eigenvalues(a.Dense(), a.N())
		got, err := rightmostOf(a)
		if err != nil {
			continue
		}
		decided++
		if cmplx.Abs(got[0]-want[0]) > 1e-9 {
			t.Errorf("got %v, want %v", got, want[0])
		}
	}
	if decided < 5 {
		t.Errorf("only %d of 6 converged", decided)
	}
}
