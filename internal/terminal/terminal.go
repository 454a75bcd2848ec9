// Package terminal writes for a person at a terminal: harmless text, colour and progress.
package terminal

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/term"
)

// Clean replaces the characters that could move the cursor or reorder a line. Line ends stay.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '\t' {
			return ' '
		}
		if r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// OneLine is Clean for text that must stay on its line.
func OneLine(text string) string { return strings.ReplaceAll(Clean(text), "\n", " ") }

// GitHub's runner obeys a line that starts with :: after any spaces, or has ##[ anywhere.
var workflowCommand = regexp.MustCompile(`(?m)^[\pZ ]*::|##\[`)

// Disarm puts a space inside whatever a CI system would take for a command.
func Disarm(text string) string {
	return workflowCommand.ReplaceAllStringFunc(text, func(mark string) string {
		last := len(mark) - 1
		return mark[:last] + " " + mark[last:]
	})
}

// Count returns "1 paper" or "2 papers".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// usualWidth is assumed of a terminal that does not give its own.
const usualWidth = 80

// Width returns the number of columns that w has, or 0 if it is not a terminal that takes escapes.
func Width(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return usualWidth
}

// A Colour is the number of an ANSI style.
type Colour int

// The colours in use. None is ever the only sign of anything.
const (
	Plain  Colour = 0
	Bold   Colour = 1
	Red    Colour = 31
	Green  Colour = 32
	Yellow Colour = 33
)

// A Printer gathers lines for a writer. Everything that passes through it is cleaned.
type Printer struct {
	Width int // of the terminal, or 0

	w      io.Writer
	colour bool
	lines  bytes.Buffer
}

// NewPrinter returns a Printer that uses colour if w is a terminal and NO_COLOR is not set.
func NewPrinter(w io.Writer) *Printer {
	width := Width(w)
	return &Printer{Width: width, w: w, colour: width > 0 && os.Getenv("NO_COLOR") == ""}
}

// Printf adds text in a colour. Only the format can end a line: a string among args stays on one.
func (p *Printer) Printf(c Colour, format string, args ...any) {
	args = slices.Clone(args)
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = OneLine(text)
		}
	}
	text := Clean(fmt.Sprintf(format, args...))
	if p.colour && c != Plain {
		text = fmt.Sprintf("\x1b[%dm%s\x1b[0m", c, text)
	}
	p.lines.WriteString(text)
}

// Paragraph adds indented text, in as many lines as the terminal needs.
func (p *Printer) Paragraph(indent, text string) {
	p.lines.WriteString(Clean(Wrap(text, indent, p.Width)) + "\n")
}

// Flush writes what has been added.
func (p *Printer) Flush() error {
	defer p.lines.Reset()
	_, err := io.WriteString(p.w, Disarm(p.lines.String()))
	return err
}
