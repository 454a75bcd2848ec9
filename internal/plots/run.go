package plots

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/printed"
)

// How finely a run is sampled.
const (
	gridIntervals = 400  // about three pixels each
	maxExtraTimes = 4000 // beyond the grid, for fast changes
	timeDigits    = 7    // of an extra time, so that the CSV does not depend on its last bits
	// visibleChange is the share of a curve's height that a straight segment may cut off.
	visibleChange = 0.01
	// visiblePeak is the share of a curve's height down to which a logarithmic axis shows its peaks well.
	visiblePeak = 1e-6
	// maxHistory bounds the values kept while looking for fast changes: 32 MB.
	maxHistory = 4e6

	// A logarithmic time axis starts a decade before the fastest time scale, within these ratios of its end.
	leastTimeSpan = 1e3
	mostTimeSpan  = 1e15

	leastSteps, mostSteps = 5000, 200_000 // of the solver, by the size of the model
)

// A run is one solution to draw.
type run struct {
	*analysis.Model
	p, start    []float64
	label, name string
	columns     *expr.Program
	values      [][]float64 // by column, then time
}

func (r *run) begin(until float64) *model.Run {
	return r.Start(r.p, r.start, model.RunOptions{Tolerance: model.Coarse, Horizon: until, MaxSteps: r.Afford(1, leastSteps, mostSteps)})
}

// steps returns the solver's own times, and the columns there, one time after another.
func (r *run) steps(until float64) (times, history []float64) {
	solution := r.begin(until)
	machine, values := r.columns.Machine(r.p), make([]float64, r.columns.Outputs())
	point := solution.Point()
	for len(history) < maxHistory {
		solution.PointAt(solution.Time(), point)
		machine.Run(solution.Time(), point, values)
		times, history = append(times, solution.Time()), append(history, values...)
		if solution.Time() >= until {
			break
		}
		if err := solution.Advance(until); err != nil {
			break
		}
	}
	return times, history
}

// busyTimes returns the solver's own times where the grid would hide a fast change or cut off a peak.
func (r *run) busyTimes(grid []float64) (busy []float64) {
	times, history := r.steps(grid[len(grid)-1])
	n := r.columns.Outputs()
	heights := make([]float64, n)
	for k, v := range history {
		heights[k%n] = max(heights[k%n], math.Abs(v))
	}
	// shows reports whether step k shows something that the last step kept does not.
	shows := func(k, kept int) bool {
		for j, height := range heights {
			v := history[k*n+j]
			isPeak := k+1 < len(times) && v > history[(k-1)*n+j] && v > history[(k+1)*n+j] && v > visiblePeak*height
			if isPeak || math.Abs(v-history[kept*n+j]) > visibleChange*height {
				return true
			}
		}
		return false
	}
	kept, g := 0, 1
	for k := 1; k < len(times); k++ {
		for grid[g] < times[k] {
			g++
		}
		finerThanGrid := times[k]-times[k-1] < (grid[g]-grid[g-1])/2
		if finerThanGrid && shows(k, kept) {
			busy, kept = append(busy, times[k]), k
		}
	}
	return busy
}

// sample fills in the run's values. If it fails, the rest are NaN.
func (r *run) sample(times []float64) error {
	r.values = make([][]float64, r.columns.Outputs())
	for j := range r.values {
		r.values[j] = slices.Repeat([]float64{math.NaN()}, len(times))
	}
	return r.begin(times[len(times)-1]).Sample(times, r.columns, func(k int, values []float64) error {
		for j, v := range values {
			r.values[j][k] = v
		}
		return nil
	})
}

// grid returns times that are evenly spaced on a linear or a logarithmic axis, starting with 0.
func (r *run) grid(until float64, logTime bool) []float64 {
	times := model.Grid(until, gridIntervals)
	if !logTime {
		return times
	}
	fastestRate := floats.Norm(r.System.At(r.p).Partials(0, r.start), math.Inf(1))
	span := 10 * until * fastestRate
	if math.IsNaN(span) || span < leastTimeSpan {
		span = leastTimeSpan
	}
	floats.LogSpan(times[1:], until/min(span, mostTimeSpan), until)
	times[len(times)-1] = until
	return times
}

// solve samples every run at one set of times, fine enough for all of them.
func (d *Drawing) solve(runs []*run, until float64, logTime bool) ([]float64, error) {
	if slices.ContainsFunc(runs, func(r *run) bool { return r.start == nil }) {
		return nil, model.ErrNoInitial
	}
	times := runs[0].grid(until, logTime)
	var busy []float64
	for _, r := range runs {
		busy = append(busy, r.busyTimes(times)...)
	}
	for k := 0; k < len(busy); k += 1 + len(busy)/maxExtraTimes {
		t := printed.Round(busy[k], timeDigits)
		if onAxis := t < until && (!logTime || t > times[1]); onAxis {
			times = append(times, t)
		}
	}
	slices.Sort(times)
	times = slices.Compact(times)
	for _, r := range runs {
		if err := r.sample(times); err != nil {
			d.warnf("The run%s stops early: %v.", strings.TrimSuffix(" for "+r.name, " for "), err)
		}
	}
	return times, nil
}
