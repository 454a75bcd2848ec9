package explain

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis/structure"
	"epirepro/internal/audit"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// A misfit says how far each printed entry is from its value when some parameters are changed: in
// units of its last digit, and with the weight that turns that into a relative error. It returns
// nil where the quantities do not exist.
type misfit func(values []float64) (misses, relative []float64)

const (
	finestUnit = 1e-6   // of a value: a verdict forgives that much
	leastUnit  = 1e-300 // keeps an exact 0 from dividing
	// logarithmic is how far below its printed size a miss is still measured by ratio.
	logarithmic = 30
	// fewestUnits is the size, in last digits, that a printed 0 counts as having.
	fewestUnits = 3
	// residualNoise is the share of the gross flow that rounding leaves in an equation.
	residualNoise = 1e-12
)

// isMeasured reports a printed entry that can be fitted.
func isMeasured(v printed.Value) bool { return !v.Omitted && v.Relation == "" }

func unitOf(n printed.Number) float64 { return max(n.Unit, finestUnit*math.Abs(n.Value), leastUnit) }

// miss returns (got - printed)/unit near the printed value. Farther off it grows as a logarithm,
// and it is linear through 0, by way of asinh.
func miss(n printed.Number, got float64) float64 {
	unit := unitOf(n)
	if n.Value == 0 {
		return got / unit
	}
	size := math.Abs(n.Value) + unit
	return (math.Asinh(logarithmic*got/size) - math.Asinh(logarithmic*n.Value/size)) * math.Hypot(size/logarithmic, n.Value) / unit
}

// against returns the misfit of some claims when the given parameters change in all their scenarios.
func (s *searcher) against(claims []*audit.Judgement, by way, names []string, only *spec.Scenario) misfit {
	return func(values []float64) (misses, relative []float64) {
		add := func(n printed.Number, got float64) {
			misses = append(misses, miss(n, got))
			relative = append(relative, unitOf(n)/(math.Abs(n.Value)+fewestUnits*unitOf(n)))
		}
		for _, j := range claims {
			c := j.Source
			p, ways := s.apply(c.Scenario, names, values, only), s.ways(c)
			if p == nil || s.exhausted() {
				return nil, nil
			}
			r, ok := s.readToFit(j, s.trialAt(c.Scenario, p), ways[max(0, slices.Index(ways, by))])
			if !ok {
				return nil, nil
			}
			for i, z := range inOrder(c, r) {
				v := c.Is[i]
				if !isMeasured(v) || cmplx.IsNaN(z) {
					continue
				}
				add(v.Re, real(z))
				if v.Complex {
					add(v.Im, imag(z))
				}
			}
		}
		return misses, relative
	}
}

// inOrder returns the computed value for each printed entry.
func inOrder(c *spec.Claim, r quantity.Reading) []complex128 {
	if !quantity.KindOf(c.Of).Unordered {
		return r.Values
	}
	values := make([]complex128, len(c.Is))
	if slices.ContainsFunc(c.Is, func(v printed.Value) bool { return !isMeasured(v) }) {
		for i, p := range audit.Compare(c.Of, c.Is, nil, r).Pairs {
			values[i] = p.Computed
		}
		return values
	}
	// Both lists in falling order, which varies smoothly with the parameters.
	for i, v := range c.Is {
		rank := 0
		for k, other := range c.Is {
			if cmp.Or(cmp.Compare(other.Re.Value, v.Re.Value), cmp.Compare(other.Im.Value, v.Im.Value), i-k) > 0 {
				rank++
			}
		}
		values[i] = r.Values[rank]
	}
	return values
}

// roundingEffect is how far the last digits of a point can move one equation, to first order.
func roundingEffect(slopes []float64, point []printed.Value) (effect float64) {
	for k, v := range point {
		effect += math.Abs(slopes[k]) * unitOf(v.Re)
	}
	return effect
}

// residuals returns the misfit of a printed equilibrium through the equations themselves: f at the
// printed point, in units of what rounding that point could cause. It needs no solving, and works
// where the point is infeasible or the model has no such equilibrium.
func (s *searcher) residuals(c *spec.Claim, indices []int) misfit {
	own, x := s.Case(c.Scenario), audit.Point(c.Of, c.Is)
	return func(values []float64) (misses, relative []float64) {
		p := slices.Clone(own.P)
		own.SetAll(p, indices, values)
		if !structure.Admissible(own.Model, p) || s.exhausted() {
			return nil, nil
		}
		w := s.trialAt(c.Scenario, p)
		s.spend(w.Case, 1)
		f, gross := w.Rates(x)
		jac := w.Jacobian(x)
		misses, relative = make([]float64, len(f)), make([]float64, len(f))
		for i := range f {
			allowed := residualNoise*gross[i] + roundingEffect(jac[i*w.N:], c.Is)
			if math.IsNaN(f[i]) || math.IsNaN(allowed) {
				return nil, nil
			}
			if allowed != 0 && !slices.Contains(structure.Of(own).Counters, i) {
				misses[i], relative[i] = f[i]/allowed, allowed/(gross[i]+allowed)
			}
		}
		return misses, relative
	}
}
