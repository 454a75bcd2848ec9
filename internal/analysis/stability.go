package analysis

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
)

// The verdicts of linear stability. Marginal means that the linearisation cannot tell.
const (
	Stable   = "stable"
	Unstable = "unstable"
	Marginal = "marginal"
)

// Stability is the linearisation at an equilibrium.
type Stability struct {
	Verdict string
	// Inner holds the eigenvalues inside the constraints and conserved totals, which decide the
	// verdict, the largest real part first.
	Inner []complex128
	Noise float64 // an eigenvalue smaller than this is 0 within rounding
}

// Stability linearises the model at e.
func (e *Equilibrium) Stability() (*Stability, error) {
	return e.stability.get(func() (*Stability, error) { return e.c.linearize(e.X, e.c.structure().whole) })
}

func (e *Equilibrium) isStable() bool {
	s, err := e.Stability()
	return err == nil && s.Verdict == Stable
}

func (e *Equilibrium) isSingular() bool {
	s, err := e.Stability()
	return err == nil && slices.Contains(s.Inner, 0)
}

func (c *Case) linearize(x []float64, space subspace) (*Stability, error) {
	jac := c.Jacobian(x)
	noise := c.noise(space.active)
	inner, err := Eigenvalues(c.tangent(jac, x, space))
	if err != nil {
		return nil, err
	}
	s := &Stability{Verdict: Stable, Inner: inner}
	switch s.Noise = clean(inner, noise); {
	case len(inner) > 0 && real(inner[0]) > 0:
		s.Verdict = Unstable
	case len(inner) == 0 || real(inner[0]) == 0:
		s.Verdict = Marginal
	}
	return s, nil
}

// noise is the rounding error of the fastest rate in the last Jacobian.
func (c *Case) noise(states []int) (noise float64) {
	gross := make([]float64, c.N*c.N)
	c.at.GrossJacobian(gross)
	for _, i := range states {
		noise = max(noise, 1e-13*gross[i*c.N+i])
	}
	return noise
}

// clean sets to 0 the parts of eigenvalues that are within rounding of it, and returns that bound.
func clean(values []complex128, noise float64) float64 {
	for _, z := range values {
		noise = max(noise, 1e-13*cmplx.Abs(z))
	}
	for i, z := range values {
		re, im := real(z), imag(z)
		if math.Abs(re) <= noise {
			re = 0
		}
		// Rounding splits a double root by the square root of its own size.
		if math.Abs(im) <= max(noise, 1e-7*math.Abs(re)) {
			im = 0
		}
		values[i] = complex(re, im)
	}
	return noise
}

// growth returns the largest real part of an eigenvalue within a subspace, or NaN.
func (c *Case) growth(x []float64, space subspace) float64 {
	s, err := c.linearize(x, space)
	if err != nil || len(s.Inner) == 0 {
		return math.NaN()
	}
	return real(s.Inner[0])
}

// InvasionRate returns how fast a little infection grows at the disease-free state, or NaN. It
// counts every state that the infection reaches and that is empty without it.
func (c *Case) InvasionRate() float64 {
	dfe, err := c.DFE()
	if err != nil {
		return math.NaN()
	}
	jac, reached := c.Jacobian(dfe.X), slices.Clone(c.Infected)
	for k := 0; k < len(reached); k++ {
		for j, v := range jac[reached[k]*c.N:][:c.N] {
			if v != 0 && dfe.X[j] == 0 && !slices.Contains(reached, j) {
				reached = append(reached, j)
			}
		}
	}
	return c.growth(dfe.X, subspace{active: reached})
}

// Eigenvalues returns those of the Jacobian at e, or of one block of it, and their rounding error.
func (e *Equilibrium) Eigenvalues(states []int) ([]complex128, float64, error) {
	c := e.c
	if whole := c.structure().whole; slices.Equal(states, whole.active) && whole.laws == nil && whole.surfaces == nil {
		s, err := e.Stability() // the same matrix, and a large one is slow
		if err != nil {
			return nil, 0, err
		}
		return s.Inner, s.Noise, nil
	}
	s, err := c.linearize(e.X, subspace{active: states})
	if err != nil {
		return nil, 0, err
	}
	return s.Inner, s.Noise, nil
}

// Outer says why each eigenvalue of the full Jacobian has no bearing on stability, or "" if it has.
func (e *Equilibrium) Outer(all []complex128) []string {
	why := make([]string, len(all))
	s, err := e.Stability()
	if err != nil {
		return why
	}
	inner := make([]bool, len(all))
	for _, z := range s.Inner {
		best := -1
		for i, w := range all {
			if !inner[i] && (best < 0 || cmplx.Abs(w-z) < cmplx.Abs(all[best]-z)) {
				best = i
			}
		}
		inner[best] = true
	}
	laws, counters := len(e.c.Laws()), e.c.Counters()
	for i, z := range all {
		switch zero := cmplx.Abs(z) <= 1e4*s.Noise; {
		case inner[i]:
		case zero && laws > 0:
			why[i], laws = "a structural zero, from a conserved total", laws-1
		case zero && len(counters) > 0:
			why[i], counters = fmt.Sprintf("a structural zero: nothing depends on %s", e.c.Name(counters[0])), counters[1:]
		default:
			why[i] = "its direction leaves the constraints"
		}
	}
	return why
}

// Polynomial returns the coefficients after the leading 1 of the polynomial with the given roots,
// and the error of each when the roots are uncertain by noise.
func Polynomial(roots []complex128, noise float64) (coefficients, errors []float64) {
	p, size := []complex128{1}, []float64{1}
	for _, z := range roots {
		p, size = append(p, 0), append(size, 0)
		for k := len(p) - 1; k > 0; k-- {
			p[k], size[k] = p[k]-z*p[k-1], size[k]+cmplx.Abs(z)*size[k-1]
		}
	}
	for k := 1; k < len(p); k++ {
		coefficients, errors = append(coefficients, real(p[k])), append(errors, noise*float64(len(p))*size[k-1])
	}
	return coefficients, errors
}

// Hurwitz returns the Hurwitz determinants of a monic polynomial. Its roots all have negative real
// parts exactly when they are all positive. The list ends early at one that is 0.
func Hurwitz(coefficients []float64) []float64 {
	if !finite(coefficients...) {
		return nil
	}
	// The determinants are running products down the first column of Routh's table, whose
	// differences cancel too heavily for float64.
	number := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(400) }
	rows := [2][]*big.Float{{number(1)}}
	for k, a := range coefficients {
		rows[(k+1)%2] = append(rows[(k+1)%2], number(a))
	}
	var determinants []float64
	for product, above, row := number(1), rows[0], rows[1]; len(row) > 0; {
		d, _ := product.Mul(product, row[0]).Float64()
		if determinants = append(determinants, d); row[0].Sign() == 0 {
			break
		}
		next := make([]*big.Float, len(above)-1)
		for j := range next {
			if next[j] = number(0).Set(above[j+1]); j+1 < len(row) {
				next[j].Sub(next[j], number(0).Quo(number(0).Mul(above[0], row[j+1]), row[0]))
			}
		}
		above, row = row, next
	}
	return determinants
}
