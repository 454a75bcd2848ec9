package spec

import (
	"cmp"
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
)

var historySection = section{
	key:      "history",
	mappings: map[string]string{"scenario": "history"},
	read:     (*loader).history,
}

// history reads the states before time 0, and checks each scenario's delays.
func (l *loader) history(n *yaml.Node) {
	shared := l.definitions(n, "state", l.states)
	anyLags := false
	for _, s := range l.Scenarios {
		own := l.scenarioFields[s]["history"]
		n = cmp.Or(n, own)
		s.History = l.definitions(own, "state", l.states)
		for _, d := range shared {
			if !slices.ContainsFunc(s.History, func(o Definition) bool { return o.Name == d.Name }) {
				s.History = append(s.History, d)
			}
		}
		c := l.scopes[s]
		for _, d := range s.History {
			c.check(d.Expr, usesTime)
		}
		c.checkDelays(s)
		anyLags = anyLags || len(c.lags) > 0
	}
	if anyLags {
		l.needsDense(l.modelFields["equations"], "a delay")
	}
	if n != nil && !anyLags && len(l.errors) == 0 {
		l.errorf(position(n), "history gives the states before time 0, and no equation reads a past value such as %s(t - tau)", l.states[0])
	}
}

// A lagUse is a past value, and the expression that it is written in.
type lagUse struct {
	*expr.Node
	in Expr
}

// lag checks a past value. The scenario's own are recorded, and no other can be asked for later,
// since a run keeps only the past that they need.
func (c *scope) lag(n *expr.Node, in Expr) {
	name, delay := n.Args[0].Name, n.Args[1]
	at := in.locate(n.Pos)
	moves := c.name(name, in, n.Pos)
	isKnown := slices.ContainsFunc(c.lags, func(known lagUse) bool { return known.String() == n.String() })
	delayIn := in
	delayIn.Node = delay
	switch {
	case c.kinds[name] == 0: // an unknown name, already reported
	case c.kinds["t"] != 0:
		c.errorf(at, "%s is read as a past value, but this spec gives t a meaning of its own; rename that t, or write %s*(...) to multiply", n, name)
	case moves == 0:
		c.errorf(at, "%s is constant, so it has no past value; to multiply, write %[1]s*(...)", name)
	case c.check(delayIn, usesState|usesTime|usesR0)&usesState != 0:
		c.errorf(at, "the delay %s depends on the states; it may depend only on parameters and t", delay)
	case c.readsPast(n.Args[0]) || c.readsPast(delay):
		c.errorf(at, "%s is the past of a past value; write it out, with the two delays added", n)
	case !isKnown && c.resolved:
		c.errorf(at, "%s is not in the model; give it a name under model.define, and use that here", n)
	case !isKnown && len(c.lags) == MaxLags:
		c.errorf(at, "the model has more than the limit of %d different past values", MaxLags)
	case !isKnown:
		c.lags = append(c.lags, lagUse{n, in})
	}
}

// knowLags records the past values of a scenario that has already been checked.
func (c *scope) knowLags(s *Scenario) {
	for _, e := range s.Equations {
		c.check(e, usesState|usesTime)
	}
	for _, d := range s.Define {
		c.name(d.Name, d.Expr, 0)
	}
	c.resolved = true
}

// readsPast reports whether n holds a past value, through any defined names.
func (c *scope) readsPast(n *expr.Node) bool {
	found, seen := false, map[string]bool{}
	var visit func(*expr.Node)
	visit = func(n *expr.Node) {
		found = found || n.IsLag()
		if n.Op == expr.Name && c.kinds[n.Name] == definedName && !seen[n.Name] {
			seen[n.Name] = true
			c.values[n.Name].Walk(visit)
		}
	}
	n.Walk(visit)
	return found
}

func (c *scope) checkDelays(s *Scenario) {
	if len(c.errors) > 0 {
		return
	}
	value := c.valuesAt(0)
	for _, lag := range c.lags {
		if delay := lag.Args[1].Evaluate(value); !(delay >= 0) || !isFinite(delay) {
			c.errorf(c.blame(lag.Args[1], lag.in.locate(lag.Pos)), "a delay must be 0 or more; that of %s is %s%s", lag, shown(delay), c.inScenario(s))
		}
		c.keepFixed(s, lag.Args[0], lag.String()+" would need its old value; define it with if(t < ...) instead")
	}
}
