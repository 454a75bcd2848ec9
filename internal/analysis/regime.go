package analysis

import (
	"math"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// shares holds the factors and flows that a scenario keeps non-negative, such as 1 - p.
type shares struct {
	program *expr.Program
	nodes   []*expr.Node
	whole   []bool // a flow that is exactly used up, as by p1 + p2 = 1
}

func (m *Model) findShares() *shares {
	s, factors := &shares{}, m.Shares()
	nodes := slices.Concat(factors, m.Balances())
	values, gross := m.atProbe(m.Function(nodes...), m.Values)
	for k, v := range values {
		if v >= -1e-12*gross[k] {
			s.nodes, s.whole = append(s.nodes, nodes[k]), append(s.whole, k >= len(factors) && v <= 1e-12*gross[k] && gross[k] > 0)
		}
	}
	s.program = m.Function(s.nodes...)
	return s
}

func (m *Model) atProbe(f *expr.Program, p []float64) (values, gross []float64) {
	if f.Outputs() == 0 {
		return nil, nil
	}
	machine, room := f.Machine(p), make([]float64, 2*f.Outputs())
	defer machine.Release()
	values, gross = room[:f.Outputs()], room[f.Outputs():]
	machine.Run(0, m.probe, values)
	machine.Gross(gross)
	return values, gross
}

// IsUsedUp reports a flow that is what remains of another, when nothing does.
func (m *Model) IsUsedUp(rate *expr.Node) bool {
	k := slices.Index(m.shares().nodes, rate)
	return k >= 0 && m.shares().whole[k]
}

// Admissible reports whether the scenario's shares are still non-negative at p.
func (m *Model) Admissible(p []float64) bool {
	values, gross := m.atProbe(m.shares().program, p)
	for k, v := range values {
		if !(v >= -1e-12*gross[k]) {
			return false
		}
	}
	return true
}

// KeepsBalance reports whether what balances in the scenario balances here too: its conserved
// totals, and its shares that add up to 1. Births and deaths that are equal in a table are still
// two parameters.
func (c *Case) KeepsBalance() bool {
	values, gross := c.atProbe(c.shares().program, c.P)
	for k, whole := range c.shares().whole {
		if whole && math.Abs(values[k]) > 1e-12*gross[k] {
			return false
		}
	}
	return c.TimeDependent || len(c.structure().whole.laws) >= len(c.own().whole.laws) && len(c.structure().free.laws) >= len(c.own().free.laws)
}

// Resembles reports whether the model means here what it means at own, its scenario's parameters:
// the same populations exist without infection and persist, and new infections are not negative.
// A paper takes that for granted, so parameters where it fails are no evidence against it.
func (c *Case) Resembles(own *Case) bool {
	if !c.Admissible(c.P) {
		return false
	}
	theirs, err := own.DFE()
	if err != nil {
		return true
	}
	dfe, err := c.DFE()
	if err != nil || dfe.OnLine != theirs.OnLine {
		return false
	}
	for i, v := range theirs.X {
		if v > 0 && dfe.X[i] == 0 {
			return false
		}
	}
	if c.collapses(dfe.X) && !own.collapses(theirs.X) {
		return false
	}
	g, err := own.NextGeneration()
	if err != nil || slices.Min(g.F) < 0 {
		return true
	}
	return slices.Min(c.newInfections(c.split(), dfe.X)) >= 0
}

// collapses reports that the uninfected populations leave x for good, rather than cycle round it.
func (c *Case) collapses(x []float64) bool {
	if c.structure().linear {
		return false
	}
	s, err := c.linearize(x, c.structure().free)
	return err == nil && s.Verdict == Unstable && imag(s.Inner[0]) == 0
}

// HasRivalDFE reports a second disease-free state with the same populations, as under an Allee effect.
func (c *Case) HasRivalDFE() bool {
	dfe, err := c.DFE()
	if err != nil || c.structure().linear {
		return false
	}
	found, _ := c.Equilibria()
	return slices.ContainsFunc(found, func(e *Equilibrium) bool { return e != dfe && e.Feasible() && SameSupport(e.X, dfe.X) })
}

// findDemographic marks the parameters of the flows that go on without infection.
func (m *Model) findDemographic() []bool {
	var rates []*expr.Node
	for _, f := range m.Flows() {
		if f.From != model.Outside && m.infected[f.From] || f.To != model.Outside && m.infected[f.To] {
			continue
		}
		if f.Drivers == nil || slices.ContainsFunc(f.Drivers, func(i int) bool { return !m.infected[i] }) {
			rates = append(rates, f.Rate)
		}
	}
	demographic := m.Reaches(rates...)
	for i, infects := range m.Reaches(m.NewInfections()...) {
		demographic[i] = demographic[i] && !infects
	}
	return demographic
}

// IsMassAction reports that the new infections are not divided by the size of a population.
func (m *Model) IsMassAction() (plain bool) {
	plain = true
	m.Walk(func(n *expr.Node) { plain = plain && n.Op != expr.Inverse }, m.NewInfections()...)
	return plain
}
