package quantity

import (
	"errors"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

// atBlock are the arguments of something that is read off the Jacobian, or off one block of it.
var atBlock = []spec.Argument{spec.PointArgument, spec.StatesArgument}

var errNoMatrix = errors.New("with a delay the linearisation is not one matrix, and the characteristic equation is not a polynomial; eigenvalues gives its rightmost roots")

// Jacobian is ∂f/∂x at an equilibrium.
var Jacobian = &Kind{
	Form:   spec.Form{Names: []string{"jacobian"}, Example: "jacobian(dfe)", Arguments: atBlock, Required: 1, Shape: spec.Matrix, Dense: true},
	Phrase: "the Jacobian at %1%2",
	Noun:   nounAt("the Jacobian"),
	ReadAt: func(c *analysis.Case, q *spec.Quantity, e *equilibria.Equilibrium) (Reading, error) {
		if c.HasDelay(c.P) {
			return Reading{}, errNoMatrix
		}
		jac, gross := c.CleanJacobian(e.X)
		block := numeric.Block(jac, c.N, q.Block)
		if !numeric.Finite(block...) {
			return Reading{}, numeric.ErrNotSmooth
		}
		r := Numbers(0, block...)
		floats.ScaleTo(r.Noise, rootNoise, numeric.Block(gross, c.N, q.Block))
		return r, nil
	},
}

const (
	// eigenvalueMargin widens the rounding error of an eigenvalue, since its point has an error too.
	eigenvalueMargin = 10
	// nearlyDouble is the relative gap within which two eigenvalues may be one, split by rounding.
	nearlyDouble = 1e-4
)

// Eigenvalues are those of the Jacobian.
var Eigenvalues = &Kind{
	Form:      spec.Form{Names: []string{"eigenvalues"}, Example: "eigenvalues(dfe)", Arguments: atBlock, Required: 1, Shape: spec.List, Complex: true},
	Unordered: true,
	Steps:     matrixSteps,
	Phrase:    "the eigenvalues at %1%2",
	Noun:      nounAt("the eigenvalues"),
	Symbol:    "λ",
	ReadAt: func(_ *analysis.Case, q *spec.Quantity, e *equilibria.Equilibrium) (Reading, error) {
		values, noise, err := e.Eigenvalues(q.Block)
		return Reading{Values: values, Noise: eigenvalueErrors(values, noise)}, err
	},
}

// eigenvalueErrors allows for the digits that are lost where eigenvalues nearly coincide.
func eigenvalueErrors(values []complex128, noise float64) []float64 {
	bounds := make([]float64, len(values))
	for i, z := range values {
		bounds[i] = eigenvalueMargin*noise + algebraNoise*cmplx.Abs(z)
		for j, w := range values {
			if gap := cmplx.Abs(z - w); i != j && gap < nearlyDouble*cmplx.Abs(z) {
				bounds[i] = max(bounds[i], gap)
			}
		}
	}
	return bounds
}

// Charpoly is the coefficients of det(λI - J) after the leading 1.
var Charpoly = &Kind{
	Form:   spec.Form{Names: []string{"charpoly"}, Example: "charpoly(endemic)", Arguments: atBlock, Required: 1, Shape: spec.List, Dense: true},
	Phrase: "the characteristic polynomial at %1%2",
	Noun:   nounAt("the characteristic polynomial"),
	Symbol: "a",
	ReadAt: func(c *analysis.Case, q *spec.Quantity, e *equilibria.Equilibrium) (Reading, error) {
		if c.HasDelay(c.P) {
			return Reading{}, errNoMatrix
		}
		values, noise, err := e.Eigenvalues(q.Block)
		coefficients, bounds := numeric.Polynomial(values, eigenvalueMargin*noise)
		r := Numbers(0, coefficients...)
		r.Noise = bounds
		return r, err
	},
}
