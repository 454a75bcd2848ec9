package model

import (
	"fmt"
	"slices"

	"epirepro/internal/expr"
	"epirepro/internal/printed"
)

const (
	// MaxFirings bounds the triggered changes in one run. More mean that they chatter, as a pair does
	// that switches on and off at one threshold.
	MaxFirings = 10_000
	// triggerProbes is how many times within a step the conditions are looked at. The solver's
	// steps are short, so only a bare graze of a threshold can pass between two.
	triggerProbes = 8
)

// compileTriggers compiles the condition of each triggered change, and then each comparison in
// them. A run watches those too, or it could step over the whole of 100 < I < 101.
func (m *System) compileTriggers() {
	var conditions []*expr.Node
	for _, c := range m.triggered {
		conditions = append(conditions, c.When.Node)
	}
	if conditions != nil {
		m.conditions = m.Along(slices.Concat(conditions, m.find((*expr.Node).IsComparison, conditions))...)
	}
}

// HasTriggers reports that some change waits for a condition.
func (m *System) HasTriggers() bool { return m.triggered != nil }

// A watch follows the conditions of a run's triggered changes.
type watch struct {
	conditions *expr.Machine
	was, now   []float64 // the truth of each condition and comparison
	spent      []bool    // the change was for once only
	firings    int
	due        bool // the run has reached a time at which the conditions must be looked at
	point      []float64
}

func (r *Run) newWatch() *watch {
	outputs := r.conditions.Outputs()
	w := &watch{
		conditions: r.conditions.Machine(r.P), was: make([]float64, outputs), now: make([]float64, outputs),
		spent: make([]bool, len(r.triggered)), due: true, point: r.Point(),
	}
	for k, c := range r.triggered {
		if c.NotAtStart {
			w.was[k] = 1
		}
	}
	return w
}

// differs reports whether some comparison, at a time in the last step, is not as it was.
func (r *Run) differs(t float64) bool {
	w := r.watch
	r.PointAt(t, w.point)
	w.conditions.Run(t, w.point, w.now)
	return slices.Compare(w.now, w.was) != 0
}

// cutAtTrigger ends the last step at the first time at which a comparison has turned.
func (r *Run) cutAtTrigger() {
	start, end := r.Previous(), r.Time()
	before := start
	for probe := triggerProbes - 1; probe >= 0; probe-- {
		after := end - (end-start)*float64(probe)/triggerProbes
		if !r.differs(after) {
			before = after
			continue
		}
		for middle := (before + after) / 2; before < middle && middle < after; middle = (before + after) / 2 {
			if r.differs(middle) {
				after = middle
			} else {
				before = middle
			}
		}
		r.Solver, r.watch.due = newCut(r.Solver, after), true
		return
	}
}

// fire applies, in the spec's order, each change whose condition has turned true at the point, and
// then any that those trigger in turn.
func (r *Run) fire(t float64, point []float64) {
	w := r.watch
	w.due = false
	for w.firings <= MaxFirings {
		w.conditions.Fix(r.P)
		w.conditions.Run(t, point, w.now)
		before := w.firings
		for k := range r.triggered {
			if w.turnsTrue(k) {
				w.firings++
				r.trigger(k, t, point)
			}
		}
		copy(w.was, w.now)
		if w.firings == before {
			return
		}
	}
}

func (w *watch) turnsTrue(k int) bool { return w.now[k] == 1 && w.was[k] != 1 && !w.spent[k] }

func (r *Run) trigger(k int, t float64, point []float64) {
	c := &r.triggered[k]
	r.watch.spent[k] = c.Once
	if wait := Evaluate(c.program, r.P, t, point)[0]; wait > 0 {
		r.stops = append(r.stops, stop{t + wait, c})
		r.sortStops()
		return
	}
	c.apply(r.System, r.P, t, point)
}

// chatter returns the error of a run that has had too many triggered changes, or nil.
func (r *Run) chatter() error {
	if r.watch == nil || r.watch.firings <= MaxFirings {
		return nil
	}
	return fmt.Errorf("changes were triggered more than %d times by time %s; one that switches on and off needs a gap between its two thresholds", MaxFirings, printed.Format(r.Time(), 6))
}

// Awaits reports that a change is still to come if the run goes on to rest at x.
func (r *Run) Awaits(x []float64) bool {
	w := r.watch
	if w == nil {
		return false
	}
	copy(w.point, x)
	for k, lag := range r.Lags() {
		w.point[r.N+k] = x[lag.State]
	}
	w.conditions.Run(r.Time(), w.point, w.now)
	for k := range r.triggered {
		if w.turnsTrue(k) {
			return true
		}
	}
	return len(r.stops) > 0
}
