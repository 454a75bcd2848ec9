package spec

import (
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/spec/document"
)

// expansions turn short forms into the long ones that the sections read, in this order. Each puts
// new nodes in l.top, made by document.Scalar, Mapping and List at the place of what they stand
// for. None changes a node, which an alias may share.
var expansions = []func(*loader){
	(*loader).expandEquations,
	(*loader).learnIndices,
	(*loader).learnNames,
	(*loader).expandStatements,
	(*loader).expandEntries,
}

func (l *loader) expand() {
	for _, rewrite := range expansions {
		rewrite(l)
	}
}

// pairsIfAny returns the entries of a mapping, and none of anything else. That fault is left for
// the section to word.
func (l *loader) pairsIfAny(n *yaml.Node) []pair {
	if n == nil || n.Kind != yaml.MappingNode {
		return nil
	}
	return l.pairs(n, "this mapping")
}

// child returns the value of a key in a mapping, or nil.
func (l *loader) child(mapping *yaml.Node, key string) *yaml.Node {
	for _, p := range l.pairsIfAny(mapping) {
		if p.key.Value == key && !isEmpty(p.value) {
			return p.value
		}
	}
	return nil
}

// with returns a mapping in which a key has a new value. A nil value changes nothing.
func (l *loader) with(mapping *yaml.Node, key string, value *yaml.Node) *yaml.Node {
	if value == nil || value == l.child(mapping, key) {
		return mapping
	}
	entries := l.pairsIfAny(mapping)
	i := slices.IndexFunc(entries, func(p pair) bool { return p.key.Value == key })
	if i < 0 {
		return mappingOf(mapping, append(entries, pair{document.Scalar(position(value), key), value}))
	}
	entries[i].value = value
	return mappingOf(mapping, entries)
}

// mappingOf returns a mapping that stands in the place of another node.
func mappingOf(place *yaml.Node, entries []pair) *yaml.Node {
	content := make([]*yaml.Node, 0, 2*len(entries))
	for _, p := range entries {
		content = append(content, p.key, p.value)
	}
	return document.Mapping(position(place), content...)
}
