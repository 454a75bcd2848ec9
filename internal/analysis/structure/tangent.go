package structure

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/numeric"
	"epirepro/internal/sparse"
)

// independent is the share of a constraint's normal that must survive elimination by the laws for
// it to add anything to them.
const independent = 1e-9

// findSurfaces picks the invariant equality constraints that add to the laws, each with the
// equation that it can stand in for.
func findSurfaces(c *analysis.Case, s Subspace, broken []*Constraint) (surfaces []Surface) {
	if equalitiesOf(c.Model) == nil {
		return nil
	}
	var rows [][]float64
	var pivots []int
	for _, law := range slices.Backward(s.Laws) { // a law holds only earlier pivots
		rows, pivots = append(rows, law.Dense(c.N)), append(pivots, law.Pivot)
	}
	for _, k := range equalitiesOf(c.Model) {
		if slices.Contains(broken, k) {
			continue
		}
		row := c.Linearize(k.G, c.Probe).Gradient[:c.N]
		size := numeric.Largest(row)
		for j, earlier := range rows {
			floats.AddScaled(row, -row[pivots[j]]/earlier[pivots[j]], earlier)
		}
		pivot := -1 // an uninfected state if there is one
		for _, i := range s.Active {
			if math.Abs(row[i]) > independent*size && (pivot < 0 || c.IsInfected(pivot)) {
				pivot = i
			}
		}
		if pivot >= 0 {
			surfaces = append(surfaces, Surface{k, pivot})
			rows, pivots = append(rows, row), append(pivots, pivot)
		}
	}
	return surfaces
}

// Restrict returns a Jacobian at x within the directions that the laws and surfaces allow, and its
// order. With the normals split as (A B) between the pivots p and the kept states k, a displacement
// has δp = -A⁻¹B δk, which leaves Jₖₖ - Jₖₚ A⁻¹B.
func (s Subspace) Restrict(c *analysis.Case, jac, x []float64) ([]float64, int) {
	var normals [][]float64
	var pivots []int
	for _, law := range s.Laws {
		normals, pivots = append(normals, law.Dense(c.N)), append(pivots, law.Pivot)
	}
	for _, k := range s.Surfaces {
		normals, pivots = append(normals, c.Linearize(k.G, x).Gradient), append(pivots, k.Pivot)
	}
	kept := slices.DeleteFunc(slices.Clone(s.Active), func(i int) bool { return slices.Contains(pivots, i) })
	var a, b []float64
	for _, normal := range normals {
		for _, i := range pivots {
			a = append(a, normal[i])
		}
		for _, j := range kept {
			b = append(b, normal[j])
		}
	}
	var lu numeric.LU
	if !lu.Factor(a, len(pivots)) {
		return numeric.Block(jac, c.N, s.Active), len(s.Active)
	}
	lu.Solve(b)
	n, reduced := len(kept), numeric.Block(jac, c.N, kept)
	for row, i := range kept {
		for k, pivot := range pivots {
			floats.AddScaled(reduced[row*n:][:n], -jac[i*c.N+pivot], b[k*n:][:n])
		}
	}
	return reduced, n
}

// SparseJacobian is Restrict for a large model, with the Jacobian at x.
func (s Subspace) SparseJacobian(c *analysis.Case, x []float64) *sparse.Matrix {
	jac := c.Instance.SparseJacobian(0, x, s.Active)
	if !s.IsTied() {
		return jac
	}
	isPivot, normals := s.Pivots(c.N), s.Normals(c, x)
	kept := slices.DeleteFunc(slices.Clone(s.Active), func(i int) bool { return isPivot[i] })
	pivots := slices.Sorted(maps.Keys(normals))
	keptPlaces, pivotPlaces, activePlaces := sparse.Places(kept, c.N), sparse.Places(pivots, c.N), sparse.Places(s.Active, c.N)
	a := sparse.Build(len(pivots), len(pivots), func(row int, add func(int, float64)) {
		normal := normals[pivots[row]]
		for k, j := range normal.Indices {
			add(pivotPlaces[j], normal.Values[k])
		}
	})
	var lu sparse.LU[float64]
	if !lu.Factor(a.Pattern, a.Values) {
		return jac
	}
	shares := make([]float64, len(pivots)) // a row of Jₖₚ, and then of Jₖₚ A⁻¹
	return sparse.Build(len(kept), len(jac.Values), func(row int, add func(int, float64)) {
		entries, needsPivots := jac.Row(activePlaces[kept[row]]), false
		for k, column := range entries.Indices {
			j := s.Active[column]
			add(keptPlaces[j], entries.Values[k])
			if isPivot[j] && entries.Values[k] != 0 {
				shares[pivotPlaces[j]], needsPivots = entries.Values[k], true
			}
		}
		if !needsPivots {
			return
		}
		lu.SolveTransposed(shares)
		for p, share := range shares {
			if share == 0 {
				continue
			}
			normal := normals[pivots[p]]
			for k, j := range normal.Indices {
				add(keptPlaces[j], -share*normal.Values[k])
			}
		}
		clear(shares)
	})
}
