package pontryagin

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

// An Outcome says how a printed formula stands to the derived one.
type Outcome struct {
	Holds bool
	// Exact reports that algebra confirms the samples: an identity, or a difference that is not 0.
	Exact   bool
	Samples int
	// Reading is a clause that says how the formula must be read to hold, or "" if as it stands. If it
	// does not hold, this is a slip that would give it, if one was found.
	Reading string
	// Rounded reports that it holds only as far as its decimals go.
	Rounded bool
	Derived *expr.Node // nil if a rule has no closed form

	// Of the sample that is furthest off, or else the first: the two values, their relative
	// difference, and the value of each name in either.
	Printed, Computed, Off float64
	At                     map[string]float64
}

// A comparison is of one formula with an adjoint equation, or else with the rule for a control.
type comparison struct {
	*Conditions
	formula *expr.Node
	state   int // or -1
	bound   spec.Bound
}

// CompareAdjoint compares a formula with dλᵢ/dt.
func (c *Conditions) CompareAdjoint(i int, formula *expr.Node) (Outcome, error) {
	if err := c.LacksAdjoints(); err != nil {
		return Outcome{}, err
	}
	return comparison{Conditions: c, formula: formula, state: i}.decide()
}

// CompareRule compares a formula with the level of a control that the minimum principle gives.
func (c *Conditions) CompareRule(b spec.Bound, formula *expr.Node) (Outcome, error) {
	if c.Scenario.Parameter(b.Name) < 0 {
		return Outcome{}, errors.New("scenario " + c.Scenario.Name + " has no control " + b.Name)
	}
	return comparison{c, formula, -1, b}.decide()
}

func (c comparison) decide() (Outcome, error) {
	plain := c.try(c.plainReading())
	if plain.Samples < samples/4 {
		return plain, errors.New("the formula or the equations have no finite value at most of the points tried")
	}
	if plain.Holds {
		return plain, nil
	}
	fair := c.fairReadings()
	for _, r := range fair {
		if o := c.try(r); o.Holds && o.Samples >= samples/4 {
			return o, nil
		}
	}
	for _, r := range c.slips(fair) {
		if o := c.try(r); o.Holds && o.Samples >= samples/4 {
			plain.Reading = r.words
			break
		}
	}
	return plain, nil
}

const (
	samples = 96
	// noise is the share of a formula's gross size that rounding can leave of 0.
	noise = 1e-9
)

// try compares at the samples, and then exactly.
func (c comparison) try(r reading) Outcome {
	held := *c.Conditions
	held.held, c.Conditions, r.bound = r.held, &held, c.bound
	formula, rule := r.applied(c.formula, c.Control), Rule{}
	o := Outcome{Reading: r.clause(), Rounded: r.slack > 0}
	if c.state >= 0 {
		o.Derived = c.Adjoint(c.state)
	} else {
		rule = c.Rule(c.bound)
		o.Derived = rule.Formula
	}
	random := rand.New(rand.NewPCG(1956, 1))
	for k := range samples {
		p := c.draw(random, r)
		var computed, size float64
		if c.state >= 0 {
			computed, size = p.of(o.Derived), max(p.gross(o.Derived), p.gross(formula))
		} else {
			p.balance(rule.Slope, balances[k%len(balances)])
			computed, size = c.settle(p, rule, r), p.of(c.bound.High.Node)-p.of(c.bound.Low.Node)
		}
		o.record(p, p.of(formula), computed, size)
	}
	o.Holds = o.Off <= noise+r.slack
	if r.states == nil && r.slack == 0 && !r.jointly {
		c.confirm(&o, r, formula, rule)
	}
	return o
}

// rounds is enough for controls that are weakly coupled to settle on each other.
const rounds = 60

// settle puts the control at its best level, and returns that.
func (c comparison) settle(p point, rule Rule, r reading) float64 {
	bounds, rules, count := []spec.Bound{c.bound}, []Rule{rule}, 1
	for _, b := range c.Control.Bounds {
		if r.jointly && b.Name != c.bound.Name && c.depends(rule.Slope, b.Name) {
			bounds, rules, count = append(bounds, b), append(rules, c.Rule(b)), rounds
		}
	}
	for range count {
		for k, b := range slices.Backward(bounds) {
			p.values[b.Name] = p.best(b, rules[k])
		}
	}
	return p.values[c.bound.Name]
}

func (o *Outcome) record(p point, printed, computed, size float64) {
	if !numeric.Finite(printed, computed, size) {
		return
	}
	off := 0.0
	if printed != computed {
		off = math.Abs(printed-computed) / size
	}
	o.Samples++
	if o.Samples == 1 || off > max(o.Off, noise) {
		o.Printed, o.Computed, o.Off, o.At = printed, computed, off, maps.Clone(p.values)
	}
}

// confirm sets exact algebra beside the samples. It can find a difference too small for them.
func (c comparison) confirm(o *Outcome, r reading, formula *expr.Node, rule Rule) {
	var same, isRational bool
	done := c.exactly(r, func(f *field) {
		if c.state < 0 {
			same = f.isRule(formula, rule)
			return
		}
		same = f.equal(formula, o.Derived)
		isRational = f.opaque == nil
	})
	switch {
	case !done:
	case same:
		o.Exact = o.Holds
	case isRational:
		o.Holds, o.Exact = false, true
	}
}
