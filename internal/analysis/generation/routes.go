package generation

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

// A gain is a way in which an infected state grows with infection. They are listed from the most
// surely a new infection to the least.
type gain int

const (
	capture     gain = iota // an uninfected state loses it
	contact                 // it is nonlinear, like beta*M*(1 - H)
	release                 // it is linear, like shedding into a reservoir
	relapse                 // a transfer back to an earlier infected state
	progression             // any other transfer between infected states
)

// A route is all the gains of one kind in one infected equation.
type route struct {
	row      int // in Infected
	kind     gain
	isLinear bool // which tells infected births from the infection of the same susceptibles
	flows    []model.Flow
	terms    []*expr.Node
	split    func() *Split // compiled when it is first needed
}

var modelRoutes = analysis.NewShared[[]route]()

func routesOf(m *analysis.Model) []route { return modelRoutes.Get(m, findRoutes) }

// findRoutes leaves out the transfers between infected states.
func findRoutes(m *analysis.Model) (routes []route) {
	places, inRow := sparse.Places(m.Infected, m.N), make([][]int, len(m.Infected))
	findIn := func(row int, test func(route) bool) int {
		if k := slices.IndexFunc(inRow[row], func(at int) bool { return test(routes[at]) }); k >= 0 {
			return inRow[row][k]
		}
		return -1
	}
	for _, f := range m.Flows() {
		kind, ok := classifyGain(m, f)
		if !ok {
			continue
		}
		row := places[f.To]
		isLinear := !isNonlinear(m, f)
		at := findIn(row, func(r route) bool { return r.kind == kind && r.isLinear == isLinear })
		if at < 0 {
			at = len(routes)
			inRow[row] = append(inRow[row], at)
			routes = append(routes, route{row: row, kind: kind, isLinear: isLinear})
		}
		routes[at].terms = append(routes[at].terms, f.Rate)
		routes[at].flows = append(routes[at].flows, f)
	}
	// In (b1 - b2)*S*I, the loss is part of the incidence.
	for _, f := range m.Flows() {
		if !m.IsInfected(f.From) || m.IsInfected(f.To) || len(f.Drivers) < 2 {
			continue
		}
		lessens := func(r route) bool { return slices.ContainsFunc(r.flows, f.Alike) }
		if at := findIn(places[f.From], lessens); at >= 0 {
			routes[at].terms = append(routes[at].terms, expr.Negate(f.Rate))
		}
	}
	for k := range routes {
		routes[k].split = sync.OnceValue(func() *Split { return joinRoutes(m, routes[k:k+1]) })
	}
	return routes
}

// classifyGain reports false for a flow that cannot be a new infection.
func classifyGain(m *analysis.Model, f model.Flow) (gain, bool) {
	switch {
	case !m.IsInfected(f.To) || m.IsInfected(f.From) || !slices.ContainsFunc(f.Drivers, m.IsInfected):
		return 0, false
	case f.From != model.Outside:
		return capture, true
	case isNonlinear(m, f):
		return contact, !isOutweighed(m, f)
	}
	return release, true
}

// isOutweighed reports a gain that only lessens a loss, like mu in the crowding (b - mu)*N*I/K.
func isOutweighed(m *analysis.Model, gain model.Flow) bool {
	var terms []*expr.Node
	for _, f := range m.Flows() {
		switch {
		case !f.Alike(gain):
		case f.To == gain.To:
			terms = append(terms, f.Rate)
		case f.From == gain.To:
			terms = append(terms, expr.Negate(f.Rate))
		}
	}
	return len(terms) > 1 && model.Evaluate(m.Function(expr.Add(terms...)), m.Values, 0, m.Probe)[0] < 0
}

// linearNoise is the relative error within which a rate counts as doubling with the state.
const linearNoise = 1e-12

func isNonlinear(m *analysis.Model, f model.Flow) bool {
	if len(f.Drivers) > 1 {
		return true
	}
	program, double := m.Function(f.Rate), slices.Clone(m.Probe)
	floats.Scale(2, double)
	once, twice := model.Evaluate(program, m.Values, 0, m.Probe)[0], model.Evaluate(program, m.Values, 0, double)[0]
	return !numeric.Close(2*once, twice, linearNoise)
}
