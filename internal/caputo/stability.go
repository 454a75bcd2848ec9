package caputo

import (
	"math"
	"math/cmplx"
)

// Exponent returns a number whose real part has the sign of the growth of Dᵅx = λx. By Matignon's
// theorem (1996) that solution decays exactly when |arg λ| > απ/2.
//
// Where |arg λ| < απ it is the pole λ^(1/α) of the Laplace transform, brought back to the size of
// λ so that small orders do not overflow. Elsewhere there is no pole, and it is -|λ|.
func Exponent(λ complex128, α float64) complex128 {
	size, angle := cmplx.Polar(λ)
	if math.Abs(angle) >= α*math.Pi {
		return complex(-size, 0)
	}
	return cmplx.Rect(size, angle/α)
}

// CriticalOrder returns the order below which an equilibrium with these eigenvalues is stable:
// 2/π times the least |arg λ|. It is 0 if the equilibrium is stable at no order, and above 1 if
// it is stable at all of them.
func CriticalOrder(eigenvalues []complex128) float64 {
	least := math.Pi
	for _, λ := range eigenvalues {
		least = min(least, math.Abs(cmplx.Phase(λ)))
	}
	return 2 * least / math.Pi
}
