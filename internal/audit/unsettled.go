package audit

import (
	"errors"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/expr"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// readPrintedTails reads the entries that a claim gives of a limit, in a run that does not settle as a whole.
func (t *test) readPrintedTails(c *analysis.Case) ([]quantity.Reading, error) {
	var given []int
	for i := range c.N {
		if t.Is != nil && !t.Is[i].Omitted || t.Formula != nil && t.Formula[i].Node != nil {
			given = append(given, i)
		}
	}
	tails, err := quantity.Tails(c, variables(c, given)...)
	if err != nil {
		return nil, err
	}
	r := quantity.Numbers(0, tails.X...)
	r.X, r.Word = tails.X, tails.Word
	for k, i := range given {
		r.Values[i], r.Noise[i] = tails.Values[k], tails.Noise[k]
	}
	return []quantity.Reading{r}, nil
}

func variables(c *analysis.Case, states []int) (nodes []*expr.Node) {
	for _, i := range states {
		nodes = append(nodes, expr.Variable(c.Name(i)))
	}
	return nodes
}

// onlyInfectionEnds says why "the run ends disease-free" is not refuted by a run that cycles or grows:
// its infection does die out. Otherwise it returns nil.
func (t *test) onlyInfectionEnds(c *analysis.Case, got string) error {
	if t.Word != spec.DFE || c.Infected == nil || got != fate.Oscillates && got != fate.Unbounded {
		return nil
	}
	tails, err := quantity.Tails(c, variables(c, c.Infected)...)
	if err != nil || slices.ContainsFunc(tails.Values, func(z complex128) bool { return z != 0 }) {
		return nil
	}
	return errors.New("the infection dies out, but the rest of the model " + quantity.Predicate(got) +
		". If the paper says only the first, write `of: limit." + c.Name(c.Infected[0]) + ", is: 0`")
}

// asLimit tries an entry of a missing endemic equilibrium as a limit, where the population grows
// without bound and a share of it can still settle. It returns the trial if that holds.
func (t *test) asLimit(failed trial) *trial {
	if failed.comparison != nil || !t.Of.IsEntry() || t.Of.Point != spec.Endemic || t.Scenario.Initial == nil {
		return nil
	}
	if end, err := runs.Limit(t.own); err != nil || end.Kind != fate.Unbounded || len(t.own.Uses(t.Of.Subject).States) < 2 {
		return nil
	}
	other := *t
	other.read = func(c *analysis.Case) ([]quantity.Reading, error) {
		r, err := quantity.Tails(c, t.Of.Subject)
		return []quantity.Reading{r}, err
	}
	if r := other.try(t.own, nil); r.outcome == holds {
		return &r
	}
	return nil
}
