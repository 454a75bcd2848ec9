package numeric

import (
	"math/big"
	"math/cmplx"
)

// Polynomial returns the coefficients after the leading 1 of Π (λ - rootᵢ), and the error of each
// when the roots are uncertain by noise.
func Polynomial(roots []complex128, noise float64) (coefficients, bounds []float64) {
	p, size := []complex128{1}, []float64{1}
	for _, z := range roots {
		p, size = append(p, 0), append(size, 0)
		for k := len(p) - 1; k > 0; k-- {
			p[k] -= z * p[k-1]
			size[k] += cmplx.Abs(z) * size[k-1]
		}
	}
	for k := 1; k < len(p); k++ {
		coefficients = append(coefficients, real(p[k]))
		bounds = append(bounds, noise*float64(len(p))*size[k-1])
	}
	return coefficients, bounds
}

// routhBits is the precision of Routh's table, whose differences cancel too heavily for float64.
const routhBits = 400

// Hurwitz returns the Hurwitz determinants of a monic polynomial, as running products down the
// first column of Routh's table (Gantmacher 1959, chapter 15). The roots all have negative real
// parts exactly when the determinants are all positive. The list ends early at one that is 0.
func Hurwitz(coefficients []float64) []float64 {
	if !Finite(coefficients...) {
		return nil
	}
	above, row := []*big.Float{wide(1)}, []*big.Float(nil)
	for k, a := range coefficients {
		if k%2 == 0 {
			row = append(row, wide(a))
		} else {
			above = append(above, wide(a))
		}
	}
	var determinants []float64
	product := wide(1)
	for len(row) > 0 {
		product.Mul(product, row[0])
		d, _ := product.Float64()
		determinants = append(determinants, d)
		if row[0].Sign() == 0 {
			break
		}
		above, row = row, nextRouthRow(above, row)
	}
	return determinants
}

func wide(v float64) *big.Float { return big.NewFloat(v).SetPrec(routhBits) }

// nextRouthRow returns the entries aboveⱼ₊₁ - above₀ rowⱼ₊₁ / row₀.
func nextRouthRow(above, row []*big.Float) []*big.Float {
	next := make([]*big.Float, len(above)-1)
	for j := range next {
		next[j] = wide(0).Set(above[j+1])
		if j+1 < len(row) {
			term := wide(0).Mul(above[0], row[j+1])
			next[j].Sub(next[j], term.Quo(term, row[0]))
		}
	}
	return next
}
