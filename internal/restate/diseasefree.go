package restate

import (
	"cmp"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

const (
	maxReadings = 12   // each costs a judgement of every claim that diverges
	maxImmune   = 3    // classes of a closed population that may each stay or become susceptible
	sameState   = 1e-9 // the relative distance within which two disease-free states are one
	stateDigits = 12   // as many as a root is known to
)

// DiseaseFreeStates returns the other states without infection at which the model rests, and that
// a paper could mean. The formulas are those that the paper itself gives for such a state.
func DiseaseFreeStates(c *analysis.Case, formulas [][]spec.Expr) (list []*Restatement) {
	dfe, err := equilibria.DiseaseFree(c)
	if err != nil || !dfe.Rests || c.Spec.R0.At != nil {
		return nil
	}
	var candidates []*Restatement
	if dfe.OnLine {
		candidates = fixedAt(c, closedPopulations(c))
	} else if !structure.Of(c).Linear {
		candidates = slices.Concat(fixedAt(c, givenByFormulas(c, formulas)), fixedAt(c, absentPopulations(c)), withEveryPopulation(c), fixedAt(c, otherRoots(c)))
	}
	seen := [][]float64{dfe.X}
	for _, r := range candidates {
		if len(list) == maxReadings {
			break
		}
		other, err := equilibria.DiseaseFree(r.Case())
		if err != nil || !other.Rests || slices.Min(other.X) < 0 {
			continue
		}
		if slices.ContainsFunc(seen, func(x []float64) bool { return numeric.AllClose(x, other.X, sameState) }) {
			continue
		}
		seen = append(seen, other.X)
		r.About = "at another disease-free state, " + describe(c, other.X)
		r.Line = cmp.Or(r.Line, "r0: {at: "+describe(c, other.X)+"}")
		list = append(list, r)
	}
	return list
}

// fixedAt makes a restatement of each value of r0.at.
func fixedAt(c *analysis.Case, candidates [][]spec.Definition) (list []*Restatement) {
	for _, at := range candidates {
		r := copyOf(c)
		r.Spec.R0.At, r.Line = at, "r0: {at: "+mapping(at)+"}"
		list = append(list, r)
	}
	return list
}

// withEveryPopulation drops an initial state that leaves a population out, or below an Allee
// threshold. The disease-free state is then the one with the most populations.
func withEveryPopulation(c *analysis.Case) []*Restatement {
	if c.Scenario.Initial == nil || structure.Of(c).Free.IsTied() {
		return nil
	}
	r := copyOf(c)
	r.Scenario.Initial = nil
	return []*Restatement{r}
}

// describe writes the uninfected part of a state.
func describe(c *analysis.Case, x []float64) string {
	var entries []spec.Definition
	for _, i := range c.States(c.Infected...) {
		entries = append(entries, spec.Definition{Name: c.Name(i), Expr: spec.Expr{Text: printed.Format(x[i], 6)}})
	}
	return mapping(entries)
}

func givenByFormulas(c *analysis.Case, formulas [][]spec.Expr) (candidates [][]spec.Definition) {
	for _, formula := range formulas {
		var at []spec.Definition
		for _, i := range c.States(c.Infected...) {
			if n := formula[i].Node; n != nil && c.Uses(n).States == nil && !c.Uses(n).R0 {
				at = append(at, define(c.Name(i), n))
			}
		}
		if at != nil {
			candidates = append(candidates, at)
		}
	}
	return candidates
}

// absentPopulations empties each population in turn, and each single state, such as a predator.
func absentPopulations(c *analysis.Case) (candidates [][]spec.Definition) {
	sets := slices.Clone(structure.Groups(c.Model))
	for i := range c.N {
		sets = append(sets, []int{i})
	}
	for _, set := range sets {
		var at []spec.Definition
		for _, i := range set {
			if !c.IsInfected(i) {
				at = append(at, define(c.Name(i), expr.Constant(0)))
			}
		}
		if at != nil {
			candidates = append(candidates, at)
		}
	}
	return candidates
}

// otherRoots gives the disease-free equilibria that the search found, by their values.
func otherRoots(c *analysis.Case) (candidates [][]spec.Definition) {
	found, _ := equilibria.All(c)
	for _, e := range found {
		if e.Kind != analysis.DiseaseFree || !e.Feasible() {
			continue
		}
		var at []spec.Definition
		for _, i := range c.States(c.Infected...) {
			at = append(at, define(c.Name(i), expr.Constant(printed.Round(e.X[i], stateDigits))))
		}
		candidates = append(candidates, at)
	}
	return candidates
}

// closedPopulations lists the ways to take the infection out of the initial state. The first cases
// return to one of the susceptible classes, and each other class joins them or stays as it is. Under
// mass action, textbooks also leave the first cases out.
func closedPopulations(c *analysis.Case) (candidates [][]spec.Definition) {
	x := c.Initial(c.P)
	if x == nil {
		return nil
	}
	homes, occupied := 1, []int(nil)
	for _, group := range closedGroups(c) {
		homes = max(homes, len(susceptiblesOf(c, group)))
		for _, i := range group {
			isOnlyHome := slices.Equal(susceptiblesOf(c, group), []int{i})
			if x[i] != 0 && !c.IsInfected(i) && !isOnlyHome && len(occupied) < maxImmune {
				occupied = append(occupied, i)
			}
		}
	}
	for bits := range 1 << len(occupied) {
		returning := slices.Clone(c.Infected)
		for k, i := range occupied {
			if bits>>k&1 == 1 {
				returning = append(returning, i)
			}
		}
		for home := range homes {
			candidates = append(candidates, returned(c, returning, home))
		}
	}
	if generation.IsMassAction(c.Model) {
		candidates = append(candidates, returned(c, nil, 0))
	}
	return candidates
}

func closedGroups(c *analysis.Case) [][]int {
	isOpen := func(group []int) bool { return !slices.ContainsFunc(group, structure.Of(c).Free.IsPivot) }
	return slices.DeleteFunc(slices.Clone(structure.Groups(c.Model)), isOpen)
}

func susceptiblesOf(c *analysis.Case, group []int) []int {
	return slices.DeleteFunc(slices.Clone(group), func(i int) bool { return !structure.Susceptibles(c.Model)[i] })
}

// returned gives the uninfected states of the closed populations, once those returning have moved
// to the kth susceptible class of their population.
func returned(c *analysis.Case, returning []int, k int) (at []spec.Definition) {
	for _, group := range closedGroups(c) {
		home := -1 // the susceptibles may have no equation
		if homes := susceptiblesOf(c, group); len(homes) > 0 {
			home = homes[min(k, len(homes)-1)]
		}
		for _, i := range group {
			var terms []*expr.Node
			for _, from := range group {
				moves := slices.Contains(returning, from)
				endsHere := moves && i == home || !moves && i == from
				if endsHere && !c.Scenario.Initial[from].Omitted {
					terms = append(terms, initialValue(c, from))
				}
			}
			if !c.IsInfected(i) {
				at = append(at, define(c.Name(i), expr.Add(terms...)))
			}
		}
	}
	return at
}

// initialValue returns a state's initial value in terms of parameters alone.
func initialValue(c *analysis.Case, i int) *expr.Node {
	var resolve func(name string) *expr.Node
	resolve = func(name string) *expr.Node {
		if j := c.Spec.State(name); j >= 0 {
			return initialValue(c, j)
		}
		if body := c.Defined(name); body != nil && c.Uses(body).States != nil {
			return substitute(body, resolve)
		}
		return nil
	}
	return substitute(c.Scenario.Initial[i].Value.Node, resolve)
}
