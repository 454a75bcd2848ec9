package quantity

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

const (
	// averageNoise is the relative error of a mean over the period, and of what is computed from it.
	averageNoise = 1e-8
	// periodicNoise is that of an index or a critical value of a periodic R0.
	periodicNoise = 1e-6
	// lostMultiplier is the share of the largest multiplier below which one may be only rounding.
	lostMultiplier = 1e-9
)

// R0Averaged is the R0 of the equations averaged over their period.
var R0Averaged = &Kind{
	Form:    spec.Form{Names: []string{"R0_averaged"}, Example: "R0_averaged"},
	Turning: 1,
	Phrase:  "R0 of the averaged equations",
	Read: func(c *analysis.Case, _ *spec.Quantity, _ float64) ([]Reading, error) {
		r0, err := generation.Averaged(c)
		return single(averageNoise, r0, err)
	},
}

// Multipliers are the Floquet multipliers of the disease-free cycle, or of one block of its states.
var Multipliers = &Kind{
	Form:      spec.Form{Names: []string{"multipliers"}, Example: "multipliers(dfe)", Arguments: atBlock, Required: 1, Shape: spec.List, Complex: true},
	Unordered: true,
	Turning:   1,
	Steps:     searchSteps,
	Phrase:    "the Floquet multipliers at %1%2",
	Noun:      nounAt("the Floquet multipliers"),
	Symbol:    "μ",
	Read:      readMultipliers,
}

func readMultipliers(c *analysis.Case, q *spec.Quantity, _ float64) ([]Reading, error) {
	if !c.IsPeriodic() || q.Point != spec.DFE {
		return nil, errors.New("only the disease-free cycle of a model with a period has its Floquet multipliers computed")
	}
	cycle, err := equilibria.DiseaseFreeCycle(c)
	if err != nil {
		return nil, err
	}
	exponents, err := stability.Exponents(c, cycle.Orbit, structure.Subspace{Active: q.Block})
	if err != nil {
		return nil, err
	}
	r := Reading{Values: make([]complex128, len(q.Block)), Noise: make([]float64, len(q.Block)), Estimated: true}
	for k := range r.Values {
		if k >= len(exponents) {
			r.Noise[k] = lostMultiplier * cmplx.Abs(r.Values[0])
			continue
		}
		r.Values[k] = cmplx.Exp(exponents[k].Value * complex(cycle.Period, 0))
		r.Noise[k] = cmplx.Abs(r.Values[k]) * exponents[k].Error * cycle.Period
	}
	if slices.ContainsFunc(r.Values, cmplx.IsInf) {
		return nil, errors.New("the largest Floquet multiplier is too large to write as a number")
	}
	return []Reading{r}, nil
}

func readPeriodicR0(c *analysis.Case) ([]Reading, error) {
	ratio, err := generation.Periodic(c)
	if err != nil {
		return nil, err
	}
	r := Numbers(0, ratio.Value)
	r.Noise[0], r.Estimated = ratio.Error, c.Thorough
	return atDiseaseFree(c, r), nil
}

func periodicIndex(c *analysis.Case, q *spec.Quantity, index float64) ([]Reading, error) {
	if math.IsNaN(index) {
		return nil, errors.New(q.Parameter + " cannot move without spoiling the period, or R0 does not vary smoothly with it")
	}
	return atDiseaseFree(c, Index(index, periodicNoise/leastIndex)), nil
}

// readOnCycle reads q along the disease-free cycle of a periodic model, if it has a meaning there.
func readOnCycle(c *analysis.Case, q *spec.Quantity) ([]Reading, error) {
	cycle, err := equilibria.DiseaseFreeCycle(c)
	if err != nil {
		return nil, err
	}
	read := KindOf(q).ReadOnCycle
	if read == nil {
		return nil, errors.New("the equations are periodic, so they have no one Jacobian; stability(dfe) and multipliers(dfe) go by Floquet theory")
	}
	r, err := read(c, q, cycle)
	r.X = cycle.Fixed()
	return []Reading{r}, err
}

func errMoves(c *analysis.Case, state int) error {
	return fmt.Errorf("without infection %s moves with the seasons, so it has no one disease-free value", c.Name(state))
}

func pointOnCycle(c *analysis.Case, _ *spec.Quantity, cycle *equilibria.Cycle) (Reading, error) {
	if i := slices.IndexFunc(c.States(), cycle.Moves); i >= 0 {
		return Reading{}, errMoves(c, i)
	}
	return Numbers(rootNoise, cycle.Fixed()...), nil
}

func entryOnCycle(c *analysis.Case, q *spec.Quantity, cycle *equilibria.Cycle) (Reading, error) {
	uses := c.Uses(q.Subject)
	if k := slices.IndexFunc(uses.States, cycle.Moves); k >= 0 {
		return Reading{}, errMoves(c, uses.States[k])
	}
	if uses.Time {
		return Reading{}, errors.New(q.Subject.String() + " depends on time, so it has no one disease-free value")
	}
	return evaluate(c, q.Subject, 0, cycle.Fixed(), rootNoise)
}

func stabilityOnCycle(_ *analysis.Case, q *spec.Quantity, cycle *equilibria.Cycle) (Reading, error) {
	l, err := cycle.Stability()
	if err != nil {
		return Reading{}, err
	}
	logarithm := real(l.Leading) * cycle.Period
	size := printed.Format(math.Exp(logarithm), 4)
	if math.Abs(logarithm) > maxLogarithm {
		size = "exp(" + printed.Format(logarithm, 4) + ")"
	}
	return Reading{Word: l.Verdict, Because: "its largest Floquet multiplier is " + size}, checkDecided(q.Asked, l.Verdict)
}

// maxLogarithm is that of the largest multiplier that is written out.
const maxLogarithm = 700

// diedOut is the share of their start below which the infected have gone, where the cycle is stable.
const diedOut = 1e-3

// SeasonalEnd says whether infection outlasts a periodic run that goes on oscillating, as papers do
// with "endemic" and "disease-free". It is "" if that is not clear.
func SeasonalEnd(c *analysis.Case, end *fate.Fate) string {
	cycle, err := equilibria.DiseaseFreeCycle(c.At(end.P))
	if err != nil {
		return ""
	}
	l, err := cycle.Stability()
	var left, start float64
	for _, i := range c.Infected {
		left, start = left+math.Abs(end.X[i]), start+c.Initial(c.P)[i]
	}
	switch {
	case left == 0, err == nil && l.Verdict == stability.Stable && left < diedOut*start:
		return spec.DFE
	case err == nil && l.Verdict == stability.Unstable:
		return spec.Endemic
	}
	return ""
}
