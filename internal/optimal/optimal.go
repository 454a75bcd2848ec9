// Package optimal finds the bounded controls u(t) that minimise ∫ L(t, x, u) dt + Φ(x(T)), where
// x' = f(t, x, u).
//
// The method is direct (Betts, Practical Methods for Optimal Control, 2010). A control is a broken
// line over a mesh, the cost's exact gradient comes from the adjoint of the Runge-Kutta steps, and a
// bounded quasi-Newton method takes only steps that lower the cost. The mesh is then refined where
// the control bends. A bang-bang control is replaced by its switching times. What is found is held
// to Pontryagin's minimum principle, with H = L + λ·f.
package optimal

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// A Function stores values that depend on time and on a point: the states, then the controls, and
// then, if it needs them, the costates.
type Function func(t float64, point, dst []float64)

// A Problem is one of optimal control, from time 0 to Until.
type Problem struct {
	Start     []float64
	Until     float64
	Low, High []float64 // of each control
	Breaks    []float64 // times at which f or L jumps
	Forced    bool      // f or L depends on time

	Rates     Function // f, and then L
	Gradient  Function // ∂H/∂x, and then ∂H/∂u
	Curvature Function // ∂²H/∂u² for each control
	Terminal  Function // Φ, and then ∂Φ/∂x

	// MaxSteps bounds the Runge-Kutta steps of the whole search.
	MaxSteps int
}

// MaxBreaks is the most that the mesh takes in.
const MaxBreaks = 500

func (p *Problem) isSound() bool {
	for j, low := range p.Low {
		if !(low <= p.High[j]) || math.IsInf(p.High[j]-low, 0) {
			return false
		}
	}
	return p.Until > 0 && !math.IsInf(p.Until, 1)
}

// An Optimum is a policy that no nearby one betters.
type Optimum struct {
	Policy
	Cost float64
	// Gap is ∫ H(u) - min H dt as a share of the cost's size. The minimum principle says that it is 0.
	Gap    float64
	Shapes []Shape // of each control
}

// A Shape is how the minimum principle decides a control.
type Shape int

const (
	Continuous Shape = iota // H is curved in it
	BangBang                // H is linear in it, and it jumps between its bounds
	Singular                // H is linear in it, and for a while it lies between its bounds
)

// A Solution is what a search found.
type Solution struct {
	Optima []*Optimum // the best first
	Starts int
	Steps  int // of Runge-Kutta, forward and back
}

// An Accuracy says how finely to solve.
type Accuracy struct {
	cells   int     // of the first mesh
	control float64 // the error of a broken line, as a share of the control's size
	state   float64 // the relative error estimate of one step
	starts  int     // the most that are tried
	// backward takes the starts in the other order.
	backward bool
}

// Fine is for results. Second shares neither its mesh nor its first start, and is a little rougher,
// so the difference between the two is a generous estimate of Fine's error. Quick is for the
// many solutions of a study or a search: its cost is still good to about six digits.
var (
	Fine   = Accuracy{cells: 48, control: 1e-5, state: 3e-7, starts: 9}
	Second = Accuracy{cells: 41, control: 2e-5, state: 6e-7, starts: 9, backward: true}
	Quick  = Accuracy{cells: 32, control: 2e-3, state: 1e-5, starts: 3}
)

const (
	// maxGap is the most that an optimum may miss the minimum principle by. A singular arc, along which
	// the gap is of first order in the error, comes nearest to it.
	maxGap = 2e-4
	// maxOptima bounds the local optima that are refined.
	maxOptima = 3
	// apart is the mean distance, as a share of their size, from which two policies are different ones.
	apart = 0.03
	// sameCost is the share of the cost within which the first mesh cannot rank two policies.
	sameCost = 1e-5
)

// The causes for which there is no Solution.
var (
	ErrUnsound    = errors.New("a control's bounds are crossed, or the problem's end is not after its start")
	ErrNoRun      = errors.New("the run or its cost has no finite value, or is too stiff to follow, under every control tried")
	ErrNotOptimal = errors.New("the best control found does not meet the minimum principle")
)

// Solve searches from several starts. Its Solution counts the steps even if there is an error.
func Solve(p *Problem, accuracy Accuracy) (Solution, error) {
	if !p.isSound() {
		return Solution{}, ErrUnsound
	}
	s := newSolver(p, accuracy)
	starts := s.guesses()
	rough := s.explore(starts)
	solution := Solution{Starts: len(starts), Steps: s.spent}
	if rough == nil {
		return solution, ErrNoRun
	}
	s.allowed = p.MaxSteps
	var refined []*plan
	for _, candidate := range rough {
		refined = append(refined, s.refine(candidate))
	}
	solution.Steps = s.spent
	for k, candidate := range s.distinct(refined) {
		if candidate.gap <= maxGap {
			solution.Optima = append(solution.Optima, s.optimum(candidate))
		} else if k == 0 {
			return solution, ErrNotOptimal
		}
	}
	if solution.Optima == nil {
		return solution, ErrNoRun
	}
	return solution, nil
}

// guesses returns the starts: every control at its middle, lowest or highest, high only early
// or only late, and each alone. Letting an epidemic through and holding it down can both be optima.
func (s *solver) guesses() []*plan {
	levels := []func(control int, share float64) float64{
		func(int, float64) float64 { return 0.5 },
		func(int, float64) float64 { return 0 },
		func(int, float64) float64 { return 1 },
		func(_ int, share float64) float64 { return 1 - share },
		func(_ int, share float64) float64 { return share },
	}
	const mostAlone = 4 // with more controls than this, none is tried alone
	for j := 0; 1 < s.m && s.m <= mostAlone && j < s.m; j++ {
		levels = append(levels, func(control int, _ float64) float64 {
			if control == j {
				return 1
			}
			return 0
		})
	}
	levels = levels[:min(len(levels), s.starts)]
	if s.backward {
		slices.Reverse(levels)
	}
	mesh := s.firstMesh()
	var plans []*plan
	for _, level := range levels {
		p := &plan{mesh: mesh, switched: make([]bool, s.m)}
		for _, t := range mesh {
			for j := range s.m {
				p.z = append(p.z, s.Low[j]+level(j, t/s.Until)*s.span(j))
			}
		}
		plans = append(plans, p)
	}
	return plans
}

// explore descends from each start on the first mesh, with half of the steps, and returns the
// different places that it reaches.
func (s *solver) explore(starts []*plan) []*plan {
	for k, p := range starts {
		s.allowed = s.spent + (s.MaxSteps/2-s.spent)/(len(starts)-k)
		until := roughly
		until.known = starts[:k]
		s.descend(p, until)
	}
	found := s.distinct(starts)
	return found[:min(len(found), maxOptima)]
}

// distinct returns the plans that have a cost, best first, without those that repeat a better one.
func (s *solver) distinct(plans []*plan) (kept []*plan) {
	plans = slices.DeleteFunc(slices.Clone(plans), func(p *plan) bool { return math.IsInf(p.cost, 1) })
	for len(plans) > 0 {
		least := slices.MinFunc(plans, func(a, b *plan) int { return cmp.Compare(a.cost, b.cost) })
		// Of those that tie, the earliest start is taken, so that Fine and Second come from different ones.
		k := slices.IndexFunc(plans, func(p *plan) bool { return p.cost-least.cost <= sameCost*least.size })
		best := plans[k]
		kept = append(kept, best)
		plans = slices.DeleteFunc(plans, func(p *plan) bool { return p == best || s.distance(p, best) < apart })
	}
	return kept
}

// distance is the largest mean difference between two plans' controls, as a share of their size.
func (s *solver) distance(a, b *plan) (largest float64) {
	const looks = 200
	first, second := s.policy(a), s.policy(b)
	u, v, total := make([]float64, s.m), make([]float64, s.m), make([]float64, s.m)
	for k := range looks {
		t := (float64(k) + 0.5) / looks * s.Until
		first.At(first.Piece(t), t, u)
		second.At(second.Piece(t), t, v)
		for j := range total {
			total[j] += math.Abs(u[j]-v[j]) / looks
		}
	}
	for j, mean := range total {
		if mean > 0 {
			largest = max(largest, mean/max(s.sizeOf(a, j), s.sizeOf(b, j)))
		}
	}
	return largest
}

func (s *solver) optimum(p *plan) *Optimum {
	o := &Optimum{Policy: s.policy(p), Cost: p.cost, Gap: p.gap, Shapes: make([]Shape, s.m)}
	for j := range o.Shapes {
		switch {
		case p.switched[j]:
			o.Shapes[j] = BangBang
		case p.linear[j]:
			o.Shapes[j] = Singular
		}
	}
	return o
}
