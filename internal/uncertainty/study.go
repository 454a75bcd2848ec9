package uncertainty

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/samplemv"
)

// Study is the response on a Latin hypercube. Its statistics leave out the
// samples that failed.
type Study struct {
	X      [][]float64 // the parameters of each sample
	Y      []float64   // NaN where the sample failed
	Failed int
	Causes []Cause // most frequent first
}

// Cause is one reason for which samples failed.
type Cause struct {
	Message string
	Count   int
}

// Sample evaluates the response on a Latin hypercube. An error from the
// model, or a value that is not finite, is counted as a failure.
func Sample(ctx context.Context, p Problem) (*Study, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	cube := mat.NewDense(p.Samples, len(p.Ranges), nil)
	samplemv.LatinHypercube{Q: distmv.NewUnitUniform(len(p.Ranges), nil), Src: p.source()}.Sample(cube)
	s := &Study{X: make([][]float64, p.Samples)}
	for i := range s.X {
		s.X[i] = slices.Clip(cube.RawRowView(i))
		for j, r := range p.Ranges {
			s.X[i][j] = r.at(s.X[i][j])
		}
	}
	y, failures, err := p.evaluate(ctx, p.Samples, func(i int, x []float64) { copy(x, s.X[i]) })
	if err != nil {
		return nil, err
	}
	s.Y = y
	for _, message := range slices.Sorted(maps.Keys(failures)) {
		s.Failed += failures[message]
		s.Causes = append(s.Causes, Cause{message, failures[message]})
	}
	slices.SortStableFunc(s.Causes, func(a, b Cause) int { return cmp.Compare(b.Count, a.Count) })
	return s, nil
}

// responses returns the values of the samples that succeeded.
func (s *Study) responses() []float64 { return slices.DeleteFunc(slices.Clone(s.Y), math.IsNaN) }

// parameter returns parameter j in the samples that succeeded.
func (s *Study) parameter(j int) []float64 {
	x := make([]float64, 0, len(s.Y))
	for i, y := range s.Y {
		if !math.IsNaN(y) {
			x = append(x, s.X[i][j])
		}
	}
	return x
}

// Summary describes the distribution of the response. If every sample
// failed, its numbers are NaN and it has no histogram.
type Summary struct {
	Mean, SD          float64
	MeanLow, MeanHigh float64 // the 95% confidence interval of the mean
	Min, Max, Median  float64
	Low, High         float64   // the 2.5% and 97.5% quantiles
	Edges             []float64 // round numbers, one more than Counts
	Counts            []int     // a bin holds its left edge; the last holds both
}

// Summary returns the distribution of the response.
func (s *Study) Summary() Summary {
	y := s.responses()
	if len(y) == 0 {
		nan := math.NaN()
		return Summary{nan, nan, nan, nan, nan, nan, nan, nan, nan, nil, nil}
	}
	slices.Sort(y)
	r := Summary{Min: y[0], Max: y[len(y)-1], Median: quantile(y, 0.5), Low: quantile(y, 0.025), High: quantile(y, 0.975)}
	r.Edges, r.Counts = histogram(y)

	unit, n := magnitude(y), float64(len(y))
	for i := range y {
		y[i] /= unit
	}
	mean, sd := stat.MeanStdDev(y, nil)
	r.Mean, r.SD = mean*unit, sd*unit
	margin := math.NaN()
	if n > 1 {
		margin = distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * r.SD / math.Sqrt(n)
	}
	r.MeanLow, r.MeanHigh = r.Mean-margin, r.Mean+margin
	return r
}

// quantile interpolates between order statistics, as R and NumPy do by default.
func quantile(sorted []float64, p float64) float64 {
	whole, part := math.Modf(p * float64(len(sorted)-1))
	below, above := sorted[int(whole)], sorted[min(int(whole)+1, len(sorted)-1)]
	return below + part*(above-below)
}

// ShareAbove returns the share of samples above level, with Wilson's interval.
func (s *Study) ShareAbove(level float64) Estimate {
	var n, above float64
	for _, y := range s.responses() {
		n++
		if y > level {
			above++
		}
	}
	if n == 0 {
		return undefined()
	}
	lower := func(k float64) float64 {
		if k == 0 {
			return 0
		}
		return (k + z95*z95/2 - z95*math.Sqrt(k*(n-k)/n+z95*z95/4)) / (n + z95*z95)
	}
	return Estimate{above / n, lower(above), 1 - lower(n-above)}
}
