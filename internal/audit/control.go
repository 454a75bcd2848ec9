package audit

import (
	"fmt"
	"maps"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/pontryagin"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/result"
)

// judgeCondition decides a printed adjoint equation or rule for a control.
func (a *Audit) judgeCondition(j *Judgement) {
	c := j.Source
	j.Basis = result.Samples
	conditions, err := pontryagin.Of(a.Case(c.Scenario).System)
	if err != nil {
		j.undecided(err)
		return
	}
	var o pontryagin.Outcome
	var truth string
	if c.Of.Kind == quantity.Adjoint {
		o, err = conditions.CompareAdjoint(a.Spec.State(c.Of.Subject.Name), c.Formula[0].Node)
		truth = "-∂H/∂" + c.Of.Subject.Name
	} else {
		control := a.Spec.Control
		o, err = conditions.CompareRule(control.Bounds[control.Bound(c.Of.Parameter)], c.Formula[0].Node)
		truth = "the " + c.Of.Parameter + " that makes H least"
		if control.Maximise {
			truth = "the " + c.Of.Parameter + " that makes H greatest"
		}
	}
	if err != nil {
		j.undecided(err)
		return
	}
	j.Samples, j.Computed = o.Samples, result.Number(o.Computed)
	j.PrintedText, j.ComputedText = printed.Format(o.Printed, valueDigits), printed.Format(o.Computed, valueDigits)
	if o.Exact {
		j.Basis = result.Proof
	}
	if o.Holds {
		j.acceptCondition(o, truth)
	} else {
		j.refuteCondition(o, truth, conditions)
	}
}

func (j *Judgement) acceptCondition(o pontryagin.Outcome, truth string) {
	j.Verdict, j.PrintedText, j.ComputedText = result.Reproduced, "a formula", "the same"
	j.Message = "The formula is " + truth
	if o.Reading != "" {
		j.Verdict, j.Reason = result.Consistent, result.Convention
		j.Message += ", " + o.Reading
	}
	if o.Rounded {
		j.Reason = result.RoundedInputs
	}
	if o.Exact {
		j.Message += ". That is an identity in the states, the costates and the parameters."
	} else {
		j.Message += fmt.Sprintf(". The two agree at %d points.", o.Samples)
	}
}

func (j *Judgement) refuteCondition(o pontryagin.Outcome, truth string, conditions *pontryagin.Conditions) {
	j.Verdict, j.Severity, j.Slip = result.Diverges, result.Major, o.Reading
	nodes := []*expr.Node{j.Source.Formula[0].Node}
	if o.Derived != nil {
		j.Derived, nodes = []string{o.Derived.String()}, append(nodes, o.Derived)
	}
	j.Message = fmt.Sprintf("The formula is not %s. At one point it gives %s, where that is %s.", truth, j.PrintedText, j.ComputedText)
	if o.Off < noticeableError {
		j.Severity = result.Minor
		j.Message = "The formula is not " + truth + ", though it is within a part in a thousand of that at every point tried."
	}
	named := map[string]bool{}
	conditions.Walk(func(n *expr.Node) { named[n.Name] = true }, nodes...)
	for _, name := range slices.Sorted(maps.Keys(o.At)) {
		if named[name] || o.Derived == nil {
			j.Counterexample.Add(name, result.Number(o.At[name]))
		}
	}
}

// weighOptima looks for a printed value along the scenario's other local optima. One that is as
// good as the best makes the claim undecided, and a worse one explains it.
func (t *test) weighOptima(j *Judgement) {
	const (
		mostOthers = 2
		tie        = 1e-6 // of the cost
	)
	if !t.own.IsOptimised() || !t.Of.NeedsRun() || j.Verdict != result.Diverges || t.isGeneral() {
		return
	}
	cost := quantity.CostOf()
	best, _ := quantity.Scalar(t.own, cost)
	for k := 1; k <= mostOthers; k++ {
		other := t.own.At(t.own.P)
		other.Optimum = k
		worse, err := quantity.Scalar(other, cost)
		if err != nil || t.try(other, nil).outcome != holds {
			continue
		}
		if max(worse-best, best-worse) <= tie*max(best, -best) {
			j.undecided(fmt.Errorf("the optimum is not unique: it holds under other controls with the same cost, %s", printed.Format(best, valueDigits)))
			return
		}
		j.Slip = fmt.Sprintf("the controls are another local optimum, whose cost is %s where the best has %s. Those meet the minimum principle too, and a sweep can end at either, depending on its first guess",
			printed.Format(worse, valueDigits), printed.Format(best, valueDigits))
		return
	}
}
