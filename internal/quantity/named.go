package quantity

import (
	"cmp"
	"errors"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/sensitivity"
	"epirepro/internal/numeric"
	"epirepro/internal/spec"
)

// NamedNumber is a reproduction number that the spec names beside R0. It is R0 of a part of the model.
var NamedNumber = &Kind{
	Form:    spec.Form{Names: []string{spec.NamedNumberKind}},
	Turning: 1,
	Read:    R0.Read,
}

// IsReproduction reports whether q is R0 or a named number.
func IsReproduction(q *spec.Quantity) bool { return q.Kind == R0 || q.Kind == NamedNumber }

// NumberOf returns the named number that q is, or is an index, a matrix or a threshold of, or "".
func NumberOf(q *spec.Quantity) string {
	if q.Kind == Sensitivity {
		return NumberOf(q.Of)
	}
	return q.Number
}

// AsBasic returns q as the part of the model for its named number sees it: a quantity of R0.
func AsBasic(q *spec.Quantity) *spec.Quantity {
	basic := *q
	basic.Number = ""
	if q.Kind == NamedNumber {
		basic.Kind = R0
	}
	if q.Of != nil {
		basic.Of = AsBasic(q.Of)
	}
	return &basic
}

// Replace returns q with another computation in place of a reproduction number, wherever that
// stands in it. The name of R0 is "". It returns nil if q does not hold that number.
func Replace(q *spec.Quantity, name string, compute sensitivity.Indexed) *spec.Quantity {
	replaced, found := *q, false
	if IsReproduction(q) && q.Number == name {
		replaced.Kind = &Kind{Turning: 1, Read: func(c *analysis.Case, _ *spec.Quantity, _ float64) ([]Reading, error) {
			value, err := compute(c)
			return single(algebraNoise, value, err)
		}}
		return &replaced
	}
	replace := func(part *spec.Quantity) *spec.Quantity {
		other := Replace(part, name, compute)
		found = found || other != nil
		return cmp.Or(other, part)
	}
	if q.Of != nil {
		replaced.Of = replace(q.Of)
	}
	replaced.Terms = nil
	for _, term := range q.Terms {
		replaced.Terms = append(replaced.Terms, replace(term))
	}
	if !found {
		return nil
	}
	return &replaced
}

// countSamples is few, since each needs the full search.
const countSamples = 60

// Count is the number of feasible equilibria that a name may mean.
var Count = &Kind{
	Form:    spec.Form{Names: []string{"count"}, Example: "count(endemic)", Arguments: []spec.Argument{spec.PointArgument}, Required: 1, Check: needsSearched},
	Samples: countSamples,
	Steps:   sweepSteps,
	Whole:   true,
	Phrase:  "the number of equilibria that fit %1",
	Noun:    func(q *spec.Quantity) string { return "the number of " + wordingOf(q.Point).adjective + " equilibria" },
	Read: func(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
		found, err := isolated(c, q.Point)
		if analysis.IsAbsence(err) {
			err = nil
		}
		return single(0, float64(len(found)), err)
	},
}

func needsSearched(_ *spec.Spec, q *spec.Quantity) error {
	if q.Point == spec.DFE {
		return errors.New("dfe is one point; to count the disease-free states, name them under `equilibria` by their zero states")
	}
	return nil
}

// isolated returns all the equilibria of a name, if they can be counted.
func isolated(c *analysis.Case, name string) ([]*equilibria.Equilibrium, error) {
	found, err := equilibria.Called(c.Thoroughly(), name)
	if slices.ContainsFunc(found, func(e *equilibria.Equilibrium) bool { return e.OnLine }) {
		return nil, errors.New("those equilibria form a continuum, so they cannot be counted")
	}
	return found, err
}

func readUnique(c *analysis.Case, q *spec.Quantity) ([]Reading, error) {
	found, err := isolated(c, q.Point)
	if err != nil {
		return nil, err
	}
	r, err := ReadAt(c, q, found[0])
	r.Word = Unique
	if len(found) > 1 {
		r.Word = several
	}
	return []Reading{r}, err
}

// sameEnd is the relative distance within which the end of a run is a given equilibrium.
const sameEnd = 1e-3

// namedEnd returns the name of the spec's equilibrium at which the run ends, the claimed one if it
// fits, or else "".
func namedEnd(final *analysis.Case, x []float64, claimed string) string {
	var names []string
	for _, point := range final.Spec.Equilibria {
		if !equilibria.Fits(point, x) {
			continue
		}
		if point.Pick == "" || isPicked(final, point, x) {
			names = append(names, point.Name)
		}
	}
	if slices.Contains(names, claimed) {
		return claimed
	}
	return cmp.Or(names...)
}

func isPicked(c *analysis.Case, point *spec.NamedPoint, x []float64) bool {
	picked, err := equilibria.Called(c.Thoroughly(), point.Name)
	first := point.Positive[0]
	return err == nil && numeric.Close(picked[0].X[first], x[first], sameEnd)
}
