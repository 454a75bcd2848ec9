package bifurcation

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/stability"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/continuation"
)

const (
	// typicalShare places the value whose structure is used. At an end of the range a rate may be 0,
	// and at a round share two rates may be equal.
	typicalShare = 0.382
	// steeringStep is the relative step for ∂G/∂λ, which only steers the continuation.
	steeringStep = 1e-6
	// foldReach is the factor to either side of the threshold within which its fold is sought.
	foldReach = 20
	// thoroughSeeds of the seedShares get the full search, which costs about stepsPerSeed.
	thoroughSeeds = 3
	stepsPerSeed  = 1000
)

// seedShares are the places in a range at which equilibria are sought: even ones, then small ones.
var seedShares = []float64{0.93, 0.07, 0.51, 0.29, 0.73, 0.011, 0.0013}

// A family is the equations G(x, λ) = 0 of the active states, with λ the value of one parameter.
type family struct {
	base, at    *analysis.Case
	parameter   int
	width       float64 // of the range
	whole       structure.Subspace
	solver      *newton.Solver
	movesTotals bool
	x, behind   []float64
}

// Branches follows the equilibria as parameter i goes from low to high.
func Branches(c *analysis.Case, i int, low, high float64) (continuation.Diagram, error) {
	at := c.Varied(i, low+typicalShare*(high-low))
	origin, err := equilibria.SearchOrigin(at)
	err = cmp.Or(err, structure.SetByHistory(at))
	if err != nil {
		return continuation.Diagram{}, err
	}
	if dfe, err := equilibria.DiseaseFree(at); err == nil && dfe.OnLine {
		return continuation.Diagram{}, errors.New("the equilibria form a continuum, so there are no separate branches to follow")
	}
	whole := structure.Of(at).Whole
	f := &family{
		base: c, at: at, parameter: i, width: high - low, whole: whole, solver: newton.New(at, whole, origin),
		movesTotals: whole.Laws != nil && c.Reaches(c.Setting()...)[i],
		x:           origin, behind: make([]float64, len(whole.Active)),
	}
	seeds := f.seeds(low)
	if seeds == nil {
		return continuation.Diagram{}, errors.New("the search found no feasible equilibrium in this range")
	}
	diagram := continuation.Trace(continuation.Problem{
		N: len(whole.Active), Low: low, High: high, Seeds: seeds,
		Residual: f.residual, Jacobian: f.jacobian, Spectrum: f.spectrum, Feasible: f.feasible,
	})
	for _, b := range diagram.Branches {
		for k := range b.X {
			b.X[k] = f.widen(b.X[k])
		}
	}
	for k := range diagram.Points {
		diagram.Points[k].X = f.widen(diagram.Points[k].X)
	}
	return diagram, nil
}

func (f *family) move(active []float64, λ float64) {
	for k, j := range f.whole.Active {
		f.x[j] = active[k]
	}
	if λ == f.at.P[f.parameter] {
		return
	}
	f.at.Move(f.base.With(f.base.P, f.parameter, λ))
	if !f.movesTotals {
		return
	}
	if origin, err := structure.Origin(f.at); err == nil {
		f.solver = newton.New(f.at, f.whole, origin)
	}
}

func (f *family) residual(active []float64, λ float64, g []float64) {
	f.move(active, λ)
	f.solver.Residual(f.x, g)
}

func (f *family) jacobian(active []float64, λ float64, gx, gλ []float64) {
	h := steeringStep * max(math.Abs(λ), steeringStep*f.width)
	f.residual(active, λ+h, gλ)
	f.residual(active, λ-h, f.behind)
	for k := range gλ {
		gλ[k] = (gλ[k] - f.behind[k]) / (2 * h)
	}
	f.move(active, λ)
	f.solver.Jacobian(f.x, gx)
}

func (f *family) spectrum(active []float64, λ float64) []complex128 {
	f.move(active, λ)
	values, err := stability.Spectrum(f.at, f.x, f.whole)
	if err != nil {
		return nil
	}
	return values
}

func (f *family) feasible(active []float64, λ float64) bool {
	f.move(active, λ)
	return structure.Allowed(f.at, f.x)
}

// widen returns the whole state. A counter has no value on a branch.
func (f *family) widen(active []float64) []float64 {
	x := slices.Repeat([]float64{math.NaN()}, f.base.N)
	for k, j := range f.whole.Active {
		x[j] = active[k]
	}
	return x
}

func (f *family) seeds(low float64) (seeds []continuation.Seed) {
	for k, share := range seedShares[:f.base.Afford(stepsPerSeed, 2, len(seedShares))] {
		λ := low + share*f.width
		at := f.base.Varied(f.parameter, λ)
		at.Thorough = k < thoroughSeeds
		found, _ := equilibria.All(at)
		for _, e := range found {
			if !structure.Allowed(at, e.X) {
				continue
			}
			seed := continuation.Seed{Lambda: λ}
			for _, j := range f.whole.Active {
				seed.X = append(seed.X, e.X[j])
			}
			seeds = append(seeds, seed)
		}
	}
	return seeds
}

// LowestEndemic returns R0 at the fold where a backward branch turns, or NaN if none is found.
func LowestEndemic(c *analysis.Case, b Transcritical) float64 {
	diagram, _ := Branches(c, b.Parameter, b.Value/foldReach, b.Value*foldReach)
	for _, point := range diagram.Points {
		if point.Kind == continuation.Fold {
			r0, _ := generation.R0(c.Varied(b.Parameter, point.Lambda))
			return r0
		}
	}
	return math.NaN()
}
