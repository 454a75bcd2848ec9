package global

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/numeric"
)

// An Exit is a state on the edge of a region at which the flow points outward.
type Exit struct {
	X     []float64
	State int                   // the one that turns negative, if Edge is nil
	Edge  *structure.Constraint // the bound that is crossed
	Speed float64
}

const (
	// The states tried on each face in the scenario, and in each of its samples.
	ownFaceStates    = 60
	sampleFaceStates = 8
	// outward is the share of the gross flow by which a state must leave. It is a hundred times the
	// allowance within which a drawn state meets its bounds.
	outward = 1e-7
	// A forced model is tried at times from 1 to ten to this power.
	timeDecades = 4
)

type invariance struct {
	c      *analysis.Case
	bounds []*structure.Constraint
	region *regime.Region
	random *rand.Rand
	tried  int
}

// FindExit looks for a state from which a run leaves the non-negative states that meet some bounds.
// By Nagumo's theorem (1942) none does if, on each face, the flow does not point outward.
func FindExit(c *analysis.Case, bounds []*structure.Constraint) (*Exit, error) {
	v := &invariance{c: c, bounds: bounds, region: regime.NewRegion(c, 0), random: analysis.Seeded(8)}
	count := sampleFaceStates
	if c.IsOwn {
		count = c.Afford(c.N, sampleFaceStates, ownFaceStates)
	}
	for k := range count {
		for _, edge := range bounds {
			if exit := v.acrossBound(k, edge); exit != nil {
				return exit, nil
			}
		}
	}
	if bounds != nil && v.tried == 0 {
		return nil, errors.New("no state was found on the edge of that region")
	}
	for k := range count {
		for i := range c.N {
			if exit := v.belowZero(k, i); exit != nil {
				return exit, nil
			}
		}
	}
	switch {
	case v.tried == 0:
		return nil, errNoStart
	case c.IsDelayed():
		return nil, errors.New("no run from a constant history leaves, but with a delay other histories may")
	}
	return nil, nil
}

// ExitNear is FindExit for the faces beside one state, where there is reason to expect an exit.
func ExitNear(c *analysis.Case, bounds []*structure.Constraint, x []float64) *Exit {
	v := &invariance{c: c, bounds: bounds, region: regime.NewRegion(c, 0), random: analysis.Seeded(8)}
	var exit *Exit
	for _, edge := range bounds {
		exit = cmp.Or(exit, v.across(v.onFace(slices.Clone(x), edge), edge))
	}
	for i, value := range x {
		if value == 0 {
			exit = cmp.Or(exit, v.below(v.onFace(slices.Clone(x)), i))
		}
	}
	return exit
}

func (v *invariance) acrossBound(k int, edge *structure.Constraint) *Exit {
	return v.across(v.draw(k, nil, edge), edge)
}

func (v *invariance) across(x []float64, edge *structure.Constraint) *Exit {
	if x == nil {
		return nil
	}
	f, sizes := v.rates(x)
	gradient := v.c.Linearize(edge.G, x).Gradient[:v.c.N]
	net, _ := numeric.Weigh(gradient, f)
	_, gross := numeric.Weigh(gradient, sizes)
	if net > outward*gross || edge.Equality && net < -outward*gross {
		return &Exit{X: x, Edge: edge, Speed: math.Abs(net)}
	}
	return nil
}

func (v *invariance) belowZero(k, i int) *Exit {
	return v.below(v.draw(k, []int{i}), i)
}

func (v *invariance) below(x []float64, i int) *Exit {
	if x == nil {
		return nil
	}
	if f, gross := v.rates(x); f[i] < -outward*gross[i] {
		return &Exit{X: x, State: i, Speed: -f[i]}
	}
	return nil
}

// draw returns the kth state of a face, or nil. Every other one lies toward a corner, where a
// bound is tightest: the infected are absent, or else half the states.
func (v *invariance) draw(k int, empty []int, edges ...*structure.Constraint) []float64 {
	for i := range v.c.N {
		if k%4 == 1 && v.c.IsInfected(i) || k%4 == 3 && v.random.IntN(2) == 0 {
			empty = append(empty, i)
		}
	}
	return v.onFace(v.region.Draw(k%3 == 2, empty, edges...), edges...)
}

// onFace moves x onto some edges and inside the other bounds, or returns nil.
func (v *invariance) onFace(x []float64, edges ...*structure.Constraint) []float64 {
	if x == nil {
		return nil
	}
	for _, bound := range v.bounds {
		if !bound.IsMet(v.c, x) {
			edges = append(edges, bound)
			structure.Project(v.c, x, edges...)
		}
	}
	isOutside := func(bound *structure.Constraint) bool { return !bound.IsMet(v.c, x) }
	if slices.ContainsFunc(v.bounds, isOutside) || !structure.Project(v.c, x, edges...) || !v.region.Feasible(x) || !v.region.IsPossible(x) {
		return nil
	}
	v.tried++
	return x
}

func (v *invariance) rates(x []float64) (f, gross []float64) {
	f, gross = make([]float64, v.c.N), make([]float64, v.c.N)
	v.c.Instance.F(math.Pow(10, timeDecades*v.random.Float64())-1, x, f)
	v.c.Instance.Gross(gross)
	return f, gross
}
