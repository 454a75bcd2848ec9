package audit

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/forcing"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/restate"
	"epirepro/internal/result"
)

// fillGap decides a claim that could not be computed as the spec stands, if the answer does not
// depend on what is missing. If it does, a usual way to fill the gap can excuse but never accuse.
func (t *test) fillGap(j *Judgement) {
	if t.Of.NeedsRun() {
		return
	}
	var every, usual []reading
	_, noOrigin := structure.Origin(t.own)
	_, noR0 := generation.R0(t.own)
	switch {
	case t.own.TimeDependent && t.own.IsOrdinary():
		every, usual = t.readingsOf("any time", restate.AnyTime), t.readingsOf("time", restate.BeforeAndAfter)
	case t.own.TimeDependent && forcing.Of(t.own).First == 0: // the seasons are switched off
		every = t.readingsOf("any time", restate.AnyTime)
	case noOrigin != nil && t.Scenario.Initial == nil:
		every, usual = t.readingsOf("any size", restate.AnySize), t.readingsOf("usual size", usualSizes)
	case equilibria.EliminatedInfected(t.own) != nil:
		every = t.inOtherCoordinates()
	case noR0 != nil:
		usual = slices.Concat(t.readingsOf("size", restate.Growing), t.inOtherCoordinates())
	}
	if other := t.commonVerdict(every); other != nil {
		j.adopt(other)
		j.Message += " The answer is the same " + every[0].About + "."
		return
	}
	t.acceptAny(j, usual)
}

// inOtherCoordinates restores an eliminated infected state, for a claim that does not list the states.
func (t *test) inOtherCoordinates() []reading {
	if !t.Of.IsScalar() && t.Word == "" {
		return nil
	}
	return t.readingsOf("coordinates", only(restate.WithEliminatedState))
}

// usualSizes are 1, and each parameter that the equations use as the size of a population.
func usualSizes(c *analysis.Case) []*restate.Restatement {
	var list []*restate.Restatement
	used := c.Reaches(c.Equations()...)
	for i, isSize := range usedAsSize(c) {
		if isSize || !used[i] {
			list = append(list, restate.OfSize(c, expr.Variable(c.Scenario.Parameters[i].Name)))
		}
	}
	return append(list, restate.OfSize(c, expr.Constant(1)))
}

// commonVerdict returns the judgement under the first reading, if all give the same one for the same reason.
func (t *test) commonVerdict(readings []reading) *Judgement {
	var first *Judgement
	for _, r := range readings {
		j := r.judge(t.Claim)
		if first == nil {
			first = j
		}
		if j.Verdict == result.Undecided || j.Verdict != first.Verdict {
			return nil
		}
		// A formula's value may follow the state, but then so does its error.
		isAlike := j.ComputedText == first.ComputedText || t.Formula != nil && (j.Holds() || isEquallyOff(j.Comparison, first.Comparison))
		if !isAlike {
			return nil
		}
		if isNumber := j.Comparison != nil && t.Word == ""; !isNumber && !t.sameThreshold(readings[0], r) {
			return nil
		}
	}
	if first == nil || len(readings) == 1 && t.isForcedAt(first.Counterexample) {
		return nil
	}
	return first
}

func isEquallyOff(a, b *Comparison) bool {
	return a != nil && b != nil && numeric.Close(a.Pairs[a.Worst()].Off, b.Pairs[b.Worst()].Off, negligibleError)
}

// sameThreshold reports that two readings share R0, and in time also their equilibria. A word or an
// absence can be the same under a few readings by chance.
func (t *test) sameThreshold(a, b reading) bool {
	one, other := a.audit.Case(a.Scenario), b.audit.Case(b.Scenario)
	x, _ := generation.R0(one)
	y, _ := generation.R0(other)
	if a != b && !numeric.Close(x, y, exactness) {
		return false
	}
	if !t.own.TimeDependent || !t.Of.IsSearched() {
		return true
	}
	these, _ := equilibria.All(one)
	those, _ := equilibria.All(other)
	return slices.EqualFunc(these, those, func(e, f *equilibria.Equilibrium) bool { return numeric.AllClose(e.X, f.X, exactness) })
}

// isForcedAt reports a counterexample at which the equations depend on time, as the scenario's do not.
func (t *test) isForcedAt(counterexample result.Table[result.Number]) bool {
	if !t.own.TimeDependent || counterexample == nil {
		return false
	}
	p := slices.Clone(t.own.P)
	for i := range p {
		p[i] = float64(counterexample[i].Value)
	}
	return forcing.Of(t.own.At(p)).First != 0
}
