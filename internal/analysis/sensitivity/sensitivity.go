// Package sensitivity computes normalised indices, (p/Q) dQ/dp, with exact derivatives where it can.
package sensitivity

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
)

// An Indexed is a quantity as a function of the parameters.
type Indexed = func(*analysis.Case) (float64, error)

const (
	zeroIndex = 1e-13 // a smaller index is what rounding left of a cancellation
	// nudge moves a parameter enough to show whether a balance depends on it.
	nudge = 1.001
	// differenceError is the accuracy of ByDifferences. Within it, the exact index is kept.
	differenceError = 1e-8
)

var r0Indices = analysis.NewMemo[[]float64]()

// OfR0 returns the index of R0 in every parameter. With F v = R0 V v and uᵀF = R0 uᵀV, and since
// V = F - J, first-order perturbation of a simple eigenvalue (Caswell 2019, chapter 3) gives
//
//	dR0 = uᵀ((1 - R0) dF + R0 dJ) v / uᵀV v.
func OfR0(c *analysis.Case) ([]float64, error) { return r0Indices.Get(c, differentiateR0) }

func differentiateR0(c *analysis.Case) ([]float64, error) {
	if c.IsPeriodic() {
		return ofPeriodicR0(c)
	}
	g, err := generation.Of(c)
	if err != nil {
		return nil, err
	}
	if g.R0 == 0 {
		return nil, errors.New("R0 is 0, so it has no normalised indices")
	}
	u, v, err := g.Vectors(c)
	if err != nil {
		return nil, err
	}
	dfe, _ := equilibria.DiseaseFree(c)
	left, right, gradient := generation.Spread(c.Model, u), generation.Spread(c.Model, v), c.Inputs()
	c.Instance.PullJacobian(dfe.X, left, right, gradient)
	floats.Scale(g.R0, gradient)

	split := generation.SplitOf(c.Model)
	weights := make([]float64, len(split.Entries))
	for k, e := range split.Entries {
		weights[k] = (1 - g.R0) * u[e.Row] * right[e.Column]
	}
	machine := split.Program.Machine(c.P)
	machine.Run(0, dfe.X, nil)
	machine.Pullback(weights, gradient)
	indices, err := alongEquilibrium(c, g.R0, gradient, dfe, generation.R0)
	if err != nil && c.Part != nil { // its point belongs to the whole model, whose equations place it
		return AllByDifferences(c, generation.R0)
	}
	return indices, err
}

// OfPublished returns the indices of the paper's own formula for R0.
func OfPublished(c *analysis.Case) ([]float64, error) {
	e, err := generation.PublishedPoint(c)
	if err != nil {
		return nil, err
	}
	return Of(c, c.Spec.R0.Published.Node, e)
}

// Of returns the indices of an expression at the equilibrium e, which moves too. If the expression
// has no states in it, e may be nil.
func Of(c *analysis.Case, subject *expr.Node, e *equilibria.Equilibrium) ([]float64, error) {
	f := c.Program(subject)
	var x []float64
	if e != nil {
		x = e.X
	}
	q := c.Linearize(f, x)
	if q.Value == 0 || !numeric.Finite(q.Value) {
		return nil, errors.New(subject.String() + " is 0 or undefined there, so it has no normalised indices")
	}
	if e == nil {
		return smooth(normalise(c, q.Value, q.Gradient))
	}
	return alongEquilibrium(c, q.Value, q.Gradient, e, func(near *analysis.Case) (float64, error) {
		moved, err := Continued(near, e)
		if err != nil {
			return 0, err
		}
		return model.Evaluate(f, near.P, 0, moved.X)[0], nil
	})
}

// Continued returns the equilibrium that e becomes at nearby parameters.
func Continued(near *analysis.Case, e *equilibria.Equilibrium) (*equilibria.Equilibrium, error) {
	if e.Kind == analysis.DiseaseFree {
		return equilibria.DiseaseFree(near)
	}
	if moved, ok := equilibria.Root(near, e.X); ok {
		return moved, nil
	}
	return nil, errors.New("the equilibrium is lost")
}

// normalise turns a gradient of Q into indices, in the gradient's own memory.
func normalise(c *analysis.Case, q float64, gradient []float64) []float64 {
	indices := gradient[c.N+1:][:len(c.P)]
	c.Chain(c.P, indices)
	for i, p := range c.P {
		indices[i] *= p / q
		if p == 0 || math.Abs(indices[i]) < zeroIndex {
			indices[i] = 0
		}
	}
	return indices
}

func smooth(indices []float64) ([]float64, error) {
	if !numeric.Finite(indices...) {
		return nil, numeric.ErrNotSmooth
	}
	return indices, nil
}

// alongEquilibrium turns the partial derivatives of Q(x, p) into indices along G(x, p) = 0.
func alongEquilibrium(c *analysis.Case, q float64, gradient []float64, e *equilibria.Equilibrium, quantity Indexed) ([]float64, error) {
	held := normalise(c, q, slices.Clone(gradient)) // with the equilibrium kept where it is
	s := structure.Of(c)
	dfe, _ := equilibria.DiseaseFree(c)
	space := s.Whole
	if e == dfe {
		space = s.Free.WithoutSurfaces()
	}
	byStart, err := subtractAdjoint(c, space, e.X, gradient)
	if err != nil {
		return nil, err
	}
	isPulled := space.Laws != nil && startsPlainly(c)
	if isPulled {
		if e == dfe {
			equilibria.PullDiseaseFreeStart(c, byStart)
		}
		c.PullInitial(c.P, byStart, gradient)
	}
	indices, err := smooth(normalise(c, q, gradient))
	if err != nil || space.Laws == nil && c.Spec.R0.At == nil {
		return indices, err
	}
	// A parameter that sets a conserved total, or r0.at, acts through more than the equations.
	setsTotal, near := make([]bool, len(c.P)), c.At(c.P)
	if !isPulled {
		setsTotal = c.Reaches(c.Setting()...)
	}
	mayUnbalance := findUnbalancing(c)
	for i, p := range c.P {
		if !setsTotal[i] && !mayUnbalance[i] {
			continue
		}
		near.Move(c.With(c.P, i, p*nudge))
		unbalanced := !s.HoldsAt(near)
		nothingRests := unbalanced && len(structure.Of(near).Free.Laws) < len(s.Free.Laws)
		switch {
		case nothingRests && e == dfe:
			// Births no longer match deaths. R0 is then taken, as papers take it, in the population as it is.
			indices[i] = held[i]
		case nothingRests:
			indices[i] = math.NaN()
		case p != 0 && (setsTotal[i] || unbalanced):
			if index, err := ByDifferences(c, i, quantity); err == nil && math.Abs(index-indices[i]) > differenceError {
				indices[i] = index
			}
		}
	}
	return indices, nil
}

// subtractAdjoint makes a gradient total: with Gₓᵀλ = Qₓ, dQ/dp = Qₚ - λᵀGₚ. It returns the gradient
// of Q over the state that fixes the conserved totals, which that leaves out.
func subtractAdjoint(c *analysis.Case, space structure.Subspace, x, gradient []float64) (byStart []float64, err error) {
	byStart = make([]float64, c.N)
	n := len(space.Active)
	λ := make([]float64, n)
	for k, i := range space.Active {
		λ[k] = gradient[i]
	}
	if numeric.Largest(λ) == 0 {
		return byStart, nil
	}
	lu, isRegular := newton.New(c, space, x).Factor(x, newton.NoRow)
	if !isRegular {
		return nil, errors.New("the equilibrium is singular, so it does not move smoothly with the parameters")
	}
	lu.SolveTransposed(λ)
	weights := make([]float64, c.N)
	for k, i := range space.Active {
		weights[i] = -λ[k]
	}
	for _, law := range space.Laws {
		law.AddTo(byStart, -weights[law.Pivot])
		weights[law.Pivot] = 0
	}
	for _, k := range space.Surfaces {
		floats.AddScaled(gradient, weights[k.Pivot], c.Linearize(k.G, x).Gradient)
		weights[k.Pivot] = 0
	}
	c.Instance.PullF(x, weights, gradient)
	return byStart, nil
}
