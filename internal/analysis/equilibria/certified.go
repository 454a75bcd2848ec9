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

// certificateWork is the allowance for one exact list of equilibria: some tens of milliseconds.
const certificateWork = 300_000

var (
	ownCertificate  = analysis.NewShared[certificate]()
	caseCertificate = analysis.NewMemo[[][]float64]()
)

type certificate struct {
	points [][]float64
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
		totals.Laws = append(totals.Laws, law.Weights)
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
		return nil, errQuick
	}
	if !c.IsOwn {
		return caseCertificate.Get(c, solveExactly)
	}
	own := ownCertificate.Get(c.Model, func(m *analysis.Model) certificate {
		points, err := solveExactly(m.Own())
		return certificate{points, err}
	})
	return own.points, own.err
}

var errQuick = errors.New("only a quick search was made")

func solveExactly(c *analysis.Case) (points [][]float64, err error) {
	if err := exact.Check(c.System); err != nil {
		return nil, err
	}
	totals, err := Totals(c)
	if err != nil {
		return nil, err
	}
	ring := algebra.NewRing()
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
