package algebra

import (
	"math/bits"
	"slices"
)

// A Matrix is a list of rows. One that is square has at most 64.
type Matrix [][]Frac

// NewMatrix returns the matrix with the given entries.
func NewMatrix(rows, columns int, entry func(i, j int) Frac) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make([]Frac, columns)
		for j := range m[i] {
			m[i][j] = entry(i, j)
		}
	}
	return m
}

// Map returns the matrix of a function of each entry.
func (m Matrix) Map(f func(Frac) Frac) Matrix {
	mapped := make(Matrix, len(m))
	for i, row := range m {
		for _, entry := range row {
			mapped[i] = append(mapped[i], f(entry))
		}
	}
	return mapped
}

// Sub returns the rows and columns with the given indices.
func (m Matrix) Sub(indices []int) Matrix {
	return NewMatrix(len(indices), len(indices), func(i, j int) Frac { return m[indices[i]][indices[j]] })
}

// Mul returns the product m·n.
func (m Matrix) Mul(n Matrix) Matrix {
	return NewMatrix(len(m), len(n[0]), func(i, j int) Frac {
		sum := m[i][0].Mul(n[0][j])
		for k := 1; k < len(n); k++ {
			sum = sum.Add(m[i][k].Mul(n[k][j]))
		}
		return sum
	})
}

// Det returns the determinant, as the product of those of the diagonal blocks.
func (m Matrix) Det() Frac {
	product := m[0][0].ring.Int(1)
	for _, block := range m.Blocks() {
		product = product.Mul(m.Sub(block).laplace())
	}
	return product
}

// laplace expands a determinant with each minor computed once. It never divides, so it holds at
// every value of the variables, and it is quick where m is sparse.
func (m Matrix) laplace() Frac {
	r := m[0][0].ring
	minors := map[uint64]Frac{0: r.Int(1)} // of the last rows, by their columns
	var minor func(columns uint64) Frac
	minor = func(columns uint64) Frac {
		if known, ok := minors[columns]; ok {
			return known
		}
		r.Spend(len(m))
		sum := r.Int(0)
		for j, entry := range m[len(m)-bits.OnesCount64(columns)] {
			if columns>>j&1 == 0 || entry.IsZero() {
				continue
			}
			if bits.OnesCount64(columns&(1<<j-1))%2 == 1 {
				entry = entry.Neg()
			}
			sum = sum.Add(entry.Mul(minor(columns &^ (1 << j))))
		}
		minors[columns] = sum
		return sum
	}
	return minor(1<<len(m) - 1)
}

// Inverse returns m⁻¹.
func (m Matrix) Inverse() Matrix {
	return m.Solve(NewMatrix(len(m), len(m), func(i, j int) Frac {
		if i == j {
			return m[0][0].ring.Int(1)
		}
		return m[0][0].ring.Int(0)
	}))
}

// Solve returns m⁻¹b by Gaussian elimination. It abandons a singular matrix with ErrDivisionByZero.
func (m Matrix) Solve(b Matrix) Matrix {
	n := len(m)
	work := make(Matrix, n)
	for i := range work {
		work[i] = slices.Concat(m[i], b[i])
	}
	for k := range n {
		below := slices.IndexFunc(work[k:], func(row []Frac) bool { return !row[k].IsZero() })
		if below < 0 {
			Abandon(ErrDivisionByZero)
		}
		work[k], work[k+below] = work[k+below], work[k]
		for _, row := range work[k+1:] {
			multiple := row[k].Div(work[k][k])
			for j := k + 1; j < len(row); j++ {
				row[j] = row[j].Sub(multiple.Mul(work[k][j]))
			}
		}
	}
	x := make(Matrix, n)
	for i, row := range slices.Backward(work) {
		x[i] = row[n:]
		for column := range x[i] {
			for j := i + 1; j < n; j++ {
				x[i][column] = x[i][column].Sub(row[j].Mul(x[j][column]))
			}
			x[i][column] = x[i][column].Div(row[i])
		}
	}
	return x
}

// Blocks returns the indices of the diagonal blocks of m's block triangular form: the strongly
// connected parts of its graph. Their eigenvalues together are those of m.
func (m Matrix) Blocks() [][]int {
	reaches := make([]uint64, len(m))
	for i, row := range m {
		reaches[i] = 1 << i
		for j, entry := range row {
			if !entry.IsZero() {
				reaches[i] |= 1 << j
			}
		}
	}
	for k := range m { // Warshall's closure
		for i := range m {
			if reaches[i]>>k&1 == 1 {
				reaches[i] |= reaches[k]
			}
		}
	}
	var blocks [][]int
	for i := range m {
		at := slices.IndexFunc(blocks, func(block []int) bool { return reaches[block[0]] == reaches[i] })
		if at < 0 {
			at, blocks = len(blocks), append(blocks, nil)
		}
		blocks[at] = append(blocks[at], i)
	}
	return blocks
}

// Characteristic returns det(xI - m), where x is a variable that m does not have.
func (m Matrix) Characteristic(x Var) Frac {
	shifted := m.Map(Frac.Neg)
	for i, row := range shifted {
		row[i] = row[i].Add(row[i].ring.Of(x))
	}
	return shifted.Det()
}

// Hurwitz returns the kth Hurwitz determinant of Σ c[i] xⁱ.
func Hurwitz(c []Frac, k int) Frac {
	n := len(c) - 1
	return NewMatrix(k, k, func(i, j int) Frac {
		if at := n - (2*j - i + 1); 0 <= at && at <= n {
			return c[at]
		}
		return c[0].ring.Int(0)
	}).Det()
}
