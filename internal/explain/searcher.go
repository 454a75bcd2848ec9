package explain

import (
	"cmp"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/audit"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// searchBudget bounds the whole search for parameter slips in one paper, in Newton steps of a small model.
const searchBudget = 1_500_000

// A searcher looks for other parameter values under which the printed numbers hold.
type searcher struct {
	*explainer
	numbers []*audit.Judgement // the claims that print values, decided either way
	words   []*audit.Judgement // and those that are tried only on the best slips
	targets []*audit.Judgement // the numbers that diverge, the cheap and informative first

	only   []string // if not nil, the only parameters that may move
	trials map[*spec.Scenario]*trial
	pool   []*slip
	known  map[*spec.Scenario][]way
	tried  map[string]bool
	budget int
}

func (e *explainer) newSearcher() *searcher {
	s := &searcher{explainer: e, trials: map[*spec.Scenario]*trial{}, known: map[*spec.Scenario][]way{}, tried: map[string]bool{}, budget: searchBudget}
	costlyDiverges := slices.ContainsFunc(e.all, func(j *audit.Judgement) bool { return j.Verdict == result.Diverges && isCostly(j) && !e.isDiagnosed(j) })
	for _, j := range e.all {
		switch {
		case j.Verdict == result.Undecided || !isAboutOneCase(j.Source):
		case j.Source.Word != "" || isCostly(j) && !costlyDiverges:
			s.words = append(s.words, j)
		default:
			s.numbers = append(s.numbers, j)
		}
	}
	s.numbers = slices.DeleteFunc(slices.Clone(s.numbers), s.isOnlyInfeasible)
	for _, j := range s.numbers {
		if j.Verdict == result.Diverges && slices.ContainsFunc(j.Source.Is, isMeasured) {
			s.targets = append(s.targets, j)
		}
	}
	slices.SortStableFunc(s.targets, func(a, b *audit.Judgement) int {
		return cmp.Or(truth(a.Source.Of.NeedsRun())-truth(b.Source.Of.NeedsRun()), cmp.Compare(atStake(b), atStake(a)))
	})
	return s
}

// isAboutOneCase reports a claim on a scenario's own values, which other values could repair.
func isAboutOneCase(c *spec.Claim) bool {
	if quantity.IsFitted(c.Of) { // an estimate comes from the data, whatever the table of parameters says
		return false
	}
	form := c.Of.Syntax()
	return c.Formula == nil && c.When.Node == nil && !c.Possible && !form.OverStates && !form.Statistic && !form.General
}

// isCostly reports a printed number that takes a run or a search to read.
func isCostly(j *audit.Judgement) bool {
	const searchSteps = 50 // well above an eigenvalue problem
	return j.Source.Is != nil && (j.Source.Of.NeedsRun() || quantity.Steps(j.Source.Of) > searchSteps)
}

// isOnlyInfeasible reports a point that solves the equations as they stand, and so needs no other values.
func (s *searcher) isOnlyInfeasible(j *audit.Judgement) bool {
	if j.Comparison != nil {
		return false
	}
	r := s.retry(j, s.Case(j.Source.Scenario).P)
	return r.all > 0 && r.whole()
}

// smallModelCost is the Cost of a model whose Newton step counts as one.
const smallModelCost = 200

// spend charges the budget for that many Newton steps of a model.
func (s *searcher) spend(c *analysis.Case, steps int) {
	s.budget -= steps * (1 + c.Cost()/smallModelCost)
}

func (s *searcher) exhausted() bool { return s.budget < 0 || s.ctx.Err() != nil }

// movable lists the parameters of a scenario that bear on anything.
func (s *searcher) movable(scenario *spec.Scenario) (indices []int) {
	c := s.Case(scenario)
	nodes := slices.Concat(c.Equations(), c.Setting())
	if s.published != nil {
		nodes = append(nodes, s.Spec.R0.Published.Node)
	}
	for i, reached := range c.Reaches(nodes...) {
		if reached && (s.only == nil || slices.Contains(s.only, scenario.Parameters[i].Name)) {
			indices = append(indices, i)
		}
	}
	return indices
}

// apply returns a scenario's parameters with some changed, or nil if that is not admissible. A
// change to the table reaches the scenarios that do not override it; one to a scenario, only that.
func (s *searcher) apply(scenario *spec.Scenario, names []string, values []float64, only *spec.Scenario) []float64 {
	own := s.Case(scenario)
	p := slices.Clone(own.P)
	if only != nil && only != scenario && only != scenario.Base {
		return p
	}
	for k, name := range names {
		i := scenario.Parameter(name)
		if i < 0 {
			continue
		}
		row := scenario.Parameters[i]
		if overrides := only == nil && row.Own || only != scenario && row.Held; !overrides {
			own.SetAll(p, []int{i}, values[k:k+1])
		}
	}
	if !structure.Admissible(own.Model, p) {
		return nil
	}
	return p
}
