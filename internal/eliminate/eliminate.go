// Package eliminate finds every non-negative solution of a system of rational equations, whose
// coefficients may have parameters.
//
// It solves for one unknown at a time. Where a product is 0, or a divisor may be, it follows both
// cases, so no solution is lost at any value of the parameters. Where no equation is linear in an
// unknown, pseudo-remainders lower its degree, as in the triangular sets of Wu (1986) and Wang (1993).
package eliminate

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/signs"
)

// A Branch is a family of solutions. It holds those values of its free unknowns at which its
// equations are 0, its divisors are not, and its values are non-negative. Branches do not overlap.
type Branch struct {
	Values    []algebra.Frac // of each unknown, in the free ones and the parameters
	Free      []algebra.Var
	Equations []*algebra.Poly // those with no free unknown hold only at special parameters
	NonZero   []*algebra.Poly
}

// IsSpecial reports a branch that exists only where the parameters meet an equation.
func (b Branch) IsSpecial() bool {
	return slices.ContainsFunc(b.Equations, func(p *algebra.Poly) bool { return !p.Has(b.Free...) })
}

// A system is what is left to solve in one case.
type system struct {
	*problem
	equations []algebra.Frac
	nonZero   []*algebra.Poly // factors
	steps     []step
}

type problem struct {
	ring     *algebra.Ring
	region   *signs.Region
	unknowns []algebra.Var
	branches []Branch
}

// A step gives an unknown in terms of those that were left at the time.
type step struct {
	v     algebra.Var
	value algebra.Frac
}

// Solve returns the solutions at which the equations are defined, for parameters in the region. It
// keeps the first unknowns for last where it can. No unknown may be under a square root.
func Solve(region *signs.Region, equations []algebra.Frac, unknowns []algebra.Var) []Branch {
	p := &problem{ring: region.Ring(), region: region, unknowns: unknowns}
	s := system{problem: p, equations: equations}
	for _, f := range equations {
		s = s.assumingNonZero(f.Select(func(factor algebra.Factor) bool { return factor.Exponent < 0 }))
	}
	s.solve()
	return p.branches
}

func (s system) solve() {
	s, consistent := s.simplified()
	if !consistent {
		return
	}
	best, found := s.bestPivot()
	product := s.simplestProduct()
	switch {
	case found && best.isPlain():
		s.substitute(best)
	case product >= 0:
		s.splitProduct(product)
	case found && best.safe:
		s.substitute(best)
	case found:
		s.splitLeading(best)
		s.substitute(best)
	default:
		s.lowerDegree()
	}
}

func (s system) assumingNonZero(f algebra.Frac) system {
	for _, factor := range f.Factors() {
		if !slices.Contains(s.nonZero, factor.Poly) {
			s.nonZero = append(slices.Clip(s.nonZero), factor.Poly)
		}
	}
	return s
}

// replacing returns the system with other equations in place of one.
func (s system) replacing(i int, others ...algebra.Frac) system {
	s.equations = slices.Concat(s.equations[:i], others, s.equations[i+1:])
	return s
}

// splitProduct follows each factor of an equation being the first that is 0.
func (s system) splitProduct(i int) {
	factors := slices.Clone(s.equations[i].Factors())
	slices.SortStableFunc(factors, func(a, b algebra.Factor) int { return a.Len() - b.Len() })
	for _, factor := range factors {
		s.replacing(i, factor.Base()).solve()
		s = s.assumingNonZero(factor.Base())
	}
}

// splitLeading follows the case in which a pivot's leading coefficient is 0.
func (s system) splitLeading(p pivot) {
	rest := p.poly.Sub(p.leading.Mul(s.ring.Power(p.v, p.poly.Degree(p.v))))
	s.replacing(p.equation, p.leading.Frac(), rest.Frac()).solve()
}

// substitute solves a linear equation where its leading coefficient is not 0, and goes on.
func (s system) substitute(p pivot) {
	leading := p.leading.Frac()
	value := p.poly.Coefficients(p.v)[0].Frac().Div(leading).Neg()
	s = s.replacing(p.equation).assumingNonZero(leading)
	next := system{problem: s.problem, steps: append(slices.Clip(s.steps), step{p.v, value})}
	for _, q := range s.nonZero {
		moved := q.Frac().Substitute(p.v, value)
		if moved.IsZero() {
			return
		}
		next = next.assumingNonZero(moved)
	}
	for _, f := range s.equations {
		next.equations = append(next.equations, f.Substitute(p.v, value))
	}
	next.solve()
}

// lowerDegree divides the other equations by one that shares an unknown with them. If none does,
// the case is finished.
func (s system) lowerDegree() {
	p, found := s.lowestShared()
	if !found {
		s.finish()
		return
	}
	if !s.isNonZero(p.leading) {
		s.splitLeading(p)
	}
	s = s.assumingNonZero(p.leading.Frac())
	s.equations = slices.Clone(s.equations)
	for i, f := range s.equations {
		q := f.Numerator()
		switch {
		case i == p.equation || !s.endsWith(q, p.v):
		case len(q.Vars()) == 1 && len(p.poly.Vars()) == 1:
			s.equations[p.equation] = algebra.GCD(p.poly, q, p.v).Frac()
			s.replacing(i).solve()
			return
		default:
			s.equations[i] = q.PseudoRemainder(p.poly, p.v).Frac()
		}
	}
	s.solve()
}

// finish substitutes back, and records the branch unless one of its values is negative.
func (s system) finish() {
	b := Branch{NonZero: s.nonZero}
	var final []step
	for _, latest := range slices.Backward(s.steps) {
		for _, later := range final {
			latest.value = latest.value.Substitute(later.v, later.value)
		}
		if s.sign(latest.value) == algebra.Negative {
			return
		}
		final = append(final, latest)
	}
	for _, v := range s.unknowns {
		if at := slices.IndexFunc(final, func(solved step) bool { return solved.v == v }); at >= 0 {
			b.Values = append(b.Values, final[at].value)
		} else {
			b.Values, b.Free = append(b.Values, s.ring.Of(v)), append(b.Free, v)
		}
	}
	for _, f := range s.equations {
		b.Equations = append(b.Equations, f.Numerator())
	}
	s.branches = append(s.branches, b)
}
