// Package document reads the text of a spec into a tree of YAML nodes that know their place in the
// file. It knows the encodings that editors save and the slips that YAML invites, and nothing of
// what the keys mean.
package document

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// Limits, set well above real papers. docs/limits.md lists them for users.
const (
	MaxBytes = 8 << 20
	MaxNodes = 1_000_000 // with aliases expanded
)

// A Document is one file of YAML.
type Document struct {
	File string
	// Root has no aliases: each is replaced by its target, so a node may have several parents.
	Root *yaml.Node
	// Encoding says how a file that is not Unicode was read, or is "". If Garbled, that looks wrong.
	Encoding string
	Garbled  bool

	lines []string
}

// Read parses a file. After a fault the Document has no Root, but can still word errors.
func Read(file string, data []byte) (*Document, *Error) {
	d := &Document{File: file}
	if len(data) > MaxBytes {
		return d, d.Errorf(Start, "the file is larger than the limit of %d MiB", MaxBytes>>20)
	}
	text := Decode(data)
	d.Encoding, d.Garbled = encodingNotice(data)
	d.lines = strings.Split(text, "\n")
	for i, line := range d.lines {
		at := strings.IndexFunc(line, func(r rune) bool { return r != '\t' && unicode.IsControl(r) })
		if at >= 0 {
			column := utf8.RuneCountInString(line[:at]) + 1
			return d, d.Errorf(Pos{i + 1, column}, "this is a control character; save the spec as plain UTF-8 text")
		}
	}
	root, fault := d.parse(withoutFence(text))
	d.Root = root
	return d, fault
}

var fenced = regexp.MustCompile("(?s)^(\\s*)```\\w*(\n.*\n)```\\s*$")

// withoutFence drops the marks of a Markdown code block that holds the whole text, and keeps the lines.
func withoutFence(text string) string {
	if !strings.HasPrefix(strings.TrimSpace(text), "```") {
		return text
	}
	return fenced.ReplaceAllString(text, "$1$2")
}

// IsEmpty reports an absent value. A bare null or ~ is not one, since it may be a name.
func IsEmpty(n *yaml.Node) bool {
	return n == nil || n.Kind == yaml.ScalarNode && n.Style == 0 && n.Value == ""
}
