package explain

import (
	"slices"

	"epirepro/internal/audit"
	"epirepro/internal/spec"
)

// A variant is the paper with one edit made to each of its scenarios.
type variant struct {
	spec      *spec.Spec
	scenarios map[*spec.Scenario]*spec.Scenario
	edit      func(*spec.Scenario)
}

// newVariant starts one. The edit is given a copy of each scenario, whose lists it may change.
func newVariant(s *spec.Spec, edit func(*spec.Scenario)) *variant {
	edited := *s
	v := &variant{spec: &edited, scenarios: map[*spec.Scenario]*spec.Scenario{}, edit: edit}
	edited.Scenarios, edited.Claims = nil, nil
	for _, scenario := range s.Scenarios {
		edited.Scenarios = append(edited.Scenarios, v.scenario(scenario))
	}
	for _, c := range s.Claims {
		edited.Claims = append(edited.Claims, v.claim(c))
	}
	return v
}

func (v *variant) scenario(s *spec.Scenario) *spec.Scenario {
	if s != nil && v.scenarios[s] == nil {
		edited := *s
		edited.Equations, edited.Define = slices.Clone(s.Equations), slices.Clone(s.Define)
		edited.Parameters, edited.Initial = slices.Clone(s.Parameters), slices.Clone(s.Initial)
		edited.Base = v.scenario(s.Base)
		v.edit(&edited)
		v.scenarios[s] = &edited
	}
	return v.scenarios[s]
}

func (v *variant) claim(c *spec.Claim) *spec.Claim {
	moved := *c
	moved.Scenario, moved.Of = v.scenario(c.Scenario), v.quantity(c.Of)
	return &moved
}

func (v *variant) quantity(q *spec.Quantity) *spec.Quantity {
	if q == nil {
		return nil
	}
	moved := *q
	moved.Scenario, moved.Of, moved.Terms = v.scenario(q.Scenario), v.quantity(q.Of), nil
	for _, term := range q.Terms {
		moved.Terms = append(moved.Terms, v.quantity(term))
	}
	return &moved
}

// under returns the explainer of a variant. Its judgements are copies of the paper's, in the same order.
func (e *explainer) under(v *variant) *explainer {
	other := &explainer{
		Audit: audit.New(e.ctx, v.spec, func(string, int, int) {}), ctx: e.ctx,
		published: e.published, found: map[*audit.Judgement][]hypothesis{},
	}
	for _, j := range e.all {
		moved := *j
		moved.Source = v.claim(j.Source)
		other.all = append(other.all, &moved)
	}
	return other
}
