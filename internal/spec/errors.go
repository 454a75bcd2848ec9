package spec

import (
	"fmt"
	"strings"
	"unicode"

	"epirepro/internal/expr"
)

// An Error is one fault in a spec.
type Error struct {
	File string
	Pos
	Message string
	Source  string // the line at fault
}

// Error gives the position and the message, then the line with a caret under the place.
func (e *Error) Error() string {
	head := fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
	line := []rune(printable(e.Source))
	caret := min(e.Column-1, len(line))
	if caret > 80 {
		line, caret = append([]rune("..."), line[caret-60:]...), 63
	}
	if len(line) > 120 {
		line = append(line[:117], []rune("...")...)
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

// Errors is every fault found in one spec, in the order of the file.
type Errors []*Error

func (es Errors) Error() string {
	lines := make([]string, len(es))
	for i, e := range es {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Suggest returns "; did you mean x?" for the choice nearest to word, or "" if none is near.
func Suggest(word string, choices []string) string {
	if len(word) > 100 {
		return ""
	}
	best, least := "", 2+len([]rune(word))/4
	base, subscript := expr.Symbol(word)
	for _, choice := range choices {
		d := distance([]rune(strings.ToLower(word)), []rune(strings.ToLower(choice)))
		if b, s := expr.Symbol(choice); b == base && s == subscript {
			d = 0 // β for beta, or mu1 for mu_1
		}
		if d < least && d < len([]rune(word)) {
			best, least = choice, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// distance counts the insertions, deletions, substitutions and swaps that turn a into b.
func distance(a, b []rune) int {
	before, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = min(last[j], row[j-1], last[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = last[j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], before[j-2]+1)
			}
		}
		before, last, row = last, row, before
	}
	return last[len(b)]
}
