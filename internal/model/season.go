package model

import (
	"math"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/floquet"
	"epirepro/internal/spec"
)

func (m *System) compileSeason() {
	if period := m.Spec.Period.Node; period != nil && m.TimeDependent {
		m.period, m.branches = m.Function(period), m.Function(m.timeBranches()...)
	}
}

// timeBranches returns expressions of time alone, which change exactly where an equation jumps or
// has a corner.
func (m *System) timeBranches() []*expr.Node {
	call := func(name string, args ...*expr.Node) *expr.Node {
		return &expr.Node{Op: expr.Call, Name: name, Args: args}
	}
	var branches []*expr.Node
	for _, n := range m.find(func(n *expr.Node) bool { return n.Op == expr.Call }, m.Equations()) {
		if uses := m.Uses(n); !uses.Time || uses.States != nil {
			continue
		}
		switch n.Name {
		case "floor", "ceil", "sign", "<", "<=", ">", ">=":
			branches = append(branches, n)
		case "abs":
			branches = append(branches, call("sign", n.Args[0]))
		case "mod":
			branches = append(branches, call("floor", expr.Multiply(n.Args[0], &expr.Node{Op: expr.Inverse, Args: n.Args[1:]})))
		case "min", "max":
			for _, arg := range n.Args {
				branches = append(branches, call("=", arg, n))
			}
		}
	}
	return branches
}

// Period returns that of a periodic model at the parameters p.
func (m *System) Period(p []float64) float64 { return Evaluate(m.period, p, 0, nil)[0] }

// Season returns the period of a periodic model at p, with the times at which its equations switch.
func (m *System) Season(p []float64) floquet.Season {
	branches := m.branches.Machine(p)
	defer branches.Release()
	return floquet.NewSeason(m.Period(p), branches.Outputs(), func(t float64, dst []float64) { branches.Run(t, nil, dst) })
}

// Repeats compares few times, and so may see only a part of a swing. The spec's own values get a closer look.
const (
	repeatPhases = 12
	repeatSlack  = 10
)

// Repeats reports whether the equations still have the model's period at p. They need not: a
// parameter may be the frequency of a forcing whose period is given as a number.
func (m *System) Repeats(p []float64) bool {
	period, f := m.Period(p), m.rhs.Machine(p)
	defer f.Release()
	x := make([]float64, m.N)
	for i := range x {
		x[i] = probePopulation / (float64(m.N) * (math.E + float64(i)))
	}
	now, then, swings := make([]float64, m.N), make([]float64, m.N), make([]spec.Swing, m.N)
	for _, phase := range spec.Phases(repeatPhases) {
		f.Run(phase*period, x, now)
		f.Run((phase+1)*period, x, then)
		for i := range swings {
			swings[i].Add(phase*period, now[i], then[i])
		}
	}
	if slices.ContainsFunc(swings, func(s spec.Swing) bool { return !s.Repeats(repeatSlack) }) {
		return false
	}
	return period > 0 && !math.IsInf(period, 1)
}

// breakMargin is the relative distance that a run keeps from a seasonal switch on either side, since
// rounding moves the switch a little from one period to the next.
const breakMargin = 2e-15

// A calendar gives the times at which a periodic model's equations switch.
type calendar struct {
	floquet.Season
	next float64 // the first switch that the run has not passed; +Inf if there is none
}

func (m *System) calendarAt(p []float64, t float64) calendar {
	if m.period == nil || m.branches.Outputs() == 0 || !(m.Period(p) > 0) {
		return calendar{next: math.Inf(1)}
	}
	c := calendar{Season: m.Season(p)}
	c.pass(t)
	return c
}

// pass finds the first switch after t.
func (c *calendar) pass(t float64) {
	start := c.Period * math.Floor(t/c.Period)
	for _, within := range slices.Concat(c.Breaks, []float64{c.Period, 2 * c.Period}) {
		c.next = start + within
		if c.before() > t {
			return
		}
	}
}

func (c *calendar) before() float64 { return c.next * (1 - breakMargin) }
func (c *calendar) after() float64  { return c.next * (1 + breakMargin) }
