package ode

import (
	"math"
	"slices"
)

// A risingState started at 0, and is held to Options.RisingTol for now.
type risingState struct {
	state  int
	absTol float64 // its own
}

func (s *Solver) relaxRising(start []float64) {
	if s.opt.RisingTol == 0 {
		return
	}
	s.opt.AbsTol = slices.Clone(s.opt.AbsTol)
	for i, x := range start {
		if x == 0 && s.opt.AbsTol[i] < s.opt.RisingTol {
			s.rising = append(s.rising, risingState{i, s.opt.AbsTol[i]})
			s.opt.AbsTol[i] = s.opt.RisingTol
		}
	}
}

// tightenRisen gives back its own AbsTol to each state that RelTol now governs.
func (s *Solver) tightenRisen() {
	kept := s.rising[:0]
	for _, r := range s.rising {
		if s.opt.RelTol*math.Abs(s.x[r.state]) > s.opt.RisingTol {
			s.opt.AbsTol[r.state] = r.absTol
		} else {
			kept = append(kept, r)
		}
	}
	s.rising = kept
}
