package spec

import (
	"cmp"
	"fmt"

	"gopkg.in/yaml.v3"

	"epirepro/internal/printed"
	"epirepro/internal/spec/document"
)

var numberStyles = map[string]printed.Style{"decimal-comma": printed.DecimalComma, "decimal-point": printed.DecimalPoint}

// header reads what says how to read the rest: the format's version and the style of numbers. It
// reports whether the rest can be read.
func (l *loader) header(root *yaml.Node) bool {
	l.top = l.fields(root, "spec")
	if root.Kind != yaml.MappingNode && len(l.errors) > 0 {
		return false
	}
	if l.top["spec"] == nil {
		l.errorf(document.Start, "the line `spec: %d` is missing; it gives the version of the format", Version)
	} else if version := l.text(l.top["spec"]); version != fmt.Sprint(Version) {
		l.errorf(position(l.top["spec"]), "this is spec format %s, and this version of report reads format %d", version, Version)
		return false
	}
	l.style = numberStyles[l.oneOf(l.top["numbers"], "number style", "decimal-comma", "decimal-point")]
	return true
}

// citation reads which paper this is, and what the spec's writer says of it.
func (l *loader) citation() {
	f := l.fields(l.top["paper"], "paper")
	l.Paper = Paper{Year: l.text(f["year"]), Title: l.text(f["title"]), Journal: l.text(f["journal"]), DOI: l.text(f["doi"]), URL: l.text(f["url"])}
	for _, author := range l.items(f["authors"]) {
		l.Paper.Authors = append(l.Paper.Authors, l.text(author))
	}
	l.Title = cmp.Or(l.text(l.top["title"]), l.Paper.Title, l.ID)
	l.Note = l.note(l.top["note"])
	for _, n := range l.items(l.top["assumed"]) {
		l.Assumed = append(l.Assumed, l.text(n))
	}
}
