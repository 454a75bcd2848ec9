package quantity

import (
	"errors"

	"epirepro/internal/analysis"
	"epirepro/internal/picture"
	"epirepro/internal/redraw"
	"epirepro/internal/spec"
)

// NotShown is the reading of a picture that shows other curves than the equations give.
const NotShown = "not shown"

// Picture is whether the paper's picture of a figure shows the recomputed curves. The key `printed`
// makes the claim, which cannot be written by hand.
var Picture = &Kind{
	Form: spec.Form{
		Names: []string{spec.PictureQuantity}, Example: spec.PictureQuantity,
		Shape: spec.Word, Words: words(spec.Shown), FromRun: true,
		Check: func(*spec.Spec, *spec.Quantity) error {
			return errors.New("to check a picture, give its figure the key `printed`")
		},
	},
	Read:   readPicture,
	Phrase: "the printed picture",
	Noun:   text("the printed figure"),
	Sentence: func(_ *spec.Quantity, word string) (subject, predicate string) {
		return "the recomputed curves", "are " + word + " in the picture"
	},
}

// readPicture leaves any other scenario of the figure at its own parameters.
func readPicture(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
	figure, err := redraw.Of(c.Model, q.Printed)
	if err != nil {
		return nil, err
	}
	comparison, err := figure.At(func(own *analysis.Model) []float64 {
		if own == c.Model {
			return c.P
		}
		return own.Values
	}).Compare()
	switch {
	case err != nil:
		return nil, err
	case comparison.Outcome == picture.Unclear:
		return nil, errors.New(comparison.Cause)
	case comparison.Outcome == picture.Departs:
		return []Reading{{Word: NotShown}}, nil
	}
	return []Reading{{Word: spec.Shown}}, nil
}
