package optimal

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// scalar poses x' = a x + u, with the running cost q x² + c x + r u² + w u and the terminal term p x².
type scalar struct{ a, q, c, r, w, p, start, until, low, high float64 }

func (s scalar) problem() *Problem {
	return &Problem{
		Start: []float64{s.start}, Until: s.until, Low: []float64{s.low}, High: []float64{s.high}, MaxSteps: 2_000_000,
		Rates: func(_ float64, v, dst []float64) {
			x, u := v[0], v[1]
			dst[0], dst[1] = s.a*x+u, s.q*x*x+s.c*x+s.r*u*u+s.w*u
		},
		Gradient: func(_ float64, v, dst []float64) {
			x, u, λ := v[0], v[1], v[2]
			dst[0], dst[1] = 2*s.q*x+s.c+s.a*λ, 2*s.r*u+s.w+λ
		},
		Curvature: func(_ float64, _, dst []float64) { dst[0] = 2 * s.r },
		Terminal:  func(_ float64, x, dst []float64) { dst[0], dst[1] = s.p*x[0]*x[0], 2*s.p*x[0] },
	}
}

func best(t *testing.T, p *Problem, accuracy Accuracy) *Optimum {
	t.Helper()
	solution, err := Solve(p, accuracy)
	if err != nil {
		t.Fatal(err)
	}
	return solution.Optima[0]
}

func level(o *Optimum, t float64) float64 {
	u := []float64{0}
	o.At(o.Piece(t), t, u)
	return u[0]
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.10g, want %.10g", what, got, want)
	}
}

// With q = r = 1 and a = 0 the Riccati equation gives J = tanh T and u = -sinh(T - t)/cosh T.
func TestRegulatorMatchesRiccati(t *testing.T) {
	for accuracy, tolerance := range map[Accuracy]float64{Fine: 1e-5, Second: 2e-5, Quick: 2e-3} {
		o := best(t, scalar{q: 1, r: 1, start: 1, until: 3, low: -2, high: 2}.problem(), accuracy)
		near(t, "cost", o.Cost, math.Tanh(3), tolerance/1000)
		for _, at := range []float64{0, 0.37, 1.5, 3} {
			near(t, "u", level(o, at), -math.Sinh(3-at)/math.Cosh(3), tolerance)
		}
	}
}

// With a cost linear in x the costate is c (e^(a(T-t)) - 1)/a, whatever the control.
func TestBoundedControlsFollowTheCostate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 12 {
		s := scalar{a: -0.1 - 20*math.Pow(random.Float64(), 3), c: 0.5 + random.Float64(), r: 0.02 + random.Float64(), start: 1, until: 4, low: -random.Float64()}
		o := best(t, s.problem(), Fine)
		for k := range 81 {
			at := float64(k) / 20
			λ := s.c * math.Expm1(s.a*(s.until-at)) / s.a
			near(t, "u", level(o, at), max(s.low, -λ/(2*s.r)), -2e-5*s.low)
		}
	}
}

// The slope w + λ is 0 where e^(-(T-t)) = 1 + w. The second switch is within the first mesh's last cell.
func TestBangBangSwitchesAtTheZeroOfTheSlope(t *testing.T) {
	for _, w := range []float64{-0.6, -0.002} {
		o := best(t, scalar{a: -1, c: 1, w: w, start: 1, until: 5, high: 1}.problem(), Fine)
		if o.Shapes[0] != BangBang || len(o.Switches(0)) != 1 || level(o, 0) != 0 || level(o, 5) != 1 {
			t.Fatalf("w = %v: got shape %v with switches %v", w, o.Shapes[0], o.Switches(0))
		}
		near(t, "switch", o.Switches(0)[0], 5+math.Log1p(w), 1e-5)
		near(t, "mean", o.Mean(0), -math.Log1p(w)/5, 1e-5)
	}
}

// x falls at full speed to 0, and stays there with u = 0.
func TestSingularArc(t *testing.T) {
	o := best(t, scalar{q: 1, start: 1, until: 2, low: -1, high: 1}.problem(), Fine)
	near(t, "cost", o.Cost, 1.0/3, 1e-8)
	near(t, "u on the arc", level(o, 1.5), 0, 1e-2)
	if o.Shapes[0] != Singular {
		t.Errorf("got shape %v", o.Shapes[0])
	}
}

// A reward for ending far from 0 can be had on either side: J = u² - 2(0.1 + u)² at u = ±1.
func TestBothLocalOptimaAreFound(t *testing.T) {
	solution, err := Solve(scalar{r: 1, p: -2, start: 0.1, until: 1, low: -1, high: 1}.problem(), Fine)
	if err != nil || len(solution.Optima) != 2 {
		t.Fatalf("got %d optima, %v", len(solution.Optima), err)
	}
	near(t, "best", solution.Optima[0].Cost, -1.42, 1e-9)
	near(t, "other", solution.Optima[1].Cost, -0.62, 1e-9)
}

func TestGradientMatchesDifferences(t *testing.T) {
	s := newSolver(scalar{a: -3, q: 1, c: 1, r: 1, p: 2, start: 1, until: 2, high: 1}.problem(), Fine)
	p := s.guesses()[3]
	s.resetSteps(p.mesh, 1e-8)
	s.forward(p, p.z)
	gradient := make([]float64, len(p.z))
	s.adjoint(p, gradient)
	for _, i := range []int{0, 7, len(p.z) - 1} {
		moved := func(by float64) float64 {
			z := slices.Clone(p.z)
			z[i] += by
			cost, _ := s.forward(p, z)
			return cost
		}
		near(t, "slope", gradient[i], (moved(1e-3)-moved(-1e-3))/2e-3, 1e-10)
	}
}

func TestFailuresHaveACause(t *testing.T) {
	starved := scalar{q: 1, r: 1, start: 1, until: 3, low: -2, high: 2}.problem()
	starved.MaxSteps = 0
	for want, p := range map[error]*Problem{
		ErrUnsound:    scalar{r: 1, until: 1, low: 1}.problem(),
		ErrNoRun:      scalar{a: math.NaN(), r: 1, until: 1, high: 1}.problem(),
		ErrNotOptimal: starved,
	} {
		if _, err := Solve(p, Fine); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
