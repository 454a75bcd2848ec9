package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"epirepro/figures"
	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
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
	return r.Start(r.p, r.start, model.RunOptions{Tolerance: model.Coarse, Horizon: until, MaxSteps: r.Afford(1, 5000, 200_000)})
}

// busyTimes returns the solver's own times in each interval of the grid that hides a fast change.
func (r *run) busyTimes(grid []float64) []float64 {
	until := grid[len(grid)-1]
	solution, n := r.begin(until), r.columns.Outputs()
	machine, values := r.columns.Machine(r.p), make([]float64, n)
	var times, history []float64
	for size := 0; size < 4e6; size += n {
		machine.Run(solution.Time(), solution.State(), values)
		times, history = append(times, solution.Time()), append(history, values...)
		if solution.Time() >= until || solution.Advance(until) != nil {
			break
		}
	}
	sizes := make([]float64, n)
	for k, v := range history {
		sizes[k%n] = max(sizes[k%n], math.Abs(v))
	}
	var busy []float64
	for k, last, g := 1, 0, 1; k < len(times); k++ {
		for grid[g] < times[k] {
			g++
		}
		for j, size := range sizes {
			if times[k]-times[k-1] < (grid[g]-grid[g-1])/2 && math.Abs(history[k*n+j]-history[last*n+j]) > 0.01*size {
				busy, last = append(busy, times[k]), k
				break
			}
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

// solve samples every run at one set of times, fine enough for all of them.
func (d *Drawing) solve(runs []*run, until float64, logTime bool) ([]float64, error) {
	times := model.Grid(until, 400)
	if slices.ContainsFunc(runs, func(r *run) bool { return r.start == nil }) {
		return nil, model.ErrNoInitial
	}
	if logTime { // from before the fastest thing happens
		span := 10 * until * floats.Norm(runs[0].System.At(runs[0].p).Partials(0, runs[0].start), math.Inf(1))
		if !(span > 1e3) {
			span = 1e3
		}
		floats.LogSpan(times[1:], until/min(span, 1e15), until)
		times[len(times)-1] = until
	}
	var busy []float64
	for _, r := range runs {
		busy = append(busy, r.busyTimes(times)...)
	}
	for k := 0; k < len(busy); k += 1 + len(busy)/4000 {
		if t := printed.Round(busy[k], 7); t < until && (!logTime || t > times[1]) {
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

func listRuns(p spec.Panel, models Models, columns []spec.Expr) []*run {
	var runs []*run
	for _, s := range p.Scenarios {
		m := models[s]
		base := run{Model: m, p: m.Values, start: m.Initial(m.Values), columns: m.Along(nodes(columns)...)}
		if len(p.Scenarios) > 1 {
			base.label, base.name = figures.Literal(s.Name), s.Name
			if drawable(s.About) && len(s.About) <= 40 {
				base.label = figures.Literal(s.About)
			}
		}
		if p.Vary == nil {
			runs = append(runs, &base)
		}
		for _, sweep := range p.Vary {
			for _, v := range sweep.Values {
				r := base
				r.p = m.With(m.Values, s.Parameter(sweep.Parameter), v)
				r.start = m.Initial(r.p)
				r.label = strings.TrimPrefix(base.label+", "+symbol(sweep.Parameter)+" = "+number(v), ", ")
				r.name = strings.TrimSpace(base.name + " " + sweep.Parameter + "=" + printed.Format(v, 12))
				runs = append(runs, &r)
			}
		}
	}
	return runs
}

func (d *Drawing) trajectory(p spec.Panel, models Models) ([]figures.Panel, error) {
	m, columns := models[p.Scenarios[0]], p.Columns
	if columns == nil {
		columns = states(m, func(int) bool { return true })
		if others := states(m, func(i int) bool { return !m.IsInfected(i) }); m.N > 12 && m.Infected != nil {
			columns = []spec.Expr{total("all infected", states(m, m.IsInfected)), total("all others", others)}[:1+min(1, len(others))]
		}
	}
	if len(columns) > 20 {
		d.warnf("Only the first 20 of %d states are drawn; choose some with `states`.", len(columns))
		columns = columns[:20]
	}
	runs := listRuns(p, models, columns)
	times, err := d.solve(runs, p.Until, p.LogTime)
	if err != nil {
		return nil, err
	}
	if d.Caption == "" {
		d.Caption = trajectoryCaption(p, columns)
	}
	x := figures.Axis{Label: "time", Name: "time", Log: p.LogTime}
	if unit := m.Spec.TimeUnit; drawable(unit) {
		x.Label += " (" + figures.Literal(unit) + ")"
	}
	var panels []figures.Panel
	for _, group := range groupColumns(runs, p.Log) {
		panel := figures.Panel{X: x, Y: figures.Axis{Label: column(m.Spec, columns[group[0]]), Log: p.Log}}
		var names []string
		top, bottom := 0.0, math.Inf(1)
		for _, j := range group {
			e, colour := columns[j], j
			if i := m.Spec.State(e.Text); i >= 0 && m.N <= 9 && !slices.ContainsFunc(columns, func(e spec.Expr) bool { return m.Spec.State(e.Text) < 0 }) {
				colour = i // a state keeps its colour from figure to figure
			}
			for k, r := range runs {
				s := figures.Series{Label: column(m.Spec, e), Name: strings.TrimSpace(e.Text + " " + r.name), X: times, Y: r.values[j], Colour: colour}
				if len(runs) > 1 {
					s.Label, s.Colour = r.label, k
				}
				for _, v := range s.Y {
					if v > 0 {
						top, bottom = max(top, v), min(bottom, v)
					}
				}
				panel.Series = append(panel.Series, s)
			}
			if i := m.Spec.State(e.Text); p.Mark != nil && i >= 0 && !p.Mark.Is[i].Omitted {
				at := p.Mark.Is[i].Re
				panel.Rules = append(panel.Rules, figures.Rule{Label: "printed " + symbol(e.Text) + " = " + figures.Literal(at.Text), At: at.Value, Colour: colour})
			}
			if names = append(names, formula(e.Node)); len(e.Args) > 6 {
				names[len(names)-1] = figures.Literal(e.Text)
			}
		}
		if len(group) > 1 {
			if panel.Y.Label = strings.Join(names, ", "); len(group) > 6 {
				panel.Y.Label = "size of each state"
			}
		}
		if p.Log && bottom < 1e-12*top { // a decay to nothing would flatten everything else
			panel.Y.Min, panel.Y.Max = 1e-12*top, math.NaN()
		}
		panels = append(panels, panel)
	}
	return panels, nil
}

// groupColumns shares the columns among panels. With several runs each has its own; with one,
// a column starts a new panel where it would be a flat line beside the others.
func groupColumns(runs []*run, log bool) [][]int {
	values := runs[0].values
	order, sizes := make([]int, len(values)), make([]float64, len(values))
	for j, column := range values {
		for _, v := range column {
			if order[j] = j; v-v == 0 {
				sizes[j] = max(sizes[j], math.Abs(v))
			}
		}
	}
	if len(runs) > 1 {
		return slices.Collect(slices.Chunk(order, 1))
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(sizes[j], sizes[i]) })
	var groups [][]int
	for !log && len(groups) < 3 {
		// Cut at the widest gap in size before the first column that is too small.
		small := slices.IndexFunc(order, func(j int) bool { return sizes[j] > 0 && sizes[j] < sizes[order[0]]/25 })
		if small < 0 {
			break
		}
		cut := 1
		for k := 2; k <= small; k++ {
			if sizes[order[k-1]]/sizes[order[k]] > sizes[order[cut-1]]/sizes[order[cut]] {
				cut = k
			}
		}
		groups, order = append(groups, order[:cut]), order[cut:]
	}
	groups = append(groups, order)
	for _, group := range groups {
		slices.Sort(group)
	}
	return groups
}

func trajectoryCaption(p spec.Panel, columns []spec.Expr) string {
	caption := "The course of " + texts(columns)
	for i, sweep := range p.Vary {
		caption += []string{" for several values of ", " and "}[min(i, 1)] + sweep.Parameter
	}
	if len(p.Scenarios) == 1 && p.Scenarios[0].Name != "base" {
		caption += fmt.Sprintf(", in scenario %s", p.Scenarios[0].Name)
	}
	return caption + "."
}
