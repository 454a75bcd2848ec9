package caputo

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"epirepro/internal/ode"
)

func scalar(f func(t, x float64) float64) ode.System {
	return ode.System{F: func(t float64, x, dx []float64) { dx[0] = f(t, x[0]) }}
}

func runTo(t testing.TB, s *Solver, until float64) float64 {
	t.Helper()
	for s.Time() < until {
		if err := s.Step(until); err != nil {
			t.Fatal(err)
		}
	}
	return s.State()[0]
}

func options(horizon float64) Options { return Options{RelTol: 1e-9, Horizon: horizon, MaxSteps: 3000} }

// relaxation is the Mittag-Leffler function Eα(-z), by inverting its Laplace transform
// sᵅ⁻¹/(sᵅ + z) along the parabola of Weideman and Trefethen (2007).
func relaxation(α, z float64) float64 {
	const points = 20
	h, μ := 3.0/points, math.Pi*points/12
	var sum complex128
	for k := -points; k <= points; k++ {
		w := complex(1, float64(k)*h)
		s := complex(μ, 0) * w * w
		power := cmplx.Pow(s, complex(α, 0))
		sum += cmplx.Exp(s) * power / s / (power + complex(z, 0)) * w
	}
	return real(sum) * h * μ / math.Pi
}

func TestTheReferenceIsErfcAtOneHalf(t *testing.T) {
	if got, want := relaxation(0.5, 2), math.Exp(4)*math.Erfc(2); math.Abs(got-want) > 1e-12 {
		t.Errorf("got %.15g, want %.15g", got, want)
	}
}

func TestRelaxationIsMittagLeffler(t *testing.T) {
	for _, α := range []float64{0.02, 0.1, 0.5, 0.8, 0.95, 0.9999} {
		for _, rate := range []float64{0.6, 200, 1e6} {
			t.Run(fmt.Sprint(α, " ", rate), func(t *testing.T) {
				s := New(scalar(func(_, x float64) float64 { return -rate * x }), α, []float64{1}, options(200))
				x := make([]float64, 1)
				for _, time := range []float64{0.01, 1, 10, 199} {
					for s.Time() < time {
						if err := s.Step(200); err != nil {
							t.Fatal(err)
						}
					}
					s.At(time, x)
					if want := relaxation(α, rate*math.Pow(time, α)); math.Abs(x[0]-want) > 1e-8*(want+peakShare) {
						t.Errorf("at %g got %.12g, want %.12g", time, x[0], want)
					}
				}
				if s.Steps() > 500 {
					t.Errorf("took %d steps", s.Steps())
				}
			})
		}
	}
}

// The test problem of Diethelm, Ford and Freed (2004), whose solution is t⁸ - 3t^(4+α/2) + 9tᵅ/4.
func TestANonlinearEquation(t *testing.T) {
	for _, α := range []float64{0.25, 0.75} {
		sys := scalar(func(t, x float64) float64 {
			return 40320/math.Gamma(9-α)*math.Pow(t, 8-α) - 3*math.Gamma(5+α/2)/math.Gamma(5-α/2)*math.Pow(t, 4-α/2) +
				2.25*math.Gamma(α+1) + math.Pow(1.5*math.Pow(t, α/2)-math.Pow(t, 4), 3) - math.Pow(math.Abs(x), 1.5)
		})
		if got := runTo(t, New(sys, α, []float64{0}, options(1)), 1); math.Abs(got-0.25) > 1e-9 {
			t.Errorf("α = %g: got %.12g, want 0.25", α, got)
		}
	}
}

// A pulse from 0 to 3 leaves (tᵅ - (t - 3)ᵅ)/Γ(1 + α), whether or not the run is told of its end.
func TestTheMemoryOutlastsAJump(t *testing.T) {
	for _, α := range []float64{0.2, 0.99} {
		for _, told := range []bool{true, false} {
			s := New(scalar(func(t, _ float64) float64 { return max(0, math.Copysign(1, 3-t)) }), α, []float64{0}, options(0))
			if told {
				runTo(t, s, 3)
				s.Restart(3, s.State())
			}
			want := (math.Pow(50, α) - math.Pow(47, α)) / math.Gamma(1+α)
			if got := runTo(t, s, 50); math.Abs(got-want) > 1e-8*want {
				t.Errorf("α = %g, told %v: got %.12g, want %.12g", α, told, got, want)
			}
		}
	}
}

func TestARunThatCannotGoOnSaysSo(t *testing.T) {
	for name, f := range map[string]func(t, x float64) float64{
		"blow-up":  func(_, x float64) float64 { return x * x },
		"no value": func(t, _ float64) float64 { return math.Sqrt(1 - t) },
	} {
		s := New(scalar(f), 0.7, []float64{1}, options(5))
		var err error
		for err == nil && s.Time() < 5 {
			err = s.Step(5)
		}
		if failure, ok := errors.AsType[*ode.Error](err); !ok || failure.Time > 1 {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestMatignonsSectorAgreesWithRuns(t *testing.T) {
	λ := cmplx.Rect(1, 0.3*math.Pi)
	if got := CriticalOrder([]complex128{-2, λ, cmplx.Conj(λ)}); math.Abs(got-0.6) > 1e-15 {
		t.Errorf("the critical order is %g, want 0.6", got)
	}
	spiral := ode.System{F: func(_ float64, x, dx []float64) {
		z := λ * complex(x[0], x[1])
		dx[0], dx[1] = real(z), imag(z)
	}}
	for _, α := range []float64{0.2, 0.55, 0.65} {
		s := New(spiral, α, []float64{1, 0}, options(40))
		runTo(t, s, 40)
		if grew, want := math.Hypot(s.State()[0], s.State()[1]) > 1, real(Exponent(λ, α)) > 0; grew != want || want != (α > 0.6) {
			t.Errorf("α = %g: the run ends at %v, and the exponent is %v", α, s.State(), Exponent(λ, α))
		}
	}
}

// BenchmarkForced shows that the time grows in proportion to the length of the run.
func BenchmarkForced(b *testing.B) {
	for _, until := range []float64{100, 1000, 10_000} {
		b.Run(fmt.Sprint(until), func(b *testing.B) {
			for b.Loop() {
				sys := scalar(func(t, x float64) float64 { return 2 + math.Cos(t) - x })
				runTo(b, New(sys, 0.7, []float64{1}, Options{RelTol: 1e-9, Horizon: until, MaxSteps: 1e6}), until)
			}
		})
	}
}
