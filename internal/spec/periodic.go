package spec

import (
	"math"

	"gopkg.in/yaml.v3"
)

var periodSection = section{
	mappings: map[string]string{"model": "period"},
	read:     (*loader).period,
}

// Phases are the shares of a period at which equations are tested for repeating: spread evenly
// by the golden ratio, and so on no round time at which a rate might jump.
func Phases(count int) []float64 {
	phases := make([]float64, count)
	for k := range phases {
		phases[k] = math.Mod(float64(k+1)*math.Phi, 1)
	}
	return phases
}

// Repeating is how far, relative to their size, equations may differ one period apart. It lets π be
// written to six digits.
const Repeating = 2e-5

// phaseCount is enough to meet a pulse of one day in a year.
const phaseCount = 400

func (l *loader) period(*yaml.Node) {
	if l.modelFields["period"] == nil {
		return
	}
	l.Period = l.expression(l.modelFields["period"])
	for _, s := range l.Scenarios {
		l.scopes[s].checkPeriod(s)
	}
}

func (c *scope) checkPeriod(s *Scenario) {
	c.check(c.Period, 0)
	if len(c.errors) > 0 {
		return
	}
	period := c.Period.Evaluate(c.valuesAt(0))
	if !(period > 0) || !isFinite(period) {
		c.errorf(c.blame(c.Period.Node, c.Period.At), "the period must be a number above 0; got %s%s", shown(period), c.inScenario(s))
		return
	}
	c.keepFixed(s, c.Period.Node, "it sets the period")
	// The later period shows a switch that comes only after some years.
	for _, later := range []float64{1, 1000} {
		if i, t := c.firstUnlike(s, period, later); i >= 0 {
			c.errorf(c.Period.At, "the equations do not repeat with the period %s%s: that of %s differs between t = %s and t = %s",
				shown(period), c.inScenario(s), c.states[i], shown(t), shown(t+later*period))
			return
		}
	}
}

// firstUnlike returns an equation, and a time, at which it is not what it is some periods later. The
// equation is -1 if there is none.
func (c *scope) firstUnlike(s *Scenario, period, later float64) (equation int, t float64) {
	size, gap, when := make([]float64, len(s.Equations)), make([]float64, len(s.Equations)), make([]float64, len(s.Equations))
	for _, phase := range Phases(max(8, phaseCount/(1+len(s.Equations)/20))) {
		now, then := c.valuesAt(phase*period), c.valuesAt((phase+later)*period)
		for i, e := range s.Equations {
			a, b := e.Evaluate(now), e.Evaluate(then)
			size[i] = max(size[i], math.Abs(a))
			if math.Abs(a-b) > gap[i] {
				gap[i], when[i] = math.Abs(a-b), phase*period
			}
		}
	}
	for i := range gap {
		if gap[i] > Repeating*later*size[i] {
			return i, when[i]
		}
	}
	return -1, 0
}
