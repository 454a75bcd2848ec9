package quantity

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// tiedIndices is the relative gap within which two indices may come in either order. It is the
// accuracy of an index from a run.
const tiedIndices = runIndexNoise

// Ranking is the order of the parameters by the size of their index. Its word is a list of names.
var Ranking = &Kind{
	Form: spec.Form{
		Names: []string{"ranking(sensitivity)"}, Example: "ranking(sensitivity) or ranking(sensitivity, R1)",
		Arguments: []spec.Argument{spec.QuantityArgument}, Shape: spec.Order,
	},
	Read:     readRanking,
	Samples:  directionSamples,
	Phrase:   "the ranking of the parameters by the sensitivity of %1",
	Noun:     text("the ranking of the indices"),
	Sentence: rankingSentence,
}

// PRCCRanking is the same by the size of their PRCC. The audit reads it from the study.
var PRCCRanking = &Kind{
	Form:     spec.Form{Names: []string{"ranking(prcc)"}, Example: "ranking(prcc)", Shape: spec.Order, Statistic: true, Check: needsStudy},
	Phrase:   "the ranking of the parameters by PRCC",
	Noun:     text("the ranking by PRCC"),
	Sentence: rankingSentence,
}

func rankingSentence(_ *spec.Quantity, word string) (subject, predicate string) {
	return "the order of the parameters by size", "begins " + word
}

// A Ranked is a parameter's measure, whose size is known to lie from Low to High.
type Ranked struct {
	Name             string
	Value, Low, High float64
}

func readRanking(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error) {
	var list []Ranked
	for i, p := range c.Scenario.Parameters {
		// A parameter that follows others is ranked only if the paper ranks it.
		if c.IsDerived(i) && !slices.Contains(spec.SplitList(q.Asked), p.Name) {
			continue
		}
		readings, err := Read(c, &spec.Quantity{Kind: Sensitivity, Text: "the index of " + p.Name, Parameter: p.Name, Of: q.Of}, until)
		if err != nil {
			return nil, err
		}
		index := readings[0].Real()
		list = append(list, Ranked{p.Name, index, math.Abs(index) * (1 - tiedIndices), math.Abs(index) * (1 + tiedIndices)})
	}
	return []Reading{Rank(list, q.Asked)}, nil
}

// Rank reads the claimed order if no parameter is surely larger than one that the claim puts before
// it, and else the order by size.
func Rank(list []Ranked, claimed string) Reading {
	names := spec.SplitList(claimed)
	slices.SortStableFunc(list, func(a, b Ranked) int { return cmp.Compare(math.Abs(b.Value), math.Abs(a.Value)) })
	var leading, values []string
	for _, r := range list[:min(len(list), len(names)+1)] {
		leading = append(leading, r.Name)
		values = append(values, r.Name+" has "+printed.Format(r.Value, 4))
	}
	reading := Reading{Word: claimed, Because: strings.Join(values, ", ")}
	rest := slices.Clone(list)
	for _, name := range names {
		k := slices.IndexFunc(rest, func(r Ranked) bool { return r.Name == name })
		if k < 0 || slices.ContainsFunc(rest, func(r Ranked) bool { return r.Low > rest[k].High }) {
			reading.Word = strings.Join(leading[:min(len(leading), len(names))], ", ")
			break
		}
		rest = slices.Delete(rest, k, k+1)
	}
	return reading
}
