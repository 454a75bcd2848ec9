package explain

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis/structure"
	"epirepro/internal/audit"
	"epirepro/internal/expr"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// maxFreedStates bounds the initial values that are tried one by one.
const maxFreedStates = 30

// initialSlips looks for one other initial value under which the printed numbers hold: alone, and
// then with the largest state making up the same total. Each is made a parameter, such as I(0), and
// sought as those are.
func (e *explainer) initialSlips() {
	for _, keepTotal := range []bool{false, true} {
		if len(e.Spec.States) > maxFreedStates || !slices.ContainsFunc(e.all, e.mayTurnOnStart) {
			return
		}
		largest := -1
		if start := e.Case(e.Spec.Scenarios[0]); keepTotal && start.Scenario.Initial != nil {
			largest = floats.MaxIdx(start.Initial(start.P))
		}
		other := e.under(newVariant(e.Spec, func(s *spec.Scenario) { e.freeInitial(s, largest) }))
		other.all = slices.DeleteFunc(other.all, func(j *audit.Judgement) bool { return j.Source.Of.Printed != nil })
		s := other.newSearcher()
		s.budget /= 4 // there are few values, and only one is changed
		for _, state := range e.Spec.States {
			s.only = append(s.only, startName(state.Name))
		}
		s.searchSlips(1)
		s.offer()
		e.adoptInitialSlips(other, largest)
	}
}

// mayTurnOnStart reports an unexplained number from the course of a run, or from a population that the start sizes.
func (e *explainer) mayTurnOnStart(j *audit.Judgement) bool {
	c := j.Source
	if j.Verdict != result.Diverges || e.settled(j) || e.isDiagnosed(j) || c.Is == nil || !isAboutOneCase(c) || c.Scenario.Initial == nil {
		return false
	}
	isClosed := structure.Of(e.Case(c.Scenario)).Free.Laws != nil
	return isClosed || c.Of.NeedsRun() && c.Of.Point != spec.Limit
}

func startName(state string) string { return state + "(0)" }

// freeInitial makes a parameter of each initial value that names no state. If balance is a state,
// that one instead gives up whatever the others gain.
func (e *explainer) freeInitial(s *spec.Scenario, balance int) {
	namesState := func(name string) bool { return e.Spec.State(name) >= 0 || name == "t" || s.Parameter(name) < 0 }
	var gained []*expr.Node
	for i, start := range s.Initial {
		if i == balance || slices.ContainsFunc(start.Value.Names(), namesState) {
			continue
		}
		name := startName(start.Name)
		listed := e.Spec.Scenarios[0].Initial
		isOwn := listed == nil || listed[i].Value.Text != start.Value.Text
		s.Parameters = append(s.Parameters, spec.Parameter{Name: name, Value: start.Value, Own: isOwn})
		gained = append(gained, start.Value.Node, expr.Negate(expr.Variable(name)))
		s.Initial[i].Value.Node = expr.Variable(name)
	}
	// A value such as N - I keeps the total by itself.
	if balance >= 0 && s.Initial != nil && !slices.ContainsFunc(s.Initial[balance].Value.Names(), namesState) {
		s.Initial[balance].Value.Node = expr.Add(append(gained, s.Initial[balance].Value.Node)...)
	}
}

func (e *explainer) adoptInitialSlips(other *explainer, balance int) {
	for _, moved := range other.all {
		j := e.judgement(moved.ID)
		for _, h := range other.found[moved] {
			h.Kind, h.Changes = result.InitialSlip, slices.Clone(h.Changes)
			h.Changes[0].Name = "initial." + strings.TrimSuffix(h.Changes[0].Name, "(0)")
			if balance >= 0 {
				rest := " " + startName(e.Spec.States[balance].Name) + " would make up the same total."
				h.Message += rest
				h.cause.message += rest
			}
			isKnown := slices.ContainsFunc(e.found[j], func(known hypothesis) bool { return known.cause.key == h.cause.key })
			if !isKnown && (h.Strength == result.Strong || !e.settled(j)) {
				e.add(j, h)
			}
		}
	}
}
