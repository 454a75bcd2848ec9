package eliminate

import (
	"slices"

	"epirepro/internal/algebra"
)

// A pivot is an equation and the unknown that it is to remove from the others.
type pivot struct {
	equation int
	poly     *algebra.Poly
	v        algebra.Var
	leading  *algebra.Poly // the coefficient of the highest power of v

	safe   bool // the leading coefficient is not 0
	signed bool // the value of v has one sign, so later signs stay plain
	degree int  // of the equation in all the unknowns
	place  int  // of v among them
}

// isPlain reports a pivot that costs nothing to take at once.
func (p pivot) isPlain() bool { return p.safe && p.signed && p.degree == 1 }

// cost orders pivots, from the best.
func (p pivot) cost() []int {
	against := func(good bool) int {
		if good {
			return 0
		}
		return 1
	}
	return []int{against(p.safe), against(p.signed), against(p.degree == 1), -p.place, p.poly.Len()}
}

// bestPivot picks among the equations of one factor that are linear in an unknown.
func (s system) bestPivot() (best pivot, found bool) {
	for i, f := range s.equations {
		if len(f.Factors()) != 1 {
			continue
		}
		poly := f.Factors()[0].Poly
		degree := s.degree(poly)
		for place, v := range s.unknowns {
			if poly.Degree(v) != 1 {
				continue
			}
			c := poly.Coefficients(v)
			p := pivot{equation: i, poly: poly, v: v, leading: c[1], degree: degree, place: place}
			p.safe = s.isNonZero(c[1])
			p.signed = p.safe && s.polySign(c[1]).IsDefinite() && s.polySign(c[0]).IsDefinite()
			if !found || slices.Compare(p.cost(), best.cost()) < 0 {
				best, found = p, true
			}
		}
	}
	return best, found
}

// degree returns the total degree of p in the unknowns.
func (s system) degree(p *algebra.Poly) (highest int) {
	s.ring.Spend(p.Len())
	for _, powers := range p.Terms() {
		sum := 0
		for v, k := range powers {
			if slices.Contains(s.unknowns, v) {
				sum += k
			}
		}
		highest = max(highest, sum)
	}
	return highest
}

// simplestProduct returns the shortest equation that has several factors, or -1.
func (s system) simplestProduct() int {
	best := -1
	for i, f := range s.equations {
		if len(f.Factors()) > 1 && (best < 0 || f.Size() < s.equations[best].Size()) {
			best = i
		}
	}
	return best
}

// lowestShared finds the last unknown that is the last of several equations, and picks the one of
// them that has its lowest power. Working from the last unknown down leaves a triangular system.
func (s system) lowestShared() (best pivot, found bool) {
	for _, v := range slices.Backward(s.unknowns) {
		count := 0
		for i, f := range s.equations {
			poly := f.Numerator()
			if !s.endsWith(poly, v) {
				continue
			}
			if count == 0 || poly.Degree(v) < best.poly.Degree(v) {
				best = pivot{equation: i, poly: poly, v: v, leading: poly.Coefficients(v)[poly.Degree(v)]}
			}
			count++
		}
		if count > 1 {
			return best, true
		}
	}
	return best, false
}

// endsWith reports whether v is the last unknown that p has.
func (s system) endsWith(p *algebra.Poly, v algebra.Var) bool {
	return p.Has(v) && !p.Has(s.unknowns[slices.Index(s.unknowns, v)+1:]...)
}
