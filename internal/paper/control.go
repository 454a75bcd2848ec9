package paper

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/audit"
	"epirepro/internal/optimal"
	"epirepro/internal/plots"
	"epirepro/internal/pontryagin"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/strategy"
)

// maxComparisonsDrawn bounds the figures of runs with and without control.
const maxComparisonsDrawn = 4

// describeControl derives the conditions, compares the strategies and starts their figures. It is
// nil if the spec has no problem of control.
func describeControl(a *audit.Audit, g *gallery) *result.Control {
	if a.Spec.Control == nil {
		return nil
	}
	var cases []*analysis.Case
	for _, s := range a.Spec.Scenarios {
		cases = append(cases, a.Case(s))
	}
	d := describeConditions(cases[0])
	g.add("controls", result.ControlFigure, func() (*plots.Drawing, error) { return plots.Controls(cases) })
	for k, group := range strategy.Groups(cases) {
		d.Comparisons = append(d.Comparisons, compareStrategies(group))
		if k < maxComparisonsDrawn {
			g.add("with-and-without", result.ControlFigure, func() (*plots.Drawing, error) { return plots.WithAndWithout(group) })
		}
	}
	return d
}

func describeConditions(c *analysis.Case) *result.Control {
	control := c.Spec.Control
	d := &result.Control{
		Where: control.Where, Until: control.Until.String(), Maximise: control.Maximise,
		Running: control.Running.String(), Terminal: control.Terminal.String(), Comparisons: []result.Comparison{},
	}
	for _, b := range control.Bounds {
		d.Rules = append(d.Rules, result.Rule{Name: b.Name, Low: b.Low.String(), High: b.High.String()})
	}
	conditions, err := pontryagin.Of(c.System)
	if err == nil {
		err = conditions.LacksAdjoints()
	}
	if err != nil {
		d.Cause = err.Error()
		return d
	}
	d.Hamiltonian = conditions.Hamiltonian().String()
	idle := conditions.Idle()
	for i, name := range control.Costates {
		d.Costates = append(d.Costates, result.Costate{
			Name: name, State: c.Name(i), Rate: conditions.Adjoint(i).String(), Final: conditions.Final(i).String(), Idle: slices.Contains(idle, name),
		})
	}
	for k, b := range control.Bounds {
		rule := conditions.Rule(b)
		d.Rules[k].Slope, d.Rules[k].Linear = rule.Slope.String(), rule.Linear
		if rule.Formula != nil {
			d.Rules[k].Formula = rule.Formula.String()
		}
	}
	return d
}

// unresolved is the share of all infections within which two runs do not differ.
const unresolved = 1e-8

func compareStrategies(g *strategy.Group) result.Comparison {
	infections := strategy.Infections(g.Baseline)
	d := result.Comparison{Name: g.Members[0].Scenario.Name, Off: []string{}, Infections: result.Number(infections)}
	for _, level := range g.Off {
		d.Off = append(d.Off, level.Name+" = "+level.String())
	}
	for _, c := range g.Members {
		d.Strategies = append(d.Strategies, describeStrategy(g, c, infections))
	}
	slices.SortStableFunc(d.Strategies, func(a, b result.Strategy) int { return cmp.Compare(a.Averted, b.Averted) })
	var options []strategy.Option
	var ranked []*result.Strategy
	for k, s := range d.Strategies {
		if isNoControl := s.Spending == 0 && s.Averted == 0; s.Spending.Exists() && s.Averted.Exists() && !isNoControl {
			options, ranked = append(options, strategy.Option{Spending: float64(s.Spending), Averted: float64(s.Averted)}), append(ranked, &d.Strategies[k])
		}
	}
	for k, rank := range strategy.Frontier(options) {
		ranked[k].Dominated = rank.Dominated
		if !rank.Dominated {
			ranked[k].ICER = result.Number(rank.ICER)
		}
		if !rank.Dominated && rank.Versus >= 0 {
			ranked[k].Versus = ranked[rank.Versus].Name
		}
	}
	return d
}

func describeStrategy(g *strategy.Group, c *analysis.Case, infections float64) result.Strategy {
	none := result.Number(math.NaN())
	d := result.Strategy{Name: c.Scenario.Name, Cost: none, CostError: none, Spending: none, Averted: none, ICER: none}
	readings, err := quantity.Read(c, quantity.CostOf(), 0)
	if err != nil {
		d.Cause = err.Error()
		return d
	}
	d.Cost, d.CostError = result.Number(readings[0].Real()), result.Number(printed.Round(readings[0].Noise[0], 1))
	if spending, err := g.Spending(c); err == nil {
		d.Spending = result.Number(spending)
	}
	d.Averted = result.Number(infections - strategy.Infections(c))
	if math.Abs(float64(d.Averted)) <= unresolved*infections {
		d.Averted = 0
	}
	if c.IsOptimised() {
		d.Optimum = describeOptimum(c)
	}
	return d
}

// describeOptimum is for a case whose cost could be read.
func describeOptimum(c *analysis.Case) *result.Optimum {
	const (
		digits   = 6    // of a level, a time or a cost here: the solver's tolerance gives no more
		leastGap = 1e-9 // below this a gap is only the noise of the last iteration
	)
	rounded := func(v float64) result.Number { return result.Number(printed.Round(v, digits)) }
	solution, _ := c.Optima(c.P, c.Initial(c.P), optimal.Fine)
	best := solution.Optima[0]
	d := &result.Optimum{Starts: solution.Starts, Gap: result.Number(math.Pow(10, math.Ceil(math.Log10(max(best.Gap, leastGap)))))}
	for _, other := range solution.Optima[1:] {
		d.Others = append(d.Others, rounded(other.Cost*c.Spec.Control.Sign()))
	}
	shapes := map[optimal.Shape]string{optimal.Continuous: result.Continuous, optimal.BangBang: result.BangBang, optimal.Singular: result.Singular}
	for j, name := range c.Scenario.Optimise {
		shape := result.ControlShape{Name: name, Shape: shapes[best.Shapes[j]], First: rounded(best.Pieces[0].First[j]), Mean: rounded(best.Mean(j))}
		for _, t := range best.Switches(j) {
			shape.Switches = append(shape.Switches, rounded(t))
		}
		d.Controls = append(d.Controls, shape)
	}
	return d
}
