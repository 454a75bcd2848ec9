// Package redraw holds the curves that a spec gives for a figure to the picture that the paper prints,
// and looks for the values that would have drawn that picture.
package redraw

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/picture"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// Numbers of times at which a curve is sampled: more than a picture has pixels for a verdict,
// and enough to see its shape for a search.
const (
	fineTimes  = 1600
	quickTimes = 160
)

// maxCurves bounds the curves of one picture. No plot can show more apart.
const maxCurves = 100

// A Figure is a printed picture, with the runs that are said to have drawn it. It is safe for concurrent use.
type Figure struct {
	*spec.Printed
	Reference picture.Reference

	runs []run
	// timeUnit is the model's time that passes in one unit of the picture's.
	timeUnit float64
	compare  func() (*Comparison, error)
}

// A run is one solution, which gives a curve for each column.
type run struct {
	model    *analysis.Model
	scenario *spec.Scenario // as in the spec; the model's own may have a free initial value
	p        []float64
	until    float64
	columns  []spec.Expr
	program  *expr.Program
	varied   int    // the parameter that `vary` sets, or -1
	label    string // what tells it from the other runs
}

// A Comparison is the curves of a figure, and how they lie on its picture.
type Comparison struct {
	picture.Comparison
	Curves []picture.Curve
}

var figures = analysis.NewShared[*sync.Map]()

// Of returns the figure of a printed picture, which is read only once. The model is that of its first scenario.
func Of(m *analysis.Model, p *spec.Printed) (*Figure, error) {
	known := figures.Get(m, func(*analysis.Model) *sync.Map { return new(sync.Map) })
	load, _ := known.LoadOrStore(p, sync.OnceValues(func() (*Figure, error) { return newFigure(m, p) }))
	return load.(func() (*Figure, error))()
}

func newFigure(first *analysis.Model, p *spec.Printed) (*Figure, error) {
	f := &Figure{Printed: p, timeUnit: 1}
	if p.Points != nil {
		f.Reference = picture.NewPoints(p.Points, p.Axes)
	} else {
		plot, err := picture.Read(p.File.Data, p.Axes)
		if err != nil {
			return nil, fmt.Errorf("%s cannot be read, as %v", p.File.Name, err)
		}
		f.Reference = plot
	}
	models := map[*spec.Scenario]*analysis.Model{first.Scenario: first}
	several := slices.ContainsFunc(p.Panels, func(panel spec.Panel) bool {
		return len(panel.Scenarios) > 1 || panel.Scenarios[0] != p.Panels[0].Scenarios[0]
	})
	curves := 0
	for _, panel := range p.Panels {
		for _, s := range panel.Scenarios {
			if models[s] == nil {
				models[s] = analysis.New(model.Compile(first.Spec, s))
			}
			for _, r := range runsOf(models[s], panel) {
				if several {
					r.label += " in scenario " + s.Name
				}
				f.runs = append(f.runs, r)
				curves += len(r.columns)
			}
		}
	}
	if curves > maxCurves {
		return nil, fmt.Errorf("the figure has %d curves, and a picture is compared with at most %d; choose some with `states`", curves, maxCurves)
	}
	return f.with(f.runs), nil
}

// runsOf lists a panel's runs in one scenario.
func runsOf(m *analysis.Model, panel spec.Panel) []run {
	base := run{model: m, scenario: m.Scenario, p: m.Values, until: panel.Until, columns: panel.Columns, varied: -1}
	if base.columns == nil {
		for _, state := range m.Spec.States {
			base.columns = append(base.columns, spec.Expr{Node: expr.Variable(state.Name), Text: state.Name})
		}
	}
	base.compile()
	if panel.Vary == nil {
		return []run{base}
	}
	var list []run
	for _, sweep := range panel.Vary {
		for _, v := range sweep.Values {
			r := base
			r.varied = m.Scenario.Parameter(sweep.Parameter)
			r.p = m.With(m.Values, r.varied, v)
			r.label = " for " + sweep.Parameter + " = " + printed.Format(v, 10)
			list = append(list, r)
		}
	}
	return list
}

func (r *run) compile() {
	var nodes []*expr.Node
	for _, column := range r.columns {
		nodes = append(nodes, column.Node)
	}
	r.program = r.model.Along(nodes...)
}

// with returns the same picture with other runs.
func (f *Figure) with(list []run) *Figure {
	other := &Figure{Printed: f.Printed, Reference: f.Reference, runs: list, timeUnit: f.timeUnit}
	other.compare = sync.OnceValues(func() (*Comparison, error) {
		curves, _, err := other.curves(fineTimes)
		if err != nil {
			return nil, err
		}
		return &Comparison{other.Reference.Compare(curves), curves}, nil
	})
	return other
}

// Compare lays the curves over the picture. It fails if a run does.
func (f *Figure) Compare() (*Comparison, error) { return f.compare() }

// Agrees reports whether the picture shows the curves.
func (f *Figure) Agrees() bool {
	c, err := f.Compare()
	return err == nil && c.Outcome == picture.Agrees
}

// Mends reports whether the picture shows the curves, and not because they have left its sight
// where those of another figure had not.
func (f *Figure) Mends(stated *Figure) bool {
	if !f.Agrees() {
		return false
	}
	after, _ := f.Compare()
	before, err := stated.Compare()
	return err == nil && after.Unseen <= before.Unseen
}

// At returns the figure with other parameters in each scenario. The values of `vary` stay.
// It returns nil if the function does, for values that a scenario cannot have.
func (f *Figure) At(parameters func(*analysis.Model) []float64) *Figure {
	list := slices.Clone(f.runs)
	for i, r := range list {
		p := parameters(r.model)
		if p == nil {
			return nil
		}
		list[i].p = p
		if r.varied >= 0 {
			list[i].p = r.model.With(p, r.varied, r.p[r.varied])
		}
	}
	return f.with(list)
}

// curves samples every run at a number of times, and says how much work that was, in instructions.
func (f *Figure) curves(count int) (curves []picture.Curve, work int, err error) {
	for _, r := range f.runs {
		times := f.times(r.until, count)
		values, steps, err := r.sample(floats.ScaleTo(make([]float64, len(times)), f.timeUnit, times))
		work += (steps + count/8) * (r.model.Cost() + stepOverhead)
		if err != nil {
			return nil, work, fmt.Errorf("the run%s cannot be made: %w", r.label, err)
		}
		for j, column := range r.columns {
			curves = append(curves, picture.Curve{Name: column.Text + r.label, X: times, Y: values[j]})
		}
	}
	return curves, work, nil
}

// stepOverhead is what a solver's step costs beyond the model's own arithmetic, in instructions.
const stepOverhead = 100

// times spaces its samples evenly on the picture's axis, and ends where the run or the picture does.
func (f *Figure) times(until float64, count int) []float64 {
	const (
		padded  = 1.25 // how far past its outer tick an axis may go
		decades = 6    // of a logarithmic axis that is not given
	)
	x := f.Axes.X
	if right := max(x.From, x.To); right > 0 && !x.Log && f.Points == nil {
		until = min(until, padded*right)
	}
	if !x.Log {
		return model.Grid(until, count)
	}
	left := cmp.Or(min(x.From, x.To, until)/10, until*math.Pow(10, -decades))
	times := floats.LogSpan(make([]float64, count), left, until)
	times[count-1] = until
	return times
}

// sample returns each column at the times, and the solver's steps.
func (r run) sample(times []float64) (values [][]float64, steps int, err error) {
	c := r.model.At(r.p)
	c.Thorough = len(times) >= fineTimes
	solution, err := runs.Start(c, times[len(times)-1])
	if err != nil {
		return nil, 0, err
	}
	values = make([][]float64, len(r.columns))
	for j := range values {
		values[j] = make([]float64, len(times))
	}
	err = solution.Sample(times, r.program, func(k int, row []float64) error {
		for j, v := range row {
			values[j][k] = v
		}
		return nil
	})
	return values, runs.Steps(c), err
}

// Assumed returns why the curves rest on values that are not the paper's, or nil if they do not.
func (f *Figure) Assumed() error {
	if f.Figure.Assumed != "" {
		return errors.New("the figure rests on values that the spec assumes")
	}
	for _, r := range f.runs {
		for _, i := range r.bearing() {
			if p := r.scenario.Parameters[i]; p.Assumed {
				return fmt.Errorf("the value of %s is assumed, not the paper's", p.Name)
			}
		}
		for i, start := range r.scenario.Initial {
			if start.Assumed {
				return fmt.Errorf("the initial value of %s is assumed, not the paper's", r.model.Name(i))
			}
		}
	}
	return nil
}

// bearing lists the parameters that bear on the run's curves, apart from the one that is varied.
func (r run) bearing() []int {
	nodes := slices.Concat(r.model.Equations(), r.model.Setting())
	for _, column := range r.columns {
		nodes = append(nodes, column.Node)
	}
	var indices []int
	for i, reached := range r.model.Reaches(nodes...) {
		if reached && i != r.varied {
			indices = append(indices, i)
		}
	}
	return indices
}
