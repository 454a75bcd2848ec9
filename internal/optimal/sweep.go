package optimal

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxSweepSteps bounds one pass over the horizon, and so the stiffness that can be followed.
	maxSweepSteps = 100_000
	// maxCellSteps ends the halving of steps in a cell where f jumps, and no step is accurate.
	maxCellSteps = 4096
	// forcedSteps is the fewest steps where f depends on time, which the error estimate does not see.
	forcedSteps = 400
	// floorShare is how far a state can fall below its start and keep its relative accuracy.
	floorShare = 1e-4
	// inside is the share of a step by which its ends are read inward, to be on their own side of a break.
	inside = 1e-11
)

// The classical Runge-Kutta method: the time of each stage in a step, and its weight.
var (
	stageTimes   = [4]float64{0, 0.5, 0.5, 1}
	stageWeights = [4]float64{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}
)

// A solver holds the working memory of one search.
type solver struct {
	*Problem
	Accuracy
	n, m           int // states and controls
	spent, allowed int // steps
	floors         []float64

	// The last sweep.
	cutter
	steps     []int   // in each cell; they only grow during a descent, so that the cost stays smooth
	tolerance float64 // of a step
	regridded bool    // some cell got more steps
	stages    []float64
	ends      []float64 // the state and costate at the start of each piece, and at the end of the last

	x, point, slopes, sum, λ, gathered []float64
}

func newSolver(p *Problem, accuracy Accuracy) *solver {
	n, m := len(p.Start), len(p.Low)
	s := &solver{Problem: p, Accuracy: accuracy, n: n, m: m}
	s.x, s.λ, s.point = make([]float64, n), make([]float64, n), make([]float64, 2*n+m)
	s.slopes, s.sum = make([]float64, 2*(n+m+1)), make([]float64, n+1)
	least := 0.0
	for _, v := range p.Start {
		if v != 0 {
			least = min(cmp.Or(least, math.Inf(1)), math.Abs(v))
		}
	}
	for _, v := range p.Start {
		s.floors = append(s.floors, floorShare*cmp.Or(math.Abs(v), least, 1))
	}
	return s
}

// resetSteps gives each cell of a mesh its fewest steps.
func (s *solver) resetSteps(mesh []float64, tolerance float64) {
	s.tolerance, s.steps = tolerance, slices.Repeat([]int{1}, len(mesh)-1)
	for k := 0; s.Forced && k < len(s.steps); k++ {
		s.steps[k] = int(math.Ceil(forcedSteps * (mesh[k+1] - mesh[k]) / s.Until))
	}
}

// forward runs the plan at z, and returns its cost and the size of that. The cost is +Inf if the run fails.
func (s *solver) forward(p *plan, z []float64) (cost, size float64) {
	n, pieces := s.n, s.cut(s, p, z)
	s.stages, s.regridded = s.stages[:0], false
	s.ends = slices.Grow(s.ends[:0], 2*n*(len(pieces)+1))[:2*n*(len(pieces)+1)]
	copy(s.x, s.Start)
	for k := range pieces {
		copy(s.ends[2*n*k:], s.x)
		part, ok := s.crossAccurately(&pieces[k], s.ends[2*n*k:][:n])
		if !ok {
			return math.Inf(1), 0
		}
		cost, size = cost+part, size+math.Abs(part)
	}
	copy(s.ends[2*n*len(pieces):], s.x)
	s.Terminal(s.Until, s.x, s.sum)
	cost, size = cost+s.sum[0], size+math.Abs(s.sum[0])
	if math.IsNaN(cost) || math.IsInf(cost, 0) {
		return math.Inf(1), 0
	}
	return cost, size
}

// crossAccurately crosses a piece from a state, with more steps until each is accurate.
func (s *solver) crossAccurately(piece *Piece, from []float64) (cost float64, ok bool) {
	kept, before := len(s.stages), s.steps[piece.cell]
	for count := before; kept/(4*s.n)+count <= maxSweepSteps; count += (count + 1) / 2 {
		s.stages = s.stages[:kept]
		copy(s.x, from)
		tolerance := s.tolerance
		if count >= maxCellSteps {
			tolerance = math.Sqrt(tolerance)
		}
		cost, ok = s.cross(piece, count, tolerance)
		if ok {
			piece.steps, s.steps[piece.cell] = count, count
			s.regridded = s.regridded || count > before
			return cost, true
		}
		if count >= maxCellSteps {
			break
		}
	}
	return 0, false
}

// cross takes equal steps over a piece, and keeps their stages. It gives up at a step whose error is
// too large. That is estimated by h/6 (k₄ - k₅), with k₅ the slope at the step's end: the distance
// from a method of order 3 (Hairer, Nørsett and Wanner I, section II.4).
func (s *solver) cross(piece *Piece, count int, tolerance float64) (cost float64, ok bool) {
	n, share := s.n, 1/float64(count)
	h := (piece.To - piece.From) * share
	x, stage, u := s.x, s.point[:n], s.point[n:n+s.m]
	k, last, sum := s.slopes[:n+1], s.slopes[n+1:2*n+2], s.sum
	rates := func(steps float64, dst []float64) {
		piece.at(steps*share, u)
		s.Rates(piece.time(steps*share), s.point[:n+s.m], dst)
	}
	copy(stage, x)
	rates(0, k)
	for step := range count {
		s.spent++
		s.stages = append(s.stages, stage...)
		for i := range sum {
			sum[i] = stageWeights[0] * k[i]
		}
		for q := 1; q < 4; q++ {
			reach, weight := h*stageTimes[q], stageWeights[q]
			for i := range x {
				stage[i] = x[i] + reach*k[i]
			}
			s.stages = append(s.stages, stage...)
			rates(float64(step)+stageTimes[q], k)
			for i := range sum {
				sum[i] += weight * k[i]
			}
		}
		for i := range x {
			stage[i] = x[i] + h*sum[i]
		}
		cost += h * sum[n]
		k, last = last, k
		rates(float64(step+1), k)
		for i, next := range stage {
			if !(math.Abs(h*(last[i]-k[i])) <= 6*tolerance*(math.Abs(x[i])+math.Abs(next)+s.floors[i])) {
				return 0, false
			}
			x[i] = next
		}
	}
	return cost, true
}

// time returns that a share θ of the way through the piece.
func (p *Piece) time(θ float64) float64 {
	return p.From + (inside+θ*(1-2*inside))*(p.To-p.From)
}

// adjoint stores the gradient by z of the cost that forward last gave. The adjoint of the classical
// method is that method run backward over the same stages (Hager, Numer. Math. 87, 2000).
func (s *solver) adjoint(p *plan, gradient []float64) {
	n, m := s.n, s.m
	clear(gradient)
	s.Terminal(s.Until, s.ends[2*n*len(s.pieces):][:n], s.sum)
	copy(s.λ, s.sum[1:])
	copy(s.ends[2*n*len(s.pieces)+n:], s.λ)
	stages := s.stages
	for k := len(s.pieces) - 1; k >= 0; k-- {
		piece := &s.pieces[k]
		if piece.jump >= 0 { // a later switch keeps the earlier control for longer
			end := s.ends[2*n*(k+1):][:2*n]
			gradient[len(p.mesh)*m+piece.jump] = s.hamiltonian(piece.To, end, piece.Last) - s.hamiltonian(piece.To, end, s.pieces[k+1].First)
		}
		own := len(stages) - 4*n*piece.steps
		s.crossBack(p, piece, stages[own:], gradient[piece.cell*m:][:2*m])
		stages = stages[:own]
		copy(s.ends[2*n*k+n:], s.λ)
	}
}

// crossBack takes the costate back over a piece, and adds to the gradient at the two nodes of its cell.
func (s *solver) crossBack(p *plan, piece *Piece, stages, gradient []float64) {
	n, m, share := s.n, s.m, 1/float64(piece.steps)
	h := (piece.To - piece.From) * share
	width := p.mesh[piece.cell+1] - p.mesh[piece.cell]
	offset, extent := (piece.From-p.mesh[piece.cell])/width, (piece.To-piece.From)/width
	λ, stage, g, sum := s.λ, s.point[n+m:], s.slopes[:n+m], s.sum[:n]
	for step := piece.steps - 1; step >= 0; step-- {
		s.spent++
		clear(sum)
		copy(stage, λ)
		for q := 3; q >= 0; q-- {
			θ := (float64(step) + stageTimes[q]) * share
			copy(s.point[:n], stages[(4*step+q)*n:])
			piece.at(θ, s.point[n:n+m])
			s.Gradient(piece.time(θ), s.point, g)
			weight, reach := h*stageWeights[q], h*stageTimes[4-max(q, 1)]
			for i := range λ {
				sum[i] += weight * g[i]
				stage[i] = λ[i] + reach*g[i]
			}
			along := offset + θ*extent
			for j, slope := range g[n:] {
				gradient[j] += weight * slope * (1 - along)
				gradient[m+j] += weight * slope * along
			}
		}
		for i := range λ {
			λ[i] += sum[i]
		}
	}
}

// place sets the point to a state and costate, as in ends, and some controls.
func (s *solver) place(end, u []float64) {
	copy(s.point, end[:s.n])
	copy(s.point[s.n:], u)
	copy(s.point[s.n+s.m:], end[s.n:])
}

func (s *solver) hamiltonian(t float64, end, u []float64) float64 {
	s.place(end, u)
	rates := s.slopes[:s.n+1]
	s.Rates(t, s.point[:s.n+s.m], rates)
	h := rates[s.n]
	for i, λ := range end[s.n:] {
		h += λ * rates[i]
	}
	return h
}
