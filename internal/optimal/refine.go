package optimal

import (
	"math"
	"slices"
)

const (
	maxLevels = 6    // of refinement
	maxSplit  = 6    // the most cells that one is cut into at a level
	maxNodes  = 2500 // of a mesh
	// A control in which H is linear is hard to pin down between its bounds, and matters little to the
	// cost there. Its broken line gets this many times the tolerance, and no cell below a share of the horizon.
	linearSlack    = 200
	narrowestShare = 5e-4
	// solvedFiner is how much finer than the broken line's error its nodes are found.
	solvedFiner   = 8
	maxIterations = 250 // on one mesh

	// maxBetween is the most nodes in a row at which a bang-bang control may lie between its bounds.
	maxBetween = 3
	// maxSwitches of one control: more are the chatter of a singular arc.
	maxSwitches = 24
)

// refine solves on finer and finer meshes, until the broken lines are accurate.
func (s *solver) refine(p *plan) *plan {
	finely := goal{control: s.control / solvedFiner, state: s.state, iterations: maxIterations}
	for level := 0; level < maxLevels && s.spent < s.allowed; level++ {
		finer := s.split(p)
		if level > 0 && len(finer.mesh) == len(p.mesh) {
			break
		}
		s.descend(finer, finely)
		if math.IsInf(finer.cost, 1) {
			break
		}
		p = s.trySwitches(finer, finely)
	}
	return p
}

// split returns the plan on a mesh in which each cell is cut as finely as its controls need.
func (s *solver) split(p *plan) *plan {
	m, excess := s.m, s.excess(p)
	parts := make([]int, len(excess))
	for slack, nodes := 1.0, maxNodes+1; nodes > maxNodes && !math.IsInf(slack, 1); slack *= 2 {
		nodes = 1
		for k := range parts { // the error of a broken line falls as the square of its cells' width
			parts[k] = int(min(max(math.Ceil(math.Sqrt(excess[k]/slack)), 1), maxSplit))
			nodes += parts[k]
		}
	}
	finer := &plan{switched: p.switched, switches: p.switches}
	for k, count := range parts {
		for part := range count {
			θ := float64(part) / float64(count)
			finer.mesh = append(finer.mesh, between(p.mesh[k], p.mesh[k+1], θ))
			for j := range m {
				finer.z = append(finer.z, between(p.z[k*m+j], p.z[(k+1)*m+j], θ))
			}
		}
	}
	finer.mesh, finer.z = append(finer.mesh, s.Until), append(finer.z, p.z[len(parts)*m:]...)
	return finer
}

// excess returns the error of the controls in each cell, in units of the tolerance. It is h²|u”|/8,
// or more where a control stays at a bound that H says it should leave, as in a thin last layer.
func (s *solver) excess(p *plan) []float64 {
	m, cells := s.m, len(p.mesh)-1
	excess := make([]float64, cells)
	width := func(cell int) float64 { return p.mesh[cell+1] - p.mesh[cell] }
	for j := range m {
		if p.switched[j] {
			continue
		}
		tolerance, narrowest := s.control*s.sizeOf(p, j), 0.0
		if p.linear[j] {
			tolerance, narrowest = linearSlack*tolerance, narrowestShare*s.Until
		}
		rise := func(cell int) float64 { return (p.z[(cell+1)*m+j] - p.z[cell*m+j]) / width(cell) }
		for node := range p.mesh {
			u, bend, held := p.z[node*m+j], 0.0, 0.0
			if 0 < node && node < cells {
				bend = 2 * math.Abs(rise(node)-rise(node-1)) / (width(node) + width(node-1))
			}
			if s.isAtBound(j, u) {
				held = math.Abs(s.best(p, node, j, u) - u)
			}
			for cell := max(node-1, 0); cell <= min(node, cells-1); cell++ {
				if e := max(bend*width(cell)*width(cell)/8, held) / tolerance; width(cell) > narrowest && e > excess[cell] {
					excess[cell] = e
				}
			}
		}
	}
	return excess
}

func (s *solver) isAtBound(j int, u float64) bool { return u == s.Low[j] || u == s.High[j] }

// trySwitches puts switching times in place of each control that looks bang-bang, and moves them to
// the least cost (Maurer, Büskens, Kim and Kaya, Optim. Control Appl. Methods 26, 2005). It keeps the
// result only if that is as good as the broken line.
func (s *solver) trySwitches(p *plan, until goal) *plan {
	next := &plan{mesh: p.mesh, z: slices.Clone(p.z), switched: slices.Clone(p.switched), switches: slices.Clone(p.switches)}
	for j := range s.m {
		if p.linear[j] && !p.switched[j] && s.span(j) > 0 && !s.lingers(p, j) {
			s.addSwitches(p, next, j)
		}
	}
	if slices.Equal(next.switched, p.switched) {
		return p
	}
	s.descend(next, until)
	if next.cost <= p.cost+s.state*p.size && next.gap <= p.gap+s.state {
		return next
	}
	return p
}

// lingers reports that control j lies between its bounds for longer than a switch would explain.
func (s *solver) lingers(p *plan, j int) bool {
	inRow := 0
	for node := range p.mesh {
		inRow++
		if s.isAtBound(j, p.z[node*s.m+j]) {
			inRow = 0
		}
		if inRow > maxBetween {
			return true
		}
	}
	return false
}

// addSwitches gives control j of the next plan a switch at each zero of ∂H/∂u along p.
func (s *solver) addSwitches(p, next *plan, j int) {
	var times []float64
	var jumps []jump
	first, last := 0.0, 0 // the first slope that is not 0, and the latest node with one
	for node, t := range p.mesh {
		slope, before := p.slope[node*s.m+j], p.slope[last*s.m+j]
		if slope == 0 {
			continue
		}
		if first == 0 {
			first = slope
		} else if (slope > 0) != (before > 0) {
			times = append(times, between(p.mesh[last], t, before/(before-slope)))
			jumps = append(jumps, jump{j, s.span(j) * math.Abs(slope-before) / (t - p.mesh[last])})
		}
		last = node
	}
	if len(times) > maxSwitches {
		return
	}
	next.z[j] = s.Low[j]
	if first < 0 {
		next.z[j] = s.High[j]
	}
	next.switched[j], next.z, next.switches = true, append(next.z, times...), append(next.switches, jumps...)
}
