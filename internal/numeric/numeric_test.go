package numeric

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func TestEigenvaluesOfARotationAndADecay(t *testing.T) {
	// The block [[a, -b], [b, a]] has the eigenvalues a ± bi.
	got, err := Eigenvalues([]float64{-1, -2, 0, 2, -1, 0, 0, 0, 3}, 3)
	for i, want := range []complex128{3, -1 + 2i, -1 - 2i} {
		if err != nil || cmplx.Abs(got[i]-want) > 1e-14 {
			t.Fatalf("got %v, %v; want %v at %d", got, err, want, i)
		}
	}
	if _, err := Eigenvalues([]float64{math.NaN()}, 1); err != ErrNotSmooth {
		t.Errorf("a NaN entry gave %v", err)
	}
}

func TestSpectralRadius(t *testing.T) {
	for _, c := range []struct {
		a    []float64
		n    int
		want float64
	}{
		{[]float64{-3}, 1, 3},
		{[]float64{0, 2, 8, 0}, 2, 4},
		{[]float64{-5, 0, 0, 1}, 2, 5},
		{[]float64{3, -4, 4, 3}, 2, 5},
		{[]float64{0, 2, 0, 0, 0, 4, 1, 0, 0}, 3, 2}, // a cycle: the cube root of the product
	} {
		if got, err := SpectralRadius(c.a, c.n); err != nil || math.Abs(got-c.want) > 1e-13 {
			t.Errorf("%v: got %v, %v; want %v", c.a, got, err, c.want)
		}
	}
}

func TestDominantPair(t *testing.T) {
	pair, err := Dominant([]float64{1, 4, 1, 1}, 2) // 3, with right vector (2, 1) and left (1, 2)
	if err != nil || !pair.Simple || !Close(pair.Value, 3, 1e-14) || pair.Right[1] <= 0 || pair.Left[0] <= 0 ||
		!Close(pair.Right[0], 2*pair.Right[1], 1e-14) || !Close(pair.Left[1], 2*pair.Left[0], 1e-14) {
		t.Errorf("got %+v, %v", pair, err)
	}
	for gap, simple := range map[float64]bool{1e-10: false, 1e-8: true} {
		if pair, _ := Dominant([]float64{1, 0, 0, 1 + gap}, 2); pair.Simple != simple {
			t.Errorf("a gap of %g gives simple = %v", gap, pair.Simple)
		}
	}
}

func TestLUSolvesBothWays(t *testing.T) {
	var lu LU
	if !lu.Factor([]float64{0, 1, 2, 3}, 2) {
		t.Fatal("the matrix is not singular")
	}
	b, c := []float64{2, 8}, []float64{4, 7}
	lu.Solve(b)
	lu.SolveTransposed(c)
	if !AllClose(b, []float64{1, 2}, 1e-15) || !AllClose(c, []float64{1, 2}, 1e-15) {
		t.Errorf("got %v and %v, want (1, 2) twice", b, c)
	}
	if lu.Factor([]float64{1, 2, 2, 4}, 2) {
		t.Error("a singular matrix was factorised")
	}
}

func TestDependenciesSeeASlowRateBesideAFastOne(t *testing.T) {
	for slow, dependent := range map[float64]bool{0: true, 1e-12: false} {
		found := Dependencies([][]float64{{1, 3}, {-2, -6 - 6*slow}}, [][]float64{{1, 3}, {2, 6}})
		if found[0] != nil || (found[1] != nil) != dependent || dependent && !slices.Equal(found[1], []float64{2, 1}) {
			t.Errorf("with a slow rate of %g: got %v", slow, found)
		}
	}
}

func TestPolynomialAndHurwitz(t *testing.T) {
	a, _ := Polynomial([]complex128{-1, -2, -3}, 0)
	if !slices.Equal(a, []float64{6, 11, 6}) {
		t.Fatalf("got %v", a)
	}
	// For a cubic they are a1, a1 a2 - a3, and a3 times that.
	if got := Hurwitz(a); !slices.Equal(got, []float64{6, 60, 360}) {
		t.Errorf("got %v", got)
	}
	if got := Hurwitz([]float64{1, 1, 1}); !slices.Equal(got, []float64{1, 0}) {
		t.Errorf("with roots on the axis, got %v", got)
	}
}

func TestCrossingTellsARootFromAPole(t *testing.T) {
	cubic := func(x float64) float64 { return x*x*x - 2 }
	if x, ok := Crossing(cubic, 0, 10, cubic(0), cubic(10)); !ok || !Close(x, math.Cbrt(2), 1e-14) {
		t.Errorf("got %v, %v", x, ok)
	}
	jump := func(x float64) float64 { return math.Copysign(1e-7, x-0.3) }
	if _, ok := Crossing(jump, 0, 1, jump(0), jump(1)); ok {
		t.Error("a jump was taken for a root")
	}
}

func TestSameSupport(t *testing.T) {
	if !SameSupport([]float64{1, 0}, []float64{5, 0}) || SameSupport([]float64{1, 1}, []float64{5, 0}) || SameSupport([]float64{-1, 0}, []float64{5, 0}) {
		t.Error("support is by zeros, among non-negative states")
	}
}
