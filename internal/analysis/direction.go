package analysis

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"

	"epirepro/internal/model"
)

// The directions of the bifurcation at R0 = 1.
const (
	Forward  = "forward"
	Backward = "backward"
)

// A Transcritical is the bifurcation at R0 = 1.
type Transcritical struct {
	Parameter int // -1 if no single one brings R0 to 1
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
			return Transcritical{Parameter: -1, Value: math.NaN()}, err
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
	if at := c.together(); at != nil && i < 0 {
		direction, err := at.direction()
		return Transcritical{Parameter: -1, Value: math.NaN(), Direction: direction}, err
	}
	return Transcritical{Parameter: -1, Value: math.NaN()}, cmp.Or(err, errors.New("no parameter moves R0"))
}

// together brings R0 to 1 by scaling every contact rate, for a model with so many routes of
// infection that closing one is not enough. It returns nil if that fails too.
func (c *Case) together() *Case {
	indices, err := c.R0Indices()
	if err != nil {
		return nil
	}
	var contacts []int
	for i, index := range indices {
		if index > 0 && c.onlyInfects()[i] && !c.IsDerived(i) {
			contacts = append(contacts, i)
		}
	}
	scaled := func(logarithm float64) *Case {
		p, values := slices.Clone(c.P), make([]float64, len(contacts))
		for k, i := range contacts {
			values[k] = p[i] * math.Exp(logarithm)
		}
		c.SetAll(p, contacts, values)
		return c.At(p)
	}
	excess := func(logarithm float64) float64 {
		r0, _ := scaled(logarithm).R0()
		return math.Log(r0)
	}
	here := excess(0)
	if far := -3 * here; excess(far)*here < 0 {
		if logarithm, ok := Crossing(excess, 0, far, here, excess(far)); ok && c.Admissible(scaled(logarithm).P) {
			return scaled(logarithm)
		}
	}
	return nil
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
