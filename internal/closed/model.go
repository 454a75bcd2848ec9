// Package closed derives a model's closed forms: its disease-free state, F, V, R0 and its endemic
// states. It follows the numerical analysis in what each of them means, and does the algebra exactly.
//
// Methods that return no error give up by algebra.Abandon, so they are called inside Ring.Within.
package closed

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/analysis"
	"epirepro/internal/analysis/equilibria"
	"epirepro/internal/analysis/regime"
	"epirepro/internal/exact"
	"epirepro/internal/expr"
	"epirepro/internal/result"
)

// The work that each derivation may take. A thousand units take about 0.2 ms.
const (
	setupWork      = 100_000
	generationWork = 200_000
	radiusWork     = 1_500_000
)

// A Model is a scenario with its parameters as symbols. It is for one goroutine.
type Model struct {
	*exact.Reduction
	Case *analysis.Case
	// X is a spare variable, for characteristic polynomials.
	X algebra.Var
	// Assumed lists the equations, such as b = mu, without which the forms do not hold.
	Assumed []*expr.Node

	diseaseFree derived[*Rest]
	generation  derived[*Generation]
	numbers     map[string]*derived[*Generation]
	families    derived[[]exact.Family]
	notation    *Notation
	described   *result.ClosedForm
}

// derived is a result that is computed on its own allowance of work, and tried again only on a larger one.
type derived[T any] struct {
	work  int
	value T
	err   error
}

func (d *derived[T]) get(ring *algebra.Ring, work int, compute func() T) T {
	if d.work == 0 || d.work < work && errors.Is(d.err, algebra.ErrTooLarge) {
		d.err = ring.Aside(work, func() { d.value = compute() })
		d.work = work
	}
	if d.err != nil {
		algebra.Abandon(d.err)
	}
	return d.value
}

var (
	general = analysis.NewMemo[*Model]()
	resting = analysis.NewMemo[*Model]()
)

// General returns the model of a scenario's own case, for all values of its parameters.
func General(c *analysis.Case) (*Model, error) {
	return general.Get(c, func(c *analysis.Case) (*Model, error) {
		if err := exact.Check(c.System); err != nil {
			return nil, err
		}
		return derive(c, exact.Options{})
	})
}

// Of is like General, but keeps births and deaths in balance if the model can rest only so.
func Of(c *analysis.Case) (*Model, error) {
	return resting.Get(c, func(c *analysis.Case) (*Model, error) {
		m, err := General(c)
		if err == nil && m.Unconfirmed {
			m = cmp.Or(balanced(c), m)
		}
		return m, err
	})
}

func derive(c *analysis.Case, options exact.Options) (*Model, error) {
	m, ring := &Model{Case: c, numbers: map[string]*derived[*Generation]{}}, algebra.NewRing()
	err := ring.Within(setupWork, func() {
		system := exact.Symbolic(ring, c.System, options)
		if !options.Opaque {
			system.Anywhere.Rates() // which shows that the equations are rational
		}
		m.X = ring.NewVar("x")
		totals, err := equilibria.Totals(c)
		if err != nil || ring.Within(setupWork, func() { m.Reduction = system.Reduce(totals) }) != nil {
			m.Reduction = system.Reduce(exact.Structure{Counters: totals.Counters})
			m.Unconfirmed = true
		}
	})
	if err != nil {
		return nil, err
	}
	for i, p := range c.Scenario.Parameters {
		if fixed := options.Fixed[i]; fixed != nil {
			m.Assumed = append(m.Assumed, &expr.Node{Op: expr.Call, Name: "=", Args: []*expr.Node{expr.Variable(p.Name), fixed}})
		}
	}
	return m, nil
}

// balanced returns the model in which rates that are equal in the table are equal always, if that
// is what conserves its totals. With births and deaths apart, such a model has no equilibrium.
func balanced(c *analysis.Case) *Model {
	pairs := equalRates(c)
	var readings []map[int]*expr.Node
	for _, i := range slices.Sorted(maps.Keys(pairs)) {
		readings = append(readings, map[int]*expr.Node{i: pairs[i]})
	}
	for _, fixed := range append(readings[:min(len(readings), maxBalances)], pairs) {
		if m, err := derive(c, exact.Options{Fixed: fixed}); err == nil && !m.Unconfirmed {
			return m
		}
	}
	return nil
}

// maxBalances is how many pairs of equal rates are tried one at a time.
const maxBalances = 4

// equalRates gives each rate of birth or death the first parameter that has the same value.
func equalRates(c *analysis.Case) map[int]*expr.Node {
	pairs, demographic := map[int]*expr.Node{}, regime.Demographic(c.Model)
	for i, value := range c.P {
		for j := 0; j < i && pairs[i] == nil && value != 0; j++ {
			if c.P[j] == value && (demographic[i] || demographic[j]) && !c.IsDerived(i) && !c.IsDerived(j) {
				pairs[i] = expr.Variable(c.Scenario.Parameters[j].Name)
			}
		}
	}
	return pairs
}

// agreement is the relative difference up to which an exact form is taken to be the same thing as
// a computed number. It only tells one root or branch from another.
const agreement = 1e-6

// own returns the scenario's parameters.
func (m *Model) own() *algebra.Point { return m.Point(m.Case.P, nil) }

// Independent returns the variable of a parameter that can move while all else is held.
func (m *Model) Independent(parameter int) (algebra.Var, bool) {
	v, free := m.Symbol(parameter)
	isTied := slices.Contains(m.Sizes, parameter) || slices.Contains(m.Uses(m.Assumed...).Parameters, parameter)
	return v, free && !isTied && !m.IsUnderOpaque(v)
}
