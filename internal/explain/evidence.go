package explain

import (
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/runs"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/audit"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// A searcher looks for other parameter values under which the printed numbers hold.
type searcher struct {
	*explainer
	numbers []*audit.Judgement // the claims that print values, decided either way
	words   []*audit.Judgement
	worlds  map[*spec.Scenario]*world
	pool    []*slip
	known   map[*spec.Scenario][]way
	tried   map[string]bool
	budget  int // in Newton steps of a small model, roughly
}

// A world is a scenario at other parameter values.
type world struct {
	*analysis.Case
	anchors [][]float64 // where to look for the endemic point: the printed one, then the computed
	endemic *equilibria.Equilibrium
	sought  bool
	horizon float64 // how far to look for a peak, since a run until it settles can be very long
}

func (s *searcher) world(scenario *spec.Scenario, p []float64) *world {
	w := s.worlds[scenario]
	if w == nil {
		own := s.Case(scenario)
		w = &world{Case: own.At(p), anchors: [][]float64{nil, nil}}
		for _, j := range s.numbers {
			if c := j.Source; c.Scenario == scenario && c.Of.Point == spec.Endemic && w.anchors[0] == nil {
				w.anchors[0] = audit.Point(c.Of, c.Is)
			}
		}
		for _, j := range s.numbers {
			if c := j.Source; c.Scenario == scenario && c.Of.Kind == quantity.PeakTime {
				w.horizon = max(w.horizon, 4*c.Is[0].Re.Value)
			} else if c.Scenario == scenario && c.Of.Kind == quantity.Peak {
				if peak, err := runs.PeakOf(own, c.Of.Subject, 0); err == nil && peak.Time > 0 {
					w.horizon = max(w.horizon, 10*peak.Time)
				}
			}
		}
		if found, err := equilibria.Endemic(own); err == nil {
			w.anchors[1] = found[0].X
		}
		s.worlds[scenario] = w
	} else if !slices.Equal(p, w.P) {
		w.Move(p)
		w.endemic, w.sought = nil, false
	}
	return w
}

// spend charges the budget for that many Newton steps of a model.
func (s *searcher) spend(m *analysis.Case, steps int) { s.budget -= steps * (1 + m.Cost()/200) }

func (s *searcher) exhausted() bool { return s.budget < 0 || s.ctx.Err() != nil }

// seek finds the endemic point. The one that a printed point leads to counts even if it is not
// feasible, since the question is what the authors computed.
func (s *searcher) seek(w *world) *equilibria.Equilibrium {
	if w.sought {
		return w.endemic
	}
	w.sought = true
	for k, anchor := range w.anchors {
		if anchor == nil {
			continue
		}
		s.spend(w.Case, 10)
		if e, ok := equilibria.Root(w.Case, anchor); ok && e.Kind == analysis.Endemic && (slices.Min(e.X) >= 0 || k == 0 && slices.Min(anchor) < 0) {
			w.endemic = e
			return e
		}
	}
	if r0, err := generation.R0(w.Case); (err != nil || r0 > 1) && (w.anchors[0] == nil || slices.Min(w.anchors[0]) >= 0) {
		s.spend(w.Case, 60)
		if found, err := equilibria.Endemic(w.Case); err == nil {
			w.endemic = found[0]
		}
	}
	return w.endemic
}

// isMeasured reports a printed entry that can be fitted.
func isMeasured(v printed.Value) bool { return !v.Omitted && v.Relation == "" }

// unitOf is no finer than one part in a million, since a verdict forgives that much.
func unitOf(n printed.Number) float64 { return max(n.Unit, 1e-6*math.Abs(n.Value), 1e-300) }

// against returns the misfit of some claims when the given parameters change in all their scenarios.
func (s *searcher) against(claims []*audit.Judgement, by way, names []string, only *spec.Scenario) misfit {
	return func(values []float64) (misses, relative []float64) {
		add := func(n printed.Number, got float64) {
			unit := unitOf(n)
			miss := (got - n.Value) / unit
			if size := math.Abs(n.Value) + unit; n.Value != 0 { // a logarithm where it can be, and linear through 0
				miss = (math.Asinh(30*got/size) - math.Asinh(30*n.Value/size)) * math.Hypot(size/30, n.Value) / unit
			}
			misses, relative = append(misses, miss), append(relative, unit/(math.Abs(n.Value)+3*unit))
		}
		for _, j := range claims {
			c := j.Source
			p := s.apply(c.Scenario, names, values, only)
			ways := s.ways(c)
			if p == nil || s.exhausted() {
				return nil, nil
			}
			r, ok := s.read(c, s.world(c.Scenario, p), ways[max(0, slices.Index(ways, by))])
			if !ok {
				return nil, nil
			}
			for i, z := range inOrder(c, r) {
				if v := c.Is[i]; isMeasured(v) && !cmplx.IsNaN(z) {
					if add(v.Re, real(z)); v.Complex {
						add(v.Im, imag(z))
					}
				}
			}
		}
		return misses, relative
	}
}

// inOrder returns the computed value for each printed entry.
func inOrder(c *spec.Claim, r quantity.Reading) []complex128 {
	if !quantity.KindOf(c.Of).Unordered {
		return r.Values
	}
	values := make([]complex128, len(c.Is))
	if slices.ContainsFunc(c.Is, func(v printed.Value) bool { return !isMeasured(v) }) {
		for i, p := range audit.Compare(c.Of, c.Is, nil, r).Pairs {
			values[i] = p.Computed
		}
		return values
	}
	// Both lists in falling order, which varies smoothly with the parameters.
	for i, v := range c.Is {
		rank := 0
		for k, o := range c.Is {
			rank += truth(o.Re.Value > v.Re.Value || o.Re.Value == v.Re.Value && (o.Im.Value > v.Im.Value || o.Im.Value == v.Im.Value && k < i))
		}
		values[i] = r.Values[rank]
	}
	return values
}

// residuals returns the misfit of a printed equilibrium through the equations themselves: f at the
// printed point, in units of what rounding that point could cause. It needs no solving, and works
// where the point is infeasible or the model has no such equilibrium.
func (s *searcher) residuals(c *spec.Claim, indices []int) misfit {
	own, x := s.Case(c.Scenario), audit.Point(c.Of, c.Is)
	return func(values []float64) (misses, relative []float64) {
		p := slices.Clone(own.P)
		if own.SetAll(p, indices, values); !structure.Admissible(own.Model, p) || s.exhausted() {
			return nil, nil
		}
		w := s.world(c.Scenario, p)
		s.spend(w.Case, 1)
		f, gross := w.Rates(x)
		jac := w.Jacobian(x)
		misses, relative = f, gross
		for i := range f {
			allowed := 1e-12 * gross[i]
			for k, v := range c.Is {
				allowed += math.Abs(jac[i*w.N+k]) * unitOf(v.Re)
			}
			if f[i] != f[i] || allowed != allowed {
				return nil, nil
			}
			if allowed == 0 || slices.Contains(structure.Of(own).Counters, i) {
				misses[i], relative[i] = 0, 0
			} else {
				misses[i], relative[i] = f[i]/allowed, allowed/(gross[i]+allowed)
			}
		}
		return misses, relative
	}
}

// apply returns a scenario's parameters with some changed, or nil if that is not admissible. A
// change to the table reaches the scenarios that do not override it; one to a scenario, only that.
func (s *searcher) apply(scenario *spec.Scenario, names []string, values []float64, only *spec.Scenario) []float64 {
	own := s.Case(scenario)
	p := slices.Clone(own.P)
	if only != nil && only != scenario {
		return p
	}
	for k, name := range names {
		if i := scenario.Parameter(name); i >= 0 && (only != nil || !scenario.Parameters[i].Own) {
			own.SetAll(p, []int{i}, values[k:k+1])
		}
	}
	if !structure.Admissible(own.Model, p) {
		return nil
	}
	return p
}
