package equilibria

import (
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

const (
	mostInfected  = 0.9  // of a population, so that a start keeps some susceptibles
	leastInvading = 1e-9 // of a population in every infected state, so that none starts at 0
	invadingShare = 1e-3 // is a little infection, and yet enough to grow in a short run
)

// starts makes the states that Newton's method is started from.
type starts struct {
	c       *analysis.Case
	origin  []float64
	rest    []float64 // the disease-free state, or else the origin
	sizes   []float64 // of the population that each state is in
	invader []float64 // the mix of infected states that grows fastest, as shares of those sizes
}

// SearchOrigin returns the state that fixes the conserved totals, or why the case has no equilibria to seek.
func SearchOrigin(c *analysis.Case) ([]float64, error) {
	if c.IsPeriodic() {
		return nil, errPeriodic
	}
	if c.TimeDependent {
		return nil, errTimeDependent
	}
	return structure.Origin(c)
}

func newStarts(c *analysis.Case) (*starts, error) {
	origin, err := SearchOrigin(c)
	if err != nil {
		return nil, err
	}
	s := &starts{c: c, origin: origin, rest: origin, invader: make([]float64, c.N)}
	if dfe, err := DiseaseFree(c); err == nil {
		s.rest = dfe.X
	}
	s.sizes = structure.Sizes(c.Model, s.rest, origin)
	if c.Infected != nil {
		s.findInvader()
	}
	return s, nil
}

// findInvader takes the leading eigenvector of the infected block, scaled so that the population
// that it infects most has a share of 1.
func (s *starts) findInvader() {
	c := s.c
	leading, err := fastestMode(c, s.rest)
	for k, i := range c.Infected {
		s.invader[i] = 1
		if err == nil {
			s.invader[i] = math.Abs(leading.Right[k]) / s.sizes[i]
		}
	}
	top := 0.0
	for _, group := range structure.Groups(c.Model) {
		top = max(top, numeric.Sum(s.invader, group))
	}
	for _, i := range c.Infected {
		s.invader[i] = s.invader[i]/top + leastInvading
	}
}

func fastestMode(c *analysis.Case, x []float64) (numeric.Eigenpair, error) {
	if !c.IsLarge() {
		return numeric.Dominant(numeric.Block(c.Jacobian(x), c.N, c.Infected), len(c.Infected))
	}
	return sparse.Dominant(c.Instance.SparseJacobian(0, x, c.Infected))
}

// invaded returns the disease-free state with about that share of it infected.
func (s *starts) invaded(share float64) []float64 {
	x := make([]float64, s.c.N)
	for i := range x {
		x[i] = (1-min(share, mostInfected))*s.rest[i] + share*s.invader[i]*s.sizes[i]
	}
	for _, i := range s.c.Infected {
		x[i] = min(x[i], mostInfected*s.sizes[i]*max(1, share))
	}
	return x
}

// halfInfected returns a state with half of each population spread over its infected states. From
// so high, Newton's method descends to the endemic state even where infection starts in one patch.
func (s *starts) halfInfected() []float64 { return s.infectedBut(0.5) }

// fewSpared is the share of each population that a large model's first start leaves uninfected. With
// more, infection may grow in some of its many patches and not in others, where the Jacobian is all but singular.
const fewSpared = 0.01

func (s *starts) infectedBut(spared float64) []float64 {
	x := slices.Clone(s.rest)
	for _, group := range structure.Groups(s.c.Model) {
		infected := slices.DeleteFunc(slices.Clone(group), func(i int) bool { return !s.c.IsInfected(i) })
		if len(infected) == 0 {
			continue
		}
		for _, i := range group {
			x[i] *= spared
		}
		for _, i := range infected {
			x[i] = (1 - spared) * s.sizes[i] / float64(len(infected))
		}
	}
	return x
}

// arbitrary returns a state whose entries lie up to eight decades below their populations' sizes.
// One time in four some lie up to nine above, since a reservoir can dwarf what it starts at.
func (s *starts) arbitrary(random *rand.Rand) []float64 {
	below, above := 1+7*random.Float64(), 0.0
	if random.IntN(4) == 0 {
		above = 9 * random.Float64()
	}
	x := make([]float64, s.c.N)
	for i := range x {
		x[i] = s.sizes[i] * math.Pow(10, above*float64(random.IntN(2))-below*random.Float64())
	}
	return x
}

// Invade follows a run from the disease-free state with a little infection added.
func Invade(c *analysis.Case) (*fate.Fate, error) {
	s, err := newStarts(c)
	if err != nil {
		return nil, err
	}
	x := s.invaded(invadingShare)
	structure.Project(c, x)
	run := c.Start(c.P, x, model.RunOptions{Tolerance: fate.Rough, MaxSteps: c.Afford(1, 2000, 20_000), NoChanges: true, Ordinary: true})
	return fate.Follow(c, run, fate.Options{})
}
