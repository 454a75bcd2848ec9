package audit

import (
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/printed"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// simplify turns a failure into one that a reader can check by hand: as few parameters as possible
// away from the scenario, each at a round value close to it, and a round state.
func (t *test) simplify(r trial, inScenario bool) trial {
	s, found := t.sampler(), r
	budget := t.own.Afford(20, 20, 400)
	attempt := func(from []float64, i int, v float64) bool {
		p := s.with(func(j int) float64 {
			if j == i {
				return v
			}
			return from[j]
		})
		if budget--; budget < 0 {
			return false
		}
		c := s.at(p)
		if c == nil {
			return false
		}
		next := t.try(c, r.x)
		if next.outcome != fails || r.x != nil && !t.staysMeant(r, c.Region(0), r.x) || (next.comparison == nil) != (r.comparison == nil) {
			return false
		}
		r = next
		return true
	}
	// One change from the scenario is best, if there is one.
	single := !inScenario && slices.ContainsFunc([]float64{1.1, 1.5, 2, 3, 5, 10}, func(factor float64) bool {
		return slices.ContainsFunc(s.varied[:min(len(s.varied), 25)], func(i int) bool {
			return slices.ContainsFunc([]float64{t.own.P[i] * factor, t.own.P[i] / factor}, func(v float64) bool {
				v = printed.Round(v, 1+truth(factor < 2))
				return s.allows(i, v) && attempt(t.own.P, i, v)
			})
		})
	})
	budget = t.own.Afford(20, 20, 400)
	for pass := 0; pass < 2 && !inScenario && !single; pass++ {
		for _, i := range s.varied {
			own := t.own.P[i]
			if r.at.P[i] == own || attempt(r.at.P, i, own) || pass == 0 {
				continue
			}
			for _, v := range roundValues(own, r.at.P[i]) {
				if s.allows(i, v) && attempt(r.at.P, i, v) {
					break
				}
			}
		}
	}
	if r.x != nil {
		r = t.roundState(r)
	}
	if r = t.confirm(r); r.outcome != fails {
		return found
	}
	return r
}

// roundValues lists short decimals from own toward v and just past it, the shortest first and
// among those the nearest to own.
func roundValues(own, v float64) []float64 {
	var values []float64
	for digits := 1; digits <= 8; digits++ {
		for step := 1; step <= 12; step++ {
			if digits > 2 && step != 12 {
				continue
			}
			values = append(values, printed.Round(interpolate(own, v, float64(step)/12), digits))
		}
		unit := math.Pow(10, math.Floor(math.Log10(math.Abs(v)))-float64(digits-1))
		values = append(values, printed.Round(v+math.Copysign(unit/2, v-own), digits))
	}
	return slices.Compact(values)
}

// staysMeant reports whether x is feasible, and in the core if the first failure was.
func (t *test) staysMeant(first trial, at *analysis.Region, x []float64) bool {
	return at.Feasible(x) && (at.InCore(x) || !first.at.Region(0).InCore(first.x))
}

func (t *test) roundState(r trial) trial {
	region := r.at.Region(0)
	top := slices.Index(r.x, slices.Max(r.x))
	for digits := 1; digits <= 6; digits++ {
		x, lost := slices.Clone(r.x), 0.0
		for i, v := range x {
			x[i] = printed.Round(v, digits)
			lost += v - x[i]
		}
		// Where the total is fixed, the largest state takes up what rounding moved.
		if r.at.Laws() != nil || !region.Feasible(x) {
			x[top] = printed.Round(x[top]+lost, 12)
		}
		if next := t.try(r.at, x); next.outcome == fails && t.staysMeant(r, region, x) {
			return next
		}
	}
	return r
}

func (t *test) refute(j *Judgement, e *evidence) {
	if (t.Of.Kind == spec.OfF || t.Of.Kind == spec.OfV) && t.Spec.R0.NewInfections == nil {
		j.undecided(errors.New("it differs from the inferred split of F and V, but the paper may use another; give r0.new_infections"))
		return
	}
	if err := t.entangled(); err != nil {
		j.undecided(err)
		return
	}
	if number := t.substituted(); number != "" {
		j.undecided(errors.New("the formula has the number " + number + " in place of parameters. It agrees with the scenario's own values, and cannot be tested at others"))
		return
	}
	r, own := *e.failure, t.scenarios()
	inScenario := slices.Contains(own, r.at)
	if !inScenario || r.x != nil {
		r = t.simplify(r, inScenario)
	}
	j.Verdict, j.Severity, j.Samples = result.Diverges, result.Minor, e.held+1
	if t.Formula == nil && (r.comparison == nil || t.Word != "" || r.comparison.flips()) && !t.nearlyFree(r) {
		j.Severity = result.Major
	}
	for _, c := range own {
		if t.Of.Kind == spec.OfRate && c != r.at {
			continue
		}
		if other := t.try(c, r.x); other.outcome == fails && other.comparison != nil && other.comparison.isMajor() {
			if j.Severity = result.Major; !inScenario || r.comparison != nil && !r.comparison.isMajor() {
				r = other
			}
			break
		}
	}
	t.record(j, r)
	if t.Formula != nil && t.Of.Kind == spec.OfPoint {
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
}
