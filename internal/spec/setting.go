package spec

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// Listed returns the scenario of the spec that s is, or that a claim made s from.
func (s *Scenario) Listed() *Scenario { return cmp.Or(s.Base, s) }

// A setting is the nodes that make a claim's scenario. The cells of a table's row share one.
type setting struct {
	base                *Scenario
	parameters, initial *yaml.Node
}

// claimScenario returns the scenario that a claim names, with the claim's own values applied.
func (l *loader) claimScenario(f map[string]*yaml.Node) *Scenario {
	key := setting{l.scenarioNamed(f["scenario"]), f["parameters"], f["initial"]}
	if key.parameters == nil && key.initial == nil {
		return key.base
	}
	if l.settings[key] == nil {
		l.settings[key] = l.applied(key)
	}
	return l.settings[key]
}

func (l *loader) applied(given setting) *Scenario {
	s := *given.base
	s.Base, s.Parameters, s.Initial = given.base, slices.Clone(s.Parameters), slices.Clone(s.Initial)
	for _, p := range l.pairs(given.parameters, "parameters") {
		i := l.among(p.key, l.reference(p.key), "parameter", s.parameterNames())
		if i < 0 {
			continue
		}
		s.Parameters[i] = l.parameter(p.value, s.Parameters[i])
		s.Parameters[i].Own, s.Parameters[i].Held = true, true
		if value := s.Parameters[i].Value; value.Names() == nil { // so that no sample moves it
			s.Parameters[i].Range = slices.Repeat([]float64{value.Evaluate(nil)}, 2)
		}
		s.Set = append(s.Set, Definition{s.Parameters[i].Name, s.Parameters[i].Value})
	}
	l.initial(&s, given.initial)
	for _, p := range l.pairsIfAny(given.initial) {
		if name := l.reference(p.key); l.State(name) >= 0 {
			s.Set = append(s.Set, Definition{name + "(0)", s.Initial[l.State(name)].Value})
		}
	}
	l.scenarioFields[&s] = l.scenarioFields[given.base]
	l.resolve(&s)
	return &s
}

// table turns each printed cell of a table into a claim.
func (l *loader) table(n *yaml.Node, f map[string]*yaml.Node, id string) {
	for _, key := range []string{"of", "is", "formula"} {
		if f[key] != nil {
			l.errorf(position(f[key]), "a table's columns and rows stand for `of` and `is`, so it takes no `%s`", key)
		}
	}
	t := l.fields(f["table"], "table")
	columns, rows := l.items(t["columns"]), l.items(t["rows"])
	if columns == nil || rows == nil {
		l.errorf(position(f["table"]), "a table needs `columns` and `rows`")
		return
	}
	if !l.atMost(f["table"], len(l.Claims)+len(rows), MaxClaims, "claims") {
		return
	}
	before := len(l.Claims)
	for k, row := range rows {
		cells := l.numbers(row, len(columns))
		if len(cells) != len(columns) {
			l.errorf(position(row), "this row has %d entries, and the table has %d columns; write _ for an empty cell", len(cells), len(columns))
			continue
		}
		l.tableRow(f, fmt.Sprintf("%s.%d", id, k+1), columns, cells)
		if !l.atMost(row, len(l.Claims), MaxClaims, "claims") {
			return
		}
	}
	if len(l.Claims) == before && len(l.errors) == 0 {
		l.errorf(position(n), "the table gives no value to check: a column that names a parameter only sets it")
	}
}

func isBlank(n *yaml.Node) bool { return isEmpty(n) || n.Value == "_" || n.Value == "~" }

// columnName returns the name that heads a column, in its declared spelling, or "" for a quantity.
func (l *loader) columnName(column *yaml.Node) string {
	if family, subscripts := l.splitKey(column); subscripts != nil && l.Indexed.Family(family) != nil && isEntryOrName(column.Value) {
		return l.name(column)
	}
	if _, isName := l.spelling(column); isName {
		return l.reference(column)
	}
	return ""
}

func (l *loader) tableRow(table map[string]*yaml.Node, id string, columns, cells []*yaml.Node) {
	row, parameters := maps.Clone(table), l.scenarioNamed(table["scenario"]).parameterNames()
	set := func(key, name string, cell *yaml.Node) {
		row[key] = l.with(cmp.Or(row[key], mappingOf(cell, nil)), name, cell)
	}
	var printed []int
	for k, column := range columns {
		name := l.columnName(column)
		state, isStart := strings.CutPrefix(column.Value, "initial.")
		switch {
		case isBlank(cells[k]):
		case isStart:
			set("initial", state, cells[k])
		case slices.Contains(parameters, name) && name != "R0":
			set("parameters", name, cells[k])
		case column.Value == "scenario":
			row["scenario"] = cells[k]
		default:
			printed = append(printed, k)
		}
	}
	for _, k := range printed {
		row["of"], row["is"] = columns[k], cells[k]
		l.oneClaim(cells[k], row, id+"."+l.text(columns[k]))
	}
}
