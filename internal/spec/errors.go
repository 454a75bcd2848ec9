package spec

import (
	"slices"

	"gopkg.in/yaml.v3"

	"epirepro/internal/spec/document"
	"epirepro/internal/suggest"
)

type (
	// A Pos is a place in the file, counted from 1.
	Pos = document.Pos
	// An Error is one fault in a spec.
	Error = document.Error
	// Errors is every fault found in one spec, in the order of the file.
	Errors = document.Errors
)

// Suggest returns "; did you mean x?" for the choice nearest to word, or "" if none is near.
func Suggest(word string, choices []string) string { return suggest.Nearest(word, choices) }

// maxErrors is more than anyone mends at one sitting.
const maxErrors = 100

func (l *loader) full() bool { return len(l.errors) >= maxErrors }

// errorf records a fault.
func (l *loader) errorf(at Pos, format string, args ...any) {
	if !l.full() {
		l.record(l.document.Errorf(at, format, args...))
	}
}

// noticef records a doubt about how the spec was read, which does not stop it from loading.
func (l *loader) noticef(at Pos, format string, args ...any) {
	notice := l.document.Errorf(at, format, args...)
	repeats := slices.ContainsFunc(l.Notices, func(e *Error) bool { return e.Pos == notice.Pos })
	if !repeats && len(l.Notices) < maxErrors {
		l.Notices = append(l.Notices, notice)
	}
}

// record keeps the first complaint about each place; later ones tend to follow from it. The start
// of the file stands for the whole, so it can have several.
func (l *loader) record(fault *Error) {
	repeats := func(e *Error) bool {
		return e.Pos == fault.Pos && (e.Pos != document.Start || e.Message == fault.Message)
	}
	if !slices.ContainsFunc(l.errors, repeats) {
		l.errors = append(l.errors, fault)
	}
}

// hasFaultAt spares the search for a suggestion where it would not be shown: every entry of a family
// has the same place.
func (l *loader) hasFaultAt(at Pos) bool {
	return slices.ContainsFunc(l.errors, func(e *Error) bool { return e.Pos == at && at != document.Start })
}

func position(n *yaml.Node) Pos { return document.Position(n) }

// inside returns the place of a character of a scalar's value.
func (l *loader) inside(n *yaml.Node, offset int) Pos { return l.document.Inside(n, offset) }
