package sparse

import (
	"cmp"
	"math"
	"slices"
)

// A Scalar is a real or complex number.
type Scalar interface{ float64 | complex128 }

func magnitude[T Scalar](v T) float64 {
	if z, isComplex := any(v).(complex128); isComplex {
		return math.Abs(real(z)) + math.Abs(imag(z))
	}
	return math.Abs(any(v).(float64))
}

// diagonalShare is how small a diagonal pivot may be beside the largest in its row. Any other pivot
// spoils the order that keeps the factors sparse. It is the default of Davis's KLU.
const diagonalShare = 1e-3

// An LU is a square matrix factorised a row at a time, in work proportional to the arithmetic
// (Gilbert and Peierls 1988). Its memory is reused, and so is its order while the pattern is the same.
type LU[T Scalar] struct {
	// DiagonalShare, if not 0, stands in for the usual one.
	DiagonalShare float64

	pattern Pattern
	rows    []int // the row of each step
	pivots  []int // and its column
	steps   []int // the step of each column, or -1
	inverse []T   // of each pivot

	// For each step: the multiples of earlier steps that were taken from its row, and what was left of
	// it beside the pivot, by column.
	lower, upper triangle[T]

	row           []T   // the one being eliminated, by column
	seen          []int // 1 more than the last step whose row had the column
	pending, rest []int // that row's earlier steps, sorted, and its other columns
	cancellation  float64
}

type triangle[T Scalar] struct {
	start, indices []int
	values         []T
}

func (t *triangle[T]) reset(capacity int) {
	t.indices, t.values = slices.Grow(t.indices[:0], capacity), slices.Grow(t.values[:0], capacity)
	t.start = append(t.start[:0], 0)
}

func (t *triangle[T]) add(index int, value T) {
	t.indices, t.values = append(t.indices, index), append(t.values, value)
}

func (t *triangle[T]) endRow() { t.start = append(t.start, len(t.values)) }

func (t *triangle[T]) row(step int) ([]int, []T) {
	from, to := t.start[step], t.start[step+1]
	return t.indices[from:to], t.values[from:to]
}

// Factor factorises the matrix with those entries, and reports whether it can be inverted. The
// pattern must not be changed afterwards.
func (f *LU[T]) Factor(p Pattern, values []T) bool { return f.factor(p, values, f.choosePivot) }

// FactorM is Factor for a matrix with no positive entry off its diagonal. It reports whether that is a
// non-singular M-matrix, which is so exactly when every diagonal pivot is positive (Berman and
// Plemmons 1994, chapter 6). The factors then solve without cancellation.
func FactorM(f *LU[float64], p Pattern, values []float64) bool {
	return f.factor(p, values, func(diagonal int) int {
		if f.row[diagonal] > 0 {
			return diagonal
		}
		return -1
	})
}

// Cancellation returns the least ratio of a pivot to the entry that was in its place, or to the largest
// in its row if there was none. Near the machine's precision, the matrix is singular but for rounding.
func (f *LU[T]) Cancellation() float64 { return f.cancellation }

func (f *LU[T]) factor(p Pattern, values []T, choose func(diagonal int) int) bool {
	f.prepare(p)
	for step, i := range f.rows {
		columns, entries := p.Columns[p.Start[i]:p.Start[i+1]], values[p.Start[i]:p.Start[i+1]]
		f.eliminate(step, columns, entries)
		pivot := choose(i)
		if pivot < 0 {
			return false
		}
		f.pivots[step], f.steps[pivot], f.inverse[step] = pivot, step, 1/f.row[pivot]
		f.cancellation = min(f.cancellation, magnitude(f.row[pivot])/sizeAt(pivot, columns, entries))
		for _, j := range f.rest {
			if j != pivot && f.row[j] != 0 {
				f.upper.add(j, f.row[j])
			}
			f.row[j] = 0
		}
		f.upper.endRow()
	}
	return true
}

func sizeAt[T Scalar](column int, columns []int, entries []T) (size float64) {
	if k := slices.Index(columns, column); k >= 0 && entries[k] != 0 {
		return magnitude(entries[k])
	}
	for _, v := range entries {
		size = max(size, magnitude(v))
	}
	return size
}

func (f *LU[T]) prepare(p Pattern) {
	if !slices.Equal(p.Start, f.pattern.Start) || !slices.Equal(p.Columns, f.pattern.Columns) {
		n := p.N()
		f.pattern, f.rows = p, eliminationOrder(p)
		f.pivots, f.steps, f.seen = make([]int, n), make([]int, n), make([]int, n)
		f.inverse, f.row = make([]T, n), make([]T, n)
	}
	for j := range f.steps {
		f.steps[j], f.seen[j], f.row[j] = -1, 0, 0
	}
	f.lower.reset(len(p.Columns))
	f.upper.reset(len(p.Columns))
	f.cancellation = 1
}

// eliminate takes from a row the multiples of earlier rows that clear their pivots' columns.
func (f *LU[T]) eliminate(step int, columns []int, entries []T) {
	row, seen, mark := f.row, f.seen, step+1
	f.pending, f.rest = f.pending[:0], f.rest[:0]
	for k, j := range columns {
		row[j], seen[j] = entries[k], mark
		if f.steps[j] >= 0 {
			f.pending = append(f.pending, f.steps[j])
		} else {
			f.rest = append(f.rest, j)
		}
	}
	slices.Sort(f.pending)
	for next := 0; next < len(f.pending); next++ {
		earlier := f.pending[next]
		multiple := row[f.pivots[earlier]] * f.inverse[earlier]
		row[f.pivots[earlier]] = 0
		if multiple == 0 {
			continue
		}
		f.lower.add(earlier, multiple)
		indices, values := f.upper.row(earlier)
		for k, j := range indices {
			row[j] -= multiple * values[k]
			if seen[j] != mark {
				seen[j] = mark
				f.fillIn(j)
			}
		}
	}
	f.lower.endRow()
}

func (f *LU[T]) fillIn(column int) {
	if step := f.steps[column]; step >= 0 {
		at, _ := slices.BinarySearch(f.pending, step)
		f.pending = slices.Insert(f.pending, at, step)
	} else {
		f.rest = append(f.rest, column)
	}
}

// choosePivot returns -1 if the row is 0, or not finite.
func (f *LU[T]) choosePivot(diagonal int) int {
	pivot, largest := -1, 0.0
	for _, j := range f.rest {
		size := magnitude(f.row[j])
		if math.IsNaN(size - size) {
			return -1
		}
		if size > largest {
			pivot, largest = j, size
		}
	}
	if pivot >= 0 && magnitude(f.row[diagonal]) >= cmp.Or(f.DiagonalShare, diagonalShare)*largest {
		return diagonal
	}
	return pivot
}

// Solve overwrites b with A⁻¹b.
func (f *LU[T]) Solve(b []T) {
	y := f.row
	for step, i := range f.rows {
		y[step] = b[i] - f.lower.dot(step, y)
	}
	for step, j := range slices.Backward(f.pivots) {
		b[j] = (y[step] - f.upper.dot(step, b)) * f.inverse[step]
	}
}

// SolveTransposed overwrites b with A⁻ᵀb.
func (f *LU[T]) SolveTransposed(b []T) {
	y := f.row
	for step, j := range f.pivots {
		y[step] = b[j] * f.inverse[step]
		f.upper.subtract(step, y[step], b)
	}
	for step, i := range slices.Backward(f.rows) {
		b[i] = y[step]
		f.lower.subtract(step, y[step], y)
	}
}

func (t *triangle[T]) dot(step int, x []T) (sum T) {
	indices, values := t.row(step)
	for k, j := range indices {
		sum += values[k] * x[j]
	}
	return sum
}

func (t *triangle[T]) subtract(step int, multiple T, x []T) {
	indices, values := t.row(step)
	for k, j := range indices {
		x[j] -= multiple * values[k]
	}
}
