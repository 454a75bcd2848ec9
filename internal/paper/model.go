package paper

import (
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/audit"
	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

func describeModel(c *analysis.Case) result.Model {
	s := c.Spec
	m := result.Model{Where: s.Where, TimeUnit: s.TimeUnit, Inferred: s.R0.NewInfections == nil && s.R0.Infected != nil}
	m.Period, m.Order, m.Derivative = sourceOf(s.Period), sourceOf(s.Order), s.Derivative
	for i, state := range s.States {
		m.Equations.Add(state.Name, c.Scenario.Equations[i].String())
		if state.Label != "" {
			m.Labels.Add(state.Name, state.Label)
		}
	}
	used := map[string]bool{}
	c.Walk(func(n *expr.Node) { used[n.Name] = true }, slices.Concat(c.Equations(), c.Setting())...)
	for _, d := range c.Scenario.Define {
		if used[d.Name] {
			m.Define.Add(d.Name, d.String())
		} else if !d.Generated {
			m.ClaimDefine.Add(d.Name, d.String())
		}
	}
	for _, k := range structure.Constraints(c.Model) {
		m.Constraints = append(m.Constraints, k.Text)
	}
	for _, law := range structure.Of(c).Whole.Laws {
		if c.HasDelay(c.P) && structure.MovesWithDelay(c, c.Probe, law.Dense(c.N)) {
			continue
		}
		var terms []*expr.Node
		for k, w := range law.Values {
			term := expr.Variable(c.Name(law.Indices[k]))
			if size := printed.Round(math.Abs(w), 8); size != 1 {
				term = expr.Multiply(expr.Constant(size), term)
			}
			if w < 0 {
				term = expr.Negate(term)
			}
			terms = append(terms, term)
		}
		m.Conserved = append(m.Conserved, expr.Add(terms...).String())
	}
	for k, i := range s.R0.Infected {
		m.Infected = append(m.Infected, c.Name(i))
		if terms := generation.SplitOf(c.Model).Terms[k]; terms.Op != expr.Number {
			m.NewInfections.Add(c.Name(i), terms.String())
		}
	}
	if s.R0.Published.Node != nil {
		m.Published = s.R0.Published.String()
	}
	return m
}

// describeSetting copies what the spec says of a scenario.
func describeSetting(c *analysis.Case) result.Scenario {
	s, first := c.Scenario, c.Spec.Scenarios[0]
	d := result.Scenario{Name: s.Name, About: s.About, Where: s.Where, Ours: s.Ours, Parameters: make([]result.Parameter, 0, len(s.Parameters)), Initial: byState(c, c.Initial(c.P))}
	for i, p := range s.Parameters {
		d.Parameters = append(d.Parameters, result.Parameter{
			Name: p.Name, Value: result.Number(c.P[i]), Text: p.Value.Text, About: p.About, Unit: p.Unit, Where: p.Where,
			Range: result.Numbers(p.Range), Rounded: p.Rounding > 0, Assumed: p.Assumed,
		})
	}
	for i, e := range s.Equations {
		if e.Node != first.Equations[i].Node {
			d.Equations.Add(c.Name(i), e.String())
		}
	}
	for _, definition := range s.Define {
		if s != first && !slices.ContainsFunc(first.Define, func(o spec.Definition) bool { return o.Node == definition.Node }) {
			d.Define.Add(definition.Name, definition.String())
		}
	}
	for _, before := range s.History {
		d.History.Add(before.Name, before.String())
	}
	for _, change := range s.Changes {
		described := describeTiming(change)
		for _, set := range slices.Concat(change.Parameters, change.States) {
			described.Set.Add(set.Name, set.String())
		}
		d.Changes = append(d.Changes, described)
	}
	return d
}

func describeTiming(c spec.Change) result.Change {
	return result.Change{At: sourceOf(c.At), When: sourceOf(c.When), After: sourceOf(c.After), Once: c.Once, NotAtStart: c.NotAtStart}
}

// sourceOf returns "" for an expression that the spec leaves out.
func sourceOf(e spec.Expr) string {
	if e.Node == nil {
		return ""
	}
	return e.String()
}

func byState(c *analysis.Case, x []float64) (t result.Table[result.Number]) {
	for i, v := range x {
		t.Add(c.Name(i), result.Number(v))
	}
	return t
}

func byParameter(c *analysis.Case, values []float64) (t result.Table[result.Number]) {
	for i, v := range values {
		t.Add(c.Scenario.Parameters[i].Name, result.Number(v))
	}
	return t
}

// assumptions gathers everything that is marked as assumed.
func assumptions(s *spec.Spec) []string {
	list := append([]string{}, s.Assumed...)
	add := func(format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	for _, scenario := range s.Scenarios {
		for _, p := range scenario.Parameters {
			if p.Assumed && p.Own {
				add("%s is taken to be %s in scenario %s.", p.Name, p.Value.Text, scenario.Name)
			} else if p.Assumed {
				add("%s is taken to be %s.", p.Name, p.Value.Text)
			}
		}
		var starts []string
		for _, p := range scenario.Initial {
			if p.Assumed {
				starts = append(starts, p.Name+" = "+p.Value.Text)
			}
		}
		if starts != nil {
			add("Runs are taken to start with %s.", audit.List(starts))
		}
	}
	// Figures that share an assumption share its line.
	var texts, names []string
	for _, f := range s.Figures {
		name := f.Where
		if name == "" {
			name = "Figure " + f.ID
		}
		if k := slices.Index(texts, f.Assumed); k >= 0 {
			names[k] += ", " + name
		} else if f.Assumed != "" {
			texts, names = append(texts, f.Assumed), append(names, name)
		}
	}
	for k, text := range texts {
		add("%s: %s", names[k], text)
	}
	if s.Uncertainty != nil && s.Uncertainty.Assumed {
		add("The ranges of the uncertainty study are not the paper's.")
	}
	return list
}
