package render

import (
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/result"
)

// mostEntries is how many entries of one family are worth a place of their own in a row or a sentence.
const mostEntries = 8

// Shown is the Model as its spec writes it: an indexed one has a line for each family, not each entry.
func (p *page) Shown() result.Model {
	m := p.Model
	if m.Indexed == nil {
		return m
	}
	m.Equations, m.Define = m.Indexed.Equations, m.Indexed.Define
	m.Infected = p.byFamily(m.Infected)
	m.Labels = nil
	for _, label := range p.Model.Labels {
		name := p.typical(label.Name)
		if shared, ok := m.Labels.Get(name); !ok {
			m.Labels.Add(name, label.Value)
		} else if shared != label.Value {
			m.Labels.Add(label.Name, label.Value)
		}
	}
	return m
}

// Overrides lists the scenarios that change an equation or a definition.
func (p *page) Overrides() (list []result.Override) {
	if p.indexed != nil {
		return p.indexed.Overrides
	}
	for _, s := range p.Scenarios {
		if len(s.Equations)+len(s.Define) > 0 {
			list = append(list, result.Override{Scenario: s.Name, Equations: s.Equations, Define: s.Define})
		}
	}
	return list
}

// Groups says what each index runs over.
func (p *page) Groups() markdown {
	if p.indexed == nil {
		return ""
	}
	return join(" ", each(p.indexed.Indices, func(x result.Index) markdown {
		groups := series(each(x.Groups, escape))
		if len(x.Groups) > mostEntries {
			groups = escape(x.Groups[0]) + ", " + escape(x.Groups[1]) + ", …, " + escape(x.Groups[len(x.Groups)-1])
		}
		return "The index " + symbol(x.Name) + " runs over " + show(count(len(x.Groups), "group", "groups")) + ": " + groups + "."
	})...)
}

func (p *page) family(entry string) *result.Family {
	name, subscripts := expr.SplitEntry(entry)
	if subscripts == nil || p.indexed == nil {
		return nil
	}
	families := p.indexed.Families
	if i := slices.IndexFunc(families, func(f result.Family) bool { return f.Name == name }); i >= 0 {
		return &families[i]
	}
	return nil
}

// typical returns S[i] for S[3], and any other name as it is.
func (p *page) typical(name string) string {
	if f := p.family(name); f != nil {
		return f.Entry
	}
	return name
}

// shape returns the number of groups on each axis of a family, and the number of its entries.
func (p *page) shape(f *result.Family) (sizes []int, entries int) {
	entries = 1
	for _, name := range f.Indices {
		i := slices.IndexFunc(p.indexed.Indices, func(x result.Index) bool { return x.Name == name })
		sizes = append(sizes, len(p.indexed.Indices[i].Groups))
		entries *= sizes[len(sizes)-1]
	}
	return sizes, entries
}

// wholeFamily returns the family whose every entry stands at the start of a list, and how many they are.
func wholeFamily[T any](p *page, list []T, nameOf func(T) string) (*result.Family, int) {
	f := p.family(nameOf(list[0]))
	if f == nil {
		return nil, 1
	}
	_, entries := p.shape(f)
	run := 1
	for run < len(list) && strings.HasPrefix(nameOf(list[run]), f.Name+"[") {
		run++
	}
	if run < entries {
		return nil, run
	}
	return f, run
}

// byFamily writes S[i] in the place of all the entries of S.
func (p *page) byFamily(names []string) (short []string) {
	for len(names) > 0 {
		f, n := wholeFamily(p, names, func(name string) string { return name })
		if f != nil {
			short = append(short, f.Entry)
		} else {
			short = append(short, names[:n]...)
		}
		names = names[n:]
	}
	return short
}

// shownParameters lists a scenario's parameters with a row for each family. An entry has a row of
// its own only if it is one of a few that some scenario changes.
func (p *page) shownParameters(s result.Scenario) (rows []result.Parameter) {
	if p.indexed == nil {
		return s.Parameters
	}
	for rest := s.Parameters; len(rest) > 0; {
		f, n := wholeFamily(p, rest, func(q result.Parameter) string { return q.Name })
		entries := rest[:n]
		rest = rest[n:]
		if f == nil {
			rows = append(rows, entries...)
			continue
		}
		first, changed := p.changedEntries(entries)
		if len(changed) > mostEntries || len(changed) == len(entries) {
			first, changed = entries, nil
		}
		rows = append(rows, p.familyRow(f, first))
		for _, k := range changed {
			rows = append(rows, entries[k])
		}
	}
	return rows
}

// changedEntries returns a family as the first scenario with it has it, and the places of the entries
// that any other changes.
func (p *page) changedEntries(entries []result.Parameter) (first []result.Parameter, changed []int) {
	differs := make([]bool, len(entries))
	for _, s := range p.Scenarios {
		start := slices.IndexFunc(s.Parameters, func(q result.Parameter) bool { return q.Name == entries[0].Name })
		if start < 0 || start+len(entries) > len(s.Parameters) {
			continue
		}
		own := s.Parameters[start : start+len(entries)]
		if first == nil {
			first = own
		}
		for k := range own {
			differs[k] = differs[k] || !sameValue(first[k], own[k])
		}
	}
	for k := range differs {
		if differs[k] {
			changed = append(changed, k)
		}
	}
	return first, changed
}

// familyRow sums a family up in the Text of a parameter that has no Value.
func (p *page) familyRow(f *result.Family, entries []result.Parameter) result.Parameter {
	row := entries[0]
	row.Name = f.Entry
	if !slices.ContainsFunc(entries, func(q result.Parameter) bool { return q.Value != row.Value }) {
		return row
	}
	values := make([]float64, len(entries))
	sum := 0.0
	for k, q := range entries {
		values[k] = float64(q.Value)
		sum += values[k]
	}
	text := func(v float64) string { return printed.Format(v, shownDigits) }
	row.Value = result.None
	row.Text = fmt.Sprintf("%d values from %s to %s, with mean %s", len(values), text(slices.Min(values)), text(slices.Max(values)), text(sum/float64(len(values))))
	if len(f.Indices) == 1 && len(values) <= mostEntries {
		row.Text = text(values[0])
		for _, v := range values[1:] {
			row.Text += ", " + text(v)
		}
	}
	return row
}

// ParameterMatrices displays the first scenario's matrices of parameters, where they are small.
func (p *page) ParameterMatrices() markdown {
	if p.indexed == nil || len(p.Scenarios) == 0 {
		return ""
	}
	var blocks []markdown
	for rest := p.Scenarios[0].Parameters; len(rest) > 0; {
		f, n := wholeFamily(p, rest, func(q result.Parameter) string { return q.Name })
		if f != nil && len(f.Indices) == 2 {
			sizes, _ := p.shape(f)
			values := make([]result.Number, n)
			for k := range values {
				values[k] = rest[k].Value
			}
			if sizes[1] <= maxMatrix {
				blocks = append(blocks, p.matrix(f.Name, slices.Collect(slices.Chunk(values, sizes[1]))))
			}
		}
		rest = rest[n:]
	}
	return join("\n\n", blocks...)
}

// entryAt returns the name of an entry, such as C[1, 2], that text starts with, and its length there.
func (p *page) entryAt(text string) (name string, n int) {
	word := firstWord(text)
	if p.indexed == nil || !strings.HasPrefix(text[len(word):], "[") {
		return "", 0
	}
	n = strings.IndexByte(text, ']') + 1
	name = expr.Normalize(text[:n])
	if p.family(name) == nil {
		return "", 0
	}
	return name, n
}

// Start lists the first scenario's initial state. A family whose entries mostly share a value has it just once.
func (p *page) Start() (short result.Table[result.Number]) {
	if len(p.Scenarios) == 0 {
		return nil
	}
	for rest := p.Scenarios[0].Initial; len(rest) > 0; {
		f, n := wholeFamily(p, rest, func(e result.Named[result.Number]) string { return e.Name })
		entries := rest[:n]
		rest = rest[n:]
		usual := entries[n/2].Value
		others := slices.DeleteFunc(slices.Clone(entries), func(e result.Named[result.Number]) bool { return e.Value == usual })
		switch {
		case f == nil || 2*len(others) >= n:
			short = append(short, entries...)
		case len(others) == 0:
			short.Add(f.Entry, usual)
		default:
			short = append(short, others...)
			short.Add(expr.Entry(f.Name, "other"), usual)
		}
	}
	return short
}
