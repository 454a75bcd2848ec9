package audit

import (
	"errors"
	"math"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/numeric"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
	"epirepro/internal/spec"
)

// isOfInferredSplit reports a claim on F or V, where the spec does not give the new infections.
func (t *test) isOfInferredSplit() bool {
	return (t.Of.Kind == quantity.F || t.Of.Kind == quantity.V) && t.Spec.R0.NewInfections == nil
}

// underOwnSplit returns the test against the valid split that is nearest to the paper's. If the
// paper prints the other matrix too, and that is valid, it is the one that fixes the split. With partly
// set, F may hold any part of a gain.
func (t *test) underOwnSplit(partly bool) *test {
	if partner := t.otherMatrix(); partner != nil && partner.underSplitOf(partly, partner).try(t.own, nil).outcome == holds {
		return t.underSplitOf(partly, t, partner)
	}
	return t.underSplitOf(partly, t)
}

// otherMatrix returns the test of the paper's V for its F, or of its F for its V.
func (t *test) otherMatrix() *test {
	for _, c := range t.Spec.Claims {
		isOther := c.Of.Kind != t.Of.Kind && (c.Of.Kind == quantity.F || c.Of.Kind == quantity.V)
		if isOther && c.Scenario == t.Scenario && (c.Formula != nil || t.Formula == nil) {
			return t.newTest(c)
		}
	}
	return nil
}

// underSplitOf takes each entry of the split from the last of the claims that prints it.
func (t *test) underSplitOf(partly bool, claims ...*test) *test {
	other := *t
	other.read = func(c *analysis.Case) ([]quantity.Reading, error) {
		inferred, err := generation.Of(c)
		if err != nil {
			return nil, err
		}
		dfe, _ := equilibria.DiseaseFree(c)
		wanted := slices.Repeat([]float64{math.NaN()}, len(inferred.F()))
		for _, claim := range claims {
			values, _, err := claim.claimed(c, dfe.X)
			if err != nil {
				return nil, err
			}
			for k, v := range values {
				switch {
				case v.Omitted || v.Relation != "":
				case claim.Of.Kind == quantity.F:
					wanted[k] = v.Re.Value
				default: // F = V + J
					wanted[k] = v.Re.Value + inferred.F()[k] - inferred.V()[k]
				}
			}
		}
		g, err := generation.NearestSplit(c, wanted, partly)
		if err != nil {
			return nil, err
		}
		return []quantity.Reading{matrixOf(t.Of, g, dfe.X)}, nil
	}
	return &other
}

func matrixOf(q *spec.Quantity, g *generation.Matrix, x []float64) quantity.Reading {
	r := quantity.Numbers(0, g.V()...)
	if q.Kind == quantity.F {
		r = quantity.Numbers(0, g.F()...)
	}
	for k := range r.Noise {
		r.Noise[k] = formulaNoise * (math.Abs(g.F()[k]) + math.Abs(g.V()[k]))
	}
	r.X = x
	return r
}

// ambiguousSplit says why a matrix that differs is no evidence, or returns nil. Under any split F - V
// is the Jacobian, F is made of its gains, and V is an M-matrix, so a matrix outside that is wrong.
func (t *test) ambiguousSplit() error {
	if !t.Of.Syntax().OverInfected || t.Spec.R0.NewInfections != nil {
		return nil
	}
	if t.isOfInferredSplit() {
		other := t.underOwnSplit(true)
		if other.try(t.own, nil).outcome != holds || t.isGeneral() && !other.gather().passes() {
			return nil
		}
	}
	if !t.isOfInferredSplit() && (t.printsNegativeEntry() || t.printsInferredSplit() || hasOneSplit(t.own)) {
		return nil
	}
	return errors.New("it differs from the inferred split of F and V, but the paper may use another; give r0.new_infections")
}

// printsNegativeEntry reports what neither V⁻¹ nor F V⁻¹ can have under any split.
func (t *test) printsNegativeEntry() bool {
	dfe, err := equilibria.DiseaseFree(t.own)
	if err != nil {
		return false
	}
	values, _, _ := t.claimed(t.own, dfe.X)
	return slices.ContainsFunc(values, func(v printed.Value) bool { return v.Relation == "" && v.Re.Value < 0 })
}

// printsInferredSplit reports that the paper's whole F or V is ours, which settles its split.
func (t *test) printsInferredSplit() bool {
	partner := t.otherMatrix()
	if partner == nil || partner.Of.Number != t.Of.Number {
		return false
	}
	r := partner.try(t.own, nil)
	return r.outcome == holds && !slices.ContainsFunc(r.comparison.Pairs, func(p Pair) bool { return p.Grade == Skipped })
}

// hasOneSplit reports that every valid definition of R0 is R0 itself or a power of it.
func hasOneSplit(c *analysis.Case) bool {
	r0, _ := generation.R0(c)
	return !slices.ContainsFunc(generation.Definitions(c.Model, true), func(d generation.Definition) bool {
		value, err := d.R0(c)
		isPower := slices.ContainsFunc([]float64{r0, r0 * r0, r0 * r0 * r0}, func(power float64) bool { return numeric.Close(value, power, exactness) })
		return err == nil && !isPower
	})
}
