package closed

import (
	"slices"
	"strings"

	"epirepro/internal/algebra"
)

// A route is one way in which a new infection causes others: the infected states that it passes
// through, of which the last transmits.
type route struct {
	path  []int // places in Infected
	value algebra.Frac
}

// maxRoutes is the most that are worth printing one by one.
const maxRoutes = 16

// routes splits one entry of a cycle's matrix into its routes, or returns nil if they are too many.
// By Mason's rule, (V⁻¹)ⱼᵢ is the sum over the paths from i to j of their transfer rates, times the
// determinant of V without the path's states, over det V.
func (g *Generation) routes(caused, cause kind) (routes []route) {
	determinant := g.V.Det()
	var walk func(path []int, gain algebra.Frac)
	walk = func(path []int, gain algebra.Frac) {
		last := path[len(path)-1]
		var others []int
		for i := range g.V {
			if !slices.Contains(path, i) {
				others = append(others, i)
			}
		}
		if value := gain.Mul(caused.row[last]); !value.IsZero() {
			if others != nil {
				value = value.Mul(g.V.Sub(others).Det())
			}
			routes = append(routes, route{path, value.Div(determinant)})
		}
		for _, next := range others {
			if transfer := g.V[next][last]; !transfer.IsZero() && len(routes) <= maxRoutes {
				walk(append(slices.Clip(path), next), gain.Mul(transfer.Neg()))
			}
		}
	}
	for k, entry := range cause.entries {
		walk([]int{entry}, cause.shares[k])
	}
	if len(routes) > maxRoutes {
		return nil
	}
	return routes
}

// names joins the names of some infected states.
func (m *Model) names(g *Generation, places []int, separator string) string {
	var names []string
	for _, place := range places {
		names = append(names, m.Name(g.Infected[place]))
	}
	return strings.Join(names, separator)
}
