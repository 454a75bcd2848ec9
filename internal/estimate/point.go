package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An accuracy says how closely to compute the model and to approach an optimum.
type accuracy struct {
	tolerance  float64 // of the model
	gain       float64 // a descent ends when it expects the cost to fall by less
	iterations int
	difference float64 // the step in a coordinate, well above the tolerance
	central    bool
}

// A gain of g leaves an unknown about √(2g) standard errors from its optimum.
var (
	rough  = accuracy{tolerance: 1e-5, gain: 1e-3, iterations: 60, difference: 1e-3}
	medium = accuracy{tolerance: 1e-8, gain: 1e-5, iterations: 150, difference: 1e-5}
	fine   = accuracy{tolerance: 1e-10, gain: 1e-11, iterations: 300, difference: 1e-4, central: true}
)

// A point is the model at one choice of the coordinates.
type point struct {
	u      []float64
	means  []float64
	slopes []float64 // ∂means/∂u, row by row; nil until it is needed

	cost      float64
	gap       float64 // how far a held function is from its target
	objective float64 // the cost, and the penalty on the gap
	converged bool

	// These are of the objective, and nil until the point is linearised.
	gradient    []float64
	information *mat.SymDense
}

// evaluate returns nil where the model has no value. Exact slopes come with it if they are wanted.
func (p *Problem) evaluate(u []float64, h hold, a accuracy, withSlopes bool) *point {
	x := p.values(u)
	at := &point{u: u, means: make([]float64, len(p.observed))}
	if withSlopes {
		at.slopes = p.exactSlopes(x[:p.inModel], a, at.means)
	}
	if at.slopes == nil && p.model.Predict(x[:p.inModel], a.tolerance, at.means) != nil {
		return nil
	}
	at.cost, at.gap = p.cost(at.means, p.dispersionAt(u)), h.gap(x)
	at.objective = at.cost + h.weight/2*at.gap*at.gap
	if !isFinite(at.objective) {
		return nil
	}
	return at
}

func (p *Problem) exactSlopes(x []float64, a accuracy, means []float64) []float64 {
	exact, ok := p.model.(Differentiable)
	if !ok {
		return nil
	}
	slopes := make([]float64, len(means)*len(x))
	if exact.Differentiate(x, a.tolerance, means, slopes) != nil || !isFinite(slopes...) {
		return nil
	}
	for j, value := range x {
		stretch := p.Unknowns[j].stretch(value)
		for i := range means {
			slopes[i*len(x)+j] *= stretch
		}
	}
	return slopes
}

// differences returns the slopes of a model that has no exact ones. A step stays within the bounds,
// and an unknown that can step neither way has slope 0.
func (p *Problem) differences(at *point, h hold, a accuracy) []float64 {
	slopes := make([]float64, len(at.means)*p.inModel)
	for j := range p.inModel {
		if h.fixes(j) {
			continue
		}
		above, up := p.shifted(at, j, a.difference, a)
		below, down := at.means, 0.0
		if a.central || up == 0 {
			below, down = p.shifted(at, j, -a.difference, a)
		}
		if up == down {
			continue
		}
		for i := range at.means {
			slopes[i*p.inModel+j] = (above[i] - below[i]) / (up - down)
		}
	}
	return slopes
}

// shifted returns the means after a step in one coordinate, or the point's own and a step of 0.
func (p *Problem) shifted(at *point, j int, step float64, a accuracy) (means []float64, taken float64) {
	u := slices.Clone(at.u)
	u[j] += step
	if low, high := p.Unknowns[j].bounds(); u[j] < low || u[j] > high {
		return at.means, 0
	}
	means = make([]float64, len(at.means))
	if p.model.Predict(p.values(u)[:p.inModel], a.tolerance, means) != nil || !isFinite(means...) {
		return at.means, 0
	}
	return means, step
}

// linearise gives a point its gradient Jᵀ W (m − y) and its Fisher information Jᵀ W J, where J is the
// slopes and W the reciprocals of the variances. The dispersion is orthogonal to the rest.
func (p *Problem) linearise(at *point, h hold, a accuracy) {
	if at.slopes == nil {
		at.slopes = p.differences(at, h, a)
	}
	n, k := len(at.u), p.dispersionAt(at.u)
	gradient, information := make([]float64, n), make([]float64, n*n)
	add := func(row []float64, weight, residual float64) {
		for j, slope := range row {
			gradient[j] += weight * residual * slope
			floats.AddScaled(information[j*n:][:len(row)], weight*slope, row)
		}
	}
	for i, variance := range p.variances(at.means, k) {
		if p.loss == LeastSquares || at.means[i] > leastMean {
			add(at.slopes[i*p.inModel:][:p.inModel], 1/variance, at.means[i]-p.observed[i])
		}
	}
	if p.loss == NegativeBinomial {
		gradient[n-1], information[n*n-1] = p.dispersionTerms(at.means, k)
	}
	if h.function != nil {
		add(p.gapSlopes(at.u, h), h.weight, at.gap)
	}
	at.gradient, at.information = gradient, mat.NewSymDense(n, information)
}

// distance returns the largest difference in any coordinate.
func distance(a, b *point) float64 { return floats.Distance(a.u, b.u, math.Inf(1)) }
