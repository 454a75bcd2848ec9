package expr

import (
	"math"
	"slices"
)

type opcode uint8

const (
	opDot opcode = iota // a sum of up to five products: what a program makes of opAdd and opMultiply
	opInput
	opConstant
	opAdd
	opMultiply
	opDivide
	opPower
	opMin
	opMax
	opLess
	opLessEqual
	opEqual
	opFunction // functions[b](a)
	opChoose   // if(a, b, c)
)

func (op opcode) apply(a, b float64) float64 {
	switch op {
	case opAdd:
		return a + b
	case opMultiply:
		return a * b
	case opDivide:
		return a / b
	case opPower:
		return math.Pow(a, b)
	case opMin:
		return min(a, b)
	case opMax:
		return max(a, b)
	}
	if math.IsNaN(a) || math.IsNaN(b) { // a comparison with no value must not pass for false
		return math.NaN()
	}
	return truth(op != opEqual && a < b || op != opLess && a == b)
}

func choose(condition, a, b float64) float64 {
	switch {
	case math.IsNaN(condition):
		return condition
	case condition != 0:
		return a
	}
	return b
}

// An ID names a value in a Graph. Equal expressions have equal IDs.
type ID int32

// Zero and one are the first two values of every graph.
const (
	Zero ID = iota
	one
)

type vertex struct {
	op      opcode
	moving  bool // it depends on a moving input
	a, b, c ID
	bits    uint64 // of a constant
}

func (v vertex) operands() (ids [3]ID, count int) {
	switch v.op {
	case opInput, opConstant:
	case opFunction:
		count = 1
	case opChoose:
		count = 3
	default:
		count = 2
	}
	return [3]ID{v.a, v.b, v.c}, count
}

// A Graph holds expressions over numbered inputs, with every repeated part stored once. The first
// inputs are moving (states and time) and the rest fixed (parameters), so that a Machine can do
// the work that depends on parameters alone just once.
type Graph struct {
	moving, fixed int
	vertices      []vertex
	index         index
	gradients     map[ID][]Partial
}

// NewGraph returns an empty graph over that many moving and fixed inputs.
func NewGraph(moving, fixed int) *Graph {
	g := &Graph{moving: moving, fixed: fixed, gradients: map[ID][]Partial{}}
	g.constant(0)
	g.constant(1)
	return g
}

// Input returns input i, counting the moving ones first.
func (g *Graph) Input(i int) ID {
	return g.intern(vertex{op: opInput, a: ID(i), moving: i < g.moving})
}

// Add enters a tree, whose names the caller resolves. A lag is read as the present value.
func (g *Graph) Add(n *Node, resolve func(name string) ID) ID {
	return fold(n, g, func(leaf *Node) ID { return resolve(leaf.present().Name) })
}

// AddLeaves enters a tree, whose names and lags the caller resolves.
func (g *Graph) AddLeaves(n *Node, resolve func(leaf *Node) ID) ID { return fold(n, g, resolve) }

func (g *Graph) intern(v vertex) ID {
	if 2*len(g.vertices) >= len(g.index) {
		g.index = newIndex(g.vertices)
		g.vertices = slices.Grow(g.vertices, len(g.index)/2-len(g.vertices))
	}
	slot := g.index.find(v, g.vertices)
	if *slot == 0 {
		g.vertices = append(g.vertices, v)
		*slot = ID(len(g.vertices))
	}
	return *slot - 1
}

func (g *Graph) constant(v float64) ID {
	return g.intern(vertex{op: opConstant, bits: math.Float64bits(v + 0)})
}

func (g *Graph) value(id ID) (float64, bool) {
	v := g.vertices[id]
	return math.Float64frombits(v.bits), v.op == opConstant
}

func (g *Graph) moves(id ID) bool { return g.vertices[id].moving }

func (g *Graph) apply(op opcode, a, b ID) ID {
	x, constantA := g.value(a)
	y, constantB := g.value(b)
	switch {
	case constantA && constantB:
		return g.constant(op.apply(x, y))
	case op == opAdd && a == Zero, op == opMultiply && a == one:
		return b
	case op == opAdd && b == Zero, b == one && (op == opMultiply || op == opDivide || op == opPower):
		return a
	case op == opMultiply && (a == Zero || b == Zero), op == opDivide && a == Zero:
		return Zero
	case op == opPower && b == Zero:
		return one
	case op == opPower && constantB && y == 2:
		return g.apply(opMultiply, a, a)
	case op == opMultiply && g.moves(a) && !g.moves(b):
		a, b = b, a
	}
	return g.intern(vertex{op: op, a: a, b: b, moving: g.moves(a) || g.moves(b)})
}

func (g *Graph) function(index int, a ID) ID {
	if x, ok := g.value(a); ok {
		return g.constant(functions[index].value(x))
	}
	return g.intern(vertex{op: opFunction, a: a, b: ID(index), moving: g.moves(a)})
}

func (g *Graph) choose(condition, a, b ID) ID {
	x, constant := g.value(condition)
	switch {
	case a == b, constant && x == 0:
		return b
	case constant && !math.IsNaN(x):
		return a
	}
	return g.intern(vertex{op: opChoose, a: condition, b: a, c: b, moving: g.moves(condition) || g.moves(a) || g.moves(b)})
}

// sum adds long lists pairwise, which keeps their derivatives small and their rounding low.
func (g *Graph) sum(terms []ID) ID {
	if half := len(terms) / 2; half > 4 {
		return g.apply(opAdd, g.sum(terms[:half]), g.sum(terms[half:]))
	}
	var fixed, moving ID
	for _, t := range terms {
		if g.moves(t) {
			moving = g.apply(opAdd, moving, t)
		} else {
			fixed = g.apply(opAdd, fixed, t)
		}
	}
	return g.apply(opAdd, moving, fixed)
}

// product gathers the fixed factors into one coefficient.
func (g *Graph) product(above, below []ID) ID {
	coefficient, rest := one, one
	for _, a := range above {
		if v := g.vertices[a]; v.op == opMultiply && v.moving && !g.moves(v.a) {
			coefficient, a = g.apply(opMultiply, coefficient, v.a), v.b
		}
		if g.moves(a) {
			rest = g.apply(opMultiply, rest, a)
		} else {
			coefficient = g.apply(opMultiply, coefficient, a)
		}
	}
	for _, b := range below {
		// x/3 stays a division, since x*(1/3) is not exact and floor(x/3) would show it.
		if _, literal := g.value(coefficient); g.moves(b) || literal && rest != one {
			rest = g.apply(opDivide, rest, b)
		} else {
			coefficient = g.apply(opDivide, coefficient, b)
		}
	}
	return g.apply(opMultiply, coefficient, rest)
}
