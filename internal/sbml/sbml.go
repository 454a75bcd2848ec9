// Package sbml translates between specs and the Systems Biology Markup Language.
//
// Import reads the core of Levels 2 and 3 into symbols, one for each id, works out which of them
// are states, parameters and definitions, and prints a spec. What a spec cannot say is refused.
// Export writes one scenario as Level 3 Version 2.
package sbml

import (
	"errors"
	"fmt"
	"io"

	"epirepro/internal/spec"
)

// Limits, set well above curated models. docs/sbml.md lists them for users.
const (
	maxBytes     = 32 << 20
	maxElements  = 1_000_000
	maxDepth     = 1000    // of XML elements
	maxCalls     = 50      // functions that call functions
	maxFormula   = 100_000 // terms in one formula, with its functions written out
	maxWork      = 1_000_000
	maxCrossings = 100 // comparisons with time in one trigger
)

// An Error says why a file cannot be imported, and where.
type Error struct {
	File    string
	Line    int
	Cause   string // a few words, the same for every fault of a kind
	Message string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d: %s: %s", e.File, e.Line, e.Cause, e.Message)
}

// A message that quotes a long formula keeps only this many characters of its head and tail.
const longestMessage, messageHead, messageTail = 400, 200, 150

// fail ends the import with an error at the element's line.
func (e *element) fail(cause, format string, args ...any) {
	message := []rune(fmt.Sprintf(format, args...))
	if len(message) > longestMessage {
		message = []rune(string(message[:messageHead]) + " ... " + string(message[len(message)-messageTail:]))
	}
	panic(&Error{Line: e.line, Cause: cause, Message: oneLine(string(message))})
}

// Causes that several checks share.
const (
	malformed = "malformed XML"
	invalid   = "invalid SBML"
	tooLarge  = "too large"
	noValue   = "missing value"
)

// Import returns the YAML of a spec with the mathematics of an SBML document. The file's name is
// only for errors.
func Import(file string, r io.Reader) (text []byte, err error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, err
	}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *Error:
			fault.File, text, err = file, nil, fault
		default:
			panic(fault)
		}
	}()
	m := readModel(parseXML(data))
	m.addReactions()
	m.trackAmounts()
	m.resolveRates()
	m.checkValues()
	m.resolveLags()
	m.scheduleEvents()
	m.orderTriggered()
	m.addClock()
	m.freezeParameters()
	text, err = m.yaml()
	if err != nil {
		return nil, err
	}
	var faults spec.Errors
	if _, err := spec.Parse("imported.yaml", text); errors.As(err, &faults) {
		m.from.fail("does not fit a spec", "%s", faults[0].Message)
	}
	return text, nil
}
