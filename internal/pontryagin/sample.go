package pontryagin

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

// A point gives a value to time, and to each state, costate and parameter.
type point struct {
	*Conditions
	values map[string]float64
}

// of evaluates an expression.
func (p point) of(n *expr.Node) float64 {
	defined := map[string]float64{}
	var value func(string) float64
	value = func(name string) float64 {
		if v, ok := p.values[name]; ok {
			return v
		}
		body := p.body(name)
		if body == nil {
			return math.Pi
		}
		if _, ok := defined[name]; !ok {
			defined[name] = body.Evaluate(value)
		}
		return defined[name]
	}
	return n.Evaluate(value)
}

// gross is the size of a sum with nothing cancelled.
func (p point) gross(n *expr.Node) (size float64) {
	switch n.Op {
	case expr.Sum, expr.Neg:
		for _, arg := range n.Args {
			size += p.gross(arg)
		}
		return size
	case expr.Product:
		size = 1
		for _, arg := range n.Args {
			size *= p.gross(arg)
		}
		return size
	}
	return math.Abs(p.of(n))
}

// draw returns a point at which nothing is related to anything else, but for what the reading fixes.
// Each parameter is a little below its own value, so that a share stays one, and none is 0.
func (c *Conditions) draw(random *rand.Rand, r reading) point {
	p := point{c, map[string]float64{}}
	for i, parameter := range c.Scenario.Parameters {
		value := cmp.Or(c.Values[i], 0.5) * (0.5 + 0.45*random.Float64())
		if slices.Contains(r.fixed, parameter.Name) {
			value = c.Values[i]
		}
		if c.body(parameter.Name) == nil {
			p.values[parameter.Name] = value
		}
	}
	for _, b := range c.Control.Bounds {
		if low, high := p.of(b.Low.Node), p.of(b.High.Node); c.Scenario.Parameter(b.Name) >= 0 {
			p.values[b.Name] = low + (high-low)*random.Float64()
		}
	}
	if c.Spec.State("t") < 0 && c.Scenario.Parameter("t") < 0 && c.Defined("t") == nil {
		p.values["t"] = p.of(c.Control.Until.Node) * random.Float64()
	}
	x := c.drawState(random, r)
	for i, costate := range c.Control.Costates {
		p.values[c.Name(i)], p.values[costate] = x[i], random.NormFloat64()
		if slices.Contains(r.zero, costate) {
			p.values[costate] = 0
		}
	}
	return p
}

// drawState returns positive states that are mostly of the start's size, and now and then far
// smaller, so that both sides of a threshold are met.
func (c *Conditions) drawState(random *rand.Rand, r reading) []float64 {
	if r.states != nil {
		return r.states[random.IntN(len(r.states))]
	}
	size, x := cmp.Or(numeric.Largest(c.Initial(c.Values)), 1)/float64(c.N), make([]float64, c.N)
	for i := range x {
		x[i] = size * math.Pow(0.1+0.9*random.Float64(), float64(1+random.IntN(4)))
	}
	return x
}

// balances are the ratios of a control's benefit to its price at which a rule is tried: at and on
// both sides of the tie, and of the wrong sign.
var balances = []float64{0.8, 1.25, 0.999, 1.001, 0.3, 4, -1, 30}

// balance scales the costates so that the control's benefit, at its present level, is that multiple
// of its price. Costates of any other size would nearly always put the control at one bound.
func (p point) balance(slope *expr.Node, ratio float64) {
	total, saved := p.of(slope), map[string]float64{}
	for _, name := range p.Control.Costates {
		saved[name], p.values[name] = p.values[name], 0
	}
	price := p.of(slope)
	scale := ratio * price / (price - total)
	if scale == 0 || !numeric.Finite(scale) {
		scale = 1
	}
	for name, value := range saved {
		p.values[name] = scale * value
	}
}

const (
	scanned  = 16 // parts of a control's span, in each of which a zero of ∂H/∂u is sought
	halvings = 50
)

// best returns the level of a control at which H is least, or greatest for a gain.
func (p point) best(b spec.Bound, rule Rule) float64 {
	low, high, sign := p.of(b.Low.Node), p.of(b.High.Node), 1.0
	if p.Control.Maximise {
		sign = -1
	}
	at := func(n *expr.Node, u float64) float64 {
		p.values[b.Name] = u
		return sign * p.of(n)
	}
	isConvex := rule.Stationary != nil && at(rule.Slope, high) > at(rule.Slope, low)
	if rule.Linear || isConvex {
		return p.of(rule.Formula)
	}
	candidates := []float64{low, high}
	for k := range scanned {
		left, right := low+(high-low)*float64(k)/scanned, low+(high-low)*float64(k+1)/scanned
		if !(at(rule.Slope, left) < 0 && at(rule.Slope, right) >= 0) {
			continue
		}
		for range halvings {
			if middle := (left + right) / 2; at(rule.Slope, middle) < 0 {
				left = middle
			} else {
				right = middle
			}
		}
		candidates = append(candidates, right)
	}
	h := p.Hamiltonian()
	candidates = slices.DeleteFunc(candidates, func(u float64) bool { return math.IsNaN(at(h, u)) })
	if len(candidates) == 0 {
		return math.NaN()
	}
	return slices.MinFunc(candidates, func(u, v float64) int { return cmp.Compare(at(h, u), at(h, v)) })
}
