package stability

import (
	"cmp"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/caputo"
)

// withOrder judges x by Matignon's condition: it is stable if every eigenvalue has |arg λ| > απ/2.
func withOrder(c *analysis.Case, x []float64, space structure.Subspace, α float64) (*Linearization, error) {
	l, err := Ordinary(c, x, space)
	if err != nil || len(l.Inner) == 0 {
		return l, err
	}
	exponents := exponentsOf(l.Inner, α)
	clearNoise(exponents, l.Noise/α)
	l.Verdict, l.Leading = verdict(exponents), exponents[0]
	return l, nil
}

// exponentsOf returns, for each eigenvalue, a number whose real part has the sign of its growth at
// the order α. The largest real part comes first.
func exponentsOf(eigenvalues []complex128, α float64) []complex128 {
	exponents := make([]complex128, len(eigenvalues))
	for k, λ := range eigenvalues {
		exponents[k] = caputo.Exponent(λ, α)
	}
	slices.SortFunc(exponents, byRealPart)
	return exponents
}

func byRealPart(a, b complex128) int {
	return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
}
