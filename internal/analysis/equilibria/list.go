package equilibria

import (
	"cmp"
	"errors"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/fate"
	"epirepro/internal/analysis/newton"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/model"
	"epirepro/internal/numeric"
)

var (
	ownList  = analysis.NewShared[[]*Equilibrium]()
	caseList = analysis.NewMemo[[]*Equilibrium]()
)

// ownEquilibria are those at the scenario's own parameters. Only their fields may be read.
func ownEquilibria(m *analysis.Model) []*Equilibrium {
	return ownList.Get(m, func(m *analysis.Model) []*Equilibrium {
		found, _ := find(m.Own())
		return found
	})
}

// All returns the non-negative equilibria: the disease-free first, then by rising infection. Unless
// Certify says that they are all, they are those that a seeded search finds.
func All(c *analysis.Case) ([]*Equilibrium, error) { return caseList.Get(c, list) }

func list(c *analysis.Case) (found []*Equilibrium, err error) {
	if !c.IsOwn || ownEquilibria(c.Model) == nil {
		return find(c)
	}
	for _, shared := range ownEquilibria(c.Model) {
		e := At(c, shared.X)
		if dfe, err := DiseaseFree(c); err == nil && slices.Equal(dfe.X, e.X) {
			e = dfe
		}
		e.OnLine = shared.OnLine
		found = append(found, e)
	}
	return found, nil
}

// Try adds to the case's equilibria the one that Newton's method finds from x, if it is new. It
// lets a paper's own point correct the search.
func Try(c *analysis.Case, x []float64) {
	found, err := All(c)
	if err != nil || Certify(c) == nil {
		return
	}
	if e, ok := Root(c, x); ok && slices.Min(e.X) >= 0 {
		caseList.Set(c, admit(found, e))
	}
}

// vanishing is the share of the largest state below which an infected one is only rounding's.
const vanishing = 1e-12

// DropVanishing is for a case that is on a threshold to within rounding. It removes each equilibrium
// that is just being born there, and on the threshold itself would be one that is already listed.
func DropVanishing(c *analysis.Case) {
	found, err := All(c)
	if err != nil {
		return
	}
	size := 0.0
	if dfe, err := DiseaseFree(c); err == nil { // the susceptibles may be a remainder, such as 1 - I
		size = numeric.Largest(model.Evaluate(c.Function(c.Remainders()...), c.P, 0, dfe.X))
	}
	isVanishing := func(e *Equilibrium) bool {
		least := vanishing * max(size, numeric.Largest(e.X))
		return slices.ContainsFunc(c.Infected, func(i int) bool { return 0 < e.X[i] && e.X[i] < least })
	}
	caseList.Set(c, slices.DeleteFunc(slices.Clone(found), isVanishing))
}

// Endemic returns the feasible equilibria with infection: first the stable one with the most.
func Endemic(c *analysis.Case) ([]*Equilibrium, error) {
	if c.Infected == nil {
		return nil, errNoInfected
	}
	all, err := All(c)
	err = cmp.Or(err, structure.SetByHistory(c))
	if err != nil {
		return nil, err
	}
	var stable, others []*Equilibrium
	for _, e := range slices.Backward(all) {
		switch {
		case !e.IsEndemic() || !structure.Allowed(c, e.X):
		case e.IsStable():
			stable = append(stable, e)
		default:
			others = append(others, e)
		}
	}
	if stable == nil && others == nil {
		return nil, whyNoEndemic(c)
	}
	return append(stable, others...), nil
}

// whyNoEndemic tells an equilibrium that does not exist from one that the search may have missed.
// If infection can invade and stays bounded, there ought to be one.
func whyNoEndemic(c *analysis.Case) error {
	absent := analysis.Absence("the model has no feasible endemic equilibrium at these parameters")
	if Certify(c) == nil {
		return absent
	}
	dfe, err := DiseaseFree(c)
	if err != nil && !analysis.IsAbsence(err) {
		return errors.New("the search found no endemic equilibrium, and " + err.Error())
	}
	if err != nil || !c.Thorough || dfe.OnLine || infectedGrowth(c, dfe) <= 0 {
		return absent
	}
	if end, err := Invade(c); err == nil && end.Kind != fate.Oscillates {
		return absent
	}
	return errors.New("infection can invade, but the search found no endemic equilibrium")
}

const (
	sameRoot   = 1e-8 // two roots within this relative distance are one
	apartRoots = 1e-3 // and two beyond this, with rest between them, lie on a continuum
)

// admit adds e to a sorted list, unless it is there already or lies on a continuum that is.
func admit(found []*Equilibrium, e *Equilibrium) []*Equilibrium {
	if origin, err := structure.Origin(e.c); err == nil {
		for _, i := range structure.Of(e.c).Counters {
			e.X[i] = origin[i]
		}
	}
	if slices.ContainsFunc(found, func(other *Equilibrium) bool { return numeric.AllClose(e.X, other.X, sameRoot) }) {
		return found
	}
	for _, other := range found {
		if !other.standsFor(e) {
			continue
		}
		if other.Kind == e.Kind && !numeric.AllClose(e.X, other.X, apartRoots) {
			other.OnLine = true
		}
		return found
	}
	found = append(slices.Clip(found), e)
	slices.SortStableFunc(found, func(a, b *Equilibrium) int { return cmp.Compare(a.infection(), b.infection()) })
	return found
}

// standsFor reports that another root is the same as e, or on one continuum with it. At a singular
// root, rounding scatters the solutions, and the model rests between them too.
func (e *Equilibrium) standsFor(other *Equilibrium) bool {
	sameKind, sameSupport := e.Kind == other.Kind, numeric.SameSupport(other.X, e.X)
	if e.OnLine && sameKind && (e.Kind == analysis.DiseaseFree || sameSupport) {
		return true
	}
	between := newton.Imbalance(other.c, numeric.Midpoint(other.X, e.X), structure.Of(other.c).Whole.Active)
	if !sameKind {
		return e.Kind == analysis.DiseaseFree && between <= newton.Resting
	}
	// Just past a fold there is no root, but a stretch over which the model all but rests.
	nearly := max(e.imbalance(), other.imbalance())
	isPastFold := sameSupport && between <= 2*nearly && numeric.AllClose(e.X, other.X, apartRoots)
	return between <= analysis.Cancelled || isPastFold || sameSupport && e.isSingular() && other.isSingular()
}

func (e *Equilibrium) imbalance() float64 {
	return newton.Imbalance(e.c, e.X, structure.Of(e.c).Whole.Active)
}
