package analysis

import (
	"math"
	"math/rand/v2"
	"slices"

	"epirepro/internal/model"
)

// A Region draws feasible states. Its core is where the model surely means to live: no population
// above its disease-free size, and no remainder such as 1 - S - I below 0.
type Region struct {
	*Case
	sizes  []float64
	rests  [][]float64
	random *rand.Rand
}

// Region returns a seeded source of states.
func (c *Case) Region(seed uint64) *Region {
	r := &Region{Case: c, random: seeded(100 + seed)}
	if dfe, err := c.DFE(); err == nil {
		r.rests = append(r.rests, dfe.X)
	}
	reference := r.rests
	if origin, err := c.origin(); err == nil {
		reference = append(slices.Clip(reference), origin)
	}
	r.sizes = c.sizes(reference...)
	if found, err := c.Equilibria(); err == nil {
		for _, e := range found {
			if e.Kind != DiseaseFree {
				r.rests = append(r.rests, e.X)
			}
		}
	}
	for _, x := range r.rests {
		for i, v := range x {
			r.sizes[i] = max(r.sizes[i], v)
		}
	}
	return r
}

// Draw returns a state from the core, or if wide from up to ten times beyond it. The states in
// empty are 0, and the state lies on the given edges. It returns nil if it finds none.
func (r *Region) Draw(wide bool, empty []int, edges ...*Constraint) []float64 {
	for range 30 {
		x := r.arbitrary(wide)
		for _, i := range empty {
			x[i] = 0
		}
		if r.Project(x, edges...) && r.Feasible(x) && (wide || r.inCore(x, edges != nil)) {
			return x
		}
	}
	return nil
}

func (r *Region) arbitrary(wide bool) []float64 {
	x, random := make([]float64, r.N), r.random
	if style := random.IntN(3); style == 0 && r.rests != nil { // close to an equilibrium, where a Lyapunov function is tested hardest
		centre, spread := r.rests[random.IntN(len(r.rests))], math.Pow(10, -3*random.Float64())
		for i, v := range centre {
			if x[i] = v * math.Exp(spread*(2*random.Float64()-1.5)); v == 0 {
				x[i] = r.sizes[i] * spread * math.Pow(10, -3*random.Float64()) / float64(r.N)
			}
		}
	} else {
		for i := range x {
			x[i] = r.sizes[i] * math.Pow(random.ExpFloat64(), float64(1+2*style))
		}
		r.fill(x, func(group []int) float64 {
			return r.sizes[group[0]] * min(1, 1.2*math.Sqrt(random.Float64())) * math.Pow(10, float64(truth(wide))*random.Float64())
		})
	}
	// A closed population has just one size.
	for _, law := range r.Laws() {
		if total, _ := weigh(law.Weights, x); r.rests != nil && slices.Min(law.Weights) >= 0 && total > 0 {
			want, _ := weigh(law.Weights, r.rests[0])
			for i, w := range law.Weights {
				if w != 0 {
					x[i] *= want / total
				}
			}
		}
	}
	return x
}

// fill scales each population of x to a total.
func (r *Region) fill(x []float64, total func(group []int) float64) {
	for _, group := range r.groups() {
		by := total(group) / sum(x, group)
		for _, i := range group {
			x[i] *= by
		}
	}
}

func sum(x []float64, states []int) (total float64) {
	for _, i := range states {
		total += x[i]
	}
	return total
}

// InCore reports whether a feasible state lies in the core.
func (r *Region) InCore(x []float64) bool { return r.inCore(x, false) }

func (r *Region) inCore(x []float64, anySize bool) bool {
	for _, group := range r.groups() {
		size := 0.0
		for _, i := range group {
			size = max(size, r.sizes[i])
		}
		if !anySize && sum(x, group) > size*(1+1e-14) {
			return false
		}
	}
	return r.IsPossible(x)
}

// IsPossible reports that no remainder, such as 1 - S - I, is negative at x.
func (r *Region) IsPossible(x []float64) bool {
	return !slices.ContainsFunc(model.Evaluate(r.remainders(), r.P, 0, x), func(v float64) bool { return v < 0 })
}
