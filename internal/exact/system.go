// Package exact restates a rational model in exact arithmetic, with its parameters as symbols or as
// fractions. It evaluates and differentiates expressions there, solves for the states at which the
// model rests, and writes the results back as expressions.
//
// Its methods give up by algebra.Abandon, so they are called inside Ring.Within.
package exact

import (
	"errors"
	"math/big"
	"slices"

	"epirepro/internal/algebra"
	"epirepro/internal/expr"
	"epirepro/internal/model"
	"epirepro/internal/signs"
)

// MaxStates is the size of the largest model that is taken up at all.
const MaxStates = 24

// A System is x' = f(x, p), with f rational in x.
type System struct {
	*model.System
	Ring *algebra.Ring
	// Region holds the parameters that a proof covers, and all non-negative states.
	Region *signs.Region
	// Shares are the factors such as 1 - p that the region keeps from being negative.
	Shares []*expr.Node
	States []algebra.Var
	// Anywhere evaluates expressions with each state a variable.
	Anywhere *Scope

	symbols map[int]algebra.Var // of the parameters that are free
	fixed   map[int]*expr.Node  // what stands for the others
}

// Check says why a model cannot be taken up, if that is plain without any work.
func Check(m *model.System) error {
	switch {
	case m.N > MaxStates:
		return errors.New("the model has too many states for exact algebra")
	case m.TimeDependent || m.IsPeriodic():
		return errors.New("the equations depend on time")
	}
	var cause error
	m.Walk(func(n *expr.Node) {
		if n.Op == expr.Call && cause == nil && n.Name != "pow" && !n.IsLag() && m.Uses(n).States != nil {
			cause = notRational(n)
		}
	}, m.Equations()...)
	return cause
}

// Symbolic returns the system with a symbol for each parameter, but for those that are derived from
// others and those that `fixed` gives an expression.
func Symbolic(ring *algebra.Ring, m *model.System, fixed map[int]*expr.Node) *System {
	s := newSystem(ring, m)
	for i, p := range m.Scenario.Parameters {
		switch {
		case fixed[i] != nil:
			s.fixed[i] = fixed[i]
		case m.IsDerived(i) && p.Range == nil:
			s.fixed[i] = p.Value.Node
		default:
			s.symbols[i] = ring.NewVar(p.Name)
			s.Region.Declare(s.symbols[i], s.rangeOf(i))
		}
	}
	s.declareStates()
	s.boundShares()
	return s
}

// Numeric returns the system at the parameters p. One that has its scenario's value is exactly what
// the spec writes, and any other is its shortest decimal.
func Numeric(ring *algebra.Ring, m *model.System, p []float64) *System {
	s := newSystem(ring, m)
	isOwn := slices.Equal(p, m.Values)
	for i, parameter := range m.Scenario.Parameters {
		s.fixed[i] = parameter.Value.Node
		if !isOwn && (p[i] != m.Values[i] || m.IsDerived(i)) {
			s.fixed[i] = expr.Constant(p[i])
		}
	}
	s.declareStates()
	return s
}

func newSystem(ring *algebra.Ring, m *model.System) *System {
	if err := Check(m); err != nil {
		algebra.Abandon(err)
	}
	s := &System{System: m, Ring: ring, Region: signs.New(ring), symbols: map[int]algebra.Var{}, fixed: map[int]*expr.Node{}}
	ring.SignOf = func(p *algebra.Poly) algebra.Sign { return s.Region.PolySign(p) }
	return s
}

func (s *System) declareStates() {
	var values []algebra.Frac
	start := s.Initial(s.Values)
	for i := range s.N {
		typical := 1.0
		if start != nil && start[i] > 0 {
			typical = start[i]
		}
		s.States = append(s.States, s.NewUnknown(s.Name(i), typical))
		values = append(values, s.Ring.Of(s.States[i]))
	}
	s.Anywhere = s.At(values)
}

// NewUnknown adds a non-negative variable.
func (s *System) NewUnknown(name string, typical float64) algebra.Var {
	v := s.Ring.NewVar(name)
	s.Region.Declare(v, signs.NonNegative(typical))
	return v
}

// rangeOf returns a parameter's range, or else all the values with the sign of its own. One that is
// 0 may be 0 or positive.
func (s *System) rangeOf(i int) signs.Range {
	value, ends := s.Values[i], s.Scenario.Parameters[i].Range
	switch {
	case ends != nil && value == 0:
		return signs.Range{Low: algebra.Decimal(min(0, ends[0])), High: algebra.Decimal(max(0, ends[1]))}
	case ends != nil:
		return signs.Range{Low: algebra.Decimal(ends[0]), High: algebra.Decimal(ends[1]), Typical: value}
	case value < 0:
		return signs.Range{High: new(big.Rat), HighOpen: true, Typical: -value}
	case value == 0:
		return signs.NonNegative(0)
	}
	return signs.Positive(value)
}

// boundShares keeps each factor such as 1 - p positive, or non-negative if it is 0 in the scenario.
// Those that bound a single parameter come first, and become its range.
func (s *System) boundShares() {
	var others []algebra.Frac
	var wanted []algebra.Sign
	own := s.Point(s.Values, nil)
	for _, node := range s.System.Shares() {
		share := s.Anywhere.Value(node)
		value := share.At(own)
		if share.IsConstant() || value < -roundingError || slices.ContainsFunc(s.Shares, func(n *expr.Node) bool { return n.String() == node.String() }) {
			continue
		}
		s.Shares = append(s.Shares, node)
		if v, ok := s.complement(share); ok {
			values := s.Region.Range(v)
			if one := big.NewRat(1, 1); values.High == nil || values.High.Cmp(one) > 0 {
				values.High, values.HighOpen = one, value > 0
			}
			s.Region.Declare(v, values)
			continue
		}
		others, wanted = append(others, share), append(wanted, algebra.NonNegative)
		if value > roundingError {
			wanted[len(wanted)-1] = algebra.Positive
		}
	}
	s.Region = s.Region.Refreshed()
	for k, share := range others {
		s.Region = s.Region.Where(share, wanted[k])
	}
}

// roundingError is how far from 0 floating point may leave a share such as 1 - 0.7 - 0.3.
const roundingError = 1e-12

// complement returns p, if f is 1 - p.
func (s *System) complement(f algebra.Frac) (algebra.Var, bool) {
	rest := s.Ring.Int(1).Sub(f)
	if !rest.Denominator().Equal(s.Ring.Small(1)) {
		return 0, false
	}
	v, ok := rest.Numerator().AsVar()
	return v, ok && s.Ring.Radicand(v) == nil
}

// Symbol returns the variable of a parameter, if it is free.
func (s *System) Symbol(parameter int) (algebra.Var, bool) {
	v, ok := s.symbols[parameter]
	return v, ok
}

// Point returns parameters and a state, which may be nil, as values of the variables.
func (s *System) Point(p, x []float64) *algebra.Point {
	point := new(algebra.Point)
	for i, v := range s.symbols {
		point[v] = p[i]
	}
	for i, value := range x {
		point[s.States[i]] = value
	}
	return point
}

// Parameters is the reverse of Point. Derived parameters follow the free ones.
func (s *System) Parameters(point *algebra.Point) []float64 {
	var indices []int
	var values []float64
	for i := range s.Values {
		if v, free := s.symbols[i]; free {
			indices, values = append(indices, i), append(values, point[v])
		}
	}
	p := slices.Clone(s.Values)
	s.SetAll(p, indices, values)
	return p
}

// Rates returns f at the scope's state.
func (c *Scope) Rates() []algebra.Frac {
	var rates []algebra.Frac
	for _, equation := range c.system.Equations() {
		rates = append(rates, c.Value(equation))
	}
	return rates
}

// Jacobian returns the derivatives of some expressions by some states.
func (c *Scope) Jacobian(rows []*expr.Node, columns []int) algebra.Matrix {
	directions := make([]*Direction, len(columns))
	for k, j := range columns {
		directions[k] = c.Along(map[int]algebra.Frac{j: c.system.Ring.Int(1)})
	}
	return algebra.NewMatrix(len(rows), len(columns), func(i, k int) algebra.Frac { return directions[k].Slope(rows[i]) })
}

// EquationsOf returns the right-hand sides of some states.
func (s *System) EquationsOf(states []int) []*expr.Node {
	var nodes []*expr.Node
	for _, i := range states {
		nodes = append(nodes, s.Scenario.Equations[i].Node)
	}
	return nodes
}
