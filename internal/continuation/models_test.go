package continuation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A field is written over complex numbers, so that a complex step gives its derivatives to full precision.
type field func(x []complex128, λ complex128) []complex128

// eval returns f at (x, λ), with an imaginary step in one coordinate.
func (f field) eval(x []float64, λ float64, coordinate int, step float64) []complex128 {
	u := make([]complex128, len(x)+1)
	for i, v := range append(slices.Clone(x), λ) {
		u[i] = complex(v, 0)
	}
	u[coordinate] += complex(0, step)
	return f(u[:len(x)], u[len(x)])
}

func (f field) jacobian(x []float64, λ float64, gx, gλ []float64) {
	const step = 0x1p-200
	n := len(x)
	for j := range n + 1 {
		for i, g := range f.eval(x, λ, j, step) {
			if j < n {
				gx[i*n+j] = imag(g) / step
			} else {
				gλ[i] = imag(g) / step
			}
		}
	}
}

func (f field) spectrum(x []float64, λ float64) []complex128 {
	n := len(x)
	gx := make([]float64, n*n)
	f.jacobian(x, λ, gx, make([]float64, n))
	var eigen mat.Eigen
	if !allFinite(gx) || !eigen.Factorize(mat.NewDense(n, n, gx), mat.EigenNone) {
		return nil
	}
	return eigen.Values(nil)
}

func (f field) problem(low, high float64, seeds ...Seed) Problem {
	return Problem{
		N: len(seeds[0].X), Low: low, High: high, Seeds: seeds,
		Jacobian: f.jacobian, Spectrum: f.spectrum,
		Residual: func(x []float64, λ float64, g []float64) {
			for i, v := range f.eval(x, λ, 0, 0) {
				g[i] = real(v)
			}
		},
	}
}

func seed(λ float64, x ...float64) Seed { return Seed{x, λ} }

func values(v ...complex128) []complex128 { return v }

// treatment has I' = b(1-I)I - I - cI/(1+kI), with I in the given unit.
func treatment(c, k, unit complex128) field {
	return func(x []complex128, b complex128) []complex128 {
		i := x[0] / unit
		return values(x[0] * (b*(1-i) - 1 - c/(1+k*i)))
	}
}

// treatmentFold is the b at which the discriminant of the endemic quadratic vanishes.
func treatmentFold(c, k float64) float64 {
	p := k * (k + 1 + 2*c)
	return (p + math.Sqrt(p*p-k*k*(k+1)*(k+1))) / ((k + 1) * (k + 1))
}

// predatorPrey is Rosenzweig and MacArthur's model. The predator invades at
// a capacity of 1, and cycles begin at 3.
var predatorPrey field = func(x []complex128, capacity complex128) []complex128 {
	eaten := x[0] * x[1] / (1 + x[0])
	return values(x[0]*(1-x[0]/capacity)-eaten, eaten-x[1]/2)
}

func sir(beta, gamma, mu, n complex128, x []complex128) []complex128 {
	incidence := beta * x[0] * x[1] / n
	return values(mu*(n-x[0])-incidence, incidence-(gamma+mu)*x[1], gamma*x[1]-mu*x[2])
}

var largeSIR field = func(x []complex128, beta complex128) []complex128 { return sir(beta, 0.1, 4e-5, 1e9, x) }

// hostVector has lifelong immunity, so that about 1e-4 of the hosts and 1e-9 of a unit of vectors are infected.
var hostVector field = func(x []complex128, b complex128) []complex128 {
	incidence := b * x[0] * x[2] / 1e-5
	return values(4e-5*(1-x[0])-incidence, incidence-0.3*x[1], 0.5*x[1]*(1e-5-x[2])-0.1*x[2])
}

// twoStrains has superinfection. The second strain invades the empty state at
// b = 2 and the first strain at 8/3, and drives it out where b/2 = 4/b.
var twoStrains field = func(x []complex128, b complex128) []complex128 {
	s := 1 - x[0] - x[1]
	return values(x[0]*(2*s-1-b*x[1]/2), x[1]*(b*s-2+b*x[0]/2))
}

// patches is n SIS patches on a ring, with a threshold of 1.
func patches(x []complex128, b complex128) []complex128 {
	n := len(x)
	g := make([]complex128, n)
	for i := range g {
		crowding := complex(1+float64(i%7), 0)
		g[i] = b*(1-crowding*x[i])*(0.8*x[i]+0.1*x[(i+1)%n]+0.1*x[(i+n-1)%n]) - x[i]
	}
	return g
}
