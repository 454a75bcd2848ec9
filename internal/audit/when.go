package audit

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/condition"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/quantity"
)

// errOutside marks a sample at which the claim means nothing, as if its condition were false there.
var errOutside = errors.New("the claim does not speak of these parameters")

type conditionKey struct {
	model *analysis.Model
	node  *expr.Node
}

func (a *Audit) compiled(m *analysis.Model, n *expr.Node) *condition.Condition {
	key := conditionKey{m, n}
	if a.conditions[key] == nil {
		a.conditions[key] = condition.New(m.System, n)
	}
	return a.conditions[key]
}

// side places c in the claim's condition, at the state x if it needs one.
func (t *test) side(c *analysis.Case, x []float64) (condition.Side, error) {
	if t.When.Node == nil {
		return condition.Inside, nil
	}
	inputs, err := t.inputs(c, t.when.R0)
	if errors.Is(err, errOutside) {
		return condition.Outside, nil
	}
	if err != nil {
		return condition.Undefined, err
	}
	k := t.compiled(c.Model, t.When.Node)
	side := k.Side(k.Margins(inputs, x))
	if side == condition.Undefined {
		return side, errors.New("the condition has no value")
	}
	return side, nil
}

// meets evaluates the condition. A tie within rounding meets >=, and not >.
func (t *test) meets(c *analysis.Case, x []float64) (bool, error) {
	side, err := t.side(c, x)
	return side >= condition.OnEdge, err
}

// isUnmetAtThreshold reports a claim on the bifurcation at R0 = 1 whose condition is false there.
// A paper's condition may name the parameter that brings R0 to 1, and then means its critical value.
func (t *test) isUnmetAtThreshold(c *analysis.Case) bool {
	if t.When.Node == nil || t.mentions["R0"] || t.when.States != nil {
		return false
	}
	critical := quantity.AtThreshold(c, t.Of)
	if critical == nil {
		return false
	}
	side, err := t.side(critical, nil)
	return err == nil && side == condition.Outside
}

// breaksHypotheses reports a sample at which F and V fail the hypotheses of the threshold theorem
// that they meet in the scenario, as when bacteria multiply faster than they die. There is no R0 there.
func (t *test) breaksHypotheses(c *analysis.Case) bool {
	if c.IsOwn {
		return false
	}
	own, err := generation.Of(t.own)
	if err != nil || own.Flaw != "" {
		return false
	}
	g, err := generation.Of(c)
	return err == nil && g.Flaw != ""
}

// isPastPole reports a sample at which a denominator of the paper's R0 has changed sign. Beyond a
// pole the formula is no reproduction number, and the paper takes for granted that it is not there.
func (t *test) isPastPole(c *analysis.Case) bool {
	if c.IsOwn {
		return false
	}
	if t.denominators == nil {
		var nodes []*expr.Node
		t.own.Walk(func(n *expr.Node) {
			if n.Op == expr.Inverse {
				nodes = append(nodes, n.Args[0])
			}
		}, t.Spec.R0.Published.Node)
		t.denominators = t.own.Function(nodes...)
	}
	at := func(c *analysis.Case) []float64 {
		var x []float64
		if e, _ := generation.PublishedPoint(c); e != nil {
			x = e.X
		}
		return model.Evaluate(t.denominators, c.P, 0, x)
	}
	return !slices.EqualFunc(at(t.own), at(c), func(own, here float64) bool { return !(own*here < 0) })
}

// besideEdge is the relative distance within which what happens on an edge is rounding's to decide.
// At a fold it is the square root of the error in the parameters.
const besideEdge = 1e-6

// judgeOnEdge reviews a trial at which the condition holds only by equality. The edge is usually a
// bifurcation, and we are on it only to within rounding, so what turns on the side is no evidence.
func (t *test) judgeOnEdge(r *trial) {
	c := r.comparison
	isTie := c != nil && c.Pairs != nil && c.Grade() == Tie
	switch {
	case isTie && t.Of.IsScalar() && !t.Of.OverStates():
		r.outcome, c.Pairs[0].Grade = fails, Differs
	case r.outcome != fails:
	case t.Of.Kind == quantity.Direction, c != nil && t.Word != "" && isNearlyMarginal(c.At), t.mayBeDoubleRoot(r):
		r.outcome, r.cause = unknown, errors.New("on the edge of the condition, rounding decides it")
	}
	r.onEdge = true
}

// mayBeDoubleRoot reports a trial that turns on whether an equilibrium exists, or on how many do, where
// a root is singular: at a fold, or on a line of rest, as between two strains that tie.
func (t *test) mayBeDoubleRoot(r *trial) bool {
	if r.comparison != nil && (!t.Of.IsSearched() || t.Formula != nil) {
		return false
	}
	found, _ := equilibria.Endemic(r.at)
	return slices.ContainsFunc(found, isNearlyMarginal) || isAtFold(r.at)
}

func isNearlyMarginal(e *equilibria.Equilibrium) bool {
	if e == nil {
		return false
	}
	l, err := e.Stability()
	if err != nil || len(l.Inner) == 0 {
		return false
	}
	fastest := 0.0
	for _, z := range l.Inner {
		fastest = max(fastest, cmplx.Abs(z))
	}
	return math.Abs(real(l.Inner[0])) <= max(besideEdge*fastest, l.Noise/rootNoise)
}

// isAtFold reports that an endemic state appears just beside c at a size of its own, rather than
// growing out of another. At c it is then a double root, which a search can miss.
func isAtFold(c *analysis.Case) bool {
	beside := func(i int, step float64) []*equilibria.Equilibrium {
		near := c.Varied(i, c.P[i]*(1+step))
		near.Thorough = true
		found, _ := equilibria.Endemic(near)
		return found
	}
	alike := func(e *equilibria.Equilibrium) func(*equilibria.Equilibrium) bool {
		const hardlyMoved = 0.1 // one that grows out of another doubles with the step
		return func(other *equilibria.Equilibrium) bool { return numeric.AllClose(e.X, other.X, hardlyMoved) }
	}
	for i, isContact := range bifurcation.ContactRates(c.Model) {
		if !isContact {
			continue
		}
		before, farther := beside(i, -besideEdge), beside(i, 2*besideEdge)
		for _, e := range beside(i, besideEdge) {
			if slices.ContainsFunc(farther, alike(e)) && !slices.ContainsFunc(before, alike(e)) {
				return true
			}
		}
	}
	return false
}
