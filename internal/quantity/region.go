package quantity

import (
	"fmt"
	"strings"
	"sync"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/global"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// What can be said of a region.
const (
	Holds = "holds"
	fails = "fails"
)

var regionSynonyms = map[string]string{"true": Holds, "yes": Holds, "invariant": Holds, "positive": Holds, "non negative": Holds, "nonnegative": Holds}

// Positivity says that no run leaves the non-negative states.
var Positivity = &Kind{
	Form:     spec.Form{Names: []string{"positivity"}, Example: "positivity", Shape: spec.Word, Words: words(Holds), Synonyms: regionSynonyms, General: true, Dense: true},
	Read:     readRegion,
	Samples:  rateSamples,
	Phrase:   "the positivity of solutions",
	Noun:     text("the positivity of solutions"),
	Sentence: func(q *spec.Quantity, word string) (subject, predicate string) { return Noun(q), word },
	Contrast: becauseOnly,
}

// Invariant says that no run leaves the non-negative states that meet some bounds.
var Invariant = &Kind{
	Form: spec.Form{
		Names: []string{"invariant"}, Example: "invariant(S + I + R <= Lambda/mu)", Arguments: []spec.Argument{spec.RegionArgument}, Required: 1,
		Shape: spec.Word, Words: words(Holds), Synonyms: regionSynonyms, General: true, Dense: true,
	},
	Read:     readRegion,
	Samples:  rateSamples,
	Phrase:   "the invariance of %1",
	Noun:     func(q *spec.Quantity) string { return "the invariance of " + q.Subject.String() },
	Sentence: func(q *spec.Quantity, word string) (subject, predicate string) { return Noun(q), word },
	Contrast: becauseOnly,
}

func becauseOnly(_ *spec.Quantity, r Reading, _ string) string { return ": " + r.Because }

var compiledBounds = analysis.NewShared[*sync.Map]() // *spec.Quantity to its bounds

func boundsOf(m *analysis.Model, q *spec.Quantity) []*structure.Constraint {
	known := compiledBounds.Get(m, func(*analysis.Model) *sync.Map { return &sync.Map{} })
	if bounds, ok := known.Load(q); ok {
		return bounds.([]*structure.Constraint)
	}
	var bounds []*structure.Constraint
	for _, comparison := range q.Bounds {
		bounds = append(bounds, structure.NewConstraint(m, comparison, comparison.String()))
	}
	known.Store(q, bounds)
	return bounds
}

func readRegion(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
	exit, err := global.FindExit(c, boundsOf(c.Model, q))
	return exitReading(c, exit), err
}

// ReadRegionNear reads positivity or an invariant region at the faces beside one state only.
func ReadRegionNear(c *analysis.Case, q *spec.Quantity, x []float64) []Reading {
	return exitReading(c, global.ExitNear(c, boundsOf(c.Model, q), x))
}

func exitReading(c *analysis.Case, exit *global.Exit) []Reading {
	if exit == nil {
		return []Reading{{Word: Holds}}
	}
	leaves := c.Name(exit.State) + " falls below 0"
	if exit.Edge != nil {
		leaves = "the run crosses the edge of " + exit.Edge.Text
	}
	detail := fmt.Sprintf("from %s, %s at the rate %s", stateText(c, exit.X), leaves, printed.Format(exit.Speed, 3))
	return []Reading{{Word: fails, Start: exit.X, Because: detail}}
}

// maxShownStates is how many entries of a state a sentence lists. results.json has them all.
const maxShownStates = 12

func stateText(c *analysis.Case, x []float64) string {
	var parts []string
	for i, v := range x[:min(len(x), maxShownStates)] {
		parts = append(parts, c.Name(i)+" = "+printed.Format(v, 6))
	}
	if len(x) > maxShownStates {
		parts = append(parts, "…")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
