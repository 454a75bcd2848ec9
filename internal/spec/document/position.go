package document

import (
	"strings"
	"unicode"

	"gopkg.in/yaml.v3"
)

// A Pos is a place in the file, counted from 1.
type Pos struct{ Line, Column int }

// Start is the place of a fault that concerns the whole file.
var Start = Pos{1, 1}

// Position returns the place where a node starts.
func Position(n *yaml.Node) Pos { return Pos{n.Line, n.Column} }

// Scalar returns a new value, whose faults are reported at a place.
func Scalar(at Pos, text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Value: text, Line: at.Line, Column: at.Column}
}

// Mapping returns a new mapping of keys and values in turn, whose faults are reported at a place.
func Mapping(at Pos, content ...*yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.MappingNode, Content: content, Line: at.Line, Column: at.Column}
}

// List returns a new list, whose faults are reported at a place.
func List(at Pos, items ...*yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.SequenceNode, Content: items, Line: at.Line, Column: at.Column}
}

// Inside finds a character of a scalar's value in the file, by counting those that are not
// spaces, since YAML folds and strips the rest.
func (d *Document) Inside(n *yaml.Node, offset int) Pos {
	value := []rune(n.Value)
	skip := 0
	for _, r := range value[:min(offset, len(value))] {
		if !unicode.IsSpace(r) {
			skip++
		}
	}
	pastEnd := offset >= len(value)
	for at := firstCharacter(n); at.Line <= len(d.lines); at = (Pos{at.Line + 1, 1}) {
		for line := []rune(d.lines[at.Line-1]); at.Column <= len(line); at.Column++ {
			switch {
			case unicode.IsSpace(line[at.Column-1]):
			case skip == 0:
				return at
			case skip == 1 && pastEnd:
				return Pos{at.Line, at.Column + 1}
			default:
				skip--
			}
		}
	}
	return Position(n)
}

// Unfolded returns a scalar's value with the line breaks that YAML has folded into spaces put back.
func (d *Document) Unfolded(n *yaml.Node) string {
	if n.Style&(yaml.LiteralStyle|yaml.DoubleQuotedStyle|yaml.SingleQuotedStyle) != 0 {
		return n.Value
	}
	value := n.Value
	var b strings.Builder
	for at := firstCharacter(n); at.Line <= len(d.lines); at = (Pos{at.Line + 1, 1}) {
		line := []rune(d.lines[at.Line-1])
		words := strings.TrimSpace(string(line[min(at.Column-1, len(line)):]))
		before, after, found := strings.Cut(value, words)
		if !found || strings.TrimSpace(before) != "" {
			break
		}
		b.WriteString(before + words)
		value = after
		if strings.HasPrefix(value, " ") {
			value = "\n" + value[1:]
		}
	}
	return b.String() + value
}

// firstCharacter returns the place of a scalar's text, past any quote or block marker.
func firstCharacter(n *yaml.Node) Pos {
	switch {
	case n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		return Pos{n.Line + 1, 1}
	case n.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		return Pos{n.Line, n.Column + 1}
	}
	return Position(n)
}
