package estimate

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A curve is a model given by a formula in the row's number.
type curve struct {
	mean func(x []float64, t float64) float64
	work int
	cost int // of one prediction
}

func (c *curve) Work() int { return c.work }

func (c *curve) Predict(x []float64, _ float64, means []float64) error {
	c.work += c.cost
	for i := range means {
		means[i] = c.mean(x, float64(i))
	}
	if !isFinite(means...) {
		return errors.New("no value")
	}
	return nil
}

func unbounded(starts ...float64) (unknowns []Unknown) {
	for _, start := range starts {
		unknowns = append(unknowns, Near(start, 1, math.Inf(1)))
	}
	return unknowns
}

func solve(t *testing.T, mean func(x []float64, t float64) float64, unknowns []Unknown, y []float64, loss Loss) *Fit {
	t.Helper()
	f, err := New(&curve{mean: mean}, unknowns, y, loss).Solve()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

func line(x []float64, t float64) float64 { return x[0] + x[1]*t }

var (
	rows   = []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	rising = []float64{10.3, 11.6, 14.9, 15.2, 18.4, 19.7, 22.8, 23.1, 26.6, 27.5}
)

// For a straight line the profile interval is exactly Student's, with t(0.975, 8) = 2.306004 from tables.
func TestLineHasStudentsIntervals(t *testing.T) {
	f := solve(t, line, unbounded(1, 50), rising, LeastSquares)
	a, b := stat.LinearRegression(rows, rising, nil, false)
	near(t, "the intercept", f.X[0], a, 1e-6)
	near(t, "the slope", f.X[1], b, 1e-6)
	const quantile, spread = 2.306004, 82.5 // Σ (t − 4.5)²
	s := math.Sqrt(f.Loss / 8)
	slope := f.Intervals[1]
	near(t, "the slope's margin above", slope.High.Value-b, quantile*s/math.Sqrt(spread), 3e-3)
	near(t, "the slope's margin below", b-slope.Low.Value, quantile*s/math.Sqrt(spread), 3e-3)
	if slope.Low.Limit != ByData || slope.High.Limit != ByData || f.Confounded != nil || f.Rivals != nil || !f.Converged {
		t.Errorf("got %+v, want a plain fit", f)
	}

	forecast := Function(func(x []float64) float64 { return line(x, 20) })
	margin := quantile * s * math.Sqrt(0.1+15.5*15.5/spread)
	interval, _ := f.IntervalOf(forecast)
	near(t, "the forecast's margin above", interval.High.Value-(a+20*b), margin, 3e-3)
	near(t, "the forecast's margin below", a+20*b-interval.Low.Value, margin, 3e-3)
	for margins, want := range map[float64]bool{-1.05: false, -0.95: true, 0.95: true, 1.05: false, 10: false} {
		held, err := f.Hold(forecast, a+20*b+margins*margin)
		if err != nil || held.IsAsGood != want || !held.IsReached {
			t.Errorf("%g margins away: got %+v, %v", margins, held, err)
		}
	}
}

func TestHeldUnknownLeavesTheRestFitted(t *testing.T) {
	f := solve(t, line, []Unknown{Within(5, 0, 100), Within(2, 1, 2.5)}, rising, LeastSquares)
	held, err := f.Hold(TheUnknown(1), 3) // outside its range
	if err != nil || held.IsAsGood {
		t.Fatalf("got %+v, %v", held, err)
	}
	near(t, "the held slope", held.X[1], 3, 1e-12)
	near(t, "the intercept", held.X[0], stat.Mean(rising, nil)-3*4.5, 1e-3)

	held, _ = f.Hold(Function(func(x []float64) float64 { return 2 * x[1] }), 6)
	if held.IsAsGood || held.IsReached {
		t.Errorf("a function cannot leave the ranges, and got %+v", held)
	}
}

// The ends solve n(m − ȳ) − nȳ·log(m/ȳ) = 3.841459/2.
func TestPoissonMean(t *testing.T) {
	y := []float64{2, 0, 3, 1, 4, 2}
	f := solve(t, func(x []float64, _ float64) float64 { return x[0] }, unbounded(40), y, Poisson)
	near(t, "the mean", f.X[0], 2, 1e-6)
	want := 0.0
	for _, count := range y {
		want -= distuv.Poisson{Lambda: 2}.LogProb(count)
	}
	near(t, "the loss", f.Loss, want, 1e-10)
	for _, m := range []float64{f.Intervals[0].Low.Value, f.Intervals[0].High.Value} {
		near(t, "the rise at an end", 6*(m-2)-12*math.Log(m/2), 3.841459/2, 3e-3)
	}
	near(t, "the deviation", f.Deviations()[0], math.Sqrt2, 1e-6)
}

// The reference is gonum's Nelder–Mead on the likelihood in its textbook form.
func TestNegativeBinomialAgreesWithNelderMead(t *testing.T) {
	growth := func(x []float64, t float64) float64 { return x[0] * math.Exp(x[1]*t) }
	source := rand.NewPCG(1, 2)
	y := make([]float64, 50)
	for i := range y {
		rate := distuv.Gamma{Alpha: 3, Beta: 3 / growth([]float64{4, 0.08}, float64(i)), Src: source}.Rand()
		y[i] = distuv.Poisson{Lambda: rate, Src: source}.Rand()
	}
	reference, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) (sum float64) {
		for i, count := range y {
			k := x[2]
			p := k / (k + growth(x, float64(i)))
			sum -= logGamma(count+k) - logGamma(k) - logGamma(count+1) + k*math.Log(p) + count*math.Log(1-p)
		}
		return sum
	}}, []float64{4, 0.08, 3}, nil, &optimize.NelderMead{})
	if err != nil {
		t.Fatal(err)
	}
	f := solve(t, growth, unbounded(50, 0.01), y, NegativeBinomial)
	near(t, "the loss", f.Loss, reference.F, 1e-9)
	for j, want := range reference.X {
		near(t, "an estimate", f.X[j], want, 1e-4)
	}
}

func TestCountsWithNoExtraScatterLeaveTheDispersionOpen(t *testing.T) {
	f := solve(t, line, unbounded(5, 1), rising, NegativeBinomial)
	if k := f.Intervals[2]; k.High.Limit != Unlimited || k.Low.Limit != ByData {
		t.Errorf("the interval of k is %+v", k)
	}
}

func TestSearchFindsAFrequencyFromAnyStart(t *testing.T) {
	wave := func(x []float64, t float64) float64 { return x[1] * math.Sin(x[0]*t) }
	random := rand.New(rand.NewPCG(3, 4))
	for range 10 {
		truth, y := []float64{0.2 + 2.6*random.Float64(), 3}, make([]float64, 30)
		for i := range y {
			y[i] = wave(truth, float64(i)) + 0.1*random.NormFloat64()
		}
		unknowns := []Unknown{Within(0.1+2.9*random.Float64(), 0.1, 3), Within(1, 0, 10)}
		f := solve(t, wave, unknowns, y, LeastSquares)
		near(t, "the frequency", f.X[0], truth[0], 0.01)
		if again := solve(t, wave, unknowns, y, LeastSquares); !reflect.DeepEqual(again.Intervals, f.Intervals) {
			t.Error("a second search differs")
		}
	}
}

// The mean has a dip at 1 that reaches the data, and a shallower one at 4.
func TestHeldValueAtALocalOptimum(t *testing.T) {
	dips := func(x []float64, _ float64) float64 { return min(math.Pow(x[0]-1, 2), 2+math.Pow(x[0]-4, 2)) }
	tilted := func(x []float64, t float64) float64 { return dips(x, t) + (t-1.5)*(x[0]-4)*dips(x, t) }
	f := solve(t, tilted, []Unknown{Within(4, 0.5, 6)}, []float64{0.1, -0.1, 0.1, -0.1}, LeastSquares)
	for value, want := range map[float64]bool{4: true, 5.5: false} {
		if held, _ := f.Hold(TheUnknown(0), value); held.IsAsGood || held.IsLocalOptimum != want {
			t.Errorf("at %g: got %+v", value, held)
		}
	}
}

func TestOptimumOnABound(t *testing.T) {
	f := solve(t, line, []Unknown{Within(5, 0, 100), Within(1, 0.5, 1.5)}, rising, LeastSquares)
	if f.X[1] != 1.5 || f.Intervals[1].High != (End{1.5, ByBound}) || f.Intervals[1].Low.Limit != ByData {
		t.Errorf("got %v and %+v, want the slope at its bound", f.X, f.Intervals[1])
	}
	near(t, "the intercept", f.X[0], stat.Mean(rising, nil)-1.5*4.5, 1e-6)
}

func TestUnknownsThatStartAtZeroOrBelow(t *testing.T) {
	f := solve(t, line, unbounded(0, -1), rising, LeastSquares)
	a, b := stat.LinearRegression(rows, rising, nil, false)
	near(t, "the intercept", f.X[0], a, 1e-6)
	near(t, "the slope", f.X[1], b, 1e-6)
}

func TestConfoundedUnknowns(t *testing.T) {
	mean := func(x []float64, t float64) float64 { return x[0]*x[2] + x[1]/x[3]*t + 0*x[4] }
	f := solve(t, mean, unbounded(2, 3, 4, 5, 6), rising, LeastSquares)
	if len(f.Confounded) != 2 {
		t.Fatalf("got %+v, want a product and a ratio", f.Confounded)
	}
	for k, want := range []Group{{[]int{0, 2}, 1, []float64{1, -1}}, {[]int{1, 3}, 1, []float64{1, 1}}} {
		got := f.Confounded[k]
		if !slices.Equal(got.Members, want.Members) || got.Freedom != 1 || math.Abs(got.Rates[1]-want.Rates[1]) > 1e-4 {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	for j, interval := range f.Intervals {
		if interval.Low.Limit != Unlimited || interval.High.Limit != Unlimited {
			t.Errorf("unknown %d has the interval %+v", j, interval)
		}
	}
	if held, _ := f.Hold(TheUnknown(0), 500); !held.IsAsGood {
		t.Errorf("any value of one factor fits, and got %+v", held)
	}
	product := Function(func(x []float64) float64 { return x[0] * x[2] })
	if held, _ := f.Hold(product, 20); held.IsAsGood {
		t.Errorf("the product is determined, and got %+v", held)
	}
}

func TestRatesThatCanBeSwappedAreRivals(t *testing.T) {
	decays := func(x []float64, t float64) float64 { return math.Exp(-x[0]*t) + math.Exp(-x[1]*t) }
	y := make([]float64, 20)
	for i := range y {
		y[i] = decays([]float64{0.1, 0.9}, float64(i)) + 0.005*math.Cos(float64(i*i))
	}
	f := solve(t, decays, unbounded(0.2, 0.7), y, LeastSquares)
	if len(f.Rivals) != 1 || f.X[0] > f.X[1] {
		t.Fatalf("got %v with the rivals %v", f.X, f.Rivals)
	}
	near(t, "the rival's first rate", f.Rivals[0].X[0], f.X[1], 1e-3)
	if held, _ := f.Hold(TheUnknown(0), 0.9); !held.IsAsGood {
		t.Errorf("the other optimum is as good, and got %+v", held)
	}
}

func TestWhereTheModelHasNoValue(t *testing.T) {
	walled := func(x []float64, t float64) float64 { return line(x, t) + 0*math.Sqrt(2-x[1]) }
	f := solve(t, walled, unbounded(1, 50), rising, LeastSquares)
	if end := f.Intervals[1].High; end.Limit != ByBound || math.Abs(end.Value-2) > 1e-3 {
		t.Errorf("the interval ends at %+v, want the edge at 2", end)
	}
	if _, err := f.Hold(TheUnknown(1), 3); err == nil {
		t.Error("a value that cannot be run was judged")
	}
	nowhere := &curve{mean: func([]float64, float64) float64 { return math.NaN() }}
	if _, err := New(nowhere, unbounded(1), rising, Poisson).Solve(); !errors.Is(err, ErrNoStart) {
		t.Errorf("got %v", err)
	}
}

func TestSlowModelStaysWithinItsBudgets(t *testing.T) {
	slow := &curve{mean: line, cost: searchWork / 5}
	f, err := New(slow, unbounded(9, 2), rising, LeastSquares).Solve()
	if err != nil || f.Intervals[0].Low.Limit != Unfinished {
		t.Fatalf("got %+v, %v", f, err)
	}
	if predictions := slow.work / slow.cost; predictions > 100 {
		t.Errorf("it made %d predictions", predictions)
	}
}
