package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"

	"epirepro/internal/model"
)

// Crossing finds where f changes sign between a and b, by the Illinois method. It reports false
// for a pole or a gap.
func Crossing(f func(float64) float64, a, b, fa, fb float64) (float64, bool) {
	size := min(1, max(math.Abs(fa), math.Abs(fb)))
	for step := 0; step < 200 && fb != 0 && math.Abs(b-a) > 4e-16*math.Abs(b); step++ {
		x := b - fb*(b-a)/(fb-fa)
		if step%8 == 7 || !(min(a, b) < x && x < max(a, b)) {
			x = (a + b) / 2
		}
		fx := f(x)
		if fx != fx {
			return 0, false
		}
		if (fx > 0) != (fb > 0) {
			a, fa = b, fb
		} else {
			fa /= 2
		}
		if b, fb = x, fx; math.Abs(fb) < 1e-15*size {
			break
		}
	}
	return b, math.Abs(fb) <= 1e-8
}

// Critical returns the value of a parameter, nearest its own, at which R0 crosses 1 with the
// others held. A share stays within 0 to 1.
func (c *Case) Critical(i int) (float64, error) {
	if c.critical == nil {
		c.critical = make([]memo[float64], len(c.P))
	}
	return c.critical[i].get(func() (float64, error) { return c.findCritical(i) })
}

func (c *Case) findCritical(i int) (float64, error) {
	r0, err := c.R0()
	if err != nil {
		return 0, err
	}
	own, near := c.P[i], c.At(c.P)
	if r0 == 1 {
		return own, nil
	}
	excess := func(v float64) float64 {
		if near.Move(c.With(c.P, i, v)); c.Admissible(near.P) {
			if g, err := near.NextGeneration(); err == nil && g.Flaw == "" {
				return g.R0 - 1
			}
		}
		return math.NaN()
	}
	var ways [2][]float64
	for _, factor := range []float64{1.3, 2, 4, 10, 100, 1e4, 1e8} {
		ways[0], ways[1] = append(ways[0], own*factor), append(ways[1], own/factor)
	}
	if ways[1] = append(ways[1], 0); own == 0 {
		ways = [2][]float64{{1e-6, 1e-3, 0.1, 1, 10, 1e4, 1e8}}
	}
	best := math.NaN()
	for _, way := range ways {
		a, fa := own, r0-1
		for _, b := range way {
			fb := excess(b)
			blocked := fb != fb
			// Where R0 ceases to exist, close in on that edge.
			for edge, tries := b, 0; blocked && tries < 12 && !(fa*fb <= 0); tries++ {
				if b = (a + edge) / 2; tries == 0 && a < 1 && 1 < edge {
					b = 1
				}
				if fb = excess(b); fb != fb {
					edge = b
				} else if fa*fb > 0 {
					a, fa = b, fb
				}
			}
			if fa*fb <= 0 {
				if x, ok := Crossing(excess, a, b, fa, fb); ok && !(math.Abs(math.Log(best/own)) < math.Abs(math.Log(x/own))) {
					best = x
				}
			}
			if blocked || fa*fb <= 0 {
				break
			}
			a, fa = b, fb
		}
	}
	if best != best {
		return 0, Absence(fmt.Sprintf("no value of %s was found at which R0 crosses 1", c.Scenario.Parameters[i].Name))
	}
	return best, nil
}

// The directions of the bifurcation at R0 = 1.
const (
	Forward  = "forward"
	Backward = "backward"
)

// A Transcritical is the bifurcation at R0 = 1.
type Transcritical struct {
	Parameter int
	Value     float64
	Direction string
}

// Levers returns the parameters that move R0: contact rates first, which leave the rest of the
// model alone, and then by the size of their index.
func (c *Case) Levers() ([]int, error) {
	indices, err := c.R0Indices()
	var order []int
	for i, index := range indices {
		if index != 0 {
			order = append(order, i)
		}
	}
	rank := func(i int) float64 {
		return math.Round(1e6*math.Abs(indices[i])) + 1e9*float64(truth(c.onlyInfects()[i] && indices[i] > 0.3))
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(rank(j), rank(i)) })
	return order, err
}

func (m *Model) findOnlyInfects() []bool {
	only := m.Reaches(m.NewInfections()...)
	for _, f := range m.Flows() {
		if !slices.ContainsFunc(f.Drivers, m.IsInfected) || f.From != model.Outside && m.infected[f.From] {
			for _, i := range m.Uses(f.Rate).Parameters {
				only[i] = false
			}
		}
	}
	return only
}

// Bifurcation brings R0 to 1 with parameter i, or with the first of the Levers that can if i is negative,
// and finds which way the endemic branch leaves. With u and w the null vectors of the Jacobian
// there, it is backward if a = Σ uₖ wᵢ wⱼ ∂²fₖ/∂xᵢ∂xⱼ is positive (Castillo-Chavez and Song 2004).
func (c *Case) Bifurcation(i int) (Transcritical, error) {
	choices, err := []int{i}, error(nil)
	if i < 0 {
		if choices, err = c.Levers(); err != nil {
			return Transcritical{}, err
		}
	}
	for _, i := range choices[:min(len(choices), c.Afford(100, 1, 5))] {
		value, failure := c.Critical(i)
		if failure == nil {
			direction, err := c.At(c.With(c.P, i, value)).direction()
			return Transcritical{i, value, direction}, err
		}
		err = cmp.Or(err, errors.New(failure.Error())) // not finding one does not show that there is none
	}
	return Transcritical{}, cmp.Or(err, errors.New("no parameter moves R0"))
}

// Threshold is the Bifurcation that the first of the Levers reaches.
func (c *Case) Threshold() (Transcritical, error) {
	return c.threshold.get(func() (Transcritical, error) { return c.Bifurcation(-1) })
}

func (c *Case) direction() (string, error) {
	g, err := c.NextGeneration()
	if err != nil {
		return "", err
	}
	dfe, _ := c.DFE()
	switch {
	case !dfe.Rests:
		return "", errors.New("the disease-free state is not an equilibrium, so no branches cross at R0 = 1")
	case dfe.OnLine:
		return "", errors.New("the disease-free states form a continuum, and no endemic branch leaves it")
	case len(c.Feeders()) > 0:
		return "", errors.New(c.Name(c.Feeders()[0].Column) + " feeds infection without being counted as infected, so the bifurcation is not at R0 = 1")
	}
	u, v, err := g.vectors(len(c.Infected))
	if err != nil {
		return "", err
	}
	// The null vector solves Gₓw = 0, with one redundant row traded for the size of an infected entry.
	s := c.solver(c.structure().whole, dfe.X)
	n, top := len(s.active), 0
	for k, i := range c.Infected {
		if u[k]*v[k] > u[top]*v[top] && !s.isPivot(i) {
			top = k
		}
	}
	matrix, null, row := make([]float64, n*n), make([]float64, n), slices.Index(s.active, c.Infected[top])
	s.jacobian(dfe.X, matrix)
	clear(matrix[row*n:][:n])
	matrix[row*n+row], null[row] = 1, v[top]
	var f lu
	if !f.factor(matrix, n) {
		return "", errors.New("the bifurcation at R0 = 1 is degenerate")
	}
	f.solve(blas.NoTrans, null)
	w, gradient := make([]float64, c.N), c.Inputs()
	for k, i := range s.active {
		w[i] = null[k]
	}
	c.at.PullJacobian(dfe.X, c.spread(u), w, gradient)
	switch a, gross := weigh(w, gradient); {
	case a > 1e-9*gross:
		return Backward, nil
	case a < -1e-9*gross:
		return Forward, nil
	}
	return "", errors.New("the quadratic terms at R0 = 1 cancel or are undefined, so they do not decide the direction")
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
