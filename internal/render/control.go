package render

import (
	"slices"
	"strings"

	"epirepro/internal/printed"
	"epirepro/internal/result"
)

// ControlBounds says between what each control lies.
func (p *page) ControlBounds() (bounds []string) {
	for _, r := range p.Control.Rules {
		bounds = append(bounds, r.Low+" <= "+r.Name+" <= "+r.High)
	}
	return bounds
}

// Adjoints displays the costates' equations.
func (p *page) Adjoints() markdown {
	var t result.Table[string]
	for _, c := range p.Control.Costates {
		t.Add(c.Name, c.Rate)
	}
	return p.rates(t)
}

// FinalCostates says where the costates end, and which are 0 throughout.
func (p *page) FinalCostates() markdown {
	var ends, idle []string
	for _, c := range p.Control.Costates {
		if c.Final != "0" {
			ends = append(ends, c.Name+" = "+c.Final)
		}
		if c.Idle {
			idle = append(idle, c.Name)
		}
	}
	text := "At the end every costate is 0."
	if ends != nil {
		text = "At the end " + strings.Join(ends[:min(len(ends), maxListed)], ", ") + ", and any other costate is 0."
	}
	if idle != nil && len(idle) <= maxListed {
		text += " All along, " + strings.Join(idle, " = ") + " = 0, since the cost does not depend on such a state, even through others."
	}
	return p.prose(text)
}

// ControlRules displays the rules that have a closed form.
func (p *page) ControlRules() markdown {
	var t result.Table[string]
	for _, r := range p.Control.Rules {
		if r.Formula != "" {
			t.Add(r.Name, r.Formula)
		}
	}
	return p.definitions(t)
}

// ImplicitRules lists the controls whose rule has none.
func (p *page) ImplicitRules() []result.Rule {
	return slices.DeleteFunc(slices.Clone(p.Control.Rules), func(r result.Rule) bool { return r.Formula != "" || r.Slope == "" })
}

// StrategyTable compares the strategies of one group.
func (p *page) StrategyTable(c result.Comparison) markdown {
	objective := "Cost J"
	if p.Control.Maximise {
		objective = "Gain J"
	}
	t := newTable("Scenario", objective, "Spent on controls", "Infections averted", "ICER", "Not computed")
	for _, s := range c.Strategies {
		ratio := join(" over ", number(s.ICER, 4), escape(s.Versus))
		if s.Dominated {
			ratio = "dominated"
		}
		t.add(escape(s.Name), s.Cost, number(s.Spending, 5), number(s.Averted, 5), ratio, p.prose(s.Cause))
	}
	return t.shortened("strategies")
}

// OptimumTable describes each optimal control.
func (p *page) OptimumTable() markdown {
	t := newTable("Scenario", "Control", "Shape", "At time 0", "Mean", "Switches at")
	for _, s := range p.optimised() {
		for _, u := range s.Optimum.Controls {
			t.add(escape(s.Name), symbol(u.Name), escape(u.Shape), number(u.First, 4), number(u.Mean, 4), escape(listed(u.Switches, 5)))
		}
	}
	return t.shortened("controls")
}

func (p *page) optimised() (list []result.Strategy) {
	for _, c := range p.Control.Comparisons {
		list = append(list, slices.DeleteFunc(slices.Clone(c.Strategies), func(s result.Strategy) bool { return s.Optimum == nil })...)
	}
	return list
}

func listed(values []result.Number, digits int) string {
	var texts []string
	for _, v := range values {
		texts = append(texts, printed.Format(float64(v), digits))
	}
	return strings.Join(texts, ", ")
}

// OptimumChecks says how far the optima can be trusted, and names any other local ones.
func (p *page) OptimumChecks() markdown {
	list := p.optimised()
	if list == nil {
		return ""
	}
	starts, gap, others := list[0].Optimum.Starts, result.Number(0), markdown("")
	for _, s := range list {
		starts, gap = min(starts, s.Optimum.Starts), max(gap, s.Optimum.Gap)
		if s.Optimum.Others != nil {
			others += " Scenario " + escape(s.Name) + " also has a local optimum at J = " + p.prose(listed(s.Optimum.Others, shownDigits)) + "."
		}
	}
	return "Each optimum is the best from " + show(starts) + " or more starts. Along it no other level of a control improves H by more than " +
		number(gap, 1) + " of J, summed over time." + others
}
