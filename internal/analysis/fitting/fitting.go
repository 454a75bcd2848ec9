// Package fitting compares a model's runs with data, and estimates its parameters from them.
//
// Any kind of model can be fitted. One whose run is smooth and ordinary has exact sensitivities,
// and the rest are differenced.
package fitting

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/estimate"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// A Result is the spec's fit of one scenario. Hold and IntervalOf are for one goroutine at a time.
type Result struct {
	*estimate.Fit
	// Names are those of the unknowns: the spec's, and then any dispersion.
	Names    []string
	Unknowns []estimate.Unknown
	// IsExact reports that the slopes came from the sensitivity equations.
	IsExact bool

	model     *analysis.Model // the scenario's own
	predictor *predictor
}

type outcome struct {
	result *Result
	err    error
}

var (
	outcomes  = analysis.NewShared[outcome]()
	estimates = analysis.NewMemo[[]float64]()
)

// Of returns the fit of a model, with its other parameters at the scenario's own values.
func Of(m *analysis.Model) (*Result, error) {
	o := outcomes.Get(m, func(m *analysis.Model) outcome {
		result, err := solve(m)
		return outcome{result, err}
	})
	return o.result, o.err
}

func solve(m *analysis.Model) (*Result, error) {
	s, err := newSetup(m)
	if err != nil {
		return nil, err
	}
	problem, p := s.problem(m.Values)
	fit, err := problem.Solve()
	if err != nil {
		if cause := p.Predict(p.own(), model.Coarse, make([]float64, len(s.cells))); cause != nil {
			err = fmt.Errorf("%w; at the spec's own, %w", err, cause)
		}
		return nil, err
	}
	r := &Result{Fit: fit, Unknowns: problem.Unknowns, IsExact: s.variational != nil, model: m, predictor: p}
	for _, e := range s.fit.Estimate {
		r.Names = append(r.Names, e.String())
	}
	if s.fit.Dispersion != "" {
		r.Names = append(r.Names, s.fit.Dispersion)
	}
	return r, r.checkReach()
}

// checkReach refuses a fit of counts in which the model predicts nothing where something was counted.
// The likelihood is then 0 whatever the unknowns are, and its optimum means nothing.
func (r *Result) checkReach() error {
	p := r.predictor
	for i, mean := range r.Means {
		if p.fit.Loss != spec.LeastSquares && mean <= 0 && p.observed[i] > 0 {
			return fmt.Errorf("at time %g the data count %g and the model predicts %g, under which no count is possible",
				p.times[p.cells[i].to], p.observed[i], mean)
		}
	}
	return nil
}

// own returns the estimated parameters as the spec gives them.
func (p *predictor) own() []float64 {
	var x []float64
	for _, i := range p.estimated {
		x = append(x, p.Values[i])
	}
	return x
}

// Estimates returns the best values of the unknowns, with the other parameters as the case has them.
// Away from the scenario's own values, the search is a local one from its optimum.
func Estimates(c *analysis.Case) ([]float64, error) {
	return estimates.Get(c, func(c *analysis.Case) ([]float64, error) {
		r, err := Of(c.Model)
		if err != nil {
			return nil, err
		}
		problem, p := r.predictor.problem(c.P)
		if slices.Equal(p.parameters(r.X), r.predictor.parameters(r.X)) {
			return r.X, nil
		}
		refined, err := problem.Refine(r.X)
		return refined.X, err
	})
}

// Value returns the estimate of one unknown, by its name.
func Value(c *analysis.Case, name string) (float64, error) {
	x, err := Estimates(c)
	if err != nil {
		return 0, err
	}
	r, _ := Of(c.Model)
	j := slices.Index(r.Names, name)
	if j < 0 {
		return 0, errors.New("the fit does not estimate " + name)
	}
	return x[j], nil
}

// Best returns the case with the estimates in place of its own values.
func Best(c *analysis.Case) (*analysis.Case, error) {
	x, err := Estimates(c)
	if err != nil {
		return nil, err
	}
	r, _ := Of(c.Model)
	_, p := r.predictor.problem(c.P)
	best := p.At(p.parameters(x))
	best.Thorough = c.Thorough
	return best, nil
}

// At returns the model with the unknowns at x.
func (r *Result) At(x []float64) *analysis.Case {
	return r.predictor.At(r.predictor.parameters(x))
}

// Supposing returns the scenario's own case as it would be if the fit had ended at x.
func (r *Result) Supposing(x []float64) *analysis.Case {
	c := r.model.At(r.model.Values)
	estimates.Set(c, x)
	return c
}

// Target returns a number that depends on the unknowns, for a profile to follow. Its work counts
// toward the fit's budgets.
func (r *Result) Target(work int, read func(x []float64) (float64, error)) estimate.Target {
	return estimate.Function(func(x []float64) float64 {
		r.predictor.work += work
		value, err := read(x)
		if err != nil {
			return math.NaN()
		}
		return value
	})
}

// Residuals returns (y − m)/σ at the best fit, by data set, column and row, with NaN for a gap.
func (r *Result) Residuals() (tables [][][]float64) {
	cells := r.Deviations()
	for i, deviation := range cells {
		cells[i] = (r.predictor.observed[i] - r.Means[i]) / deviation
	}
	for _, d := range r.predictor.fit.Data {
		var table [][]float64
		table, cells = byColumn(d, cells)
		tables = append(tables, table)
	}
	return tables
}
