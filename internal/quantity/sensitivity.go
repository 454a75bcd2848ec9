package quantity

import (
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/spec"
)

// Sensitivity is the normalised index (p/Q) dQ/dp.
var Sensitivity = &Kind{
	Form: spec.Form{
		Names: []string{"sensitivity"}, Example: "sensitivity(beta) or sensitivity(beta, endemic.I)",
		Arguments: []spec.Argument{spec.ParameterArgument, spec.QuantityArgument}, Required: 1,
	},
	Read:   readIndex,
	Steps:  matrixSteps,
	Phrase: "the sensitivity of %2 to %1",
	Noun:   func(q *spec.Quantity) string { return "the index of " + q.Parameter },
}

// Errors of an index, by how it is found.
const (
	r0IndexNoise    = 1e-9
	entryIndexNoise = 1e-8 // it takes a solve more
	differenceNoise = 1e-6 // by differences of exact values
	runIndexNoise   = 1e-4 // a difference of runs, over a small step
	// leastIndex keeps an index near 0 from being held to a relative error: its natural size is 1.
	leastIndex = 0.01
)

// Index returns a reading of a normalised index.
func Index(index, noise float64) Reading {
	return Reading{Values: []complex128{complex(index, 0)}, Noise: []float64{noise * (leastIndex + math.Abs(index))}}
}

func readIndex(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
	i := parameterOf(c, q)
	switch {
	case IsReproduction(q.Of):
		if q.Of.Number != "" {
			c = c.For(q.Of.Number)
		}
		indices, err := sensitivity.OfR0(c)
		if err != nil {
			return nil, err
		}
		if c.IsPeriodic() {
			return periodicIndex(c, q, indices[i])
		}
		return atDiseaseFree(c, Index(indices[i], r0IndexNoise)), nil
	case q.Of.IsEntry() && !q.Of.NeedsRun():
		return readEntryIndex(c, q.Of, i)
	}
	index, err := sensitivity.ByDifferences(c, i, nearby(c, q.Of, until))
	if q.Of.NeedsRun() {
		return []Reading{Index(index, runIndexNoise)}, err
	}
	return []Reading{Index(index, differenceNoise)}, err
}

// nearby returns q as a function of the parameters, read with as much care as at c.
func nearby(c *analysis.Case, q *spec.Quantity, until float64) sensitivity.Indexed {
	return func(near *analysis.Case) (float64, error) {
		near.Thorough = c.Thorough
		readings, err := Read(near, q, until)
		if err != nil {
			return 0, err
		}
		return readings[0].Real(), nil
	}
}

// readEntryIndex gives the index at the likeliest equilibrium, and at each other where it exists.
func readEntryIndex(c *analysis.Case, entry *spec.Quantity, i int) ([]Reading, error) {
	points, err := Read(c, entry, 0)
	if err != nil {
		return nil, err
	}
	var readings []Reading
	for k, point := range points {
		indices, err := sensitivity.Of(c, entry.Subject, point.At)
		if err != nil && k == 0 {
			return nil, err
		}
		if err == nil {
			r := Index(indices[i], entryIndexNoise)
			r.At, r.X = point.At, point.X
			readings = append(readings, r)
		}
	}
	return readings, nil
}
