package structure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
)

// A Constraint bounds the feasible region: g(x) = 0, or g(x) <= 0.
type Constraint struct {
	Text     string
	Equality bool
	States   []int      // those that it names
	Node     *expr.Node // g
	G        *expr.Program
}

// Shares of a constraint's gross size.
const (
	feasibleExcess = 1e-9  // a computed point may miss a constraint by this and still meet it
	driftNoise     = 1e-11 // a rate of leaving below this is rounding
	onEdge         = 4e-16 // a projection cannot come nearer than two units in the last place
	nearEdge       = 1e-14 // and has converged at this
)

// NewConstraint compiles a comparison.
func NewConstraint(m *analysis.Model, comparison *expr.Node, text string) *Constraint {
	low, high := comparison.Args[0], comparison.Args[1]
	if comparison.Name[0] == '>' {
		low, high = high, low
	}
	g := expr.Add(low, expr.Negate(high))
	return &Constraint{Text: text, Equality: comparison.Name == "=", States: m.Uses(g).States, Node: g, G: m.Function(g)}
}

var constraints = analysis.NewShared[[]*Constraint]()

// Constraints returns those of the spec, and the one that it plainly implies.
func Constraints(m *analysis.Model) []*Constraint { return constraints.Get(m, compileConstraints) }

func compileConstraints(m *analysis.Model) (list []*Constraint) {
	for _, c := range m.Spec.Constraints {
		list = append(list, NewConstraint(m, c.Node, c.Text))
	}
	if m.TimeDependent || slices.ContainsFunc(list, func(k *Constraint) bool { return k.Equality }) {
		return list
	}
	if sum := impliedSum(m); sum != nil {
		list = append(list, sum)
	}
	return list
}

// impliedSum returns the constraint that the states sum to 1 where the spec plainly means it: they
// start so, the equations keep them so at any parameters, and beside that plane they run away from
// it. Left out, that direction would make every equilibrium look unstable.
func impliedSum(m *analysis.Model) *Constraint {
	start := m.Initial(m.Values)
	if m.N < 2 || start != nil && math.Abs(floats.Sum(start)-1) > feasibleExcess {
		return nil
	}
	var states []*expr.Node
	for i := range m.N {
		states = append(states, expr.Variable(m.Name(i)))
	}
	total := expr.Add(states...)
	g := expr.Add(total, expr.Constant(-1))
	sum := &Constraint{Text: total.String() + " = 1", Equality: true, States: m.States(), Node: g, G: m.Function(g)}

	// Each parameter moves by another share, so that none balances another by chance.
	p := slices.Clone(m.Values)
	for i := range p {
		p[i] *= 1 - 0.1/float64(i+2)
	}
	c, beside := m.At(p), slices.Clone(m.Probe)
	floats.Scale(1.01/floats.Sum(beside), beside)
	if net, gross := sum.Drift(c, beside); net > driftNoise*gross && keepsTo(c, sum, []*Constraint{sum}) {
		return sum
	}
	return nil
}

func equalitiesOf(m *analysis.Model) (equalities []*Constraint) {
	for _, k := range Constraints(m) {
		if k.Equality {
			equalities = append(equalities, k)
		}
	}
	return equalities
}

func isInEquality(m *analysis.Model, i int) bool {
	return slices.ContainsFunc(Constraints(m), func(k *Constraint) bool { return k.Equality && slices.Contains(k.States, i) })
}

// Excess returns g(x) as a share of its size: how far x is from meeting the constraint.
func (k *Constraint) Excess(c *analysis.Case, x []float64) float64 {
	g := c.Linearize(k.G, x)
	if g.Value == 0 || !k.Equality && g.Value < 0 {
		return 0
	}
	return math.Abs(g.Value) / g.Gross
}

// IsMet reports whether x meets the constraint, within the error of a computed point.
func (k *Constraint) IsMet(c *analysis.Case, x []float64) bool {
	return k.Excess(c, x) <= feasibleExcess
}

// Drift returns how fast the flow at x raises g, and the size of that rate before cancellation.
func (k *Constraint) Drift(c *analysis.Case, x []float64) (net, gross float64) {
	return c.Rate(k.G, c.P, x)
}

// Feasible reports whether x is non-negative and within the constraints.
func Feasible(c *analysis.Case, x []float64) bool { return isWithin(c, x, nil) }

// Allowed is Feasible without the equalities that the equations themselves break, which would
// otherwise rule out every equilibrium.
func Allowed(c *analysis.Case, x []float64) bool { return isWithin(c, x, Of(c).broken) }

func isWithin(c *analysis.Case, x []float64, ignored []*Constraint) bool {
	for _, k := range Constraints(c.Model) {
		if !slices.Contains(ignored, k) && !k.IsMet(c, x) {
			return false
		}
	}
	return !slices.ContainsFunc(x, func(v float64) bool { return v < 0 || math.IsNaN(v) })
}

// Project moves x onto the equality constraints, and onto the edge of any others given, changing
// each state in proportion to its size. It reports whether that worked.
func Project(c *analysis.Case, x []float64, edges ...*Constraint) bool {
	return project(c, x, slices.Concat(edges, equalitiesOf(c.Model)))
}

const (
	projectionSweeps = 50   // a linear constraint needs one
	leastKept        = 0.01 // of a state in one step, so that it stays positive
)

// project takes Newton steps on each g in turn: xᵢ ← xᵢ (1 - g gᵢ / Σ gⱼ² xⱼ).
func project(c *analysis.Case, x []float64, edges []*Constraint) bool {
	for range projectionSweeps {
		done := true
		for _, k := range edges {
			g := c.Linearize(k.G, x)
			if math.Abs(g.Value) <= onEdge*g.Gross {
				continue
			}
			done = done && math.Abs(g.Value) <= nearEdge*g.Gross
			norm := 0.0
			for _, i := range k.States {
				norm += g.Gradient[i] * g.Gradient[i] * x[i]
			}
			if norm <= 0 || math.IsNaN(norm) {
				return false
			}
			for _, i := range k.States {
				x[i] *= max(leastKept, 1-g.Value*g.Gradient[i]/norm)
			}
		}
		if done {
			return true
		}
	}
	return false
}

// invarianceTrials is the number of arbitrary states at which an identity is tested.
const invarianceTrials = 3

// keepsTo reports whether the flow stays on k, from states that meet all the equalities.
func keepsTo(c *analysis.Case, k *Constraint, equalities []*Constraint) bool {
	random := analysis.Seeded(3)
	for range invarianceTrials {
		x := c.ArbitraryState(random)
		if !project(c, x, equalities) {
			return false
		}
		net, gross := k.Drift(c, x)
		if stays := math.Abs(net) <= driftNoise*gross; !stays {
			return false
		}
	}
	return true
}
