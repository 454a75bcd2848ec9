// Package strategy compares ways of controlling an epidemic by what they spend and what they avert.
package strategy

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// A Group is the scenarios that have the same run when every control is off.
type Group struct {
	Members []*analysis.Case
	// Baseline is the first of them with every control off.
	Baseline *analysis.Case
	Off      []spec.Definition
}

// Groups sorts the cases that have an initial state.
func Groups(cases []*analysis.Case) (groups []*Group) {
	places := map[string]*Group{}
	for _, c := range cases {
		if c.Scenario.Initial == nil {
			continue
		}
		off := offLevels(c)
		baseline := withLevels(c, off)
		key := identity(baseline)
		if places[key] == nil {
			places[key] = &Group{Baseline: baseline, Off: off}
			groups = append(groups, places[key])
		}
		places[key].Members = append(places[key].Members, c)
	}
	return groups
}

// offLevels gives each control the level at which it costs least at the start: its lowest, unless
// that is dearer than 0 or its highest, as it is for a share of contacts that is kept.
func offLevels(c *analysis.Case) (levels []spec.Definition) {
	control := c.Spec.Control
	running, x := c.Program(control.Running.Node), c.Initial(c.P)
	for _, b := range control.Bounds {
		i := c.Scenario.Parameter(b.Name)
		if i < 0 {
			continue
		}
		level := func(e spec.Expr) float64 { return model.Evaluate(c.Program(e.Node), c.P, 0, nil)[0] }
		price := func(e spec.Expr) float64 {
			return control.Sign() * model.Evaluate(running, c.With(c.P, i, level(e)), 0, x)[0]
		}
		candidates := []spec.Expr{{Node: expr.Constant(0), Text: "0"}, b.Low, b.High}
		if level(b.Low) > 0 && c.P[i] != 0 {
			candidates = candidates[1:]
		}
		levels = append(levels, spec.Definition{Name: b.Name, Expr: slices.MinFunc(candidates, func(a, b spec.Expr) int { return cmp.Compare(price(a), price(b)) })})
	}
	return levels
}

func withLevels(c *analysis.Case, levels []spec.Definition) *analysis.Case {
	s := *c.Scenario
	s.Name, s.About, s.Optimise, s.Parameters = "no control", "", nil, slices.Clone(s.Parameters)
	for _, level := range levels {
		s.Parameters[s.Parameter(level.Name)].Value = level.Expr
	}
	return analysis.New(model.Compile(c.Spec, &s)).Own()
}

// identity is the same for two cases that have the same run up to the end of the problem.
func identity(c *analysis.Case) string {
	key := fmt.Sprint(c.Initial(c.P), c.ControlUntil(c.P), c.Order(c.P))
	c.Walk(func(n *expr.Node) {
		key += fmt.Sprint(n.Op, n.Name, n.Value, ";")
		if i := c.Scenario.Parameter(n.Name); i >= 0 {
			key += fmt.Sprint(c.P[i])
		}
	}, c.Equations()...)
	if c.Scenario.Changes != nil || c.IsDelayed() {
		key += fmt.Sprint(c.Setting())
	}
	return key
}

// Spending integrates what the controls add to the running cost along a member's run.
func (g *Group) Spending(c *analysis.Case) (float64, error) {
	levels := map[string]*expr.Node{}
	for _, level := range g.Off {
		levels[level.Name] = level.Node
	}
	running := c.Spec.Control.Running.Node
	added, _, err := runs.Integral(c, expr.Add(running, expr.Negate(c.Substitute(running, levels))), c.ControlUntil(c.P))
	return c.Spec.Control.Sign()*added + 0, err // which is never -0
}

// Infections integrates the new infections along the run. It is NaN if the spec does not say what they are.
func Infections(c *analysis.Case) float64 {
	rate := c.Spec.Control.Infections.Node
	if rate == nil && c.Infected != nil {
		rate = expr.Add(generation.SplitOf(c.Model).Terms...)
	}
	if rate == nil {
		return math.NaN()
	}
	total, _, err := runs.Integral(c, rate, c.ControlUntil(c.P))
	if err != nil {
		return math.NaN()
	}
	return total
}
