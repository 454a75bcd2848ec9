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

const (
	// repeating is how far values one period apart may differ, as a share of their swing. It lets π be
	// written to six digits.
	repeating = 2e-5
	// roundingShare of their size they may differ in any case.
	roundingShare = 1e-12
)

// A Swing gathers the values of one equation at some times, and at the same times in a later period.
type Swing struct {
	count          int
	low, high, gap float64
	widestGap      float64 // the time of that
}

// Add takes in the value at a time, and the later one.
func (s *Swing) Add(t, now, later float64) {
	if s.count == 0 {
		s.low, s.high = now, now
	}
	s.count++
	s.low, s.high = min(s.low, now, later), max(s.high, now, later)
	if gap := math.Abs(now - later); gap > s.gap {
		s.gap, s.widestGap = gap, t
	}
}

// Repeats reports that the later values are the same, within so many times the usual allowance.
func (s Swing) Repeats(slack float64) bool {
	differs := s.gap > slack*(repeating*(s.high-s.low)+roundingShare*max(-s.low, s.high))
	return !differs
}

// phaseCount is enough to meet a pulse of one day in a year. A model past smallModel states gets fewer.
const (
	phaseCount   = 400
	fewestPhases = 8
	smallModel   = 20
)

func (l *loader) period(*yaml.Node) {
	if l.modelFields["period"] == nil || !l.needsDense(l.modelFields["period"], "a period") {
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
	swings := make([]Swing, len(s.Equations))
	for _, phase := range Phases(max(fewestPhases, phaseCount/(1+len(swings)/smallModel))) {
		now, then := c.valuesAt(phase*period), c.valuesAt((phase+later)*period)
		for i, e := range s.Equations {
			swings[i].Add(phase*period, e.Evaluate(now), e.Evaluate(then))
		}
	}
	for i, swing := range swings {
		if !swing.Repeats(later) {
			return i, swing.widestGap
		}
	}
	return -1, 0
}
