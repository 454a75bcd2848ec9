package diff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

// The values of decoded JSON are these, and float64, string, bool and nil.
type (
	object = map[string]any
	list   = []any
)

// A place is where a value stands, and so how it is compared.
type place struct {
	releases Releases
	path     string  // in words: "scenario high, equilibrium endemic, state, I"
	key      string  // the nearest field of results.json
	table    bool    // its keys are the spec's names, not fields
	worded   bool    // its text has computed digits in it
	input    bool    // its numbers are given, not computed
	scale    float64 // of the numbers beside it
}

func (p place) named(name string) place {
	if p.path != "" {
		name = p.path + ", " + name
	}
	p.path = name
	return p
}

func (p place) field(key string) place {
	if p.table {
		return p
	}
	p.key, p.scale = key, 0
	p.table = tables.has(key)
	p.worded = p.worded || worded.has(key)
	p.input = p.input || inputs.has(key)
	return p
}

// compare returns a line for each thing that differs between two papers' results.
func compare(before, after object, releases Releases) []string {
	return place{releases: releases}.objects(before, after)
}

func (p place) objects(before, after object) []string {
	if p.table {
		p.scale = max(size(before), size(after))
	}
	var changes, restatements []string
	for _, key := range keysOf(before, after) {
		switch {
		case !p.table && ignored.has(key):
		case p.isReleasesOwn(key, before, after):
		case !p.table && restated.has(key):
			restatements = append(restatements, p.member(key, before[key], after[key])...)
		default:
			changes = append(changes, p.member(key, before[key], after[key])...)
		}
	}
	if changes == nil {
		return restatements
	}
	return changes
}

// keysOf returns the keys of both objects: the leading ones, then the others by name.
func keysOf(before, after object) []string {
	all := object{}
	maps.Copy(all, before)
	maps.Copy(all, after)
	rank := func(key string) int {
		if i := slices.Index(leading, key); i >= 0 {
			return i
		}
		return len(leading)
	}
	return slices.SortedFunc(maps.Keys(all), func(a, b string) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b))
	})
}

func (p place) member(key string, before, after any) []string {
	if !p.table && (isRecords(before) || isRecords(after)) {
		was, _ := before.(list)
		is, _ := after.(list)
		p = p.field(key)
		p.table = false // a scenario's changes are records, an explanation's a table
		return p.records(cmp.Or(singular[key], key), was, is)
	}
	p = p.field(key).named(key)
	was, wasObject := before.(object)
	is, isObject := after.(object)
	if wasObject && isObject {
		return p.objects(was, is)
	}
	return p.values(before, after)
}

func isRecords(v any) bool {
	items, _ := v.(list)
	for _, item := range items {
		if _, ok := item.(object); !ok {
			return false
		}
	}
	return len(items) > 0
}

// records matches the items of two lists by name, whatever their order.
func (p place) records(noun string, before, after list) []string {
	key := namingKey(slices.Concat(before, after))
	wasNames, was := byName(before, key)
	names, is := byName(after, key)
	var changes []string
	for _, name := range wasNames {
		if is[name] == nil && !p.isLaterFinding(was[name]) {
			changes = append(changes, p.named(noun+" "+name).path+": removed"+verdictOf(was[name]))
		}
	}
	for _, name := range names {
		item := p.named(noun + " " + name)
		if was[name] != nil {
			changes = append(changes, item.objects(was[name], is[name])...)
		} else if !p.isLaterFinding(is[name]) {
			changes = append(changes, item.path+": added"+verdictOf(is[name]))
		}
	}
	return changes
}

// namingKey returns the field that names every one of the records, or "" if none does.
func namingKey(records list) string {
	for _, key := range naming {
		lacksKey := func(item any) bool {
			record, _ := item.(object)
			_, ok := record[key].(string)
			return !ok
		}
		if !slices.ContainsFunc(records, lacksKey) {
			return key
		}
	}
	return ""
}

// byName numbers the records that have no name, and those that repeat one.
func byName(items list, key string) (names []string, records map[string]object) {
	records = map[string]object{}
	seen := map[string]int{}
	for _, item := range items {
		record, _ := item.(object)
		name, _ := record[key].(string)
		seen[name]++
		if name == "" {
			name = strconv.Itoa(seen[name])
		} else if seen[name] > 1 {
			name = fmt.Sprintf("%s #%d", name, seen[name])
		}
		names = append(names, name)
		records[name] = record
	}
	return names, records
}

func verdictOf(record object) string {
	if verdict, ok := record["verdict"].(string); ok {
		return " (" + verdict + ")"
	}
	return ""
}

// values gives one line for a value, a vector or a matrix: its first change, and how many follow.
func (p place) values(before, after any) []string {
	p.scale = max(p.scale, size(before), size(after))
	if p.key == "eigenvalues" && p.sameInAnyOrder(before, after) {
		return nil
	}
	changes := p.entries(before, after)
	if len(changes) > 1 {
		return []string{fmt.Sprintf("%s (and %d more)", changes[0], len(changes)-1)}
	}
	return changes
}

func (p place) entries(before, after any) []string {
	was, _ := before.(list)
	is, _ := after.(list)
	if len(was) == 0 || len(was) != len(is) {
		if p.same(before, after) {
			return nil
		}
		return []string{p.path + ": " + show(before, after) + " -> " + show(after, before)}
	}
	var changes []string
	for i := range was {
		entry := p
		entry.path += fmt.Sprintf("[%d]", i+1)
		changes = append(changes, entry.entries(was[i], is[i])...)
	}
	return changes
}

// sameInAnyOrder allows for eigenvalues of equal real parts, whose order hangs on the last bit.
func (p place) sameInAnyOrder(before, after any) bool {
	was, _ := before.(list)
	unmatched, _ := after.(list)
	unmatched = slices.Clone(unmatched)
	for _, z := range was {
		i := slices.IndexFunc(unmatched, func(w any) bool { return p.entries(z, w) == nil })
		if i < 0 {
			return false
		}
		unmatched = slices.Delete(unmatched, i, i+1)
	}
	return len(unmatched) == 0
}
