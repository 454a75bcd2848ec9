package expr

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// An instruction writes one register from others.
type instruction struct {
	op            opcode
	to            int32
	a, b, c, d, e int32
	streak        int32 // how many in a row, from this one on, are opDot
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
	for _, id := range outputs {
		c.outputs = append(c.outputs, c.emit(id))
	}
	c.schedule()
	c.renumber()
	return c.Program
}

// schedule orders the body by depth, so that an instruction seldom waits for the one before it.
func (p *Program) schedule() {
	depth := make([]int32, len(p.registers))
	for _, in := range p.body {
		if in.op == opFunction {
			in.b = in.a
		}
		depth[in.to] = 1 + max(depth[in.a], depth[in.b], depth[in.c], depth[in.d], depth[in.e])
	}
	slices.SortStableFunc(p.body, func(a, b instruction) int {
		return cmp.Or(cmp.Compare(depth[a.to], depth[b.to]), cmp.Compare(a.op, b.op))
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
			moved[i], p.registers[next], next = next, v, next+1
		}
	}
	for k, in := range code {
		if code[k] = (instruction{in.op, moved[in.to], moved[in.a], in.b, moved[in.c], moved[in.d], moved[in.e], 0}); in.op != opFunction {
			code[k].b = moved[in.b]
		}
	}
	for k, o := range p.outputs {
		p.outputs[k] = moved[o]
	}
	p.setup, p.body = code[:len(p.setup)], code[len(p.setup):]
	for _, code := range [][]instruction{p.setup, p.body} {
		streak := int32(0)
		for k, in := range slices.Backward(code) {
			if streak++; in.op != opDot {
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

// dot packs as much of a sum of products as fits into a*b + c*d + e. With one shape for nearly
// every instruction, the machine's loop has no branch to mispredict.
func (c *compiler) dot(v vertex) instruction {
	inside := func(id ID, op opcode) bool {
		u := c.vertices[id]
		return u.op == op && c.uses[id] == 1 && u.moving == v.moving
	}
	zero := c.emit(Zero)
	if v.op == opMultiply {
		return instruction{op: opDot, a: c.emit(v.a), b: c.emit(v.b), c: zero, d: zero, e: zero}
	}
	terms := [3]ID{v.a, v.b, Zero}
	if inside(v.a, opAdd) {
		terms = [3]ID{c.vertices[v.a].b, v.b, c.vertices[v.a].a}
		for i := range 2 {
			if inside(terms[2], opMultiply) && !inside(terms[i], opMultiply) {
				terms[i], terms[2] = terms[2], terms[i]
			}
		}
	}
	factors := func(id ID) (int32, int32) {
		if inside(id, opMultiply) {
			return c.emit(c.vertices[id].a), c.emit(c.vertices[id].b)
		}
		return c.emit(id), c.emit(one)
	}
	in := instruction{op: opDot, e: c.emit(terms[2])}
	in.a, in.b = factors(terms[0])
	in.c, in.d = factors(terms[1])
	return in
}

// Size is the number of instructions in one evaluation, a measure of its cost.
func (p *Program) Size() int { return len(p.body) + len(p.outputs) }

// Outputs is the number of values that the program gives.
func (p *Program) Outputs() int { return len(p.outputs) }
