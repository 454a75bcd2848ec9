package model

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/expr"
)

// Outside is the far end of a birth or a death.
const Outside = -1

// A Flow is a term that one state loses and another gains. The flows add up to the equations.
type Flow struct {
	From, To int
	Rate     *expr.Node
	Drivers  []int // the states that the rate depends on
	shape    float64
}

// Alike reports whether two flows depend on the states in the same way, whatever their parameters.
func (f Flow) Alike(g Flow) bool { return near(f.shape, g.shape) }

// An entry is a term of one equation, fingerprinted by its values at arbitrary points, so that
// beta*S*I/N and I*S*beta/N are recognised as one flow.
type entry struct {
	state  int
	loss   bool
	rate   *expr.Node
	uses   Uses
	size   float64 // at one point
	actual float64 // at that point, with the scenario's own parameters
	shape  float64 // the ratio of its values at two states: equal for terms alike up to parameters

	partners []*entry // for a loss, where it goes
	source   *entry   // for a gain, where it comes from
	merged   bool     // it is now part of another entry
	pooled   bool     // a gain that several losses add up to
}

func (m *System) splitFlows() []Flow {
	entries := m.entries()
	alike := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return !(e.size > 0 && e.shape > 0) || math.IsInf(e.size+e.shape, 0) })
	slices.SortStableFunc(alike, func(a, b *entry) int { return cmp.Compare(a.shape, b.shape) })
	for len(alike) > 0 {
		n := 1
		for n < len(alike) && near(alike[n].shape, alike[0].shape) {
			n++
		}
		m.match(net(alike[:n]))
		alike = alike[n:]
	}
	var flows []Flow
	for _, e := range entries {
		switch {
		case e.merged:
		case e.loss:
			flows = append(flows, e.outflows()...)
		case e.source == nil:
			flows = append(flows, Flow{Outside, e.state, e.rate, e.uses.States, e.shape})
		}
	}
	return flows
}

// The points at which terms are fingerprinted. Each value is drawn between its size and twice that.
const (
	probeParameter  = 0.1  // small, so that a share such as 1 - p - q is positive
	probePopulation = 0.02 // far smaller, so that a remainder such as N - S - I is
	probeTime       = 0.37 // no zero of a usual forcing
)

// sameValue is the relative difference that the order of a term's factors can make.
const sameValue = 1e-12

func (m *System) entries() []*entry {
	var entries []*entry
	var rates []*expr.Node
	x := expander{System: m, bodies: map[string][]term{}}
	for i, equation := range m.Equations() {
		x.state = m.Name(i)
		for _, t := range x.expand(equation, alone) {
			rate := t.node()
			entries, rates = append(entries, &entry{state: i, loss: t.loss, rate: rate, uses: m.Uses(rate)}), append(rates, rate)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(n int, size float64) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = size * (1 + random.Float64())
		}
		return v
	}
	program, p := m.Function(rates...), draw(len(m.Values), probeParameter)
	here := draw(m.N, probePopulation/float64(m.N))
	there := draw(m.N, probePopulation/float64(m.N))
	first := Evaluate(program, p, probeTime, here)
	second := Evaluate(program, p, probeTime, there)
	actual := Evaluate(program, m.Values, probeTime, here)
	for i, e := range entries {
		e.size, e.actual, e.shape = math.Abs(first[i]), math.Abs(actual[i]), first[i]/second[i]
	}
	return entries
}

func near(a, b float64) bool { return math.Abs(a-b) <= sameValue*math.Max(math.Abs(a), math.Abs(b)) }

func total(entries []*entry) (sum float64) {
	for _, e := range entries {
		sum += e.size
	}
	return sum
}

func (e *entry) extends(base *entry) bool {
	return !slices.ContainsFunc(base.uses.Parameters, func(p int) bool { return !slices.Contains(e.uses.Parameters, p) })
}

// isPartOf reports a smaller term of the same equation that is base times further parameters.
func (e *entry) isPartOf(base *entry) bool {
	ownRate := base.uses.Parameters == nil && e.uses.Parameters != nil
	return e.state == base.state && e.size < base.size && e.extends(base) && !ownRate
}

// net puts a multiplied-out share back together: b*S*I - e*b*S*I is one flow, not two. A state's
// own linear terms stay apart, since births to the infected are no negative death.
func net(alike []*entry) []*entry {
	alike = slices.Clone(alike)
	slices.SortStableFunc(alike, func(a, b *entry) int { return len(a.uses.Parameters) - len(b.uses.Parameters) })
	for _, base := range alike {
		if base.merged || slices.Equal(base.uses.States, []int{base.state}) {
			continue
		}
		parts := slices.DeleteFunc(slices.Clone(alike), func(e *entry) bool {
			return e.merged || !e.isPartOf(base)
		})
		if !slices.ContainsFunc(parts, func(e *entry) bool { return e.loss != base.loss }) {
			continue
		}
		terms := []*expr.Node{base.rate}
		for _, e := range parts {
			e.merged = true
			if e.loss == base.loss {
				terms, base.size = append(terms, e.rate), base.size+e.size
			} else {
				terms, base.size = append(terms, expr.Negate(e.rate)), base.size-e.size
			}
		}
		base.rate = expr.Add(terms...)
	}
	return slices.DeleteFunc(alike, func(e *entry) bool { return e.merged })
}

// match pairs the losses and gains of one shape: first equal ones, then a loss that splits, as
// into p and 1 - p, then losses that pool.
func (m *System) match(alike []*entry) {
	free := func(e *entry) bool { return e.partners == nil && e.source == nil }
	parts := func(whole *entry, fits func(*entry) bool) (found []*entry) {
		for _, e := range alike {
			if e.loss != whole.loss && e.state != whole.state && free(e) && fits(e) {
				found = append(found, e)
			}
		}
		return found
	}
	shares := func(whole *entry) []*entry { return parts(whole, func(e *entry) bool { return e.extends(whole) }) }
	link := func(loss *entry, gains ...*entry) {
		for _, gain := range gains {
			loss.partners, gain.source = append(loss.partners, gain), loss
		}
	}
	for _, loss := range alike {
		if loss.loss {
			equal := parts(loss, func(e *entry) bool { return near(e.size, loss.size) })
			// A state that nothing depends on may only be counting the flow.
			slices.SortStableFunc(equal, func(a, b *entry) int { return truth(m.IsDeadEnd(a.state)) - truth(m.IsDeadEnd(b.state)) })
			link(loss, equal[:min(1, len(equal))]...)
		}
	}
	for _, exact := range []bool{true, false} {
		for _, whole := range alike {
			if !free(whole) {
				continue
			}
			// More than a state loses is no share of it, but a yield, like the virions from a cell.
			found := shares(whole)
			yields := slices.ContainsFunc(found, func(e *entry) bool { return e.actual > whole.actual*(1+sameValue) })
			addsUp := near(total(found), whole.size)
			leavesRest := !exact && !yields && total(found) < whole.size && whole.uses.Parameters != nil
			switch {
			case whole.loss && (addsUp || leavesRest):
				link(whole, found...)
			case addsUp:
				for _, loss := range found {
					link(loss, whole)
				}
				whole.pooled = true
			}
		}
	}
}

// outflows returns where a loss goes; what no state gains leaves the system.
func (e *entry) outflows() []Flow {
	if len(e.partners) == 1 && e.partners[0].pooled {
		return []Flow{{e.state, e.partners[0].state, e.rate, e.uses.States, e.shape}}
	}
	var flows []Flow
	rest := []*expr.Node{e.rate}
	for _, gain := range e.partners {
		flows, rest = append(flows, Flow{e.state, gain.state, gain.rate, gain.uses.States, e.shape}), append(rest, expr.Negate(gain.rate))
	}
	if e.partners == nil || !near(total(e.partners), e.size) {
		flows = append(flows, Flow{e.state, Outside, expr.Add(rest...), e.uses.States, e.shape})
	}
	return flows
}

// Populations groups the states that flows join, such as hosts apart from vectors.
func (m *System) Populations() [][]int { return m.JoinedBy(func(Flow) bool { return true }) }

// JoinedBy groups the states by those of the flows between them that count.
func (m *System) JoinedBy(counts func(Flow) bool) [][]int {
	root := make([]int, m.N)
	for i := range root {
		root[i] = i
	}
	find := func(i int) int {
		for root[i] != i {
			root[i], i = root[root[i]], root[i]
		}
		return i
	}
	for _, f := range m.Flows() {
		if f.From != Outside && f.To != Outside && counts(f) {
			a, b := find(f.From), find(f.To)
			root[max(a, b)] = min(a, b)
		}
	}
	groups := make([][]int, m.N)
	for i := range root {
		groups[find(i)] = append(groups[find(i)], i)
	}
	return slices.DeleteFunc(groups, func(g []int) bool { return g == nil })
}
