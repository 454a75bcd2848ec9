package bifurcation

import (
	"errors"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
)

// The directions of the bifurcation at R0 = 1.
const (
	Forward  = "forward"
	Backward = "backward"
)

// quadraticNoise is the share of its terms below which the coefficient a has no sign. The critical
// value that it is taken at is good to about this.
const quadraticNoise = 1e-9

// direction is backward if the coefficient a of Castillo-Chavez and Song (2004) is positive. The case must have R0 = 1.
func direction(c *analysis.Case) (string, error) {
	centre, err := CentreManifold(c)
	if err != nil {
		return "", err
	}
	switch a, gross := centre.A(); {
	case a > quadraticNoise*gross:
		return Backward, nil
	case a < -quadraticNoise*gross:
		return Forward, nil
	}
	return "", errors.New("the quadratic terms at R0 = 1 cancel or are undefined, so they do not decide the direction")
}

// A Centre is the direction in which the endemic branch leaves the disease-free state.
type Centre struct {
	w        []float64 // the right null vector of the Jacobian
	gradient []float64 // of uᵀJ w, with u the left null vector
}

// A returns a = Σ uₖ wᵢ wⱼ ∂²fₖ/∂xᵢ∂xⱼ, and its size before cancellation.
func (m Centre) A() (a, gross float64) { return numeric.Weigh(m.w, m.gradient) }

// CentreManifold linearises a case that has R0 = 1.
func CentreManifold(c *analysis.Case) (Centre, error) {
	g, err := generation.Of(c)
	if err != nil {
		return Centre{}, err
	}
	dfe, _ := equilibria.DiseaseFree(c)
	switch feeders := equilibria.Feeders(c); {
	case !dfe.Rests:
		return Centre{}, errors.New("the disease-free state is not an equilibrium, so no branches cross at R0 = 1")
	case dfe.OnLine:
		return Centre{}, errors.New("the disease-free states form a continuum, and no endemic branch leaves it")
	case feeders != nil:
		return Centre{}, errors.New(c.Name(feeders[0].Column) + " feeds infection without being counted as infected, so the bifurcation is not at R0 = 1")
	}
	u, v, err := g.Vectors(c)
	if err != nil {
		return Centre{}, err
	}
	w, err := nullVector(c, dfe.X, u, v)
	if err != nil {
		return Centre{}, err
	}
	gradient := c.Inputs()
	c.Instance.PullJacobian(dfe.X, generation.Spread(c.Model, u), w, gradient)
	return Centre{w, gradient}, nil
}

// nullVector solves Gₓw = 0, with one redundant row traded for the size of an infected entry. The
// vectors u and v are the null vectors of the infected block.
func nullVector(c *analysis.Case, x, u, v []float64) ([]float64, error) {
	whole := structure.Of(c).Whole
	top := 0
	for k, i := range c.Infected {
		if u[k]*v[k] > u[top]*v[top] && !whole.IsPivot(i) {
			top = k
		}
	}
	n, row := len(whole.Active), slices.Index(whole.Active, c.Infected[top])
	null := make([]float64, n)
	null[row] = v[top]
	lu, isRegular := newton.New(c, whole, x).Factor(x, row)
	if !isRegular {
		return nil, errors.New("the bifurcation at R0 = 1 is degenerate")
	}
	lu.Solve(null)
	w := make([]float64, c.N)
	for k, i := range whole.Active {
		w[i] = null[k]
	}
	return w, nil
}
