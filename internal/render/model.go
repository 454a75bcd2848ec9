package render

import (
	"cmp"
	"slices"
	"strconv"

	"epirepro/internal/result"
)

// States says what the states stand for.
func (p *page) States() markdown {
	labels := slices.DeleteFunc(slices.Clone(p.Model.Labels), func(e result.Named[string]) bool { return e.Value == "" })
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
	return escape(s.Name)
}

// ParameterTable has the first scenario's values, and a column for each scenario that changes some.
func (p *page) ParameterTable() markdown {
	if len(p.Scenarios) == 0 {
		return ""
	}
	var rows []result.Parameter
	cells := map[string][]markdown{} // by parameter and scenario
	for j, s := range p.Scenarios {
		for _, parameter := range s.Parameters {
			if cells[parameter.Name] == nil {
				rows, cells[parameter.Name] = append(rows, parameter), make([]markdown, len(p.Scenarios))
			}
			if value := p.value(parameter); value != cells[parameter.Name][0] {
				cells[parameter.Name][j] = value
			}
		}
	}
	if len(rows) > maxRows { // those that a scenario changes must not be the ones left out
		isFixed := func(row result.Parameter) int { return 1 - min(1, len(join("", cells[row.Name][1:]...))) }
		slices.SortStableFunc(rows, func(a, b result.Parameter) int { return isFixed(a) - isFixed(b) })
	}
	t := newTable("Name")
	for j := range p.Scenarios {
		t.extend(cmp.Or(p.nameOf(&p.Scenarios[j]), "Value"))
	}
	t.extend("Unit", "Meaning", "Range", "Source")
	for _, row := range rows {
		*t = append(*t, append([]markdown{symbol(row.Name)}, cells[row.Name]...))
		var span markdown
		if len(row.Range) == 2 {
			span = show(row.Range[0]) + " to " + show(row.Range[1])
		}
		t.extend(row.Unit, p.prose(row.About), span, join(", ", escape(row.Where), when(row.Assumed, "assumed"), when(row.Rounded, "rounded")))
	}
	return t.shortened("parameters")
}

// value writes a parameter as the spec has it.
func (p *page) value(parameter result.Parameter) markdown {
	text, value := p.prose(parameter.Text), number(parameter.Value, 12)
	if _, err := strconv.ParseFloat(parameter.Text, 64); err == nil || text == value {
		return text
	}
	if text == "" {
		return value
	}
	return text + "\u00a0=\u00a0" + show(parameter.Value)
}

func when(condition bool, text markdown) markdown {
	if condition {
		return text
	}
	return ""
}

// Varied reports whether some scenario's parameters are not the first one's.
func (p *page) Varied() bool {
	return slices.ContainsFunc(p.Scenarios, func(s result.Scenario) bool {
		return !slices.EqualFunc(s.Parameters, p.Scenarios[0].Parameters, func(a, b result.Parameter) bool { return p.value(a) == p.value(b) })
	})
}

// ScenarioTable says what each scenario is, where it starts and what happens during its run.
func (p *page) ScenarioTable() markdown {
	t := newTable("Scenario", "About", "Source", "Starts at", "Then")
	described := false
	for i := range p.Scenarios {
		s := &p.Scenarios[i]
		var start markdown
		if i > 0 && !slices.Equal(s.Initial, p.Scenarios[0].Initial) {
			start = values(s.Initial)
		}
		changes := series(each(s.Changes, func(c result.Change) markdown {
			return "from time " + p.prose(c.At) + ", " + join(", ", each(c.Set, func(e result.Named[string]) markdown {
				return symbol(e.Name) + "\u00a0=\u00a0" + p.prose(e.Value)
			})...)
		}))
		t.add(p.nameOf(s), p.prose(s.About), s.Where, start, changes)
		described = described || s.About+s.Where != "" || start+changes != ""
	}
	return when(described, t.shortened("scenarios"))
}
