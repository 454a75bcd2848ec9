package spec

import (
	"cmp"
	"math"
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/spec/document"
)

var controlSection = section{
	key: "control",
	mappings: map[string]string{
		"control":  "where until bounds minimise maximise minimize maximize terminal costates infections",
		"scenario": "optimise optimize",
	},
	read:  (*loader).control,
	names: (*loader).costateNames,
}

// MaxControls bounds the controls of a spec.
const MaxControls = 64

// A Control is the paper's problem of optimal control.
type Control struct {
	Where    string
	Until    Expr
	Bounds   []Bound
	Running  Expr // integrated from 0 to Until
	Terminal Expr // of the final state
	Maximise bool
	Costates []string // one for each state
	// Infections is the rate of new infections, by which strategies are compared, if the spec gives it.
	Infections Expr
}

// A Bound makes a parameter a control.
type Bound struct {
	Name      string
	Low, High Expr
}

// Bound returns the index of a control, or -1.
func (c *Control) Bound(name string) int {
	return slices.IndexFunc(c.Bounds, func(b Bound) bool { return b.Name == name })
}

// Sign turns the objective into a cost to minimise, and back.
func (c *Control) Sign() float64 {
	if c.Maximise {
		return -1
	}
	return 1
}

// Nodes returns every expression of the problem. It is nil if there is no problem.
func (c *Control) Nodes() []*expr.Node {
	if c == nil {
		return nil
	}
	nodes := []*expr.Node{c.Until.Node, c.Running.Node, c.Terminal.Node}
	for _, b := range c.Bounds {
		nodes = append(nodes, b.Low.Node, b.High.Node)
	}
	return nodes
}

// costateNames lists the paper's names for the costates, and then those that stand in for them.
func (l *loader) costateNames(n *yaml.Node) (names []string) {
	if n == nil {
		return nil
	}
	for _, p := range l.pairsIfAny(l.child(n, "costates")) {
		name, _ := l.splitKey(p.value)
		names = append(names, name)
	}
	for _, state := range l.vocabulary.States {
		names = append(names, defaultCostate(state))
	}
	return names
}

func defaultCostate(state string) string { return "lambda_" + state }

func (l *loader) control(n *yaml.Node) {
	if n != nil {
		l.needsDense(n, "optimal control")
		l.Control = l.problem(n)
	}
	for _, s := range l.Scenarios {
		l.optimised(s)
		if l.Control != nil {
			l.scopes[s].checkControl(s)
		}
	}
}

func (l *loader) problem(n *yaml.Node) *Control {
	f := l.fields(n, "control")
	least, most := cmp.Or(f["minimise"], f["minimize"]), cmp.Or(f["maximise"], f["maximize"])
	c := &Control{
		Where: l.text(f["where"]), Until: l.expression(f["until"]), Maximise: most != nil,
		Running: l.expression(cmp.Or(least, most)), Terminal: l.expression(f["terminal"]), Infections: l.expression(f["infections"]),
	}
	if f["terminal"] == nil {
		c.Terminal = Expr{Node: expr.Constant(0), Text: "0"}
	}
	if f["until"] == nil {
		l.errorf(position(n), "control needs `until`, the time at which the cost's integral ends")
	}
	if (least == nil) == (most == nil) {
		l.errorf(position(cmp.Or(most, n)), "control needs either `minimise` or `maximise`, with what is integrated from 0 to `until`")
	}
	bounds := l.pairs(f["bounds"], "bounds")
	if bounds == nil {
		l.errorf(position(n), "control needs `bounds`, with the lowest and highest value of each control, as in bounds: {u: [0, 1]}")
	}
	if l.atMost(f["bounds"], len(bounds), MaxControls, "controls") {
		for _, p := range bounds {
			l.bound(c, p)
		}
	}
	c.Costates = l.costates(f["costates"])
	return c
}

func (l *loader) bound(c *Control, p pair) {
	name := l.reference(p.key)
	ends := l.numbers(p.value, 2)
	switch {
	case slices.ContainsFunc(l.Scenarios, func(s *Scenario) bool { return s.Parameter(name) >= 0 }):
	case l.scopes[l.Scenarios[0]].kinds[name] != 0:
		l.errorf(position(p.key), "a control must be a parameter, and %s is not; give its level where it is not optimised under parameters, usually 0", name)
		return
	default:
		l.among(p.key, name, "parameter", l.Scenarios[0].parameterNames())
		return
	}
	if len(ends) != 2 {
		l.errorf(position(p.value), "the bounds of %s are two values, [lowest, highest]; got %d", name, len(ends))
		return
	}
	c.Bounds = append(c.Bounds, Bound{name, l.expression(ends[0]), l.expression(ends[1])})
}

func (l *loader) costates(n *yaml.Node) []string {
	names := make([]string, len(l.states))
	isDeclared := func(name string) bool {
		return name == "t" || slices.ContainsFunc(l.Scenarios, func(s *Scenario) bool { return l.scopes[s].kinds[name] != 0 })
	}
	for _, p := range l.pairs(n, "costates") {
		state := l.reference(p.key)
		i, name := l.among(p.key, state, "state", l.states), l.costateName(state, p.value)
		switch {
		case isDeclared(name):
			l.errorf(position(p.value), "%s is already a name in the model, so it cannot be a costate too", name)
		case name != "" && slices.Contains(names, name):
			l.errorf(position(p.value), "%s is already the costate of %s", name, l.states[slices.Index(names, name)])
		case i >= 0:
			names[i] = name
		}
	}
	for i, state := range l.states {
		for name := defaultCostate(state); names[i] == ""; name = "p" + name {
			if !isDeclared(name) && !slices.Contains(names, name) {
				names[i] = name
			}
		}
	}
	return names
}

// costateName reads one such as l1. That of an entry such as S[3] has the same subscripts.
func (l *loader) costateName(state string, n *yaml.Node) string {
	_, subscripts := expr.SplitEntry(state)
	if _, isBound := l.bindings[n]; !isBound || subscripts == nil || l.isOwnName(n) {
		return l.name(n)
	}
	family, _ := l.splitKey(n)
	return expr.Entry(family, subscripts...)
}

// isOwnName reports a costate that is given for one entry alone, as in S[1]: l1.
func (l *loader) isOwnName(n *yaml.Node) bool {
	_, subscripts := l.splitKey(n)
	return subscripts == nil && len(l.bindings[n].variables) == 0
}

// expandBounds writes out the bounds of a family of controls. Each end is expanded by itself, since
// the pair is not a list of the groups' values.
func (l *loader) expandBounds(n *yaml.Node) *yaml.Node {
	var lows, highs []pair
	for _, p := range l.pairs(n, "bounds") {
		ends := l.numbers(p.value, 2)
		if len(ends) != 2 {
			return n // for its reader to refuse
		}
		lows, highs = append(lows, pair{p.key, ends[0]}), append(highs, pair{p.key, ends[1]})
	}
	lows, highs = l.expandKeys("bounds", lows), l.expandKeys("bounds", highs)
	for k, high := range highs[:min(len(lows), len(highs))] {
		if lows[k].value != nil && high.value != nil {
			lows[k].value = document.List(position(high.value), lows[k].value, high.value)
		}
	}
	return mappingOf(n, lows)
}

// optimised reads which controls a scenario leaves to the solver.
func (l *loader) optimised(s *Scenario) {
	list := cmp.Or(l.scenarioFields[s]["optimise"], l.scenarioFields[s]["optimize"])
	if list != nil && l.Control == nil {
		l.errorf(position(list), "`optimise` needs a `control` section, with until, bounds and minimise")
		return
	}
	for _, item := range l.items(list) {
		name := l.reference(item)
		switch {
		case l.Control.Bound(name) < 0 && s.Parameter(name) >= 0:
			l.errorf(position(item), "%s is not a control; give its lowest and highest value under control.bounds", name)
		case l.among(item, name, "parameter", s.parameterNames()) < 0:
		case slices.Contains(s.Optimise, name):
			l.errorf(position(item), "%s is listed twice", name)
		default:
			s.Optimise = append(s.Optimise, name)
		}
	}
	if s.Optimise != nil && s.Initial == nil {
		l.errorf(position(list), "an optimal control depends on where the run starts; add `initial`")
	}
}

// checkControl checks the problem at one scenario's values.
func (c *scope) checkControl(s *Scenario) {
	control := c.Control
	c.check(control.Until, 0)
	for _, e := range []Expr{control.Running, control.Terminal, control.Infections} {
		c.check(e, usesState|usesTime)
	}
	for _, b := range control.Bounds {
		c.check(b.Low, 0)
		c.check(b.High, 0)
	}
	if len(c.errors) > 0 {
		return
	}
	value := c.valuesAt(0)
	if until := control.Until.Evaluate(value); !(until > 0) || !isFinite(until) {
		c.errorf(c.blame(control.Until.Node, control.Until.At), "the control's `until` must be a time above 0; got %s%s", shown(until), c.inScenario(s))
	}
	c.refuseControls(control.Until, "`until`")
	c.refuseControls(control.Terminal, "the terminal term")
	for _, b := range control.Bounds {
		c.refuseControls(b.Low, "a bound")
		c.refuseControls(b.High, "a bound")
		if low, high := b.Low.Evaluate(value), b.High.Evaluate(value); !(low <= high) || math.IsInf(high-low, 0) {
			c.errorf(b.Low.At, "the bounds of %s are [lowest, highest], both finite; got %s and %s%s", b.Name, shown(low), shown(high), c.inScenario(s))
		}
	}
}

// refuseControls complains if an expression depends on a control.
func (c *scope) refuseControls(e Expr, what string) {
	for _, name := range c.reached(e.Node) {
		if c.Control.Bound(name) >= 0 {
			c.errorf(e.At, "%s cannot depend on the control %s", what, name)
		}
	}
}

// withoutCostates returns a formula with a number in place of each costate, for the scope to check.
func (l *loader) withoutCostates(e Expr, of *Quantity) Expr {
	if !of.Syntax().OverCostates {
		return e
	}
	e.Node = e.Rewrite(func(n *expr.Node) *expr.Node {
		if n.Op == expr.Name && slices.Contains(l.Control.Costates, n.Name) {
			return expr.Constant(1)
		}
		return nil
	})
	return e
}
