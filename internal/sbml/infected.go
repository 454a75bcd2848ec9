package sbml

import (
	"math"
	"slices"
)

// findInfected returns the states that carry infection, and whether the equations show them. If
// they do not, it goes by the names.
//
// The states that decide R0 are those on a cycle of transmission: each gives rise to the next, and
// one step is an infection. Names play no part in that. To these it adds the later stages, which
// infect nobody and so leave R0 as it is.
func (m *network) findInfected() (names []string, fromEquations bool) {
	states := m.states()
	g := newFlowGraph(states, flowsOf(m.multiplyOut(states)))
	infected := g.onCycles(g.isInfection)
	if !slices.Contains(infected, true) {
		infected = g.onCycles(g.drawsOnRemainder)
	}
	if !slices.Contains(infected, true) {
		return m.guessFromNames(), false
	}
	g.addLaterStages(infected)
	for i, s := range states {
		if infected[i] {
			names = append(names, s.name)
		}
	}
	return names, true
}

// A flowGraph says which states give rise to which.
type flowGraph struct {
	states   []*symbol
	flows    []*flow
	feeds    [][]int        // the states whose gains are owed to each
	reached  map[int][]bool // the same over any number of steps, as far as it has been needed
	isFactor []bool         // of some flow; any other state only counts
	meets    []bool         // it is a factor together with another state
	outflow  []*flow        // the linear flow that drains each, or nil
}

func newFlowGraph(states []*symbol, flows []*flow) *flowGraph {
	n := len(states)
	g := &flowGraph{
		states: states, flows: flows, feeds: make([][]int, n), reached: map[int][]bool{},
		isFactor: make([]bool, n), meets: make([]bool, n), outflow: make([]*flow, n),
	}
	for _, f := range flows {
		for _, i := range f.factors {
			g.isFactor[i] = true
			g.meets[i] = g.meets[i] || len(f.factors) > 1
			if f.linear && f.net[i] < 0 {
				g.outflow[i] = f
			}
		}
		for _, i := range f.causes() {
			g.feeds[i] = append(g.feeds[i], f.gainers()...)
		}
	}
	for i := range g.feeds {
		slices.Sort(g.feeds[i])
		g.feeds[i] = slices.Compact(g.feeds[i])
	}
	return g
}

// leadsTo reports whether one state is the other, or gives rise to it in some number of steps.
func (g *flowGraph) leadsTo(from, to int) bool {
	if g.reached[from] == nil {
		seen := make([]bool, len(g.states))
		var visit func(i int)
		visit = func(i int) {
			seen[i] = true
			for _, next := range g.feeds[i] {
				if !seen[next] {
					visit(next)
				}
			}
		}
		visit(from)
		g.reached[from] = seen
	}
	return g.reached[from][to]
}

// onCycles marks the states on any cycle of which one step is a flow that infects.
func (g *flowGraph) onCycles(infects func(f *flow, cause, gainer int) bool) []bool {
	marked := make([]bool, len(g.states))
	for _, f := range g.flows {
		for _, cause := range f.causes() {
			closesCycle := func(gainer int) bool { return g.leadsTo(gainer, cause) && infects(f, cause, gainer) }
			if marked[cause] || !slices.ContainsFunc(f.gainers(), closesCycle) {
				continue
			}
			for i := range marked {
				marked[i] = marked[i] || g.leadsTo(cause, i) && g.leadsTo(i, cause)
			}
		}
	}
	return marked
}

func (g *flowGraph) isInfection(f *flow, _, _ int) bool {
	return f.isContact() && f.isOneForOne(func(i int) bool { return !g.isFactor[i] })
}

// drawsOnRemainder finds infection where the susceptibles are no state, as in beta*(N - I - R)*I.
// All that is subtracted must stem from the cause, or it is competition. A state that only limits
// itself is logistic growth just as well, and is left to the names.
func (g *flowGraph) drawsOnRemainder(f *flow, cause, gainer int) bool {
	isUnrelated := func(i int) bool { return !g.leadsTo(cause, i) }
	isLogistic := slices.Equal(f.remainderOf, []int{cause})
	return slices.Contains(f.remainderOf, gainer) && !slices.ContainsFunc(f.remainderOf, isUnrelated) && !isLogistic
}

// addLaterStages marks the states that only the infected feed, and that are not the recovered.
func (g *flowGraph) addLaterStages(infected []bool) {
	healthy := g.healthyFates(infected)
	spillover := g.spillover(infected, healthy)
	candidate := slices.Clone(infected)
	for i := range g.states {
		candidate[i] = infected[i] || g.looksIll(i, healthy, spillover[i])
	}
	// Drop the candidates that something else feeds, until those that remain are empty together.
	for dropped := true; dropped; {
		dropped = false
		for _, f := range g.flows {
			if slices.ContainsFunc(f.factors, func(i int) bool { return candidate[i] }) {
				continue
			}
			for _, i := range f.gainers() {
				if candidate[i] && !infected[i] {
					candidate[i], dropped = false, true
				}
			}
		}
	}
	for _, source := range indicesOf(infected) {
		for _, i := range indicesOf(candidate) {
			infected[i] = infected[i] || g.leadsTo(source, i)
		}
	}
}

func indicesOf(marked []bool) (indices []int) {
	for i, is := range marked {
		if is {
			indices = append(indices, i)
		}
	}
	return indices
}

// fates says what happens to individuals without any disease.
type fates struct {
	reached []bool  // the susceptible states, and those that they pass to by themselves
	removal float64 // the highest rate at which any of them leaves the model
}

func (g *flowGraph) healthyFates(infected []bool) fates {
	healthy := fates{reached: make([]bool, len(g.states))}
	for _, f := range g.flows {
		if !f.isContact() {
			continue
		}
		for _, susceptible := range f.donors() {
			if infected[susceptible] {
				continue
			}
			healthy.reached[susceptible] = true
			if out := g.outflow[susceptible]; out != nil {
				healthy.removal = max(healthy.removal, out.removal())
				for _, i := range out.gainers() {
					healthy.reached[i] = true
				}
			}
		}
	}
	return healthy
}

// spillover marks the states that are entered on contact with the infected, as in a dead-end host.
// One that leads straight back to the healthy is rather a quarantine.
func (g *flowGraph) spillover(infected []bool, healthy fates) []bool {
	marked := make([]bool, len(g.states))
	isHealthy := func(i int) bool { return healthy.reached[i] }
	for _, f := range g.flows {
		if !f.isContact() || !slices.ContainsFunc(f.drivers(), func(i int) bool { return infected[i] }) {
			continue
		}
		for _, i := range f.gainers() {
			marked[i] = g.outflow[i] != nil && !slices.ContainsFunc(g.outflow[i].gainers(), isHealthy)
		}
	}
	return marked
}

// looksIll reports whether a state off the cycles has a fate that the healthy do not share: it is
// a spillover, moves on to another class, or dies faster. Names settle what that leaves open.
func (g *flowGraph) looksIll(i int, healthy fates, isSpillover bool) bool {
	out := g.outflow[i]
	if out == nil || g.meets[i] || soundsHealthy(g.states[i]) {
		return false
	}
	movesOn := slices.ContainsFunc(out.gainers(), func(next int) bool { return !healthy.reached[next] })
	diesFaster := out.removal()-healthy.removal > rounding*math.Abs(out.net[i])
	return isSpillover || movesOn || diesFaster || soundsInfected(g.states[i])
}
