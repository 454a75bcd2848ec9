package spec

import (
	"cmp"
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
)

// A Change sets parameters and states, at a time or when a condition turns true. Its values are
// computed from those just before.
type Change struct {
	At, When           Expr // exactly one has a Node
	Parameters, States []Definition

	// These go with When.
	After      Expr // how long it waits once triggered; no Node for not at all
	Once       bool // only the first time
	NotAtStart bool // a condition that is already true at time 0 does not trigger it
}

// Expressions returns all that the change holds: its timing, and then its new values.
func (c Change) Expressions() []Expr {
	all := slices.DeleteFunc([]Expr{c.At, c.When, c.After}, func(e Expr) bool { return e.Node == nil })
	for _, d := range slices.Concat(c.Parameters, c.States) {
		all = append(all, d.Expr)
	}
	return all
}

func (l *loader) change(s *Scenario, n *yaml.Node) {
	f := l.fields(n, "change")
	option := cmp.Or(f["after"], f["once"], f["at_start"])
	switch {
	case f["at"] == nil && f["when"] == nil:
		l.errorf(position(n), "a change needs `at`, the time when it happens, or `when`, the condition that triggers it")
		return
	case f["at"] != nil && f["when"] != nil:
		l.errorf(position(f["when"]), "a change takes `at` or `when`, not both; a condition can name the time, as in t >= 30 and I > 100")
	case f["when"] == nil && option != nil:
		l.errorf(position(option), "`after`, `once` and `at_start` go with `when`")
	}
	s.Changes = append(s.Changes, Change{
		At: l.expression(f["at"]), When: l.expression(f["when"]), After: l.expression(f["after"]),
		Once: l.flag(f["once"]), NotAtStart: f["at_start"] != nil && !l.flag(f["at_start"]),
		Parameters: l.definitions(f["parameters"], "parameter", s.parameterNames()),
		States:     l.definitions(f["states"], "state", l.states),
	})
}

func (c *scope) checkChange(change Change) {
	before := len(c.errors)
	c.check(change.At, 0)
	c.check(change.After, 0)
	c.check(change.When, usesState|usesTime)
	for _, d := range slices.Concat(change.Parameters, change.States) {
		c.check(d.Expr, usesState|usesTime)
	}
	if change.When.Node != nil && before == 0 && len(c.errors) == 0 {
		c.checkTrigger(change.When)
	}
}

// checkTrigger refuses what a run could not be relied on to notice.
func (c *scope) checkTrigger(when Expr) {
	condition := when.Node
	for condition.Op == expr.Name && c.kinds[condition.Name] == definedName {
		condition = c.values[condition.Name].Node
	}
	if !condition.IsCondition() {
		c.errorf(when.At, "`when` takes a condition, such as I > 100; for a time, write `at`")
	}
	when.Walk(func(n *expr.Node) {
		if !n.IsComparison() || n.Name != "=" {
			return
		}
		for _, side := range n.Args {
			if side.Op == expr.Name && (c.kinds[side.Name] == stateName || c.name(side.Name, when, side.Pos) == usesTime && side.Name == "t") {
				c.errorf(when.locate(n.Pos), "a run passes through %s without stopping on it; write >= or <=", n)
				return
			}
		}
	})
}

// checkTiming checks a change's time, or its wait, at the scenario's values.
func (c *scope) checkTiming(change Change, value func(string) float64) {
	if change.At.Node != nil {
		if v := change.At.Evaluate(value); !(v >= 0) || !isFinite(v) {
			c.errorf(change.At.At, "the time of a change must be 0 or later; got %s", change.At.Text)
		}
	}
	if change.After.Node != nil {
		if v := change.After.Evaluate(value); !(v >= 0) || !isFinite(v) {
			c.errorf(change.After.At, "the wait before a change must be 0 or more; got %s", change.After.Text)
		}
	}
}
