package ode

import (
	"errors"
	"math"
	"slices"
	"testing"
)

type field = func(t float64, x, dx []float64)

func solver(f field, absTol float64, x0 ...float64) *Solver {
	opt := Options{RelTol: 1e-9, AbsTol: slices.Repeat([]float64{absTol}, len(x0)), MaxSteps: 200_000}
	return New(System{F: f}, 0, x0, opt)
}

func integrate(s *Solver, until float64, each func()) error {
	for s.Time() < until {
		if err := s.Step(until); err != nil {
			return err
		}
		if each != nil {
			each()
		}
	}
	return nil
}

// run integrates, and fails if the solver has by then spent more than budget steps.
func run(t *testing.T, s *Solver, until float64, budget int, each func()) {
	t.Helper()
	if err := integrate(s, until, each); err != nil {
		t.Fatal(err)
	}
	t.Logf("%d steps", s.Steps())
	if s.Steps() > budget {
		t.Errorf("took %d steps, want at most %d", s.Steps(), budget)
	}
}

func near(t *testing.T, got, want, tol float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tol*math.Abs(want)) {
		t.Fatalf("got %.15g, want %.15g within %g", got, want, tol)
	}
}

func sir(beta float64) field {
	return func(_ float64, x, dx []float64) {
		dx[0], dx[1], dx[2] = -beta*x[0]*x[1], beta*x[0]*x[1]-0.1*x[1], 0.1*x[1]
	}
}

func powerIncidence(beta float64) field {
	return func(_ float64, x, dx []float64) {
		incidence := beta * math.Pow(x[0], 0.9) * math.Pow(x[1], 0.7)
		dx[0], dx[1], dx[2] = -incidence, incidence-0.1*x[1], 0.1*x[1]
	}
}

func robertson(_ float64, x, dx []float64) {
	dx[0], dx[2] = -0.04*x[0]+1e4*x[1]*x[2], 3e7*x[1]*x[1]
	dx[1] = -dx[0] - dx[2]
}

func vanDerPol(_ float64, x, dx []float64) { dx[0], dx[1] = x[1], 1000*(1-x[0]*x[0])*x[1]-x[0] }

// chain passes everything along its states at rate 1, so that they follow Poisson's law.
func chain(_ float64, x, dx []float64) {
	dx[0] = -x[0]
	for i := 1; i < len(x); i++ {
		dx[i] = x[i-1] - x[i]
	}
}

func when(condition bool, value float64) float64 {
	if condition {
		return value
	}
	return 0
}

func TestFinalStates(t *testing.T) {
	for _, c := range []struct {
		name   string
		s      *Solver
		until  float64
		want   []float64
		budget int
	}{
		// From SciPy's Radau at rtol 1e-12.
		{"Robertson", solver(robertson, 1e-100, 1, 0, 0), 4e5, []float64{4.93827452098057e-3, 1.98499408795469e-8, 0.995061705629077}, 2500},
		{"van der Pol", solver(vanDerPol, 1e-10, 2, 0), 2000, []float64{1.706167732178331, -8.928097010163775e-4}, 5000},
		{"fractional powers", solver(powerIncidence(0.001), 1e-12, 999, 1, 0), 200, []float64{297.507800911667, 8.34965573616839, 694.142543352167}, 300},
		// Closed forms.
		{"S dies out", solver(powerIncidence(0.1), 1e-12, 999, 1, 0), 1e5, []float64{0, 0, 1000}, 2000},
		{"S dies out, tiny AbsTol", solver(powerIncidence(0.1), 1e-100, 999, 1, 0), 1e5, []float64{0, 0, 1000}, 10000},
		{"SIR without /N", solver(sir(0.3), 1e-100, 1e7-1, 1, 0), 1e12, []float64{0, 0, 1e7}, 20000},
		{"jump in t", solver(func(t float64, _, dx []float64) { dx[0] = when(t > 30, 1) }, 1e-100, 0), 40, []float64{10}, 400},
		{"jump at the limit", solver(func(t float64, _, dx []float64) { dx[0] = 1 + when(t >= 30, 1) }, 1e-100, 0), 30, []float64{30}, 400},
		{"kink in t", solver(func(t float64, _, dx []float64) { dx[0] = max(t-30, 0) }, 1e-100, 0), 40, []float64{50}, 400},
		{"jump in x", solver(func(_ float64, x, dx []float64) { dx[0], dx[1] = x[0], when(x[0] > math.E, 1) }, 1e-100, 1, 0), 2, []float64{math.E * math.E, 1}, 400},
		{"stiff jump", solver(func(t float64, x, dx []float64) { dx[0], dx[1] = 1e6*(1+when(t > 30, 1)-x[0]), when(x[0] > 1.5, 1) }, 1e-100, 0, 0), 40, []float64{2, 10 - math.Ln2/1e6}, 1500},
		{"endemic rest", solver(func(_ float64, x, dx []float64) {
			n := x[0] + x[1] + x[2]
			dx[0] = 0.013*n - 0.339*x[0]*x[1]/n - 0.013*x[0] + 0.087*x[2]
			dx[1] = 0.339*x[0]*x[1]/n - 0.113*x[1]
			dx[2] = 0.1*x[1] - 0.087*x[2] - 0.013*x[2]
		}, 1e-100, 999, 1, 0), 1e12, []float64{1000. / 3, 1000. / 3, 1000. / 3}, 600},
	} {
		t.Run(c.name, func(t *testing.T) {
			run(t, c.s, c.until, c.budget, nil)
			for i, want := range c.want {
				if got := c.s.State()[i]; want != 0 || math.Abs(got) > c.s.opt.AbsTol[i] {
					near(t, got, want, 1e-7)
				}
			}
		})
	}
}

func TestSIRPeakAndFinalSize(t *testing.T) {
	s, x, peak := solver(sir(0.0003), 1e-100, 999, 1, 0), make([]float64, 3), 0.0
	run(t, s, 1e12, 6000, func() {
		for θ := 0.0; θ < 1; θ += 0.002 {
			s.At(s.Previous()+θ*(s.Time()-s.Previous()), x)
			peak = max(peak, x[1])
		}
	})
	near(t, peak, 1000-1000./3*(1+math.Log(2.997)), 1e-8)
	near(t, s.State()[0], 999*math.Exp(-0.003*s.State()[2]), 1e-8)
}

// Prothero and Robinson's problem has the solution 2 + sin t at any stiffness.
func TestDenseOutput(t *testing.T) {
	for _, rate := range []float64{1, 1e2, 1e4, 1e8} {
		s := solver(func(t float64, x, dx []float64) { dx[0] = math.Cos(t) - rate*(x[0]-2-math.Sin(t)) }, 1e-12, 2)
		x := []float64{0}
		run(t, s, 10, 2500, func() {
			for θ := 0.0; θ <= 1; θ += 0.125 {
				at := s.Previous() + θ*(s.Time()-s.Previous())
				s.At(at, x)
				near(t, x[0], 2+math.Sin(at), 1e-8)
			}
		})
	}
}

func TestDeepTrough(t *testing.T) {
	for _, rate := range []float64{1, 1e6} {
		s := solver(func(t float64, x, dx []float64) {
			dx[0], dx[1] = rate*(1000-x[0]-x[1]), -70*math.Sin(t)*x[1]
		}, 1e-100, 999, 1)
		run(t, s, 2*math.Pi, 25000, func() { near(t, s.State()[1], math.Exp(70*(math.Cos(s.Time())-1)), 1e-6) })
		if implicit := s.method != s.explicit; implicit != (rate > 1) {
			t.Errorf("rate %g: implicit = %v", rate, implicit)
		}
	}
}

func TestTroughBelowAbsTolStaysPositive(t *testing.T) {
	for _, mu := range []float64{4e-6, 1e-5, 4e-5} {
		s := solver(func(_ float64, x, dx []float64) {
			incidence := 1.3 * x[0] * x[2]
			dx[0], dx[1], dx[2] = mu*(1-x[0])-incidence, incidence-15*x[1], 15*x[1]-0.5*x[2]
		}, 1e-100, 1, 0, 1e-4)
		run(t, s, 0.5/mu, 60000, func() {
			if slices.Min(s.State()) < 0 {
				t.Fatalf("mu = %g: %v at t = %g", mu, s.State(), s.Time())
			}
		})
	}
}

func TestChainFromZeros(t *testing.T) {
	for n, budget := range map[int]int{4: 200, 10: 1200, 200: 8000} {
		for _, t0 := range []float64{0, 30, 1e5} {
			x0 := make([]float64, n)
			s := solver(chain, 1e-100, x0...)
			x0[0] = 1
			s.Restart(t0, x0)
			run(t, s, t0+5, budget, nil)
			for k, x := range s.State()[:min(n, 30)] {
				near(t, x, math.Pow(5, float64(k))*math.Exp(-5)/math.Gamma(float64(k+1)), 1e-7)
			}
		}
	}
}

func TestSwitchesBothWays(t *testing.T) {
	s := solver(func(t float64, x, dx []float64) {
		dx[0] = math.Cos(t) - 1e6*math.Exp(-t)*(x[0]-2-math.Sin(t))
	}, 1e-12, 2)
	run(t, s, 2, 500, nil)
	if s.method == s.explicit {
		t.Error("explicit while stiff")
	}
	run(t, s, 30, 2000, nil)
	if s.method != s.explicit {
		t.Error("implicit when no longer stiff")
	}
}

func TestFailures(t *testing.T) {
	for _, c := range []struct {
		name  string
		f     func(t, x float64) float64
		cause Cause
		time  float64
	}{
		{"x^2", func(_, x float64) float64 { return x * x }, BlowUp, 1},
		{"pole in t", func(t, _ float64) float64 { return 1 / (1 - t) }, BlowUp, 1},
		{"overflow", func(_, x float64) float64 { return x }, BlowUp, math.Log(huge)},
		{"driven below zero", func(_, x float64) float64 { return -20 + 0*math.Sqrt(x) }, NotFinite, 0.05},
		{"undefined at the start", func(_, x float64) float64 { return math.Log(-x) }, NotFinite, 0},
		{"chatter", func(_, x float64) float64 { return 1 - when(x > 0.5, 2) }, TooManySteps, 0.5},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := solver(func(t float64, x, dx []float64) { dx[0], dx[1] = 0, c.f(t, x[1]) }, 1e-12, 1, 1)
			s.opt.MaxSteps = 30000
			var e *Error
			if err := integrate(s, 1000, nil); !errors.As(err, &e) || e.Cause != c.cause || e.State != 1 {
				t.Fatalf("got %v, want %v in state 1", err, c.cause)
			}
			near(t, e.Time, c.time, 5e-3)
		})
	}
}

func TestLimits(t *testing.T) {
	var limit float64
	s := solver(func(at float64, x, dx []float64) {
		if at > limit {
			t.Fatalf("F evaluated at %v, past %v", at, limit)
		}
		robertson(at, x, dx)
	}, 1e-12, 1, 0, 0)
	s.opt.MaxStep = 0.03
	for i := range 200 {
		if limit = math.Nextafter(limit, 100); i%2 == 0 {
			limit += 0.1
		}
		err := integrate(s, limit, func() {
			if h := s.Time() - s.Previous(); h > 0.0300001 {
				t.Fatalf("a step of %v", h)
			}
		})
		if err != nil || s.Time() != limit {
			t.Fatalf("reached %v, want %v: %v", s.Time(), limit, err)
		}
	}
}

func TestInfiniteJacobian(t *testing.T) {
	s := solver(func(_ float64, x, dx []float64) {
		dx[0], dx[1] = 1e6*(2-x[0])-math.Pow(x[1], 0.7), math.Pow(x[1], 0.7)
	}, 1e-100, 1, 0)
	s.sys.Jacobian = func(_ float64, x, jac []float64) {
		slope := 0.7 * math.Pow(x[1], -0.3)
		jac[0], jac[1], jac[2], jac[3] = -1e6, -slope, 0, slope
	}
	run(t, s, 1e6, 400, nil)
	near(t, s.State()[0], 2, 1e-9)
	near(t, s.State()[1], 0, 0)
}

func TestStepsDoNotAllocate(t *testing.T) {
	x0 := []float64{2, 0}
	s := solver(vanDerPol, 1e-10, x0...)
	allocations := testing.AllocsPerRun(1, func() {
		s.Restart(0, x0)
		if err := integrate(s, 1000, nil); err != nil {
			t.Fatal(err)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkSolve(b *testing.B) {
	diffusion := func(_ float64, x, dx []float64) {
		for i := range x {
			dx[i] = x[i]*(1-x[i]) + 1000*(x[max(i-1, 0)]-2*x[i]+x[min(i+1, len(x)-1)])
		}
	}
	for _, c := range []struct {
		name  string
		f     field
		x0    []float64
		until float64
	}{
		{"SIR", sir(0.0003), []float64{999, 1, 0}, 200},
		{"Robertson", robertson, []float64{1, 0, 0}, 4e5},
		{"Stiff200", diffusion, append(make([]float64, 199), 1), 100},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if err := integrate(solver(c.f, 1e-12, c.x0...), c.until, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
