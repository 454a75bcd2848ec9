package continuation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// workspace holds the linear system of one Newton step.
type workspace struct {
	g, gx, gλ []float64
	free      []int          // the unknowns: the states that are not zero, and λ
	matrix    blas64.General // its first row is the normal, the others are equations
	rhs       []float64
	swaps     []int
}

func newWorkspace(n int) workspace {
	return workspace{
		g: make([]float64, n), gx: make([]float64, n*n), gλ: make([]float64, n),
		matrix: blas64.General{Data: make([]float64, (n+1)*(n+1))},
		swaps:  make([]int, n+1),
	}
}

// scale returns the unit of each coordinate at u: for a state its size, and
// for λ its size too, kept between a small and a large part of the range.
func (t *tracer) scale(u vector) vector {
	s, width := slices.Clone(u), t.High-t.Low
	s[t.N] = min(math.Abs(u.λ()), width)
	if t.Low <= 0 && t.High >= 0 {
		s[t.N] = max(s[t.N], leastScale*width)
	}
	return s
}

// relative returns d in units of scale, with 0 for the states that are zero.
func relative(d, scale vector) vector {
	r := make(vector, len(d))
	for i, s := range scale {
		if s != 0 {
			r[i] = d[i] / s
		}
	}
	return r
}

// distance returns the largest relative difference between u and v.
func (t *tracer) distance(u, v vector) float64 { return maxAbs(relative(difference(v, u), t.scale(u))) }

// axis returns the normal that holds coordinate i fixed.
func (t *tracer) axis(i int) vector {
	normal := make(vector, t.N+1)
	normal[i] = 1
	return normal
}

// linearise builds and factors Newton's system at u, in relative units, for a
// step at right angles to normal. The equations of states that are zero read
// 0 = 0 and drop out, whichever rows they are in. It returns the largest
// residual relative to the terms of its equation, and false if singular.
func (t *tracer) linearise(u, normal vector) (residual float64, ok bool) {
	scale := t.scale(u)
	t.free = t.free[:0]
	for i, s := range scale {
		if s != 0 {
			t.free = append(t.free, i)
		}
	}
	t.Residual(u.x(), u.λ(), t.g)
	t.Jacobian(u.x(), u.λ(), t.gx, t.gλ)

	m, data := len(t.free), t.matrix.Data
	for c, j := range t.free {
		data[c] = normal[j]
	}
	t.rhs = append(t.rhs[:0], 0)
	for i, g := range t.g {
		row := data[len(t.rhs)*m:][:m]
		for c, j := range t.free[:m-1] {
			row[c] = t.gx[i*t.N+j] * scale[j]
		}
		row[m-1] = t.gλ[i] * scale.λ()
		size := maxAbs(row)
		if size == 0 && g == 0 {
			continue
		}
		if !allFinite(row) || !isFinite(g/size) {
			return 0, false
		}
		for c := range row {
			row[c] /= size
		}
		t.rhs = append(t.rhs, -g/size)
	}
	if len(t.rhs) < m {
		return 0, false
	}
	t.matrix.Rows, t.matrix.Cols, t.matrix.Stride = len(t.rhs), m, m
	lapack64.Getrf(t.matrix, t.swaps[:m])
	for c := range m {
		if !(math.Abs(data[c*m+c]) > smallestPivot) {
			return 0, false
		}
	}
	return maxAbs(t.rhs), true
}

// solve solves the factored system for rhs, which it overwrites. Equations
// that were not needed as pivots are ignored.
func (t *tracer) solve() vector {
	substitute(t.matrix, t.swaps, t.rhs)
	δ := make(vector, t.N+1)
	for c, j := range t.free {
		δ[j] = t.rhs[c]
	}
	return δ
}

// substitute replaces b with the solution of the system that has these LU factors.
func substitute(lu blas64.General, swaps []int, b []float64) {
	for i, p := range swaps[:lu.Cols] {
		b[i], b[p] = b[p], b[i]
	}
	factor := blas64.Triangular{Uplo: blas.Lower, Diag: blas.Unit, N: lu.Cols, Stride: lu.Stride, Data: lu.Data}
	x := blas64.Vector{N: lu.Cols, Inc: 1, Data: b}
	blas64.Trsv(blas.NoTrans, factor, x)
	factor.Uplo, factor.Diag = blas.Upper, blas.NonUnit
	blas64.Trsv(blas.NoTrans, factor, x)
}

// correct moves a guess onto the branch, at right angles to normal, which is
// in relative units. The tangent it returns is on the side of normal. With
// prune set, states that prove to be rounding error become zero.
func (t *tracer) correct(guess, normal vector, prune bool) (node, bool) {
	u, last := slices.Clone(guess), math.Inf(1)
	for range maxNewton {
		residual, ok := t.linearise(u, normal)
		if !ok {
			break
		}
		δ, scale := t.solve(), t.scale(u)
		if normal.λ() == 1 && maxAbs(normal.x()) == 0 {
			δ[t.N] = 0 // exactly, so that the ends of the range are met
		}
		size := maxAbs(δ)
		for i := range u {
			u[i] += δ[i] * scale[i]
			if prune && i < t.N && math.Abs(1+δ[i]) < prunedShare {
				u[i] = 0
			}
		}
		if !(size < wildCorrection) || slices.Min(u.x()) < 0 {
			break
		}
		atRounding := size < nearlyConverged && size > last/2
		if residual < smallResidual && (size < converged || atRounding) {
			return node{u: u, tangent: t.tangent()}, true
		}
		last = size
	}
	return node{}, false
}

// tangent returns the direction of the branch where it was last linearised.
func (t *tracer) tangent() vector {
	clear(t.rhs)
	t.rhs[0] = 1
	return normalised(t.solve())
}

// nullVector returns the x that dG/dx all but annihilates at u, by inverse iteration.
func (t *tracer) nullVector(u vector) (v vector, ok bool) {
	t.Jacobian(u.x(), u.λ(), t.gx, t.gλ)
	if !allFinite(t.gx) {
		return nil, false
	}
	lu := blas64.General{Rows: t.N, Cols: t.N, Stride: t.N, Data: t.gx}
	lapack64.Getrf(lu, t.swaps[:t.N])
	v = make(vector, t.N+1)
	for i := range t.N {
		v[i] = 1 / float64(i+1)
		if lu.Data[i*t.N+i] == 0 {
			lu.Data[i*t.N+i] = standInPivot
		}
	}
	for range inverseIteration {
		substitute(lu, t.swaps, v.x())
		v = normalised(v)
	}
	return v, allFinite(v)
}

// normalised scales v in place so that its largest entry is ±1.
func normalised(v vector) vector {
	floats.Scale(1/maxAbs(v), v)
	return v
}

func difference(u, v vector) vector { return floats.SubTo(make(vector, len(u)), u, v) }

// along returns u + h d.
func along(u vector, h float64, d vector) vector {
	return floats.AddScaledTo(make(vector, len(u)), u, h, d)
}

func maxAbs(v []float64) float64 {
	largest := 0.0
	for _, x := range v {
		largest = max(largest, math.Abs(x))
	}
	return largest
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func allFinite(v []float64) bool { return isFinite(maxAbs(v)) }
