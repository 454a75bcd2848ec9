package dde

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// shortDelay is the product of delay and rate below which the equations without their delays give
// better candidates than collocation, whose entries grow as 1/τ and swamp the rates.
const shortDelay = 1e-6

// laggedStates returns the states whose past the equations read.
func (c *characteristic) laggedStates() []int {
	var states []int
	for _, term := range c.delayed {
		for k, entry := range term.Matrix {
			if entry != 0 {
				states = append(states, k%c.n)
			}
		}
	}
	slices.Sort(states)
	return slices.Compact(states)
}

// candidates returns approximate roots: the eigenvalues of the generator d/dθ on histories over
// [-τ, 0], each lagged state a polynomial through the given number of Chebyshev nodes before 0.
func (c *characteristic) candidates(nodes int) []complex128 {
	if c.longest*c.rate < shortDelay {
		sum := slices.Clone(c.present)
		for _, term := range c.delayed {
			for k, entry := range term.Matrix {
				sum[k] += entry
			}
		}
		return eigenvalues(sum, c.n)
	}
	lagged := c.laggedStates()
	size := c.n + nodes*len(lagged)
	a := make([]float64, size*size)
	for i := range c.n {
		copy(a[i*size:], c.present[i*c.n:][:c.n])
	}
	grid := newChebyshev(nodes, c.longest)
	for column, state := range lagged {
		place := func(node int) int {
			if node == 0 {
				return state
			}
			return c.n + column*nodes + node - 1
		}
		for _, term := range c.delayed {
			for node, weight := range grid.interpolation(-term.Delay) {
				for i := range c.n {
					a[i*size+place(node)] += weight * term.Matrix[i*c.n+state]
				}
			}
		}
		for row := 1; row <= nodes; row++ {
			for node, weight := range grid.differentiation(row) {
				a[place(row)*size+place(node)] = weight
			}
		}
	}
	return eigenvalues(a, size)
}

// chebyshev is the extremal nodes from 0 down to -length, with their barycentric weights.
type chebyshev struct{ nodes, weights []float64 }

func newChebyshev(degree int, length float64) chebyshev {
	var c chebyshev
	for k := range degree + 1 {
		c.nodes = append(c.nodes, length*(math.Cos(math.Pi*float64(k)/float64(degree))-1)/2)
		c.weights = append(c.weights, float64(1-2*(k%2)))
	}
	c.weights[0] /= 2
	c.weights[degree] /= 2
	return c
}

// interpolation returns the weight of each node in the value at θ.
func (c chebyshev) interpolation(θ float64) []float64 {
	row := make([]float64, len(c.nodes))
	if k := slices.Index(c.nodes, θ); k >= 0 {
		row[k] = 1
		return row
	}
	sum := 0.0
	for k, node := range c.nodes {
		row[k] = c.weights[k] / (θ - node)
		sum += row[k]
	}
	for k := range row {
		row[k] /= sum
	}
	return row
}

// differentiation returns the weight of each node in the slope at node i.
func (c chebyshev) differentiation(i int) []float64 {
	row := make([]float64, len(c.nodes))
	for k, node := range c.nodes {
		if k != i {
			row[k] = c.weights[k] / c.weights[i] / (c.nodes[i] - node)
			row[i] -= row[k]
		}
	}
	return row
}

// eigenvalues overwrites a. It returns them sorted, or nil if the iteration fails.
func eigenvalues(a []float64, n int) []complex128 {
	re, im, work := make([]float64, n), make([]float64, n), make([]float64, 4*n)
	matrix, none := blas64.General{Rows: n, Cols: n, Stride: n, Data: a}, blas64.General{Stride: 1}
	if lapack64.Geev(lapack.LeftEVNone, lapack.RightEVNone, matrix, re, im, none, none, work, len(work)) > 0 {
		return nil
	}
	values := make([]complex128, n)
	for i := range values {
		values[i] = complex(re[i], im[i])
	}
	sortRoots(values)
	return values
}
