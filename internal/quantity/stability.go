package quantity

import (
	"errors"
	"fmt"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/caputo"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// Stability is the verdict of the linearisation at an equilibrium.
var Stability = &Kind{
	Form: spec.Form{
		Names: []string{"stability"}, Example: "stability(dfe)", Arguments: []spec.Argument{spec.PointArgument}, Required: 1,
		Shape: spec.Word, Words: stabilityWords, Synonyms: stabilitySynonyms,
	},
	ReadAt:      readStability,
	ReadOnCycle: stabilityOnCycle,
	Phrase:      "the stability of %1",
	Noun:        pointNoun,
	Sentence: func(q *spec.Quantity, word string) (subject, predicate string) {
		if q.Point != spec.DFE && q.Point != spec.Endemic {
			return "the equilibrium " + q.Point, "is " + withArticle(word)
		}
		return "the " + wordingOf(q.Point).adjective + " equilibrium", "is " + withArticle(word)
	},
	Contrast: func(_ *spec.Quantity, r Reading, claimed string) string {
		if r.Word == onlyLocally {
			return ": " + r.Because
		}
		return fmt.Sprintf(", not %s: %s", withArticle(claimed), r.Because)
	},
}

func readStability(c *analysis.Case, q *spec.Quantity, e *equilibria.Equilibrium) (Reading, error) {
	if !e.Rests {
		return Reading{}, errors.New("the disease-free state is not an equilibrium, so it is neither stable nor unstable")
	}
	l, err := e.Stability()
	if err != nil {
		return Reading{}, err
	}
	r := Reading{Word: l.Verdict, Because: describeLeading(c, l)}
	switch {
	case q.Asked == GloballyStable && l.Verdict != stability.Unstable:
		return readGlobal(c, e)
	case isPortrait(q.Asked) && l.Verdict != stability.Marginal && c.IsOrdinary():
		r.Word, err = portrait(l, q.Asked)
		return r, err
	}
	return r, checkDecided(q.Asked, r.Word)
}

// describeLeading says what decides a verdict.
func describeLeading(c *analysis.Case, l *stability.Linearization) string {
	switch α := c.Order(c.P); {
	case len(l.Inner) == 0:
		return "it has no eigenvalue"
	case α < 1:
		angle := caputo.CriticalOrder(l.Inner) * math.Pi / 2
		return fmt.Sprintf("the least |arg λ| of its eigenvalues is %s, and at this order stability needs more than απ/2 = %s", printed.Format(angle, 4), printed.Format(α*math.Pi/2, 4))
	case c.HasDelay(c.P):
		return "its leading characteristic root is " + FormatComplex(l.Leading, 4)
	}
	return "its leading eigenvalue is " + FormatComplex(l.Leading, 4)
}
