package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"

	"epirepro/internal/expr"
)

// A Constraint bounds the feasible region: g(x) = 0, or g(x) <= 0.
type Constraint struct {
	Text     string
	Equality bool
	States   []int // those that it names
	g        *expr.Program
}

func (m *Model) compileConstraints() {
	for _, c := range m.Spec.Constraints {
		low, high := c.Args[0], c.Args[1]
		if c.Name[0] == '>' {
			low, high = high, low
		}
		g := expr.Add(low, expr.Negate(high))
		m.Constraints = append(m.Constraints, Constraint{c.Text, c.Name == "=", m.Uses(g).States, m.Function(g)})
	}
	if !m.TimeDependent && !slices.ContainsFunc(m.Constraints, func(k Constraint) bool { return k.Equality }) {
		m.implyShares()
	}
}

// implyShares adds the constraint that the states sum to 1 where the spec plainly means it: they
// start so, the equations keep them so at any parameters, and beside that plane they run away from
// it. Left out, that direction would make every equilibrium look unstable.
func (m *Model) implyShares() {
	if x := m.Initial(m.Values); m.N < 2 || x != nil && math.Abs(floats.Sum(x)-1) > 1e-9 {
		return
	}
	var states []*expr.Node
	for i := range m.N {
		states = append(states, expr.Variable(m.Name(i)))
	}
	total, p := expr.Add(states...), slices.Clone(m.Values)
	given := m.Constraints
	m.Constraints = []Constraint{{total.String() + " = 1", true, m.States(), m.Function(expr.Add(total, expr.Constant(-1)))}}
	for i := range p {
		p[i] *= 1 - 0.1/float64(i+2)
	}
	c, shares, x := m.At(p), &m.Constraints[0], slices.Clone(m.probe)
	floats.Scale(1.01/floats.Sum(x), x)
	if net, gross := c.Drift(shares, x); net > 1e-11*gross && c.invariant(shares) {
		given = append(given, *shares)
	}
	m.Constraints = given
}

// A Local is a function of the state near one point.
type Local struct {
	Value, Gross float64
	Gradient     []float64 // over the states, then time, the parameters and R0
}

// Linearize evaluates a program with one output, and its gradient, at x.
func (c *Case) Linearize(f *expr.Program, x []float64) Local { return c.linearizeWith(f, c.P, x) }

func (c *Case) linearizeWith(f *expr.Program, fixed, x []float64) Local {
	var out [2]float64
	machine := f.Machine(fixed)
	defer machine.Release()
	machine.Run(0, x, out[:1])
	machine.Gross(out[1:])
	gradient := c.Inputs()
	machine.Pullback([]float64{1}, gradient)
	return Local{out[0], out[1], gradient}
}

// Excess returns g(x) as a share of its size: how far x is from meeting the constraint.
func (c *Case) Excess(k *Constraint, x []float64) float64 {
	g := c.Linearize(k.g, x)
	if g.Value == 0 || !k.Equality && g.Value < 0 {
		return 0
	}
	return math.Abs(g.Value) / g.Gross
}

// Feasible reports whether x is non-negative and within the constraints.
func (c *Case) Feasible(x []float64) bool { return c.within(x, nil) }

// allows is Feasible without the equalities that the equations themselves break, which would
// otherwise rule out every equilibrium.
func (c *Case) allows(x []float64) bool { return c.within(x, c.structure().broken) }

func (c *Case) within(x []float64, ignored []*Constraint) bool {
	for k := range c.Constraints {
		if constraint := &c.Constraints[k]; !slices.Contains(ignored, constraint) && !(c.Excess(constraint, x) <= 1e-9) {
			return false
		}
	}
	return !slices.ContainsFunc(x, func(v float64) bool { return !(v >= 0) })
}

// Drift returns how fast the flow at x raises g, and the size of that rate before cancellation.
func (c *Case) Drift(k *Constraint, x []float64) (net, gross float64) {
	return c.Rate(k.g, c.P, x)
}

// Rate returns the time derivative of a function along the flow at x, and its size before
// cancellation. The function's fixed inputs are the parameters, and R0 if it needs that.
func (c *Case) Rate(f *expr.Program, fixed, x []float64) (net, gross float64) {
	gradient := c.linearizeWith(f, fixed, x).Gradient
	rates, sizes := c.Rates(x)
	net = gradient[c.N]
	for i, slope := range gradient[:c.N] {
		if slope != 0 {
			net, gross = net+slope*rates[i], gross+math.Abs(slope)*sizes[i]
		}
	}
	return net, gross
}

// Project moves x onto the equality constraints, and onto the edge of any others given, changing
// each state in proportion to its size. It reports whether that worked.
func (c *Case) Project(x []float64, edges ...*Constraint) bool {
	for k := range c.Constraints {
		if c.Constraints[k].Equality {
			edges = append(slices.Clip(edges), &c.Constraints[k])
		}
	}
	for range 50 {
		done := true
		for _, k := range edges {
			g := c.Linearize(k.g, x)
			if math.Abs(g.Value) <= 4e-16*g.Gross {
				continue
			}
			done = done && math.Abs(g.Value) <= 1e-14*g.Gross
			norm := 0.0
			for _, i := range k.States {
				norm += g.Gradient[i] * g.Gradient[i] * x[i]
			}
			if !(norm > 0) {
				return false
			}
			for _, i := range k.States {
				x[i] *= max(0.01, 1-g.Value*g.Gradient[i]/norm)
			}
		}
		if done {
			return true
		}
	}
	return false
}

// invariant reports whether the flow stays on an equality constraint.
func (c *Case) invariant(k *Constraint) bool {
	random := seeded(3)
	for range 3 {
		x := c.arbitraryState(random)
		if !c.Project(x) {
			return false
		}
		if net, gross := c.Drift(k, x); !(math.Abs(net) <= 1e-11*gross) {
			return false
		}
	}
	return true
}

// findSurfaces picks the invariant equality constraints that add to the laws, each with the
// equation that it can stand in for.
func (c *Case) findSurfaces(s subspace, broken []*Constraint) []surface {
	var surfaces []surface
	var rows [][]float64
	var pivots []int
	for _, law := range slices.Backward(s.laws) { // a law holds only earlier pivots
		rows, pivots = append(rows, law.Weights), append(pivots, law.pivot)
	}
	for k := range c.Constraints {
		constraint := &c.Constraints[k]
		if !constraint.Equality || slices.Contains(broken, constraint) {
			continue
		}
		row := c.Linearize(constraint.g, c.probe).Gradient[:c.N]
		size := largest(row)
		for j, earlier := range rows {
			floats.AddScaled(row, -row[pivots[j]]/earlier[pivots[j]], earlier)
		}
		pivot := -1
		for _, i := range s.active {
			if math.Abs(row[i]) > 1e-9*size && (pivot < 0 || c.infected[pivot]) {
				pivot = i
			}
		}
		if pivot >= 0 {
			surfaces, rows, pivots = append(surfaces, surface{constraint, pivot}), append(rows, row), append(pivots, pivot)
		}
	}
	return surfaces
}

// tangent restricts a Jacobian at x to the directions that the subspace's laws and surfaces allow.
// Each pivot state is written in terms of the others, which leaves a smaller matrix.
func (c *Case) tangent(jac, x []float64, s subspace) ([]float64, int) {
	var normals [][]float64
	var pivots []int
	for _, law := range s.laws {
		normals, pivots = append(normals, law.Weights), append(pivots, law.pivot)
	}
	for _, k := range s.surfaces {
		normals, pivots = append(normals, c.Linearize(k.g, x).Gradient), append(pivots, k.pivot)
	}
	kept := slices.DeleteFunc(slices.Clone(s.active), func(i int) bool { return slices.Contains(pivots, i) })
	var own, others []float64
	for _, normal := range normals {
		for _, i := range pivots {
			own = append(own, normal[i])
		}
		for _, j := range kept {
			others = append(others, normal[j])
		}
	}
	var f lu
	if !f.factor(own, len(pivots)) {
		return block(jac, c.N, s.active), len(s.active)
	}
	f.solve(blas.NoTrans, others)
	n, reduced := len(kept), block(jac, c.N, kept)
	for row, i := range kept {
		for k, pivot := range pivots {
			floats.AddScaled(reduced[row*n:][:n], -jac[i*c.N+pivot], others[k*n:][:n])
		}
	}
	return reduced, n
}
