// Package quantity describes each kind of thing that a claim can be about, once: how it is written,
// how it is computed, what it costs, when a difference in it changes a conclusion, and how it is
// worded. Verdicts, samples, explanations, uncertainty and the reports work from these descriptions.
package quantity

import (
	"cmp"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/spec"
)

// table lists every kind, in the order in which an error message offers them.
var table = []spec.Kind{
	R0, NamedNumber, Arithmetic, In, Point, Count, Eigenvalues, Jacobian, Charpoly, Stability, Sensitivity, Derivative, Ranking, Trend,
	Peak, PeakTime, ValueAt, Integral, TimeWhen, Rate, Positivity, Invariant, F, V, InverseV, NextGeneration, R0Averaged, Multipliers,
	Direction, CentreA, CentreB, Critical, Fold, Hopf, PRCC, PRCCRanking, Picture,
	Fitted, SSE, RMSE, R2,
	Cost, Adjoint, Optimal,
}

func init() { spec.Register(table...) }

// A Kind is one sort of quantity.
type Kind struct {
	spec.Form

	// Read computes it. Where it has several values, the one that a paper most likely means is first.
	// A search along a run ends at until, if that is not 0. It may be nil if ReadAt is not.
	Read func(c *analysis.Case, q *spec.Quantity, until float64) ([]Reading, error)
	// ReadAt computes it at a given equilibrium.
	ReadAt func(c *analysis.Case, q *spec.Quantity, e *equilibria.Equilibrium) (Reading, error)
	// ReadOnCycle computes it along the disease-free cycle of a periodic model, if it has a meaning there.
	ReadOnCycle func(c *analysis.Case, q *spec.Quantity, cycle *equilibria.Cycle) (Reading, error)
	// ReadState computes one that is OverStates at x. The inputs are the parameters and then R0.
	ReadState func(c *analysis.Case, q *spec.Quantity, inputs, x []float64) (Reading, error)

	// Samples is the most at which a formula or a theorem is tested, if it needs a limit of its own.
	Samples int
	// Steps is roughly the Newton steps that one reading takes, beyond finding its equilibrium.
	Steps int

	// Turning is the value whose crossing changes a conclusion: 1 for R0, and else 0, for a sign.
	Turning float64
	// Whole numbers are exact, so one that equals a strict bound breaks it.
	Whole bool
	// Unordered entries may be printed in any order.
	Unordered bool

	// Phrase names it in a report, with %1 and %2 for its arguments.
	Phrase string
	// Noun names it briefly, in a headline. The default is the spec's own text.
	Noun func(q *spec.Quantity) string
	// Label names it on an axis, before its subject. It may be nil.
	Label func(q *spec.Quantity) string
	// Symbol numbers the entries of a List, as in λ1.
	Symbol string
	// Sentence says that it is a word, as a subject and a predicate.
	Sentence func(q *spec.Quantity, word string) (subject, predicate string)
	// Contrast ends the sentence of a reading whose word is not the one claimed.
	Contrast func(q *spec.Quantity, r Reading, claimed string) string
}

// KindOf returns the description of q.
func KindOf(q *spec.Quantity) *Kind { return q.Kind.(*Kind) }

const (
	// runSamples limits the samples of anything read off a run, each of which costs a whole run.
	runSamples = 30
	// searchSteps is the cost of a quick search for equilibria, or for a critical value.
	searchSteps = 60
	// sweepSteps is the cost of a whole bifurcation diagram, or of the five runs of an index.
	sweepSteps = 5000
	// matrixSteps is the cost of an eigenvalue problem.
	matrixSteps = 4
)

// Samples returns how many samples a claim about q gets, of the most that the model can afford.
func Samples(q *spec.Quantity, most int) int {
	q.Walk(func(part *spec.Quantity) { most = min(most, cmp.Or(KindOf(part).Samples, most)) })
	switch {
	case q.Asked == GloballyStable:
		return min(most, globalSamples)
	case q.Asked == Unique:
		return min(most, countSamples)
	case q.NeedsRun():
		return min(most, runSamples)
	}
	return most
}

// Steps returns roughly the Newton steps that one reading of q takes, apart from its runs and its
// own equilibrium.
func Steps(q *spec.Quantity) int {
	steps := KindOf(q).Steps
	for _, term := range q.Terms {
		steps += Steps(term) + searchSteps
	}
	switch {
	case q.Of == nil:
	case q.Scenario != nil:
		steps += Steps(q.Of) + searchSteps
	case q.Of.NeedsRun():
		steps += sweepSteps
	case q.Of.IsSearched():
		steps += searchSteps
	}
	return steps
}
