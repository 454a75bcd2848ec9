package quantity

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/expr"
	"epirepro/internal/spec"
)

// What an equilibrium can be said to do.
const (
	Exists  = "exists"
	None    = "none"
	Unique  = "unique"
	several = "several"
)

// Point is a whole state: an equilibrium, or the end of the run.
var Point = &Kind{
	Form: spec.Form{
		Names: []string{spec.DFE, spec.Endemic, spec.Limit}, Example: "endemic or endemic.I",
		Shape: spec.Tuple, Entry: Entry, Words: pointWords,
		Synonyms: map[string]string{
			"exist": Exists, "does not exist": None, "absent": None, "exists and is unique": Unique, "exactly one": Unique,
			"disease free": spec.DFE, "extinction": spec.DFE, "dies out": spec.DFE, "persists": spec.Endemic,
			"periodic": fate.Oscillates, "limit cycle": fate.Oscillates, "cycle": fate.Oscillates, "oscillating": fate.Oscillates,
		},
	},
	Read:        readPoint,
	ReadOnCycle: pointOnCycle,
	ReadAt: func(_ *analysis.Case, _ *spec.Quantity, e *equilibria.Equilibrium) (Reading, error) {
		return Numbers(rootNoise, e.State()...), nil
	},
	Noun:     pointNoun,
	Sentence: pointSentence,
	Contrast: func(q *spec.Quantity, _ Reading, claimed string) string {
		if claimed == None {
			return ""
		}
		return ", where the paper says that it " + Predicate(claimed)
	},
}

// Entry is an expression at a point, such as endemic.I.
var Entry = &Kind{
	Read: func(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
		if q.Point == spec.Limit {
			return readLimitEntry(c, q)
		}
		return readAtEquilibria(c, q)
	},
	ReadAt: func(c *analysis.Case, q *spec.Quantity, e *equilibria.Equilibrium) (Reading, error) {
		return evaluate(c, q.Subject, 0, e.State(), rootNoise)
	},
	ReadOnCycle: entryOnCycle,
	Noun:        func(q *spec.Quantity) string { return q.Subject.String() + " at " + pointNoun(q) },
	Label:       func(q *spec.Quantity) string { return wordingOf(q.Point).adjective },
}

type pointWording struct{ phrase, noun, adjective string }

var pointWordings = map[string]pointWording{
	spec.DFE:     {"the disease-free state", "the disease-free point", "disease-free"},
	spec.Endemic: {"the endemic equilibrium", "the endemic point", "endemic"},
	spec.Limit:   {"the long-run state", "the end of the run", "final"},
}

// wordingOf words a point. One that the spec names goes by that name.
func wordingOf(point string) pointWording {
	return cmp.Or(pointWordings[point], pointWording{point, point, point})
}

func pointNoun(q *spec.Quantity) string { return wordingOf(q.Point).noun }

func pointInWords(point, entry string) string {
	switch {
	case entry == "":
		return wordingOf(point).phrase
	case point == spec.Limit:
		return entry + " in the long run"
	}
	return entry + " at " + wordingOf(point).phrase
}

func pointWords(s *spec.Spec, q *spec.Quantity) []string {
	switch q.Point {
	case spec.DFE:
		return nil
	case spec.Limit:
		list := []string{spec.DFE, spec.Endemic, fate.Oscillates, fate.Unbounded}
		for _, point := range s.Equilibria {
			list = append(list, point.Name)
		}
		return list
	}
	return []string{Exists, None, Unique}
}

func pointSentence(q *spec.Quantity, word string) (subject, predicate string) {
	if q.Point == spec.Limit {
		return "the run from the initial state", Predicate(word)
	}
	if q.Point != spec.Endemic {
		return "an equilibrium " + q.Point, Predicate(word)
	}
	return "an endemic equilibrium", Predicate(word)
}

// Predicate says what a run or an equilibrium does, for each word that it can be.
func Predicate(word string) string {
	predicates := map[string]string{
		spec.DFE: "settles with no infection", spec.Endemic: "settles with infection", analysis.Unclassified: "settles",
		fate.Oscillates: "oscillates", fate.Unbounded: "grows without bound", Exists: "exists", None: "was not found",
		Unique: "exists and is unique", several: "exists, but is not the only one",
	}
	return cmp.Or(predicates[word], "settles at "+word)
}

func readPoint(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
	if q.Point == spec.Limit {
		return readLimit(c, q)
	}
	if q.Asked == Unique {
		return readUnique(c, q)
	}
	readings, err := readAtEquilibria(c, q)
	if err != nil || c.IsPeriodic() || readings[0].At.Rests {
		return readings, err
	}
	// Infection is still made at the disease-free state, so the least infected equilibrium stands in.
	all, _ := equilibria.All(c)
	i := slices.IndexFunc(all, (*equilibria.Equilibrium).Feasible)
	if i < 0 {
		return nil, analysis.Absence("the disease-free state is not an equilibrium, and the search found no feasible one")
	}
	r, err := ReadAt(c, q, all[i])
	r.Instead = true
	return []Reading{r}, err
}

// evaluate reads an expression at a state that has that relative error, and NaN for a counter.
func evaluate(c *analysis.Case, subject *expr.Node, t float64, x []float64, noise float64) (Reading, error) {
	for _, i := range c.Uses(subject).States {
		if math.IsNaN(x[i]) {
			return Reading{}, errors.New(c.Name(i) + " only adds up a flow, and keeps growing while the other states rest")
		}
	}
	machine := c.Program(subject).Machine(c.P)
	defer machine.Release()
	var value, gross [1]float64
	machine.Run(t, x, value[:])
	machine.Gross(gross[:])
	return Reading{Values: []complex128{complex(value[0], 0)}, Noise: []float64{noise * gross[0]}}, nil
}
