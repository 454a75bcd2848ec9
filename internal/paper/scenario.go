package paper

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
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
	r0, err := generation.R0(c)
	published, _ := generation.Published(c)
	d.R0, d.R0Cause, d.R0Published = result.Number(r0), cause(err), result.Number(published)
	if dfe, err := equilibria.DiseaseFree(c); err == nil {
		d.DFE, d.DFERests = byState(c, dfe.X), dfe.Rests
	}
	if g, err := generation.Of(c); err == nil {
		if stability.ListsAll(c) {
			d.F, d.V = result.Rows(g.F(), len(c.Infected)), result.Rows(g.V(), len(c.Infected))
		}
		b, err := bifurcation.Threshold(c)
		d.Threshold = &result.Threshold{Value: result.Number(b.Value), Direction: b.Direction, Cause: cause(err)}
		if b.Parameter >= 0 {
			d.Threshold.Parameter = c.Scenario.Parameters[b.Parameter].Name
		}
	}
	indices, err := sensitivity.OfR0(c)
	d.Sensitivity, d.SensitivityCause, d.Critical = byParameter(c, indices), cause(err), criticalValues(c, indices)

	d.Reproduction = describeNumbers(c)

	listNamed(c)
	found, err := equilibria.All(c)
	if byHistory := structure.SetByHistory(c); byHistory != nil && slices.ContainsFunc(found, (*equilibria.Equilibrium).IsEndemic) {
		found, err = nil, byHistory
	}
	d.Equilibria, d.EquilibriaCause = []result.Equilibrium{}, cause(err)
	for _, e := range found {
		d.Equilibria = append(d.Equilibria, describeEquilibrium(c, e))
	}
	describeKind(c, &d)
	return d
}

const (
	noEffect   = 1e-12 // a smaller relative change of R0 is rounding
	switchedOn = 0.01  // a small value for a rate or a share that is 0
)

// criticalValues finds where R0 crosses 1, for as many of its parameters as the model's size allows.
func criticalValues(c *analysis.Case, indices []float64) (critical result.Table[result.Number]) {
	r0, _ := generation.R0(c)
	var order []int
	for i, index := range indices {
		// A control that is switched off has no index, but it has a target.
		if index == 0 && c.P[i] == 0 && c.N <= 5*small {
			if moved, err := generation.R0(c.Varied(i, switchedOn)); err == nil && math.Abs(moved/r0-1) > noEffect {
				order = append(order, i)
			}
		} else if math.Abs(index) > noEffect {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(math.Abs(indices[j]), math.Abs(indices[i])) })
	order = order[:min(len(order), c.Afford(60, 2, 200))]
	if c.IsPeriodic() {
		order = order[:min(len(order), periodicCriticals)]
	}
	slices.Sort(order)
	for _, i := range order {
		value, err := bifurcation.Critical(c, i)
		if err != nil {
			value = math.NaN()
		}
		critical.Add(c.Scenario.Parameters[i].Name, result.Number(value))
	}
	return critical
}

// mostLeading is the number of eigenvalues that a large indexed model lists. They are those that bear on stability.
const mostLeading = 20

func listedEigenvalues(c *analysis.Case, e *equilibria.Equilibrium) (values []complex128, noise float64, err error) {
	if stability.ListsAll(c) || c.HasDelay(c.P) {
		return e.Eigenvalues(c.States())
	}
	l, err := e.Stability()
	if err != nil {
		return nil, 0, err
	}
	count := min(len(l.Inner), mostLeading)
	if splitsPair := count < len(l.Inner) && imag(l.Inner[count-1]) > 0; splitsPair {
		count++
	}
	return l.Inner[:count], l.Noise, nil
}

func describeEquilibrium(c *analysis.Case, e *equilibria.Equilibrium) result.Equilibrium {
	d := result.Equilibrium{Kind: e.Kind, Names: namesOf(c, e), Feasible: e.Feasible(), Continuum: e.OnLine, State: byState(c, e.State()), Eigenvalues: []result.Complex{}, Stability: result.Undecided}
	all, noise, err := listedEigenvalues(c, e)
	inside, innerErr := e.Stability()
	if innerErr == nil && c.HasDelay(c.P) && err != nil { // the roots that decide are known, though not the rest
		all, err = inside.Inner[:1], nil
	}
	err = cmp.Or(err, innerErr)
	if err != nil {
		d.StabilityCause = err.Error()
		return d
	}
	d.Eigenvalues, d.Stability = result.Complexes(all), inside.Verdict
	d.LeadingOnly = !stability.ListsAll(c)
	if why := e.Outer(all); slices.ContainsFunc(why, func(reason string) bool { return reason != "" }) {
		d.Excluded = why
	}
	if c.N <= small && !c.HasDelay(c.P) {
		coefficients, _ := numeric.Polynomial(all, noise)
		jac, _ := c.CleanJacobian(e.X)
		inner, _ := numeric.Polynomial(inside.Inner, noise)
		d.Jacobian, d.Charpoly, d.Hurwitz = result.Rows(jac, c.N), result.Numbers(coefficients), result.Numbers(numeric.Hurwitz(inner))
		if c.Order(c.P) < 1 { // they test another sector
			d.Hurwitz = nil
		}
	}
	if e.Kind != analysis.Endemic {
		return d
	}
	add := func(name string, subject *expr.Node) {
		if indices, err := sensitivity.Of(c, subject, e); err == nil {
			d.Sensitivity.Add(name, byParameter(c, indices))
		}
	}
	var infected []*expr.Node
	for i := range c.N {
		if state := expr.Variable(c.Name(i)); c.N <= small && !slices.Contains(structure.Of(c).Counters, i) {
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
