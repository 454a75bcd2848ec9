package render

import (
	"reflect"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/result"
)

// A closedForm is one set of closed forms, with the scenarios that have it.
type closedForm struct {
	*result.ClosedForm
	Scenarios []string // nil if all have it

	page *page
}

// maxClosedForms is how many different sets a page shows.
const maxClosedForms = 4

// ClosedForms lists the distinct closed forms of the scenarios.
func (p *page) ClosedForms() []closedForm {
	var all []closedForm
	for _, s := range p.Scenarios {
		if s.ClosedForm == nil || len(s.ClosedForm.DFE)+len(s.ClosedForm.Endemic) == 0 {
			continue
		}
		at := slices.IndexFunc(all, func(f closedForm) bool { return reflect.DeepEqual(f.ClosedForm, s.ClosedForm) })
		if at < 0 {
			at, all = len(all), append(all, closedForm{ClosedForm: s.ClosedForm, page: p})
		}
		all[at].Scenarios = append(all[at].Scenarios, s.Name)
	}
	if len(all) == 1 && len(all[0].Scenarios) == len(p.Scenarios) {
		all[0].Scenarios = nil
	}
	return all[:min(len(all), maxClosedForms)]
}

// NoClosedForm says why scenarios that have an R0 have no formula for it.
func (p *page) NoClosedForm() []remark {
	return p.remarks(func(s *result.Scenario) string {
		if !s.R0.Exists() {
			return ""
		}
		return s.R0FormulaCause
	})
}

// Parts displays the terms of R0, and the named sums.
func (f closedForm) Parts() markdown {
	var terms result.Table[string]
	for _, t := range f.Terms {
		terms.Add(t.Name, t.Formula)
	}
	return join("\n\n", f.page.definitions(terms), f.page.definitions(f.Sums))
}

// RouteTable says what each term of R0 counts.
func (f closedForm) RouteTable() markdown {
	t := newTable("Term", "Counts the")
	for _, term := range f.Terms {
		t.add(symbol(term.Name), f.page.prose(term.Route))
	}
	return t.shortened("terms")
}

// Occupied displays the states of the disease-free point that are not 0.
func (f closedForm) Occupied() markdown {
	return f.page.definitions(slices.DeleteFunc(slices.Clone(f.DFE), func(e result.Named[string]) bool { return e.Value == "0" }))
}

// Matrix displays F or V.
func (f closedForm) Matrix(name string, rows [][]string) markdown {
	if len(rows) == 0 || len(rows) > maxMatrix {
		return ""
	}
	e := expr.Equation{Name: name, Columns: len(rows)}
	for _, source := range slices.Concat(rows...) {
		e.Entries = append(e.Entries, expression(source))
	}
	return f.page.display(e)
}

// IndexList displays the index of R0 to each parameter p, as Υ with the subscript p.
func (f closedForm) IndexList() markdown {
	var indices result.Table[string]
	for _, index := range f.Indices {
		base, subscript := expr.Symbol(index.Name)
		indices.Add("Υ_"+base+subscript, index.Value)
	}
	return f.page.definitions(indices)
}

// Right displays the derived formula of a claim whose own diverges, with the names that it uses.
func (c *claim) Right() markdown {
	if len(c.Derived) != len(c.Formula) {
		return ""
	}
	shown := slices.Clone(c.Derived)
	for i := range shown {
		if isBlank(c.Formula[i]) {
			shown[i] = ""
		}
	}
	return join("\n\nwhere\n\n", c.formula(shown), c.page.definitions(c.DerivedNames))
}

func (c *claim) isProved() bool { return c.Basis == result.Proof && c.Verdict == result.Reproduced }

// Certified reports whether every scenario's list of equilibria is proved to be complete.
func (p *page) Certified() bool {
	return !slices.ContainsFunc(p.Scenarios, func(s result.Scenario) bool { return !s.EquilibriaComplete && len(s.Equilibria) > 0 })
}

// Uncertified says why the lists of some scenarios are not.
func (p *page) Uncertified() []remark {
	return p.remarks(func(s *result.Scenario) string {
		if len(s.Equilibria) == 0 {
			return ""
		}
		return s.IncompleteCause
	})
}

// Proofs says how many of a paper's formulas and theorems are settled exactly, or "" if it has none.
func Proofs(s result.Summary) string {
	if s.General == 0 {
		return ""
	}
	text := count(s.General, "formula or theorem", "formulas and theorems") + ": " + count(s.Proved, "proved", "proved")
	if s.Refuted > 0 {
		text += ", " + count(s.Refuted, "refuted", "refuted") + " in exact arithmetic"
	}
	if rest := s.General - s.Proved - s.Refuted; rest > 0 {
		text += ", " + count(rest, "judged", "judged") + " by samples"
	}
	return text
}

// Proofs is that count for the page's paper.
func (p *page) Proofs() string { return Proofs(p.Summary) }
