package model

import (
	"cmp"
	"errors"
	"fmt"

	"epirepro/internal/ode"
	"epirepro/internal/optimal"
	"epirepro/internal/printed"
)

// A steered is the solver of a run under a policy. No step crosses the end of one of its pieces.
type steered struct {
	*ode.Solver
	policy optimal.Policy
	piece  int // that the last step lies in
}

// An EndError reports a run that was asked to go past the end of its optimal controls.
type EndError struct{ Until float64 }

func (e *EndError) Error() string {
	return fmt.Sprintf("the optimal controls, and so the run, end at time %s", printed.Format(e.Until, 6))
}

// newSteered returns the solver for the run under the optimal controls.
func (r *Run) newSteered(x []float64, opt RunOptions, options ode.Options) (Solver, error) {
	solution, err := r.Optima(r.P, x, cmp.Or(opt.Search, optimal.Fine))
	r.searched = solution.Steps
	if err != nil {
		return nil, err
	}
	if opt.Optimum >= len(solution.Optima) {
		return nil, errors.New("no such local optimum was found")
	}
	s := &steered{policy: solution.Optima[opt.Optimum].Policy}
	f, partials := r.steering.rates.Machine(r.P), r.steering.partials.Machine(r.P)
	point, entries := r.Point(), make([]float64, len(r.steering.entries))
	joined := func(t float64, x []float64) []float64 {
		s.policy.At(s.piece, t, point[copy(point, x):])
		return point
	}
	system := ode.System{
		F: func(t float64, x, dx []float64) { f.Run(t, joined(t, x), dx) },
		Jacobian: func(t float64, x, jac []float64) {
			clear(jac)
			partials.Run(t, joined(t, x), entries)
			for k, e := range r.steering.entries {
				jac[e.Row*r.N+e.Column] = entries[k]
			}
		},
	}
	options.MaxSteps += 2 * len(s.policy.Pieces)
	s.Solver = ode.New(system, 0, x, options)
	return s, nil
}

func (s *steered) Step(limit float64) error {
	t, pieces := s.Time(), s.policy.Pieces
	if until := pieces[len(pieces)-1].To; t >= until && limit > until*(1+sameTime) {
		return &EndError{until}
	} else if t >= until { // only rounding is left
		s.Restart(limit, s.State())
		return nil
	}
	if next := s.policy.Piece(t); next != s.piece {
		s.piece = next
		for j := range pieces[next].First {
			if s.policy.Jumps(next, j) {
				s.Restart(t, s.State())
			}
		}
	}
	return s.Solver.Step(min(limit, pieces[s.piece].To))
}

// controlsAt stores the run's controls at a time in its last step.
func (r *Run) controlsAt(t float64, u []float64) {
	if s, ok := r.Solver.(*steered); ok {
		s.policy.At(s.piece, t, u)
		return
	}
	for j, i := range r.Controls() {
		u[j] = r.P[i]
	}
}
