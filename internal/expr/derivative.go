package expr

// A Partial is a derivative with respect to one moving input.
type Partial struct {
	Input int
	Value ID
}

// Gradient returns the exact derivatives of id that are not identically zero, by input.
func (g *Graph) Gradient(id ID) []Partial {
	v := g.vertices[id]
	if !v.moving {
		return nil
	}
	gradient, ok := g.gradients[id]
	if !ok {
		gradient = g.differentiate(id, v)
		g.gradients[id] = gradient
	}
	return gradient
}

func (g *Graph) differentiate(id ID, v vertex) []Partial {
	times := func(factors ...ID) ID { return g.product(factors, nil) }
	plus := func(a, b ID) ID { return g.apply(opAdd, a, b) }
	minusOne := g.constant(-1)
	a, b := v.a, v.b
	var rule func(da, db ID) ID
	switch v.op {
	case opInput:
		return []Partial{{int(v.a), one}}
	case opAdd:
		rule = plus
	case opMultiply:
		rule = func(da, db ID) ID { return plus(times(da, b), times(a, db)) }
	case opDivide:
		rule = func(da, db ID) ID { return g.apply(opDivide, plus(da, times(minusOne, id, db)), b) }
	case opPower:
		byBase := times(b, g.apply(opPower, a, plus(b, minusOne)))
		byExponent := times(id, g.function(functionIndex["log"], a))
		rule = func(da, db ID) ID { return plus(times(byBase, da), times(byExponent, db)) }
	case opMin, opMax:
		// At a tie, take the slope to the right: max(0, I) has slope 1 at I = 0.
		first, second := g.apply(opLess, a, b), g.apply(opLess, b, a)
		if v.op == opMax {
			first, second = second, first
		}
		rule = func(da, db ID) ID { return g.choose(first, da, g.choose(second, db, g.apply(v.op, da, db))) }
	case opChoose:
		a, b = v.b, v.c
		rule = func(da, db ID) ID { return g.choose(v.a, da, db) }
	case opFunction:
		slope := g.Add(slopes[v.b], func(string) ID { return v.a })
		b = Zero
		rule = func(da, _ ID) ID { return times(slope, da) }
	default: // comparisons are constant between their jumps
		return nil
	}
	return merge(g.Gradient(a), g.Gradient(b), rule)
}

// merge applies a rule to each input that either sorted gradient has.
func merge(left, right []Partial, rule func(da, db ID) ID) []Partial {
	out := make([]Partial, 0, max(len(left), len(right)))
	for len(left)+len(right) > 0 {
		var da, db Partial
		takeLeft := len(right) == 0 || len(left) > 0 && left[0].Input <= right[0].Input
		takeRight := len(left) == 0 || len(right) > 0 && right[0].Input <= left[0].Input
		if takeLeft {
			da, left = left[0], left[1:]
		}
		if takeRight {
			db, right = right[0], right[1:]
		}
		if d := rule(da.Value, db.Value); d != Zero {
			out = append(out, Partial{max(da.Input, db.Input), d})
		}
	}
	return out
}
