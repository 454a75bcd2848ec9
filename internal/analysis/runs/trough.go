package runs

import (
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
)

// Levels of infection, as shares of its peak.
const (
	liftBelow   = 1e-60 // well above the solver's floor
	lowerAbove  = 1e-25 // still far too little to affect any other state
	liftFactor  = 1e30
	seededAbove = 1e-15 // no single step gets here from lowerAbove, so it came from outside
	nearFloor   = 1e-90
	noticeable  = 1e-12
)

var errTooDeep = errors.New("between waves the infection falls too low for the solver to follow")

// A trough follows the infection between two waves, however low it falls. The depth sets the time
// of the next wave, and can be beyond the range of a float64. So little infection obeys linear
// equations, so it can be scaled up while it is low, and down again as it returns.
type trough struct {
	c               *analysis.Case
	run             *model.Run
	canLift         bool
	lifts           int
	hasSusceptibles bool      // with an equation of their own
	size            float64   // of the start
	peak            []float64 // of each state
	floored         []bool    // the state has been to the solver's floor, as one strain can without the other
	err             error     // set once such a state has come back
}

func newTrough(c *analysis.Case, run *model.Run) *trough {
	return &trough{
		c: c, run: run, canLift: c.IsMemoryless() && mayReturn(c),
		size: numeric.Largest(run.State()), hasSusceptibles: slices.Contains(structure.Susceptibles(c.Model), true),
		peak: make([]float64, c.N), floored: make([]bool, c.N),
	}
}

// mayReturn is false where infection that has all but gone surely stays so.
func mayReturn(c *analysis.Case) bool {
	dfe, err := equilibria.DiseaseFree(c)
	return err != nil || c.Scenario.Changes != nil || !dfe.OnLine && !dfe.IsStable()
}

// keep is called after each step.
func (t *trough) keep() {
	x, level := t.run.State(), 0.0
	// Where the whole population dies away, the infection is no smaller a part of it.
	remaining := 1.0
	if t.hasSusceptibles {
		remaining = min(1, numeric.Largest(x)/t.size)
	}
	for _, i := range t.c.Infected {
		t.peak[i] = max(t.peak[i], math.Abs(x[i]))
		if t.peak[i] == 0 {
			continue
		}
		share := math.Abs(x[i]) / (t.peak[i] * remaining)
		level = max(level, share)
		if t.floored[i] && share > noticeable && t.c.Scenario.Changes == nil {
			t.err = errTooDeep
		}
		t.floored[i] = t.floored[i] || 0 < share && share < nearFloor
	}
	switch {
	case level > seededAbove:
		t.lifts = 0
	case level > lowerAbove && t.lifts > 0:
		t.lift(-1)
	case 0 < level && level < liftBelow && t.canLift:
		t.lift(1)
	}
}

func (t *trough) lift(times int) {
	x := slices.Clone(t.run.State())
	for _, i := range t.c.Infected {
		x[i] *= math.Pow(liftFactor, float64(times))
	}
	t.lifts += times
	t.run.Restart(t.run.Time(), x)
}

// advance takes an ordinary run to a time, and leaves the infection at its true size.
func (t *trough) advance(until float64) error {
	for t.c.IsMemoryless() && t.run.Time() < until {
		if err := t.run.Advance(until); err != nil {
			return err
		}
		t.keep()
	}
	if t.lifts > 0 {
		t.lift(-t.lifts)
	}
	return t.err
}
