package batch

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"epirepro/internal/spec"
	"epirepro/internal/terminal"
)

// Complaint words any error for standard error. Those in a spec start with their position, as a
// compiler's do. A line break in a file's name does not start a new line.
func Complaint(err error) string {
	faults, ok := errors.AsType[spec.Errors](err)
	if !ok {
		return terminal.Disarm("report: " + terminal.OneLine(err.Error()))
	}
	var shown spec.Errors
	for _, fault := range faults {
		oneLine := *fault
		oneLine.File, oneLine.Message = terminal.OneLine(fault.File), terminal.OneLine(fault.Message)
		shown = append(shown, &oneLine)
	}
	return terminal.Disarm(terminal.Clean(shown.Error()))
}

// Brief words a source's error in one line, without the paths of this machine.
func Brief(err error) string {
	if faults, ok := errors.AsType[spec.Errors](err); ok {
		first := faults[0]
		text := fmt.Sprintf("%s:%d:%d: %s", filepath.Base(first.File), first.Line, first.Column, first.Message)
		if len(faults) > 1 {
			text += fmt.Sprintf(" (and %d more)", len(faults)-1)
		}
		return text
	}
	if unread, ok := errors.AsType[*fs.PathError](err); ok {
		return "the spec cannot be read: " + unread.Err.Error()
	}
	if errors.Is(err, errCollision) {
		return "two specs " + errCollision.Error()
	}
	return "the report could not be made; `report build` prints the cause"
}
