// Package generation computes R0 by the next-generation matrix, with the other valid conventions
// and the paper's own formula beside it.
package generation

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

// A Matrix is the construction of van den Driessche and Watmough (2002). Near the disease-free
// state the infected follow x' = (F - V)x, where F makes new infections and V moves them on, and R0
// is the spectral radius of F V⁻¹.
type Matrix struct {
	R0 float64
	// Flaw says which hypothesis of the threshold theorem fails, if one does.
	Flaw string

	f, v             []float64      // of a small model
	sparseF, sparseV *sparse.Matrix // of a large one
}

// F returns that matrix, row by row. It must not be changed.
func (g *Matrix) F() []float64 {
	if g.f == nil {
		g.f = g.sparseF.Dense()
	}
	return g.f
}

// V is like F.
func (g *Matrix) V() []float64 {
	if g.v == nil {
		g.v = g.sparseV.Dense()
	}
	return g.v
}

const (
	singularPivot = 1e-13 // a pivot of V this far below its diagonal entry is only rounding error
	sameRadius    = 1e-8  // the relative error allowed between two computations of R0
)

type workspace struct {
	jac []float64
	lu  numeric.LU

	sparseLU sparse.LU[float64]
	perron   sparse.Perron
}

var (
	matrices   = analysis.NewMemo[*Matrix]()
	workspaces = analysis.NewScratch[workspace]()
)

// R0 returns the basic reproduction number.
func R0(c *analysis.Case) (float64, error) {
	if c.IsPeriodic() {
		return periodicR0(c)
	}
	g, err := Of(c)
	if err != nil {
		return math.NaN(), err
	}
	return g.R0, nil
}

// Of returns F, V and R0 at the disease-free state.
func Of(c *analysis.Case) (*Matrix, error) { return matrices.Get(c, atDiseaseFree) }

func atDiseaseFree(c *analysis.Case) (*Matrix, error) {
	dfe, err := equilibria.DiseaseFree(c)
	if err != nil {
		return nil, err
	}
	if lowering := equilibria.Lowering(c); lowering != nil {
		return nil, fmt.Errorf("%s acts on the infected even where there are none, as when an infected state is eliminated through a total, so F and V cannot be formed; give that state an equation in place of another's", c.Name(lowering[0]))
	}
	g, err := SplitOf(c.Model).matrixAt(c, dfe.X)
	if isEmpty := err != nil || g.R0 == 0; isEmpty && SplitOf(c.Model).isZeroAt(c, dfe.X) {
		if feeders := equilibria.Feeders(c); feeders != nil {
			return nil, fmt.Errorf("infection reaches the states in r0.infected only through %s, which is not among them", c.Name(feeders[0].Column))
		}
	}
	return g, err
}

// WithF completes the construction at the state x from a matrix F, by V = F - J.
func WithF(c *analysis.Case, f, x []float64) (*Matrix, error) {
	if c.IsLarge() {
		return withSparseF(c, sparse.FromDense(f, len(c.Infected)), x)
	}
	return withDenseF(c, f, x)
}

func withDenseF(c *analysis.Case, f, x []float64) (*Matrix, error) {
	n, work := len(c.Infected), workspaces.Of(c)
	work.jac = numeric.Resized(work.jac, c.N*c.N)
	c.Instance.Jacobian(0, x, work.jac)
	v := numeric.Block(work.jac, c.N, c.Infected)
	for k := range v {
		v[k] = f[k] - v[k]
		if math.Abs(v[k]) <= analysis.Cancelled*math.Abs(f[k]) {
			v[k] = 0
		}
	}
	if k := slices.IndexFunc(v, func(v float64) bool { return !numeric.Finite(v) }); k >= 0 {
		return nil, fmt.Errorf("the equation of %s has no finite derivative with respect to %s at the disease-free state, so F and V do not exist", c.Name(c.Infected[k/n]), c.Name(c.Infected[k%n]))
	}
	if numeric.Largest(f) == 0 && isDrained(c, x) {
		return nil, errors.New("without infection the susceptibles dwindle to nothing, so there is no one to infect at the disease-free state; r0.at can name another state to take R0 at")
	}
	if c.IsDelayed() {
		releaseWaiting(f, v, n)
	}
	factors := slices.Clone(v)
	if !work.lu.Factor(factors, n) || hasNoisePivot(factors, v, n) {
		return nil, fmt.Errorf("the matrix V is singular, so F V⁻¹ does not exist%s", describeTrap(c, v))
	}
	// K = V⁻¹F has the eigenvalues of F V⁻¹. One more column, V⁻¹1, tests V.
	k := make([]float64, n*(n+1))
	for i := range n {
		copy(k[i*(n+1):], f[i*n:][:n])
		k[i*(n+1)+n] = 1
	}
	work.lu.Solve(k)
	r0, err := spectralRadius(k, n)
	return &Matrix{f: f, v: v, R0: r0, Flaw: findFlaw(c, f, v, k)}, err
}

// releaseWaiting gives an outflow to each state that has none and infects no one. Such a state, like
// E in E' = βSI - βS(t - τ)I(t - τ), only holds those who wait out a delay, so any rate gives the same R0.
func releaseWaiting(f, v []float64, n int) {
	for j := range n {
		isIdle := true
		for i := range n {
			isIdle = isIdle && f[i*n+j] == 0 && v[i*n+j] == 0
		}
		if isIdle {
			v[j*n+j] = 1
		}
	}
}

// isDrained reports that no susceptibles are left at x, and that none are born.
func isDrained(c *analysis.Case, x []float64) bool {
	susceptible := structure.Susceptibles(c.Model)
	someLeft := slices.ContainsFunc(c.States(), func(i int) bool { return susceptible[i] && x[i] != 0 })
	noBirths := numeric.Largest(x) == 0 || structure.Of(c).Free.Laws != nil
	return slices.Contains(susceptible, true) && !someLeft && noBirths
}

func hasNoisePivot(factors, v []float64, n int) bool {
	for j := range n {
		if math.Abs(factors[j*n+j]) <= singularPivot*math.Abs(v[j*n+j]) {
			return true
		}
	}
	return false
}

// describeTrap names an infected state that nothing leaves.
func describeTrap(c *analysis.Case, v []float64) string {
	for k, i := range c.Infected {
		if v[k*len(c.Infected)+k] == 0 {
			return ": nothing leaves " + c.Name(i) + ", so an infection there never ends"
		}
	}
	return ": infection can pass among the infected states for ever"
}

// findFlaw checks that F is non-negative and that V is a non-singular M-matrix: it has no positive
// entry off its diagonal, and V⁻¹1, the last column of k, is positive.
func findFlaw(c *analysis.Case, f, v, k []float64) string {
	n := len(c.Infected)
	for at := range f {
		row, column := c.Infected[at/n], c.Infected[at%n]
		switch {
		case f[at] < 0:
			return fmt.Sprintf("F has a negative entry: %s lowers the new infections in %s", c.Name(column), c.Name(row))
		case v[at] > 0 && row != column:
			return fmt.Sprintf("V has a positive entry off its diagonal: %s drains %s, or the terms given as new infections are more than its equation holds", c.Name(column), c.Name(row))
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
	small := numeric.Block(k, n+1, infectious)
	if !numeric.Finite(small...) {
		return 0, errors.New("the matrix F V⁻¹ is not finite")
	}
	return numeric.SpectralRadius(small, len(infectious))
}

var errNotSimple = errors.New("R0 is not a simple eigenvalue of F V⁻¹ (two routes of infection tie, say), so it has no derivative")

// Vectors returns u and v with uᵀF = R0 uᵀV and F v = R0 V v, scaled so that uᵀV v = 1.
func (g *Matrix) Vectors(c *analysis.Case) (u, v []float64, err error) {
	if g.sparseF != nil {
		return g.sparseVectors()
	}
	n, k := len(c.Infected), slices.Clone(g.f)
	var lu numeric.LU
	lu.Factor(slices.Clone(g.v), n)
	lu.Solve(k)
	leading, err := numeric.Dominant(k, n)
	if err != nil {
		return nil, nil, err
	}
	if !leading.Simple || !numeric.Close(leading.Value, g.R0, sameRadius) {
		return nil, nil, errNotSimple
	}
	u, v = leading.Left, leading.Right
	floats.Scale(1/floats.Dot(u, v), u)
	lu.SolveTransposed(u)
	return u, v, nil
}

// Spread places a vector over the infected among all the states.
func Spread(m *analysis.Model, v []float64) []float64 {
	x := make([]float64, m.N)
	for k, i := range m.Infected {
		x[i] = v[k]
	}
	return x
}
