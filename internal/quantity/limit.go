package quantity

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

// readLimit gives the state at which the run ends, and a word for its fate.
func readLimit(c *analysis.Case, q *spec.Quantity) ([]Reading, error) {
	end, err := runs.Limit(c)
	if err != nil {
		return nil, err
	}
	var r Reading
	if end.Settles() {
		r = Numbers(runNoise, finalState(c.At(end.P), end)...)
	}
	r.X, r.Word = end.X, fateWord(end)
	if end.Settles() && c.Spec.NamedPoint(q.Asked) != nil {
		r.Word = cmp.Or(namedEnd(c.At(end.P), end.X, q.Asked), r.Word)
	}
	return []Reading{r}, nil
}

func readLimitEntry(c *analysis.Case, q *spec.Quantity) ([]Reading, error) {
	end, err := runs.Limit(c)
	if err != nil {
		return nil, err
	}
	if end.Settles() {
		final := c.At(end.P)
		r, err := evaluate(final, q.Subject, end.Time, finalState(final, end), runNoise)
		r.X, r.Word = end.X, fateWord(end)
		if err != nil || numeric.Finite(r.Real()) { // else it is a share of a population that dies out
			return []Reading{r}, err
		}
	}
	r, err := Tails(c, q.Subject)
	return []Reading{r}, err
}

// Tails reads the limits of expressions that must all settle, in a run that need not.
func Tails(c *analysis.Case, subjects ...*expr.Node) (Reading, error) {
	tails, err := runs.Tails(c, subjects...)
	if err != nil {
		return Reading{}, err
	}
	end, _ := runs.Limit(c)
	r := Reading{X: end.X, Word: fateWord(end)}
	for k, tail := range tails {
		if math.IsInf(tail.Value, 0) {
			return r, NeverSettles(end.Kind)
		}
		if math.IsNaN(tail.Value) {
			err = errors.New(subjects[k].String() + " had not settled when the run was stopped")
		}
		r.Values, r.Noise = append(r.Values, complex(tail.Value, 0)), append(r.Noise, tail.Noise)
	}
	return r, err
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
