package equilibria

import (
	"cmp"
	"errors"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/structure"
	"epirepro/internal/exact"
	"epirepro/internal/numeric"
)

// certificateWork is the allowance for one exact list of equilibria: some tens of milliseconds. Away
// from the scenario's own values, the list is made only if it took no more than routineWork there.
const (
	certificateWork = 400_000
	routineWork     = 10_000
)

var (
	ownCertificate  = analysis.NewShared[certificate]()
	caseCertificate = analysis.NewMemo[[][]float64]()
)

type certificate struct {
	points [][]float64
	work   int
	err    error
}

// Totals returns a case's counters, conserved totals and equality constraints, for exact algebra.
func Totals(c *analysis.Case) (exact.Structure, error) {
	origin, err := structure.Origin(c)
	s := structure.Of(c)
	totals := exact.Structure{Counters: s.Counters, Origin: origin}
	for _, k := range structure.Constraints(c.Model) {
		if k.Equality && !s.Breaks(k) {
			totals.Surfaces = append(totals.Surfaces, k.Node)
		}
	}
	for _, law := range s.Whole.Laws {
		totals.Laws = append(totals.Laws, law.Dense(c.N))
	}
	return totals, err
}

// Certify returns nil if All is certified, in exact arithmetic, to hold every non-negative
// equilibrium on the conserved totals and equality constraints. Otherwise it says why not.
func Certify(c *analysis.Case) error {
	_, err := certified(c)
	return err
}

func certified(c *analysis.Case) ([][]float64, error) {
	if !c.IsOwn && !c.Thorough {
		return nil, errSearched
	}
	own := ownCertificate.Get(c.Model, func(m *analysis.Model) certificate {
		ring := algebra.NewRing()
		points, err := solveExactly(m.Own(), ring)
		return certificate{points, ring.Spent(), err}
	})
	switch {
	case c.IsOwn:
		return own.points, own.err
	case own.work > routineWork:
		return nil, errSearched
	}
	return caseCertificate.Get(c, func(c *analysis.Case) ([][]float64, error) { return solveExactly(c, algebra.NewRing()) })
}

var errSearched = errors.New("only a search was made at these values")

func solveExactly(c *analysis.Case, ring *algebra.Ring) (points [][]float64, err error) {
	if err := exact.Check(c.System); err != nil {
		return nil, err
	}
	totals, err := Totals(c)
	if err != nil {
		return nil, err
	}
	err = ring.Within(certificateWork, func() { points = exact.Numeric(ring, c.System, c.P).Reduce(totals).Equilibria() })
	if err != nil {
		return nil, err
	}
	for _, x := range points {
		for _, i := range totals.Counters {
			x[i] = totals.Origin[i]
		}
		if !numeric.Finite(x...) {
			return nil, errors.New("an equilibrium is too large for floating point")
		}
	}
	if dfe, err := DiseaseFree(c); err == nil && dfe.Rests && !slices.ContainsFunc(points, dfe.isAt) {
		return nil, errors.New("the disease-free state rests only within rounding, or is off the conserved totals")
	}
	return points, nil
}

func (e *Equilibrium) isAt(x []float64) bool { return numeric.AllClose(e.X, x, sameRoot) }

// listCertified returns the exact equilibria in the order of All.
func listCertified(c *analysis.Case, points [][]float64) []*Equilibrium {
	dfe, err := DiseaseFree(c)
	found := []*Equilibrium{}
	for _, x := range points {
		if err == nil && dfe.Rests && dfe.isAt(x) {
			found = slices.Insert(found, 0, dfe)
		} else {
			found = append(found, At(c, x))
		}
	}
	slices.SortStableFunc(found, func(a, b *Equilibrium) int { return cmp.Compare(a.infection(), b.infection()) })
	return found
}
