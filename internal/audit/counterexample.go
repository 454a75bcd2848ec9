package audit

import (
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/printed"
	"epirepro/internal/result"
)

// refute gives the verdict on a formula or theorem that failed at some point.
func (t *test) refute(j *Judgement, e *evidence) {
	if err := t.doubt(); err != nil {
		j.undecided(err)
		return
	}
	r := *e.failure
	inScenario := slices.Contains(t.scenarios(), r.at)
	if (!inScenario || r.x != nil) && !r.onEdge {
		r = t.simplify(r, inScenario)
	}
	j.Verdict, j.Severity, j.Samples = result.Diverges, result.Minor, e.held+1
	if t.overturns(r) && !(r.onEdge && e.sampled >= fewest) { // else only the edge of its condition is wrong
		j.Severity = result.Major
	}
	if major, ok := t.majorInScenario(r); ok {
		j.Severity = result.Major
		if !inScenario || r.comparison != nil && !r.comparison.isMajor() {
			r = major
		}
	}
	t.recordCounterexample(j, r)
}

func (t *test) recordCounterexample(j *Judgement, r trial) {
	j.Counterexample = nil
	t.record(j, r)
	if t.Formula != nil && t.Of.IsTuple() {
		values, _, _ := t.evaluate(r.at, r.comparison.X)
		j.Residual = t.residual(r.at, values)
	}
	for i, p := range r.at.Scenario.Parameters {
		j.Counterexample.Add(p.Name, result.Number(r.at.P[i]))
	}
	for i, v := range r.x {
		j.Counterexample.Add(r.at.Name(i), result.Number(v))
	}
	j.Message = capital(t.place(r)) + ", " + t.conditionMet(r) + t.difference(r) + "."
	if r.onEdge {
		j.Message += " That is where the condition holds with equality."
	}
}

// doubt says why a failure is no evidence against the paper, or returns nil.
func (t *test) doubt() error {
	if err := t.ambiguousSplit(); err != nil {
		return err
	}
	if err := t.ambiguousTime(); err != nil {
		return err
	}
	if err := t.ambiguousIndex(); err != nil {
		return err
	}
	if number := t.substitutedNumber(); number != "" {
		return errors.New("the formula has the number " + number + " in place of parameters. It agrees with the scenario's own values, and cannot be tested at others")
	}
	return nil
}

// overturns reports whether a failed theorem is wrong in its conclusion, rather than in a value.
func (t *test) overturns(r trial) bool {
	changesConclusion := r.comparison == nil || t.Word != "" || r.comparison.flips()
	return t.Formula == nil && changesConclusion && !t.endsNearlyDiseaseFree(r)
}

// majorInScenario looks for one of the paper's own scenarios in which the failure is a major one.
func (t *test) majorInScenario(failure trial) (trial, bool) {
	for _, c := range t.scenarios() {
		if t.Of.OverStates() && c != failure.at { // the state belongs to the failure's parameters
			continue
		}
		if r := t.try(c, failure.x); r.outcome == fails && r.comparison != nil && r.comparison.isMajor() {
			return r, true
		}
	}
	return trial{}, false
}

// simplify turns a failure into one that a reader can check by hand: as few parameters as possible
// away from the scenario, each at a round value close to it, and a round state.
func (t *test) simplify(found trial, inScenario bool) trial {
	r := found
	if !inScenario {
		r = t.simplifyParameters(found)
	}
	if r.x != nil {
		r = t.roundState(r)
	}
	r = t.confirm(r)
	if r.outcome != fails {
		return found
	}
	return r
}

// A simplifier searches for parameters at which a claim fails as it did in a known trial.
type simplifier struct {
	*test
	budget int // the trials left
}

func (t *test) newSimplifier() *simplifier {
	const usual, costly = 400, 20 // trials, the second for those that take a whole diagram each
	if t.isOnDiagram() {
		return &simplifier{t, costly}
	}
	return &simplifier{t, t.own.Afford(20, costly, usual)}
}

// simplifyParameters prefers a single change from the scenario. Failing that, it puts back each
// parameter that does not matter, and rounds the rest.
func (t *test) simplifyParameters(r trial) trial {
	if single, ok := t.newSimplifier().singleChange(r); ok {
		return single
	}
	s, varied := t.newSimplifier(), t.sampler().varied
	for _, i := range varied {
		r = s.firstFailure(r, i, t.own.P[i])
	}
	for _, i := range varied {
		r = s.firstFailure(r, i, t.own.P[i]) // it may have stopped mattering since the first pass
		if r.at.P[i] == t.own.P[i] {
			continue
		}
		outOfRange := func(v float64) bool { return !t.sampler().allows(i, v) }
		r = s.firstFailure(r, i, slices.DeleteFunc(roundValues(t.own.P[i], r.at.P[i]), outOfRange)...)
	}
	return r
}

// singleChange scales one parameter of the scenario at a time, by the mildest factors first.
func (s *simplifier) singleChange(like trial) (trial, bool) {
	const maxParameters = 25 // so that in a large model the budget still reaches the larger factors
	varied := s.sampler().varied
	for _, factor := range []float64{1.1, 1.5, 2, 3, 5, 10} {
		digits := 1
		if factor < 2 {
			digits = 2
		}
		for _, i := range varied[:min(len(varied), maxParameters)] {
			for _, v := range []float64{s.own.P[i] * factor, s.own.P[i] / factor} {
				v = printed.Round(v, digits)
				if !s.sampler().allows(i, v) {
					continue
				}
				if r, ok := s.failsAlike(like, s.own.P, i, v); ok {
					return r, true
				}
			}
		}
	}
	return like, false
}

// firstFailure sets parameter i of a failure to the first of the values at which it still fails.
// It leaves alone a parameter that has the scenario's value.
func (s *simplifier) firstFailure(r trial, i int, values ...float64) trial {
	if r.at.P[i] == s.own.P[i] {
		return r
	}
	for _, v := range values {
		if next, ok := s.failsAlike(r, r.at.P, i, v); ok {
			return next
		}
	}
	return r
}

// failsAlike tries the parameters from, with the ith set to v, for a failure of the same sort.
func (s *simplifier) failsAlike(like trial, from []float64, i int, v float64) (trial, bool) {
	if s.budget == 0 {
		return like, false
	}
	s.budget--
	p := slices.Clone(from)
	p[i] = v
	c := s.sampler().at(s.sampler().with(func(j int) float64 { return p[j] }))
	if c == nil {
		return like, false
	}
	r := s.try(c, like.x)
	sameSort := r.outcome == fails && (r.comparison == nil) == (like.comparison == nil)
	return r, sameSort && (like.x == nil || staysInRegion(like, r))
}

// roundValues lists short decimals from own toward v and just past it, the shortest first and
// among those the nearest to own.
func roundValues(own, v float64) []float64 {
	const (
		steps       = 12 // from own to v
		shortDigits = 2  // longer decimals are worth trying only at v itself
	)
	var values []float64
	for digits := 1; digits <= pointDigits; digits++ {
		for step := 1; step <= steps; step++ {
			if digits <= shortDigits || step == steps {
				values = append(values, printed.Round(interpolate(own, v, float64(step)/steps), digits))
			}
		}
		unit := math.Pow(10, math.Floor(math.Log10(math.Abs(v)))-float64(digits-1))
		values = append(values, printed.Round(v+math.Copysign(unit/2, v-own), digits))
	}
	return slices.Compact(values)
}

// staysInRegion reports whether the next trial's state is feasible, and has no population above
// its disease-free size unless the first had.
func staysInRegion(first, next trial) bool {
	region := regime.NewRegion(next.at, 0)
	return region.Feasible(next.x) && (region.InCore(next.x) || !regime.NewRegion(first.at, 0).InCore(first.x))
}

// roundState gives the state of a failure the fewest digits at which it still fails.
func (t *test) roundState(r trial) trial {
	largest := slices.Index(r.x, slices.Max(r.x))
	for digits := 1; digits <= valueDigits; digits++ {
		x, lost := slices.Clone(r.x), 0.0
		for i, v := range x {
			x[i] = printed.Round(v, digits)
			lost += v - x[i]
		}
		// Where the total is fixed, the largest state takes up what rounding moved.
		if structure.Of(r.at).Whole.Laws != nil || !regime.NewRegion(r.at, 0).Feasible(x) {
			x[largest] = printed.Round(x[largest]+lost, maxDigits)
		}
		if next := t.try(r.at, x); next.outcome == fails && staysInRegion(r, next) {
			return next
		}
	}
	return r
}
