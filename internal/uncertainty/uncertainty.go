// Package uncertainty studies how a scalar response varies over ranges of its
// parameters: its distribution and partial rank correlations from a Latin
// hypercube, and its Sobol indices. Results depend on the seed alone, never on
// the number of cores.
package uncertainty

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
)

// Range is the interval over which a parameter is uniform.
type Range struct{ Low, High float64 }

// Problem is a response and the ranges to sample it over.
type Problem struct {
	Ranges  []Range
	Samples int
	Seed    uint64
	// NewModel is called once for each worker. The value of the function it
	// returns must depend on x alone.
	NewModel func() func(x []float64) (float64, error)
	// Progress may be nil. Calls to it never overlap.
	Progress func(done, total int)
}

// Estimate is a value with its 95% confidence interval. What is undefined,
// for a constant response or too few samples, is NaN.
type Estimate struct{ Value, Low, High float64 }

// z95 is the standard normal quantile for a two-sided 95% interval.
const z95 = 1.959963984540054

// sameValue is the relative difference that rounding can leave between equal responses.
const sameValue = 1e-12

// Workers take runs in batches: enough of them to show progress, and none so long that a core idles.
const batches, largestBatch = 200, 256

var errNotFinite = errors.New("the value is not a finite number")

func undefined() Estimate { return Estimate{math.NaN(), math.NaN(), math.NaN()} }

// at returns the value a share u of the way through the range.
func (r Range) at(u float64) float64 { return min(r.Low+u*(r.High-r.Low), r.High) }

func (p Problem) check() error {
	if p.Samples < 1 || len(p.Ranges) == 0 {
		return fmt.Errorf("got %d samples of %d parameters, want at least one of each", p.Samples, len(p.Ranges))
	}
	for _, r := range p.Ranges {
		if width := r.High - r.Low; !isFinite(width) || width < 0 {
			return fmt.Errorf("got the range %g to %g, want finite ends with the lower first", r.Low, r.High)
		}
	}
	return nil
}

func (p Problem) source() rand.Source { return rand.NewPCG(p.Seed, 0) }

// evaluate runs the model on all cores at the points that place stores in x.
// It returns the values, NaN for a failure, and the count of each failure.
func (p Problem) evaluate(ctx context.Context, runs int, place func(run int, x []float64)) ([]float64, map[string]int, error) {
	var (
		y       = make([]float64, runs)
		batch   = min(1+runs/batches, largestBatch)
		claimed atomic.Int64
		workers sync.WaitGroup

		mu       sync.Mutex // guards the next two, and Progress
		done     int
		failures = map[string]int{}
	)
	for range min(runtime.GOMAXPROCS(0), runs) {
		model, x := p.NewModel(), make([]float64, len(p.Ranges))
		run := func(i int) {
			place(i, x)
			value, err := model(x)
			if err == nil && !isFinite(value) {
				err = errNotFinite
			}
			y[i] = value
			if err != nil {
				y[i] = math.NaN()
				mu.Lock()
				failures[err.Error()]++
				mu.Unlock()
			}
		}
		workers.Go(func() {
			for ctx.Err() == nil {
				first := int(claimed.Add(int64(batch))) - batch
				if first >= runs {
					return
				}
				last := min(first+batch, runs)
				for i := first; i < last && ctx.Err() == nil; i++ {
					run(i)
				}
				mu.Lock()
				done += last - first
				if p.Progress != nil {
					p.Progress(done, runs)
				}
				mu.Unlock()
			}
		})
	}
	workers.Wait()
	return y, failures, ctx.Err()
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// magnitude returns the largest |y|, or 1 if that is 0. Dividing by it keeps squares in range.
func magnitude(y []float64) float64 {
	largest := 0.0
	for _, v := range y {
		largest = max(largest, math.Abs(v))
	}
	if largest == 0 {
		return 1
	}
	return largest
}

// isConstant reports whether the values differ by rounding error at most.
func isConstant(y []float64) bool {
	tolerance := sameValue * magnitude(y)
	for _, v := range y {
		if math.Abs(v-y[0]) > tolerance {
			return false
		}
	}
	return true
}
