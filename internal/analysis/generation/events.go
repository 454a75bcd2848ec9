package generation

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
)

// maxFreeEvents is as many as can have every subset tried.
const maxFreeEvents = 8

// An event is a part of the Jacobian that an author puts wholly in F or wholly in V: the infection
// of one population by another, however it is shared among the states; infected births; the shedding
// of one state; a relapse.
type event struct {
	kind    gain
	target  int     // the population, as an index of structure.Groups
	routes  []route // that it is part of
	sources []int   // the columns of those routes that it takes, as places in Infected
}

func (e event) addTo(f []float64, c *analysis.Case, x []float64) {
	n := len(c.Infected)
	for _, r := range e.routes {
		whole := r.split().F(c, x)
		for _, column := range e.sources {
			f[r.row*n+column] += whole[r.row*n+column]
		}
	}
}

// eventsOf returns the gains and relapses, and apart from them the passages to a later stage.
func eventsOf(m *analysis.Model) (gains, stages []event) {
	population := func(place int) int {
		return slices.IndexFunc(structure.Groups(m), func(group []int) bool { return slices.Contains(group, m.Infected[place]) })
	}
	type key struct {
		kind                gain
		isLinear            bool
		target, from, state int
	}
	places := map[key]int{}
	for _, r := range slices.Concat(routesOf(m), transfers(m)) {
		for _, entry := range r.split().Entries {
			source := slices.Index(m.Infected, entry.Column)
			if source < 0 {
				continue
			}
			k := key{r.kind, r.isLinear, population(r.row), population(source), 0}
			if r.kind >= release {
				k.state = source
			}
			if r.kind == release && r.row == source { // growth in place is no shedding
				k.from = model.Outside
			}
			if _, known := places[k]; !known {
				places[k] = len(gains)
				gains = append(gains, event{kind: r.kind, target: k.target})
			}
			gains[places[k]].include(r, source)
		}
	}
	isStage := func(e event) bool { return e.kind == progression }
	stages = slices.DeleteFunc(slices.Clone(gains), func(e event) bool { return !isStage(e) })
	return slices.DeleteFunc(gains, isStage), stages
}

func (e *event) include(r route, source int) {
	if !slices.ContainsFunc(e.routes, func(other route) bool { return other.split() == r.split() }) {
		e.routes = append(e.routes, r)
	}
	if !slices.Contains(e.sources, source) {
		e.sources = append(e.sources, source)
	}
}

// transfers makes a route of each flow between two infected states. It is a relapse if it leads
// back: to a state that is nearer to new infection, and from which its own can be reached.
func transfers(m *analysis.Model) (routes []route) {
	var entries []int
	for _, r := range routesOf(m) {
		if !r.isLinear {
			entries = append(entries, m.Infected[r.row])
		}
	}
	stage := stagesFrom(m, entries...)
	for _, f := range m.Flows() {
		if !m.IsInfected(f.From) || !m.IsInfected(f.To) {
			continue
		}
		r := route{row: slices.Index(m.Infected, f.To), kind: progression, isLinear: true, terms: []*expr.Node{f.Rate}}
		if stage[f.To] < stage[f.From] && stagesFrom(m, f.To)[f.From] < m.N {
			r.kind = relapse
		}
		split := joinRoutes(m, []route{r})
		r.split = func() *Split { return split }
		routes = append(routes, r)
	}
	return routes
}

// stagesFrom returns the fewest transfers among the infected that lead from the starts to each
// state, or the number of states where none do.
func stagesFrom(m *analysis.Model, starts ...int) []int {
	stage := slices.Repeat([]int{m.N}, m.N)
	for _, i := range starts {
		stage[i] = 0
	}
	for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
		for _, f := range m.Flows() {
			if f.From == queue[0] && m.IsInfected(f.To) && stage[f.To] == m.N {
				stage[f.To] = stage[f.From] + 1
				queue = append(queue, f.To)
			}
		}
	}
	return stage
}

// choices lists the sets of events that an author might count as new infections: any, if they are
// few. Of many, it lists those of each kind or less, in all the populations or in one.
func choices(events []event) (sets [][]event) {
	if len(events) <= maxFreeEvents {
		return subsets(events)
	}
	const everywhere = -1
	targets := []int{everywhere}
	for _, e := range events {
		if !slices.Contains(targets, e.target) && len(targets) <= maxFreeEvents {
			targets = append(targets, e.target)
		}
	}
	for _, target := range targets {
		for kind := capture; kind <= relapse; kind++ {
			leftOut := func(e event) bool { return e.kind > kind || target != everywhere && e.target != target }
			if set := slices.DeleteFunc(slices.Clone(events), leftOut); len(set) > 0 {
				sets = append(sets, set)
			}
		}
	}
	return sets
}

// stagedChoices adds passages to a later stage to the infections proper.
func stagedChoices(gains, stages []event) (sets [][]event) {
	infections := slices.DeleteFunc(slices.Clone(gains), func(e event) bool { return e.kind > contact })
	for _, chosen := range choices(stages) {
		sets = append(sets, slices.Concat(infections, chosen))
		if len(infections) < len(gains) {
			sets = append(sets, slices.Concat(gains, chosen))
		}
	}
	if len(stages) > maxFreeEvents {
		sets = append(sets, slices.Concat(infections, stages))
	}
	return sets
}

// subsets lists all but the empty one.
func subsets[T any](all []T) (sets [][]T) {
	for bits := 1; bits < 1<<len(all); bits++ {
		var set []T
		for k, member := range all {
			if bits>>k&1 == 1 {
				set = append(set, member)
			}
		}
		sets = append(sets, set)
	}
	return sets
}
