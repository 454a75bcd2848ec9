package dde

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func scalarLinear(a, b, τ float64) Linear {
	return Linear{1, []Term{{0, []float64{a}}, {τ, []float64{b}}}}
}

func TestRightmostRoots(t *testing.T) {
	// Values of Lambert's function, from Corless et al. (1996).
	const w0, w1 = -0.31813150520476413 + 1.3372357014306895i, -2.062277729598284 + 7.588631178472513i
	const omega = 0.5671432904097838
	for _, c := range []struct {
		name   string
		linear Linear
		want   []complex128
	}{
		{"λ = -exp(-λ)", scalarLinear(0, -1, 1), []complex128{w0, cmplx.Conj(w0), w1}},
		{"λ = exp(-λ)", scalarLinear(0, 1, 1), []complex128{omega}},
		{"on the axis", scalarLinear(0, -2, math.Pi/4), []complex128{2i, -2i}},
		{"double root", scalarLinear(0, -1/math.E, 1), []complex128{-1, -1}},
		{"zero root", scalarLinear(-1, 1, 3), []complex128{0}},
		{"tiny delay", scalarLinear(-1, 0.5, 1e-12), []complex128{-0.5}},
		{"no delay", scalarLinear(-1, 0.5, 0), []complex128{-0.5}},
		{"delay that does not feed back", Linear{2, []Term{{0, []float64{-1, 0, 0, -900}}, {50, []float64{0, 0, 7, 0}}}}, []complex128{-1, -900}},
		// λ² = exp(-2λ), with the delay shared unevenly and the states in unlike units.
		{"two delays", Linear{2, []Term{{0.5, []float64{0, 1e6, 0, 0}}, {1.5, []float64{0, 0, 1e-6, 0}}}}, []complex128{omega, w0}},
	} {
		t.Run(c.name, func(t *testing.T) {
			s, err := c.linear.Rightmost(len(c.want))
			if err != nil || len(s.Certain()) < len(c.want) {
				t.Fatalf("got %+v, %v", s, err)
			}
			for k, want := range c.want {
				if cmplx.Abs(s.Roots[k]-want) > max(1e-11, 10*s.Error) && !(c.name == "double root" && cmplx.Abs(s.Roots[k]-want) < 1e-7) {
					t.Errorf("root %d is %v, want %v", k, s.Roots[k], want)
				}
			}
		})
	}
}

// Hayes (1950): x' = ax + bx(t - τ), with b < -|a|, is stable for τ below acos(-a/b)/√(b² - a²).
func TestStabilityFollowsHayes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		a := -math.Exp(6 * (random.Float64() - 0.5))
		b := a * 3 * (2*random.Float64() - 1)
		τ := math.Exp(6 * (random.Float64() - 0.5))
		want := a+b < 0 && (b > a || τ < math.Acos(-a/b)/math.Sqrt(b*b-a*a))
		s, err := scalarLinear(a, b, τ).Deciding(0)
		if err != nil || len(s.Roots) == 0 {
			t.Fatalf("a, b, τ = %g, %g, %g: got %+v, %v", a, b, τ, s, err)
		}
		if stable := real(s.Roots[0]) < 0; stable != want || stable && s.Floor >= 0 {
			t.Errorf("a, b, τ = %g, %g, %g: got %+v, want stable = %v", a, b, τ, s, want)
		}
	}
}

// x' = -x(t - τ) gains a pair of unstable roots at each τ = π/2 + 2πk.
func TestCountingNeedsNoRoots(t *testing.T) {
	for τ, want := range map[float64]int{1: 0, 2: 2, 9: 4, 1000: 318} {
		if got, ok := newCharacteristic(scalarLinear(0, -1, τ), []int{0}).countAbove(0); !ok || got != want {
			t.Errorf("τ = %g: got %d, %v, want %d", τ, got, ok, want)
		}
	}
}

func TestRootsThatCannotBeCountedAreNotCertain(t *testing.T) {
	s, err := scalarLinear(-1e6, -5e5, 1e3).Rightmost(1)
	if err != nil || len(s.Certain()) > 0 {
		t.Errorf("got %+v, %v", s, err)
	}
	if _, err := scalarLinear(-1, math.NaN(), 1).Rightmost(1); err == nil {
		t.Error("NaN was accepted")
	}
}

func BenchmarkDeciding(b *testing.B) {
	l := Linear{2, []Term{{0, []float64{-0.05, 0, 0.03, -0.003}}, {2, []float64{-0.03, -1.05, 0, 0}}}}
	for b.Loop() {
		l.Deciding(0)
	}
}
