package expr

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// An instruction writes one register from others.
type instruction struct {
	op      opcode
	n       uint8 // the terms in use, for opDot
	to      int32
	terms   [5]term
	a, b, c int32 // the operands of any other op
	streak  int32 // how many in a row, from this one on, are opDot
}

// A term is the product of two registers.
type term struct{ a, b int32 }

// operands lists the registers that the instruction reads.
func (in *instruction) operands(yield func(*int32) bool) {
	for k := range in.terms[:in.n] {
		if !yield(&in.terms[k].a) || !yield(&in.terms[k].b) {
			return
		}
	}
	if !yield(&in.a) || in.op == opFunction { // a function's b is its index, not a register
		return
	}
	if yield(&in.b) {
		yield(&in.c)
	}
}

// A Program computes chosen values of a graph. Machines on any goroutine share it.
type Program struct {
	moving, fixed int
	registers     []float64     // the inputs, then constants and room for results
	setup, body   []instruction // those that need only fixed inputs, and the rest
	outputs       []int32
	idle          sync.Pool // of *Machine
}

// Compile flattens the part of the graph that the outputs need.
func (g *Graph) Compile(outputs []ID) *Program {
	c := compiler{Graph: g, uses: make([]int32, len(g.vertices)), register: make([]int32, len(g.vertices))}
	c.Program = &Program{moving: g.moving, fixed: g.fixed, registers: make([]float64, g.moving+g.fixed)}
	for _, id := range outputs {
		c.uses[id] += 2 // an output needs a register of its own
	}
	for id := len(g.vertices) - 1; id >= 0; id-- {
		if c.uses[id] > 0 {
			operands, count := g.vertices[id].operands()
			for _, a := range operands[:count] {
				c.uses[a]++
			}
		}
	}
	c.reserve()
	for _, id := range outputs {
		c.outputs = append(c.outputs, c.emit(id))
	}
	c.schedule()
	c.renumber()
	return c.Program
}

// schedule orders the body by depth, so that an instruction seldom waits for the one before it, and
// then by shape, so that the machine's branches are easy to predict.
func (p *Program) schedule() {
	depth := make([]int32, len(p.registers))
	for i := range p.body {
		in := &p.body[i]
		for a := range in.operands {
			depth[in.to] = max(depth[in.to], depth[*a]+1)
		}
	}
	slices.SortStableFunc(p.body, func(a, b instruction) int {
		return cmp.Or(cmp.Compare(depth[a.to], depth[b.to]), cmp.Compare(a.op, b.op), cmp.Compare(a.n, b.n))
	})
}

// renumber gives consecutive instructions consecutive registers. The machine then knows where each
// result goes without reading it from memory, which lets the processor overlap them.
func (p *Program) renumber() {
	code := slices.Concat(p.setup, p.body)
	moved, next := make([]int32, len(p.registers)), int32(0)
	for k, in := range code {
		moved[in.to] = int32(len(p.registers) - len(code) + k)
	}
	for i, v := range p.registers {
		if moved[i] == 0 {
			moved[i], p.registers[next] = next, v
			next++
		}
	}
	for k := range code {
		code[k].to = moved[code[k].to]
		for a := range code[k].operands {
			*a = moved[*a]
		}
	}
	for k, o := range p.outputs {
		p.outputs[k] = moved[o]
	}
	p.setup, p.body = code[:len(p.setup)], code[len(p.setup):]
	for _, code := range [][]instruction{p.setup, p.body} {
		streak := int32(0)
		for k, in := range slices.Backward(code) {
			streak++
			if in.op != opDot {
				streak = 0
			}
			code[k].streak = streak
		}
	}
}

type compiler struct {
	*Graph
	*Program
	uses     []int32
	register []int32 // plus 1; 0 until emitted
}

// reserve makes room for the instructions, roughly: a moving product that is used once mostly joins a sum.
func (c *compiler) reserve() {
	var fixed, moving int
	for id, v := range c.vertices {
		switch {
		case c.uses[id] == 0, v.op == opInput, v.op == opConstant:
		case !v.moving:
			fixed++
		case v.op != opMultiply || c.uses[id] > 1:
			moving++
		}
	}
	c.setup, c.body = make([]instruction, 0, fixed), make([]instruction, 0, moving)
}

func (c *compiler) emit(id ID) int32 {
	if c.register[id] > 0 {
		return c.register[id] - 1
	}
	v := c.vertices[id]
	in := instruction{op: v.op}
	switch v.op {
	case opInput:
		return int32(v.a)
	case opConstant:
	case opAdd, opMultiply:
		in = c.dot(v)
	case opFunction:
		in.a, in.b = c.emit(v.a), int32(v.b)
	case opChoose:
		in.a, in.b, in.c = c.emit(v.a), c.emit(v.b), c.emit(v.c)
	default:
		in.a, in.b = c.emit(v.a), c.emit(v.b)
	}
	in.to = int32(len(c.registers))
	c.registers, c.register[id] = append(c.registers, math.Float64frombits(v.bits)), in.to+1
	if v.moving {
		c.body = append(c.body, in)
	} else if v.op != opConstant {
		c.setup = append(c.setup, in)
	}
	return in.to
}

// dot packs as much of a sum of products as fits into one instruction.
func (c *compiler) dot(v vertex) instruction {
	inside := func(id ID, op opcode) bool {
		u := c.vertices[id]
		return u.op == op && c.uses[id] == 1 && u.moving == v.moving
	}
	in := instruction{op: opDot, n: 1}
	if v.op == opMultiply {
		in.terms[0] = term{c.emit(v.a), c.emit(v.b)}
		return in
	}
	addends := []ID{v.a, v.b}
	for len(addends) < len(in.terms) && inside(addends[0], opAdd) {
		first := c.vertices[addends[0]]
		addends = slices.Replace(addends, 0, 1, first.a, first.b)
	}
	for k, id := range addends {
		a, b := id, one
		if inside(id, opMultiply) {
			a, b = c.vertices[id].a, c.vertices[id].b
		}
		in.terms[k], in.n = term{c.emit(a), c.emit(b)}, uint8(k+1)
	}
	return in
}

// Size is the number of instructions in one evaluation, a measure of its cost.
func (p *Program) Size() int { return len(p.body) + len(p.outputs) }

// Outputs is the number of values that the program gives.
func (p *Program) Outputs() int { return len(p.outputs) }
