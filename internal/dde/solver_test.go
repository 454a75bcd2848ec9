package dde

import (
	"errors"
	"math"
	"testing"

	"epirepro/internal/ode"
)

// scalar is x' = a x + b x(t - delay(t)), with a constant history.
func scalar(a, b, history float64, delay func(t float64) float64) System {
	return System{
		Lagged:  []int{0},
		Delays:  func(t float64, delays []float64) { delays[0] = delay(t) },
		F:       func(_ float64, x, lags, dx []float64) { dx[0] = a*x[0] + b*lags[0] },
		History: func(float64, int) float64 { return history },
	}
}

func fixed(delay float64) func(float64) float64 { return func(float64) float64 { return delay } }

func start(sys System, x float64) *Solver {
	return New(sys, []float64{x}, ode.Options{RelTol: 1e-10, AbsTol: []float64{1e-16}, MaxSteps: 20_000})
}

func runTo(t *testing.T, s *Solver, until float64) float64 {
	t.Helper()
	for s.Time() < until {
		if err := s.Step(until); err != nil {
			t.Fatal(err)
		}
	}
	return s.State()[0]
}

// impulse solves x' = b x(t - τ) from x(0) = 1 and no history, by the method of steps.
func impulse(b, τ, t float64) (sum float64) {
	for k := 0.0; k*τ <= t && k < 100; k++ {
		sum += math.Pow(b*(t-k*τ), k) / math.Gamma(k+1)
	}
	return sum
}

// pantograph solves x' = a x + b x(qt) from x(0) = 1, by its power series.
func pantograph(a, b, q, t float64) (sum float64) {
	for k, term := 0.0, 1.0; k < 100; k++ {
		sum += term
		term *= (a + b*math.Pow(q, k)) * t / (k + 1)
	}
	return sum
}

func TestRunsMatchClosedForms(t *testing.T) {
	for _, c := range []struct {
		name        string
		sys         System
		until, want float64
		steps       int
	}{
		{"history jumps at 0", scalar(0, -1.3, 0, fixed(0.7)), 6, impulse(-1.3, 0.7, 6), 400},
		{"constant history", scalar(0, -1, 1, fixed(1)), 5, impulse(-1, 1, 6), 300},
		{"delay below the step", scalar(0, 0.5, 0, fixed(1e-3)), 8, impulse(0.5, 1e-3, 8), 1000},
		{"delay far below the step", scalar(0, 0.5, 0, fixed(1e-9)), 8, impulse(0.5, 1e-9, 8), 1000},
		{"no delay", scalar(-0.2, 0.6, 0, fixed(0)), 10, math.Exp(4), 200},
		{"vanishing delay", scalar(-0.2, 0.6, 0, func(t float64) float64 { return t / 2 }), 10, pantograph(-0.2, 0.6, 0.5, 10), 300},
		// The lag reads 0.5 - t, and so passes back from the run into the history.
		{"delay that outgrows time", scalar(0, 1, 0, func(t float64) float64 { return max(0, 2*t-0.5) }), 2, 2*math.Exp(0.25) - 1, 400},
		{"stiff", scalar(-1e6, 5e5, 1, fixed(1)), 3.5, 1.0 / 16, 5000},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := start(c.sys, 1)
			if got := runTo(t, s, c.until); math.Abs(got-c.want) > 1e-8*math.Abs(c.want) {
				t.Errorf("got %.12g, want %.12g", got, c.want)
			}
			if s.Steps() > c.steps {
				t.Errorf("took %d steps, want at most %d", s.Steps(), c.steps)
			}
		})
	}
}

func TestAJumpInTheRunComesBack(t *testing.T) {
	s := start(scalar(0, -1, 0, fixed(1)), 1)
	s.Restart(1.5, []float64{runTo(t, s, 1.5) + 2})
	want := impulse(-1, 1, 5) + 2*impulse(-1, 1, 3.5)
	if got := runTo(t, s, 5); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %.12g, want %.12g", got, want)
	}
	if before, after := s.Past(1.5-1e-12, 0), s.Past(1.5, 0); math.Abs(after-before-2) > 1e-9 {
		t.Errorf("the past goes from %g to %g at the jump", before, after)
	}
}

func TestAPulseInTheHistoryIsNotMissed(t *testing.T) {
	sys := scalar(0, 1, 0, fixed(10))
	sys.HistoryJumps = []float64{-3, -3.001}
	sys.History = func(t float64, _ int) float64 {
		if -3.001 <= t && t < -3 {
			return 1000
		}
		return 0
	}
	if got := runTo(t, start(sys, 1), 9); math.Abs(got-2) > 1e-9 {
		t.Errorf("got %.12g, want 2", got)
	}
}

func TestANegativeDelayStopsTheRun(t *testing.T) {
	s := start(scalar(0, -1, 1, func(t float64) float64 { return 1 - t }), 1)
	var err error
	for err == nil && s.Time() < 3 {
		err = s.Step(3)
	}
	if failure, ok := errors.AsType[*DelayError](err); !ok || failure.Time <= 1 {
		t.Errorf("got %v, want a DelayError after time 1", err)
	}
}
