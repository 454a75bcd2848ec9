package paper

import (
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// describeIndexed returns nil for a model with no indices.
func describeIndexed(s *spec.Spec) *result.Indexed {
	if s.Indexed.Indices == nil {
		return nil
	}
	d := &result.Indexed{Families: []result.Family{}}
	for _, x := range s.Indexed.Indices {
		d.Indices = append(d.Indices, result.Index{Name: x.Name, Groups: x.Labels})
	}
	for _, f := range s.Indexed.Families {
		family := result.Family{Name: f.Name, Entry: f.Generic()}
		for _, x := range f.Axes {
			family.Indices = append(family.Indices, x.Name)
		}
		d.Families = append(d.Families, family)
	}
	first := s.WrittenIn(s.Scenarios[0])
	d.Equations = linesNotIn(nil, first.Equations)
	d.Define = append(linesNotIn(nil, first.Define), totalsUsed(s, first)...)
	for _, scenario := range s.Scenarios[1:] {
		own := s.WrittenIn(scenario)
		o := result.Override{Scenario: scenario.Name, Equations: linesNotIn(first.Equations, own.Equations), Define: linesNotIn(first.Define, own.Define)}
		if o.Equations != nil || o.Define != nil {
			d.Overrides = append(d.Overrides, o)
		}
	}
	return d
}

func linesNotIn(known, lines []spec.Definition) (t result.Table[string]) {
	for _, d := range lines {
		if !slices.ContainsFunc(known, func(k spec.Definition) bool { return k.Node == d.Node && k.Name == d.Name }) {
			t.Add(d.Name, d.String())
		}
	}
	return t
}

// totalsUsed spells out each family that the equations name with no subscript, so that a reader
// sees a subscript that was forgotten.
func totalsUsed(s *spec.Spec, written spec.Written) (t result.Table[string]) {
	bare := map[string]bool{}
	for _, d := range slices.Concat(written.Equations, written.Define) {
		for _, name := range d.Names() {
			bare[name] = true
		}
	}
	for _, d := range written.Define {
		delete(bare, d.Name)
	}
	for _, f := range s.Indexed.Families {
		if !bare[f.Name] {
			continue
		}
		total := expr.Variable(f.Generic())
		for a, variable := range slices.Backward(f.Subscripts()) {
			total = expr.SumOver(variable, f.Axes[a].Name, total)
		}
		t.Add(f.Name, total.String())
	}
	return t
}

func describeNotices(s *spec.Spec) (notices []result.Notice) {
	for _, n := range s.Notices {
		notices = append(notices, result.Notice{Line: n.Line, Message: n.Message})
	}
	return notices
}
