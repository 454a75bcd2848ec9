package ode

// lu factors a real or complex matrix in place. Unlike LAPACK's, it takes
// the scale of each row into account and skips the zeros of a sparse model.
type lu[T float64 | complex128] struct {
	a     []T // row by row; the diagonal of the factors holds reciprocals
	swaps []int
	scale []float64
	abs   func(T) float64
}

func newLU[T float64 | complex128](n int, abs func(T) float64) *lu[T] {
	return &lu[T]{a: make([]T, n*n), swaps: make([]int, n), scale: make([]float64, n), abs: abs}
}

// factor factors a + shift*I. Pivots are compared in units of their row's
// scale, which keeps the rounding errors of large states out of tiny ones.
// If the matrix is singular, solve gives numbers that are not finite.
func (m *lu[T]) factor(shift T, scale []float64) {
	n, a := len(scale), m.a
	copy(m.scale, scale)
	for k := range n {
		a[k*n+k] += shift
	}
	for k := range n {
		p, best := k, 0.0
		for i := k; i < n; i++ {
			if size := m.abs(a[i*n+k]) / m.scale[i]; size > best {
				p, best = i, size
			}
		}
		m.swaps[k] = p
		if p != k {
			m.scale[k], m.scale[p] = m.scale[p], m.scale[k]
			for j := range n {
				a[k*n+j], a[p*n+j] = a[p*n+j], a[k*n+j]
			}
		}
		a[k*n+k] = 1 / a[k*n+k]
		pivotRow := a[k*n+k+1 : (k+1)*n]
		for i := k + 1; i < n; i++ {
			if a[i*n+k] == 0 {
				continue
			}
			a[i*n+k] *= a[k*n+k]
			l, row := a[i*n+k], a[i*n+k+1:][:len(pivotRow)]
			for j, u := range pivotRow {
				row[j] -= l * u
			}
		}
	}
}

// solve replaces b with the solution.
func (m *lu[T]) solve(b []T) {
	n := len(b)
	for i, p := range m.swaps {
		b[i], b[p] = b[p], b[i]
		sum := b[i]
		for j, l := range m.a[i*n : i*n+i] {
			sum -= l * b[j]
		}
		b[i] = sum
	}
	for i := n - 1; i >= 0; i-- {
		sum, known := b[i], b[i+1:]
		for j, u := range m.a[i*n+i+1:][:len(known)] {
			sum -= u * known[j]
		}
		b[i] = sum * m.a[i*n+i]
	}
}
