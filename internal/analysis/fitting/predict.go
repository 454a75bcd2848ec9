package fitting

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// A schedule says what to read off a run, and when, to predict some observations.
type schedule struct {
	times    []float64    // distinct and rising
	outputs  []*expr.Node // the columns' levels and rates
	cells    []cell
	observed []float64 // one for each cell

	hasRates bool
	panels   int // of the quadrature, in the shortest interval that matters
}

// A cell is one observation: an output at one of the times, plus the integral of another since an earlier one.
type cell struct {
	level, rate int // indices of outputs, or -1
	from, to    int // indices of times; from is -1 for time 0
}

// roughPanels is the number of panels in each row's interval for a rate that has time or a jump in it,
// since the solver's steps follow only the equations.
const roughPanels = 24

// newSchedule lists the cells by data set, then column, then row. It leaves out the gaps.
func newSchedule(m *model.System, data []*spec.Dataset) *schedule {
	s := &schedule{panels: 1}
	for _, d := range data {
		s.times = append(s.times, d.Times...)
	}
	slices.Sort(s.times)
	s.times = slices.Compact(s.times)
	for _, d := range data {
		for _, column := range d.Columns {
			c := cell{level: s.output(column.Level), rate: s.output(column.Rate), to: -1}
			if column.Rate != nil {
				s.hasRates = true
				if m.Uses(column.Rate).Time && !m.TimeDependent || m.Jumps(column.Rate) && !m.Jumps(m.Equations()...) {
					s.panels = roughPanels
				}
			}
			for row, value := range column.Values {
				c.from = c.to
				c.to, _ = slices.BinarySearch(s.times, d.Times[row])
				if !math.IsNaN(value) {
					s.cells, s.observed = append(s.cells, c), append(s.observed, value)
				}
			}
		}
	}
	return s
}

func (s *schedule) output(n *expr.Node) int {
	if n == nil {
		return -1
	}
	s.outputs = append(s.outputs, n)
	return len(s.outputs) - 1
}

// A course is a run in progress, as a schedule reads it.
type course interface {
	Time() float64
	Step(limit float64) error
	// Outputs stores the schedule's outputs at a time in the last step, and then any derivatives of them.
	Outputs(t float64, dst []float64)
	// ApplyChanges makes the changes that are due at Time.
	ApplyChanges()
}

// A plainCourse is a run of any kind of model.
type plainCourse struct {
	*model.Run
	outputs *expr.Machine
	point   []float64
}

func (c plainCourse) Step(limit float64) error { return c.Advance(limit) }

func (c plainCourse) Outputs(t float64, dst []float64) {
	c.PointAt(t, c.point)
	c.outputs.Run(t, c.point, dst)
}

func (c plainCourse) ApplyChanges() {
	changed := c.Settle()
	if changed {
		c.outputs.Fix(c.P)
	}
}

// An exactCourse is a run with sensitivities, which has no changes.
type exactCourse struct{ *model.VariationalRun }

func (exactCourse) ApplyChanges() {}

// A rule is a Gauss–Legendre quadrature on [0, 1].
type rule struct{ nodes, weights []float64 }

func gauss(points int) rule {
	r := rule{make([]float64, points), make([]float64, points)}
	quad.Legendre{}.FixedLocations(r.nodes, r.weights, 0, 1)
	return r
}

// A rule is applied within one of the solver's steps, and is at least of that solver's order. So an
// integral is as accurate as the run, even where it is a tiny part of the total so far.
var (
	ordinaryRule   = gauss(3)
	fractionalRule = gauss(7)
)

// follow reads a course at each time, and integrates its outputs from the time before. Both results
// have a row of that width for each time.
func (s *schedule) follow(c course, r rule, width int) (levels, integrals []float64, err error) {
	levels, integrals = make([]float64, len(s.times)*width), make([]float64, len(s.times)*width)
	values, reached := make([]float64, width), 0.0
	for k, t := range s.times {
		longest := (t - reached) / float64(s.panels)
		for {
			for end := min(c.Time(), t); s.hasRates && reached < end; {
				next := min(end, max(reached+longest, math.Nextafter(reached, end)))
				for q, node := range r.nodes {
					c.Outputs(reached+node*(next-reached), values)
					floats.AddScaled(integrals[k*width:][:width], r.weights[q]*(next-reached), values)
				}
				reached = next
			}
			if c.Time() <= t {
				c.ApplyChanges()
			}
			if c.Time() >= t {
				break
			}
			if err := c.Step(s.times[len(s.times)-1]); err != nil {
				return nil, nil, err
			}
		}
		c.Outputs(t, levels[k*width:][:width])
	}
	return levels, integrals, nil
}

// predict follows a course whose outputs each have that many derivatives. It stores each cell's mean,
// and its derivatives in a row of slopes.
func (s *schedule) predict(c course, r rule, derivatives int, means, slopes []float64) error {
	count := len(s.outputs)
	width := count * (1 + derivatives)
	levels, integrals, err := s.follow(c, r, width)
	if err != nil {
		return err
	}
	clear(means)
	clear(slopes)
	for i, cell := range s.cells {
		add := func(table []float64, time, output int) {
			row := table[time*width:]
			means[i] += row[output]
			floats.Add(slopes[i*derivatives:][:derivatives], row[count+output*derivatives:][:derivatives])
		}
		if cell.level >= 0 {
			add(levels, cell.to, cell.level)
		}
		for k := cell.from + 1; cell.rate >= 0 && k <= cell.to; k++ {
			add(integrals, k, cell.rate)
		}
	}
	if total := floats.Sum(means); math.IsNaN(total) || math.IsInf(total, 0) {
		return errors.New("what the data observe has no value along the run")
	}
	return nil
}

// An observer predicts some data from one model.
type observer struct {
	*schedule
	program *expr.Program
}

func newObserver(m *model.System, data []*spec.Dataset) *observer {
	s := newSchedule(m, data)
	return &observer{schedule: s, program: m.Along(s.outputs...)}
}

// instant stands for a horizon of 0, which would mean none.
const instant = 1e-300

func (s *schedule) horizon() float64 { return cmp.Or(s.times[len(s.times)-1], instant) }

// observe stores the means along a run that has just begun.
func (o *observer) observe(run *model.Run, means []float64) error {
	outputs := o.program.Machine(run.P)
	defer outputs.Release()
	r := ordinaryRule
	if run.IsFractional() {
		r = fractionalRule
	}
	return o.predict(plainCourse{run, outputs, run.Point()}, r, 0, means, nil)
}
