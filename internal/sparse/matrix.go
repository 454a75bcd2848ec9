// Package sparse holds the linear algebra of large models, whose matrices are mostly zeros:
// factorisations, diagonal blocks and leading eigenvalues. It knows nothing of epidemics.
package sparse

import (
	"math"
	"slices"
)

// A Vector lists some entries. The others are 0.
type Vector struct {
	Indices []int
	Values  []float64
}

// VectorOf lists the entries of x that are not 0.
func VectorOf(x []float64) (v Vector) {
	for i, value := range x {
		if value != 0 {
			v.Indices, v.Values = append(v.Indices, i), append(v.Values, value)
		}
	}
	return v
}

// Dense returns all n entries.
func (v Vector) Dense(n int) []float64 {
	x := make([]float64, n)
	v.AddTo(x, 1)
	return x
}

// AddTo adds a multiple of v to x.
func (v Vector) AddTo(x []float64, factor float64) {
	for k, i := range v.Indices {
		x[i] += factor * v.Values[k]
	}
}

// Weigh returns Σ vᵢxᵢ, and its size before cancellation, Σ |vᵢxᵢ|.
func (v Vector) Weigh(x []float64) (total, gross float64) {
	for k, i := range v.Indices {
		total += v.Values[k] * x[i]
		gross += math.Abs(v.Values[k] * x[i])
	}
	return total, gross
}

// A Pattern says where the entries of a square matrix are. Those of row i are numbered from Start[i]
// up to Start[i+1], and the first of them is on the diagonal.
type Pattern struct{ Start, Columns []int }

// N returns the number of rows.
func (p Pattern) N() int { return len(p.Start) - 1 }

// A Matrix is square, and stored by compressed rows.
type Matrix struct {
	Pattern
	Values []float64
}

// Row returns row i in the matrix's own memory.
func (a *Matrix) Row(i int) Vector {
	from, to := a.Start[i], a.Start[i+1]
	return Vector{a.Columns[from:to], a.Values[from:to]}
}

// Diagonal returns entry (i, i).
func (a *Matrix) Diagonal(i int) float64 { return a.Values[a.Start[i]] }

// Build makes an n by n matrix a row at a time. Values that are added in one place are summed, and
// those for a negative column are dropped. The capacity is a guess at the number of entries.
func Build(n, capacity int, fill func(row int, add func(column int, value float64))) *Matrix {
	a := &Matrix{Pattern{make([]int, 1, n+1), make([]int, 0, n+capacity)}, make([]float64, 0, n+capacity)}
	places, first := slices.Repeat([]int{-1}, n), 0
	add := func(column int, value float64) {
		switch {
		case column < 0:
		case places[column] >= first:
			a.Values[places[column]] += value
		default:
			places[column] = len(a.Values)
			a.Columns, a.Values = append(a.Columns, column), append(a.Values, value)
		}
	}
	for i := range n {
		first = len(a.Values)
		add(i, 0)
		fill(i, add)
		a.Start = append(a.Start, len(a.Values))
	}
	return a
}

// FromDense lists the entries of an n by n matrix, given row by row, that are not 0.
func FromDense(a []float64, n int) *Matrix {
	return Build(n, n, func(i int, add func(int, float64)) {
		for j, v := range a[i*n:][:n] {
			if v != 0 {
				add(j, v)
			}
		}
	})
}

// Dense returns every entry, row by row.
func (a *Matrix) Dense() []float64 {
	n := a.N()
	dense := make([]float64, n*n)
	for i := range n {
		a.Row(i).AddTo(dense[i*n:], 1)
	}
	return dense
}

// Places returns, for each index below n, its place in a list, or -1.
func Places(list []int, n int) []int {
	places := slices.Repeat([]int{-1}, n)
	for k, i := range list {
		places[i] = k
	}
	return places
}

// Block returns the given rows and columns, without the entries that are 0.
func (a *Matrix) Block(index []int) *Matrix {
	places := Places(index, a.N())
	return a.block(index, func(column int) int { return places[column] })
}

func (a *Matrix) block(rows []int, place func(column int) int) *Matrix {
	return Build(len(rows), len(rows), func(i int, add func(int, float64)) {
		row := a.Row(rows[i])
		for k, j := range row.Indices {
			if row.Values[k] != 0 {
				add(place(j), row.Values[k])
			}
		}
	})
}

// Combine returns αA + βB.
func Combine(α float64, a *Matrix, β float64, b *Matrix) *Matrix {
	return Build(a.N(), max(len(a.Values), len(b.Values)), func(i int, add func(int, float64)) {
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			add(a.Columns[k], α*a.Values[k])
		}
		for k := b.Start[i]; k < b.Start[i+1]; k++ {
			add(b.Columns[k], β*b.Values[k])
		}
	})
}

// Identity returns that of order n.
func Identity(n int) *Matrix {
	return Build(n, 0, func(i int, add func(int, float64)) { add(i, 1) })
}

// Times writes A x to dst.
func (a *Matrix) Times(x, dst []float64) {
	for i := range dst {
		row, sum := a.Row(i), 0.0
		for k, j := range row.Indices {
			sum += row.Values[k] * x[j]
		}
		dst[i] = sum
	}
}

// TransposedTimes writes Aᵀx to dst.
func (a *Matrix) TransposedTimes(x, dst []float64) {
	clear(dst)
	for i, v := range x {
		a.Row(i).AddTo(dst, v)
	}
}

// Find returns the first entry that passes a test.
func (a *Matrix) Find(test func(row, column int, value float64) bool) (row, column int, found bool) {
	for i := range a.N() {
		for k := a.Start[i]; k < a.Start[i+1]; k++ {
			if test(i, a.Columns[k], a.Values[k]) {
				return i, a.Columns[k], true
			}
		}
	}
	return 0, 0, false
}

// IsMetzler reports that no entry off the diagonal is negative.
func (a *Matrix) IsMetzler() bool {
	_, _, found := a.Find(func(i, j int, v float64) bool { return i != j && v < 0 })
	return !found
}
