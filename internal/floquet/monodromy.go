package floquet

import (
	"errors"
	"math"
	"slices"
)

// ErrNotFinite reports a matrix with an entry that has no value somewhere in the period.
var ErrNotFinite = errors.New("the linearised equations are not finite at some time in the period")

// A factor is the mean of some periodic matrices, side by side, over part of a step. The monodromy
// matrix of x' = A(t)x is the product of exp(length × A) over the factors.
type factor struct {
	length  float64
	entries []float64
}

// tabulate returns the factors of the commutator-free Magnus method of order 4 (Blanes and Moan
// 2006), two for each step. It takes fast rates in its stride, and is exact where the matrices are
// constant, so such stretches become one factor.
func (s Season) tabulate(level, count int, at func(t float64, dst []float64)) ([]factor, error) {
	var factors []factor
	early, late, entries := make([]float64, count), make([]float64, count), make([]float64, count)
	s.steps(level, func(start, length float64) {
		at(start+(0.5-gaussOffset)*length, early)
		at(start+(0.5+gaussOffset)*length, late)
		for _, lean := range [...]float64{-2 * gaussOffset, 2 * gaussOffset} {
			for k := range entries {
				entries[k] = (early[k]+late[k])/2 + lean*(late[k]-early[k])
			}
			if last := len(factors) - 1; last >= 0 && slices.Equal(factors[last].entries, entries) {
				factors[last].length += length / 2
			} else {
				factors = append(factors, factor{length / 2, slices.Clone(entries)})
			}
		}
	})
	for _, f := range factors {
		if slices.ContainsFunc(f.entries, func(v float64) bool { return v-v != 0 }) {
			return nil, ErrNotFinite
		}
	}
	return factors, nil
}

// meanModulus returns the average size of each entry of the n by n matrices, added together.
func meanModulus(factors []factor, n int) []float64 {
	mean := make([]float64, n*n)
	for _, f := range factors {
		for k, entry := range f.entries {
			mean[k%(n*n)] += math.Abs(entry) / float64(len(factors))
		}
	}
	return mean
}

// A scaled matrix is exp(log) × a. Multipliers overflow at fast rates, so their size is kept apart.
type scaled struct {
	a   []float64
	log float64
}

func (m *scaled) normalise() {
	size := 0.0
	for _, entry := range m.a {
		if math.Abs(entry) > size {
			size = math.Abs(entry)
		}
	}
	if _, exponent := math.Frexp(size); exponent < -100 || exponent > 100 {
		for k := range m.a {
			m.a[k] = math.Ldexp(m.a[k], -exponent)
		}
		m.log += float64(exponent) * math.Ln2
	}
}

// A propagator multiplies exponentials of matrices of one size.
type propagator struct {
	n                     int
	generator, spare      []float64
	square, cube, summand []float64
	exponential           scaled
}

func newPropagator(n int) *propagator {
	p := &propagator{n: n}
	for _, matrix := range []*[]float64{&p.generator, &p.spare, &p.square, &p.cube, &p.summand, &p.exponential.a} {
		*matrix = make([]float64, n*n)
	}
	return p
}

// monodromy returns the product over the factors. matrix makes A from a factor's entries.
func (p *propagator) monodromy(factors []factor, matrix func(entries, a []float64)) scaled {
	product := scaled{a: make([]float64, p.n*p.n)}
	for i := range p.n {
		product.a[i*p.n+i] = 1
	}
	for _, f := range factors {
		matrix(f.entries, p.generator)
		p.exponentiate(f.length)
		p.multiply(p.spare, p.exponential.a, product.a)
		copy(product.a, p.spare)
		product.log += p.exponential.log
		product.normalise()
	}
	return product
}

// taylorTerms of the series reach rounding when the matrix has a norm of at most taylorReach.
const (
	taylorTerms = 12
	taylorReach = 0.25
)

// exponentiate finds exp(length × generator) by scaling and squaring, and overwrites generator.
func (p *propagator) exponentiate(length float64) {
	n, a, e := p.n, p.generator, &p.exponential
	if n == 1 {
		e.a[0], e.log = 1, length*a[0]
		return
	}
	norm := 0.0
	for i := range n {
		sum := 0.0
		for _, entry := range a[i*n:][:n] {
			sum += math.Abs(entry)
		}
		norm = max(norm, sum)
	}
	_, squarings := math.Frexp(length * norm / taylorReach)
	squarings = max(squarings, 0)
	shrink := math.Ldexp(length, -squarings)
	for k := range a {
		a[k] *= shrink
	}
	p.sumTaylor()
	for range squarings {
		p.multiply(p.spare, e.a, e.a)
		e.a, p.spare, e.log = p.spare, e.a, 2*e.log
		e.normalise()
	}
}

var inverseFactorial = func() (table [taylorTerms]float64) {
	for k := range table {
		table[k] = 1 / math.Gamma(float64(k+1))
	}
	return table
}()

// sumTaylor takes three terms at a time, by Horner's rule in the cube (Paterson and Stockmeyer 1973).
func (p *propagator) sumTaylor() {
	a, e := p.generator, &p.exponential
	p.multiply(p.square, a, a)
	p.multiply(p.cube, p.square, a)
	clear(p.summand)
	for power := taylorTerms - 3; power >= 0; power -= 3 {
		c := inverseFactorial[power:]
		for k := range a {
			e.a[k] = p.summand[k] + c[1]*a[k] + c[2]*p.square[k]
		}
		for i := range p.n {
			e.a[i*p.n+i] += c[0]
		}
		if power > 0 {
			p.multiply(p.summand, p.cube, e.a)
		}
	}
	e.log = 0
}

// multiply is several times faster than BLAS on the small matrices here. It takes four columns at a
// time, so that their sums stay in registers.
func (p *propagator) multiply(dst, a, b []float64) {
	n := p.n
	for i := range n {
		row, product := a[i*n:][:n], dst[i*n:][:n]
		j := 0
		for ; j+4 <= n; j += 4 {
			var s0, s1, s2, s3 float64
			for k, entry := range row {
				four := (*[4]float64)(b[k*n+j:])
				s0, s1, s2, s3 = s0+entry*four[0], s1+entry*four[1], s2+entry*four[2], s3+entry*four[3]
			}
			sums := (*[4]float64)(product[j:])
			sums[0], sums[1], sums[2], sums[3] = s0, s1, s2, s3
		}
		for ; j < n; j++ {
			sum := 0.0
			for k, entry := range row {
				sum += entry * b[k*n+j]
			}
			product[j] = sum
		}
	}
}
