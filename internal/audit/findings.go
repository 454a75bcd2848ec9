package audit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/printed"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// Each check returns a message that names the term or state at fault, or "".
var checks = []struct {
	code  string
	check func(*Audit, *analysis.Case) string
}{
	{"no-disease-free-equilibrium", (*Audit).noDiseaseFree},
	{"unbounded-growth", (*Audit).unbounded},
	{"infected-incomplete", (*Audit).infectedIncomplete},
	{"r0-not-threshold", (*Audit).notThreshold},
	{"negative-flow", (*Audit).negativeFlow},
	{"constraint-broken", (*Audit).constraintBroken},
	{"backward-bifurcation", (*Audit).backward},
	{"units-disagree", (*Audit).unitsDisagree},
	{"value-out-of-range", (*Audit).outOfRange},
	{result.Unidentifiable, (*Audit).unidentifiable},
}

// Findings checks the model itself, in every scenario. Each fault is worded for the first
// scenario that shows it.
func (a *Audit) Findings() []result.Finding {
	findings := []result.Finding{}
	for _, k := range checks {
		f := result.Finding{Code: k.code}
		for _, s := range a.Spec.Scenarios {
			if s.Ours {
				continue
			}
			message := k.check(a, a.Case(s))
			if message != "" && len(a.Spec.Scenarios) > 1 {
				f.Scenarios = append(f.Scenarios, s.Name)
			}
			if f.Message == "" {
				f.Message = message
			}
		}
		if f.Message != "" {
			findings = append(findings, f)
		}
	}
	return append(findings, a.unusedParameters()...)
}

// terms lists the flows that match and are not 0 at x.
func terms(c *analysis.Case, x []float64, match func(model.Flow) bool) string {
	const maxTerms = 50 // the list is cut short in any case
	flows := slices.DeleteFunc(slices.Clone(c.Flows()), func(f model.Flow) bool { return !match(f) })
	var parts []string
	for _, f := range flows {
		if rate := model.Evaluate(c.Function(f.Rate), c.P, 0, x)[0]; rate != 0 && len(parts) < maxTerms {
			parts = append(parts, f.Rate.String())
		}
	}
	if parts == nil {
		return "a term"
	}
	return List(parts)
}

func (a *Audit) noDiseaseFree(c *analysis.Case) string {
	dfe, err := equilibria.DiseaseFree(c)
	if analysis.IsAbsence(err) {
		return "The model has no disease-free equilibrium: " + err.Error() + "."
	}
	if err != nil || dfe.Rests {
		return ""
	}
	f, gross := c.Rates(dfe.X)
	for _, i := range slices.Concat(c.Infected, c.States()) {
		if math.Abs(f[i]) > rootNoise*gross[i] {
			return fmt.Sprintf("The disease-free state is not an equilibrium: with no one infected, %s keeps %s' at %s. R0 is still computed there, but it is not a sharp threshold.",
				terms(c, dfe.X, func(flow model.Flow) bool { return flow.To == i && f[i] > 0 || flow.From == i && f[i] < 0 }), c.Name(i), printed.Format(f[i], 3))
		}
	}
	return ""
}

func (a *Audit) unbounded(c *analysis.Case) string {
	end := unboundedRun(c)
	if end == nil || end.X[end.State] < 0 {
		return ""
	}
	message := fmt.Sprintf("The run grows without bound, led by %s.", c.Name(end.State))
	// People who arrive from a state that does not lose them are counted twice.
	var group []int
	for _, g := range structure.Groups(c.Model) {
		if slices.Contains(g, end.State) {
			group = g
		}
	}
	made := func(f model.Flow) bool {
		return f.From == model.Outside && f.Drivers != nil && slices.Contains(group, f.To)
	}
	var drivers []string
	for _, f := range c.Flows() {
		if made(f) && len(f.Drivers) == 1 && f.Drivers[0] != f.To && !slices.Contains(drivers, c.Name(f.Drivers[0])) {
			drivers = append(drivers, c.Name(f.Drivers[0]))
		}
	}
	switch {
	case drivers != nil:
		return fmt.Sprintf("%s No state loses what others gain as %s: the equation of %s has no matching outflow.", message, terms(c, end.X, made), List(drivers))
	case slices.ContainsFunc(c.Flows(), made):
		return fmt.Sprintf("%s The population gains %s faster than it loses.", message, terms(c, end.X, made))
	}
	return fmt.Sprintf("%s It gains %s, and too little leaves it.", message, terms(c, end.X, func(f model.Flow) bool { return f.To == end.State }))
}

func (a *Audit) infectedIncomplete(c *analysis.Case) string {
	feeders := equilibria.Feeders(c)
	if feeders == nil {
		return ""
	}
	from, dfe := feeders[0].Column, slices.Clone(must(equilibria.DiseaseFree(c)).X)
	const trace = 1e-6 // any amount will do that makes the flows from that state show
	dfe[from] = trace
	var into []string
	for _, e := range feeders {
		if e.Column == from {
			into = append(into, c.Name(e.Row))
		}
	}
	return fmt.Sprintf("State %s is not counted as infected, yet it feeds %s through %s. R0 leaves out that route.", c.Name(from), List(into),
		terms(c, dfe, func(f model.Flow) bool {
			return slices.Contains(feeders, model.Entry{Row: f.To, Column: from}) && slices.Contains(f.Drivers, from)
		}))
}

// must returns a value that has been computed before without error.
func must[T any](value T, _ error) T { return value }

// notThreshold looks for parameters at which R0 is on one side of 1 and infection does the opposite.
func (a *Audit) notThreshold(c *analysis.Case) string {
	g, err := generation.Of(c)
	if err != nil || !must(equilibria.DiseaseFree(c)).Rests {
		return ""
	}
	because := g.Flaw
	if feeders := equilibria.Feeders(c); feeders != nil {
		because = "the route through " + c.Name(feeders[0].Column) + " is outside the next-generation matrix"
	}
	if because == "" { // the theorem of van den Driessche and Watmough applies
		return ""
	}
	example := thresholdCounterexample(c)
	if example == nil {
		if g.Flaw != "" {
			return "R0 need not be the threshold for infection, because " + g.Flaw + "."
		}
		return ""
	}
	where, rate := "in scenario "+c.Scenario.Name, equilibria.InvasionRate(example)
	if example != c {
		where = "with " + changes(c, example.P, valueDigits)
	}
	course := "dies away"
	if rate > 0 {
		course = "grows"
	}
	return fmt.Sprintf("R0 is not the threshold for infection, because %s: %s, R0 = %s and yet a little infection %s, at the rate %s.",
		because, where, nearOne(must(generation.R0(example))), course, printed.Format(math.Abs(rate), 4))
}

// thresholdCounterexample returns c, or c with a round contact rate near the critical one, if R0
// and the growth of a little infection disagree there. Otherwise it returns nil.
func thresholdCounterexample(c *analysis.Case) *analysis.Case {
	disagree := func(at *analysis.Case) bool {
		r0, err := generation.R0(at)
		return err == nil && math.Abs(r0-1) > negligibleError && (r0-1)*equilibria.InvasionRate(at) < 0
	}
	if disagree(c) {
		return c
	}
	parameters, _ := bifurcation.ByInfluence(c)
	if len(parameters) == 0 {
		return nil
	}
	i := parameters[0]
	critical, err := bifurcation.Critical(c, i)
	if err != nil {
		return nil
	}
	const justBelow, justAbove = 0.999, 1.001
	for _, v := range slices.Concat(roundValues(critical/2, justBelow*critical), roundValues(2*critical, justAbove*critical)) {
		if at := c.Varied(i, v); disagree(at) {
			return at
		}
	}
	return nil
}

func (a *Audit) negativeFlow(c *analysis.Case) string {
	region := regime.NewRegion(c, 0)
	// Only a state with a loss that it does not drive can be pushed through 0.
	canLose, start := make([]bool, c.N), c.Initial(c.P)
	for _, f := range c.Flows() {
		if f.From != model.Outside {
			canLose[f.From] = true
		}
		if f.To != model.Outside && f.Drivers != nil {
			canLose[f.To] = true
		}
	}
	for _, i := range mayFallWhenEmpty(c, region) {
		startsNegative := start != nil && start[i] < 0
		if !canLose[i] || startsNegative || boundsOthers(c, i) {
			continue
		}
		for range c.Afford(c.N, 2, 24) {
			x := region.Draw(false, []int{i})
			if x == nil {
				break
			}
			if f, gross := c.Rates(x); f[i] < -rootNoise*gross[i] {
				return fmt.Sprintf("State %s can turn negative: it still loses %s when it is empty.", c.Name(i),
					terms(c, x, func(f model.Flow) bool { return f.From == i }))
			}
		}
	}
	return ""
}

func (a *Audit) constraintBroken(c *analysis.Case) string {
	region := regime.NewRegion(c, 0)
	for _, constraint := range structure.Constraints(c.Model) {
		for range c.Afford(c.N, 4, 40) {
			x := region.Draw(false, nil, constraint)
			if x == nil {
				break
			}
			if net, gross := constraint.Drift(c, x); net > rootNoise*gross || constraint.Equality && net < -rootNoise*gross {
				inside := func(i int) bool { return slices.Contains(constraint.States, i) }
				crosses := func(f model.Flow) bool { return inside(f.From) != inside(f.To) }
				culprit := func(f model.Flow) bool { // it alone is the whole imbalance
					return crosses(f) && math.Abs(model.Evaluate(c.Function(f.Rate), c.P, 0, x)[0]/math.Abs(net)-1) < negligibleError
				}
				if !slices.ContainsFunc(c.Flows(), culprit) {
					culprit = crosses
				}
				return fmt.Sprintf("The equations do not keep %s: on its edge the two sides part at a rate of %s, since nothing balances %s.", constraint.Text, printed.Format(math.Abs(net), 3),
					terms(c, x, culprit))
			}
		}
		// A start outside an inequality is common, and harmless if the region attracts it.
		if x := c.Initial(c.P); x != nil && constraint.Equality && constraint.Excess(c, x) > noticeableError {
			return fmt.Sprintf("The initial state does not satisfy %s.", constraint.Text)
		}
	}
	return ""
}

func (a *Audit) backward(c *analysis.Case) string {
	g, err := generation.Of(c)
	if err != nil || g.Flaw != "" || !must(equilibria.DiseaseFree(c)).Rests || equilibria.Feeders(c) != nil {
		return ""
	}
	if unboundedRun(c) != nil { // the branch is a symptom of that
		return ""
	}
	if endemic, err := equilibria.Endemic(c); err == nil && 0 < g.R0 && g.R0 < 1-rootNoise {
		i := slices.MaxFunc(c.Infected, func(i, j int) int { return cmp.Compare(endemic[0].X[i], endemic[0].X[j]) })
		return fmt.Sprintf("An endemic equilibrium exists, with %s = %s, although R0 = %s. Bringing R0 below 1 is not enough to end the infection.",
			c.Name(i), printed.Format(endemic[0].X[i], 4), nearOne(g.R0))
	}
	if b, err := bifurcation.Threshold(c); err == nil && b.Direction == bifurcation.Backward {
		where, reach := "", "below it"
		if b.Parameter >= 0 {
			where = fmt.Sprintf(", where %s = %s,", c.Scenario.Parameters[b.Parameter].Name, printed.Format(b.Value, 4))
			if lowest := bifurcation.LowestEndemic(c, b); lowest < 1 {
				reach = fmt.Sprintf("down to R0 = %s, a window %s%% wide", nearOne(lowest), printed.Format(100*(1-lowest), 2))
			}
		}
		return fmt.Sprintf("The bifurcation at R0 = 1%s is backward: an endemic branch, with %s above 0, runs %s. To end an established infection, R0 must be lower still.",
			where, c.Name(c.Infected[len(c.Infected)-1]), reach)
	}
	return ""
}

func (a *Audit) unusedParameters() []result.Finding {
	beside := a.Spec.ObservedNodes()
	for _, c := range a.Spec.Claims {
		for _, e := range c.Formula {
			beside = append(beside, e.Node)
		}
		beside = append(beside, c.When.Node)
		c.Of.Walk(func(q *spec.Quantity) { beside = append(beside, q.Subject) })
	}
	for _, figure := range a.Spec.Figures {
		for _, panel := range figure.Panels {
			for _, e := range panel.Columns {
				beside = append(beside, e.Node)
			}
		}
	}
	if u := a.Spec.Uncertainty; u != nil {
		beside = append(beside, u.Of.Subject)
	}
	beside = slices.DeleteFunc(beside, func(n *expr.Node) bool { return n == nil })
	used := map[string]bool{}
	for _, s := range a.Spec.Scenarios {
		c := a.Case(s)
		for i, reached := range c.Reaches(slices.Concat(c.Equations(), c.Setting(), beside)...) {
			family, _ := expr.SplitEntry(s.Parameters[i].Name) // the last stage of a chain may not need its entry
			used[family] = used[family] || reached
		}
	}
	var findings []result.Finding
	for _, s := range a.Spec.Scenarios {
		for _, p := range s.Parameters {
			if name, _ := expr.SplitEntry(p.Name); !used[name] {
				used[name] = true
				findings = append(findings, result.Finding{Code: "unused-parameter", Message: fmt.Sprintf("Parameter %s has a value, but no equation uses it.", name)})
			}
		}
	}
	return findings
}
