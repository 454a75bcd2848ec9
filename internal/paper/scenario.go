package paper

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/result"
)

// small is the most states for which matrices and polynomials are worth reading.
const small = 12

func cause(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

func describeScenario(c *analysis.Case) result.Scenario {
	d := describeSetting(c)
	r0, err := c.R0()
	published, _ := c.Published()
	d.R0, d.R0Cause, d.R0Published = result.Number(r0), cause(err), result.Number(published)
	if dfe, err := c.DFE(); err == nil {
		d.DFE, d.DFERests = byState(c, dfe.X), dfe.Rests
	}
	if g, err := c.NextGeneration(); err == nil {
		d.F, d.V = result.Rows(g.F, len(c.Infected)), result.Rows(g.V, len(c.Infected))
		b, err := c.Threshold()
		if d.Threshold = (&result.Threshold{Value: result.Number(b.Value), Direction: b.Direction, Cause: cause(err)}); b.Parameter >= 0 {
			d.Threshold.Parameter = c.Scenario.Parameters[b.Parameter].Name
		}
	}
	indices, err := c.R0Indices()
	d.Sensitivity, d.SensitivityCause, d.Critical = byParameter(c, indices), cause(err), criticalValues(c, indices)

	equilibria, err := c.Equilibria()
	d.Equilibria, d.EquilibriaCause = []result.Equilibrium{}, cause(err)
	for _, e := range equilibria {
		d.Equilibria = append(d.Equilibria, describeEquilibrium(c, e))
	}
	return d
}

// criticalValues finds where R0 crosses 1, for as many of its parameters as the model's size allows.
func criticalValues(c *analysis.Case, indices []float64) (critical result.Table[result.Number]) {
	r0, _ := c.R0()
	var order []int
	for i, index := range indices {
		// A control that is switched off has no index, but it has a target.
		if index == 0 && c.P[i] == 0 && c.N <= 5*small {
			if moved, err := c.At(c.With(c.P, i, 0.01)).R0(); err == nil && math.Abs(moved/r0-1) > 1e-12 {
				order = append(order, i)
			}
		} else if math.Abs(index) > 1e-12 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(math.Abs(indices[j]), math.Abs(indices[i])) })
	order = order[:min(len(order), c.Afford(60, 2, 200))]
	slices.Sort(order)
	for _, i := range order {
		value, err := c.Critical(i)
		if err != nil {
			value = math.NaN()
		}
		critical.Add(c.Scenario.Parameters[i].Name, result.Number(value))
	}
	return critical
}

func describeEquilibrium(c *analysis.Case, e *analysis.Equilibrium) result.Equilibrium {
	d := result.Equilibrium{Kind: e.Kind, Feasible: e.Feasible(), Continuum: e.OnLine, State: byState(c, e.State()), Eigenvalues: []result.Complex{}, Stability: result.Undecided}
	all, noise, err := e.Eigenvalues(c.States())
	stability, innerErr := e.Stability()
	if err = cmp.Or(err, innerErr); err != nil {
		d.StabilityCause = err.Error()
		return d
	}
	d.Eigenvalues, d.Stability = result.Complexes(all), stability.Verdict
	if len(stability.Inner) < len(all) {
		d.Excluded = e.Outer(all)
	}
	if c.N <= small {
		coefficients, _ := analysis.Polynomial(all, noise)
		jac, _ := c.CleanJacobian(e.X)
		inner, _ := analysis.Polynomial(stability.Inner, noise)
		d.Jacobian, d.Charpoly, d.Hurwitz = result.Rows(jac, c.N), result.Numbers(coefficients), result.Numbers(analysis.Hurwitz(inner))
	}
	if e.Kind != analysis.Endemic {
		return d
	}
	add := func(name string, subject *expr.Node) {
		if indices, err := c.Indices(subject, e); err == nil {
			d.Sensitivity.Add(name, byParameter(c, indices))
		}
	}
	var infected []*expr.Node
	for i := range c.N {
		if state := expr.Variable(c.Name(i)); c.N <= small && !slices.Contains(c.Counters(), i) {
			add(c.Name(i), state)
		} else if c.IsInfected(i) {
			infected = append(infected, state)
		}
	}
	if infected != nil {
		add("all infected", expr.Add(infected...))
	}
	return d
}
