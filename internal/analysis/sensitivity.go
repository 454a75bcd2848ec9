package analysis

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// R0Indices returns the normalised index (p/R0) dR0/dp of every parameter.
//
// With F v = R0 V v and uᵀF = R0 uᵀV, and since V = F - J,
//
//	dR0 = uᵀ((1 - R0) dF + R0 dJ) v / uᵀV v.
func (c *Case) R0Indices() ([]float64, error) {
	return c.indices.get(func() ([]float64, error) {
		g, err := c.NextGeneration()
		if err != nil {
			return nil, err
		}
		if g.R0 == 0 {
			return nil, errors.New("R0 is 0, so it has no normalised indices")
		}
		u, v, err := g.vectors(len(c.Infected))
		if err != nil {
			return nil, err
		}
		dfe, _ := c.DFE()
		left, right, gradient := c.spread(u), c.spread(v), c.Inputs()
		c.at.PullJacobian(dfe.X, left, right, gradient)
		floats.Scale(g.R0, gradient)
		s := c.split()
		weights := make([]float64, len(s.entries))
		for k, e := range s.entries {
			weights[k] = (1 - g.R0) * u[e.Row] * right[e.Column]
		}
		machine := s.program.Machine(c.P)
		machine.Run(0, dfe.X, nil)
		machine.Pullback(weights, gradient)
		return c.normalised(g.R0, gradient, dfe, (*Case).R0)
	})
}

// vectors returns u and v, scaled so that uᵀV v = 1.
func (g *NextGeneration) vectors(n int) (u, v []float64, err error) {
	var f lu
	k := slices.Clone(g.F)
	f.factor(slices.Clone(g.V), n)
	f.solve(blas.NoTrans, k)
	value, u, v, simple, err := dominant(k, n)
	if err == nil && (!simple || !alike(1e-8)(value, g.R0)) {
		err = errors.New("R0 is not a simple eigenvalue of F V⁻¹ (two routes of infection tie, say), so it has no derivative")
	}
	if err != nil {
		return nil, nil, err
	}
	floats.Scale(1/floats.Dot(u, v), u)
	f.solve(blas.Trans, u)
	return u, v, nil
}

// spread places a vector over the infected among all the states.
func (m *Model) spread(v []float64) []float64 {
	x := make([]float64, m.N)
	for k, i := range m.Infected {
		x[i] = v[k]
	}
	return x
}

// Indices returns the normalised indices of an expression at the equilibrium e, which moves too.
// If the expression has no states in it, e may be nil.
func (c *Case) Indices(subject *expr.Node, e *Equilibrium) ([]float64, error) {
	f := c.Program(subject)
	var x []float64
	if e != nil {
		x = e.X
	}
	q := c.Linearize(f, x)
	if q.Value == 0 || !finite(q.Value) {
		return nil, errors.New(subject.String() + " is 0 or undefined there, so it has no normalised indices")
	}
	return c.normalised(q.Value, q.Gradient, e, func(near *Case) (float64, error) {
		moved, err := near.DFE()
		if e.Kind != DiseaseFree {
			var ok bool
			if moved, ok = near.Root(x); ok {
				err = nil
			} else {
				err = errors.New("the equilibrium is lost")
			}
		}
		if err != nil {
			return 0, err
		}
		return model.Evaluate(f, near.P, 0, moved.X)[0], nil
	})
}

// normalised turns the partial derivatives of Q(x, p) into indices along G(x, p) = 0, by the
// adjoint: with Gₓᵀλ = Qₓ, dQ/dp = Qₚ - λᵀGₚ.
func (c *Case) normalised(q float64, gradient []float64, e *Equilibrium, again func(*Case) (float64, error)) ([]float64, error) {
	scale := func(gradient []float64) []float64 {
		indices := gradient[c.N+1:][:len(c.P)]
		c.Chain(c.P, indices)
		for i := range indices {
			if indices[i] *= c.P[i] / q; c.P[i] == 0 || math.Abs(indices[i]) < 1e-13 {
				indices[i] = 0
			}
		}
		return indices
	}
	held := scale(slices.Clone(gradient)) // with the equilibrium kept where it is
	var space subspace
	if e != nil {
		if space = c.structure().whole; e == c.dfe.value {
			space = subspace{active: c.structure().free.active, laws: c.structure().free.laws}
		}
		if err := c.solver(space, e.X).followEquilibrium(e.X, gradient); err != nil {
			return nil, err
		}
	}
	indices := scale(gradient)
	if !finite(indices...) {
		return nil, errNotSmooth
	}
	if e == nil || space.laws == nil && c.Spec.R0.At == nil {
		return indices, nil
	}
	// A parameter that sets a conserved total, or r0.at, acts through more than the equations.
	sets, near := c.Reaches(c.Setting()...), c.At(c.P)
	for i, v := range c.P {
		near.Move(c.With(c.P, i, v*1.001))
		switch unbalanced := !near.conserves(c.structure()); {
		case unbalanced && len(near.structure().free.laws) < len(c.structure().free.laws):
			// Births no longer match deaths, so nothing rests. R0 is then taken, as papers take
			// it, in the population as it is.
			if indices[i] = held[i]; e != c.dfe.value {
				indices[i] = math.NaN()
			}
		case v != 0 && (sets[i] || unbalanced):
			if index, err := c.IndexByDifferences(i, again); err == nil && math.Abs(index-indices[i]) > 1e-8 {
				indices[i] = index
			}
		}
	}
	return indices, nil
}

// followEquilibrium subtracts λᵀGₚ from a gradient.
func (s *solver) followEquilibrium(x, gradient []float64) error {
	n := len(s.active)
	matrix, λ := make([]float64, n*n), make([]float64, n)
	for k, i := range s.active {
		λ[k] = gradient[i]
	}
	if largest(λ) == 0 {
		return nil
	}
	s.jacobian(x, matrix)
	var f lu
	if !f.factor(matrix, n) {
		return errors.New("the equilibrium is singular, so it does not move smoothly with the parameters")
	}
	f.solve(blas.Trans, λ)
	weights := make([]float64, s.N)
	for k, i := range s.active {
		weights[i] = -λ[k]
	}
	for _, law := range s.laws {
		weights[law.pivot] = 0
	}
	for _, k := range s.surfaces {
		floats.AddScaled(gradient, weights[k.pivot], s.Linearize(k.g, x).Gradient)
		weights[k.pivot] = 0
	}
	s.at.PullF(x, weights, gradient)
	return nil
}

// IndexByDifferences returns the normalised index of any quantity to about eight digits, by
// Richardson extrapolation of central differences. It is for what has no exact derivative here.
func (c *Case) IndexByDifferences(i int, quantity func(*Case) (float64, error)) (float64, error) {
	var failure error
	at := func(step float64) float64 {
		q, err := quantity(c.At(c.With(c.P, i, c.P[i]*math.Exp(step))))
		if err != nil {
			failure = err
		}
		return q
	}
	const h = 2e-3
	q := at(0)
	wide, narrow := (at(h)-at(-h))/(2*h*q), (at(h/2)-at(-h/2))/(h*q)
	if failure != nil {
		return 0, failure
	}
	if !(math.Abs(wide-narrow) <= 1e-3*max(1, math.Abs(narrow))) {
		return 0, errors.New("the quantity is 0, or does not vary smoothly with the parameter")
	}
	return math.Round((4*narrow-wide)/3*1e9) / 1e9, nil
}
