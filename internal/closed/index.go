package closed

import (
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
)

// longestIndex is the most symbols that an index may take.
const longestIndex = 60

// Index writes the normalised index of R0 to a variable, or returns nil if that would be too long.
// It is the sum of the indices of the factors in R0's terms, each times its weight in R0.
func (n *Notation) Index(v algebra.Var) *expr.Node {
	cycles := n.model.Generation().Cycles()
	if len(cycles) > 1 {
		return nil
	}
	terms := n.terms
	if terms == nil {
		terms = []term{{value: cycles[0].Radius(), weight: algebra.NewRing().Int(1)}}
	}
	if slices.ContainsFunc(terms, func(t term) bool { return !t.value.Exists() }) {
		return nil
	}
	ring, inTerms := n.model.Ring, exact.NewWriter(terms[0].weight.Ring())
	var parts []*expr.Node
	var plain []algebra.Frac // the parts whose weight is a number
	for _, factor := range factorsWith(terms, v) {
		index, weight := ring.Of(v).Mul(factor.Base().LogDerivative(v)), weightOf(factor.Poly, terms, cycles[0])
		if weight.IsConstant() {
			plain = append(plain, index.Mul(ring.Rat(weight.Scale())))
		} else if weight.Scale().Sign() > 0 {
			parts = append(parts, n.Write(index, inTerms.Write(weight)))
		} else {
			parts = append(parts, n.Write(index.Neg(), inTerms.Write(weight.Neg())))
		}
	}
	if sum := exact.Sum(append(n.shortestSum(plain), parts...)); length(sum) <= longestIndex {
		return sum
	}
	return nil
}

func factorsWith(terms []term, v algebra.Var) (factors []algebra.Factor) {
	for _, t := range terms {
		for _, factor := range t.value.Factors() {
			if factor.Has(v) && !slices.ContainsFunc(factors, func(known algebra.Factor) bool { return known.Poly == factor.Poly }) {
				factors = append(factors, factor)
			}
		}
	}
	return factors
}

// weightOf returns ∂ ln R0/∂ ln p for a factor p of some terms.
func weightOf(p *algebra.Poly, terms []term, cycle *Cycle) algebra.Frac {
	names := terms[0].weight.Ring()
	sum := names.Int(0)
	var exponents []int
	for _, t := range terms {
		exponent := 0
		if at := slices.IndexFunc(t.value.Factors(), func(f algebra.Factor) bool { return f.Poly == p }); at >= 0 {
			exponent = t.value.Factors()[at].Exponent
		}
		exponents = append(exponents, exponent)
		sum = sum.Add(t.weight.Mul(names.Int(int64(exponent))))
	}
	if slices.Min(exponents) == slices.Max(exponents) { // R0 is homogeneous in its terms
		return names.Int(int64(exponents[0]))
	}
	if cycle.period == len(terms) && cycle.order == 1 { // R0ᵖ is their product, so each weighs 1/p
		total := 0
		for _, exponent := range exponents {
			total += exponent
		}
		return names.Int(int64(total)).Div(names.Int(int64(cycle.period)))
	}
	return sum
}

// shortestSum writes a sum as one fraction, or term by term if that is shorter.
func (n *Notation) shortestSum(parts []algebra.Frac) []*expr.Node {
	var apart []*expr.Node
	sum := n.model.Ring.Int(0)
	for _, part := range parts {
		if !part.IsZero() {
			apart, sum = append(apart, n.Write(part)), sum.Add(part)
		}
	}
	if sum.IsZero() {
		return nil
	}
	if len(apart) <= 2 {
		if together := n.Write(sum); length(together) <= length(expr.Add(apart...)) {
			return []*expr.Node{together}
		}
	}
	return apart
}
