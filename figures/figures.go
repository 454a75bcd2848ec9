// Package figures draws plots, bar charts and compartment diagrams: plain data
// in, PNG, SVG and CSV out, with the same bytes on every run.
//
// Labels are plain text, except between dollar signs. There Latin and
// lower-case Greek letters are italic, and _{...} and ^{...} are subscripts and
// superscripts, which may nest: "$β_{h}$ = 0.05", "2.4×10$^{−5}$". A backslash
// escapes any of $ \ { } _ ^, and [Literal] escapes a whole string.
package figures

import "strings"

// A Figure is a [Plot], [Bars] or a [Diagram].
type Figure interface{ figure() }

func (Plot) figure()    {}
func (Bars) figure()    {}
func (Diagram) figure() {}

// Files holds a figure in each of its formats.
type Files struct {
	PNG, SVG []byte
	CSV      []byte // nil for a Diagram
}

// Render draws a figure. It is safe for concurrent use.
func Render(f Figure) (Files, error) { return Files{}, nil }

// Literal escapes text so that a label shows it as it is.
func Literal(s string) string { return escaper.Replace(s) }

var escaper = strings.NewReplacer(`\`, `\\`, `$`, `\$`, `{`, `\{`, `}`, `\}`, `_`, `\_`, `^`, `\^`)
