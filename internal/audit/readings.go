package audit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/numeric"
	"epirepro/internal/quantity"
	"epirepro/internal/restate"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// A reading is the spec with a choice that it leaves open made in another way.
type reading struct {
	*restate.Restatement
	audit *Audit
}

type readingsKey struct {
	scenario *spec.Scenario
	choice   string
}

// readingsOf returns the readings that differ in one choice. They are kept for the scenario's other claims.
func (t *test) readingsOf(choice string, restatements func(*analysis.Case) []*restate.Restatement) []reading {
	key := readingsKey{t.Scenario, choice}
	if list, known := t.readings[key]; known {
		return list
	}
	var list []reading
	for _, r := range restatements(t.own) {
		if r == nil {
			continue
		}
		if t.Spec.R0.Published.Node != nil {
			r.Spec.Claims = slices.Clone(r.Spec.Claims)
			r.Spec.Claims[0] = inScenario(r.Spec.Claims[0], r.Scenario)
		}
		other := New(t.ctx, r.Spec, t.progress)
		other.isRestated = true
		list = append(list, reading{r, other})
	}
	t.readings[key] = list
	return list
}

// only adapts a function that gives one restatement, or nil.
func only(restatement func(*analysis.Case) *restate.Restatement) func(*analysis.Case) []*restate.Restatement {
	return func(c *analysis.Case) []*restate.Restatement { return []*restate.Restatement{restatement(c)} }
}

func inScenario(c *spec.Claim, s *spec.Scenario) *spec.Claim {
	moved := *c
	moved.Scenario, moved.AnyScenario = s, false
	return &moved
}

func (r reading) judge(c *spec.Claim) *Judgement {
	if c.ID == spec.R0Formula && r.audit.Published() != nil {
		return r.audit.Published()
	}
	return r.audit.Judge(inScenario(c, r.Scenario))
}

// reconsider makes sure that a verdict does not rest on a choice that the spec never made.
func (t *test) reconsider(j *Judgement) {
	if t.isRestated || t.whole != nil || t.Possible || t.Of.Printed != nil || t.Of.Syntax().Statistic || quantity.UsesData(t.Of) {
		return
	}
	switch j.Verdict {
	case result.Diverges:
		t.acceptAny(j, t.otherReadings())
	case result.Undecided:
		t.fillGap(j)
	}
}

// acceptAny changes the verdict if the claim holds under one of the readings. It is then consistent,
// unless the choice changes a conclusion, which only the spec can settle.
func (t *test) acceptAny(j *Judgement, readings []reading) {
	for _, r := range readings {
		other := r.judge(t.Claim)
		if !other.Holds() {
			continue
		}
		advice := ""
		if r.Line != "" {
			advice = " If the paper means that, say so with `" + r.Line + "`."
		}
		if j.Overturns() && !(r.IsOnlyRest && j.Comparison == nil) {
			otherwise := j.Message
			j.undecided(errors.New("it holds " + r.About + ", and the spec does not say whether that is meant"))
			j.Message += advice + " If not, it is wrong: " + uncapital(otherwise)
			j.Counterexample, j.Derived, j.DerivedNames, j.Basis = nil, nil, nil, other.Basis
			return
		}
		j.adopt(other)
		j.Verdict, j.Reason, j.Message = result.Consistent, result.Convention, "This holds "+r.About+". "+other.Message+advice
		return
	}
}

// adopt takes the outcome of the same claim under another reading.
func (j *Judgement) adopt(other *Judgement) {
	j.Claim, j.Comparison = other.Claim, other.Comparison
}

// otherReadings returns those that could bear on a claim that diverges.
func (t *test) otherReadings() (list []reading) {
	if t.Of.NeedsRun() {
		if t.Of.Point == spec.Limit {
			return t.readingsOf("size", restate.Growing)
		}
		return nil
	}
	usesR0 := t.needsR0 || t.when.R0
	atDiseaseFree := !t.Of.IsSearched() && !t.Of.Syntax().General && !t.Of.OverStates() && !t.isOnDiagram()
	// A paper whose formula fits the default reading has chosen that reading for its R0.
	hasChosen := t.ID != spec.R0Formula && t.Published() != nil && t.Published().Verdict == result.Reproduced
	if (atDiseaseFree || usesR0) && !(hasChosen && AboutR0(t.Of)) {
		list = append(list, t.readingsOf("infected", only(restate.WiderInfected))...)
	}
	if (atDiseaseFree || usesR0) && !(hasChosen && (AboutR0(t.Of) || usesR0)) {
		for _, r := range t.readingsOf("disease-free state", t.diseaseFreeStates) {
			if t.couldMean(r) {
				list = append(list, r)
			}
		}
	}
	return slices.Concat(list, t.readingsOf("changes", restate.AfterChanges), t.readingsOf("size", restate.Growing), t.inOtherCoordinates())
}

func (t *test) diseaseFreeStates(c *analysis.Case) []*restate.Restatement {
	var formulas [][]spec.Expr
	for _, claim := range t.Spec.Claims {
		if claim.Of.IsTuple() && claim.Of.Point == spec.DFE && claim.Formula != nil && claim.Scenario == t.Scenario {
			formulas = append(formulas, claim.Formula)
		}
	}
	return restate.DiseaseFreeStates(c, formulas)
}

// couldMean rules out a disease-free state that would excuse almost anything. Nobody takes R0 where
// no one can be infected, or calls extinction "the" disease-free state unless they print it.
func (t *test) couldMean(r reading) bool {
	c := r.audit.Case(r.Scenario)
	dfe, err := equilibria.DiseaseFree(c)
	if err != nil {
		return false
	}
	if isExtinct := slices.Max(dfe.X) == 0; isExtinct {
		return t.Word == "" && !t.Of.IsScalar() && !t.when.R0
	}
	r0, _ := generation.R0(c)
	return r0 > 0 || !t.needsR0 && !t.when.R0 && !AboutR0(t.Of)
}

// isOnDiagram reports a quantity that is sought along the branches of a bifurcation diagram.
func (t *test) isOnDiagram() bool { return t.Of.Kind == quantity.Fold || t.Of.Kind == quantity.Hopf }

// anotherEquilibrium words the doubt about a word that is true of one endemic state and not of the first.
func (t *test) anotherEquilibrium(c *analysis.Case, first, other quantity.Reading) error {
	var zero, positive []string
	for i, v := range other.X {
		if v == 0 {
			zero = append(zero, c.Name(i))
		} else if c.IsInfected(i) {
			positive = append(positive, c.Name(i))
		}
	}
	line := fmt.Sprintf("{zero: [%s], positive: [%s]}", strings.Join(zero, ", "), strings.Join(positive, ", "))
	if numeric.SameSupport(first.X, other.X) {
		i, pick := c.Spec.State(positive[0]), "smallest"
		if other.X[i] > first.X[i] {
			pick = "largest"
		}
		line = fmt.Sprintf("{positive: [%s], pick: %s}", positive[0], pick)
	}
	return fmt.Errorf("the endemic equilibrium with %s is %s, but the one with %s is %s, and the spec does not say which is meant. To name the first, add `equilibria: {E1: %s}` and write E1 for endemic",
		infectedValues(c, other.X), other.Word, infectedValues(c, first.X), first.Word, line)
}

// infectedValues tells one endemic state from another.
func infectedValues(c *analysis.Case, x []float64) string {
	return Values(len(c.Infected), func(k int) (string, float64) { return c.Name(c.Infected[k]), x[c.Infected[k]] }, 4)
}
