package regime

import (
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
)

// A Region draws feasible states. Its core is where the model surely means to live: no population
// above its disease-free size, and no remainder such as 1 - S - I below 0.
type Region struct {
	c      *analysis.Case
	sizes  []float64
	rests  [][]float64
	random *rand.Rand
}

const (
	drawAttempts = 30  // before a region is taken to be empty
	nearDecades  = 3   // a state beside an equilibrium is from its own size to a thousandth of that away
	fullOften    = 1.2 // stretches the total of a population, so that three in ten are at full size
)

// NewRegion returns a seeded source of states.
func NewRegion(c *analysis.Case, seed uint64) *Region {
	r := &Region{c: c, random: analysis.Seeded(100 + seed)}
	if dfe, err := equilibria.DiseaseFree(c); err == nil {
		r.rests = append(r.rests, dfe.X)
	}
	reference := slices.Clone(r.rests)
	if origin, err := structure.Origin(c); err == nil {
		reference = append(reference, origin)
	}
	r.sizes = structure.Sizes(c.Model, reference...)
	found, _ := equilibria.All(c)
	for _, e := range found {
		if e.Kind != analysis.DiseaseFree {
			r.rests = append(r.rests, e.X)
		}
	}
	for _, x := range r.rests {
		for i, v := range x {
			r.sizes[i] = max(r.sizes[i], v)
		}
	}
	return r
}

// Draw returns a state from the core, or if wide from up to ten times beyond it. The states in
// empty are 0, and the state lies on the given edges. It returns nil if it finds none.
func (r *Region) Draw(wide bool, empty []int, edges ...*structure.Constraint) []float64 {
	for range drawAttempts {
		x := r.arbitrary(wide)
		for _, i := range empty {
			x[i] = 0
		}
		projected := structure.Project(r.c, x, edges...)
		if !projected || !r.Feasible(x) {
			continue
		}
		if wide || r.IsPossible(x) && (edges != nil || r.isWithinSizes(x)) {
			return x
		}
	}
	return nil
}

func (r *Region) arbitrary(wide bool) (x []float64) {
	if style := r.random.IntN(3); style == 0 && r.rests != nil {
		x = r.besideEquilibrium()
	} else {
		x = r.scattered(float64(1+2*style), wide)
	}
	if r.rests != nil {
		structure.MatchTotals(r.c, x, r.rests[0])
	}
	return x
}

// besideEquilibrium draws where a Lyapunov function is tested hardest, more often below the point
// than above, so as to stay in the core.
func (r *Region) besideEquilibrium() []float64 {
	small := func() float64 { return math.Pow(10, -nearDecades*r.random.Float64()) }
	centre := r.rests[r.random.IntN(len(r.rests))]
	x, spread := make([]float64, r.c.N), small()
	for i, v := range centre {
		x[i] = v * math.Exp(spread*(2*r.random.Float64()-1.5))
		if v == 0 {
			x[i] = r.sizes[i] * spread * small() / float64(r.c.N)
		}
	}
	return x
}

// scattered shares each population among its states: evenly over the simplex if skew is 1, and
// toward its corners if that is more.
func (r *Region) scattered(skew float64, wide bool) []float64 {
	x := make([]float64, r.c.N)
	for i := range x {
		x[i] = r.sizes[i] * math.Pow(r.random.ExpFloat64(), skew)
	}
	for _, group := range structure.Groups(r.c.Model) {
		total := r.sizes[group[0]] * min(1, fullOften*math.Sqrt(r.random.Float64()))
		if beyond := math.Pow(10, r.random.Float64()); wide {
			total *= beyond
		}
		factor := total / numeric.Sum(x, group)
		for _, i := range group {
			x[i] *= factor
		}
	}
	return x
}

// Feasible reports whether x is non-negative and within the constraints.
func (r *Region) Feasible(x []float64) bool { return structure.Feasible(r.c, x) }

// InCore reports whether a feasible state lies in the core.
func (r *Region) InCore(x []float64) bool { return r.isWithinSizes(x) && r.IsPossible(x) }

func (r *Region) isWithinSizes(x []float64) bool {
	for _, group := range structure.Groups(r.c.Model) {
		size := 0.0
		for _, i := range group {
			size = max(size, r.sizes[i])
		}
		if numeric.Sum(x, group) > size*(1+analysis.Cancelled) {
			return false
		}
	}
	return true
}

var remainders = analysis.NewShared[*expr.Program]()

// IsPossible reports that no remainder, such as 1 - S - I, is negative at x.
func (r *Region) IsPossible(x []float64) bool {
	program := remainders.Get(r.c.Model, func(m *analysis.Model) *expr.Program { return m.Function(m.Remainders()...) })
	return !slices.ContainsFunc(model.Evaluate(program, r.c.P, 0, x), func(v float64) bool { return v < 0 })
}
