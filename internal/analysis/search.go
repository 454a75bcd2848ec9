package analysis

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/model"
)

// invade follows a run from the disease-free state with a little infection added.
func (c *Case) invade() (*Fate, error) {
	s, err := c.newSearch()
	if err != nil {
		return nil, err
	}
	x := s.invaded(1e-3)
	c.Project(x)
	run := c.Start(c.P, x, model.RunOptions{Tolerance: rough, MaxSteps: c.Afford(1, 2000, 20_000), NoChanges: true})
	return c.follow(run, wholeSpace, nil)
}

// A search holds what Newton's method is started from.
type search struct {
	*Case
	origin  []float64
	rest    []float64 // the disease-free state, or else the origin
	sizes   []float64 // of the population that each state is in
	invader []float64 // the mix of infected states that grows fastest, as shares of those sizes
}

func (c *Case) newSearch() (*search, error) {
	if c.TimeDependent {
		return nil, errTimeDependent
	}
	origin, err := c.origin()
	if err != nil {
		return nil, err
	}
	s := &search{Case: c, origin: origin, rest: origin, invader: make([]float64, c.N)}
	if dfe, err := c.DFE(); err == nil {
		s.rest = dfe.X
	}
	s.sizes = c.sizes(s.rest, origin)
	for _, i := range c.Infected {
		s.invader[i] = 1
	}
	if c.Infected != nil {
		if _, _, v, _, err := dominant(block(c.Jacobian(s.rest), c.N, c.Infected), len(c.Infected)); err == nil {
			for k, i := range c.Infected {
				s.invader[i] = math.Abs(v[k]) / s.sizes[i]
			}
		}
	}
	top := 0.0
	for _, group := range c.groups() {
		top = max(top, sum(s.invader, group))
	}
	for _, i := range c.Infected {
		s.invader[i] = s.invader[i]/top + 1e-9
	}
	return s, nil
}

// sizes gives each state the total of its population, in the first of the states where it has one.
func (c *Case) sizes(states ...[]float64) []float64 {
	sizes := make([]float64, c.N)
	for _, group := range c.groups() {
		size := 0.0
		for _, x := range states {
			for _, i := range group[:len(group)*truth(size == 0)] {
				size += math.Abs(x[i])
			}
		}
		for _, i := range group {
			sizes[i] = cmp.Or(size, 1)
		}
	}
	return sizes
}

// invaded returns the disease-free state with about that share of it infected.
func (s *search) invaded(share float64) []float64 {
	x := make([]float64, s.N)
	for i := range x {
		x[i] = (1-min(share, 0.9))*s.rest[i] + share*s.invader[i]*s.sizes[i]
	}
	for _, i := range s.Infected {
		x[i] = min(x[i], 0.9*s.sizes[i]*max(1, share))
	}
	return x
}

// evenly returns a state with half of each population spread over its infected states. From so
// high, Newton's method descends to the endemic state even where infection starts in one patch.
func (s *search) evenly() []float64 {
	x := slices.Clone(s.rest)
	for _, group := range s.groups() {
		infected := slices.DeleteFunc(slices.Clone(group), func(i int) bool { return !s.infected[i] })
		for _, i := range group[:len(group)*min(1, len(infected))] {
			if x[i] /= 2; s.infected[i] {
				x[i] = s.sizes[i] / float64(2*len(infected))
			}
		}
	}
	return x
}

func (s *search) arbitrary(random *rand.Rand) []float64 {
	x, decades, top := make([]float64, s.N), 1+7*random.Float64(), 0.0
	if random.IntN(4) == 0 { // a reservoir can dwarf what it starts at
		top = 9 * random.Float64()
	}
	for i := range x {
		x[i] = s.sizes[i] * math.Pow(10, top*float64(random.IntN(2))-decades*random.Float64())
	}
	return x
}

func (c *Case) search(thorough bool) ([]*Equilibrium, error) {
	s, err := c.newSearch()
	if err != nil {
		return nil, err
	}
	shape, random := c.structure(), seeded(4)
	found := []*Equilibrium{}
	dfe, err := c.DFE()
	if err == nil && dfe.Rests {
		found = append(found, dfe)
	}
	whole := c.solver(shape.whole, s.origin)
	from := func(v *solver, x []float64) {
		if v.newton(x) && slices.Min(x) >= 0 && c.rests(x, shape.whole.active) {
			found = c.admit(found, c.equilibrium(x))
		}
	}
	deflated := *whole
	deflated.deflation = make([]float64, c.N)
	for _, i := range c.Infected {
		deflated.deflation[i] = 1 / s.sizes[i]
	}

	for i := 0; !c.isOwn && i < len(c.ownEquilibria()); i++ {
		if e := c.ownEquilibria()[i]; e.Kind != DiseaseFree {
			from(&deflated, slices.Clone(e.X))
		}
	}
	if !slices.ContainsFunc(found, func(e *Equilibrium) bool { return e.Kind == Endemic }) && c.Infected != nil {
		from(whole, s.evenly())
	}
	starts := 0
	shares := []float64{0.3, 1e-3}
	if thorough {
		starts = c.Afford(40, 2, 100)
		shares = []float64{0.3, 1e-3, 0.03, 1e-6, 0.9, 0.1, 0.6, 1e-2, 1e-4, 1e-9, 1e3}[:min(11, starts+2)]
		from(whole, slices.Clone(s.origin))
	}
	if err != nil || !dfe.Rests {
		from(whole, slices.Clone(s.rest))
	}
	for _, share := range shares {
		if thorough || !slices.ContainsFunc(found, func(e *Equilibrium) bool { return e.Kind == Endemic && e.isStable() }) {
			from(&deflated, s.invaded(share))
		}
	}
	for k := range starts {
		x := s.arbitrary(random)
		switch {
		case k%5 != 4 && c.Infected != nil:
			from(&deflated, x)
		case c.Infected == nil || !shape.linear:
			for i := range x { // toward the faces, where a population or the infection is absent
				if c.infected[i] || k%2 == 1 && random.IntN(2) == 0 {
					x[i] = 0
				}
			}
			from(whole, x)
		}
	}
	// With nothing stable yet, a run shows where the model goes. A sample gets one only where the
	// threshold theorem promises an endemic state.
	promised := func() bool {
		g, err := c.NextGeneration()
		return err == nil && g.R0 > 1 && c.Feeders() == nil && !slices.ContainsFunc(found, func(e *Equilibrium) bool { return e.Kind == Endemic })
	}
	if c.Infected != nil && (err != nil || !dfe.OnLine) && (thorough || promised()) && !slices.ContainsFunc(found, (*Equilibrium).isStable) {
		if fate, err := c.invade(); err == nil && fate.Kind != Unbounded {
			from(&deflated, fate.X)
		}
	}
	return found, nil
}

// admit adds e to a sorted list, unless it is there already or lies on a continuum that is.
func (c *Case) admit(found []*Equilibrium, e *Equilibrium) []*Equilibrium {
	if origin, err := c.origin(); err == nil {
		for _, i := range c.Counters() {
			e.X[i] = origin[i]
		}
	}
	for _, other := range found {
		if slices.EqualFunc(e.X, other.X, alike(1e-8)) {
			return found
		}
	}
	for _, other := range found {
		if other.OnLine && other.Kind == e.Kind && (e.Kind == DiseaseFree || SameSupport(e.X, other.X)) {
			return found
		}
		// At a singular root, rounding scatters the solutions. The model rests between them too.
		middle := midpoint(e.X, other.X)
		if off := c.solver(subspace{active: c.structure().whole.active}, middle).residual(middle); off <= 1e-14 || other.Kind != e.Kind && off <= resting {
			other.OnLine = other.OnLine || other.Kind == e.Kind && !slices.EqualFunc(e.X, other.X, alike(1e-3))
			if other.Kind == e.Kind || other.Kind == DiseaseFree {
				return found
			}
		}
		if other.Kind == e.Kind && SameSupport(e.X, other.X) && other.isSingular() && e.isSingular() {
			other.OnLine = other.OnLine || !slices.EqualFunc(e.X, other.X, alike(1e-3))
			return found
		}
	}
	found = append(slices.Clip(found), e)
	slices.SortStableFunc(found, func(a, b *Equilibrium) int { return cmp.Compare(a.infection(), b.infection()) })
	return found
}

func alike(tolerance float64) func(a, b float64) bool {
	return func(a, b float64) bool { return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b)) }
}

func midpoint(x, y []float64) []float64 {
	middle := make([]float64, len(x))
	for i := range x {
		middle[i] = (x[i] + y[i]) / 2
	}
	return middle
}
