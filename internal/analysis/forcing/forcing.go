// Package forcing finds out when the equations of a model with t in them change, if they do.
package forcing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
)

const (
	// The equations are probed at times that grow by about 5%, over any span that a paper can mean.
	earliest, latest = 1e-3, 1e9
	gridTimes        = 560
	// justAfter takes a probe past a time that the equations name, and so into a short pulse.
	justAfter = 1.0001
	// noticeable is the share of its whole variation by which an equation must move to have changed.
	noticeable = 1e-3
	// roundingNoise is the share of its gross size below which an equation has not moved at all.
	roundingNoise = 1e-13
)

// A Profile says how the right-hand sides vary with time, at an arbitrary state.
type Profile struct {
	// First is when they have first changed, or 0 if they never do.
	First float64
	// Settles reports that they tend to a limit, and Last is when they last differ from it.
	Settles bool
	Last    float64
	// Times holds 0, the end, and the times at which each equation is least and greatest.
	Times []float64
}

var profiles = analysis.NewMemo[*Profile]()

// Of returns the profile at the case's parameters.
func Of(c *analysis.Case) *Profile {
	p, _ := profiles.Get(c, func(c *analysis.Case) (*Profile, error) { return probe(c), nil })
	return p
}

func probe(c *analysis.Case) *Profile {
	var times []float64
	series, f, gross := make([][]float64, c.N), make([]float64, c.N), make([]float64, c.N)
	for _, t := range probeTimes(c) {
		c.Instance.F(t, c.Probe, f)
		if !numeric.Finite(f...) {
			continue
		}
		c.Instance.Gross(gross)
		times = append(times, t)
		for i, v := range f {
			series[i] = append(series[i], v)
		}
	}
	p := &Profile{Times: []float64{0}}
	for i, values := range series {
		if values != nil && floats.Max(values)-floats.Min(values) > roundingNoise*gross[i] {
			p.add(times, values)
		}
	}
	p.Settles = p.Last < latest/10
	slices.Sort(p.Times)
	p.Times = slices.Compact(p.Times)
	return p
}

// add takes in the values of one equation that varies.
func (p *Profile) add(times, values []float64) {
	end, step := len(values)-1, noticeable*(floats.Max(values)-floats.Min(values))
	for k, v := range values {
		if math.Abs(v-values[0]) > step && (p.First == 0 || times[k] < p.First) {
			p.First = times[k]
		}
		if math.Abs(v-values[end]) > step {
			p.Last = max(p.Last, times[k])
		}
	}
	p.Times = append(p.Times, times[floats.MinIdx(values)], times[floats.MaxIdx(values)], times[end])
}

// probeTimes returns the grid, with every parameter and number of the model taken as a time.
func probeTimes(c *analysis.Case) []float64 {
	times := append(floats.LogSpan(make([]float64, gridTimes), earliest, latest), 0)
	named := slices.Clone(c.P)
	c.Walk(func(n *expr.Node) { named = append(named, n.Value) }, c.Equations()...)
	for _, t := range named {
		if earliest < t && t < latest {
			times = append(times, t*justAfter)
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}
