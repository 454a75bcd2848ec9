package analysis

import (
	"errors"
	"math"
	"slices"
)

// The kinds of equilibrium. One is Unclassified if the spec names no infected states.
const (
	DiseaseFree  = "disease-free"
	Endemic      = "endemic"
	Unclassified = "unclassified"
)

// An Equilibrium is a state at which the model rests.
type Equilibrium struct {
	X      []float64
	Kind   string
	Rests  bool // false only for a disease-free point at which infection is still made
	OnLine bool // it is one of a continuum

	c         *Case
	stability memo[*Stability]
}

func (c *Case) equilibrium(x []float64) *Equilibrium {
	e := &Equilibrium{X: x, Kind: DiseaseFree, Rests: true, c: c}
	if c.Infected == nil {
		e.Kind = Unclassified
	} else if c.carries(x) {
		e.Kind = Endemic
	}
	return e
}

// Feasible reports whether e is non-negative and within the constraints.
func (e *Equilibrium) Feasible() bool { return e.c.Feasible(e.X) }

// State returns the equilibrium with NaN for each counter that is still counting there.
func (e *Equilibrium) State() []float64 {
	x := slices.Clone(e.X)
	for _, i := range e.c.Counters() {
		if e.Kind != DiseaseFree || !e.c.rests(e.X, []int{i}) {
			x[i] = math.NaN()
		}
	}
	return x
}

func (e *Equilibrium) infection() (sum float64) {
	for _, i := range e.c.Infected {
		sum += e.X[i]
	}
	return sum
}

// Equilibria returns the non-negative equilibria that a seeded search finds: the disease-free
// first, then by rising infection. The search is not exhaustive.
func (c *Case) Equilibria() ([]*Equilibrium, error) {
	return c.equilibria.get(func() ([]*Equilibrium, error) {
		if !c.isOwn || c.ownEquilibria() == nil {
			return c.search(c.Thorough)
		}
		var found []*Equilibrium
		for _, shared := range c.ownEquilibria() {
			e := c.equilibrium(shared.X)
			if dfe, err := c.DFE(); err == nil && slices.Equal(dfe.X, e.X) {
				e = dfe
			}
			e.OnLine, found = shared.OnLine, append(found, e)
		}
		return found, nil
	})
}

// Try adds to the case's equilibria the one that Newton's method finds from x, if it is new. It
// lets a paper's own point correct the search.
func (c *Case) Try(x []float64) {
	found, err := c.Equilibria()
	if err != nil {
		return
	}
	if e, ok := c.Root(x); ok && slices.Min(e.X) >= 0 {
		c.equilibria.value = c.admit(found, e)
	}
}

// EndemicStates returns the feasible equilibria with infection: first the stable one with the most.
func (c *Case) EndemicStates() ([]*Equilibrium, error) {
	if c.Infected == nil {
		return nil, errNoInfected
	}
	all, err := c.Equilibria()
	if err != nil {
		return nil, err
	}
	var stable, others []*Equilibrium
	for _, e := range slices.Backward(all) {
		switch {
		case e.Kind != Endemic || !c.allows(e.X):
		case e.isStable():
			stable = append(stable, e)
		default:
			others = append(others, e)
		}
	}
	if stable == nil && others == nil {
		return nil, c.whyNoEndemic()
	}
	return append(stable, others...), nil
}

// whyNoEndemic tells an equilibrium that does not exist from one that the search may have missed.
// If infection can invade and stays bounded, there ought to be one.
func (c *Case) whyNoEndemic() error {
	absent := Absence("the model has no feasible endemic equilibrium at these parameters")
	dfe, err := c.DFE()
	if err != nil && !IsAbsence(err) {
		return errors.New("the search found no endemic equilibrium, and " + err.Error())
	}
	if err != nil || !c.Thorough || dfe.OnLine || c.growth(dfe.X, subspace{active: c.Infected}) <= 0 {
		return absent
	}
	if fate, err := c.invade(); err == nil && fate.Kind != Oscillates {
		return absent
	}
	return errors.New("infection can invade, but the search found no endemic equilibrium")
}
