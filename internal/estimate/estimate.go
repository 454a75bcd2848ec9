// Package estimate fits the unknowns of any model to observations by maximum likelihood. It searches
// globally within bounds, follows profile likelihoods to their intervals, and finds the unknowns
// that the observations cannot tell apart. Its results depend on nothing but the problem.
package estimate

import (
	"errors"
	"math"
	"slices"
)

// A Model predicts the mean of each observation from the unknowns x, to a relative tolerance.
type Model interface {
	Predict(x []float64, tolerance float64, means []float64) error
	// Work returns the arithmetic done so far, in operations of about a nanosecond.
	Work() int
}

// A Differentiable model also gives exact derivatives. Differences stand in wherever it fails.
type Differentiable interface {
	Model
	// Differentiate is Predict that also stores ∂means[i]/∂x[j] in slopes[i*len(x)+j].
	Differentiate(x []float64, tolerance float64, means, slopes []float64) error
}

// A Problem is a model to fit. It is for one goroutine.
type Problem struct {
	// Unknowns are the model's, and then the dispersion k of a negative binomial.
	Unknowns []Unknown

	model    Model
	observed []float64
	loss     Loss
	inModel  int // how many of the unknowns the model takes
	deadline int // the Work at which the present stage gives up
}

// New poses a problem. There must be more observations than unknowns.
func New(model Model, unknowns []Unknown, observed []float64, loss Loss) *Problem {
	p := &Problem{Unknowns: slices.Clone(unknowns), model: model, observed: observed, loss: loss, inModel: len(unknowns)}
	if loss == NegativeBinomial {
		p.Unknowns = append(p.Unknowns, dispersion)
	}
	return p
}

// An Estimate is a choice of the unknowns.
type Estimate struct {
	X []float64
	// Loss is the sum of squares, or else the negative logarithm of the likelihood.
	Loss float64
}

// A Fit is the best estimate, and what the observations say about its neighbours.
type Fit struct {
	Estimate
	Means []float64
	// Intervals has one entry for each unknown.
	Intervals []Interval
	// Confounded lists the sets of unknowns that can change together and leave the fit as it is.
	Confounded []Group
	// Rivals are separate local optima that fit about as well.
	Rivals []Estimate
	// Starts is the number of local searches, and Hits how many of them ended at the best.
	Starts, Hits int
	// Converged is false if the last local search was still improving when it had to stop.
	Converged bool

	problem *Problem
	best    *point
	minima  []*point // the distinct local ones, the best first
}

// Budgets of Work. They bind only for models whose runs are slow.
const (
	searchWork  = 3e9
	profileWork = 4e9 // for all the intervals together
	holdWork    = 1e9 // for one value held
)

// maxRestarts bounds how often a profile may lead to a better optimum than the search found.
const maxRestarts = 3

// ErrNoStart reports a model that could not be computed anywhere.
var ErrNoStart = errors.New("the model could not be run at any of the values tried")

// Solve finds the best fit within the bounds, and its intervals.
func (p *Problem) Solve() (*Fit, error) {
	p.allow(searchWork)
	found := p.search([][]float64{p.start()}, free)
	if found.minima == nil {
		return nil, ErrNoStart
	}
	f := &Fit{problem: p, Starts: found.starts, Hits: found.hits}
	f.settle(found.minima)
	if f.best == nil {
		return nil, ErrNoStart
	}
	for restart := 0; ; restart++ {
		better := f.profileAll()
		if better == nil || restart == maxRestarts {
			return f, nil
		}
		f.Hits = 0
		f.settle(append([]*point{better}, f.minima...))
	}
}

// Refine returns the local optimum nearest to x.
func (p *Problem) Refine(x []float64) (Estimate, error) {
	p.allow(holdWork)
	end := p.descend(p.coordinates(x), free, rough)
	if end != nil {
		end = p.descend(end.u, free, fine)
	}
	if end == nil {
		return Estimate{}, ErrNoStart
	}
	return p.estimate(end), nil
}

func (p *Problem) allow(work int) { p.deadline = p.model.Work() + work }

func (p *Problem) isSpent() bool { return p.model.Work() > p.deadline }

func (p *Problem) start() []float64 {
	u := make([]float64, len(p.Unknowns))
	for j, unknown := range p.Unknowns {
		u[j] = unknown.coordinate(min(max(unknown.Start, unknown.Low), unknown.High))
	}
	return u
}

func (p *Problem) coordinates(x []float64) []float64 {
	u := make([]float64, len(x))
	for j, unknown := range p.Unknowns {
		u[j] = unknown.coordinate(x[j])
	}
	return u
}

func (p *Problem) values(u []float64) []float64 {
	x := make([]float64, len(u))
	for j, unknown := range p.Unknowns {
		x[j] = unknown.value(u[j])
	}
	return x
}

func (p *Problem) estimate(at *point) Estimate {
	e := Estimate{X: p.values(at.u), Loss: at.cost}
	if p.loss == LeastSquares {
		e.Loss = SumOfSquares(p.observed, at.means)
	}
	return e
}

func isFinite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}
