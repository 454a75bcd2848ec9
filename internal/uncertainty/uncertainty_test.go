package uncertainty

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"
)

type response = func(x []float64) float64

func problem(f response, k int, r Range, samples int, seed uint64) Problem {
	return Problem{
		Ranges: slices.Repeat([]Range{r}, k), Samples: samples, Seed: seed,
		NewModel: func() func([]float64) (float64, error) {
			return func(x []float64) (float64, error) { return f(x), nil }
		},
	}
}

func sample(t testing.TB, p Problem) *Study {
	t.Helper()
	s, err := Sample(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func sobol(t testing.TB, p Problem) *Indices {
	t.Helper()
	s, err := Sobol(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(t *testing.T, name string, got, want, tol float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tol) {
		t.Errorf("%s = %v, want %v within %g", name, got, want, tol)
	}
}

var unit, circle, positive = Range{0, 1}, Range{-math.Pi, math.Pi}, Range{0.1, 1}

func identity(x []float64) float64 { return x[0] }
func ratio(x []float64) float64    { return x[0] * x[1] / (x[2] * (x[2] + x[3])) }
func ishigami(x []float64) float64 {
	return math.Sin(x[0])*(1+0.1*math.Pow(x[2], 4)) + 7*math.Pow(math.Sin(x[1]), 2)
}

func TestUniformDistribution(t *testing.T) {
	s := sample(t, problem(identity, 2, unit, 2000, 1))
	for i, y := range slices.Sorted(slices.Values(s.Y)) {
		near(t, "stratum", y*2000, float64(i)+0.5, 0.5)
	}
	r := s.Summary()
	near(t, "mean", r.Mean, 0.5, 1e-4)
	near(t, "SD", r.SD, math.Sqrt(1.0/12), 1e-4)
	near(t, "margin", r.MeanHigh-r.Mean, 1.961*math.Sqrt(1.0/12/2000), 1e-5)
	near(t, "median", r.Median, 0.5, 1e-3)
	near(t, "low", r.Low, 0.025, 1e-3)
	near(t, "high", r.High, 0.975, 1e-3)
	if !slices.Equal(r.Counts, slices.Repeat([]int{100}, 20)) || r.Edges[6] != 0.3 {
		t.Errorf("histogram %v %v", r.Edges, r.Counts)
	}
}

func TestWilsonInterval(t *testing.T) {
	s := sample(t, problem(identity, 1, unit, 100, 1))
	e := s.ShareAbove(0.9) // reference: the roots of (0.1 - p)² = z²p(1 - p)/100
	near(t, "share", e.Value, 0.1, 0)
	near(t, "low", e.Low, 0.055229, 1e-6)
	near(t, "high", e.High, 0.174366, 1e-6)
	near(t, "all", s.ShareAbove(-1).High, 1, 0)
	near(t, "none", s.ShareAbove(2).Low, 0, 0)
}

func TestHistogramHoldsEveryValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		y := rapid.SliceOfN(rapid.Float64Range(-1e300, 1e300), 1, 40).Draw(t, "y")
		slices.Sort(y)
		edges, counts := histogram(y)
		sum := 0
		for i, c := range counts {
			if sum += c; edges[i] >= edges[i+1] {
				t.Fatalf("edges %v", edges)
			}
		}
		if sum != len(y) || edges[0] > y[0] || edges[len(counts)] < y[len(y)-1] || len(counts) > 52 {
			t.Fatalf("edges %v, counts %v", edges, counts)
		}
	})
}

func TestFailuresAndThreadCount(t *testing.T) {
	p := problem(nil, 2, unit, 1000, 7)
	p.NewModel = func() func([]float64) (float64, error) {
		return func(x []float64) (float64, error) {
			if x[0] > 0.9 {
				return 1, errors.New("too large")
			}
			return math.Log(x[0]-0.05) + x[1], nil
		}
	}
	finished := 0
	p.Progress = func(done, _ int) { finished = done }
	s := sample(t, p)
	if want := []Cause{{"too large", 100}, {errNotFinite.Error(), 50}}; s.Failed != 150 || !slices.Equal(s.Causes, want) || finished != 1000 {
		t.Errorf("%d failed of %d: %v", s.Failed, finished, s.Causes)
	}
	near(t, "failed runs", float64(sobol(t, p).Failed), 600, 0)

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	describe := func() string {
		s := sample(t, p)
		return fmt.Sprint(s, s.Summary(), s.PRCC(), sobol(t, p))
	}
	serial := describe()
	if runtime.GOMAXPROCS(7); describe() != serial {
		t.Error("the results depend on the number of threads")
	}
}

func TestRefusals(t *testing.T) {
	for _, p := range []Problem{
		problem(identity, 0, unit, 10, 1), problem(identity, 1, unit, 0, 1),
		problem(identity, 1, Range{1, 0}, 10, 1), problem(identity, 1, Range{0, math.Inf(1)}, 10, 1),
	} {
		if _, err := Sample(t.Context(), p); err == nil {
			t.Errorf("accepted %d samples of %v", p.Samples, p.Ranges)
		}
	}
	if _, err := Sobol(t.Context(), problem(identity, maxSobol+1, unit, 1, 1)); err == nil {
		t.Error("accepted too many parameters")
	}
	near(t, "runs at the limit", float64(sobol(t, problem(identity, maxSobol, unit, 1, 1)).Runs), maxSobol+2, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Sobol(ctx, problem(identity, 1, unit, 10, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestUndefined(t *testing.T) {
	for name, p := range map[string]Problem{
		"constant":   problem(func(x []float64) float64 { return (x[0] + 3) - x[0] }, 2, unit, 100, 1),
		"all fail":   problem(func([]float64) float64 { return math.NaN() }, 2, unit, 100, 1),
		"one sample": problem(identity, 2, unit, 1, 1),
		"no range":   problem(identity, 2, Range{1, 1}, 100, 1),
	} {
		s := sample(t, p)
		if !math.IsNaN(s.PRCC()[0].Value) || !math.IsNaN(sobol(t, p).Total[0].Value) || s.NonMonotone()[0] || len(s.Summary().Counts) > 2 {
			t.Errorf("%s: %v %v", name, s.PRCC(), s.Summary())
		}
	}
}

func TestPRCCOfOneCause(t *testing.T) {
	for _, k := range []int{1, 20} {
		got := sample(t, problem(func(x []float64) float64 { return 1 / x[0] }, k, positive, 2000, 1)).PRCC()
		if got[0] != (Estimate{-1, -1, -1}) || slices.ContainsFunc(got[1:], func(e Estimate) bool { return e.Value != 0 }) {
			t.Errorf("got %v", got)
		}
	}
}

// The reference is the textbook formula for one controlled variable.
func TestPRCCWithTies(t *testing.T) {
	s := &Study{
		X: [][]float64{{1, 3}, {2, 1}, {3, 6}, {4, 2}, {5, 4}, {6, 5}},
		Y: []float64{0, 0, 7, 5, 5, 9},
	}
	y, a, b := []float64{1.5, 1.5, 5, 3.5, 3.5, 6}, s.parameter(0), s.parameter(1)
	ay, by, ab := stat.Correlation(a, y, nil), stat.Correlation(b, y, nil), stat.Correlation(a, b, nil)
	near(t, "PRCC", s.PRCC()[0].Value, (ay-ab*by)/math.Sqrt((1-ab*ab)*(1-by*by)), 1e-12)
}

func TestPRCCRanges(t *testing.T) {
	for name, f := range map[string]response{
		"ratio":    ratio,
		"sum":      func(x []float64) float64 { return x[0] + x[1]/2 + x[2]/10 },
		"product":  func(x []float64) float64 { return x[0] * x[1] },
		"dominant": func(x []float64) float64 { return x[0] + x[1]/20 + x[2]/100 },
		"minimum":  func(x []float64) float64 { return min(x[0], 2*x[1]) },
	} {
		ranges, refused := sample(t, problem(f, 4, positive, 2000, 0)).PRCCRanges(300), 0
		for seed := range uint64(250) {
			for j, theirs := range sample(t, problem(f, 4, positive, 300, seed+1)).PRCC() {
				if theirs.Value < ranges[j].Low || theirs.Value > ranges[j].High {
					refused++
				}
			}
		}
		if refused > 3 || ranges[0].High-ranges[0].Low > 0.2 {
			t.Errorf("%s: refused %d of 1000 honest values with %v", name, refused, ranges)
		}
	}
	if got := sample(t, problem(ratio, 4, positive, 2000, 0)).PRCCRanges(5)[0]; got != (Range{-1, 1}) {
		t.Errorf("got %v from five samples", got)
	}
}

func TestNonMonotone(t *testing.T) {
	for seed := range uint64(20) {
		if got := sample(t, problem(ishigami, 4, circle, 2000, seed)).NonMonotone(); !got[0] || !got[1] || got[3] {
			t.Errorf("Ishigami, seed %d: %v", seed, got)
		}
		for _, f := range []response{ratio, identity, func(x []float64) float64 { return max(ratio(x)-5, 0) }} {
			for _, n := range []int{50, 300, 2000} {
				if got := sample(t, problem(f, 6, positive, n, seed)).NonMonotone(); slices.Contains(got, true) {
					t.Errorf("false alarm at seed %d, %d samples: %v", seed, n, got)
				}
			}
		}
	}
}

func TestSobolClosedForms(t *testing.T) {
	v1, v2, v13 := math.Pow(1+0.02*math.Pow(math.Pi, 4), 2)/2, 49.0/8, 0.08*math.Pow(math.Pi, 8)/225
	v := v1 + v2 + v13
	product := math.Pow(4.0/3, 3) - 1 // the variance of a product of three uniforms, over its squared mean
	for _, c := range []struct {
		name         string
		f            response
		k            int
		r            Range
		first, total []float64
	}{
		{"Ishigami", ishigami, 3, circle, []float64{v1 / v, v2 / v, 0}, []float64{(v1 + v13) / v, v2 / v, v13 / v}},
		{"offset sum", func(x []float64) float64 { return 1e200 * (1e6 + x[0] + 2*x[1]) }, 3, unit, []float64{0.2, 0.8, 0}, []float64{0.2, 0.8, 0}},
		{"product", func(x []float64) float64 { return x[0] * x[5] * x[9] }, 10, unit, []float64{1 / 3. / product, 0}, []float64{16 / 27. / product, 0}},
		{"one cause", identity, 1, unit, []float64{1}, []float64{1}},
	} {
		worst := 0.0
		for seed := range uint64(20) {
			got := sobol(t, problem(c.f, c.k, c.r, 2000, seed))
			estimates := slices.Concat(got.First[:len(c.first)], got.Total[:len(c.total)])
			for i, want := range slices.Concat(c.first, c.total) {
				e := estimates[i]
				worst = max(worst, math.Abs(e.Value-want))
				if want < e.Low || want > e.High || e.High-e.Low > 0.15 {
					t.Errorf("%s, seed %d: %v, want %v", c.name, seed, e, want)
				}
			}
		}
		t.Logf("%s: worst error %.4f", c.name, worst)
		near(t, c.name, worst, 0, 0.03)
	}
}

func BenchmarkStatistics(b *testing.B) {
	p := problem(ratio, 20, positive, 2000, 1)
	s := sample(b, p)
	for name, f := range map[string]func(){
		"Sample": func() { sample(b, p) }, "Sobol": func() { sobol(b, p) },
		"PRCC": func() { s.PRCC() }, "NonMonotone": func() { s.NonMonotone() },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f()
			}
		})
	}
}
