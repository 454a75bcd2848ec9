package analysis

import (
	"math"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// A Case is a model at one choice of parameters. It remembers its results, and is for one goroutine.
type Case struct {
	*Model
	P        []float64
	Instance *model.Instance

	// Thorough asks for the full search for equilibria, where a quick one would do for a sample.
	Thorough bool
	// Loose asks for runs at a looser tolerance, to show how far a result depends on it.
	Loose bool
	// Nearby reports that the case is Varied from a Thorough one, for a difference with it.
	Nearby bool
	// Optimum says which local optimum an optimised scenario follows, from the best.
	Optimum int
	// IsOwn reports that P are the scenario's own parameters.
	IsOwn bool

	memos   []memoSlot
	scratch []any
	spent   int
}

// Own returns the model at its scenario's own parameters.
func (m *Model) Own() *Case {
	c := m.At(m.Values)
	c.Thorough = true
	return c
}

// At returns the model at the parameters p.
func (m *Model) At(p []float64) *Case {
	at := m.System.At(p)
	return &Case{Model: m, P: at.P, Instance: at, IsOwn: slices.Equal(p, m.Values)}
}

// Varied returns the case with parameter i, and those derived from it, at another value.
func (c *Case) Varied(i int, value float64) *Case {
	varied := c.At(c.With(c.P, i, value))
	varied.Loose, varied.Nearby = c.Loose, c.Thorough
	return varied
}

// Move changes the parameters. The case forgets its results, and keeps its memory for reuse.
func (c *Case) Move(p []float64) {
	c.Instance.Move(p)
	c.IsOwn = slices.Equal(p, c.Values)
	clear(c.memos)
}

// Spend records work that a count of Newton steps does not show, in ordinary solver steps, so that a
// search over many cases can keep to its budget.
func (c *Case) Spend(steps int) { c.spent += steps }

// Spent returns the work recorded since it was last asked.
func (c *Case) Spent() int {
	spent := c.spent
	c.spent = 0
	return spent
}

// Rates returns f(x), and the gross flow through each state.
func (c *Case) Rates(x []float64) (f, gross []float64) {
	f, gross = make([]float64, c.N), make([]float64, c.N)
	c.Instance.F(0, x, f)
	c.Instance.Gross(gross)
	return f, gross
}

// Jacobian returns ∂f/∂x at x, row by row.
func (c *Case) Jacobian(x []float64) []float64 {
	jac := make([]float64, c.N*c.N)
	c.Instance.Jacobian(0, x, jac)
	return jac
}

// Cancelled is the share of its gross size below which a sum is only what rounding left of 0.
const Cancelled = 1e-14

// CleanJacobian is Jacobian with 0 for each entry that has Cancelled. It also gives the gross sizes.
func (c *Case) CleanJacobian(x []float64) (jac, gross []float64) {
	jac, gross = c.Jacobian(x), make([]float64, c.N*c.N)
	c.Instance.GrossJacobian(gross)
	for k, v := range jac {
		if math.Abs(v) < Cancelled*gross[k] {
			jac[k] = 0
		}
	}
	return jac, gross
}

// A Local is a function of the state near one point.
type Local struct {
	Value, Gross float64
	Gradient     []float64 // over the states, then time, the parameters and R0
}

// Linearize evaluates a program with one output, and its gradient, at x.
func (c *Case) Linearize(f *expr.Program, x []float64) Local { return c.linearize(f, c.P, x) }

func (c *Case) linearize(f *expr.Program, fixed, x []float64) Local {
	var out [2]float64
	machine := f.Machine(fixed)
	defer machine.Release()
	machine.Run(0, x, out[:1])
	machine.Gross(out[1:])
	gradient := c.Inputs()
	machine.Pullback([]float64{1}, gradient)
	return Local{out[0], out[1], gradient}
}

// Rate returns the derivative ∂g/∂t + ∇g·f of a function g along the flow at x, and its size before
// cancellation. The function's fixed inputs are the parameters, and R0 if it needs that.
func (c *Case) Rate(g *expr.Program, fixed, x []float64) (net, gross float64) {
	gradient := c.linearize(g, fixed, x).Gradient
	rates, sizes := c.Rates(x)
	net = gradient[c.N]
	for i, slope := range gradient[:c.N] {
		if slope != 0 {
			net += slope * rates[i]
			gross += math.Abs(slope) * sizes[i]
		}
	}
	return net, gross
}
