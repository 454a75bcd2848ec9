package paper

import (
	"errors"
	"math"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/bifurcation"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/result"
)

// These bound the parameters that get a critical value in the report, where each is costly.
const (
	maxSwitches       = 3 // delays, each of which takes a scan
	periodicCriticals = 4 // those of a periodic R0
)

// describeKind adds what only a model with delays, a fractional order or seasons has.
func describeKind(c *analysis.Case, d *result.Scenario) {
	if c.IsPeriodic() && c.Infected != nil {
		d.Seasons = describeSeasons(c)
	}
	parameters := bifurcation.SwitchParameters(c.Model)
	if c.N > small {
		return
	}
	for _, i := range parameters[:min(len(parameters), maxSwitches)] {
		points, err := bifurcation.Switches(c, i)
		if _, none := errors.AsType[*bifurcation.NoSwitch](err); none {
			d.Switches.Add(c.Scenario.Parameters[i].Name, result.Number(math.NaN()))
		} else if err == nil {
			d.Switches.Add(c.Scenario.Parameters[i].Name, result.Number(points[0].Lambda))
		}
	}
}

func describeSeasons(c *analysis.Case) *result.Seasons {
	averaged, _ := generation.Averaged(c)
	s := &result.Seasons{
		Period: result.Number(c.Period(c.P)), R0Averaged: result.Number(averaged),
		Exponents: []result.Complex{}, Multiplier: result.Number(math.NaN()), Stability: result.Undecided,
	}
	cycle, err := equilibria.DiseaseFreeCycle(c)
	if err != nil {
		s.Cause = err.Error()
		return s
	}
	s.Low, s.High = byState(c, cycle.Low), byState(c, cycle.High)
	l, err := cycle.Stability()
	if err != nil {
		s.Cause = err.Error()
		return s
	}
	s.Exponents, s.Stability = result.Complexes(l.Inner), l.Verdict
	s.Multiplier = result.Number(math.Exp(real(l.Leading) * cycle.Period))
	return s
}
