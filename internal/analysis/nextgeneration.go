package analysis

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/blas"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// NextGeneration is the construction of van den Driessche and Watmough (2002). Near the
// disease-free state the infected follow x' = (F - V)x, where F makes new infections and V moves
// them on, and R0 is the spectral radius of F V⁻¹.
type NextGeneration struct {
	F, V []float64
	R0   float64
	// Flaw says which hypothesis of the threshold theorem fails, if one does.
	Flaw string
}

// A split names the new-infection terms of each infected equation.
type split struct {
	terms   []*expr.Node
	entries []model.Entry // the row is a place in Infected, and the column a state
	program *expr.Program
}

func (m *Model) newSplit(terms []*expr.Node) *split {
	s := &split{terms: terms}
	s.entries, s.program = m.Gradients(terms...)
	return s
}

// NewInfections returns the terms that make up F, one for each infected state.
func (m *Model) NewInfections() []*expr.Node { return m.split().terms }

// R0 returns the basic reproduction number.
func (c *Case) R0() (float64, error) {
	g, err := c.NextGeneration()
	if err != nil {
		return math.NaN(), err
	}
	return g.R0, nil
}

// NextGeneration returns F, V and R0 at the disease-free state.
func (c *Case) NextGeneration() (*NextGeneration, error) {
	return c.generation.get(func() (*NextGeneration, error) {
		dfe, err := c.DFE()
		if err != nil {
			return nil, err
		}
		f := c.newInfections(c.split(), dfe.X)
		if largest(f) == 0 && c.Feeders() != nil {
			return nil, fmt.Errorf("infection reaches the states in r0.infected only through %s, which is not among them", c.Name(c.Feeders()[0].Column))
		}
		return c.generate(f, dfe.X)
	})
}

// newInfections returns the matrix F of a split at x.
func (c *Case) newInfections(s *split, x []float64) []float64 {
	n := len(c.Infected)
	f := make([]float64, n*n)
	for k, v := range model.Evaluate(s.program, c.P, 0, x) {
		if e := s.entries[k]; c.infected[e.Column] {
			f[e.Row*n+slices.Index(c.Infected, e.Column)] = v
		}
	}
	return f
}

func (c *Case) generate(f, x []float64) (*NextGeneration, error) {
	n := len(c.Infected)
	c.work.jac = sized(c.work.jac, c.N*c.N)
	c.at.Jacobian(0, x, c.work.jac)
	v := block(c.work.jac, c.N, c.Infected)
	for k := range v {
		if v[k] = f[k] - v[k]; math.Abs(v[k]) <= 1e-14*math.Abs(f[k]) {
			v[k] = 0
		}
	}
	if k := slices.IndexFunc(v, func(v float64) bool { return !finite(v) }); k >= 0 {
		return nil, fmt.Errorf("the equation of %s has no finite derivative with respect to %s at the disease-free state, so F and V do not exist", c.Name(c.Infected[k/n]), c.Name(c.Infected[k%n]))
	}
	if largest(f) == 0 && c.drained(x) {
		return nil, errors.New("without infection the susceptibles dwindle to nothing, so there is no one to infect at the disease-free state; r0.at can name another state to take R0 at")
	}
	// K = V⁻¹F has the eigenvalues of F V⁻¹. One more column, V⁻¹1, tests V.
	k := make([]float64, n*(n+1))
	for i := range n {
		copy(k[i*(n+1):], f[i*n:][:n])
		k[i*(n+1)+n] = 1
	}
	factors := slices.Clone(v)
	if !c.work.lu.factor(factors, n) || c.singular(factors, v) {
		return nil, fmt.Errorf("the matrix V is singular, so F V⁻¹ does not exist%s", c.trap(v))
	}
	c.work.lu.solve(blas.NoTrans, k)
	g := &NextGeneration{F: f, V: v, Flaw: c.flaw(f, v, k)}
	var err error
	g.R0, err = spectralRadius(k, n)
	return g, err
}

// drained reports that no susceptibles are left at x, and that none are born.
func (c *Case) drained(x []float64) bool {
	left := slices.ContainsFunc(c.States(), func(i int) bool { return c.susceptibles()[i] && x[i] != 0 })
	return !left && slices.Contains(c.susceptibles(), true) && (largest(x) == 0 || c.structure().free.laws != nil)
}

// singular reports a pivot of V that is only rounding error.
func (c *Case) singular(factors, v []float64) bool {
	n := len(c.Infected)
	for j := range n {
		if math.Abs(factors[j*n+j]) <= 1e-13*math.Abs(v[j*n+j]) {
			return true
		}
	}
	return false
}

// trap names an infected state that nothing leaves.
func (c *Case) trap(v []float64) string {
	for k, i := range c.Infected {
		if v[k*len(c.Infected)+k] == 0 {
			return ": nothing leaves " + c.Name(i) + ", so an infection there never ends"
		}
	}
	return ": infection can pass among the infected states for ever"
}

// flaw checks that F is non-negative and that V is a non-singular M-matrix.
func (c *Case) flaw(f, v, k []float64) string {
	n := len(c.Infected)
	for at := range f {
		row, column := c.Name(c.Infected[at/n]), c.Name(c.Infected[at%n])
		switch {
		case f[at] < 0:
			return fmt.Sprintf("F has a negative entry: %s lowers the new infections in %s", column, row)
		case v[at] > 0 && at/n != at%n:
			return fmt.Sprintf("V has a positive entry off its diagonal: %s drains %s, or the terms given as new infections are more than its equation holds", column, row)
		}
	}
	for i := range n {
		if k[i*(n+1)+n] <= 0 {
			return fmt.Sprintf("V⁻¹ has a negative entry: %s would grow with no new infections at all", c.Name(c.Infected[i]))
		}
	}
	return ""
}

// spectralRadius takes the first n columns of an n by n+1 matrix. Columns of zeros, one for each
// state that infects no one, add only zero eigenvalues and are left out.
func spectralRadius(k []float64, n int) (float64, error) {
	var infectious []int
	for j := range n {
		for i := range n {
			if k[i*(n+1)+j] != 0 {
				infectious = append(infectious, j)
				break
			}
		}
	}
	small := block(k, n+1, infectious)
	if !finite(small...) {
		return 0, errors.New("the matrix F V⁻¹ is not finite")
	}
	switch len(infectious) {
	case 1:
		return math.Abs(small[0]), nil
	case 2:
		mean, half := (small[0]+small[3])/2, (small[0]-small[3])/2
		if d := half*half + small[1]*small[2]; d >= 0 && finite(d) {
			return math.Abs(mean) + math.Sqrt(d), nil
		}
	}
	e, err := decompose(small, len(infectious), false)
	radius := 0.0
	for _, z := range e.values {
		radius = max(radius, cmplx.Abs(z))
	}
	return radius, err
}

// Feeders returns the Jacobian's entries by which a state outside the infected, and empty at the
// disease-free state, raises an infected one there.
func (c *Case) Feeders() []model.Entry {
	dfe, err := c.DFE()
	if err != nil {
		return nil
	}
	var feeders []model.Entry
	for k, v := range c.at.Partials(0, dfe.X) {
		if e := c.Entries[k]; v > 0 && c.infected[e.Row] && !c.infected[e.Column] && dfe.X[e.Column] == 0 {
			feeders = append(feeders, e)
		}
	}
	return feeders
}
