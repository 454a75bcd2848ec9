package expr

import (
	"math"
	"math/cmplx"
	"slices"
)

// A Machine evaluates a Program without allocating. It is for one goroutine.
type Machine struct {
	*Program
	r, scratch []float64
}

// Machine returns a machine for p with its fixed inputs set.
func (p *Program) Machine(fixed []float64) *Machine {
	m, ok := p.idle.Get().(*Machine)
	if !ok {
		m = &Machine{Program: p, r: slices.Clone(p.registers)}
	}
	clear(m.r[:m.moving+m.fixed])
	m.Fix(fixed)
	return m
}

// Release gives the machine back for reuse. It is worth calling where many are made.
func (m *Machine) Release() { m.idle.Put(m) }

// Fix sets the fixed inputs.
func (m *Machine) Fix(fixed []float64) {
	copy(m.r[m.moving:m.moving+m.fixed], fixed)
	execute(m.setup, m.r)
}

// Run writes the outputs to dst. The moving inputs are x, then t.
func (m *Machine) Run(t float64, x, dst []float64) {
	r := m.r
	for i, v := range x[:min(len(x), m.moving-1)] { // quicker than copy for a few values
		r[i] = v
	}
	r[m.moving-1] = t
	execute(m.body, r)
	for i, o := range m.outputs[:len(dst)] {
		dst[i] = r[o]
	}
}

func (t term) of(r []float64) float64 { return r[t.a] * r[t.b] }

func execute(code []instruction, r []float64) {
	for len(code) > 0 {
		if n := code[0].streak; n > 0 {
			dots(code[:n], r)
			code = code[n:]
			continue
		}
		switch in := &code[0]; in.op {
		case opDivide:
			r[in.to] = r[in.a] / r[in.b]
		case opFunction:
			r[in.to] = functions[in.b].value(r[in.a])
		case opChoose:
			r[in.to] = choose(r[in.a], r[in.b], r[in.c])
		default:
			r[in.to] = in.op.apply(r[in.a], r[in.b])
		}
		code = code[1:]
	}
}

// dots executes a streak of sums of products. It is the solver's inner loop, where a loop over the
// terms would be much slower.
func dots(code []instruction, r []float64) {
	results := r[code[0].to:][:len(code)]
	for i := range code {
		in := &code[i]
		sum := in.terms[0].of(r)
		if in.n > 1 {
			sum += in.terms[1].of(r)
			if in.n > 2 {
				sum += in.terms[2].of(r)
				if in.n > 3 {
					sum += in.terms[3].of(r)
					if in.n > 4 {
						sum += in.terms[4].of(r)
					}
				}
			}
		}
		results[i] = sum
	}
}

func (m *Machine) spare() []float64 {
	if m.scratch == nil {
		m.scratch = make([]float64, len(m.r))
	}
	return m.scratch
}

// Gross writes the size that each output of the last Run would have if nothing in it cancelled.
// Rounding error is proportional to it, so it says what "zero" means for that output.
func (m *Machine) Gross(dst []float64) {
	r, g := m.r, m.spare()
	for i, v := range r {
		g[i] = math.Abs(v)
	}
	for _, code := range [][]instruction{m.setup, m.body} {
		for i := range code {
			switch in := &code[i]; in.op {
			case opDot:
				g[in.to] = 0
				for _, t := range in.terms[:in.n] {
					g[in.to] += t.of(g)
				}
			case opDivide:
				g[in.to] = g[in.a] / math.Abs(r[in.b])
			case opChoose:
				g[in.to] = choose(r[in.a], g[in.b], g[in.c])
			case opMin, opMax:
				g[in.to] = choose(truth(r[in.to] == r[in.a]), g[in.a], g[in.b])
			}
		}
	}
	for i, o := range m.outputs[:len(dst)] {
		dst[i] = g[o]
	}
}

// Pullback adds to dst the exact gradient of the weighted sum of the last Run's outputs, over all
// the inputs. It is reverse-mode differentiation: one sweep, however many parameters there are.
func (m *Machine) Pullback(weights, dst []float64) {
	r, w := m.r, m.spare()
	clear(w)
	for i, o := range m.outputs[:len(weights)] {
		w[o] += weights[i]
	}
	for _, code := range [][]instruction{m.body, m.setup} {
		for i := len(code) - 1; i >= 0; i-- {
			if in := &code[i]; w[in.to] != 0 {
				in.pull(r, w)
			}
		}
	}
	for i := range dst {
		dst[i] += w[i]
	}
}

func (in *instruction) pull(r, w []float64) {
	u, a := w[in.to], r[in.a]
	switch in.op {
	case opDot:
		for _, t := range in.terms[:in.n] {
			w[t.a] += u * r[t.b]
			w[t.b] += u * r[t.a]
		}
	case opDivide:
		w[in.a] += u / r[in.b]
		w[in.b] -= u * r[in.to] / r[in.b]
	case opPower:
		if b := r[in.b]; b != 0 {
			w[in.a] += u * b * math.Pow(a, b-1)
		}
		if a > 0 {
			w[in.b] += u * r[in.to] * math.Log(a)
		}
	case opMin, opMax:
		if r[in.to] == a {
			w[in.a] += u
		} else {
			w[in.b] += u
		}
	case opFunction:
		w[in.a] += u * slope(in.b, a)
	case opChoose:
		if a != 0 {
			w[in.b] += u
		} else {
			w[in.c] += u
		}
	}
}

// Complex repeats the last Run in complex arithmetic, for formulas such as the roots of a quadratic.
func (m *Machine) Complex(dst []complex128) {
	z := make([]complex128, len(m.r))
	for i, v := range m.r {
		z[i] = complex(v, 0)
	}
	for _, in := range slices.Concat(m.setup, m.body) {
		if !math.IsNaN(m.r[in.to]) {
			continue
		}
		switch {
		case in.op == opDot:
			z[in.to] = 0
			for _, t := range in.terms[:in.n] {
				z[in.to] += z[t.a] * z[t.b]
			}
		case in.op == opDivide:
			z[in.to] = z[in.a] / z[in.b]
		case in.op == opPower && !cmplx.IsNaN(z[in.b]):
			z[in.to] = cmplx.Pow(z[in.a], z[in.b])
		case in.op == opFunction && functions[in.b].complex != nil:
			z[in.to] = functions[in.b].complex(z[in.a])
		}
	}
	for i, o := range m.outputs[:len(dst)] {
		dst[i] = z[o]
	}
}
