package audit

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/expr"
	"epirepro/internal/numeric"
	"epirepro/internal/printed"
	"epirepro/internal/quantity"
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
	if x == nil && t.formulaStates != nil {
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
		v.Omitted = t.Formula[i].Node == nil
		v.Re.Value, v.Im.Value, v.Complex = real(z[i]), imag(z[i]), imag(z[i]) != 0
		// A formula that is complex at the paper's own values is wrong; at a sample, it may not apply.
		isOutsideDomain := v.Complex && !t.Of.Syntax().Complex && c != t.own
		if cmplx.IsNaN(z[i]) || cmplx.IsInf(z[i]) || isOutsideDomain {
			return nil, nil, errors.New("the formula has no finite real value")
		}
		slack[i] *= formulaNoise
		if math.IsNaN(slack[i]) { // under a square root, cancellation costs half the digits
			slack[i] = exactness * cmplx.Abs(z[i])
		}
		if t.Of.NeedsRun() {
			slack[i] += runNoise * cmplx.Abs(z[i])
		}
	}
	if !t.Of.OverStates() {
		t.addStateError(slack, reals, c, x, machine)
	}
	return values, slack, nil
}

// addStateError widens the slack of a formula's values by what the error of the state x does to them,
// which an ill-conditioned formula magnifies. A run also has an absolute error, in its smallest states.
func (t *test) addStateError(slack, values []float64, c *analysis.Case, x []float64, machine *expr.Machine) {
	relative, absolute := rootNoise, 0.0
	if t.Of.NeedsRun() {
		relative, absolute = runNoise, runFloor*numeric.Largest(c.Initial(c.P))
	}
	if isState := t.Of.IsTuple() || t.Of.Subject != nil && t.Spec.State(t.Of.Subject.Name) >= 0; isState {
		floats.AddConst(absolute, slack)
	}
	for _, k := range t.formulaStates {
		moved, there := slices.Clone(x), make([]float64, len(values))
		moved[k] += relative*math.Abs(x[k]) + absolute
		machine.Run(t.Of.Time, moved, there)
		for i, v := range there {
			if change := math.Abs(v - values[i]); isFinite(change) {
				slack[i] += change
			}
		}
	}
}

// Evaluate returns a formula claim's value in a scenario, at the state x.
func (a *Audit) Evaluate(formula *spec.Claim, c *analysis.Case, x []float64) (quantity.Reading, error) {
	values, slack, err := a.newTest(formula).evaluate(c, x)
	r := quantity.Reading{Noise: slack, X: x}
	for _, v := range values {
		z := complex(v.Re.Value, v.Im.Value)
		if v.Omitted {
			z = cmplx.NaN()
		}
		r.Values = append(r.Values, z)
	}
	return r, err
}

// onOneBranch tries a formula on each kind of endemic state alone, where the model has several:
// the formula for one strain says nothing of the parameters at which only the other survives.
func (t *test) onOneBranch(failed *evidence) *evidence {
	const maxKinds = 8 // three strains have seven
	kinds, hasFold := t.endemicKinds()
	if len(kinds) < 2 && !hasFold {
		return failed
	}
	for _, kind := range kinds[:min(len(kinds), maxKinds)] {
		branch := t.restrictedTo(kind.x, hasFold)
		if kind.at != t.own { // samples round the scenario may seldom have it
			branch.centred = newSampler(kind.at, false)
		}
		e := branch.gather()
		if e.passes() {
			return e
		}
	}
	return failed
}

// An endemicKind is an endemic state that stands for all with the same positive states.
type endemicKind struct {
	x  []float64
	at *analysis.Case
}

// endemicKinds returns an endemic state for each set of positive states that the samples show,
// and whether one set ever has two, as on both sides of a fold.
func (t *test) endemicKinds() (kinds []endemicKind, hasFold bool) {
	const samples = 40 // enough to meet each strain as the winner
	for _, c := range slices.Concat(t.sampler().withOwn(samples), t.sampler().withEachContactRaised(t.own.P)) {
		found, _ := equilibria.Endemic(c)
		for i, e := range found {
			if !slices.ContainsFunc(kinds, func(k endemicKind) bool { return numeric.SameSupport(k.x, e.X) }) {
				kinds = append(kinds, endemicKind{e.X, c})
			}
			hasFold = hasFold || i > 0 && numeric.SameSupport(found[0].X, e.X)
		}
	}
	return kinds, hasFold
}

// restrictedTo returns the test that reads only endemic states with the same positive states as kind.
func (t *test) restrictedTo(kind []float64, hasFold bool) *test {
	branch := *t
	branch.read = func(c *analysis.Case) ([]quantity.Reading, error) {
		readings, err := t.read(c)
		if err != nil {
			return nil, err
		}
		readings = slices.DeleteFunc(readings, func(r quantity.Reading) bool { return !numeric.SameSupport(r.X, kind) })
		if len(readings) == 0 {
			return nil, analysis.Absence("that endemic state does not exist")
		}
		// The lower of two roots turns negative where only the upper is left.
		if hasFold && len(readings) == 1 && (t.Of.IsTuple() || t.Of.IsEntry()) {
			values, _, _ := t.evaluate(c, readings[0].X)
			if slices.ContainsFunc(values, func(v printed.Value) bool { return v.Re.Value < 0 }) {
				return nil, analysis.Absence("that root is negative")
			}
		}
		return readings, nil
	}
	return &branch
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
		if len(examples) >= t.wantedSamples() {
			break
		}
		var x []float64
		if c.Of.OverStates() {
			x = regime.NewRegion(at, uint64(k)).Draw(false, nil)
			if x == nil {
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

// substitutedNumber returns a number in the formula that stands for parameters, as in R0 = 12.5*beta,
// if the formula is right in its own scenario to about three digits. Otherwise it returns "".
func (t *test) substitutedNumber() string {
	const threeDigits = 2e-3
	if t.Formula == nil || t.Of.OverStates() {
		return ""
	}
	number := t.foreignNumber()
	c := t.try(t.own, nil).comparison
	if number == "" || c == nil {
		return ""
	}
	fits := !slices.ContainsFunc(c.Pairs, func(p Pair) bool { return !p.Grade.Agrees() && p.Off > threeDigits })
	// With no parameter missing, as in 1.001*beta/gamma, the number stands for nothing.
	if fits && len(t.own.Uses(t.formulaNodes()...).Parameters) < t.influentialParameters() {
		return number
	}
	return ""
}

// foreignNumber returns the last number in the formula that algebra on the equations would not give.
func (t *test) foreignNumber() (number string) {
	const largestCoefficient = 30 // the 27 of a cubic's discriminant is the largest in common use
	known := map[float64]bool{0.25: true, 0.5: true}
	t.own.Walk(func(n *expr.Node) { known[n.Value] = true }, slices.Concat(t.own.Equations(), t.own.Setting())...)
	t.own.Walk(func(n *expr.Node) {
		isCoefficient := n.Value <= largestCoefficient && n.Value == math.Floor(n.Value)
		if n.Op == expr.Number && !known[n.Value] && !isCoefficient {
			number = n.String()
		}
	}, t.formulaNodes()...)
	return number
}

// influentialParameters counts the parameters that a scalar quantity depends on; for any other, all of them.
func (t *test) influentialParameters() (count int) {
	const maxStates = 30 // past it, a reading for every parameter costs too much
	if !t.Of.IsScalar() || t.own.N > maxStates {
		return len(t.own.P)
	}
	own, _ := quantity.Scalar(t.own, t.Of)
	for i, v := range t.own.P {
		moved, err := quantity.Scalar(t.own.Varied(i, nudge*v), t.Of)
		if err != nil || math.Abs(moved-own) > exactness*math.Abs(own) {
			count++
		}
	}
	return count
}
