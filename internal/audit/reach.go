package audit

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/condition"
	"epirepro/internal/expr"
	"epirepro/internal/quantity"
)

// How many samples are steered to where chance does not go.
const (
	rareShare      = 5  // a condition is rare if fewer than one in so many of the samples wanted held
	steeredSamples = 30 // into a rare condition
	branchSamples  = 4  // onto each branch of a max or an or, and onto each equality
	maxBranches    = 16
	maxContacts    = 12 // contact rates that are each made the dominant one
)

// targetsOf returns the nth way of meeting a condition, or nil if it is on the state.
func (t *test) targetsOf(n *expr.Node, way int) []target {
	if n == nil || t.own.Uses(n).States != nil {
		return nil
	}
	return t.targets(n, t.compiled(t.own.Model, n).Way(way))
}

func (t *test) targets(n *expr.Node, comparisons []int) (targets []target) {
	for _, i := range comparisons {
		comparison := t.compiled(t.own.Model, n).Comparisons[i]
		g := target{margin: t.marginOf(n, i), isEqual: comparison.Relation == "="}
		if comparison.SwitchesOff {
			g.off = t.own.Uses(comparison.Difference).Parameters
		}
		if comparison.Relation != "!=" {
			targets = append(targets, g)
		}
	}
	return targets
}

func (t *test) marginOf(n *expr.Node, comparison int) func(*analysis.Case) float64 {
	k, needsR0 := t.compiled(t.own.Model, n), t.own.Uses(n).R0
	return func(c *analysis.Case) float64 {
		inputs, err := t.inputs(c, needsR0)
		if err != nil {
			return math.NaN()
		}
		return k.Margins(inputs, nil)[comparison]
	}
}

// aboveThreshold is where an endemic state can be counted on.
var aboveThreshold = target{margin: func(c *analysis.Case) float64 {
	r0, _ := generation.R0(c)
	return (r0 - 1) / (r0 + 1)
}}

// steered tries the claim at the kth sample, moved into its condition and toward further targets.
func (t *test) steered(e *evidence, k int, further ...target) (*analysis.Case, outcome) {
	targets := slices.Concat(further, t.targetsOf(t.When.Node, k))
	if t.Of.IsSearched() && t.Word != quantity.None && (k%2 == 0 || t.When.Node == nil) {
		targets = slices.Insert(targets, 0, aboveThreshold)
	}
	if len(targets) == 0 || e.failure != nil || t.ctx.Err() != nil {
		return nil, unmet
	}
	c := t.sampler().steer(k, targets, t.when.Parameters)
	if c == nil {
		return nil, unmet
	}
	return c, t.attempt(e, c, statesPerSample, k+1)
}

// gatherSteered makes up the samples of a claim whose condition, or whose equilibrium, is far from
// the scenario. It returns those that met the condition.
func (t *test) gatherSteered(e *evidence) (inside [][]float64) {
	want := min(steeredSamples, t.wantedSamples())
	for k := 0; k < 2*want && e.sampled < want; k++ {
		c, outcome := t.steered(e, k)
		if outcome != unmet {
			inside = append(inside, c.P)
		}
		if outcome == holds {
			e.sampled++
		}
		if isFruitless := k >= fewest && e.sampled == 0; isFruitless {
			break
		}
	}
	if e.sampled < fewest && e.failure == nil && t.centred == nil {
		t.gatherRoundEquilibrium(e)
	}
	return inside
}

// gatherRoundEquilibrium draws samples round a point at which a named equilibrium exists, such as
// that of a strain that barely spreads in the scenario.
func (t *test) gatherRoundEquilibrium(e *evidence) {
	if t.Of.OverStates() {
		return
	}
	if _, err := t.read(t.own); !analysis.IsAbsence(err) {
		return
	}
	for _, raised := range t.ofWhole().sampler().withEachContactRaised(t.own.P) {
		c := t.own.At(raised.P)
		if _, err := t.read(c); err == nil {
			there := *t
			there.centred = newSampler(c, false)
			there.gatherSamples(e)
			return
		}
	}
}

// gatherBranches tries each part of an or, and each branch of a max, min, abs or if in the claim.
func (t *test) gatherBranches(e *evidence) {
	nodes := t.formulaNodes()
	if t.When.Node != nil {
		nodes = append(nodes, t.When.Node)
		hasOr := len(t.compiled(t.own.Model, t.When.Node).Way(0)) < len(t.compiled(t.own.Model, t.When.Node).Comparisons)
		for k := 0; hasOr && k < 2*branchSamples; k++ {
			t.steered(e, k)
		}
		if t.Formula == nil && !t.Of.NeedsRun() && !t.Of.OverStates() && !t.isOnDiagram() && hasSeveralContacts(t.own) {
			t.gatherRoutes(e)
		}
	}
	if published := t.Spec.R0.Published.Node; published != nil && (t.needsR0 || t.when.R0) {
		nodes = append(nodes, published)
	}
	branches := condition.Branches(t.own.System, nodes...)
	for _, branch := range branches[:min(len(branches), maxBranches)] {
		for k := range branchSamples {
			if targets := t.targetsOf(branch, k); targets != nil {
				t.steered(e, k, targets...)
			}
		}
	}
}

// gatherRoutes raises each contact rate in turn, since R0 is a maximum over strains and reservoirs
// whether or not the paper's formula or condition shows one.
func (t *test) gatherRoutes(e *evidence) {
	from := t.own.P
	if e.first != nil && e.first.at.Model == t.own.Model { // it meets the condition
		from = e.first.at.P
	}
	for _, c := range t.sampler().withEachContactRaised(from) {
		if e.failure == nil {
			t.attempt(e, c, 0, 0)
		}
	}
}

func hasSeveralContacts(c *analysis.Case) bool {
	contacts := bifurcation.ContactRates(c.Model)
	first := slices.Index(contacts, true)
	return len(c.Infected) > 1 && slices.Contains(contacts[first+1:], true)
}

func (s *sampler) withEachContactRaised(p []float64) (cases []*analysis.Case) {
	tried := 0
	for _, i := range s.varied {
		if !bifurcation.ContactRates(s.own.Model)[i] || tried == maxContacts {
			continue
		}
		tried++
		for _, factor := range []float64{1e2, 1e4, 1e6, farthest} {
			if c := s.farAt(s.moved(p, i, s.limited(i, factor*p[i]))); c != nil {
				cases = append(cases, c)
			}
		}
	}
	return cases
}

// gatherAtEquality tries a theorem where a <= or >= of its condition holds as an equality.
func (t *test) gatherAtEquality(e *evidence) {
	for i, comparison := range t.compiled(t.own.Model, t.When.Node).Comparisons {
		for k := 0; comparison.Relation == ">=" && k < branchSamples && e.failure == nil; k++ {
			others := slices.DeleteFunc(t.compiled(t.own.Model, t.When.Node).Way(k), func(other int) bool { return other == i })
			targets := append(t.targets(t.When.Node, others), target{margin: t.marginOf(t.When.Node, i), isEqual: true})
			if c := t.sampler().steer(k, targets, t.when.Parameters); c != nil {
				t.attempt(e, c, statesPerSample, k+1)
			}
		}
	}
}
