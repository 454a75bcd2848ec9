package render

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"epirepro/internal/printed"
	"epirepro/internal/result"
)

// A nextGeneration is an F and a V, with the scenarios that have them.
type nextGeneration struct {
	*result.Scenario
	Scenarios []string // nil if there is only one
}

// Matrices lists the first distinct F and V that fit a page.
func (p *page) Matrices() []nextGeneration {
	var all []nextGeneration
	for i := range p.Scenarios {
		s := &p.Scenarios[i]
		if len(s.F) == 0 || len(s.F) > maxMatrix {
			continue
		}
		j := slices.IndexFunc(all, func(g nextGeneration) bool { return reflect.DeepEqual([]any{g.F, g.V, g.DFE}, []any{s.F, s.V, s.DFE}) })
		if j < 0 {
			j, all = len(all), append(all, nextGeneration{Scenario: s})
		}
		if p.Several() {
			all[j].Scenarios = append(all[j].Scenarios, s.Name)
		}
	}
	return all[:min(len(all), maxColumns)]
}

// A column is a value for each parameter, under a heading.
type column struct {
	head   markdown
	values result.Table[result.Number]
}

// columns takes one table from each scenario. Scenarios with equal tables share a column.
func (p *page) columns(only markdown, of func(*result.Scenario) result.Table[result.Number]) []column {
	var columns []column
	for i := range p.Scenarios {
		c := column{cmp.Or(p.nameOf(&p.Scenarios[i]), only), of(&p.Scenarios[i])}
		same := slices.IndexFunc(columns, func(d column) bool {
			return slices.EqualFunc(c.values, d.values, func(a, b result.Named[result.Number]) bool {
				return a.Name == b.Name && show(a.Value) == show(b.Value)
			})
		})
		if same >= 0 {
			columns[same].head += ", " + c.head
		} else if len(c.values) > 0 {
			columns = append(columns, c)
		}
	}
	return columns
}

type parameterRow struct {
	name   string
	values []*result.Number // nil in a column that lacks the parameter
	size   float64          // of the largest, or -1 if none exists
}

func parameterRows(columns []column) (rows []*parameterRow) {
	byName := map[string]*parameterRow{}
	for j, c := range columns {
		for k, e := range c.values {
			row := byName[e.Name]
			if row == nil {
				row = &parameterRow{e.Name, make([]*result.Number, len(columns)), -1}
				byName[e.Name], rows = row, append(rows, row)
			}
			row.values[j] = &c.values[k].Value
			if e.Value.Exists() {
				row.size = max(row.size, math.Abs(float64(e.Value)))
			}
		}
	}
	return rows
}

// byParameter sets columns side by side, with a row for each parameter that has a value other than
// 0 in some. With bySize, the rows go from the largest value down.
func byParameter(columns []column, digits int, bySize bool) markdown {
	shown := columns[:min(len(columns), maxColumns)]
	t := newTable("Parameter")
	for _, c := range shown {
		t.extend(c.head)
	}
	rows := slices.DeleteFunc(parameterRows(shown), func(r *parameterRow) bool { return r.size < 0 || bySize && r.size == 0 })
	if bySize {
		for _, r := range rows {
			r.size = printed.Round(r.size, digits)
		}
		slices.SortStableFunc(rows, func(a, b *parameterRow) int { return cmp.Compare(b.size, a.size) })
	}
	for k, r := range rows {
		if k > maxRows { // it is only counted
			*t = append(*t, nil)
			continue
		}
		t.add(symbol(r.name))
		for _, value := range r.values {
			if value == nil {
				t.extend(missing)
			} else {
				t.extend(number(*value, digits))
			}
		}
	}
	text := t.shortened("parameters")
	return join("\n\n", text, when(text != "", more(len(columns)-len(shown), "columns")))
}

// CriticalTable has the values at which R0 crosses 1.
func (p *page) CriticalTable() markdown {
	return byParameter(p.columns("Critical value", p.attainable), shownDigits, false)
}

// FewCritical reports whether critical values were sought for only some parameters of R0.
func (p *page) FewCritical() bool {
	return slices.ContainsFunc(p.Scenarios, func(s result.Scenario) bool {
		active := slices.DeleteFunc(slices.Clone(s.Sensitivity), func(e result.Named[result.Number]) bool { return e.Value == 0 })
		return len(s.Critical) > 0 && len(s.Critical) < len(active)
	})
}

// Powerless lists the parameters of R0 for which no scenario has a critical value that can occur.
func (p *page) Powerless() []string {
	return p.everywhere(p.attainable, func(x result.Number) bool { return !x.Exists() })
}

// IndexTable has the sensitivity indices of R0, largest first.
func (p *page) IndexTable() markdown {
	return byParameter(p.columns("Index", func(s *result.Scenario) result.Table[result.Number] { return s.Sensitivity }), shownDigits, true)
}

// Idle lists the parameters whose index is 0 in every scenario.
func (p *page) Idle() []string {
	return p.everywhere(func(s *result.Scenario) result.Table[result.Number] { return s.Sensitivity }, func(x result.Number) bool { return x == 0 })
}

// everywhere lists the names whose value passes a test in each scenario that has one.
func (p *page) everywhere(of func(*result.Scenario) result.Table[result.Number], test func(result.Number) bool) []string {
	var names []string
	fails := map[string]bool{}
	for i := range p.Scenarios {
		for _, e := range of(&p.Scenarios[i]) {
			failed, seen := fails[e.Name]
			fails[e.Name] = failed || !test(e.Value)
			if !seen {
				names = append(names, e.Name)
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return fails[name] })
}

// A remark is something true of some scenarios.
type remark struct {
	Text      string
	Scenarios []string // nil if it is true of all
}

// remarks gathers the scenarios that have the same thing to say.
func (p *page) remarks(of func(*result.Scenario) string) []remark {
	var remarks []remark
	for i := range p.Scenarios {
		text := of(&p.Scenarios[i])
		if text == "" {
			continue
		}
		j := slices.IndexFunc(remarks, func(r remark) bool { return r.Text == text })
		if j < 0 {
			j, remarks = len(remarks), append(remarks, remark{Text: text})
		}
		remarks[j].Scenarios = append(remarks[j].Scenarios, p.Scenarios[i].Name)
	}
	if len(remarks) == 1 && len(remarks[0].Scenarios) == len(p.Scenarios) {
		remarks[0].Scenarios = nil
	}
	return remarks
}

// Directions says whether the bifurcation at R0 = 1 is forward or backward.
func (p *page) Directions() []remark {
	return p.remarks(func(s *result.Scenario) string {
		if t := s.Threshold; t != nil && t.Direction != "" {
			return t.Direction + ", as " + cmp.Or(t.Parameter, "contact by every route") + " varies"
		}
		return ""
	})
}

// NoDirections says why that is not known.
func (p *page) NoDirections() []remark {
	return p.remarks(func(s *result.Scenario) string {
		if t := s.Threshold; t != nil && t.Direction == "" {
			return t.Cause
		}
		return ""
	})
}

// NoIndices says why scenarios that have an R0 have no indices.
func (p *page) NoIndices() []remark {
	return p.remarks(func(s *result.Scenario) string {
		if !s.R0.Exists() {
			return ""
		}
		return s.SensitivityCause
	})
}

// BifurcationTable lists the special points of the bifurcation figures.
func (p *page) BifurcationTable() markdown {
	t := newTable("Figure", "Point", "At", "R₀", "State")
	listed := map[markdown]bool{} // a close-up has the same points as its overview
	for _, b := range p.Bifurcations {
		for _, point := range b.Points {
			kind := escape(point.Kind)
			if point.Kind == "hopf" {
				kind = "Hopf"
			} else if point.Kind == "transcritical" && show(point.R0) == "1" {
				kind = join(", ", kind, escape(b.Direction))
			}
			state := series(each(point.State, func(e result.Named[result.Number]) markdown {
				return symbol(e.Name) + "\u00a0=\u00a0" + number(e.Value, 4)
			}))
			at := symbol(b.Parameter) + "\u00a0=\u00a0" + number(point.Value, 7)
			if !listed[kind+at+state] {
				t.add(when(len(p.Bifurcations) > 1, escape(b.Figure)), kind, at, point.R0, state)
			}
			listed[kind+at+state] = true
		}
	}
	return t.shortened("points")
}
