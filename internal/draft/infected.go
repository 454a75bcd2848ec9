package draft

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"epirepro/internal/expr"
)

// A probe evaluates the drafted equations at made-up values, to learn which state feeds which.
type probe struct {
	*model
	formulas map[string]*expr.Node
	draws    []map[string]float64
}

// Rates are drawn over three orders of magnitude, often enough that a gain outweighs the losses in some draw.
const (
	probeDraws     = 120
	smallestRate   = 1e-3
	probeInfection = 1e-3 // small, so that 1 - I stays positive
)

func (m *model) probe() *probe {
	p := &probe{model: m, formulas: map[string]*expr.Node{}}
	var names []string
	divisors := map[string]bool{}
	for _, e := range slices.Concat(m.equations, m.definitions) {
		node, err := expr.Parse(e.text)
		if err != nil {
			return nil
		}
		p.formulas[e.name] = node
		names = append(names, node.Names()...)
		node.Walk(func(n *expr.Node) {
			if n.Op == expr.Inverse {
				divisors[n.Args[0].Name] = true
			}
		})
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range probeDraws {
		draw := map[string]float64{}
		for _, name := range names {
			draw[name] = math.Pow(smallestRate, random.Float64())
			if divisors[name] && i%2 == 1 { // it may be a duration
				draw[name] = 1 / draw[name]
			}
		}
		p.draws = append(p.draws, draw)
	}
	return p
}

// grows reports whether a state's derivative is positive for some parameters, with the states at the given
// levels and the others at 0.
func (p *probe) grows(state string, levels map[string]float64) bool {
	return slices.ContainsFunc(p.draws, func(draw map[string]float64) bool {
		known := map[string]float64{}
		var value func(name string) float64
		value = func(name string) float64 {
			if p.isState(name) {
				return levels[name]
			}
			if p.formulas[name] == nil {
				return draw[name]
			}
			if _, done := known[name]; !done {
				known[name] = 0 // ends a cycle
				known[name] = p.formulas[name].Evaluate(value)
			}
			return known[name]
		}
		return p.formulas[state].Evaluate(value) > 0
	})
}

// infected lists the states that carry infection. They stay at 0 in a population of susceptibles, and each
// leads back to new infections, which the recovered do not.
func (m *model) infected() (infected []string) {
	const mostStates = 40 // the work grows as their square
	p := m.probe()
	if p == nil || len(m.states) > mostStates {
		return nil
	}
	levels := p.withoutInfection()
	absent := slices.DeleteFunc(slices.Clone(m.states), func(state string) bool { return levels[state] > 0 })
	feeds := map[string][]string{}
	for _, source := range absent {
		levels[source] = probeInfection
		for _, target := range absent {
			if p.grows(target, levels) {
				feeds[source] = append(feeds[source], target)
			}
		}
		levels[source] = 0
	}
	// What is left, once the states that feed none of the rest are taken away, lies on or before a cycle.
	for infected = absent; ; {
		remaining := slices.DeleteFunc(slices.Clone(infected), func(state string) bool {
			return !slices.ContainsFunc(feeds[state], func(target string) bool { return slices.Contains(infected, target) })
		})
		if len(remaining) == len(infected) {
			return infected
		}
		infected = remaining
	}
}

// withoutInfection returns a level for each state that the susceptibles, or a constant inflow, can fill.
func (p *probe) withoutInfection() map[string]float64 {
	const level = 0.1
	levels := map[string]float64{}
	for _, state := range p.states {
		if strings.HasPrefix(strings.ToUpper(state), "S") || strings.HasPrefix(state, "N") {
			levels[state] = level
		}
	}
	if first := p.states[0]; len(levels) == 0 && !strings.ContainsAny(first[:1], "IiEe") {
		levels[first] = level
	}
	for grew := true; grew; {
		grew = false
		for _, state := range p.states {
			if levels[state] == 0 && p.grows(state, levels) {
				levels[state], grew = level, true
			}
		}
	}
	return levels
}

// infectedStates returns an entry that uses the infected states, or nil if nothing shows which they are.
func (m *model) infectedStates() *entry {
	if states := m.infected(); len(states) > 0 {
		return &entry{uses: states, checks: []string{"inferred from the equations"}}
	}
	named := slices.DeleteFunc(slices.Clone(m.states), func(state string) bool { return !strings.ContainsAny(state[:1], "EeIi") })
	if len(named) > 0 {
		return &entry{uses: named, checks: []string{"the equations do not show which states carry infection, so these go by their letters"}}
	}
	return nil
}
