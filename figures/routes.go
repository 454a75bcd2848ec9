package figures

import (
	"math"
	"slices"
)

// routeArrows draws the arrows that have least choice first, and each later one round them.
func (c *chart) routeArrows() {
	each := func(wanted func(Arrow) bool, do func(int)) {
		for i, a := range c.Arrows {
			if wanted(a) {
				do(i)
			}
		}
	}
	inner := func(a Arrow) bool { return !a.isStub() }
	each(Arrow.isDirect, c.routeStraight)
	each(func(a Arrow) bool { return inner(a) && a.Influence }, c.routeCurve)
	each(inner, c.placeLabel)
	each(Arrow.isDirect, c.changeSides)
	each(func(a Arrow) bool { return a.From < 0 }, c.routeStub)
	each(func(a Arrow) bool { return a.To < 0 }, c.routeStub)
	each(inner, c.routeCurve)
	each(Arrow.isStub, c.routeStub) // again, where an arc has covered a label
	each(func(Arrow) bool { return true }, c.placeLabel)
}

// among returns how many earlier arrows are like arrow i, and how many are in all.
func (c *chart) among(i int, like func(Arrow) bool) (k, n length) {
	for j, a := range c.Arrows {
		if like(a) {
			n++
			if j < i {
				k++
			}
		}
	}
	return k, n
}

// routeStraight joins two boxes directly if no other is in the way. Arrows
// between one pair run side by side.
func (c *chart) routeStraight(i int) {
	a := c.Arrows[i]
	k, n := c.among(i, a.runsBeside)
	if n > 2 && k > 0 {
		return // a middle arrow would have no side for its label
	}
	from, to := c.boxes[a.From], c.boxes[a.To]
	var shift point
	if n == 2 {
		if c.routes[i].otherSide {
			k = 1 - k
		}
		forward := centre(c.boxes[max(a.From, a.To)]).Sub(centre(c.boxes[min(a.From, a.To)]))
		shift = perpendicular(unit(forward)).Scale(12 - 24*k)
	}
	if l := between(polyline{centre(from).Add(shift), centre(to).Add(shift)}, from, to); c.penalty(i, l, throughBox) < throughBox {
		c.routes[i].line = l
	}
}

// runsBeside reports whether b is a direct arrow between the same two boxes, in either direction.
func (a Arrow) runsBeside(b Arrow) bool {
	return b.isDirect() && min(b.From, b.To) == min(a.From, a.To) && max(b.From, b.To) == max(a.From, a.To)
}

// changeSides exchanges two arrows that run side by side, if that makes room for both their labels.
func (c *chart) changeSides(i int) {
	var pair []int
	for j, b := range c.Arrows {
		if c.Arrows[i].runsBeside(b) && c.routes[j].line != nil {
			pair = append(pair, j)
		}
	}
	if len(pair) != 2 || c.isLabelled(i) {
		return
	}
	before := slices.Clone(c.routes)
	for _, j := range pair {
		c.routes[j] = route{text: c.routes[j].text, otherSide: !c.routes[j].otherSide}
		c.routeStraight(j)
	}
	for _, j := range pair {
		c.placeLabel(j)
	}
	if slices.ContainsFunc(pair, func(j int) bool { return c.routes[j].line == nil || !c.isLabelled(j) }) {
		c.routes = before
	}
}

// target returns where arrow i ends. An influence points at the flow that it
// drives, if that is plain: the only one into its compartment from an uninfected one.
func (c *chart) target(i int) rect {
	a := c.Arrows[i]
	driven := func(b Arrow) bool { return b.isLink() && b.To == a.To && !c.Nodes[b.From].Infected }
	if _, n := c.among(i, driven); !a.Influence || a.Label != "" || n != 1 {
		return c.boxes[a.To]
	}
	flow := c.routes[slices.IndexFunc(c.Arrows, driven)].line
	if flow == nil {
		return c.boxes[a.To]
	}
	k, n := c.among(i, func(b Arrow) bool { return b.Influence && !b.isStub() && b.To == a.To })
	p, _ := along(flow, (arcLength(flow)-headLength)*(k+1)/(n+1))
	return grow(rect{Min: p, Max: p}, 1)
}

// arcShapes gives how far off centre an arc leaves its box, as a share of the
// width, and how far it leans towards its other end.
var arcShapes = []struct{ offset, lean length }{{0.2, 0.08}, {0.2, 0.2}, {0.2, 0.35}, {0.2, 0}, {-0.05, 0.03}, {-0.3, 0}}

// routeCurve gives an arrow that has no line yet the best of a family of arcs.
func (c *chart) routeCurve(i int) {
	a := c.Arrows[i]
	if c.routes[i].line != nil {
		return
	}
	from, to := c.boxes[a.From], c.target(i)
	least := math.Inf(1)
	try := func(cost float64, controls ...point) {
		if cost < least {
			l := between(bezierCurve(controls), from, to)
			cost += c.penalty(i, l, least-cost)
			if cost < least {
				c.routes[i].line, least = l, cost
			}
		}
	}
	p, q := centre(from), centre(to)
	if p == q { // a loop
		for k, out := range compass {
			out, side := unit(out).Scale(from.Size().X/2+90), perpendicular(unit(out)).Scale(55)
			try(float64(k)/10, p, p.Add(out).Add(side), p.Add(out).Sub(side), p)
		}
		return
	}
	chord := q.Sub(p)
	if abs(chord.Y) > from.Size().Y/2 || to == c.boxes[a.To] {
		try(0, p, q)
	}
	// Arcs leave off centre, where the stubs are not, and bulge away from the other rows.
	side := perpendicular(unit(chord))
	if outwards := lerp(p, q, 0.5).Sub(centre(c.core())).Add(pt(0, 1)); side.Dot(outwards) < 0 {
		side = side.Scale(-1)
	}
	for k, height := range []length{70, 105, 140, 180, 230, 300} {
		for s, sign := range []length{1, -1} {
			for _, shape := range arcShapes {
				start := p.Add(pt(unit(chord).X*from.Size().X*shape.offset, 0))
				end := q.Sub(pt(unit(chord).X*to.Size().X*shape.offset, 0))
				bulge := side.Scale(sign * (from.Size().Y/2 + height))
				try(float64(1+k+2*s), start, lerp(start, end, shape.lean).Add(bulge), lerp(end, start, shape.lean).Add(bulge), end)
			}
		}
	}
}

// routeStub draws an inflow or an outflow, with its label at the free end.
// Inflows come from the left, and outflows leave away from the other rows.
func (c *chart) routeStub(i int) {
	a, r := c.Arrows[i], &c.routes[i]
	if r.line != nil && c.isLabelled(i) {
		return
	}
	b := c.boxes[max(a.From, a.To)]
	out := length(-1)
	if centre(b).Y > centre(c.core()).Y {
		out = 1
	}
	directions := []point{pt(0, out), pt(0, -out), pt(1, 0), pt(1, out), pt(-1, out), pt(1, -out), pt(-1, -out), pt(-1, 0)}
	if a.From < 0 {
		directions = []point{pt(-1, 0), pt(0, -out), pt(0, out), pt(-1, out), pt(-1, -out), pt(1, out), pt(1, -out), pt(1, 0)}
	}
	least := math.Inf(1)
	for k, direction := range directions {
		half := grow(b, -3*abs(direction.X*direction.Y)).Size().Scale(0.5)
		port := centre(b).Add(pt(direction.X*half.X, direction.Y*half.Y))
		for step, reach := range []length{46, 80, 125} {
			cost := float64(k + 6*step)
			if cost >= least {
				break
			}
			end := port.Add(unit(direction).Scale(reach + 10*abs(direction.X)))
			l := polyline{port, end}
			if a.From < 0 {
				l = polyline{end, port.Add(unit(direction).Scale(2))}
			}
			text := r.text.beside(end, direction, 5)
			caption := &text
			if r.text.h == 0 {
				caption = nil
			} else if !c.isClear(i, text.box, 10) {
				caption, cost = nil, cost+crowding-1
			}
			cost += c.penalty(i, l, least-cost)
			if cost < least {
				r.line, r.caption, least = l, caption, cost
			}
		}
	}
}
