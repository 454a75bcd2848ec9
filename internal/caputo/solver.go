// Package caputo solves fractional differential equations Dᵅx = F(t, x), with Caputo's derivative
// of one order α between 0 and 1, and tests the stability of their equilibria.
//
// The solution is x(t) = x(0) + ∫₀ᵗ (t - s)ᵅ⁻¹ F ds / Γ(α). Over each step F is a polynomial, found
// by implicit collocation, and integrated exactly against the kernel (Brunner 2004). For all the
// earlier steps the kernel is a sum of exponentials (Jiang, Zhang, Zhang and Zhang 2017), so the
// whole memory is kept and each step costs the same. Steps adapt, and so are graded towards the
// start, where the solution moves as tᵅ.
package caputo

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/ode"
)

// Options set the accuracy and bound the work.
type Options struct {
	RelTol   float64
	Horizon  float64 // how far the run will go; 0 if that is not known
	MaxSteps int     // accepted and rejected, over the solver's life
	MaxStep  float64 // the longest step; 0 for no bound
}

const (
	// farFuture stands for a horizon that is not known. Doubling it adds only two exponentials.
	farFuture = 1e15
	// Steps never fall below this share of the horizon, or of unit time if that is less. One that
	// short is accepted untested: what it gets wrong fades as its length over the time since.
	shortestShare = 1e-13
	// Likewise a step may err in proportion as it is shorter than this share.
	briefShare = 1e-6
	// A state is its start plus a long sum, so it cannot be followed to a relative accuracy far
	// below its own peak. This share of the peak is where the tolerance stops falling.
	peakShare = 1e-4
	// maxUntested is how many of the shortest steps in a row mean that the run is stuck.
	maxUntested = 200
	// maxGrowth is the most that a step may exceed the last.
	maxGrowth = 4
)

// Solver advances one solution from time 0, a step at a time.
type Solver struct {
	sys    ode.System
	opt    Options
	α      float64
	memory *memory
	step   *collocation

	t, previous float64
	x, origin   []float64
	peak        []float64 // the largest size of each state so far
	dense       [stages + 1][]float64
	h, unit     float64 // the step to try next; the unit of time for short steps
	steps       int
	untested    int

	unremembered bool // the last step is not yet in the memory
}

// New returns a solver at (0, x0), for an order α strictly between 0 and 1.
func New(sys ode.System, α float64, x0 []float64, opt Options) *Solver {
	s := &Solver{sys: sys, opt: opt, α: α, x: slices.Clone(x0), origin: slices.Clone(x0)}
	s.opt.Horizon = cmp.Or(opt.Horizon, farFuture)
	s.unit = min(1, s.opt.Horizon)
	s.memory = newMemory(α, len(x0), shortestShare*s.unit*nodes[0], s.opt.Horizon, opt.RelTol)
	s.step = newCollocation(s)
	least := math.Inf(1)
	for _, v := range x0 {
		if v != 0 {
			least = min(least, math.Abs(v))
		}
	}
	if math.IsInf(least, 1) {
		least = 1e-6
	}
	for _, v := range x0 {
		s.peak = append(s.peak, max(math.Abs(v), least))
	}
	for j := range s.dense {
		s.dense[j] = slices.Clone(x0)
	}
	return s
}

// Restart continues from (t, x), after a jump in F. The memory up to t, which may lie within the
// last step, is kept. A jump in the state is added to its start.
func (s *Solver) Restart(t float64, x []float64) {
	s.remember(min(t, s.t))
	s.At(t, s.x)
	for i, v := range x {
		s.origin[i] += v - s.x[i]
	}
	copy(s.x, x)
	s.h = 0
	s.hold(t)
}

// remember adds the last step, up to a time, to the memory. That waits until the run goes on,
// since the step may yet be cut short.
func (s *Solver) remember(until float64) {
	if !s.unremembered {
		return
	}
	s.unremembered = false
	f := &s.step.f
	if until < s.t {
		f = restrict(f, (until-s.previous)/(s.t-s.previous))
	}
	s.memory.add(until-s.previous, f)
}

// hold moves the time to t, over too short a stretch for anything to change.
func (s *Solver) hold(t float64) {
	s.previous, s.t = s.t, t
	for _, x := range s.dense {
		copy(x, s.x)
	}
}

// Time returns the end of the last step.
func (s *Solver) Time() float64 { return s.t }

// Previous returns the start of the last step.
func (s *Solver) Previous() float64 { return s.previous }

// State returns the state at Time. It is the solver's own: copy it to keep it.
func (s *Solver) State() []float64 { return s.x }

// Steps returns the number of steps so far, accepted and rejected.
func (s *Solver) Steps() int { return s.steps }

// At stores in dst the state at a time from Previous to Time.
func (s *Solver) At(t float64, dst []float64) {
	if t >= s.t || s.t == s.previous {
		copy(dst, s.x)
		return
	}
	clear(dst)
	for j, weight := range denseWeights((t - s.previous) / (s.t - s.previous)) {
		for i, x := range s.dense[j] {
			dst[i] += weight * x
		}
	}
}

// Step takes one accepted step toward limit, and lands on limit exactly if it gets there. An
// error is an *ode.Error.
func (s *Solver) Step(limit float64) error {
	s.remember(s.t)
	shortest := shortestShare * max(s.unit, s.t)
	if limit-s.t < shortest {
		s.hold(max(s.t, limit))
		return nil
	}
	growth := float64(maxGrowth)
	for s.steps < s.opt.MaxSteps && s.t <= s.opt.Horizon {
		s.steps++
		h := max(min(s.h, cmp.Or(s.opt.MaxStep, s.h)), shortest)
		end := s.t + h
		if end > limit-2*shortest {
			end = limit
		}
		taken := end - s.t
		err, solved := s.step.try(end)
		factor := 0.25
		if solved {
			factor = min(max(0.8*math.Pow(err, -1.0/stages), 0.1), growth)
		}
		isShortest := h == shortest
		if solved && (err <= 1 || isShortest && s.untested < maxUntested) {
			s.untested++
			if err <= 1 {
				s.untested = 0
			}
			s.h = taken * factor
			if end == limit && factor >= 1 {
				s.h = max(s.h, h) // a step cut short says nothing against a longer one
			}
			s.advance(end)
			return nil
		}
		if isShortest {
			return s.stuck()
		}
		s.h, growth = min(h, taken)*factor, 1
	}
	return &ode.Error{Cause: ode.TooManySteps, Time: s.t, State: s.step.culprit}
}

func (s *Solver) stuck() error {
	cause := ode.StepTooSmall
	if s.step.undefined {
		cause = ode.NotFinite
	}
	return &ode.Error{Cause: cause, Time: s.t, State: s.step.culprit}
}

// advance makes the step on trial the last step.
func (s *Solver) advance(end float64) {
	s.unremembered = true
	copy(s.dense[0], s.x)
	for j, x := range s.step.x {
		copy(s.dense[j+1], x)
	}
	copy(s.x, s.dense[stages])
	for i, x := range s.x {
		s.peak[i] = max(s.peak[i], math.Abs(x))
	}
	s.previous, s.t = s.t, end
}
