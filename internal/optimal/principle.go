package optimal

import (
	"math"
	"slices"
)

// eachNode visits the nodes of the last sweep, with the state and costate there, and the controls.
func (s *solver) eachNode(visit func(node int, t float64, end, u []float64)) {
	n, last := s.n, len(s.pieces)-1
	for k := range s.pieces {
		if piece := &s.pieces[k]; k == 0 || piece.cell != s.pieces[k-1].cell {
			visit(piece.cell, piece.time(0), s.ends[2*n*k:][:2*n], piece.First)
		}
	}
	visit(s.pieces[last].cell+1, s.pieces[last].time(1), s.ends[2*n*(last+1):][:2*n], s.pieces[last].Last)
}

// differentiate records the slope and curvature of H in each control, along the last sweep.
func (s *solver) differentiate(p *plan) {
	n, m := s.n, s.m
	p.slope, p.curve = make([]float64, len(p.mesh)*m), make([]float64, len(p.mesh)*m)
	p.linear = slices.Repeat([]bool{true}, m)
	s.eachNode(func(node int, t float64, end, u []float64) {
		s.place(end, u)
		s.Gradient(t, s.point, s.slopes[:n+m])
		copy(p.slope[node*m:], s.slopes[n:n+m])
		s.Curvature(t, s.point, p.curve[node*m:][:m])
		for j := range m {
			p.linear[j] = p.linear[j] && !(p.curve[node*m+j] > 0) // u^p with p = 1 gives NaN at 0
		}
	})
}

// examine holds the last sweep to the minimum principle. At each node it tries each control at both
// bounds and one Newton step away, and sums over time how far H could be lowered.
func (s *solver) examine(p *plan) {
	s.differentiate(p)
	other, total := make([]float64, s.m), 0.0
	s.eachNode(func(node int, t float64, end, u []float64) {
		own, fall := s.hamiltonian(t, end, u), 0.0
		for j := range u {
			copy(other, u)
			for _, level := range [...]float64{s.Low[j], s.High[j], s.best(p, node, j, u[j])} {
				other[j] = level
				if lower := own - s.hamiltonian(t, end, other); lower > fall {
					fall = lower
				}
			}
		}
		total += fall * (p.mesh[min(node+1, len(p.mesh)-1)] - p.mesh[max(node-1, 0)]) / 2
	})
	p.gap = 0
	if total > 0 {
		p.gap = total / p.size
	}
	if slices.ContainsFunc(p.slope, math.IsNaN) {
		p.gap = math.Inf(1)
	}
}

// best returns the level of control j that makes H least at a node, going by its slope and curvature at u.
func (s *solver) best(p *plan, node, j int, u float64) float64 {
	slope, curve := p.slope[node*s.m+j], p.curve[node*s.m+j]
	switch {
	case curve > 0:
		return min(max(u-slope/curve, s.Low[j]), s.High[j])
	case slope > 0:
		return s.Low[j]
	case slope < 0:
		return s.High[j]
	}
	return u
}
