package restate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// AfterChanges returns the model as it stands after each of the scenario's changes, the last first.
// Each comes twice: with the new values as its parameters, as a printed number would use them, and
// with the changes written into the equations, as a formula in the old values would.
func AfterChanges(c *analysis.Case) (list []*Restatement) {
	if c.Scenario.Changes == nil {
		return nil
	}
	base := copyOf(c)
	base.Scenario.Changes = nil
	before := base.Case()
	p, written := slices.Clone(before.P), map[string]*expr.Node{}
	for _, change := range inOrder(c) {
		var indices []int
		var values []float64
		earlier := maps.Clone(written)
		for _, d := range change.Parameters {
			if uses := c.Uses(d.Node); uses.States != nil || uses.Time { // only the run can tell its value
				return list
			}
			indices = append(indices, c.Scenario.Parameter(d.Name))
			values = append(values, model.Evaluate(before.Program(d.Node), p, 0, nil)[0])
			written[d.Name] = substitute(d.Node, func(name string) *expr.Node { return earlier[name] })
		}
		before.SetAll(p, indices, values)
		if !slices.Equal(p, c.P) {
			list = slices.Insert(list, 0, withValues(before, p, written), withEquations(before, p, written))
			list = list[:min(len(list), maxReadings)]
		}
	}
	return list
}

// inOrder sorts the changes by time. Those that wait for a condition come last.
func inOrder(c *analysis.Case) []spec.Change {
	time := func(change spec.Change) float64 {
		if change.At.Node == nil {
			return math.Inf(1)
		}
		return model.Evaluate(c.Program(change.At.Node), c.P, 0, c.Initial(c.P))[0]
	}
	return slices.SortedStableFunc(slices.Values(c.Scenario.Changes), func(a, b spec.Change) int { return cmp.Compare(time(a), time(b)) })
}

// afterChange starts the restatement for the parameters p, of which those written have changed.
func afterChange(c *analysis.Case, p []float64, written map[string]*expr.Node) *Restatement {
	var changed []spec.Definition
	for i, parameter := range c.Scenario.Parameters {
		if written[parameter.Name] != nil {
			changed = append(changed, define(parameter.Name, expr.Constant(printed.Round(p[i], stateDigits))))
		}
	}
	r := copyOf(c)
	r.About, r.Line = "after the scenario's change to "+mapping(changed), "parameters: "+mapping(changed)
	return r
}

func withValues(c *analysis.Case, p []float64, written map[string]*expr.Node) *Restatement {
	r := afterChange(c, p, written)
	r.Scenario.Parameters = slices.Clone(c.Scenario.Parameters)
	for i, parameter := range r.Scenario.Parameters {
		if written[parameter.Name] != nil {
			r.Scenario.Parameters[i].Value = define(parameter.Name, expr.Constant(p[i])).Expr
		}
	}
	return r
}

func withEquations(c *analysis.Case, p []float64, written map[string]*expr.Node) *Restatement {
	r := afterChange(c, p, written)
	value := func(name string) *expr.Node { return written[name] }
	r.Scenario.Equations, r.Scenario.Define = slices.Clone(c.Scenario.Equations), slices.Clone(c.Scenario.Define)
	for i, e := range r.Scenario.Equations {
		r.Scenario.Equations[i].Node = substitute(e.Node, value)
	}
	for i, d := range r.Scenario.Define {
		isInChange := func(n *expr.Node) bool { return reaches(c, n, d.Name) }
		if !slices.ContainsFunc(slices.Collect(maps.Values(written)), isInChange) { // or it would be defined in a circle
			r.Scenario.Define[i].Node = substitute(d.Node, value)
		}
	}
	return r
}

func reaches(c *analysis.Case, n *expr.Node, name string) (found bool) {
	c.Walk(func(leaf *expr.Node) { found = found || leaf.Op == expr.Name && leaf.Name == name }, n)
	return found
}
