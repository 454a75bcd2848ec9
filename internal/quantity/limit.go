package quantity

import (
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/spec"
)

// readLimit gives the state at which the run ends, and a word for its fate.
func readLimit(c *analysis.Case) ([]Reading, error) {
	end, err := runs.Limit(c)
	if err != nil {
		return nil, err
	}
	var r Reading
	if end.Settles() {
		r = Numbers(runNoise, finalState(c.At(end.P), end)...)
	}
	r.X, r.Word = end.X, fateWord(end)
	return []Reading{r}, nil
}

func readLimitEntry(c *analysis.Case, q *spec.Quantity) ([]Reading, error) {
	end, err := runs.Limit(c)
	switch {
	case err != nil:
		return nil, err
	case end.Kind == fate.Unbounded && !slices.Contains(c.Uses(q.Subject).States, end.State):
		return nil, errors.New("the run was stopped because " + c.Name(end.State) + " grows without bound")
	case !end.Settles():
		return nil, NeverSettles(end.Kind)
	}
	final := c.At(end.P)
	r, err := evaluate(final, q.Subject, end.Time, finalState(final, end), runNoise)
	r.X, r.Word = end.X, fateWord(end)
	return []Reading{r}, err
}

// NeverSettles is the absence of a limit, for a run with that fate.
func NeverSettles(word string) error {
	return analysis.Absence("the run never settles: it " + Predicate(word))
}

// finalState has NaN for each counter that is still counting.
func finalState(final *analysis.Case, end *fate.Fate) []float64 {
	x := slices.Clone(end.X)
	for _, i := range structure.Of(final).Counters {
		if !newton.Rests(final, end.X, []int{i}) {
			x[i] = math.NaN()
		}
	}
	return x
}

func fateWord(end *fate.Fate) string {
	if end.Kind == analysis.DiseaseFree {
		return spec.DFE
	}
	return end.Kind
}
