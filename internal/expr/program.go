package expr

import "math"

// An instruction writes one register from others.
type instruction struct {
	op            opcode
	to            int32
	a, b, c, d, e int32
}

// A Program computes chosen values of a graph. It is immutable, and Machines share it.
type Program struct {
	moving, fixed int
	registers     []float64     // the inputs, then constants and room for results
	setup, body   []instruction // those that need only fixed inputs, and the rest
	outputs       []int32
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
	return c.Program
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
