package audit

import (
	"errors"
	"math"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/condition"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// A reader gives a claim's quantity: the computed one, or that of another convention.
type reader func(*analysis.Case) ([]quantity.Reading, error)

// A test tries one claim at any parameters.
type test struct {
	*Audit
	*spec.Claim
	own      *analysis.Case
	read     reader
	formulas map[*analysis.Model]*expr.Program
	needsR0  bool // in the formula, or in the function whose rate is claimed
	trueR0   bool // read R0 as the computed one, not the published
	when     model.Uses

	centred       *sampler // if not nil, it replaces the samples round the scenario
	formulaStates []int
	mentions      map[string]bool // in the formula, the condition and the function whose rate is claimed
	negated       bool            // it tests the opposite of the claim
	inWhole       *test
	denominators  *expr.Program // of the published R0
}

func (a *Audit) newTest(c *spec.Claim) *test {
	t := &test{Audit: a, Claim: c, own: a.Case(c.Scenario), formulas: map[*analysis.Model]*expr.Program{}}
	t.read = func(at *analysis.Case) ([]quantity.Reading, error) { return quantity.Read(at, c.Of, c.Until) }
	t.needsR0 = t.own.Uses(t.formulaNodes()...).R0 || c.Of.OverStates() && t.own.Uses(c.Of.Subject).R0
	t.mentions = t.namesIn()
	t.formulaStates = t.own.Uses(t.formulaNodes()...).States
	if c.When.Node != nil {
		t.when = t.own.Uses(c.When.Node)
	}
	// The published formula is for the paper's main model, and may not fit one with other equations.
	hasOtherEquations := c.Scenario.Restructured && c.Scenario != a.Spec.Scenarios[0]
	if published, err := generation.Published(t.own); err == nil && hasOtherEquations {
		r0, _ := generation.R0(t.own)
		fits := func(other generation.Convention) bool { return math.Abs(other.Value/published-1) < exactness }
		t.trueR0 = !slices.ContainsFunc(append(generation.Conventions(t.own), generation.Convention{Value: r0}), fits)
	}
	return t
}

func (t *test) formulaNodes() []*expr.Node {
	nodes := make([]*expr.Node, len(t.Formula))
	for i, e := range t.Formula {
		nodes[i] = e.Node
		if e.Node == nil {
			nodes[i] = expr.Constant(0)
		}
	}
	return nodes
}

// An outcome is how one trial ends.
type outcome int

const (
	holds   outcome = iota
	fails           // the comparison or the word differs, or the quantity does not exist
	unknown         // there is a cause
	unmet           // the condition is false here
)

// A trial is a claim tried at one choice of parameters and, for a rate, one state.
type trial struct {
	outcome
	at         *analysis.Case
	x          []float64
	comparison *Comparison // its Pairs are empty for a word
	cause      error
	choices    int  // the readings that there were to choose from
	onEdge     bool // the condition holds only by equality
}

// withR0 returns the parameters and then R0, which is the paper's own formula if there is one.
func (t *test) withR0(c *analysis.Case, needsR0 bool) ([]float64, error) {
	r0, err := math.NaN(), error(nil)
	if needsR0 && c.Spec.R0.Published.Node != nil && !t.trueR0 {
		r0, err = generation.Published(c)
		if err == nil && t.isPastPole(c) {
			err = errOutside
		}
	} else if needsR0 {
		r0, err = generation.R0(c)
	}
	if needsR0 && err == nil && t.breaksHypotheses(c) {
		err = errOutside
	}
	if analysis.IsAbsence(err) { // the claim is not about R0, so this is no evidence against it
		err = errors.New("R0 does not exist, because " + err.Error())
	}
	return append(slices.Clip(c.P), r0), err
}

// try tests the claim at c. The state x is for a rate.
func (t *test) try(c *analysis.Case, x []float64) trial {
	r := t.tryAsWorded(c, x)
	if t.negated {
		r.outcome = r.outcome.opposite()
	}
	return r
}

func (t *test) tryAsWorded(c *analysis.Case, x []float64) trial {
	r := trial{outcome: unknown, at: c, x: x}
	conditionIsOnEquilibrium := t.when.States != nil && x == nil
	side := condition.Inside
	if !conditionIsOnEquilibrium {
		side, r.cause = t.side(c, x)
		if r.cause != nil {
			return r
		}
	}
	if side == condition.Outside || AboutR0(t.Of) && t.breaksHypotheses(c) {
		r.outcome = unmet
		return r
	}
	if side == condition.OnEdge && !t.Of.NeedsRun() && t.Of.Point != spec.DFE {
		equilibria.DropVanishing(c)
	}
	var readings []quantity.Reading
	readings, r.cause = t.readAt(c, x)
	if conditionIsOnEquilibrium {
		readings = slices.DeleteFunc(readings, func(at quantity.Reading) bool {
			met, err := t.meets(c, at.X)
			return !met || err != nil
		})
		if len(readings) == 0 {
			r.outcome = unmet
			return r
		}
	}
	r.choices = len(readings)
	switch {
	case r.cause != nil:
		t.judgeAbsence(&r)
	case t.Word != "":
		t.compareWord(&r, readings)
	default:
		t.compareNumbers(&r, readings)
	}
	t.allowForSeasons(&r)
	if errors.Is(r.cause, errOutside) || r.outcome == fails && t.isUnmetAtThreshold(c) {
		r.outcome = unmet
	}
	if side == condition.OnEdge {
		t.judgeOnEdge(&r)
	}
	return r
}

// judgeAbsence decides a trial whose quantity could not be read. Only a missing equilibrium, limit
// or crossing counts against a paper, and not against a formula, which speaks only of where it exists.
func (t *test) judgeAbsence(r *trial) {
	if analysis.IsAbsence(r.cause) && t.datesCrossing() {
		r.outcome = fails
	}
	needsEquilibrium := t.Of.Equilibrium() != "" && !t.Of.Syntax().OverInfected
	if !analysis.IsAbsence(r.cause) || !needsEquilibrium {
		return
	}
	switch {
	case t.Word == "none":
		r.outcome, r.comparison = holds, &Comparison{Reading: quantity.Reading{Word: "none"}}
	case t.When.Node != nil && t.describesEquilibrium():
		r.outcome = unmet
	case t.Formula == nil:
		r.outcome = fails
	}
}

// datesCrossing reports a claim that the run passes a level by some time within the search. A level
// of 0 does not count, since a paper calls 0 what a run only approaches.
func (t *test) datesCrossing() bool {
	if t.Of.Kind != quantity.TimeWhen || t.isGeneral() || len(t.Is) != 1 {
		return false
	}
	level, claimed := t.Of.Subject, t.Is[0]
	isZero := func(side *expr.Node) bool { return side.Op == expr.Number && side.Value == 0 }
	isCrossing := level.IsComparison() && level.Name != "=" && !slices.ContainsFunc(level.Args, isZero)
	isSearched := t.Until == 0 || claimed.Re.Value+claimed.Re.Unit < t.Until
	return isCrossing && isSearched && !strings.HasPrefix(claimed.Relation, ">")
}

// describesEquilibrium reports a claim on what an equilibrium is like, which as a theorem speaks of
// it only where it exists. One on the point itself, such as endemic.I > 0, says that it does.
func (t *test) describesEquilibrium() bool {
	return !t.Of.IsTuple() && !t.Of.IsEntry() && !t.Of.NeedsRun()
}

func (t *test) compareWord(r *trial, readings []quantity.Reading) {
	r.comparison = &Comparison{Reading: readings[0]}
	got := &r.comparison.Word
	if t.Word == "exists" || t.Word == "none" {
		*got = "exists"
	}
	other := slices.IndexFunc(readings, func(o quantity.Reading) bool { return o.Word == t.Word })
	if other > 0 && t.When.Node != nil {
		r.comparison.Reading = readings[other] // a theorem may be about the lower branch
	}
	switch {
	case *got == t.Word:
		r.outcome = holds
	case other > 0:
		r.cause = t.anotherEquilibrium(r.at, readings[0], readings[other])
	case *got == stability.Marginal:
		r.cause = errors.New("an eigenvalue has real part 0 and none is positive, so the linearisation cannot tell whether the equilibrium is " + t.Word)
	case *got == analysis.Unclassified && (t.Word == spec.DFE || t.Word == spec.Endemic):
		r.cause = errors.New("the run settles, but the spec does not say which states are infected (r0.infected)")
	default:
		r.cause = t.onlyInfectionEnds(r.at, *got)
		if r.cause == nil {
			r.outcome = fails
		}
	}
}

func (t *test) compareNumbers(r *trial, readings []quantity.Reading) {
	r.comparison, r.cause = t.bestComparison(r.at, readings)
	c := r.comparison
	if c == nil {
		return
	}
	worst := &c.Pairs[c.Worst()]
	switch {
	case c.tooRough() != nil:
		r.cause = c.tooRough()
	case worst.Grade == Skipped:
		r.cause = errors.New("none of the entries that the paper gives has a value there")
	case worst.Grade.Agrees():
		r.outcome = holds
	case c.At != nil && c.At.OnLine && t.Of.IsSearched():
		t.compareOnContinuum(r)
	case worst.Grade == Differs:
		r.outcome = fails
	case t.breaksStrictBound(*worst):
		r.outcome, worst.Grade = fails, Differs
	default:
		r.cause = errors.New("the value lies on the bound, within rounding")
	}
}

// bestComparison compares the claim with each reading, and returns the one that the paper means.
// Of several equilibria a tuple means the nearest; anything else, the first unless it fits another.
func (t *test) bestComparison(at *analysis.Case, readings []quantity.Reading) (best *Comparison, err error) {
	for _, reading := range readings {
		values, slack, cause := t.claimed(at, reading.X)
		if cause != nil {
			err = cause
			continue
		}
		c := Compare(t.Of, values, slack, reading)
		if c.Grade().Agrees() {
			return c, nil
		}
		if other := t.amongRoots(at, values, slack, reading); other != nil {
			return other, nil
		}
		if best == nil || t.Of.IsTuple() && c.distance() < best.distance() {
			best = c
		}
	}
	if best == nil {
		return nil, err
	}
	return best, nil
}

// compareOnContinuum decides a trial whose endemic equilibria are not isolated. A printed tuple
// holds if it is one of them, and nothing else can be told.
func (t *test) compareOnContinuum(r *trial) {
	r.cause = errors.New("the endemic equilibria form a continuum, and the paper may mean another point of it")
	x := Point(t.Of, t.Is)
	if x == nil {
		return
	}
	root, ok := equilibria.Root(r.at, x)
	if !ok || !root.Feasible() || root.Kind != analysis.Endemic {
		return
	}
	if c := t.compareWithRoot(root.X); c.Grade().Agrees() {
		r.outcome, r.comparison, r.cause = holds, c, nil
	}
}

func (t *test) compareWithRoot(x []float64) *Comparison {
	return Compare(t.Of, t.Is, nil, quantity.Numbers(rootNoise, x...))
}

// breaksStrictBound reports whether a value that ties with a strict bound is exactly on it. That is
// no evidence for an eigenvalue or a rate, which are 0 along conserved totals and at equilibria,
// nor for a theorem, whose samples come within rounding of the edge of its condition.
func (t *test) breaksStrictBound(p Pair) bool {
	isEvidence := (t.When.Node == nil || t.Of.IsEntry() || quantity.KindOf(t.Of).Whole) && t.Of.Kind != quantity.Eigenvalues && !t.Of.OverStates()
	return isEvidence && real(p.Computed) == p.Printed.Re.Value
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// confirm repeats a failed trial with the full search for equilibria, started also from the
// paper's own point, so that nothing rests on a quick search.
func (t *test) confirm(r trial) trial {
	if !t.Of.IsSearched() && (r.comparison == nil || !r.comparison.Instead) {
		return r
	}
	c := r.at.Thoroughly()
	values := t.Is
	if t.Formula != nil && r.comparison != nil {
		values, _, _ = t.evaluate(c, r.comparison.X)
	}
	if x := Point(t.Of, values); x != nil {
		equilibria.Try(c, x)
	}
	return t.try(c, r.x)
}

// Point returns a printed tuple as a state, or nil if it is not a whole one.
func Point(q *spec.Quantity, values []printed.Value) []float64 {
	if !q.IsTuple() || slices.ContainsFunc(values, func(v printed.Value) bool { return v.Omitted || v.Relation != "" }) {
		return nil
	}
	var x []float64
	for _, v := range values {
		x = append(x, v.Re.Value)
	}
	return x
}
