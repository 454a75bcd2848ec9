package ode

// A Polynomial is one state over one step, as a function of θ from 0 to 1.
type Polynomial [5]float64

// At returns the value at θ, which may lie a little outside the step.
func (d *Polynomial) At(θ float64) float64 {
	return d[0] + θ*(d[1]+(1-θ)*(d[2]+θ*(d[3]+(1-θ)*d[4])))
}

// Polynomial returns state i from Previous to Time.
func (s *Solver) Polynomial(i int) Polynomial {
	d := &s.dense
	return Polynomial{d[0][i], d[1][i], d[2][i], d[3][i], d[4][i]}
}

// Proposed returns the length that the next step will not exceed, or 0 after a restart.
func (s *Solver) Proposed() float64 { return s.h }

// Undo takes back the last step, and proposes one of length h in its place. It serves an F that
// reads the solution within the step being taken.
func (s *Solver) Undo(h float64) {
	s.t, s.h = s.previous, h
	copy(s.x, s.dense[0])
	s.f, s.fNext = s.fNext, s.f
	s.hold(s.t)
}
