package signs

import (
	"slices"

	"epirepro/internal/algebra"
)

// whereZero solves f = 0 for a variable, and restates the other facts without it.
func (r *Region) whereZero(f algebra.Frac) *Region {
	p := f.Select(r.mayVanish).Numerator()
	s, cost := r.solve(p)
	if cost == nil {
		return r
	}
	part := r.clone()
	part.facts, part.nonZero, part.solved = nil, nil, append(part.solved, s)
	values := r.ranges[s.v]
	if values.Low != nil {
		part = part.Where(s.value.Sub(r.ring.Rat(values.Low)), above(values.LowOpen))
	}
	if values.High != nil {
		part = part.Where(r.ring.Rat(values.High).Sub(s.value), above(values.HighOpen))
	}
	if r.positive[s.v] {
		part = part.Where(s.value, algebra.Positive)
	}
	for _, p := range r.nonZero {
		part = part.Where(p.Frac(), algebra.NonZero)
	}
	for _, known := range r.facts {
		part = part.Where(known.Frac(), above(known.strict))
	}
	return part
}

// solve picks a variable in which p is linear, with a coefficient that is never 0, or returns no cost
// if there is none. The best has a short value that is sure to be inside its range, which leaves no
// new fact and no sum to divide by.
func (r *Region) solve(p *algebra.Poly) (best solution, least []int) {
	for _, v := range slices.Backward(p.Vars()) {
		if p.Degree(v) != 1 || p.HasUnderRoot(v) || r.ring.Radicand(v) != nil {
			continue
		}
		c := p.Coefficients(v)
		if r.PolySign(c[1]).May(algebra.Zero) {
			continue
		}
		value, facts := c[0].Frac().Div(c[1].Frac()).Neg(), 0
		if r.ranges[v].High != nil {
			facts += 2
		}
		if !r.Sign(value).Is(algebra.NonNegative) {
			facts++
		}
		if cost := []int{facts, value.Denominator().Len(), value.Size()}; least == nil || slices.Compare(cost, least) < 0 {
			best, least = solution{v, value}, cost
		}
	}
	return best, least
}
