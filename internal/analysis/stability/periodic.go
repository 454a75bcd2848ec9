package stability

import (
	"errors"
	"math"
	"math/cmplx"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/floquet"
)

// SeasonCost is that of a Floquet problem, in ordinary solver steps.
const SeasonCost = 25_000

// SeasonTolerance is the relative error asked of a Floquet multiplier or a periodic R0. A sample
// gets a looser one, since each needs many products of matrices.
func SeasonTolerance(c *analysis.Case) float64 {
	if c.Thorough {
		return 1e-8
	}
	return 1e-5
}

// Exponents returns the Floquet exponents of an orbit within a subspace, the largest real part first.
func Exponents(c *analysis.Case, orbit *floquet.Orbit, space structure.Subspace) ([]floquet.Exponent, error) {
	x, jacobian := make([]float64, c.N), make([]float64, c.N*c.N)
	linearise := func(t float64) ([]float64, int) {
		orbit.At(t, x)
		c.Instance.Jacobian(t, x, jacobian)
		return space.Restrict(c, jacobian, x)
	}
	_, n := linearise(0)
	c.Spend(SeasonCost)
	return orbit.Exponents(n, func(t float64, dst []float64) {
		matrix, _ := linearise(t)
		copy(dst, matrix)
	}, SeasonTolerance(c))
}

// Along judges an orbit by its Floquet exponents. It may be one of a family, as in a closed
// population with any share immune. That many exponents are 0 for that reason alone, and are left out.
func Along(c *analysis.Case, orbit *floquet.Orbit, space structure.Subspace, family int) (*Linearization, error) {
	exponents, err := Exponents(c, orbit, space)
	if err != nil {
		return nil, err
	}
	l := &Linearization{}
	for _, e := range exponents {
		e.Error += orbit.Error * (1/orbit.Period + math.Abs(real(e.Value)))
		isZero := math.Abs(real(e.Value)) <= e.Error
		switch {
		case isZero && family > 0:
			family--
		case isZero:
			l.Inner, l.Noise = append(l.Inner, complex(0, imag(e.Value))), max(l.Noise, e.Error)
		case !cmplx.IsNaN(e.Value):
			l.Inner = append(l.Inner, e.Value)
		}
	}
	if len(l.Inner) == 0 {
		return nil, errors.New("no Floquet multiplier could be told from 0 or 1")
	}
	l.Verdict, l.Leading = verdict(l.Inner), l.Inner[0]
	return l, nil
}
