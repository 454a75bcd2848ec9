package floquet

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"epirepro/internal/blocks"
)

const (
	// firstLevel is the coarsest mesh whose result is compared with the next.
	firstLevel = 1
	// meshWork bounds the finest mesh, in units of n³ + 20 for each step.
	meshWork = 500_000
	// balancingRounds of Osborne's method are enough to bring unlike units within a small factor.
	balancingRounds = 8
)

// A block is some periodic matrices, cut down to one irreducible set of their rows and columns.
// Blocks are taken one at a time since, in one product, the fastest would drown the others.
type block struct {
	Season
	*propagator
	count int // of entries in all the matrices
	at    func(t float64, dst []float64)
}

// split returns the blocks of the n by n matrices that at stores side by side, each balanced.
func (s Season) split(n, matrices int, at func(t float64, dst []float64)) ([]block, error) {
	factors, err := s.tabulate(firstLevel+1, matrices*n*n, at)
	if err != nil {
		return nil, err
	}
	pattern, whole := meanModulus(factors, n), make([]float64, matrices*n*n)
	var all []block
	for _, set := range blocks.Split(pattern, n) {
		m := len(set)
		units := balance(blocks.Of(pattern, n, set), m)
		all = append(all, block{s, newPropagator(m), matrices * m * m, func(t float64, dst []float64) {
			at(t, whole)
			for k := range dst {
				matrix, i, j := k/(m*m), k/m%m, k%m
				dst[k] = whole[matrix*n*n+set[i]*n+set[j]] * units[j] / units[i]
			}
		}})
	}
	return all, nil
}

// balance returns units for the states in which each row of a weighs about as much as its column.
func balance(a []float64, n int) []float64 {
	units := slices.Repeat([]float64{1}, n)
	for range balancingRounds {
		for i := range n {
			var row, column float64
			for j := range n {
				if j != i {
					row, column = row+a[i*n+j]*units[j], column+a[j*n+i]/units[j]
				}
			}
			if row > 0 && column > 0 {
				units[i] = math.Sqrt(row / column)
			}
		}
	}
	return units
}

func (b block) factors(level int) ([]factor, error) { return b.tabulate(level, b.count, b.at) }

// isFinest reports that the mesh of the next level would cost too much.
func (b block) isFinest(level int) bool {
	steps := (coarsest + len(b.Breaks)) << (level + 1)
	return level > firstLevel && steps*(b.n*b.n*b.n+20) > meshWork
}

// exponents returns log(multiplier)/period for each multiplier, the largest real part first.
func (b block) exponents(factors []factor, matrix func(entries, a []float64)) ([]complex128, error) {
	m := b.monodromy(factors, matrix)
	if slices.ContainsFunc(m.a, func(v float64) bool { return v-v != 0 }) {
		return nil, ErrNotFinite
	}
	values := []complex128{complex(m.a[0], 0)}
	if b.n > 1 {
		var eigen mat.Eigen
		if !eigen.Factorize(mat.NewDense(b.n, b.n, m.a), mat.EigenNone) {
			return nil, errors.New("the eigenvalue iteration did not converge")
		}
		values = eigen.Values(nil)
	}
	for k, multiplier := range values {
		values[k] = complex((math.Log(cmplx.Abs(multiplier))+m.log)/b.Period, cmplx.Phase(multiplier)/b.Period)
	}
	slices.SortFunc(values, byRealPart)
	return values, nil
}

func byRealPart(a, b complex128) int {
	return cmp.Or(cmp.Compare(real(b), real(a)), cmp.Compare(imag(b), imag(a)))
}
