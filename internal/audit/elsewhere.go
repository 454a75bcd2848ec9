package audit

import (
	"errors"

	"epirepro/internal/analysis"
	"epirepro/internal/quantity"
	"epirepro/internal/restate"
	"epirepro/internal/spec"
)

// ambiguousTime says why a claim that looks into another scenario is not refuted: it holds once that
// scenario's changes are in force. Otherwise it returns nil.
func (t *test) ambiguousTime() error {
	for _, scenario := range t.Spec.Scenarios {
		if _, looks := movedTo(t.Of, scenario, scenario); !looks || t.isGeneral() {
			continue
		}
		for _, r := range restate.AfterChanges(t.Case(scenario)) {
			q, _ := movedTo(t.Of, scenario, r.Scenario)
			other := *t
			other.read = func(c *analysis.Case) ([]quantity.Reading, error) { return quantity.Read(c, q, t.Until) }
			if other.try(t.own, nil).outcome == holds {
				return errors.New("it holds with " + scenario.Name + " taken " + r.About +
					", and the spec does not say whether that is meant; if so, look into a scenario with `" + r.Line + "`")
			}
		}
	}
	return nil
}

// movedTo returns q with what it takes in one scenario, other than from a run, taken in another.
func movedTo(q *spec.Quantity, from, to *spec.Scenario) (_ *spec.Quantity, found bool) {
	moved := *q
	if q.Scenario == from && !q.Of.NeedsRun() {
		moved.Scenario, found = to, true
	}
	moved.Terms = nil
	for _, term := range q.Terms {
		term, foundInTerm := movedTo(term, from, to)
		moved.Terms, found = append(moved.Terms, term), found || foundInTerm
	}
	return &moved, found
}
