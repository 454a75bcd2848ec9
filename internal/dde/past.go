package dde

import (
	"slices"
	"sort"

	"epirepro/internal/ode"
)

// maxExtrapolation is how many of its own lengths a step's polynomial is trusted as a first guess.
const maxExtrapolation = 12

// A piece is the lagged states over one step.
type piece struct {
	start, end float64
	columns    []ode.Polynomial
}

func (p piece) at(t float64, column int) float64 {
	θ := (t - p.start) / (p.end - p.start)
	if !(θ <= maxExtrapolation) || p.end == p.start {
		θ = 1
	}
	return p.columns[column].At(θ)
}

// past holds the solution from 0 to end, of the lagged states alone.
type past struct {
	states  []int // the state in each column
	columns []int // the column of each lag
	pieces  []piece
	end     float64
}

func newPast(lagged []int) *past {
	p := &past{states: slices.Compact(slices.Sorted(slices.Values(lagged)))}
	for _, state := range lagged {
		p.columns = append(p.columns, slices.Index(p.states, state))
	}
	return p
}

func (p *past) add(next piece) {
	if next.end > next.start {
		p.pieces, p.end = append(p.pieces, next), next.end
	}
}

// at takes a time from 0 up to, but not including, the end.
func (p *past) at(t float64, column int) float64 {
	k := sort.Search(len(p.pieces), func(k int) bool { return p.pieces[k].start > t })
	return p.pieces[max(k-1, 0)].at(t, column)
}

func (p *past) constant(t float64, x []float64) piece {
	columns := make([]ode.Polynomial, len(p.states))
	for column, state := range p.states {
		columns[column][0] = x[state]
	}
	return piece{t, t, columns}
}

func (p *past) lastStep(s *ode.Solver) piece {
	columns := make([]ode.Polynomial, len(p.states))
	for column, state := range p.states {
		columns[column] = s.Polynomial(state)
	}
	return piece{s.Previous(), s.Time(), columns}
}
