package fitting

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/estimate"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// A setup is a model in which every estimated value is a parameter. It is safe to share.
type setup struct {
	*analysis.Model
	*observer
	fit         *spec.Fit
	estimated   []int              // the parameters, in the order of fit.Estimate
	variational *model.Variational // nil where differences must do
}

func newSetup(m *analysis.Model) (*setup, error) {
	s := &setup{Model: m, fit: m.Spec.Fit}
	if m.Scenario.Initial == nil {
		return nil, model.ErrNoInitial
	}
	if slices.ContainsFunc(s.fit.Estimate, func(e spec.Estimated) bool { return e.IsInitial }) {
		s.Model = analysis.New(model.Compile(m.Spec, withInitialParameters(m)))
	}
	for _, e := range s.fit.Estimate {
		i := s.Scenario.Parameter(e.String())
		if i < 0 {
			return nil, errors.New("scenario " + m.Scenario.Name + " has no parameter " + e.Name)
		}
		s.estimated = append(s.estimated, i)
	}
	s.observer = newObserver(s.System, s.fit.Data)
	s.variational = s.Variational(s.estimated, s.outputs)
	return s, nil
}

// withInitialParameters returns the scenario with a new parameter for each estimated initial value.
// Other initial values that name that state then follow it, as they follow any parameter.
func withInitialParameters(m *analysis.Model) *spec.Scenario {
	scenario, start := *m.Scenario, m.Initial(m.Values)
	scenario.Parameters, scenario.Initial = slices.Clone(scenario.Parameters), slices.Clone(scenario.Initial)
	for _, e := range m.Spec.Fit.Estimate {
		if !e.IsInitial {
			continue
		}
		i := m.Spec.State(e.Name)
		parameter := spec.Parameter{Name: e.String(), Value: spec.Expr{Node: expr.Constant(start[i])}, Range: scenario.Initial[i].Range}
		scenario.Parameters = append(scenario.Parameters, parameter)
		scenario.Initial[i].Value.Node, scenario.Initial[i].Omitted = expr.Variable(parameter.Name), false
	}
	return &scenario
}

// unknowns gives each estimated parameter its start and its bounds.
func (s *setup) unknowns() []estimate.Unknown {
	var unknowns []estimate.Unknown
	for k, i := range s.estimated {
		if r := s.Scenario.Parameters[i].Range; r != nil {
			unknowns = append(unknowns, estimate.Within(s.Values[i], r[0], r[1]))
		} else {
			unknowns = append(unknowns, estimate.Near(s.Values[i], s.sizeOf(s.fit.Estimate[k]), s.ceiling(i)))
		}
	}
	return unknowns
}

// sizeOf guesses the size of an unknown that starts at 0: that of the smallest initial value, or of
// a rate that matters over the time of the data.
func (s *setup) sizeOf(e spec.Estimated) float64 {
	if !e.IsInitial {
		return 1 / cmp.Or(s.times[len(s.times)-1], 1)
	}
	least := math.Inf(1)
	for _, x := range s.Initial(s.Values) {
		if x > 0 {
			least = min(least, x)
		}
	}
	if math.IsInf(least, 1) {
		return 1
	}
	return least
}

// ceiling returns 1 for a share, such as the p of 1 − p, and for a fractional order. Else there is none.
func (s *setup) ceiling(i int) float64 {
	const justOver = 1.001
	isAllowed := func(value float64) bool {
		p := s.With(s.Values, i, value)
		return structure.Admissible(s.Model, p) && s.Order(p) <= 1 && s.startsInside(p)
	}
	if s.Values[i] <= 1 && isAllowed(1) && !isAllowed(justOver) {
		return 1
	}
	return math.Inf(1)
}

// startsInside reports that no state starts below 0 at p, unless it does in the spec.
func (s *setup) startsInside(p []float64) bool {
	for i, x := range s.Initial(p) {
		if !(x >= 0) && s.Initial(s.Values)[i] >= 0 {
			return false
		}
	}
	return true
}

var losses = map[string]estimate.Loss{
	spec.LeastSquares: estimate.LeastSquares, spec.Poisson: estimate.Poisson, spec.NegativeBinomial: estimate.NegativeBinomial,
}

// problem poses the fit, with the parameters that are not estimated as they are in base.
func (s *setup) problem(base []float64) (*estimate.Problem, *predictor) {
	p := &predictor{setup: s, base: slices.Concat(base, s.Values[len(base):])}
	var m estimate.Model = p
	if s.variational != nil {
		m = exactPredictor{p}
	}
	return estimate.New(m, s.unknowns(), s.observed, losses[s.fit.Loss]), p
}

// A predictor is the model of an estimate.Problem.
type predictor struct {
	*setup
	base []float64
	work int
}

// parameters returns all of them, with the estimated ones at x.
func (p *predictor) parameters(x []float64) []float64 {
	all := slices.Clone(p.base)
	p.SetAll(all, p.estimated, x[:len(p.estimated)])
	return all
}

// A search meets wild values, whose runs are better given up, so each gets only this many steps.
const (
	roughSteps = 20_000
	fineSteps  = 200_000
)

func (p *predictor) options(tolerance float64) model.RunOptions {
	opt := model.RunOptions{Tolerance: tolerance, Horizon: p.horizon(), MaxSteps: fineSteps}
	if tolerance > model.Coarse {
		opt.MaxSteps = roughSteps
	}
	return opt
}

// The work of a run, in the units of estimate.Model. They are rounded from timings of small models.
const (
	runWork        = 5000
	stepWork       = 200
	operationWork  = 20  // for each instruction of the equations, in each step
	cellWork       = 150 // for each observation and unknown
	delayFactor    = 2
	fractionalWork = 100_000 // for each step, beside the factoring of its matrix
)

var errNegativeStart = errors.New("a state starts below 0")

func (p *predictor) Work() int { return p.work }

func (p *predictor) Predict(x []float64, tolerance float64, means []float64) error {
	all := p.parameters(x)
	p.work += runWork + cellWork*len(means)
	if !p.startsInside(all) {
		return errNegativeStart
	}
	run := p.Start(all, p.Initial(all), p.options(tolerance))
	err := p.observe(run, means)
	perStep := stepWork + operationWork*p.RateCost()
	switch stages := 7 * p.N; {
	case p.Order(all) < 1:
		perStep += fractionalWork + stages*stages*stages/3
	case p.IsDelayed():
		perStep *= delayFactor
	case p.IsOptimised():
		p.work += run.Work() * stepWork
	}
	p.work += run.Steps() * perStep
	return err
}

// An exactPredictor is a predictor with sensitivities.
type exactPredictor struct{ *predictor }

func (p exactPredictor) Differentiate(x []float64, tolerance float64, means, slopes []float64) error {
	all := p.parameters(x)
	if !p.startsInside(all) {
		return errNegativeStart
	}
	run := p.variational.Start(all, p.options(tolerance))
	err := p.predict(exactCourse{run}, ordinaryRule, len(x), means, slopes)
	p.work += runWork + cellWork*len(slopes) + run.Steps()*(stepWork+operationWork*p.variational.RateCost())
	return err
}
