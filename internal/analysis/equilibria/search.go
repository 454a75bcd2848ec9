package equilibria

import (
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/structure"
)

// invasionShares are the levels of infection to start from, the most often useful first. A quick
// search takes only the first few.
var invasionShares = []float64{0.3, 1e-3, 0.03, 1e-6, 0.9, 0.1, 0.6, 1e-2, 1e-4, 1e-9, 1e3}

const (
	quickShares     = 2
	maxRandomStarts = 100
	stepsPerStart   = 40
	faceEvery       = 5 // one random start in so many looks for a state without infection
)

// A search gathers the roots that Newton's method finds.
type search struct {
	*starts
	plain, deflated *newton.Solver
	found           []*Equilibrium
}

func find(c *analysis.Case) ([]*Equilibrium, error) {
	if points, err := certified(c); err == nil {
		return listCertified(c, points), nil
	}
	from, err := newStarts(c)
	if err != nil {
		return nil, err
	}
	s := newSearch(from)
	dfe, dfeErr := DiseaseFree(c)
	hasDFE := dfeErr == nil && dfe.Rests
	if hasDFE {
		s.found = append(s.found, dfe)
	}
	if !c.IsOwn {
		s.fromScenario()
	}
	if c.IsLarge() && c.Infected != nil && !s.hasEndemic() {
		s.solve(s.plain, s.infectedBut(fewSpared))
	}
	if c.Infected != nil && !s.hasEndemic() {
		s.solve(s.plain, s.halfInfected())
	}
	randomStarts := 0
	if c.Thorough {
		randomStarts = c.Afford(stepsPerStart*sharers(c), 2, maxRandomStarts)
		s.solve(s.plain, slices.Clone(s.origin))
	}
	if !hasDFE {
		s.solve(s.plain, slices.Clone(s.rest))
	}
	for _, share := range invasionShares[:min(len(invasionShares), quickShares+randomStarts)] {
		if c.Thorough || !s.hasStableEndemic() {
			s.solve(s.deflated, s.invaded(share))
		}
	}
	s.fromRandomStarts(randomStarts)
	onLine := dfeErr == nil && dfe.OnLine
	if c.Infected != nil && !onLine && (c.Thorough || s.missesEndemic()) {
		s.fromRun()
	}
	return s.found, nil
}

// sharers is the number of searches that share one allowance of starts: in a large model, one for each scenario.
func sharers(c *analysis.Case) int {
	if c.IsLarge() {
		return len(c.Spec.Scenarios)
	}
	return 1
}

func newSearch(from *starts) *search {
	c := from.c
	whole := structure.Of(c).Whole
	s := &search{starts: from, found: []*Equilibrium{}, plain: newton.New(c, whole, from.origin), deflated: newton.New(c, whole, from.origin)}
	s.deflated.Deflation = make([]float64, c.N)
	for _, i := range c.Infected {
		s.deflated.Deflation[i] = 1 / s.sizes[i]
	}
	return s
}

func (s *search) solve(solver *newton.Solver, x []float64) {
	converged := solver.Solve(x)
	if converged && slices.Min(x) >= 0 && !s.hasUnderflowed(x) && newton.Rests(s.c, x, solver.Active) {
		s.found = admit(s.found, At(s.c, x))
	}
}

// underflow is the share of its population below which an infected state is no root, but a value so
// small that its flows round to 0.
const underflow = 1e-100

func (s *search) hasUnderflowed(x []float64) bool {
	return slices.ContainsFunc(s.c.Infected, func(i int) bool { return x[i] != 0 && x[i] < underflow*s.sizes[i] })
}

func (s *search) hasEndemic() bool { return slices.ContainsFunc(s.found, (*Equilibrium).IsEndemic) }

func (s *search) hasStableEndemic() bool {
	return slices.ContainsFunc(s.found, func(e *Equilibrium) bool { return e.IsEndemic() && e.IsStable() })
}

// missesEndemic reports that no endemic state is known, although infection grows when it is rare.
func (s *search) missesEndemic() bool {
	dfe, err := DiseaseFree(s.c)
	return err == nil && !s.hasEndemic() && Feeders(s.c) == nil && infectedGrowth(s.c, dfe) > 0
}

// fromScenario starts from the equilibria at the scenario's own parameters.
func (s *search) fromScenario() {
	for _, e := range ownEquilibria(s.c.Model) {
		if e.Kind != analysis.DiseaseFree {
			s.solve(s.deflated, slices.Clone(e.X))
		}
	}
}

func (s *search) fromRandomStarts(count int) {
	c, random := s.c, analysis.Seeded(4)
	for k := range count {
		x := s.arbitrary(random)
		switch {
		case c.Infected != nil && (k+1)%faceEvery != 0:
			s.solve(s.deflated, x)
		case c.Infected == nil || !structure.Of(c).Linear:
			for i := range x { // toward the faces, where a population or the infection is absent
				if c.IsInfected(i) || k%2 == 1 && random.IntN(2) == 0 {
					x[i] = 0
				}
			}
			s.solve(s.plain, x)
		}
	}
}

// fromRun lets a run show where the model goes, if nothing stable has turned up.
func (s *search) fromRun() {
	if slices.ContainsFunc(s.found, (*Equilibrium).IsStable) {
		return
	}
	if end, err := Invade(s.c); err == nil && end.Kind != fate.Unbounded {
		s.solve(s.deflated, end.X)
	}
}
