package document

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// An Error is one fault in a spec.
type Error struct {
	File string
	Pos
	Message string
	Source  string // the line at fault
}

// How much of a long line is shown, in characters, so that it fits a terminal.
const (
	furthestCaret = 80
	beforeCaret   = 60
	widestLine    = 120
	ellipsis      = "..."
)

// Error gives the position and the message, then the line with a caret under the place.
func (e *Error) Error() string {
	head := fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
	line := []rune(printable(e.Source))
	caret := min(e.Column-1, len(line))
	if caret > furthestCaret {
		line = append([]rune(ellipsis), line[caret-beforeCaret:]...)
		caret = len(ellipsis) + beforeCaret
	}
	if len(line) > widestLine {
		line = append(line[:widestLine-len(ellipsis)], []rune(ellipsis)...)
	}
	if len(line) == 0 {
		return head
	}
	return fmt.Sprintf("%s\n    %s\n    %s^", head, string(line), strings.Repeat(" ", max(caret, 0)))
}

// printable keeps a user's text on one line, and out of a terminal's control.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Errors is every fault found in one spec.
type Errors []*Error

func (es Errors) Error() string {
	lines := make([]string, len(es))
	for i, e := range es {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Sort puts the faults in the order of the file.
func (es Errors) Sort() {
	slices.SortStableFunc(es, func(a, b *Error) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
}

// A message longer than this quotes a long text of the user's, and loses its middle.
const longestMessage = 400

// Errorf returns a fault at a place in the document.
func (d *Document) Errorf(at Pos, format string, args ...any) *Error {
	message := printable(fmt.Sprintf(format, args...))
	if runes := []rune(message); len(runes) > longestMessage {
		message = string(runes[:200]) + " ... " + string(runes[len(runes)-150:])
	}
	e := &Error{File: d.File, Pos: Pos{max(at.Line, 1), max(at.Column, 1)}, Message: message}
	if e.Line <= len(d.lines) {
		e.Source = d.lines[e.Line-1]
	}
	return e
}
