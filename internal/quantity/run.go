package quantity

import (
	"errors"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/spec"
)

var ofColumn = []spec.Argument{spec.ColumnArgument}

// Peak is the highest value of an expression along the run.
var Peak = &Kind{
	Form:   spec.Form{Names: []string{"peak"}, Example: "peak(I)", Arguments: ofColumn, Required: 1, FromRun: true},
	Phrase: "the peak of %1",
	Label:  text("peak of"),
	Read: func(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
		peak, err := runs.PeakOf(c, q.Subject, until)
		return single(runNoise, peak.Value, err)
	},
}

// timeNoise is the relative error of a time found along a run, where the curve is flat.
const timeNoise = 10 * runNoise

// PeakTime is when that value is reached.
var PeakTime = &Kind{
	Form:   spec.Form{Names: []string{"peak_time"}, Example: "peak_time(I)", Arguments: ofColumn, Required: 1, FromRun: true},
	Phrase: "the time of the peak of %1",
	Label:  text("time of the peak of"),
	Read: func(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
		peak, err := runs.PeakOf(c, q.Subject, until)
		if err == nil && math.IsNaN(peak.Time) {
			err = errors.New(q.Subject.String() + " has no single peak: it only approaches its highest value")
		}
		return single(timeNoise, peak.Time, err)
	},
}

// ValueAt is an expression at one time of the run.
var ValueAt = &Kind{
	Form: spec.Form{
		Names: []string{"at"}, Example: "at(I, 30)", FromRun: true,
		Arguments: []spec.Argument{spec.ColumnArgument, spec.TimeArgument}, Required: 2,
	},
	Phrase: "%1 at time %2",
	Read: func(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
		value, err := runs.ValueAt(c, q.Subject, q.Time)
		return single(runNoise, value, err)
	},
}
