package equilibria

import (
	"cmp"
	"fmt"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
	"epirepro/internal/spec"
)

// The starts of the search for one named equilibrium: in a sample, and when it must be thorough.
const (
	quickNamedStarts    = 8
	thoroughNamedStarts = 80
)

// namedLevels are the shares of a population at which the first starts put the positive states.
var namedLevels = []float64{0.3, 1e-2, 1e-4, 0.05, 1e-3, 1e-6}

type named struct {
	found []*Equilibrium
	err   error
}

var namedLists = analysis.NewMemo[map[*spec.NamedPoint]named]()

// Called returns the equilibria that a name in a claim may mean, the likeliest first.
func Called(c *analysis.Case, name string) ([]*Equilibrium, error) {
	switch name {
	case spec.Endemic:
		return Endemic(c)
	case spec.DFE:
		dfe, err := DiseaseFree(c)
		if err != nil {
			return nil, err
		}
		return []*Equilibrium{dfe}, nil
	}
	point := c.Spec.NamedPoint(name)
	known, _ := namedLists.Get(c, func(*analysis.Case) (map[*spec.NamedPoint]named, error) { return map[*spec.NamedPoint]named{}, nil })
	list, ok := known[point]
	if !ok {
		list.found, list.err = findNamed(c, point)
		known[point] = list
	}
	return list.found, list.err
}

// Fits reports whether x is 0 and positive where the named point is.
func Fits(point *spec.NamedPoint, x []float64) bool {
	return !slices.ContainsFunc(point.Zero, func(i int) bool { return x[i] != 0 }) &&
		!slices.ContainsFunc(point.Positive, func(i int) bool { return x[i] <= 0 })
}

func findNamed(c *analysis.Case, point *spec.NamedPoint) ([]*Equilibrium, error) {
	known, err := All(c)
	err = cmp.Or(err, structure.SetByHistory(c))
	if err != nil {
		return nil, err
	}
	from, err := newStarts(c)
	if err != nil {
		return nil, err
	}
	s := &search{starts: from, found: slices.Clone(known)}
	s.onFace(point)
	found := slices.DeleteFunc(s.found, func(e *Equilibrium) bool { return !Fits(point, e.X) || !structure.Allowed(c, e.X) })
	if len(found) == 0 {
		return nil, analysis.Absence("the model has no feasible equilibrium " + point.Name + " at these parameters")
	}
	if point.Pick != "" {
		return []*Equilibrium{pick(point, found)}, nil
	}
	// The stable ones first, and among them the one with the most infection, as for `endemic`.
	slices.Reverse(found)
	stable := slices.DeleteFunc(slices.Clone(found), func(e *Equilibrium) bool { return !e.IsStable() })
	return append(stable, slices.DeleteFunc(found, (*Equilibrium).IsStable)...), nil
}

func pick(point *spec.NamedPoint, found []*Equilibrium) *Equilibrium {
	first := point.Positive[0]
	bySize := func(a, b *Equilibrium) int { return cmp.Compare(a.X[first], b.X[first]) }
	if point.Pick == spec.Smallest {
		return slices.MinFunc(found, bySize)
	}
	return slices.MaxFunc(found, bySize)
}

// onFace searches where the point's zero states are held at 0. The equations of its positive states
// are taken per head, which removes the roots at which one of them vanishes.
func (s *search) onFace(point *spec.NamedPoint) {
	c, whole := s.c, structure.Of(s.c).Whole
	face := whole
	face.Active = slices.DeleteFunc(slices.Clone(whole.Active), func(i int) bool { return slices.Contains(point.Zero, i) && !whole.IsPivot(i) })
	solver := newton.New(c, face, s.origin)
	solver.PerCapita = point.Positive
	solve := func(x []float64) {
		for _, i := range point.Zero {
			x[i] = 0
		}
		converged := solver.Solve(x)
		if converged && slices.Min(x) >= 0 && newton.Rests(c, x, whole.Active) {
			s.found = admit(s.found, At(c, x))
		}
	}
	count := quickNamedStarts
	if c.Thorough {
		count = c.Afford(stepsPerStart, quickNamedStarts, thoroughNamedStarts)
	}
	random := analysis.Seeded(6)
	for k := range count {
		if k < len(namedLevels) {
			solve(s.filled(namedLevels[k]))
		} else {
			solve(s.arbitrary(random))
		}
	}
	if c.Thorough && !slices.ContainsFunc(s.found, func(e *Equilibrium) bool { return Fits(point, e.X) }) {
		solve(s.endOfRunOnFace(point))
	}
}

// filled returns half the disease-free state, with a share of each population in its empty states.
func (s *starts) filled(share float64) []float64 {
	x := make([]float64, s.c.N)
	for i, v := range s.rest {
		x[i] = cmp.Or(v/2, share*s.sizes[i])
	}
	return x
}

// endOfRunOnFace returns where a run without the point's zero states goes, or else its start.
func (s *starts) endOfRunOnFace(point *spec.NamedPoint) []float64 {
	c, x := s.c, s.filled(invadingShare)
	for _, i := range point.Zero {
		x[i] = 0
	}
	structure.Project(c, x)
	options := model.RunOptions{Tolerance: fate.Rough, MaxSteps: c.Afford(1, 1000, 5000), NoChanges: true, Ordinary: true}
	if end, err := fate.Follow(c, c.Start(c.P, x, options), fate.Options{}); err == nil {
		return end.X
	}
	return x
}

// restOfPart returns the point at which another reproduction number is taken: an equilibrium of
// the whole model that is free of that number's infection.
func restOfPart(c *analysis.Case) (*Equilibrium, error) {
	number := c.Part.Number
	points, err := Called(c.For(""), number.Point)
	if err != nil {
		return nil, err
	}
	points = slices.DeleteFunc(slices.Clone(points), func(e *Equilibrium) bool { return c.HasInfection(e.X) })
	if len(points) == 0 {
		return nil, fmt.Errorf("%s is taken at %s, where its own infected states are not 0", number.Name, number.Point)
	}
	if len(points) > 1 && (!points[0].IsStable() || points[1].IsStable()) {
		return nil, fmt.Errorf("%s is taken at %s, and several equilibria fit that name; add `pick: largest` or `pick: smallest` to it", number.Name, number.Point)
	}
	e := At(c, points[0].X)
	e.Rests, e.OnLine = points[0].Rests, points[0].OnLine
	return e, nil
}
