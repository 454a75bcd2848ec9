package render

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
)

// What fits across a phone, in characters of a table's text.
const (
	phoneColumns = 40
	cellPadding  = 2
	leastProse   = 16 // sentences are hard to read in a narrower column
)

// isWide reports whether a table cannot be read on a phone with its columns side by side.
func isWide(table ast.Node, source []byte) bool {
	widths := make([]int, table.FirstChild().ChildCount())
	for row := table.FirstChild(); row != nil; row = row.NextSibling() {
		for j, cell := 0, row.FirstChild(); cell != nil && j < len(widths); j, cell = j+1, cell.NextSibling() {
			text := plainText(cell, source)
			if length := utf8.RuneCountInString(text); length > leastProse && row != table.FirstChild() {
				widths[j] = max(widths[j], leastProse)
			}
			for word := range strings.SplitSeq(text, " ") {
				widths[j] = max(widths[j], utf8.RuneCountInString(word))
			}
		}
	}
	total := 0
	for _, w := range widths {
		total += w + cellPadding
	}
	return total > phoneColumns
}

// labelCells starts each cell, but for those of the first column, with a hidden copy of its
// column's heading. The style sheet shows these when it stacks the rows.
func labelCells(table ast.Node, source []byte) error {
	var labels []string
	for head := table.FirstChild().FirstChild(); head != nil; head = head.NextSibling() {
		var label bytes.Buffer
		for part := head.FirstChild(); part != nil; part = part.NextSibling() {
			if err := converter.Renderer().Render(&label, source, part); err != nil {
				return err
			}
		}
		labels = append(labels, label.String())
	}
	for row := table.FirstChild().NextSibling(); row != nil; row = row.NextSibling() {
		for j, cell := 0, row.FirstChild(); cell != nil && j < len(labels); j, cell = j+1, cell.NextSibling() {
			if j > 0 && cell.HasChildren() {
				cell.InsertBefore(cell, cell.FirstChild(), &verbatim{open: "<span hidden>" + labels[j] + " </span>"})
			}
		}
	}
	return nil
}
