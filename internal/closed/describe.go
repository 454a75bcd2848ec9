package closed

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/generation"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/result"
	"epirepro/internal/spec"
)

// Printable returns the model whose forms describe a scenario. That is the general one if it gives
// R0. Otherwise it may have opaque values such as exp(-mu*tau), or keep the zeros of its table.
func Printable(c *analysis.Case) (*Model, error) {
	m, err := Of(c)
	if err == nil && m.checkR0(c) == nil || exact.CheckKind(c.System) != nil {
		return m, err
	}
	var readings []exact.Options
	if err != nil {
		readings = append(readings, exact.Options{Opaque: true})
	}
	zeros := map[int]*expr.Node{}
	for i, value := range c.P {
		if value == 0 {
			zeros[i] = expr.Constant(0)
		}
	}
	if len(zeros) > 0 {
		readings = append(readings, exact.Options{Fixed: zeros, Opaque: true})
	}
	for _, options := range readings {
		if special, failure := derive(c, options); failure == nil && special.checkR0(c) == nil {
			return special, nil
		}
	}
	return m, err
}

// checkR0 evaluates the written formula, and compares it with the computed R0.
func (m *Model) checkR0(c *analysis.Case) error {
	n := m.Notation()
	if n.noR0 != nil {
		return n.noR0
	}
	computed, _ := generation.R0(c)
	written := model.Evaluate(m.Function(m.Expand(n.Inline(n.R0))), c.P, 0, nil)[0]
	if !(math.Abs(written-computed) <= agreement*computed) {
		return errors.New("the matrix F V⁻¹ has negative entries, so its largest root is not its spectral radius")
	}
	return nil
}

// R0Formula returns R0 in the spec's own names.
func (m *Model) R0Formula() (string, error) {
	if err := m.checkR0(m.Case); err != nil {
		return "", err
	}
	return m.Expand(m.Notation().Inline(m.Notation().R0)).String(), nil
}

// Describes reports that another scenario differs only in values that the closed forms do not depend on.
func (m *Model) Describes(other *analysis.Case) bool {
	own := m.Case
	sameParameter := func(a, b spec.Parameter) bool {
		i := own.Scenario.Parameter(a.Name)
		isFree := !own.IsDerived(i) && !other.IsDerived(i) && cmp.Compare(own.P[i], 0) == cmp.Compare(other.P[i], 0)
		return a.Name == b.Name && slices.Equal(a.Range, b.Range) && (isFree || a.Value.Text == b.Value.Text)
	}
	sameText := func(a, b *expr.Node) bool { return a.String() == b.String() }
	if own.Scenario.Restructured || other.Scenario.Restructured || m.Assumed != nil || m.Sizes != nil ||
		!slices.EqualFunc(own.Scenario.Parameters, other.Scenario.Parameters, sameParameter) || m.checkR0(own) != nil {
		return false
	}
	dfe, err := equilibria.DiseaseFree(other)
	sameSplit := slices.EqualFunc(generation.SplitOf(own.Model).Terms, generation.SplitOf(other.Model).Terms, sameText)
	return err == nil && sameSplit && m.IsAt(m.DiseaseFree().States, other.P, dfe.X) && m.checkR0(other) == nil
}

// Describe returns those closed forms that could be derived.
func (m *Model) Describe() *result.ClosedForm {
	if m.described != nil {
		return m.described
	}
	n, d := m.Notation(), &result.ClosedForm{}
	for _, equation := range m.Assumed {
		d.Assumed = append(d.Assumed, equation.String())
	}
	for _, sum := range n.sums {
		d.Sums.Add(sum.name, sum.body.String())
	}
	// If these are missing, so is R0, whose cause the report gives.
	_ = m.Ring.Within(writingWork, func() { d.DFE = n.state(m.DiseaseFree().States) })
	if m.checkR0(m.Case) == nil {
		_ = m.Ring.Within(writingWork, func() { d.F, d.V = n.matrix(m.Generation().F), n.matrix(m.Generation().V) })
		n.describeR0(d)
	}
	if err := m.Ring.Within(writingWork, func() { d.Endemic = n.endemic() }); err != nil {
		d.EndemicCause = err.Error()
	}
	m.described = d
	return d
}

// indexWork is the allowance for each index.
const indexWork = 10_000

func (n *Notation) describeR0(d *result.ClosedForm) {
	m := n.model
	d.R0 = n.R0.String()
	if n.terms == nil {
		d.Route = n.route
	}
	for _, t := range n.terms {
		d.Terms = append(d.Terms, result.Term{Name: t.name, Formula: t.body.String(), Route: t.route})
	}
	for i, p := range m.Scenario.Parameters {
		v, free := m.Independent(i)
		var index *expr.Node
		if free && m.Ring.Within(indexWork, func() { index = n.Index(v) }) == nil && index != nil && index.String() != "0" {
			d.Indices.Add(p.Name, index.String())
		}
	}
}

func (n *Notation) state(states []algebra.Frac) (table result.Table[string]) {
	for _, i := range n.model.Active {
		table.Add(n.model.Name(i), n.Readable(states[i]).String())
	}
	return table
}

func (n *Notation) matrix(m algebra.Matrix) (rows [][]string) {
	for _, row := range m {
		var texts []string
		for _, entry := range row {
			texts = append(texts, n.Write(entry).String())
		}
		rows = append(rows, texts)
	}
	return rows
}

// Past these numbers of terms, and then of symbols, a formula is of no use on a page.
const (
	mostTerms   = 40
	mostSymbols = 80
)

var errTooLong = errors.New("the formulas are too long to print")

// Readable is like Formula, and gives up if the result would be too long.
func (n *Notation) Readable(f algebra.Frac) *expr.Node {
	if f.Size() <= mostTerms {
		if node := n.Formula(f); length(node) <= mostSymbols {
			return node
		}
	}
	algebra.Abandon(errTooLong)
	return nil
}

// printableWork is the allowance for solving for the endemic states. What needs more is too long to print.
const printableWork = 30_000

// endemic returns the families with infection that exist at more than special parameters.
func (m *Model) endemic() (families []exact.Family) {
	for _, f := range m.Families(printableWork) {
		if !f.IsSpecial() && !m.Sum(f.Values, m.Infected).IsZero() {
			families = append(families, f)
		}
	}
	return families
}

func (n *Notation) endemic() (forms []result.EndemicForm) {
	for _, f := range n.model.endemic() {
		if len(f.Free) > 1 || len(f.Equations) != len(f.Free) {
			algebra.Abandon(errors.New("elimination did not leave one equation in one unknown"))
		}
		if len(f.Free) == 1 && f.Equations[0].Len() > 2*mostTerms {
			algebra.Abandon(fmt.Errorf("they solve a polynomial of degree %d that is too long to print", f.Equations[0].Degree(f.Free[0])))
		}
		form := result.EndemicForm{State: n.state(f.Values)}
		if len(f.Free) == 1 {
			n.describeUnknown(&form, f)
		}
		forms = append(forms, form)
	}
	return forms
}

func (n *Notation) describeUnknown(form *result.EndemicForm, f exact.Family) {
	m, v := n.model, f.Free[0]
	form.Unknown = m.Ring.Name(v)
	form.State = slices.DeleteFunc(form.State, func(state result.Named[string]) bool { return state.Name == form.Unknown })
	if meaning, ok := f.Meaning[v]; ok {
		form.Meaning = n.Write(meaning).String()
	}
	c, _ := f.Equations[0].Frac().Coefficients(v)
	negated := c[len(c)-1].At(m.own()) < 0
	prefix := m.prefix("a", "c", "A")
	var terms []*expr.Node
	for k, coefficient := range slices.Backward(c) {
		if coefficient.IsZero() {
			continue
		}
		if negated {
			coefficient = coefficient.Neg()
		}
		factors := []*expr.Node{expr.Variable(fmt.Sprint(prefix, k))}
		form.Coefficients.Add(factors[0].Name, n.Readable(coefficient).String())
		if k > 0 {
			factors = append(factors, exact.Power(expr.Variable(form.Unknown), k))
		}
		terms = append(terms, expr.Multiply(factors...))
	}
	form.Polynomial = expr.Add(terms...).String()
}
