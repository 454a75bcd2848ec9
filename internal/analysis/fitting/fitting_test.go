package fitting

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/estimate"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

func compile(t testing.TB, s *spec.Spec, err error) *analysis.Case {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	return analysis.New(model.Compile(s, s.Scenarios[0])).Own()
}

// load gives a spec the data that a formula makes at those times.
func load(t *testing.T, text, observes string, times []float64, value func(t float64) float64) *analysis.Case {
	t.Helper()
	var rows []string
	for _, time := range times {
		rows = append(rows, fmt.Sprintf("[%v, %.14g]", time, value(time)))
	}
	data := fmt.Sprintf("\ndata: {d: {columns: [t, y], time: t, observes: {y: %q}, rows: [%s]}}", observes, strings.Join(rows, ", "))
	s, err := spec.Parse("p.yaml", []byte("spec: 1\n"+text+data))
	return compile(t, s, err)
}

func fitOf(t testing.TB, c *analysis.Case) *Result {
	t.Helper()
	r, err := Of(c.Model)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

var quarters = model.Grid(2, 8)[1:]

// Each model has a closed form, which makes its data. The spec's values are not the true ones.
func TestEveryKindOfModelIsFitted(t *testing.T) {
	delayed := func(t float64) float64 { // by the method of steps, for a = 0.6 and tau = 0.8
		return 1 - 0.6*t + math.Pow(0.6*max(0, t-0.8), 2)/2 - math.Pow(0.6*max(0, t-1.6), 3)/6
	}
	stopped := func(t float64) float64 { return math.Exp(-0.7 * min(t, 1.1)) }
	for name, test := range map[string]struct {
		spec, observes string
		value          func(t float64) float64
		want           []float64
		isExact        bool
	}{
		"an initial value that another follows": {
			"model: {equations: {s: -b*s*i, i: b*s*i}}\nparameters: {b: 1}\ninitial: {s: 1 - i, i: 0.3}\nfit: {estimate: [b, initial.i]}", "i",
			func(t float64) float64 { return 1 / (1 + 49*math.Exp(-3*t)) }, []float64{3, 0.02}, true,
		},
		"a derived parameter, and incidence": {
			"model: {equations: {x: -g*x}}\nparameters: {D: 5, g: 1/D, r: 1}\ninitial: {x: 1}\nfit: {estimate: [D, r]}", "r*new(g*x)",
			func(t float64) float64 { return 40 * (math.Exp(-2*(t-0.25)) - math.Exp(-2*t)) }, []float64{0.5, 40}, true,
		},
		"periodic": {
			"model: {period: 1, equations: {x: (e*cos(2*pi*t) - a)*x}}\nparameters: {e: 0.5, a: 1}\ninitial: {x: 1}\nfit: {estimate: [e, a]}", "x",
			func(t float64) float64 { return math.Exp(2*math.Sin(2*math.Pi*t)/(2*math.Pi) - 0.3*t) }, []float64{2, 0.3}, true,
		},
		"delayed": {
			"model: {equations: {x: -a*x(t - tau)}}\nparameters: {a: 1, tau: {value: 0.5, range: [0.1, 1.5]}}\ninitial: {x: 1}\nfit: {estimate: [a, tau]}", "x",
			delayed, []float64{0.6, 0.8}, false,
		},
		"fractional, and incidence": { // x = a·t^α/Γ(α + 1)
			"model: {order: alpha, equations: {x: a}}\nparameters: {a: 1, alpha: 1}\ninitial: {x: 0}\nfit: {estimate: [a, alpha]}", "new(x)",
			func(t float64) float64 { return 2 * (math.Pow(t, 1.7) - math.Pow(t-0.25, 1.7)) / math.Gamma(2.7) }, []float64{2, 0.7}, false,
		},
		"the time of a change": {
			"model: {equations: {x: -a*x}}\nparameters: {a: 1, T: 0.6}\ninitial: {x: 1}\nscenarios: {s: {changes: {at: T, parameters: {a: 0}}}}\nfit: {estimate: [a, T]}", "x",
			stopped, []float64{0.7, 1.1}, false,
		},
		"the time of a switch": {
			"model: {equations: {x: 'if(t < T, -a*x, 0)'}}\nparameters: {a: 1, T: 0.6}\ninitial: {x: 1}\nfit: {estimate: [a, T]}", "x",
			stopped, []float64{0.7, 1.1}, false,
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := fitOf(t, load(t, test.spec, test.observes, quarters, test.value))
			for j, want := range test.want {
				near(t, r.Names[j], r.X[j], want, 1e-5)
			}
			if r.IsExact != test.isExact || r.Confounded != nil {
				t.Errorf("exact sensitivities: %v; confounded: %v", r.IsExact, r.Confounded)
			}
		})
	}
}

// For x = x0·exp(−g·t), with g = 1/D, the derivatives are written out by hand.
func TestSensitivitiesAreExact(t *testing.T) {
	const text = "model: {equations: {x: -g*x, y: g*x}}\nparameters: {D: 0.5, g: 1/D, b: 3}\ninitial: {x: 4, y: 10 - x}\nfit: {estimate: [D, initial.x, b]}"
	c := load(t, text, "b*y + new(g*x)", quarters, math.Exp)
	s, _ := newSetup(c.Model)
	_, p := s.problem(c.P)
	means, slopes := make([]float64, len(quarters)), make([]float64, 3*len(quarters))
	if err := (exactPredictor{p}).Differentiate([]float64{0.5, 4, 3}, model.Fine, means, slopes); err != nil {
		t.Fatal(err)
	}
	for i, time := range quarters {
		now, before := math.Exp(-2*time), math.Exp(-2*(time-0.25))
		near(t, "the mean", means[i], 3*(10-4*now)+4*(before-now), 1e-8)
		near(t, "the slope by D", slopes[3*i], 16*(before*(time-0.25)-4*now*time), 1e-8)
		near(t, "the slope by x(0)", slopes[3*i+1], before-4*now, 1e-8)
		near(t, "the slope by b", slopes[3*i+2], 10-4*now, 1e-8)
	}
}

func TestIncidenceKeepsItsAccuracyInTheTail(t *testing.T) {
	const text = "model: {equations: {I: -I}}\ninitial: {I: 1}\nr0: {infected: [I]}"
	exact := func(t float64) float64 { return math.Exp(-t) * (math.Exp(10) - 1) }
	c := load(t, text, "new(I)", []float64{10, 20, 30, 40, 50}, exact)
	predicted, err := Predict(c, c.Spec.Data[0])
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the last count", predicted[0][4], exact(50), 1e-7)
}

func TestSeveralTablesWithGaps(t *testing.T) {
	s, err := spec.Parse("p.yaml", []byte(`spec: 1
model: {equations: {x: a}}
parameters: {a: 1}
initial: {x: 0}
data:
  one: {columns: [t, level, count], time: t, observes: {level: x, count: new(2*x)}, rows: [[1, 2, 1], [2, _, _], [4, 4, 14]]}
  two: {columns: [t, count], time: t, observes: {count: new(t*a)}, rows: [[3, 9], [5, 16]]}
fit: {data: two, estimate: [a]}`))
	c := compile(t, s, err)
	predicted, _ := Predict(c, s.Data[0])
	near(t, "the count after a gap", predicted[1][2], 16-4, 1e-9)
	g := Measure(s.Data[0], predicted)
	near(t, "sse", g.SSE, 1+4, 1e-8)
	near(t, "rmse", g.RMSE, math.Sqrt(5./4), 1e-8)
	near(t, "r2", g.R2, 1-5/(2+84.5), 1e-8)
	near(t, "a, from the second table alone", fitOf(t, c).X[0], 2, 1e-7)

	both := newObserver(c.System, s.Data)
	means := make([]float64, len(both.cells))
	if err := both.observe(c.Start(c.P, []float64{0}, model.RunOptions{Tolerance: model.Fine}), means); err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{1, 4, 1, 12, 4.5, 8} {
		near(t, "a mean of the two together", means[i], want, 1e-9)
	}
}

func TestWhatThePairDetermines(t *testing.T) {
	noisy := func(t float64) float64 { return math.Exp(-6*t) + 0.001*math.Cos(40*t) }
	for rate, want := range map[string]string{"a*b": "a*b = 6", "a/b": "a/b = 6", "(a + b)": "a + b = 6", "a*b^2": ""} {
		text := "model: {equations: {x: -" + rate + "*x}}\nparameters: {a: 2, b: 2}\ninitial: {x: 1}\nfit: {estimate: [a, b]}"
		r := fitOf(t, load(t, text, "x", quarters, noisy))
		if len(r.Confounded) != 1 {
			t.Fatalf("%s: got %v", rate, r.Confounded)
		}
		if got := r.Combination(r.Confounded[0]); !strings.HasPrefix(got, want) || (want == "") != (got == "") {
			t.Errorf("%s: got %q, want %q", rate, got, want)
		}
	}
}

func TestShareStaysBelowOneAndIdleParameterIsNamed(t *testing.T) {
	const text = "model: {equations: {x: -(1 - p)*x, y: c*x}}\nparameters: {p: 0.5, c: 1}\ninitial: {x: 1}\nfit: {estimate: [p, c]}"
	r := fitOf(t, load(t, text, "x", quarters, func(t float64) float64 { return 1 + t/100 }))
	if r.X[0] != 1 || !slices.Equal(r.Undetermined(), []string{"c"}) {
		t.Errorf("got %v, with %v undetermined", r.X, r.Undetermined())
	}
}

func TestEstimatesFollowTheOtherParameters(t *testing.T) {
	const text = "model: {equations: {x: (b - g)*x}}\nparameters: {b: 1, g: 0.5}\ninitial: {x: 1}\nfit: {estimate: [b]}"
	c := load(t, text, "x", quarters, math.Exp)
	b, _ := Value(c.Varied(1, 2), "b")
	near(t, "b", b, 3, 1e-6)
}

func TestCountsThatTheModelCannotGive(t *testing.T) {
	const text = "model: {equations: {x: a*x}}\nparameters: {a: 1}\ninitial: {x: 0}\nfit: {estimate: [a], loss: poisson}"
	if _, err := Of(load(t, text, "x", quarters, math.Ceil).Model); err == nil || !strings.Contains(err.Error(), "at time 0.25") {
		t.Errorf("got %v", err)
	}
}

func school(t testing.TB) *analysis.Case {
	s, err := spec.Load("testdata/school.yaml")
	return compile(t, s, err)
}

func r0Interval(r *Result) estimate.Interval {
	interval, _ := r.IntervalOf(r.Target(0, func(x []float64) (float64, error) { return generation.R0(r.At(x)) }))
	return interval
}

// The references are SciPy's least_squares, odeint and brentq, as in bench/fit.py.
func TestSchoolAgreesWithSciPy(t *testing.T) {
	r := fitOf(t, school(t))
	near(t, "beta", r.X[0], 1.71614047, 1e-6)
	near(t, "gamma", r.X[1], 0.45891886, 1e-6)
	near(t, "sse", r.Loss, 1495.126185, 1e-7)
	r0 := r0Interval(r)
	near(t, "the low end of R0", r0.Low.Value, 3.582038, 3e-4)
	near(t, "the high end of R0", r0.High.Value, 3.903226, 3e-4)
}

func BenchmarkLocalFit(b *testing.B) {
	c := school(b)
	var e estimate.Estimate
	for b.Loop() {
		s, _ := newSetup(c.Model)
		problem, p := s.problem(c.P)
		e, _ = problem.Refine(p.own())
	}
	b.ReportMetric(e.X[0], "beta")
	b.ReportMetric(e.X[1], "gamma")
}

func BenchmarkWholeFit(b *testing.B) {
	c := school(b)
	var r *Result
	var r0 estimate.Interval
	for b.Loop() {
		r, _ = solve(c.Model)
		r0 = r0Interval(r)
	}
	b.ReportMetric(r.X[0], "beta")
	b.ReportMetric(r.X[1], "gamma")
	for name, interval := range map[string]estimate.Interval{"beta": r.Intervals[0], "gamma": r.Intervals[1], "R0": r0} {
		b.ReportMetric(interval.Low.Value, name+"-low")
		b.ReportMetric(interval.High.Value, name+"-high")
	}
}
