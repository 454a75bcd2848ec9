package render

import (
	"cmp"
	"slices"

	"epirepro/internal/printed"
	"epirepro/internal/result"
)

// States says what the states stand for.
func (p *page) States() markdown {
	labels := slices.DeleteFunc(slices.Clone(p.Shown().Labels), func(e result.Named[string]) bool { return e.Value == "" })
	parts := each(labels, func(e result.Named[string]) markdown { return symbol(e.Name) + ", " + escape(e.Value) })
	if len(parts) > maxEquations {
		parts = append(parts[:maxListed], "and "+show(len(parts)-maxListed)+" more")
	}
	return join("; ", parts...)
}

// Several reports whether there is more than one scenario, so that they need naming.
func (p *page) Several() bool { return len(p.Scenarios) > 1 }

// nameOf is a scenario's name, or nothing if it is the only one.
func (p *page) nameOf(s *result.Scenario) markdown {
	if !p.Several() {
		return ""
	}
	return escape(s.Name) + when(s.Ours, "\u00a0(ours)")
}

// PaperScenarios lists the scenarios other than those that the spec adds.
func (p *page) PaperScenarios() []result.Scenario {
	return slices.DeleteFunc(slices.Clone(p.Scenarios), func(s result.Scenario) bool { return s.Ours })
}

// ParameterTable has the first scenario's values, and a column for each scenario that changes some.
func (p *page) ParameterTable() markdown {
	if len(p.Scenarios) == 0 {
		return ""
	}
	var rows []result.Parameter
	own := map[string][]*result.Parameter{} // by name and scenario; nil where it is as in the first
	for j, s := range p.Scenarios {
		parameters := p.shownParameters(s)
		for i, parameter := range parameters {
			if own[parameter.Name] == nil {
				rows, own[parameter.Name] = append(rows, parameter), make([]*result.Parameter, len(p.Scenarios))
			}
			if first := own[parameter.Name][0]; first == nil || !sameValue(*first, parameter) {
				own[parameter.Name][j] = &parameters[i]
			}
		}
	}
	if len(rows) > maxRows { // those that a scenario changes must not be the ones left out
		isChanged := func(row result.Parameter) bool {
			return slices.ContainsFunc(own[row.Name][1:], func(q *result.Parameter) bool { return q != nil })
		}
		changed := slices.DeleteFunc(slices.Clone(rows), func(row result.Parameter) bool { return !isChanged(row) })
		rows = append(changed, slices.DeleteFunc(rows, isChanged)...)
	}
	varied, shown := p.Varied(), min(len(p.Scenarios), maxColumns)
	t := newTable("Name")
	for j := range shown {
		t.extend(cmp.Or(when(varied, p.nameOf(&p.Scenarios[j])), "Value"))
	}
	t.extend("Unit", "Meaning", "Source", "Sampled over")
	for _, row := range rows {
		*t = append(*t, append([]markdown{symbol(row.Name)}, each(own[row.Name][:shown], p.value)...))
		var span markdown
		if len(row.Range) == 2 {
			span = show(row.Range[0]) + " to " + show(row.Range[1])
		}
		t.extend(row.Unit, p.prose(row.About), join(", ", escape(row.Where), when(row.Assumed, "assumed"), when(row.Rounded, "rounded")), span)
	}
	return join("\n\n", t.shortened("parameters"), when(len(rows) > 0, more(len(p.Scenarios)-shown, "scenarios")))
}

func sameValue(a, b result.Parameter) bool {
	return a.Value == b.Value || !a.Value.Exists() && a.Text == b.Text
}

// value writes a parameter as the spec has it.
func (p *page) value(parameter *result.Parameter) markdown {
	if parameter == nil {
		return ""
	}
	if parameter.Text == "" {
		return show(parameter.Value)
	}
	if !parameter.Value.Exists() && p.family(parameter.Name) != nil {
		return p.prose(parameter.Text)
	}
	// Arithmetic needs its result beside it, and so does 10.000 where that is ten thousand.
	if n, err := printed.Parse(parameter.Text, printed.Unstated); err == nil && show(result.Number(n.Value)) == show(parameter.Value) {
		return p.prose(parameter.Text)
	}
	return p.prose(parameter.Text) + "\u00a0=\u00a0" + show(parameter.Value)
}

// Varied reports whether some scenario's parameters are not the first one's.
func (p *page) Varied() bool {
	return slices.ContainsFunc(p.Scenarios, func(s result.Scenario) bool {
		return !slices.EqualFunc(s.Parameters, p.Scenarios[0].Parameters, sameValue)
	})
}

// ScenarioTable says what each scenario is, where it starts and what happens during its run.
func (p *page) ScenarioTable() markdown {
	t := newTable("Scenario", "About", "Source", "Starts at", "Changes")
	described := false
	for i := range p.Scenarios {
		s := &p.Scenarios[i]
		var start markdown
		if i > 0 && !slices.Equal(s.Initial, p.Scenarios[0].Initial) {
			start = values(s.Initial)
		}
		changes := join("; ", each(s.Changes, func(c result.Change) markdown {
			return p.timing(c) + ", " + join(", ", each(c.Set, func(e result.Named[string]) markdown {
				return symbol(e.Name) + "\u00a0=\u00a0" + p.prose(e.Value)
			})...)
		})...)
		t.add(p.nameOf(s), p.prose(s.About), s.Where, start, changes)
		described = described || s.About+s.Where != "" || start+changes != ""
	}
	return when(described, t.shortened("scenarios"))
}
