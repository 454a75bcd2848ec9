package uncertainty

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/samplemv"
)

// maxSobol is half the dimensions that the Halton sequence offers.
const maxSobol = 500

// Indices are the shares of the response's variance due to each parameter.
type Indices struct {
	First  []Estimate // the parameter alone
	Total  []Estimate // with all its interactions
	Runs   int        // of the model: Samples × (parameters + 2)
	Failed int        // runs that failed; each takes its whole row out
}

// Sobol estimates first-order and total indices by Saltelli's scheme. Each
// row has two points A and B, and for each parameter A with that one taken
// from B. The points are a scrambled Halton sequence, and the intervals are
// those of independent points, so they are on the wide side.
func Sobol(ctx context.Context, p Problem) (*Indices, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	k := len(p.Ranges)
	if k > maxSobol {
		return nil, fmt.Errorf("got %d parameters, want at most %d for Sobol indices", k, maxSobol)
	}
	width := k + 2 // a row is the k mixed points, A, B
	points := mat.NewDense(p.Samples, 2*k, nil)
	samplemv.Halton{Kind: samplemv.Owen, Q: distmv.NewUnitUniform(2*k, nil), Src: p.source()}.Sample(points)
	y, failures, err := p.evaluate(ctx, p.Samples*width, func(run int, x []float64) {
		row, column := run/width, run%width
		for j, r := range p.Ranges {
			dimension := j
			if column == j || column == k+1 {
				dimension += k
			}
			x[j] = r.at(points.At(row, dimension))
		}
	})
	if err != nil {
		return nil, err
	}
	result := &Indices{Runs: len(y)}
	for _, count := range failures {
		result.Failed += count
	}
	columns := make([][]float64, width)
	for row := range slices.Chunk(y, width) {
		if !slices.ContainsFunc(row, math.IsNaN) {
			for j, v := range row {
				columns[j] = append(columns[j], v)
			}
		}
	}
	result.First, result.Total = indices(columns[k], columns[k+1], columns[:k])
	return result, nil
}

// indices estimates from the responses at A, at B and at each mixed point.
func indices(a, b []float64, mixed [][]float64) (first, total []Estimate) {
	const fewest = 8 // rows
	first = slices.Repeat([]Estimate{undefined()}, len(mixed))
	total = slices.Clone(first)
	both := slices.Concat(a, b)
	if len(a) < fewest || isConstant(both) {
		return first, total
	}
	unit := magnitude(both)
	floats.Scale(1/unit, both)
	mean := stat.Mean(both, nil)
	for _, column := range append([][]float64{a, b}, mixed...) {
		floats.Scale(1/unit, column)
		floats.AddConst(-mean, column)
	}
	variance := make([]float64, len(a))
	for i := range a {
		variance[i] = (a[i]*a[i] + b[i]*b[i]) / 2
	}
	for j, c := range mixed {
		// Saltelli's estimator suits a small first-order index, Jansen's a large one.
		small := shareOf(variance, func(i int) float64 { return b[i] * (c[i] - a[i]) })
		large := shareOf(variance, func(i int) float64 { return variance[i] - (b[i]-c[i])*(b[i]-c[i])/2 })
		alone := small
		if large.spread < small.spread {
			alone = large
		}
		all := shareOf(variance, func(i int) float64 { return (a[i] - c[i]) * (a[i] - c[i]) / 2 })
		// The first cannot exceed the total: the less certain of the two gives way.
		if alone.spread < all.spread {
			all.value = max(all.value, alone.value)
		}
		alone.value = min(alone.value, all.value)
		first[j], total[j] = alone.estimate(), all.estimate()
	}
	return first, total
}

// A share is a part of the variance, with its standard error.
type share struct{ value, spread float64 }

// shareOf returns the ratio of the mean of term to that of variance, with
// the standard error of the delta method.
func shareOf(variance []float64, term func(i int) float64) share {
	var whole, part, squares float64
	for i, v := range variance {
		whole, part = whole+v, part+term(i)
	}
	ratio := part / whole
	for i, v := range variance {
		residual := term(i) - ratio*v
		squares += residual * residual
	}
	return share{ratio, math.Sqrt(squares) / whole}
}

func (s share) estimate() Estimate {
	value := min(max(s.value, 0), 1)
	return Estimate{value, max(value-z95*s.spread, 0), min(value+z95*s.spread, 1)}
}
