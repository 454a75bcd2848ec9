package pontryagin

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// A reading is one way to take a printed formula. The zero value takes it as it stands.
type reading struct {
	clauses []string // that say how
	words   string   // of a slip

	zero    []string    // costates that are 0
	fixed   []string    // parameters at their own values
	held    []string    // defined names that are not differentiated
	states  [][]float64 // the only ones to try, if not nil
	slack   float64     // the relative error that rounded decimals allow
	clamp   bool        // a rule is held to the control's bounds
	jointly bool        // the other controls are at their best too

	negated, mirrored bool // the formula, or each costate in it, has the other sign
	bound             spec.Bound
}

func (r reading) clause() string { return strings.Join(r.clauses, ", and ") }

// applied returns the formula as it is read.
func (r reading) applied(formula *expr.Node, control *spec.Control) *expr.Node {
	if r.mirrored {
		formula = formula.Rewrite(func(n *expr.Node) *expr.Node {
			if n.Op == expr.Name && slices.Contains(control.Costates, n.Name) {
				return expr.Negate(n)
			}
			return nil
		})
	}
	if r.negated {
		formula = expr.Negate(formula)
	}
	if r.clamp {
		formula = call("min", r.bound.High.Node, call("max", r.bound.Low.Node, formula))
	}
	return formula
}

// plainReading keeps the bounds and exponents that a formula does not name at their own values, since
// it may give them as numbers, or be worked out for a square.
func (c comparison) plainReading() (r reading) {
	var given []*expr.Node
	if c.state < 0 {
		given = append(given, c.bound.Low.Node, c.bound.High.Node)
	}
	c.Walk(func(n *expr.Node) {
		if n.Op == expr.Power {
			given = append(given, n.Args[1])
		}
	}, c.Hamiltonian())
	named, isGiven := c.Reaches(c.formula), c.Reaches(given...)
	r.fixed = c.parameters(func(i int) bool { return isGiven[i] && !named[i] })
	return r
}

// fairReadings returns those under which the paper's optimum is the true one, simplest first.
func (c comparison) fairReadings() []reading {
	list := []reading{c.plainReading()}
	for _, allow := range []func(*reading) bool{c.allowIdle, c.allowUnbounded, c.allowTotals, c.allowNumbers, c.allowJoint, c.allowRounding, c.allowRun} {
		for _, r := range list {
			r.clauses = slices.Clip(r.clauses)
			if allow(&r) {
				list = append(list, r)
			}
		}
	}
	slices.SortStableFunc(list, func(a, b reading) int { return len(a.clauses) - len(b.clauses) })
	return list[1:]
}

func (c comparison) allowIdle(r *reading) bool {
	r.zero = c.Idle()
	r.clauses = append(r.clauses, "with "+strings.Join(r.zero, " = ")+" = 0, which is so all along the optimum")
	return r.zero != nil
}

// allowUnbounded supplies a bound that a rule leaves out. One that gives both must give the right ones.
func (c comparison) allowUnbounded(r *reading) bool {
	calls := map[string]bool{}
	c.Walk(func(n *expr.Node) { calls[n.Name] = calls[n.Name] || n.Op == expr.Call }, c.formula)
	givesBoth := calls["min"] && calls["max"] || calls["if"]
	r.clamp, r.clauses = true, append(r.clauses, "once it is held between the control's bounds")
	return c.state < 0 && !givesBoth
}

// allowTotals treats a total that never changes as a constant. That adds one function to all of its
// states' costates, and leaves the controls as they are.
func (c comparison) allowTotals(r *reading) bool {
	r.held = slices.DeleteFunc(c.totals(), func(name string) bool { return !c.isConserved(name) })
	r.clauses = append(r.clauses, "with "+strings.Join(r.held, ", ")+" treated as a constant, which it is along every run")
	return len(r.held) > 0 && c.state >= 0
}

// totals lists the defined names in H that depend on the states.
func (c comparison) totals() (names []string) {
	c.Walk(func(n *expr.Node) {
		if n.Op == expr.Name && c.Defined(n.Name) != nil && c.Uses(n).States != nil && !slices.Contains(names, n.Name) {
			names = append(names, n.Name)
		}
	}, c.Hamiltonian())
	return names
}

// isConserved reports that a defined name keeps its value from the initial state on.
func (c comparison) isConserved(name string) bool {
	var terms []*expr.Node
	for i, f := range c.Equations() {
		terms = append(terms, expr.Multiply(c.derivative(c.Name(i)).ofName(name).node(), f))
	}
	rate, random := expr.Add(terms...), rand.New(rand.NewPCG(1956, 2))
	vanishes := func(r reading) bool {
		for range 4 {
			if p := c.draw(random, r); !(math.Abs(p.of(rate)) <= runSlack*p.gross(rate)) {
				return false
			}
		}
		return true
	}
	along := reading{fixed: c.parameters(func(int) bool { return true }), states: c.runStates()}
	return vanishes(reading{}) || along.states != nil && vanishes(along)
}

// parameters lists the wanted ones that are not controls.
func (c comparison) parameters(wanted func(i int) bool) (names []string) {
	for i, p := range c.Scenario.Parameters {
		if c.Control.Bound(p.Name) < 0 && wanted(i) {
			names = append(names, p.Name)
		}
	}
	return names
}

// allowNumbers reads a number in the formula as the parameter of that value. A 0 or a 1 is left out:
// they would excuse a missing term or factor.
func (c comparison) allowNumbers(r *reading) bool {
	var numbers []float64
	c.formula.Walk(func(n *expr.Node) {
		if n.Op == expr.Number && n.Value != 0 && n.Value != 1 {
			numbers = append(numbers, n.Value)
		}
	})
	named, inH := c.Reaches(c.formula), c.Reaches(c.Hamiltonian())
	given := c.parameters(func(i int) bool {
		return inH[i] && !named[i] && (slices.Contains(numbers, c.Values[i]) || slices.Contains(numbers, 2*c.Values[i]) && c.Values[i] != 1)
	})
	r.fixed, r.clauses = slices.Concat(r.fixed, given), append(r.clauses, "with numbers standing for "+strings.Join(given, ", "))
	return given != nil
}

func (c comparison) allowJoint(r *reading) bool {
	if c.state >= 0 {
		return false
	}
	r.jointly, r.clauses = true, append(r.clauses, "with the other controls at their best too")
	slope := c.Rule(c.bound).Slope
	return slices.ContainsFunc(c.Control.Bounds, func(b spec.Bound) bool { return b.Name != c.bound.Name && c.depends(slope, b.Name) })
}

// allowRounding lets a decimal of three digits or more, such as 0.333, be rounded, unless the
// equations have it too.
func (c comparison) allowRounding(r *reading) bool {
	const threeDigits = 1e-2
	own := map[float64]bool{}
	c.Walk(func(n *expr.Node) { own[n.Value] = true }, append(c.Control.Nodes(), c.Equations()...)...)
	c.formula.Walk(func(n *expr.Node) {
		if n.Op == expr.Number && n.Printed != nil && !own[n.Value] && n.Value != math.Floor(n.Value) && n.Printed.Unit <= threeDigits*n.Value {
			r.slack += n.Printed.Unit / n.Value
		}
	})
	r.clauses = append(r.clauses, "as far as its decimals go")
	return r.slack > 0
}

// runSlack allows for the solver's error in the states of a run.
const runSlack = 1e-7

// allowRun takes only states that a run reaches, where a formula may use an equality among them.
func (c comparison) allowRun(r *reading) bool {
	if !slices.ContainsFunc(c.Spec.Constraints, func(e spec.Expr) bool { return e.Name == "=" }) {
		return false
	}
	r.states, r.clauses = c.runStates(), append(r.clauses, "on the model's constraints")
	inConstraints := make([]*expr.Node, len(c.Spec.Constraints))
	for k, e := range c.Spec.Constraints {
		inConstraints[k] = e.Node
	}
	reached := c.Reaches(inConstraints...)
	r.fixed = slices.Concat(r.fixed, c.parameters(func(i int) bool { return reached[i] }))
	return r.states != nil
}

// runStates returns some states along the run with each control at the middle of its span, or nil.
func (c comparison) runStates() (states [][]float64) {
	const count = 12
	p := slices.Clone(c.Values)
	for _, b := range c.Control.Bounds {
		if i := c.Scenario.Parameter(b.Name); i >= 0 {
			ends := model.Evaluate(c.Function(b.Low.Node, b.High.Node), p, 0, nil)
			p = c.With(p, i, (ends[0]+ends[1])/2)
		}
	}
	x, until := c.Initial(p), c.ControlUntil(p)
	if x == nil {
		return nil
	}
	run := c.Start(p, x, model.RunOptions{Tolerance: model.Fine, Horizon: until, Ordinary: true, NoChanges: true})
	for _, t := range model.Grid(until, count)[1:] {
		for run.Time() < t {
			if err := run.Advance(t); err != nil {
				return nil
			}
		}
		states = append(states, slices.Clone(run.State()))
	}
	return states
}

// slips returns the usual mistakes, each on top of the plain reading and of the first fair one.
func (c comparison) slips(fair []reading) (list []reading) {
	const mostTotals = 6
	for _, base := range append([]reading{c.plainReading()}, fair[:min(len(fair), 1)]...) {
		r := base
		r.mirrored, r.negated, r.words = true, c.state >= 0, "each costate has the opposite sign, as it does where H is written with the opposite sign of the running term"
		list = append(list, r)
		if c.state < 0 {
			continue
		}
		r = base
		r.negated, r.words = true, "the minus sign of -∂H/∂"+c.Name(c.state)+" is left out"
		list = append(list, r)
		totals := c.totals()
		slices.Reverse(totals) // so that N comes before a force of infection that holds it
		for _, name := range totals[:min(len(totals), mostTotals)] {
			r = base
			r.held, r.words = []string{name}, name+" is treated as a constant, though it depends on the states"
			list = append(list, r)
		}
	}
	return list
}
