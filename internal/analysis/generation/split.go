package generation

import (
	"cmp"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/sparse"
)

// A Split names the new-infection terms of each infected equation.
type Split struct {
	Terms   []*expr.Node  // one for each infected state
	Entries []model.Entry // of their derivatives: the row is a place in Infected, and the column a state
	Program *expr.Program // computes the Entries
}

func newSplit(m *analysis.Model, terms []*expr.Node) *Split {
	s := &Split{Terms: terms}
	s.Entries, s.Program = m.Gradients(terms...)
	return s
}

// F returns the derivatives of the terms by the infected states, at x.
func (s *Split) F(c *analysis.Case, x []float64) []float64 {
	n := len(c.Infected)
	f := make([]float64, n*n)
	for k, v := range model.Evaluate(s.Program, c.P, 0, x) {
		if e := s.Entries[k]; c.IsInfected(e.Column) {
			f[e.Row*n+slices.Index(c.Infected, e.Column)] = v
		}
	}
	return f
}

// matrixAt completes the construction at the state x.
func (s *Split) matrixAt(c *analysis.Case, x []float64) (*Matrix, error) {
	if c.IsLarge() {
		return withSparseF(c, s.sparseF(c, x), x)
	}
	return withDenseF(c, s.F(c, x), x)
}

func (s *Split) hasEntry(c *analysis.Case, x []float64, test func(float64) bool) bool {
	for k, v := range model.Evaluate(s.Program, c.P, 0, x) {
		if c.IsInfected(s.Entries[k].Column) && test(v) {
			return true
		}
	}
	return false
}

func (s *Split) isZeroAt(c *analysis.Case, x []float64) bool {
	return !s.hasEntry(c, x, func(v float64) bool { return v != 0 })
}

// IsNonNegativeAt reports that every entry of F at x is 0 or more.
func (s *Split) IsNonNegativeAt(c *analysis.Case, x []float64) bool {
	return !s.hasEntry(c, x, func(v float64) bool { return !(v >= 0) })
}

var modelSplit = analysis.NewShared[*Split]()

// SplitOf returns the spec's new infections, or else the narrowest reading of the equations that
// meets the hypotheses of the threshold theorem.
func SplitOf(m *analysis.Model) *Split { return modelSplit.Get(m, chooseSplit) }

func chooseSplit(m *analysis.Model) *Split {
	if m.Spec.R0.NewInfections != nil {
		return givenSplit(m)
	}
	if m.IsPeriodic() {
		return newSplit(m, SplitOf(equilibria.Frozen(m)).Terms)
	}
	c := m.Own()
	dfe, dfeErr := equilibria.DiseaseFree(c)
	isRelease := func(r route) bool { return r.kind == release }
	readings := []func(leftOut route) bool{
		func(r route) bool { return isRelease(r) || isRescaling(c, r) },
		isRelease,
		func(route) bool { return false },
	}
	var narrowest *Split
	for _, leftOut := range readings {
		chosen := slices.DeleteFunc(slices.Clone(routesOf(m)), leftOut)
		if len(chosen) == 0 {
			continue
		}
		s := joinRoutes(m, chosen)
		narrowest = cmp.Or(narrowest, s)
		if dfeErr != nil {
			break
		}
		if g, err := s.matrixAt(c, dfe.X); err == nil && g.Flaw == "" {
			return s
		}
	}
	if narrowest == nil {
		return joinRoutes(m, nil)
	}
	return narrowest
}

func givenSplit(m *analysis.Model) *Split {
	terms := slices.Repeat([]*expr.Node{expr.Constant(0)}, len(m.Infected))
	for _, d := range m.Spec.R0.NewInfections {
		terms[slices.Index(m.Infected, m.Spec.State(d.Name))] = d.Node
	}
	return newSplit(m, terms)
}

// isRescaling reports a product that comes from rescaling to proportions: it stands beside a plain
// infection, or it vanishes at the disease-free state though no parameter is 0.
func isRescaling(c *analysis.Case, r route) bool {
	if r.kind != contact {
		return false
	}
	besideCapture := slices.ContainsFunc(routesOf(c.Model), func(other route) bool { return other.row == r.row && other.kind == capture && !other.isLinear })
	if besideCapture && !infectsRemainder(c.Model, r) {
		return true
	}
	dfe, err := equilibria.DiseaseFree(c)
	return err == nil && r.split().isZeroAt(c, dfe.X) && !slices.Contains(c.Values, 0)
}

// infectsRemainder reports the infection of a class that has no equation, as in beta*(1 - S - I)*I.
func infectsRemainder(m *analysis.Model, r route) (found bool) {
	remainders := m.Remainders()
	m.Walk(func(n *expr.Node) { found = found || slices.Contains(remainders, n) }, r.terms...)
	return found
}

func joinRoutes(m *analysis.Model, routes []route) *Split {
	terms := make([]*expr.Node, len(m.Infected))
	sums := make([][]*expr.Node, len(m.Infected))
	for _, r := range routes {
		sums[r.row] = append(sums[r.row], r.terms...)
	}
	for row, sum := range sums {
		terms[row] = expr.Add(sum...)
	}
	return newSplit(m, terms)
}

// Hosts counts the populations that have new infections.
func Hosts(m *analysis.Model) (hosts int) {
	places := sparse.Places(m.Infected, m.N)
	isNewlyInfected := func(i int) bool {
		row := places[i]
		return row >= 0 && SplitOf(m).Terms[row].Op != expr.Number
	}
	for _, group := range structure.Groups(m) {
		if slices.ContainsFunc(group, isNewlyInfected) {
			hosts++
		}
	}
	return hosts
}

// IsMassAction reports that the new infections are not divided by the size of a population.
func IsMassAction(m *analysis.Model) bool {
	divided := false
	m.Walk(func(n *expr.Node) { divided = divided || n.Op == expr.Inverse }, SplitOf(m).Terms...)
	return !divided
}
