package spec

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"epirepro/internal/expr"
	"epirepro/internal/spec/indexed"
)

// Limits on an indexed model once it is written out. docs/limits.md lists them for users.
const (
	MaxIndexedStates = 20_000
	MaxIndexedNames  = 300_000   // entries of all families
	MaxIndexedValues = 2_000_000 // those times the scenarios, each of which has its own copy
)

// learnIndices reads model.indices, and finds which names are families and over which indices.
func (l *loader) learnIndices() {
	n := l.child(l.top["model"], "indices")
	for _, p := range l.pairs(n, "indices") {
		name := l.name(p.key)
		if labels := l.groups(name, p.value); labels != nil {
			l.Indexed.Indices = append(l.Indexed.Indices, indexed.NewIndex(name, labels))
		}
	}
	if l.Indexed.Indices == nil {
		return
	}
	declarations := l.declarations()
	uses := l.axesByUse(declarations)
	entries, scenarios := 0, max(1, len(l.pairsIfAny(l.top["scenarios"])))
	for _, p := range declarations {
		name, subscripts := l.splitKey(p.key)
		if l.Indexed.Index(name) != nil {
			l.errorf(position(p.key), "%s is already an index; rename one of the two", name)
		}
		if l.Indexed.Family(name) != nil || subscripts == nil && !l.isArray(p.value) {
			continue
		}
		axes := l.axes(p, uses[name])
		if axes == nil {
			continue
		}
		entries += indexed.Count(axes)
		if !l.atMost(p.key, entries, MaxIndexedNames, "entries") || !l.atMost(p.key, entries*scenarios, MaxIndexedValues, "entries over all scenarios") {
			return
		}
		l.Indexed.Add(indexed.NewFamily(name, axes))
	}
}

var fromTo = regexp.MustCompile(`^(?:(\d{1,9}) ?(?:to|\.\.) ?)?(\d{1,9})$`)

// groups reads the labels of an index: a count, `0 to 5`, or a list.
func (l *loader) groups(index string, n *yaml.Node) []string {
	var labels []string
	if m := fromTo.FindStringSubmatch(n.Value); m != nil {
		first, last := 1, 0
		if m[1] != "" {
			first, _ = strconv.Atoi(m[1])
		}
		last, _ = strconv.Atoi(m[2])
		if !l.atMost(n, last-first+1, MaxIndexedStates, "groups") {
			return nil
		}
		for number := first; number <= last; number++ {
			labels = append(labels, strconv.Itoa(number))
		}
	}
	seen := map[string]bool{index: true}
	for _, item := range n.Content {
		label := indexed.Label(l.text(item))
		switch {
		case label == "" || strings.ContainsAny(label, "[](),"):
			l.errorf(position(item), "a label must not be empty, or hold a bracket or a comma")
		case seen[label]:
			l.errorf(position(item), "%s is already the index or one of its labels", label)
		}
		seen[label] = true
		labels = append(labels, label)
	}
	if labels == nil || n.Kind == yaml.MappingNode {
		l.errorf(position(n), "an index is a number of groups, a span such as 0 to 5, or a list of labels")
		return nil
	}
	return labels
}

// declarations lists the entries that declare names, in the model and in its scenarios.
func (l *loader) declarations() []pair {
	model := l.top["model"]
	all := slices.Concat(l.pairsIfAny(l.child(model, "equations")), l.pairsIfAny(l.child(model, "define")), l.pairsIfAny(l.top["parameters"]))
	for _, s := range l.pairsIfAny(l.top["scenarios"]) {
		all = slices.Concat(all, l.pairsIfAny(l.child(s.value, "define")), l.pairsIfAny(l.child(s.value, "parameters")))
	}
	return all
}

// splitKey returns the name in a key, and its subscripts if it has any.
func (l *loader) splitKey(key *yaml.Node) (name string, subscripts []string) {
	name, subscripts = indexed.SplitKey(key.Value)
	bare := *key
	bare.Value = name
	name, _ = l.spelling(&bare)
	return name, subscripts
}

var (
	mention   = regexp.MustCompile(`([\pL_][\pL\d_]*)\[([^\[\]]*)\]`)
	binder    = regexp.MustCompile(`([\pL_][\pL\d_]*) +in +([\pL_][\pL\d_]*)`)
	firstWord = regexp.MustCompile(`[\pL_][\pL\d_]*`)
)

// axesByUse finds the index that each subscript of each name is first used with, or nil for one
// that never is. Keys count before expressions.
func (l *loader) axesByUse(declarations []pair) map[string][]*indexed.Index {
	uses := map[string][]*indexed.Index{}
	note := func(name string, subscripts []string, find func(string) *indexed.Index) {
		if uses[name] == nil {
			uses[name] = make([]*indexed.Index, len(subscripts))
		}
		for a, subscript := range subscripts[:min(len(subscripts), len(uses[name]))] {
			if uses[name][a] == nil {
				uses[name][a] = find(subscript)
			}
		}
	}
	for _, p := range declarations {
		if name, subscripts := l.splitKey(p.key); subscripts != nil {
			note(name, subscripts, func(subscript string) *indexed.Index {
				_, index := l.Indexed.KeyVariable(subscript)
				return index
			})
		}
	}
	for _, p := range slices.Concat(declarations, l.pairsIfAny(l.top["initial"])) {
		over := map[string]string{}
		for _, m := range binder.FindAllStringSubmatch(p.key.Value+" "+p.value.Value, -1) {
			over[m[1]] = m[2]
		}
		for _, m := range mention.FindAllString(p.value.Value, -1) {
			name, subscripts := expr.SplitEntry(expr.Normalize(m))
			note(name, subscripts, func(subscript string) *indexed.Index {
				variable := firstWord.FindString(subscript)
				if index, bound := over[variable]; bound {
					variable = index
				}
				return l.Indexed.Index(variable)
			})
		}
	}
	return uses
}

// axes settles the indices of the family that p declares. Where its use leaves one open, it is the
// only index that fits. The result is nil after an error.
func (l *loader) axes(p pair, used []*indexed.Index) []*indexed.Index {
	name, subscripts := l.splitKey(p.key)
	var shape []int
	if l.isArray(p.value) {
		shape = l.shape(p.value)
	}
	axes := slices.Clone(used)
	if axes == nil {
		axes = make([]*indexed.Index, len(shape))
	}
	for a := range axes {
		fitting := slices.DeleteFunc(slices.Clone(l.Indexed.Indices), func(x *indexed.Index) bool {
			if a < len(subscripts) {
				_, has := x.Place(indexed.Label(subscripts[a]))
				return !has
			}
			return a < len(shape) && shape[a] != x.Size()
		})
		switch {
		case axes[a] != nil:
		case len(l.Indexed.Indices) == 1:
			axes[a] = l.Indexed.Indices[0]
		case len(fitting) == 1:
			axes[a] = fitting[0]
		default:
			l.errorf(position(p.key), "it is not clear which index %s runs over; say so in its key, as in %[1]s[%s]", name, l.Indexed.Indices[0].Name)
			return nil
		}
	}
	if len(axes) == 0 {
		return nil
	}
	return axes
}
