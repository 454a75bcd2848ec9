package floquet

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"epirepro/internal/ode"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.14g, want %.14g within %g", what, got, want, tolerance)
	}
}

func TestBreaksAreFoundExactly(t *testing.T) {
	s := NewSeason(365, 2, func(t float64, dst []float64) {
		dst[0], dst[1] = math.Floor(t/200), math.Floor((t+164.99)/365)
	})
	if len(s.Breaks) != 2 {
		t.Fatalf("got the breaks %v, want two", s.Breaks)
	}
	near(t, "the first", s.Breaks[0], 200, 0)
	near(t, "the second", s.Breaks[1], 200.01, 1e-12)
	mean := s.Mean(0, 1, func(t float64, dst []float64) { dst[0] = math.Floor(t / 200) })
	near(t, "the mean", mean[0], 165.0/365, 1e-14)
}

// Markus and Yamabe (1960): the eigenvalues of A(t) are always stable, and the exponents are 1/2 and -1.
func TestExponentsAreNotEigenvalues(t *testing.T) {
	exponents, err := Season{Period: 2 * math.Pi}.Exponents(2, func(t float64, a []float64) {
		sin, cos := math.Sincos(t)
		const unit = 1e9 // of the second state, which must not matter
		copy(a, []float64{-1 + 1.5*cos*cos, (1 - 1.5*cos*sin) * unit, (-1 - 1.5*sin*cos) / unit, -1 + 1.5*sin*sin})
	}, 1e-9)
	if err != nil || len(exponents) != 2 {
		t.Fatalf("got %v, %v", exponents, err)
	}
	for k, want := range []float64{0.5, -1} {
		near(t, "an exponent", real(exponents[k].Value), want, min(1e-9, exponents[k].Error))
	}
}

// A ring of five states with one rate b(t) grows as the mean of b.
func TestExponentsOfARing(t *testing.T) {
	const n = 5
	exponents, err := Season{Period: 1}.Exponents(n, func(t float64, a []float64) {
		clear(a)
		for i := range n {
			a[i*n+(i+1)%n] = 2 + math.Cos(2*math.Pi*t)
		}
	}, 1e-9)
	if err != nil || len(exponents) != n {
		t.Fatalf("got %v, %v", exponents, err)
	}
	near(t, "the first", real(exponents[0].Value), 2, 1e-10)
	near(t, "the second", real(exponents[1].Value), 2*math.Cos(2*math.Pi/n), 1e-10)
}

func TestExponentsDoNotOverflow(t *testing.T) {
	// The two states take turns to lead, each by far more than a float can hold.
	exponents, err := Season{Period: 365}.Exponents(2, func(t float64, a []float64) {
		swing := 100 * math.Sin(2*math.Pi*t/365)
		copy(a, []float64{20 + swing, 0, 1, 30 - swing})
	}, 1e-9)
	if err != nil || len(exponents) != 2 {
		t.Fatalf("got %v, %v", exponents, err)
	}
	near(t, "the first", real(exponents[0].Value), 30, 1e-9)
	near(t, "the second", real(exponents[1].Value), 20, 1e-9)
}

// latent is F and V for two stages of infection, with the contact rate beta(t).
func latent(beta func(t float64) float64, σ, γ float64) func(float64, []float64) {
	return func(t float64, fv []float64) { copy(fv, []float64{0, beta(t), 0, 0, σ, 0, -σ, γ}) }
}

// With one state the ratio is that of the means (Wang and Zhao 2008, lemma 2.2).
func TestTheRatioOfOneState(t *testing.T) {
	r, err := Season{Period: 1}.Ratio(1, func(t float64, fv []float64) {
		fv[0], fv[1] = 30*math.Exp(math.Cos(2*math.Pi*t)), 26+20*math.Sin(2*math.Pi*t)
	}, 1e-9)
	if err != nil {
		t.Fatal(err)
	}
	const besselI0 = 1.2660658777520084 // at 1: the mean of exp(cos)
	near(t, "R", r.Value, 30*besselI0/26, r.Error)
}

// The reference is the definition: with F divided by R, an ordinary run comes to repeat itself.
func TestTheRatioBalancesARun(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 6 {
		σ, γ, level, swing := 2+30*random.Float64(), 2+30*random.Float64(), math.Exp(8*random.Float64()), random.Float64()
		beta := func(t float64) float64 { return level * (1 + swing*math.Cos(2*math.Pi*t)) }
		r, err := Season{Period: 1}.Ratio(2, latent(beta, σ, γ), 1e-8)
		if err != nil {
			t.Fatal(err)
		}
		run := ode.New(ode.System{F: func(t float64, x, dx []float64) {
			dx[0], dx[1] = beta(t)*x[1]/r.Value-σ*x[0], σ*x[0]-γ*x[1]
		}}, 0, []float64{1, 1}, ode.Options{RelTol: 1e-11, AbsTol: []float64{1e-99, 1e-99}, MaxSteps: 1e5})
		var ends []float64
		for _, end := range []float64{8, 9} {
			for run.Time() < end && run.Step(end) == nil {
			}
			ends = append(ends, run.State()[1])
		}
		near(t, "the growth in a period", ends[1]/ends[0], 1, 1e-7)
	}
}

// When the rates are far faster than the seasons, R makes the mean of the leading eigenvalue 0.
// With both rates γ that eigenvalue is √(βγ/R) - γ, so √R is the mean of √(β/γ).
func TestTheRatioAtFastRates(t *testing.T) {
	const γ = 1e5
	beta := func(t float64) float64 { return γ * (16 - 12*math.Floor(2*t)) }
	r, err := Season{1, []float64{0.5}}.Ratio(2, latent(beta, γ, γ), 1e-9)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "R", r.Value, 9, 10/γ) // each switch costs a time of about 1/γ
}

func TestRatiosThatDoNotExist(t *testing.T) {
	constant := func(v float64) func(float64) float64 { return func(float64) float64 { return v } }
	season := Season{Period: 1}
	if r, err := season.Ratio(2, latent(constant(0), 1, 1), 1e-9); err != nil || r.Value != 0 {
		t.Errorf("without infection got %v, %v", r, err)
	}
	if _, err := season.Ratio(2, latent(constant(1), 1, 0), 1e-9); !errors.Is(err, ErrNoDecay) {
		t.Errorf("without recovery got %v", err)
	}
	if _, err := season.Ratio(2, latent(constant(math.NaN()), 1, 1), 1e-9); !errors.Is(err, ErrNotFinite) {
		t.Errorf("with NaN got %v", err)
	}
}

func TestAnOrbitKeepsItsTotal(t *testing.T) {
	// x' = μ(3 (1 + cos t)/2 - x), written as an exchange with y = 3 - x, far too slow to settle by running.
	const μ = 1e-3
	sys := ode.System{
		F: func(t float64, x, dx []float64) {
			dx[0] = μ * ((x[0]+x[1])*(1+math.Cos(t))/2 - x[0])
			dx[1], dx[2] = -dx[0], -x[2]
		},
		Jacobian: func(t float64, _, jac []float64) {
			gain := μ * (1 + math.Cos(t)) / 2
			copy(jac, []float64{gain - μ, gain, 0, μ - gain, -gain, 0, 0, 0, -1})
		},
	}
	o, err := Season{Period: 2 * math.Pi}.Orbit(sys, []float64{3, 0, 5}, 1e-9)
	if err != nil {
		t.Fatal(err)
	}
	x := make([]float64, 3)
	for _, time := range []float64{0, 1, 4} {
		o.At(time, x)
		want := 1.5 + 1.5*μ*(μ*math.Cos(time)+math.Sin(time))/(μ*μ+1)
		near(t, "x", x[0], want, 1e-8)
		near(t, "the total", x[0]+x[1], 3, 1e-12)
		near(t, "the state that dies out", x[2], 0, 0)
	}
}

func TestADriftHasNoOrbit(t *testing.T) {
	sys := ode.System{
		F:        func(t float64, _, dx []float64) { dx[0] = 1 + math.Cos(t) },
		Jacobian: func(_ float64, _, jac []float64) { jac[0] = 0 },
	}
	if o, err := (Season{Period: 2 * math.Pi}).Orbit(sys, []float64{1}, 1e-9); !errors.Is(err, ErrNoOrbit) {
		t.Errorf("got %v, %v", slices.Max(o.High), err)
	}
}

func BenchmarkRatio(b *testing.B) {
	fv := latent(func(t float64) float64 { return 0.4 * (1 + 0.5*math.Cos(2*math.Pi*t/365)) }, 0.125, 0.2)
	for b.Loop() {
		Season{Period: 365}.Ratio(2, fv, 1e-6)
	}
}
