package explain

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"epirepro/internal/audit"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// searchBudget bounds the whole search for parameter slips in one paper.
const searchBudget = 1_500_000

// slips looks for changes of one parameter, then two, then three, for as long as some printed
// value has no strong explanation.
func (e *explainer) slips(diverging []*audit.Judgement) {
	s := &searcher{explainer: e, worlds: map[*spec.Scenario]*world{}, known: map[*spec.Scenario][]way{}, tried: map[string]bool{}, budget: searchBudget}
	var targets []*audit.Judgement
	costlyDiverges := slices.ContainsFunc(diverging, isCostly)
	for _, j := range e.all {
		switch c := j.Source; {
		case j.Verdict == result.Undecided || c.Formula != nil || c.When.Node != nil || c.Of.OverStates() || c.Of.Syntax().Statistic:
		case c.Word != "" || isCostly(j) && !costlyDiverges: // these are tried only on the best slips
			s.words = append(s.words, j)
		default:
			if s.numbers = append(s.numbers, j); j.Verdict == result.Diverges && slices.ContainsFunc(c.Is, isMeasured) {
				targets = append(targets, j)
			}
		}
	}
	// A point that solves the equations as they stand, and is only infeasible, needs no other values.
	solved := func(j *audit.Judgement) bool {
		if j.Comparison != nil {
			return false
		}
		r := s.retry(j, s.Case(j.Source.Scenario).P)
		return r.all > 0 && r.whole()
	}
	targets = slices.DeleteFunc(targets, solved)
	s.numbers = slices.DeleteFunc(s.numbers, solved)
	// The cheap and informative go first, so that the costly are often explained before their turn.
	slices.SortStableFunc(targets, func(a, b *audit.Judgement) int {
		return cmp.Or(truth(a.Source.Of.NeedsRun())-truth(b.Source.Of.NeedsRun()), cmp.Compare(atStake(b), atStake(a)))
	})
	for size := 1; size <= 3; size++ {
		for _, j := range targets {
			if !s.settled(j) && !s.explained(j) && atStake(j) >= float64(3*(size-1)) {
				s.fitClaim(j, size)
			}
		}
		for _, scenario := range e.Spec.Scenarios {
			open := slices.DeleteFunc(slices.Clone(targets), func(j *audit.Judgement) bool { return j.Source.Scenario != scenario || s.settled(j) })
			if len(open) > 0 && !s.explained(open...) {
				s.fitScenario(scenario, open, size)
			}
		}
	}
	s.fitPictures()
	s.offer(diverging)
}

// isCostly reports a printed number that takes a run or a search to read.
func isCostly(j *audit.Judgement) bool {
	const searchSteps = 50 // well above an eigenvalue problem
	return j.Source.Is != nil && (j.Source.Of.NeedsRun() || quantity.Steps(j.Source.Of) > searchSteps)
}

// explained reports that one slip, beyond doubt, accounts for all of these claims.
func (s *searcher) explained(claims ...*audit.Judgement) bool {
	return slices.ContainsFunc(s.pool, func(c *slip) bool {
		return c.score >= 2*strongBy && c.breaks == nil && !slices.ContainsFunc(claims, func(j *audit.Judgement) bool { return c.repairs[j] == nil })
	})
}

// atStake is the digits that explaining a claim would account for.
func atStake(j *audit.Judgement) (digits float64) {
	for i := range j.Source.Is {
		digits += surprise(j, i)
	}
	return digits
}

// movable lists the parameters of a scenario that bear on anything.
func (s *searcher) movable(scenario *spec.Scenario) (indices []int) {
	c := s.Case(scenario)
	nodes := slices.Concat(c.Equations(), c.Setting())
	if s.Published() != nil {
		nodes = append(nodes, s.Spec.R0.Published.Node)
	}
	for i, reached := range c.Reaches(nodes...) {
		if reached {
			indices = append(indices, i)
		}
	}
	return indices
}

// subsets lists the ways to choose from the parameters, unless they are too many.
func subsets(indices []int, size int) (sets [][]int) {
	if len(indices) < size || size > 1 && combin.GeneralizedBinomial(float64(len(indices)), float64(size)) > 30_000 {
		return nil
	}
	sets = combin.Combinations(len(indices), size)
	for _, set := range sets {
		for k := range set {
			set[k] = indices[set[k]]
		}
	}
	return sets
}

func nameAll(scenario *spec.Scenario, indices []int) (names []string) {
	for _, i := range indices {
		names = append(names, scenario.Parameters[i].Name)
	}
	return names
}

// fitClaim fits parameters to one claim alone.
func (s *searcher) fitClaim(j *audit.Judgement, size int) {
	c := j.Source
	movable := s.movable(c.Scenario)
	if audit.Point(c.Of, c.Is) != nil && c.Of.Point != spec.Limit {
		s.fitEquilibrium(c, movable, size)
	}
	for _, by := range s.ways(c) {
		for _, set := range subsets(movable, size) {
			if s.exhausted() || size == 3 {
				break
			}
			f, own := s.against([]*audit.Judgement{j}, by, nameAll(c.Scenario, set), c.Scenario), s.Case(c.Scenario).P
			if size == 1 {
				s.fitSet(c.Scenario, set, f, own)
			} else if a, b := own[set[0]], own[set[1]]; a != b && len(movable) <= 40 {
				if misses, _ := f([]float64{b, a}); misses != nil && 3*within(misses, 1) >= 2*len(misses) {
					s.consider(c.Scenario, set, []guess{{value: b, cost: 0.2, why: swappedRows}, {value: a, why: swappedRows}})
				}
			}
		}
	}
}

const swappedRows = "two rows swapped"

// fitEquilibrium tries the sets of parameters that appear in the equations that the printed point fails.
func (s *searcher) fitEquilibrium(c *spec.Claim, movable []int, size int) {
	own := s.Case(c.Scenario)
	misses, _ := s.residuals(c, nil)(nil)
	var failing [][]bool
	for i, miss := range misses {
		if math.Abs(miss) > 1 {
			failing = append(failing, own.Reaches(own.Equations()[i]))
		}
	}
	for _, set := range subsets(movable, size) {
		untouched := 0
		for _, reaches := range failing {
			untouched += truth(!slices.ContainsFunc(set, func(i int) bool { return reaches[i] }))
		}
		idle := slices.ContainsFunc(set, func(i int) bool {
			return !slices.ContainsFunc(failing, func(reaches []bool) bool { return reaches[i] })
		})
		if untouched <= len(failing)/4*truth(size == 1) && !idle && !s.exhausted() {
			s.fitSet(c.Scenario, set, s.residuals(c, set), own.P)
		}
	}
}

// fitScenario fits parameters to all of a scenario's printed values at once. Of larger sets it tries
// those that do best when the misfit is taken to be linear.
func (s *searcher) fitScenario(scenario *spec.Scenario, open []*audit.Judgement, size int) {
	claims := slices.DeleteFunc(slices.Clone(s.numbers), func(j *audit.Judgement) bool {
		return j.Source.Scenario != scenario || j.Source.Of.NeedsRun() && len(open) > 2 || s.settled(j) || j.Comparison == nil && j.Source.Of.Point != spec.Endemic
	})
	stake := 0.0
	for _, j := range open {
		stake += atStake(j)
	}
	if stake < 3*float64(size) || len(claims) < 2 && size == 1 {
		return
	}
	movable, own := s.movable(scenario), s.Case(scenario).P
	sets := subsets(movable, size)
	if keep := []int{0, 0, 45, 12}[size]; size > 1 && len(sets) > keep {
		values := make([]float64, len(movable))
		for k, i := range movable {
			values[k] = own[i]
		}
		sets = likeliest(sets, movable, values, s.against(claims, computed, nameAll(scenario, movable), scenario), keep)
	}
	for _, set := range sets {
		s.fitSet(scenario, set, s.against(claims, computed, nameAll(scenario, set), scenario), own)
	}
	// A slip that explains some of the claims may be part of one that explains them all.
	parts := slices.DeleteFunc(slices.Clone(s.pool), func(c *slip) bool { return c.from != scenario || len(c.names) != size-1 || c.score < 0 })
	slices.SortStableFunc(parts, better)
	for _, part := range parts[:min(len(parts), 3)] {
		start := s.apply(scenario, part.names, part.values(), scenario)
		for _, set := range subsets(movable, size) {
			names := nameAll(scenario, set)
			if start != nil && !s.explained(open...) && !slices.ContainsFunc(part.names, func(name string) bool { return !slices.Contains(names, name) }) {
				s.fitSet(scenario, set, s.against(claims, computed, names, scenario), start)
			}
		}
	}
}

// likeliest returns the sets that leave the least misfit, to first order.
func likeliest(sets [][]int, movable []int, values []float64, f misfit, keep int) [][]int {
	target, relative := f(values)
	columns := map[int][]float64{}
	for k, i := range movable {
		moved := slices.Clone(values)
		moved[k] *= 1.0001
		if columns[i], _ = f(moved); target == nil || len(columns[i]) != len(target) {
			return nil
		}
		floats.Sub(columns[i], target)
		floats.Mul(columns[i], relative)
		floats.Scale(1e4, columns[i])
	}
	floats.Mul(target, relative)
	type ranked struct {
		set  []int
		left float64
	}
	var list []ranked
	for _, set := range sets {
		var chosen [][]float64
		for _, i := range set {
			chosen = append(chosen, columns[i])
		}
		if step := leastSquares(chosen, target); step != nil {
			left := slices.Clone(target)
			for k, column := range chosen {
				floats.AddScaled(left, -step[k], column)
			}
			list = append(list, ranked{set, floats.Norm(left, 2) + 0.01*floats.Norm(step, 1)})
		}
	}
	slices.SortStableFunc(list, func(a, b ranked) int { return cmp.Compare(a.left, b.left) })
	sets = nil
	for _, r := range list[:min(keep, len(list))] {
		sets = append(sets, r.set)
	}
	return sets
}
