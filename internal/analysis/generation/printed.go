package generation

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/expr"
)

// maxEntryTerms is as many terms of one entry as can have every subset tried.
const maxEntryTerms = 10

var modelInflows = analysis.NewShared[[]*Split]()

// inflows lists each flow into an infected state by itself.
func inflows(m *analysis.Model) (list []*Split) {
	for row, i := range m.Infected {
		for _, f := range m.Flows() {
			if f.To == i {
				list = append(list, joinRoutes(m, []route{{row: row, terms: []*expr.Node{f.Rate}}}))
			}
		}
	}
	return list
}

// NearestSplit returns the split whose F is nearest to a wanted one, which has NaN where it does not
// matter. Each entry of F is a sum of some of the gains in that entry of the Jacobian J, or with
// partly set, anything from 0 to their total. V is F - J.
func NearestSplit(c *analysis.Case, wanted []float64, partly bool) (*Matrix, error) {
	g, err := Of(c)
	if err != nil {
		return nil, err
	}
	dfe, _ := equilibria.DiseaseFree(c)
	gains := make([][]float64, len(g.F()))
	for _, flow := range modelInflows.Get(c.Model, inflows) {
		for k, v := range flow.F(c, dfe.X) {
			if v > 0 {
				gains[k] = append(gains[k], v)
			}
		}
	}
	f := make([]float64, len(g.F()))
	for k, want := range wanted {
		f[k] = g.F()[k]
		switch {
		case math.IsNaN(want):
		case partly:
			f[k] = max(0, min(want, floats.Sum(gains[k])))
		case len(gains[k]) <= maxEntryTerms:
			for _, chosen := range append(subsets(gains[k]), nil) {
				if sum := floats.Sum(chosen); math.Abs(sum-want) < math.Abs(f[k]-want) {
					f[k] = sum
				}
			}
		}
	}
	other, err := WithF(c, f, dfe.X)
	if err != nil {
		return nil, err
	}
	if other.Flaw != "" || omitsCycle(g, f, len(c.Infected)) {
		return nil, errInvalidSplit
	}
	return other, nil
}
