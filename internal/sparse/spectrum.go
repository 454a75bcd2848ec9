package sparse

import (
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/numeric"
)

// Components returns the sets of indices that all reach one another through entries that are not 0,
// each sorted, by their first index. Ordered by them the matrix is block triangular, so its eigenvalues
// are those of their blocks. The method is Tarjan's (1972).
func (a *Matrix) Components() (sets [][]int) {
	const finished = math.MaxInt
	var stack []int
	reaches := make([]int, a.N()) // the lowest place on the stack that each index leads to, from 1
	var visit func(i int)
	visit = func(i int) {
		stack = append(stack, i)
		place, row := len(stack), a.Row(i)
		reaches[i] = place
		for k, j := range row.Indices {
			if row.Values[k] == 0 {
				continue
			}
			if reaches[j] == 0 {
				visit(j)
			}
			reaches[i] = min(reaches[i], reaches[j])
		}
		if reaches[i] < place {
			return
		}
		set := slices.Sorted(slices.Values(stack[place-1:]))
		for _, j := range set {
			reaches[j] = finished
		}
		sets, stack = append(sets, set), stack[:place-1]
	}
	for i := range reaches {
		if reaches[i] == 0 {
			visit(i)
		}
	}
	slices.SortFunc(sets, func(a, b []int) int { return a[0] - b[0] })
	return sets
}

func (a *Matrix) diagonalBlocks() (blocks []*Matrix) {
	places := slices.Repeat([]int{-1}, a.N())
	for _, set := range a.Components() {
		for k, i := range set {
			places[i] = k
		}
		blocks = append(blocks, a.block(set, func(column int) int { return places[column] }))
		for _, i := range set {
			places[i] = -1
		}
	}
	return blocks
}

// Eigenvalues returns them all, the largest real part first, by the QR algorithm on each diagonal block.
func Eigenvalues(a *Matrix) ([]complex128, error) {
	values, _, err := eigenvaluesByBlock(a, func(*Matrix) bool { return true })
	return values, err
}

// The largest blocks for which the QR algorithm is about as quick as iteration.
const (
	directBlock   = 150
	directMetzler = 30
)

// Leading returns the eigenvalues from the right, as far as none is known to be missing, and whether
// that is all of them. A large block gives only its rightmost one, or pair.
func Leading(a *Matrix) (values []complex128, isWhole bool, err error) {
	return eigenvaluesByBlock(a, func(block *Matrix) bool {
		return block.N() <= directMetzler || block.N() <= directBlock && !block.IsMetzler()
	})
}

func eigenvaluesByBlock(a *Matrix, isDirect func(*Matrix) bool) (values []complex128, isWhole bool, err error) {
	if !numeric.Finite(a.Values...) {
		return nil, false, numeric.ErrNotSmooth
	}
	floor := math.Inf(-1)
	for _, block := range a.diagonalBlocks() {
		var found []complex128
		switch n := block.N(); {
		case n == 1:
			found = []complex128{complex(block.Values[0], 0)}
		case isDirect(block):
			found, err = numeric.Eigenvalues(block.Dense(), n)
		default:
			found, err = rightmostOf(block)
			floor = max(floor, real(found[0]))
		}
		if err != nil {
			return nil, false, err
		}
		values = append(values, found...)
	}
	values = slices.DeleteFunc(values, func(z complex128) bool { return real(z) < floor })
	numeric.SortEigenvalues(values)
	return values, math.IsInf(floor, -1), nil
}

// rightmostOf returns one real eigenvalue of an irreducible matrix, or a conjugate pair.
func rightmostOf(a *Matrix) ([]complex128, error) {
	a = balanced(a)
	if a.IsMetzler() {
		root, err := Abscissa(a)
		return []complex128{complex(root, 0)}, err
	}
	z, err := searchRightmost(a)
	if imag(z) == 0 {
		return []complex128{z}, err
	}
	return []complex128{z, cmplx.Conj(z)}, err
}

// balanceSweeps is enough to undo the units of the states, which is all that is needed.
const balanceSweeps = 10

// balanced returns D⁻¹A D, with each row about as large as its column (Osborne 1960). The matrix must be irreducible.
func balanced(a *Matrix) *Matrix {
	b := &Matrix{a.Pattern, slices.Clone(a.Values)}
	rows, columns := make([]float64, a.N()), make([]float64, a.N())
	for range balanceSweeps {
		clear(rows)
		clear(columns)
		for i := range rows {
			for k := b.Start[i] + 1; k < b.Start[i+1]; k++ {
				rows[i] += math.Abs(b.Values[k])
				columns[b.Columns[k]] += math.Abs(b.Values[k])
			}
		}
		scales := rows
		for i := range scales { // half of Osborne's step, since all move at once
			scales[i] = math.Pow(rows[i], 0.25) / math.Pow(columns[i], 0.25)
		}
		for i := range scales {
			for k := b.Start[i] + 1; k < b.Start[i+1]; k++ {
				b.Values[k] *= scales[b.Columns[k]] / scales[i]
			}
		}
	}
	return b
}
