package audit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
	"epirepro/internal/unit"
)

// unitsDisagree looks for parameters of the equations that are given in different units of time,
// with nothing to convert them.
func (a *Audit) unitsDisagree(c *analysis.Case) string {
	var units []unit.Time
	given := map[unit.Time][]string{}
	add := func(text, name string) {
		times := unit.Times(text)
		if len(times) != 1 || slices.Contains(given[times[0]], name) {
			return
		}
		if given[times[0]] == nil {
			units = append(units, times[0])
		}
		given[times[0]] = append(given[times[0]], name)
	}
	reached, converted := c.Reaches(c.Equations()...), convertedParameters(c)
	for i, p := range c.Scenario.Parameters {
		if p.Unit != "" && reached[i] && !converted[i] {
			family, _ := expr.SplitEntry(p.Name)
			add(p.Unit, family)
		}
	}
	add(a.Spec.TimeUnit, "the model's time")
	if len(units) < 2 {
		return ""
	}
	var parts []string
	for _, u := range units {
		parts = append(parts, fmt.Sprintf("the %s for %s", u, List(given[u])))
	}
	return fmt.Sprintf("The unit of time is %s, and nothing converts them. Every value is used as printed.", strings.Join(parts, ", but "))
}

// convertedParameters marks those that stand in a product with a factor such as 365 or 1/7, and
// those whose own value has one.
func convertedParameters(c *analysis.Case) []bool {
	isConversion := func(n *expr.Node) bool {
		if n.Op == expr.Inverse {
			n = n.Args[0]
		}
		if n.Op == expr.Product { // the 365 of 1/(70*365)
			return slices.ContainsFunc(n.Args, func(a *expr.Node) bool { return a.Op == expr.Number && unit.IsConversion(a.Value) })
		}
		if i := c.Scenario.Parameter(n.Name); n.Op == expr.Name && i >= 0 {
			return len(unit.Times(c.Scenario.Parameters[i].Unit)) != 1 && c.P[i] > 1 && unit.IsConversion(c.P[i])
		}
		return n.Op == expr.Number && unit.IsConversion(n.Value)
	}
	converts := func(n *expr.Node) bool { return n.Op == expr.Product && slices.ContainsFunc(n.Args, isConversion) }
	nodes := c.Equations()
	for _, p := range c.Scenario.Parameters {
		nodes = append(nodes, p.Value.Node)
	}
	var products []*expr.Node
	c.Walk(func(n *expr.Node) {
		if converts(n) {
			products = append(products, n)
		}
	}, nodes...)
	converted := c.Reaches(products...)
	for i, p := range c.Scenario.Parameters {
		// In 1/7 the 7 is a duration, and in 0.02/365 or 1/(70*365) a factor converts it.
		isReciprocal := len(p.Value.Args) == 2 && p.Value.Args[0].Value == 1 && p.Value.Args[1].Op == expr.Inverse && p.Value.Args[1].Args[0].Op == expr.Number
		converted[i] = converted[i] || converts(p.Value.Node) && !isReciprocal && !isPerDay(p)
	}
	return converted
}

// isPerDay reports the unit that a conversion such as 1/(70*365) leads to, which therefore describes
// the value and not the figure that it came from.
func isPerDay(p spec.Parameter) bool { return slices.Equal(unit.Times(p.Unit), []unit.Time{"day"}) }

// outOfRange looks for values that lie outside the range printed beside them.
func (a *Audit) outOfRange(c *analysis.Case) string {
	if u := a.Spec.Uncertainty; u != nil && u.Assumed { // the ranges are not the paper's
		return ""
	}
	var outside []string
	check := func(p spec.Parameter, name string, value float64) {
		if !p.RangeBeside || p.Assumed {
			return
		}
		low, high, slack := p.Range[0], p.Range[1], rangeSlack(p, value)
		if value < low-slack || value > high+slack {
			outside = append(outside, fmt.Sprintf("%s = %s (range %s to %s)", name, printed.Format(value, valueDigits), printed.Format(low, valueDigits), printed.Format(high, valueDigits)))
		}
	}
	for i, p := range c.Scenario.Parameters {
		check(p, p.Name, c.P[i])
	}
	for i, start := range c.Initial(c.P) {
		check(c.Scenario.Initial[i], "the initial "+c.Name(i), start)
	}
	if outside == nil {
		return ""
	}
	return "A value lies outside the range given with it: " + List(outside) + ". It is used as printed."
}

// rangeSlack is how far rounding can put a value outside its range: 0.071 is in 1/14 to 1/7, and
// 1/14 in 0.072 to 0.14. A value of one digit, such as 1 or 0.5, is taken as exact.
func rangeSlack(p spec.Parameter, value float64) float64 {
	const roundedEnd = 0.01 // relative; an end printed to two or three digits
	switch number := p.Value.Printed; {
	case number == nil:
		return roundedEnd * math.Abs(value)
	case number.Digits() > 1:
		return number.Unit / 2
	}
	return p.Rounding
}
