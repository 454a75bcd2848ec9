package optimal

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// A Policy gives the controls at each time. They are linear on each piece, and may jump between two.
type Policy struct {
	Pieces []Piece
}

// A Piece is a stretch of time, with the controls at its two ends.
type Piece struct {
	From, To    float64
	First, Last []float64

	cell  int // of the mesh, in which it lies
	jump  int // the index of the switch at its end, or -1
	steps int // that the last sweep took over it
}

// Piece returns the index of the piece that t lies in or starts. After the end it is the last.
func (p Policy) Piece(t float64) int {
	return sort.Search(len(p.Pieces)-1, func(k int) bool { return p.Pieces[k].To > t })
}

// At stores the controls of piece k at a time in it.
func (p Policy) At(k int, t float64, u []float64) {
	piece := &p.Pieces[k]
	piece.at(min(max((t-piece.From)/(piece.To-piece.From), 0), 1), u)
}

// at stores the controls a share θ of the way through the piece.
func (p *Piece) at(θ float64, u []float64) {
	for j, first := range p.First {
		u[j] = first + θ*(p.Last[j]-first)
	}
}

// Jumps reports whether control j jumps at the start of piece k.
func (p Policy) Jumps(k, j int) bool { return k > 0 && p.Pieces[k-1].Last[j] != p.Pieces[k].First[j] }

// Switches returns the times at which control j jumps.
func (p Policy) Switches(j int) (times []float64) {
	for k, piece := range p.Pieces {
		if p.Jumps(k, j) {
			times = append(times, piece.From)
		}
	}
	return times
}

// Mean returns that of control j over time.
func (p Policy) Mean(j int) (mean float64) {
	for _, piece := range p.Pieces {
		mean += (piece.First[j] + piece.Last[j]) / 2 * (piece.To - piece.From)
	}
	return mean / p.Pieces[len(p.Pieces)-1].To
}

// A plan is a policy as the search holds it.
type plan struct {
	mesh []float64
	// z is what is sought: the controls at each node in turn, and then the time of each switch.
	z []float64
	// A switched control starts at its value at node 0, and goes to its other bound at each of its switches.
	switched []bool
	switches []jump

	// These are set by a descent.
	cost, size, gap float64   // size is the cost with nothing cancelled
	slope, curve    []float64 // ∂H/∂u and ∂²H/∂u² at each node
	linear          []bool    // H is nowhere convex in the control
}

// A jump is a switch of one control.
type jump struct {
	control int
	curve   float64 // about the cost's second derivative by its time
}

// firstMesh is even, with a node at each break.
func (s *solver) firstMesh() []float64 {
	mesh := []float64{0, s.Until}
	for _, t := range s.Breaks[:min(len(s.Breaks), MaxBreaks)] {
		if 0 < t && t < s.Until {
			mesh = append(mesh, t)
		}
	}
	fixed, width := slices.Clone(mesh), s.Until/float64(s.cells)
	for k := 1; k < s.cells; k++ {
		t := float64(k) * width
		if !slices.ContainsFunc(fixed, func(other float64) bool { return math.Abs(other-t) < width/4 }) {
			mesh = append(mesh, t)
		}
	}
	slices.Sort(mesh)
	return slices.Compact(mesh)
}

func (s *solver) span(j int) float64 { return s.High[j] - s.Low[j] }

// leastSize is the share of its span below which a control counts as off.
const leastSize = 1e-6

// sizeOf is the scale of a control's errors: its span, or less if it never gets far from 0.
func (s *solver) sizeOf(p *plan, j int) float64 {
	size := leastSize * s.span(j)
	for k := range p.mesh {
		size = max(size, math.Abs(p.z[k*s.m+j]))
	}
	if p.switched[j] {
		return s.span(j)
	}
	return min(size, s.span(j))
}

// policy returns a plan's own policy, which has no empty pieces.
func (s *solver) policy(p *plan) Policy {
	var c cutter
	return Policy{slices.DeleteFunc(c.cut(s, p, p.z), func(piece Piece) bool { return piece.From == piece.To })}
}

// A cutter cuts plans into pieces, and reuses its memory.
type cutter struct {
	pieces []Piece
	values []float64
}

// cut returns the pieces of a plan at z: its cells, cut again at each switch.
func (c *cutter) cut(s *solver, p *plan, z []float64) []Piece {
	m, times := s.m, z[len(p.mesh)*s.m:]
	order := make([]int, len(times))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	c.pieces, c.values = c.pieces[:0], slices.Grow(c.values[:0], 2*m*(len(p.mesh)+len(times)))
	level := slices.Clone(z[:m])
	controls := func(cell int, t float64) []float64 {
		θ := (t - p.mesh[cell]) / (p.mesh[cell+1] - p.mesh[cell])
		for j, u := range level {
			if !p.switched[j] {
				u = between(z[cell*m+j], z[(cell+1)*m+j], θ)
			}
			c.values = append(c.values, u)
		}
		return c.values[len(c.values)-m:]
	}
	add := func(cell int, from, to float64, jump int) {
		c.pieces = append(c.pieces, Piece{from, to, controls(cell, from), controls(cell, to), cell, jump, 0})
	}
	for cell := range len(p.mesh) - 1 {
		from := p.mesh[cell]
		for ; len(order) > 0 && times[order[0]] <= p.mesh[cell+1]; order = order[1:] {
			k := order[0]
			add(cell, from, times[k], k)
			j := p.switches[k].control
			from, level[j] = times[k], s.otherBound(j, level[j])
		}
		add(cell, from, p.mesh[cell+1], -1)
	}
	return c.pieces
}

func (s *solver) otherBound(j int, u float64) float64 {
	if u == s.Low[j] {
		return s.High[j]
	}
	return s.Low[j]
}

// between interpolates, and is exact at both ends and where a equals b.
func between(a, b, θ float64) float64 {
	if θ == 1 {
		return b
	}
	return a + θ*(b-a)
}
