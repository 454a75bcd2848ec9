package audit

import (
	"errors"
	"fmt"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// How many points a claim is tested at. Costly quantities get fewer, to keep a paper to seconds.
const (
	usualSamples     = 150 // misses a failure on 3% of the region one time in a hundred
	fewestAffordable = 12  // for a large model
	fewest           = 10  // that count as evidence

	drawsPerSample  = 20 // how many may miss the condition for each that meets it
	absentPerSample = 4  // and how many may have no equilibrium, which takes a search to see
	samplesPerEdge  = 4  // one more is placed near the edge of the condition for each so many
	statesPerSample = 8  // for a rate
)

// Evidence is what testing a formula or a theorem at many points has shown.
type evidence struct {
	first   *trial // the first that held, or else that had anything to compare
	failure *trial
	held    int
	sampled int    // of those that held, the ones at random parameters
	edge    int    // and the ones close to the edge of the condition
	unknown int    // trials that met the condition and could not be decided
	absent  int    // trials that met the condition, where the equilibrium does not exist
	cause   error  // of the first of them
	beyond  *trial // a failure where a population exceeds its disease-free size, which the paper may not mean
}

func (e *evidence) add(r trial) {
	switch r.outcome {
	case holds:
		e.held++
		if e.first == nil || e.first.outcome != holds {
			e.first = &r
		}
	case fails:
		e.failure = &r
	case unmet:
		if analysis.IsAbsence(r.cause) {
			e.absent++
		}
	case unknown:
		e.unknown++
		if e.cause == nil {
			e.cause = r.cause
		}
		if e.first == nil && r.comparison != nil {
			e.first = &r
		}
	}
}

// isGeneral reports whether the claim speaks of other parameters than its scenario's.
func (t *test) isGeneral() bool {
	return t.When.Node != nil || t.Formula != nil || t.Possible || t.Of.Syntax().General
}

// scenarios returns the paper's own scenarios that the claim speaks of, its own first.
func (t *test) scenarios() []*analysis.Case {
	cases := []*analysis.Case{t.own}
	if !t.AnyScenario || t.Scenario.Restructured || !t.isGeneral() {
		return cases
	}
	for _, s := range t.Spec.Scenarios {
		isSameModel := !s.Restructured && len(s.Parameters) == len(t.own.P)
		if s == t.Scenario || !isSameModel || s.Ours {
			continue
		}
		// A formula may be for the special case in which some parameter is 0.
		c := t.Case(s)
		special := !slices.EqualFunc(t.own.P, c.P, func(own, other float64) bool { return own != 0 || other == 0 })
		if t.When.Node != nil || t.ID == spec.R0Formula || !special {
			cases = append(cases, c)
		}
	}
	return cases
}

// attempt tries the claim at c, and for a rate at that many states.
func (t *test) attempt(e *evidence, c *analysis.Case, states int, seed int) outcome {
	if !t.Of.OverStates() {
		r := t.try(c, nil)
		if r.outcome == fails {
			r = t.confirm(r)
		}
		e.add(r)
		return r.outcome
	}
	if met, err := t.meets(c, nil); t.when.States == nil && err == nil && !met {
		return unmet
	}
	region, overall := regime.NewRegion(c, uint64(seed)), unmet
	bounded := slices.ContainsFunc(structure.Constraints(c.Model), func(k *structure.Constraint) bool { return !k.Equality })
	isInequality := t.Is != nil && t.Is[0].Relation != "" // an identity holds in any region or in none
	for k := range states {
		isFourth := k%4 == 3 // those come from the wider region
		x := region.Draw(isFourth, nil)
		if x == nil {
			e.add(trial{outcome: unknown, cause: errors.New("no state was found that meets the constraints")})
			continue
		}
		r := t.try(c, x)
		if r.outcome == fails && isInequality && !bounded && !region.InCore(x) {
			if region.IsPossible(x) && e.beyond == nil {
				e.beyond = &r
			}
			continue
		}
		e.add(r)
		if r.outcome == fails {
			return fails
		}
		overall = min(overall, r.outcome)
	}
	return overall
}

// gather tests the claim in the paper's scenarios, at random samples, and at samples steered to
// where chance does not go, until it fails.
func (t *test) gather() *evidence {
	e := &evidence{}
	for _, c := range t.scenarios() {
		t.attempt(e, c, c.Afford(10, 40, 400), 0)
		if e.failure != nil {
			return e
		}
	}
	if !t.isGeneral() { // a rate in one scenario
		e.sampled = e.held
		return e
	}
	inside, outside := t.gatherSamples(e)
	if e.sampled < max(fewest, t.wantedSamples()/rareShare) {
		inside = append(inside, t.gatherSteered(e)...)
	}
	isOnParameters := t.When.Node != nil && t.when.States == nil
	if e.failure == nil && isOnParameters && inside != nil && outside != nil {
		t.gatherNearEdge(e, inside, outside)
	}
	t.gatherBranches(e)
	if t.Formula != nil && t.Of.Kind == quantity.R0 {
		t.gatherRoutes(e)
	}
	if isOnParameters && t.Formula == nil && !t.Of.OverStates() {
		t.gatherAtEquality(e)
	}
	return e
}

// wantedSamples returns the number of samples at which the claim should hold.
func (t *test) wantedSamples() int { return quantity.Samples(t.Of, t.sampler().count) }

// gatherSamples tests the claim at random samples, and returns those inside and outside its condition.
func (t *test) gatherSamples(e *evidence) (inside, outside [][]float64) {
	s, want := t.sampler(), t.wantedSamples()
	for k, c := range s.samples(drawsPerSample * s.count) {
		if t.ctx.Err() != nil {
			break
		}
		outcome := t.attempt(e, c, statesPerSample, k+1)
		if outcome == unmet {
			outside = append(outside, c.P)
			if e.absent >= absentPerSample*want {
				break
			}
			continue
		}
		inside = append(inside, c.P)
		if outcome == holds {
			e.sampled++
		}
		isFruitless := len(inside) >= 2*want || len(inside) >= want && e.sampled == 0
		if outcome == fails || e.sampled >= want || isFruitless {
			break
		}
	}
	return inside, outside
}

// gatherNearEdge tests the claim just inside its condition, where a wrong threshold shows.
func (t *test) gatherNearEdge(e *evidence, inside, outside [][]float64) {
	const fewestHalvings = 3
	depths := 10
	if t.Of.NeedsRun() { // at the very edge a run takes for ever to settle
		depths = 4
	}
	for k := range t.wantedSamples() / samplesPerEdge {
		p := t.nearEdge(inside[k%len(inside)], outside[k%len(outside)], fewestHalvings+k%depths)
		if p == nil {
			continue
		}
		outcome := t.attempt(e, t.own.At(p), statesPerSample, k+1)
		if outcome == fails {
			return
		}
		if outcome == holds {
			e.edge++
		}
	}
}

// nearEdge bisects between parameters that meet the condition and ones that do not.
func (t *test) nearEdge(inside, outside []float64, depth int) (nearest []float64) {
	low, high := 0.0, 1.0
	for range depth {
		middle := (low + high) / 2
		p := t.sampler().between(inside, outside, middle)
		if met, _ := t.meets(t.own.At(p), nil); met {
			low, nearest = middle, p
		} else {
			high = middle
		}
	}
	if nearest != nil && t.sampler().at(nearest) == nil {
		return nil
	}
	return nearest
}

func (e *evidence) passes() bool { return e.failure == nil && e.beyond == nil && e.sampled >= fewest }

// judgeEverywhere judges a formula, a theorem or a rate.
func (t *test) judgeEverywhere(j *Judgement) {
	e := t.gather()
	if e.failure != nil && t.Formula != nil && t.Of.IsSearched() {
		e = t.onOneBranch(e)
	}
	j.Samples = e.held
	if e.failure != nil {
		message, points := t.otherConvention()
		if message == "" {
			t.refute(j, e)
			return
		}
		t.record(j, t.try(t.own, nil))
		j.Verdict, j.Reason, j.Samples = result.Consistent, result.Convention, points
		j.Message = message + ". Its value differs from the one computed here, but no conclusion does."
		return
	}
	if e.first != nil {
		t.record(j, *e.first)
	}
	switch {
	case e.beyond != nil:
		t.record(j, *e.beyond)
		j.undecided(fmt.Errorf("it holds while no population exceeds its disease-free size, and fails beyond that, %s; give the paper's feasible region under model.constraints", t.place(*e.beyond)))
	case e.passes():
		j.Verdict, j.Message = result.Reproduced, t.support(e)
		t.judgeZeros(j)
	case e.cause != nil && e.held == 0:
		j.undecided(e.cause)
	case e.cause != nil && e.unknown > e.held:
		j.undecided(fmt.Errorf("it held at %d points, which is too few; at the rest, %w", e.held, e.cause))
	case e.absent > 0 && e.held == 0:
		j.undecided(fmt.Errorf("the equilibrium did not exist at any of the %d points tested where %s", e.absent, t.When.Text))
	case t.When.Node == nil:
		j.undecided(fmt.Errorf("it could be tested at only %d points, which is too few", e.held))
	default:
		j.undecided(fmt.Errorf("only %d of the samples meet the condition %s, which is too few; a range on its parameters would find more", e.sampled, t.When.Text))
	}
}

// support words the evidence for a claim that passes.
func (t *test) support(e *evidence) string {
	text := fmt.Sprintf("The formula agrees with the equations at all %d points tested", e.held)
	if t.Formula == nil {
		text = fmt.Sprintf("It holds at all %d points tested", e.held)
	}
	if t.When.Node != nil {
		text += " where " + t.When.Text
		if e.edge > 0 && !t.Of.OverStates() {
			text += fmt.Sprintf(", %d of them close to the edge of that condition", e.edge)
		}
	}
	if e.unknown > 0 && t.Formula == nil {
		text += fmt.Sprintf("; %d more could not be decided", e.unknown)
	}
	if followers := t.sampler().followers; followers != nil {
		text += ", with " + t.Scenario.Parameters[followers[0].parameter].Name + " kept equal to the size of its population"
	}
	return text + ". That is evidence, not proof."
}
