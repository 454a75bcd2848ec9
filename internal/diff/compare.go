package diff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"epirepro/internal/terminal"
)

// The values of decoded JSON are these, and float64, string, bool and nil.
type (
	object = map[string]any
	list   = []any
)

// What the keys of results.json mean to a comparison.
var (
	// Places in the spec and pictures are not results.
	ignored = strings.Fields("format id line column figures")
	// These restate other fields, so they are listed only where nothing else has changed.
	restated = strings.Fields("summary causes message printed_text computed_text entries residual text")
	// These are sentences and table cells with computed digits in them.
	worded = strings.Fields("causes message printed_text computed_text computed warnings cause r0_cause sensitivity_cause equilibria_cause stability_cause")
	// These are given, not computed, so however small they are they mean something.
	inputs = strings.Fields("parameters initial ranges counterexample")
	// These have the spec's own names as keys, which may be any of the words above.
	tables = strings.Fields("labels equations define claim_define new_infections initial dfe sensitivity critical state set counterexample changes ranges failures prcc prcc_interval sobol")
	// These come first.
	leading = strings.Fields("claims verdict severity reason printed computed findings scenarios parameters r0")

	singular = map[string]string{
		"claims": "claim", "scenarios": "scenario", "parameters": "parameter", "equilibria": "equilibrium", "findings": "finding",
		"explanations": "explanation", "bifurcations": "bifurcation", "points": "point", "entries": "entry", "causes": "cause",
	}
)

// A place is where a value stands, and so how it is compared.
type place struct {
	path          string // in words: "scenario high, equilibrium endemic, state, I"
	key           string // the nearest field of results.json
	table, worded bool
	input         bool
	scale         float64 // of the numbers beside it
}

func (p place) named(name string) place {
	if p.path != "" {
		name = p.path + ", " + name
	}
	p.path = name
	return p
}

func (p place) field(key string) place {
	if !p.table {
		p.key, p.scale, p.table = key, 0, slices.Contains(tables, key)
		p.worded, p.input = p.worded || slices.Contains(worded, key), p.input || slices.Contains(inputs, key)
	}
	return p
}

func compare(before, after object) []string { return place{}.objects(before, after) }

func (p place) objects(before, after object) []string {
	if p.table {
		p.scale = max(size(before), size(after))
	}
	all := object{}
	maps.Copy(all, before)
	maps.Copy(all, after)
	rank := func(key string) uint { return uint(slices.Index(leading, key)) } // -1 becomes the last
	keys := slices.SortedFunc(maps.Keys(all), func(a, b string) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a, b)) })

	var changes, echoes []string
	for _, key := range keys {
		switch {
		case !p.table && slices.Contains(ignored, key):
		case !p.table && slices.Contains(restated, key):
			echoes = append(echoes, p.member(key, before[key], after[key])...)
		default:
			changes = append(changes, p.member(key, before[key], after[key])...)
		}
	}
	if changes == nil {
		return echoes
	}
	return changes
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
	return len(items) > 0 && !slices.ContainsFunc(items, func(item any) bool { _, ok := item.(object); return !ok })
}

// records matches the items of two lists by name, whatever their order.
func (p place) records(noun string, before, after list) []string {
	wasNames, was := byName(before)
	names, is := byName(after)
	var changes []string
	for _, name := range wasNames {
		if is[name] == nil {
			changes = append(changes, p.named(noun+" "+name).path+": removed"+verdictOf(was[name]))
		}
	}
	for _, name := range names {
		if item := p.named(noun + " " + name); was[name] == nil {
			changes = append(changes, item.path+": added"+verdictOf(is[name]))
		} else {
			changes = append(changes, item.objects(was[name], is[name])...)
		}
	}
	return changes
}

func byName(items list) (names []string, records map[string]object) {
	records = map[string]object{}
	seen := map[string]int{}
	for _, item := range items {
		record, _ := item.(object)
		name := "1"
		for _, key := range []string{"id", "name", "code", "figure", "kind", "at"} {
			if text, ok := record[key].(string); ok {
				name = text
				break
			}
		}
		if seen[name]++; seen[name] > 1 {
			name = strings.TrimPrefix(fmt.Sprintf("%s #%d", name, seen[name]), "1 #")
		}
		names, records[name] = append(names, name), record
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

// show words a value. Long text is shown from just before where it differs from the other.
func show(v, other any) string {
	const longest, lead = 80, 20
	switch v := v.(type) {
	case nil:
		return "none"
	case float64:
		return strconv.FormatFloat(v, 'g', 12, 64)
	case list:
		return "a list of " + strconv.Itoa(len(v))
	case object:
		return "a table of " + strconv.Itoa(len(v))
	case string:
		otherText, _ := other.(string)
		a, b, common := []rune(v), []rune(otherText), 0
		for common < min(len(a), len(b)) && a[common] == b[common] {
			common++
		}
		if max(len(a), len(b)) > longest && common > lead {
			v = "…" + string(a[common-lead:])
		}
		if v = terminal.Shorten(v, longest); v == "" || strings.ContainsAny(v, " \n") {
			return strconv.Quote(v)
		}
		return v
	}
	return fmt.Sprint(v)
}
