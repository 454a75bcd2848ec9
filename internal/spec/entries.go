package spec

import (
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/spec/document"
	"epirepro/internal/spec/indexed"
)

// Where a family can stand for its entries: as a key of these mappings, and as an item of these lists.
var (
	mappingsByName = []string{"equations", "define", "parameters", "initial", "states", "new_infections", "at", "history", "starts", "costates"}
	listsOfNames   = []string{"infected", "zero", "positive", "estimate", "optimise"}
	// The keys of these are the user's own, and may be any of the words above.
	namedSections = []string{"scenarios", "reproduction", "equilibria", "data"}
)

// entryTag marks a key that is the name of an entry in its one spelling, and needs no checking.
const entryTag = "!entry"

// A binding says that a node is an indexed expression, read for one group.
type binding struct {
	template  *yaml.Node
	variables []indexed.Variable
}

// expandEntries writes each key such as S[i] out as one key for each entry.
func (l *loader) expandEntries() {
	if l.Indexed.Indices == nil {
		return
	}
	l.unexpanded = map[string]*yaml.Node{"model": l.top["model"], "scenarios": l.top["scenarios"]}
	for _, key := range Keys["spec"] {
		if n := l.top[key]; n != nil {
			l.top[key] = l.expandUnder(key, n)
		}
	}
}

// expandUnder returns the value of a key with its families written out, at any depth.
func (l *loader) expandUnder(key string, n *yaml.Node) *yaml.Node {
	switch {
	case slices.Contains(listsOfNames, key):
		return document.List(position(n), l.withEntries(l.items(n))...)
	case n.Kind == yaml.SequenceNode:
		list := *n
		list.Content = nil
		for _, item := range n.Content {
			list.Content = append(list.Content, l.expandUnder(key, item))
		}
		return &list
	case n.Kind != yaml.MappingNode:
		return n
	case key == "bounds":
		return l.expandBounds(n)
	case slices.Contains(mappingsByName, key):
		return mappingOf(n, l.expandKeys(key, l.pairs(n, key)))
	}
	entries := l.pairs(n, key)
	for i, p := range entries {
		inner := p.key.Value
		if slices.Contains(namedSections, key) {
			inner = ""
		}
		entries[i].value = l.expandUnder(inner, p.value)
	}
	return mappingOf(n, entries)
}

// withEntries puts a family's entries in the place of S or S[i] in a list.
func (l *loader) withEntries(items []*yaml.Node) []*yaml.Node {
	var all []*yaml.Node
	for _, item := range items {
		name, subscripts := l.splitKey(item)
		f := l.Indexed.Family(name)
		if f == nil {
			all = append(all, item)
			continue
		}
		pattern, err := l.Indexed.Pattern(f, subscripts)
		if err != nil { // it may be an expression such as S[1]/N[1], so its reader will judge it
			all = append(all, item)
			continue
		}
		for k := range pattern.Matches {
			all = append(all, entryKey(item, f.Entries[k]))
		}
	}
	return all
}

func entryKey(place *yaml.Node, name string) *yaml.Node {
	key := document.Scalar(position(place), name)
	key.Tag = entryTag
	return key
}

// A rule is a key that gives entries of a family, with its value.
type rule struct {
	pair
	indexed.Pattern
}

// expandKeys writes out the keys of one mapping. A family's entries stand where it is first named.
func (l *loader) expandKeys(section string, entries []pair) []pair {
	rules := map[*indexed.Family][]rule{}
	families := make([]*indexed.Family, len(entries))
	for i, p := range entries {
		name, subscripts := l.splitKey(p.key)
		f := l.Indexed.Family(name)
		ownTotal := section == "define" && subscripts == nil && !l.isArray(p.value)
		if f == nil || ownTotal {
			continue
		}
		families[i] = f
		pattern, err := l.Indexed.Pattern(f, subscripts)
		if err != nil {
			l.errorf(position(p.key), "%v", err)
			continue
		}
		rules[f] = append(rules[f], rule{p, pattern})
	}
	var written []pair
	for i, f := range families {
		if f == nil {
			written = append(written, entries[i])
		} else if rules[f] != nil {
			written = append(written, l.applyRules(f, rules[f])...)
			delete(rules, f)
		}
	}
	return written
}

// applyRules gives each entry the value of the most specific rule for it.
func (l *loader) applyRules(f *indexed.Family, rules []rule) []pair {
	slices.SortStableFunc(rules, func(a, b rule) int { return b.Specificity() - a.Specificity() })
	entries := make([]pair, len(f.Entries))
	winners := make([]*rule, len(f.Entries))
	for i := range rules {
		r := &rules[i]
		valueOf := l.valuesOf(r)
		for k, variables := range r.Matches {
			switch winner := winners[k]; {
			case winner == nil:
				winners[k] = r
				entries[k] = pair{entryKey(r.key, f.Entries[k]), valueOf(k, variables)}
			case winner.Specificity() == r.Specificity():
				l.errorf(position(r.key), "%s and %s both give %s; give that entry a line of its own", winner.key.Value, r.key.Value, f.Entries[k])
			}
		}
		if l.full() {
			break
		}
	}
	return slices.DeleteFunc(entries, func(p pair) bool { return p.key == nil })
}

// valuesOf returns the function that gives a rule's value for an entry.
func (l *loader) valuesOf(r *rule) func(entry int, variables []indexed.Variable) *yaml.Node {
	value, rest := l.splitLongForm(r.value)
	var cells []*yaml.Node
	if l.isArray(r.value) {
		cells = l.cells(r)
	}
	return func(entry int, variables []indexed.Variable) *yaml.Node {
		own := value
		switch {
		case cells != nil:
			own = cells[entry]
		case value != nil:
			copied := *value
			own = &copied
			l.bindings[own] = binding{value, variables}
		}
		if rest == nil && own != nil {
			return own
		}
		if own == nil {
			return r.value
		}
		return mappingOf(r.value, append(slices.Clip(rest), pair{document.Scalar(position(own), "value"), own}))
	}
}

// splitLongForm parts {value: 1, unit: day} into the value and what else applies to each entry.
func (l *loader) splitLongForm(n *yaml.Node) (value *yaml.Node, rest []pair) {
	if n.Kind != yaml.MappingNode || l.isByLabel(n) {
		return n, nil
	}
	for _, p := range l.pairs(n, "the parameter") {
		switch p.key.Value {
		case "value":
			value = p.value
		case "file", "column":
		default:
			rest = append(rest, p)
		}
	}
	return value, rest
}
