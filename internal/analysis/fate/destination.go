package fate

import (
	"cmp"
	"math"
	"slices"

	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
)

// Shares of a state's peak, unless they say otherwise.
const (
	faded        = 1e-12 // below this and still falling, a state has died out
	creptDown    = 1e-6  // the same at R0 = 1, where the linearisation shows that nothing will raise it
	stillFalling = 0.75  // of its highest value in the window
	vanished     = 1e-80 // below this it has died out in any case
	stillForced  = 1e-9  // of its own size: the most that a forced state at rest moves in a window
	still        = 1e-3  // of its own size: the same without forcing, where the equations can confirm it
	worthSolving = 0.1   // a state that moves more in a window is too far from rest to solve for
	arrived      = 1e-4  // of its own size: the distance at which a run is committed to a stable point
)

// destination returns the equilibrium that the run has all but reached, or nil. One that repels
// does not count: between two waves a run lingers beside the disease-free state.
func (f *follower) destination(w *window) []float64 {
	end := slices.Clone(f.run.State())
	for _, i := range f.space.Active {
		if f.hasDiedOut(i, w) {
			end[i] = 0
		}
	}
	switch {
	case !f.c.TimeDependent:
	case f.isStillUnderForcing(end, w):
		return end
	default:
		return nil
	}
	if f.isExtinct(end) {
		return end
	}
	if f.isAtRest(end, w) {
		return f.polished(end)
	}
	if root := f.attractorNearby(w); root != nil {
		return root
	}
	return f.thresholdPoint(w)
}

// thresholdPoint returns the disease-free point that a run creeps toward at R0 = 1, or nil. With a
// zero eigenvalue the infection falls only like 1/t, and would take for ever to count as gone.
func (f *follower) thresholdPoint(w *window) []float64 {
	x := f.run.State()
	isCreeping := func(i int) bool { return x[i] <= creptDown*f.peak[i] && x[i] <= stillFalling*w.first[i] }
	if !f.c.HasInfection(x) || slices.ContainsFunc(f.c.Infected, func(i int) bool { return !isCreeping(i) }) {
		return nil
	}
	root := slices.Clone(x)
	for _, i := range f.c.Infected {
		root[i] = 0
	}
	free := structure.Of(f.c).Free
	if len(free.Laws) > len(f.space.Laws) { // on a line of rest there is always a zero eigenvalue
		return nil
	}
	uninfected := f.space
	uninfected.Active = free.Active
	found := newton.New(f.c, uninfected, x).Solve(root)
	if found && newton.Rests(f.c, root, f.space.Active) && f.growth(root, f.space) == 0 {
		return root
	}
	return nil
}

// isExtinct reports that every state has died out, where equations such as S*I/N have no value to rest by.
func (f *follower) isExtinct(end []float64) bool {
	if slices.ContainsFunc(f.space.Active, func(i int) bool { return end[i] != 0 }) {
		return false
	}
	rates, _ := f.c.Rates(end)
	return !numeric.Finite(rates...)
}

func (f *follower) hasDiedOut(i int, w *window) bool {
	size := math.Abs(f.run.State()[i])
	return size < vanished*f.peak[i] || size < faded*f.peak[i] && size <= stillFalling*w.high[i]
}

func (f *follower) isStillUnderForcing(end []float64, w *window) bool {
	return !slices.ContainsFunc(f.space.Active, func(i int) bool {
		gone := end[i] == 0 && w.high[i] <= faded*f.peak[i]
		return !gone && w.width(i) > stillForced*math.Abs(f.run.State()[i])
	})
}

// reached returns the space without the states that have never left 0, which cannot take the run
// anywhere. Among tied states, only the infected of a run without infection can be left out.
func (f *follower) reached() structure.Subspace {
	space := f.space
	neverInfected := f.c.Infected != nil && !f.c.HasInfection(f.peak)
	space.Active = slices.DeleteFunc(slices.Clone(space.Active), func(i int) bool {
		return f.peak[i] == 0 && (!space.IsTied() || neverInfected && f.c.IsInfected(i))
	})
	return space
}

func (f *follower) isAtRest(end []float64, w *window) bool {
	moving := slices.ContainsFunc(f.space.Active, func(i int) bool { return end[i] != 0 && w.width(i) > still*math.Abs(end[i]) })
	if moving || !newton.Rests(f.c, end, f.space.Active) {
		return false
	}
	repels := f.growth(end, f.reached()) > 0
	return !repels
}

// polished returns the root beside a point of rest, or else the point itself.
func (f *follower) polished(end []float64) []float64 {
	root := slices.Clone(end)
	found := newton.New(f.c, f.space, f.run.State()).Solve(root)
	if found && numeric.AllClose(root, end, still) {
		return root
	}
	return end
}

// attractorNearby returns a stable equilibrium that the run is close to, or nil.
func (f *follower) attractorNearby(w *window) []float64 {
	x, states := f.run.State(), f.space.Active
	if slices.ContainsFunc(states, func(i int) bool { return math.Abs(x[i]-w.first[i]) > worthSolving*f.peak[i] }) {
		return nil
	}
	if !f.run.Ordinary && structure.InTransit(f.c) != nil { // the totals at the end are not yet known
		return nil
	}
	solver, root := newton.New(f.c, f.space, x), slices.Clone(x)
	solver.Signed = true
	if !solver.Solve(root) {
		return nil
	}
	// A counter's final value needs the whole tail of the outbreak, so that is not cut short.
	if structure.Of(f.c).Counters != nil && f.c.HasInfection(x) && !f.c.HasInfection(root) {
		return nil
	}
	if slices.ContainsFunc(states, func(i int) bool {
		return math.Abs(x[i]-root[i]) > f.arrivalDistance()*cmp.Or(math.Abs(root[i]), f.peak[i])
	}) {
		return nil
	}
	if f.growth(root, f.reached()) < 0 && newton.Rests(f.c, root, states) {
		return root
	}
	return nil
}
