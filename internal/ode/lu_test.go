package ode

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"
)

// BenchmarkLU factors the matrix of a chain of stages and solves with it, here and in gonum.
// docs/architecture.md quotes it.
func BenchmarkLU(b *testing.B) {
	for _, n := range []int{8, 200} {
		chain := make([]float64, n*n)
		for i := range n {
			chain[i*n+i] = 2
			chain[(i+1)%n*n+i] = -1
		}
		ones, x := slices.Repeat([]float64{1}, n), make([]float64, n)
		m := newLU(n, math.Abs)
		b.Run(fmt.Sprint("ours/", n), func(b *testing.B) {
			for b.Loop() {
				copy(m.a, chain)
				copy(x, ones)
				m.factor(0, ones)
				m.solve(x)
			}
		})
		b.Run(fmt.Sprint("gonum/", n), func(b *testing.B) {
			var lapack gonum.Implementation
			for b.Loop() {
				copy(m.a, chain)
				copy(x, ones)
				lapack.Dgetrf(n, n, m.a, n, m.swaps)
				lapack.Dgetrs(blas.NoTrans, n, 1, m.a, n, m.swaps, x, 1)
			}
		})
	}
}
