package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Group is a set of unknowns that can change together without changing any prediction.
type Group struct {
	Members []int
	// Freedom is the number of independent ways in which they can.
	Freedom int
	// Rates gives the relative change of each member, the first being 1, if there is just one way.
	// So (1, −1) says that only a product is determined, and (1, 1) only a ratio.
	Rates []float64
}

const (
	// noEffect is the information under which an unknown has no influence here. Its interval shows that.
	noEffect = 1e-9
	// singular is the eigenvalue of the information, scaled to a unit diagonal, under which a direction
	// is flat. It is the square of 1e-5, which is more than the error of differenced slopes.
	singular = 1e-10
	// involved is the entry of the projector onto the flat directions above which two unknowns are linked.
	involved = 1e-4
)

// confounded finds the groups from the null space of the Fisher information (Rothenberg 1971).
func (p *Problem) confounded(at *point) []Group {
	var active []int
	var norms []float64
	for j := range p.inModel {
		if information := at.information.At(j, j); information > noEffect {
			active, norms = append(active, j), append(norms, math.Sqrt(information))
		}
	}
	if len(active) < 2 {
		return nil
	}
	scaled := mat.NewSymDense(len(active), nil)
	for a, i := range active {
		for b, j := range active {
			scaled.SetSym(a, b, at.information.At(i, j)/(norms[a]*norms[b]))
		}
	}
	projector := nullProjector(scaled)
	x := p.values(at.u)
	var groups []Group
	for _, linked := range linkedSets(projector) {
		var g Group
		trace := 0.0
		for _, a := range linked {
			j := active[a]
			trace += projector.At(a, a)
			g.Members = append(g.Members, j)
			g.Rates = append(g.Rates, projector.At(a, linked[0])/norms[a]*p.Unknowns[j].stretch(x[j])/x[j])
		}
		g.Freedom = int(math.Round(trace))
		for k := len(g.Rates) - 1; k >= 0; k-- {
			g.Rates[k] /= g.Rates[0]
		}
		if g.Freedom != 1 || !isFinite(g.Rates...) {
			g.Rates = nil
		}
		groups = append(groups, g)
	}
	return groups
}

// nullProjector returns Σ v vᵀ over the eigenvectors whose eigenvalues are singular.
func nullProjector(a *mat.SymDense) *mat.SymDense {
	projector := mat.NewSymDense(a.SymmetricDim(), nil)
	var eigen mat.EigenSym
	if !eigen.Factorize(a, true) {
		return projector
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, value := range eigen.Values(nil) {
		if value < singular {
			projector.SymRankOne(projector, 1, vectors.ColView(k))
		}
	}
	return projector
}

// linkedSets returns the sets of two or more rows that the projector's entries connect, each in order.
func linkedSets(projector *mat.SymDense) [][]int {
	seen := make([]bool, projector.SymmetricDim())
	var sets [][]int
	for first := range seen {
		if seen[first] {
			continue
		}
		seen[first] = true
		set := []int{first}
		for k := 0; k < len(set); k++ {
			for other := range seen {
				if !seen[other] && math.Abs(projector.At(set[k], other)) > involved {
					seen[other], set = true, append(set, other)
				}
			}
		}
		if len(set) > 1 {
			slices.Sort(set)
			sets = append(sets, set)
		}
	}
	return sets
}
