package audit

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"epirepro/internal/analysis"
	"epirepro/internal/expr"
	"epirepro/internal/printed"
	"epirepro/internal/spec"
)

// evaluate returns the claim's formula at the state x, with the rounding error of each entry.
func (t *test) evaluate(c *analysis.Case, x []float64) ([]printed.Value, []float64, error) {
	inputs, err := t.inputs(c, t.needsR0)
	if err != nil {
		return nil, nil, err
	}
	if t.formulas[c.Model] == nil {
		t.formulas[c.Model] = c.Function(t.formulaNodes()...)
	}
	if x == nil && c.Uses(t.formulaNodes()...).States != nil {
		return nil, nil, errors.New("the formula names a state, and " + t.Of.Text + " is not taken at one")
	}
	n, machine := len(t.Formula), t.formulas[c.Model].Machine(inputs)
	defer machine.Release()
	reals, slack, z := make([]float64, n), make([]float64, n), make([]complex128, n)
	machine.Run(t.Of.Time, x, reals)
	machine.Gross(slack)
	for i, v := range reals {
		z[i] = complex(v, 0)
	}
	if slices.ContainsFunc(reals, math.IsNaN) {
		machine.Complex(z)
	}
	values := make([]printed.Value, n)
	for i := range values {
		v := &values[i]
		v.Omitted, v.Re.Value, v.Im.Value, v.Complex = t.Formula[i].Node == nil, real(z[i]), imag(z[i]), imag(z[i]) != 0
		if cmplx.IsNaN(z[i]) || cmplx.IsInf(z[i]) || v.Complex && t.Of.Kind != spec.OfEigenvalues && c != t.own {
			return nil, nil, errors.New("the formula has no finite real value")
		}
		// Under a square root, cancellation costs half the digits.
		if slack[i] *= 1e-11; math.IsNaN(slack[i]) {
			slack[i] = exactness * cmplx.Abs(z[i])
		}
		if t.Of.NeedsRun() {
			slack[i] += 1e-6 * cmplx.Abs(z[i])
		}
	}
	return values, slack, nil
}

// Evaluate returns a formula claim's value in a scenario, at the state x.
func (a *Audit) Evaluate(formula *spec.Claim, c *analysis.Case, x []float64) (analysis.Reading, error) {
	values, slack, err := a.newTest(formula).evaluate(c, x)
	r := analysis.Reading{Noise: slack, X: x}
	for _, v := range values {
		if r.Values = append(r.Values, complex(v.Re.Value, v.Im.Value)); v.Omitted {
			r.Values[len(r.Values)-1] = cmplx.NaN()
		}
	}
	return r, err
}

// onOneBranch tries a formula on each kind of endemic state alone, where the model has several:
// the formula for one strain says nothing of the parameters at which only the other survives.
func (t *test) onOneBranch(failed *evidence) *evidence {
	var kinds [][]float64
	several := false // of one kind, as on both sides of a fold
	for _, c := range t.sampler().withOwn(40) {
		found, _ := c.EndemicStates()
		for i, e := range found {
			if !slices.ContainsFunc(kinds, func(x []float64) bool { return analysis.SameSupport(x, e.X) }) {
				kinds = append(kinds, e.X)
			}
			several = several || i > 0 && analysis.SameSupport(found[0].X, e.X)
		}
	}
	for _, kind := range kinds[:min(len(kinds), 8)*truth(len(kinds) > 1 || several)] {
		branch := *t
		branch.read = func(c *analysis.Case) ([]analysis.Reading, error) {
			readings, err := t.read(c)
			readings = slices.DeleteFunc(readings, func(r analysis.Reading) bool { return !analysis.SameSupport(r.X, kind) })
			if err == nil && len(readings) == 0 {
				return nil, analysis.Absence("that endemic state does not exist")
			}
			// The lower of two roots turns negative where only the upper is left.
			if err == nil && several && len(readings) == 1 && (t.Of.Kind == spec.OfPoint || t.Of.Kind == spec.OfComponent) {
				values, _, _ := t.evaluate(c, readings[0].X)
				if slices.ContainsFunc(values, func(v printed.Value) bool { return v.Re.Value < 0 }) {
					return nil, analysis.Absence("that root is negative")
				}
			}
			return readings, err
		}
		if e := branch.gather(); e.passes() {
			return e
		}
	}
	return failed
}

// HoldsWithTrueR0 reports whether a formula or theorem that names R0 would hold if that were the
// computed one rather than the paper's.
func (a *Audit) HoldsWithTrueR0(c *spec.Claim) bool {
	t := a.newTest(c)
	t.trueR0 = true
	return (t.needsR0 || t.when.R0) && t.gather().passes()
}

// An Example is a point at which a formula can be set beside the true value.
type Example struct {
	Inputs     []float64 // the parameters, then R0
	Case       *analysis.Case
	Comparison *Comparison
}

// Examples returns the points at which a formula claim is tested, those in its own scenario's model.
func (a *Audit) Examples(c *spec.Claim) []Example {
	t := a.newTest(c)
	s := t.sampler()
	var examples []Example
	for k, at := range s.withOwn(2 * s.count) {
		if len(examples) >= s.count || len(examples) >= 30 && c.Of.NeedsRun() {
			break
		}
		var x []float64
		if c.Of.Kind == spec.OfRate {
			if x = at.Region(uint64(k)).Draw(false, nil); x == nil {
				continue
			}
		}
		if r := t.try(at, x); r.comparison != nil && r.outcome <= fails {
			inputs, _ := t.inputs(at, true)
			examples = append(examples, Example{inputs, at, r.comparison})
		}
	}
	return examples
}

// substituted returns a number in the formula that stands for parameters, as in R0 = 12.5*beta, if
// the formula is right in its own scenario to about three digits. Otherwise it returns "".
func (t *test) substituted() (number string) {
	if t.Formula == nil || t.Of.Kind == spec.OfRate {
		return ""
	}
	known := map[float64]bool{0.25: true, 0.5: true}
	t.own.Walk(func(n *expr.Node) { known[n.Value] = true }, slices.Concat(t.own.Equations(), t.own.Setting())...)
	t.own.Walk(func(n *expr.Node) {
		if n.Op == expr.Number && !known[n.Value] && (n.Value > 30 || n.Value != math.Floor(n.Value)) {
			number = n.String()
		}
	}, t.formulaNodes()...)
	c := t.try(t.own, nil).comparison
	// A multiple of the whole, such as 1.001*beta/gamma, stands for nothing.
	if c == nil || slices.ContainsFunc(c.Pairs, func(p Pair) bool { return !p.Grade.Agrees() && p.Off > 2e-3 }) ||
		len(t.own.Uses(t.formulaNodes()...).Parameters) >= t.bearing() {
		return ""
	}
	return number
}

// bearing counts the parameters that a scalar quantity depends on; for any other, all of them.
func (t *test) bearing() (count int) {
	if !t.Of.IsScalar() || t.own.N > 30 {
		return len(t.own.P)
	}
	own, _ := t.own.Scalar(t.Of)
	for i, v := range t.own.P {
		moved, err := t.own.At(t.own.With(t.own.P, i, 0.99*v)).Scalar(t.Of)
		count += truth(err != nil || math.Abs(moved-own) > 1e-7*math.Abs(own))
	}
	return count
}
