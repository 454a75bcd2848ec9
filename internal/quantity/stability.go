package quantity

import (
	"errors"
	"fmt"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/spec"
)

// Stability is the verdict of the linearisation at an equilibrium.
var Stability = &Kind{
	Form: spec.Form{
		Names: []string{"stability"}, Example: "stability(dfe)", Arguments: []spec.Argument{spec.PointArgument}, Required: 1,
		Shape: spec.Word, Words: words(stability.Stable, stability.Unstable, stability.Marginal),
	},
	ReadAt: readStability,
	Phrase: "the stability of %1",
	Noun:   pointNoun,
	Sentence: func(q *spec.Quantity, word string) (subject, predicate string) {
		return "the " + pointWording[q.Point].adjective + " equilibrium", "is " + word
	},
	Contrast: func(_ *spec.Quantity, r Reading, claimed string) string {
		l, _ := r.At.Stability()
		return fmt.Sprintf(", not %s: its leading eigenvalue is %s", claimed, FormatComplex(l.Inner[0], 4))
	},
}

func readStability(_ *analysis.Case, _ *spec.Quantity, e *equilibria.Equilibrium) (Reading, error) {
	if !e.Rests {
		return Reading{}, errors.New("the disease-free state is not an equilibrium, so it is neither stable nor unstable")
	}
	l, err := e.Stability()
	if err != nil {
		return Reading{}, err
	}
	return Reading{Word: l.Verdict}, nil
}
