package explain

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"epirepro/internal/audit"
	"epirepro/internal/spec"
)

const (
	mostChanged = 3 // parameters in one slip; more could be made to fit anything
	// digitsPerChange is about what one more changed parameter costs, so fewer at stake cannot pay for it.
	digitsPerChange = 3
	maxSets         = 30_000 // of parameters to rank
	maxSwapped      = 40     // parameters among which every pair is swapped
	partsExtended   = 3      // the best slips that are tried with one more parameter
)

// setsFitted is how many of the likeliest pairs and triples are fitted in full.
var setsFitted = map[int]int{2: 45, 3: 12}

// searchSlips looks for changes of one parameter, then two, up to a limit, for as long as some
// printed value has no strong explanation.
func (s *searcher) searchSlips(most int) {
	s.tryOtherScenarios()
	for size := 1; size <= most; size++ {
		for _, j := range s.targets {
			if !s.settled(j) && !s.explained(j) && atStake(j) >= float64(digitsPerChange*(size-1)) {
				s.fitClaim(j, size)
			}
		}
		for _, scenario := range s.Spec.Scenarios {
			open := slices.DeleteFunc(slices.Clone(s.targets), func(j *audit.Judgement) bool { return j.Source.Scenario != scenario || s.settled(j) })
			if len(open) > 0 && !s.explained(open...) {
				s.fitScenario(scenario, open, size)
			}
		}
	}
}

// explained reports that one slip, beyond doubt, accounts for all of these claims.
func (s *searcher) explained(claims ...*audit.Judgement) bool {
	return slices.ContainsFunc(s.pool, func(c *slip) bool {
		missesOne := slices.ContainsFunc(claims, func(j *audit.Judgement) bool { return c.repairs[j] == nil })
		return c.score >= 2*strongBy && c.breaks == nil && !missesOne
	})
}

// subsets lists the ways to choose from the parameters, unless they are too many.
func subsets(indices []int, size int) (sets [][]int) {
	if len(indices) < size || size > 1 && choices(len(indices), size) > maxSets {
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

func choices(n, k int) float64 { return combin.GeneralizedBinomial(float64(n), float64(k)) }

func nameAll(scenario *spec.Scenario, indices []int) (names []string) {
	for _, i := range indices {
		names = append(names, scenario.Parameters[i].Name)
	}
	return names
}

// fitClaim fits parameters to one claim alone: one freely, or two by swapping them.
func (s *searcher) fitClaim(j *audit.Judgement, size int) {
	c := j.Source
	movable, own := s.movable(c.Scenario), s.Case(c.Scenario).P
	if audit.Point(c.Of, c.Is) != nil && c.Of.Point != spec.Limit {
		s.fitEquilibrium(c, movable, size)
	}
	if size > 2 || size == 2 && len(movable) > maxSwapped {
		return
	}
	for _, by := range s.ways(c) {
		for _, set := range subsets(movable, size) {
			if s.exhausted() {
				return
			}
			f := s.against([]*audit.Judgement{j}, by, nameAll(c.Scenario, set), c.Scenario)
			if size == 1 {
				s.fitSet(c.Scenario, set, f, own)
			} else {
				s.trySwap(c.Scenario, set, f)
			}
		}
	}
}

const (
	swappedRows = "two rows swapped"
	swapCost    = 0.2 // the pair is paid for as any two parameters are, and the values are the paper's
)

func (s *searcher) trySwap(scenario *spec.Scenario, pair []int, f misfit) {
	own := s.Case(scenario).P
	a, b := own[pair[0]], own[pair[1]]
	if a == b {
		return
	}
	if misses, _ := f([]float64{b, a}); misses != nil && mostlyWithin(misses, 1) {
		s.consider(scenario, pair, []guess{{value: b, cost: swapCost, why: swappedRows}, {value: a, why: swappedRows}})
	}
}

// fitEquilibrium tries the sets of parameters that appear in the equations that the printed point
// fails. One parameter may leave a quarter of those untouched, since an entry may be wrong too.
func (s *searcher) fitEquilibrium(c *spec.Claim, movable []int, size int) {
	own := s.Case(c.Scenario)
	misses, _ := s.residuals(c, nil)(nil)
	var failing [][]bool // for each such equation, the parameters in it
	for i, miss := range misses {
		if math.Abs(miss) > 1 {
			failing = append(failing, own.Reaches(own.Equations()[i]))
		}
	}
	allowed := 0
	if size == 1 {
		allowed = len(failing) / 4
	}
	isIdle := func(i int) bool {
		return !slices.ContainsFunc(failing, func(reaches []bool) bool { return reaches[i] })
	}
	for _, set := range subsets(movable, size) {
		untouched := 0
		for _, reaches := range failing {
			untouched += truth(!slices.ContainsFunc(set, func(i int) bool { return reaches[i] }))
		}
		if untouched <= allowed && !slices.ContainsFunc(set, isIdle) && !s.exhausted() {
			s.fitSet(c.Scenario, set, s.residuals(c, set), own.P)
		}
	}
}

// fitScenario fits parameters to all of a scenario's printed values at once. Of larger sets it tries
// those that do best when the misfit is taken to be linear.
func (s *searcher) fitScenario(scenario *spec.Scenario, open []*audit.Judgement, size int) {
	claims := slices.DeleteFunc(slices.Clone(s.numbers), func(j *audit.Judgement) bool {
		needlessRun := j.Source.Of.NeedsRun() && len(open) > 2
		hasNoValue := j.Comparison == nil && j.Source.Of.Point != spec.Endemic
		return j.Source.Scenario != scenario || needlessRun || hasNoValue || s.settled(j)
	})
	if atStake(open...) < float64(digitsPerChange*size) || len(claims) < 2 && size == 1 {
		return
	}
	misfitIn := func(set []int) misfit { return s.against(claims, computed, nameAll(scenario, set), scenario) }
	movable, own := s.movable(scenario), s.Case(scenario).P
	sets := subsets(movable, size)
	if size > 1 && len(sets) > setsFitted[size] {
		sets = likeliest(sets, movable, own, misfitIn(movable), setsFitted[size])
	}
	for _, set := range sets {
		s.fitSet(scenario, set, misfitIn(set), own)
	}
	// A slip that explains some of the claims may be part of one that explains them all.
	parts := slices.DeleteFunc(slices.Clone(s.pool), func(c *slip) bool { return c.from != scenario || len(c.names) != size-1 || c.score < 0 })
	slices.SortStableFunc(parts, better)
	for _, part := range parts[:min(len(parts), partsExtended)] {
		start := s.apply(scenario, part.names, part.values(), scenario)
		for _, set := range subsets(movable, size) {
			leavesOut := func(name string) bool { return !slices.Contains(set, scenario.Parameter(name)) }
			if start != nil && !s.explained(open...) && !slices.ContainsFunc(part.names, leavesOut) {
				s.fitSet(scenario, set, misfitIn(set), start)
			}
		}
	}
}

const (
	rankingStep = 1e-4 // in the logarithm of each parameter
	// smallFirst prefers, of sets that fit alike, the one that moves its parameters least.
	smallFirst = 0.01
)

// likeliest returns the sets that leave the least misfit, to first order.
func likeliest(sets [][]int, movable []int, own []float64, f misfit, keep int) [][]int {
	values := make([]float64, len(movable))
	for k, i := range movable {
		values[k] = own[i]
	}
	target, relative := f(values)
	columns := map[int][]float64{}
	for k, i := range movable {
		moved := slices.Clone(values)
		moved[k] *= 1 + rankingStep
		columns[i], _ = f(moved)
		if target == nil || len(columns[i]) != len(target) {
			return nil
		}
		floats.Sub(columns[i], target)
		floats.Mul(columns[i], relative)
		floats.Scale(1/rankingStep, columns[i])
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
		step := leastSquares(chosen, target)
		if step == nil {
			continue
		}
		left := slices.Clone(target)
		for k, column := range chosen {
			floats.AddScaled(left, -step[k], column)
		}
		list = append(list, ranked{set, floats.Norm(left, 2) + smallFirst*floats.Norm(step, 1)})
	}
	slices.SortStableFunc(list, func(a, b ranked) int { return cmp.Compare(a.left, b.left) })
	var best [][]int
	for _, r := range list[:min(keep, len(list))] {
		best = append(best, r.set)
	}
	return best
}
