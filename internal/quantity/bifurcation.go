package quantity

import (
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/continuation"
	"epirepro/internal/spec"
)

var inParameter = []spec.Argument{spec.ParameterArgument}

const (
	directionSamples = 60 // each needs a critical value
	diagramSamples   = 12 // each needs a whole diagram
	criticalNoise    = 1e-9
	pointNoise       = 1e-7 // of a point located along a branch
)

// Direction is the way in which the endemic branch leaves at R0 = 1.
var Direction = &Kind{
	Form: spec.Form{
		Names: []string{"direction"}, Example: "direction or direction(beta)", Arguments: inParameter,
		Shape: spec.Word, Words: words(bifurcation.Forward, bifurcation.Backward),
	},
	Samples:  directionSamples,
	Phrase:   "the direction of the bifurcation at R0 = 1",
	Noun:     text("the bifurcation at R0 = 1"),
	Sentence: func(q *spec.Quantity, word string) (subject, predicate string) { return Noun(q), "is " + word },
	Read: func(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
		b, err := threshold(c, q)
		return []Reading{{Word: b.Direction}}, err
	},
}

// threshold brings R0 to 1 with the quantity's parameter, or with any if it names none.
func threshold(c *analysis.Case, q *spec.Quantity) (bifurcation.Transcritical, error) {
	if q.Parameter == "" {
		return bifurcation.Threshold(c)
	}
	return bifurcation.ThresholdIn(c, parameterOf(c, q))
}

// AtThreshold returns the case with R0 = 1 at which q is read, or nil if q is not read at one.
func AtThreshold(c *analysis.Case, q *spec.Quantity) *analysis.Case {
	if q.Kind != Direction && q.Kind != CentreA && q.Kind != CentreB {
		return nil
	}
	b, err := threshold(c, q)
	if err != nil || b.Parameter < 0 {
		return nil
	}
	return c.Varied(b.Parameter, b.Value)
}

// Critical is the value of a parameter at which R0 crosses 1.
var Critical = &Kind{
	Form:   spec.Form{Names: []string{"critical"}, Example: "critical(beta) or critical(beta, R1)", Arguments: []spec.Argument{spec.ParameterArgument, spec.NumberArgument}, Required: 1},
	Steps:  searchSteps,
	Phrase: "the value of %1 at which %2 = 1",
	Read: func(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
		value, err := bifurcation.Critical(c, parameterOf(c, q))
		if c.IsPeriodic() {
			return single(periodicNoise, value, err)
		}
		return single(criticalNoise, value, err)
	},
}

// Fold and Hopf are the values of a parameter at such points of the bifurcation diagram.
var (
	Fold = diagramPoint("fold", continuation.Fold, "the value of %1 at the fold")
	Hopf = diagramPoint("hopf", continuation.Hopf, "the value of %1 at the Hopf point")
)

func diagramPoint(name, kind, phrase string) *Kind {
	return &Kind{
		Form:    spec.Form{Names: []string{name}, Example: name + "(beta)", Arguments: inParameter, Required: 1, Dense: true},
		Samples: diagramSamples,
		Steps:   sweepSteps,
		Phrase:  phrase,
		Read: func(c *analysis.Case, q *spec.Quantity, _ float64) (readings []Reading, err error) {
			points, err := bifurcation.Points(c, parameterOf(c, q), kind)
			for _, point := range points {
				r := Numbers(pointNoise, point.Lambda)
				r.X = point.X
				readings = append(readings, r)
			}
			return readings, err
		},
	}
}
