package explain

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/audit"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// A trial is a scenario at other parameter values.
type trial struct {
	*analysis.Case
	printedPoint, computedPoint []float64 // where to look for the endemic point; either may be nil
	endemic                     *equilibria.Equilibrium
	sought                      bool
	horizon                     float64 // how far to look for a peak, since a run until it settles can be very long
}

// A peak is sought up to so many times its printed time, or else its computed time.
const (
	printedPeakReach  = 4
	computedPeakReach = 10
)

// The Newton steps of one root, and of a quick search.
const (
	rootSteps   = 10
	searchSteps = 60
)

// trialAt returns the scenario at p. There is one trial for each scenario, which is moved.
func (s *searcher) trialAt(scenario *spec.Scenario, p []float64) *trial {
	w := s.trials[scenario]
	if w == nil {
		w = s.newTrial(scenario, p)
		s.trials[scenario] = w
	}
	if !slices.Equal(p, w.P) {
		w.Move(p)
		w.endemic, w.sought = nil, false
	}
	return w
}

func (s *searcher) newTrial(scenario *spec.Scenario, p []float64) *trial {
	own := s.Case(scenario)
	w := &trial{Case: own.At(p)}
	w.Loose = own.IsOrdinary() // half the steps, and still finer than any printed digit
	for _, j := range s.numbers {
		c := j.Source
		switch {
		case c.Scenario != scenario:
		case c.Of.Point == spec.Endemic:
			if w.printedPoint == nil {
				w.printedPoint = audit.Point(c.Of, c.Is)
			}
			if found, err := equilibria.Endemic(own); err == nil {
				w.computedPoint = found[0].X
			}
		case c.Of.Kind == quantity.PeakTime:
			w.horizon = max(w.horizon, printedPeakReach*c.Is[0].Re.Value)
		case c.Of.Kind == quantity.Peak:
			if peak, err := runs.PeakOf(own, c.Of.Subject, 0); err == nil && peak.Time > 0 {
				w.horizon = max(w.horizon, computedPeakReach*peak.Time)
			}
		}
	}
	return w
}

// endemicPoint finds the trial's endemic point, or nil.
func (s *searcher) endemicPoint(w *trial) *equilibria.Equilibrium {
	if !w.sought {
		w.endemic, w.sought = s.seekEndemic(w), true
	}
	return w.endemic
}

// seekEndemic starts from the printed point. The root that it leads to counts even if it is not
// feasible, since the question is what the authors computed.
func (s *searcher) seekEndemic(w *trial) *equilibria.Equilibrium {
	printedIsNegative := w.printedPoint != nil && slices.Min(w.printedPoint) < 0
	if e := s.rootFrom(w, w.printedPoint); e != nil && (printedIsNegative || slices.Min(e.X) >= 0) {
		return e
	}
	if e := s.rootFrom(w, w.computedPoint); e != nil && slices.Min(e.X) >= 0 {
		return e
	}
	if r0, err := generation.R0(w.Case); printedIsNegative || err == nil && r0 <= 1 {
		return nil
	}
	s.spend(w.Case, searchSteps)
	if found, err := equilibria.Endemic(w.Case); err == nil {
		return found[0]
	}
	return nil
}

func (s *searcher) rootFrom(w *trial, start []float64) *equilibria.Equilibrium {
	if start == nil {
		return nil
	}
	s.spend(w.Case, rootSteps)
	if e, ok := equilibria.Root(w.Case, start); ok && e.IsEndemic() {
		return e
	}
	return nil
}
