package restate

import (
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/forcing"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/printed"
)

// AnySize gives a closed population several arbitrary sizes and mixes, far apart. An answer that is
// the same for all of them does not depend on the size.
func AnySize(c *analysis.Case) (list []*Restatement) {
	random := analysis.Seeded(7)
	for _, size := range []float64{1, 1e3, 1e7} {
		r := copyOf(c)
		r.startAt(func(int) *expr.Node { return expr.Constant(size * math.Pow(10, -random.Float64())) })
		r.About = "at any size of the population"
		list = append(list, r)
	}
	return list
}

// OfSize puts that many people in the first susceptible state of the one closed population. It
// returns nil if there is not just one.
func OfSize(c *analysis.Case, size *expr.Node) *Restatement {
	groups := closedGroups(c)
	if len(groups) != 1 {
		return nil
	}
	home := slices.IndexFunc(groups[0], func(i int) bool { return structure.Susceptibles(c.Model)[i] })
	if home < 0 {
		return nil
	}
	r := copyOf(c)
	r.startAt(func(i int) *expr.Node {
		if i == groups[0][home] {
			return size
		}
		return expr.Constant(0)
	})
	r.About = "if the size of the population is " + size.String()
	r.Line = "initial: {" + c.Name(groups[0][home]) + ": " + size.String() + "}"
	return r
}

// AnyTime freezes the equations at the start, at the end, and wherever one of them is at an extreme.
// An answer that is the same for all of them does not depend on time.
func AnyTime(c *analysis.Case) (list []*Restatement) {
	for _, t := range forcing.Of(c).Times[:min(len(forcing.Of(c).Times), maxReadings)] {
		list = append(list, frozen(c, t, "at any time"))
	}
	return list
}

// BeforeAndAfter freezes equations that change for good, at the start and at the end.
func BeforeAndAfter(c *analysis.Case) []*Restatement {
	profile := forcing.Of(c)
	if !profile.Settles {
		return nil
	}
	return []*Restatement{
		frozen(c, 0, "for the equations as they are at time 0"),
		frozen(c, slices.Max(profile.Times), "for the equations as they are after about time "+printed.Format(profile.Last, 1)),
	}
}

func frozen(c *analysis.Case, t float64, about string) *Restatement {
	r := copyOf(c)
	r.About = about
	// A sample must not switch on a forcing whose amplitude is 0.
	r.Scenario.Parameters = slices.Clone(c.Scenario.Parameters)
	for i, v := range c.P {
		if v == 0 {
			r.Scenario.Parameters[i].Range = nil
		}
	}
	r.Scenario.Define = append(slices.Clone(c.Scenario.Define), define("t", expr.Constant(t)))
	return r
}
