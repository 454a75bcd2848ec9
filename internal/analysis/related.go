package analysis

import (
	"slices"
	"sync"

	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// A Part is the role of a model whose R0 is one of a spec's other reproduction numbers.
type Part struct {
	Whole  *Model
	Number *spec.Reproduction
}

// relatives are the models that one model has been asked for.
type relatives struct {
	sync.Mutex
	scenarios map[*spec.Scenario]*Model
	numbers   map[*spec.Reproduction]*Model
}

var (
	modelRelatives = NewShared[*relatives]()
	relatedCases   = NewMemo[map[*Model]*Case]()
	thoroughCases  = NewMemo[*Case]()
)

func (m *Model) relatives() *relatives {
	return modelRelatives.Get(m, func(*Model) *relatives {
		return &relatives{scenarios: map[*spec.Scenario]*Model{m.Scenario: m}, numbers: map[*spec.Reproduction]*Model{}}
	})
}

// Sibling returns the model of another scenario.
func (m *Model) Sibling(s *spec.Scenario) *Model {
	r := m.relatives()
	r.Lock()
	defer r.Unlock()
	if r.scenarios[s] == nil {
		r.scenarios[s] = New(model.Compile(m.Spec, s))
	}
	return r.scenarios[s]
}

// PartFor returns the same equations with only the states of one number counted as infected, so
// that whatever works on R0 works on that number.
func (m *Model) PartFor(number *spec.Reproduction) *Model {
	r := m.relatives()
	r.Lock()
	defer r.Unlock()
	if r.numbers[number] == nil {
		sub := m.Spec.For(number)
		sub.R0.At = m.heldFor(number)
		r.numbers[number] = New(model.Compile(sub, m.Scenario))
		r.numbers[number].Part = &Part{m, number}
	}
	return r.numbers[number]
}

// heldFor returns the states that are fixed where a number is taken. The rest of the infection is
// absent there, unless the number names an equilibrium or gives some of it a value.
func (m *Model) heldFor(number *spec.Reproduction) []spec.Definition {
	if number.Point == spec.DFE {
		return m.Spec.R0.At
	}
	isInfected := func(d spec.Definition) bool {
		isZero := d.Op == expr.Number && d.Value == 0
		return m.IsInfected(m.Spec.State(d.Name)) && !isZero
	}
	held := slices.Clone(number.At)
	if number.Point != "" || slices.ContainsFunc(held, isInfected) {
		return held
	}
	for _, i := range m.Infected {
		if !slices.Contains(number.Infected, i) {
			held = append(held, spec.Definition{Name: m.Name(i), Expr: spec.Expr{Node: expr.Constant(0), Text: "0"}})
		}
	}
	return held
}

// For returns the case whose R0 is the named number, or the spec's own R0 if the name is empty.
func (c *Case) For(name string) *Case {
	whole := c.Model
	if c.Part != nil {
		whole = c.Part.Whole
	}
	if name == "" {
		return c.in(whole)
	}
	return c.in(whole.PartFor(whole.Spec.Reproduction(name)))
}

// in returns a model with the same parameters, at the case's values.
func (c *Case) in(m *Model) *Case {
	if m == c.Model {
		return c
	}
	known, _ := relatedCases.Get(c, func(*Case) (map[*Model]*Case, error) { return map[*Model]*Case{}, nil })
	if known[m] == nil {
		known[m] = m.At(c.P)
		known[m].Thorough = c.Thorough
	}
	return known[m]
}

// Thoroughly returns the case with the full search for equilibria.
func (c *Case) Thoroughly() *Case {
	if c.Thorough {
		return c
	}
	twin, _ := thoroughCases.Get(c, func(c *Case) (*Case, error) {
		twin := c.At(c.P)
		twin.Thorough = true
		return twin, nil
	})
	return twin
}
