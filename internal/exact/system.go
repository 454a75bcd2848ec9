// Package exact restates a rational model in exact arithmetic, with its parameters as symbols or as
// fractions. It evaluates and differentiates expressions there, solves for the states at which the
// model rests, and writes the results back as expressions.
//
// Its methods give up by algebra.Abandon, so they are called inside Ring.Within.
package exact

import (
	"errors"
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
	States []algebra.Var
	// Anywhere evaluates expressions with each state a variable.
	Anywhere *Scope

	options Options
	opaques []opaque
	symbols map[int]algebra.Var // of the parameters that are free
	fixed   map[int]*expr.Node  // what stands for the others
}

// CheckKind says why a model cannot be taken up even with opaque values: its size, or time.
func CheckKind(m *model.System) error {
	switch {
	case m.N > MaxStates || m.N+len(m.Values) > algebra.MaxVars:
		return errors.New("the model is too large for exact algebra")
	case m.TimeDependent || m.IsPeriodic():
		return errors.New("the equations depend on time")
	}
	return nil
}

// Check says why a model cannot be taken up, if that is plain without any work. It must pass
// before a System is made.
func Check(m *model.System) error {
	cause := CheckKind(m)
	if cause != nil {
		return cause
	}
	m.Walk(func(n *expr.Node) {
		if n.Op == expr.Call && cause == nil && n.Name != "pow" && !n.IsLag() && m.Uses(n).States != nil {
			cause = notRational(n)
		}
	}, m.Equations()...)
	return cause
}

// Options change how a Symbolic system reads its model.
type Options struct {
	Fixed  map[int]*expr.Node // what stands for some parameters
	Opaque bool               // a function of the parameters that is not rational is a variable
}

// Symbolic returns the system with a symbol for each parameter that is not derived from others, or
// held at one value by a claim.
func Symbolic(ring *algebra.Ring, m *model.System, options Options) *System {
	s := newSystem(ring, m, options)
	for i, p := range m.Scenario.Parameters {
		switch {
		case options.Fixed[i] != nil:
			s.fixed[i] = options.Fixed[i]
		case p.Held, m.IsDerived(i) && p.Range == nil:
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
	s := newSystem(ring, m, Options{})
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

func newSystem(ring *algebra.Ring, m *model.System, options Options) *System {
	s := &System{options: options, System: m, Ring: ring, Region: signs.New(ring), symbols: map[int]algebra.Var{}, fixed: map[int]*expr.Node{}}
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
	for _, o := range s.opaques {
		point[o.v] = model.Evaluate(s.Function(o.node), p, 0, nil)[0]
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
