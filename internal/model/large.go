package model

import "epirepro/internal/sparse"

// mostDense is the number of states up to which dense matrices are quicker than sparse ones.
const mostDense = 48

// IsLarge reports that the model is worked on with sparse matrices.
func (m *System) IsLarge() bool { return m.N > mostDense }

// SparseJacobian returns the given rows and columns of ∂f/∂x. Its pattern is the same at every x.
func (m *Instance) SparseJacobian(t float64, x []float64, states []int) *sparse.Matrix {
	return m.sparseJacobian(t, x, states, nil)
}

// JacobianWith is SparseJacobian at time 0, with the rows of some states replaced.
func (m *Instance) JacobianWith(x []float64, states []int, replaced map[int]sparse.Vector) *sparse.Matrix {
	return m.sparseJacobian(0, x, states, replaced)
}

func (m *Instance) sparseJacobian(t float64, x []float64, states []int, replaced map[int]sparse.Vector) *sparse.Matrix {
	partials, places, count := m.Partials(t, x), sparse.Places(states, m.N), 0
	for _, i := range states {
		count += m.rowStart[i+1] - m.rowStart[i]
	}
	return sparse.Build(len(states), count, func(row int, add func(int, float64)) {
		i := states[row]
		if other, isReplaced := replaced[i]; isReplaced {
			for k, j := range other.Indices {
				add(places[j], other.Values[k])
			}
			return
		}
		for k := m.rowStart[i]; k < m.rowStart[i+1]; k++ {
			add(places[m.Entries[k].Column], partials[k])
		}
	})
}

// GrossDiagonal returns the size before cancellation of each ∂fᵢ/∂xᵢ, at the last Jacobian's point.
func (m *Instance) GrossDiagonal() []float64 {
	gross := make([]float64, m.N)
	m.partials.Gross(m.entries)
	for k, e := range m.Entries {
		if e.Row == e.Column {
			gross[e.Row] = m.entries[k]
		}
	}
	return gross
}

// RowStarts returns where each of n rows begins in entries that are sorted by row, and then their number.
func RowStarts(entries []Entry, n int) []int {
	starts := make([]int, n+1)
	for _, e := range entries {
		starts[e.Row+1]++
	}
	for i := range n {
		starts[i+1] += starts[i]
	}
	return starts
}

// sparseHolding returns the Jacobian of a large model with some states kept where they start, or nil for a small one.
func (m *Instance) sparseHolding(held []int) func(t float64, x []float64) *sparse.Matrix {
	if !m.IsLarge() {
		return nil
	}
	return func(t float64, x []float64) *sparse.Matrix {
		partials, places := m.Partials(t, x), sparse.Places(held, m.N)
		return sparse.Build(m.N, len(partials), func(i int, add func(int, float64)) {
			for k := m.rowStart[i]; k < m.rowStart[i+1]; k++ {
				if j := m.Entries[k].Column; places[i] < 0 && places[j] < 0 {
					add(j, partials[k])
				}
			}
		})
	}
}
