package figures

import (
	"math"
	"slices"
)

// Penalties of a route, beside which its length counts for little.
const (
	throughBox   = 1000
	throughLabel = 60
	crowding     = 40 // for running along another arrow, or ending at the same place
	crossing     = 10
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
	each(Arrow.isLink, c.routeStraight)
	each(func(a Arrow) bool { return inner(a) && a.Influence }, c.routeCurve)
	each(inner, c.placeLabel)
	each(func(a Arrow) bool { return a.From < 0 }, c.routeStub)
	each(func(a Arrow) bool { return a.To < 0 }, c.routeStub)
	each(inner, c.routeCurve)
	each(func(Arrow) bool { return true }, c.placeLabel)
}

func reversed(l polyline) polyline {
	l = slices.Clone(l)
	slices.Reverse(l)
	return l
}

// outside returns l from where it first leaves r.
func outside(l polyline, r rect) polyline {
	i := slices.IndexFunc(l, func(p point) bool { return !contains(r, p) })
	if i <= 0 {
		return l
	}
	in, out := l[i-1], l[i]
	for range 16 {
		if middle := lerp(in, out, 0.5); contains(r, middle) {
			in = middle
		} else {
			out = middle
		}
	}
	return append(polyline{in}, l[i:]...)
}

// between cuts l down to its part between two boxes.
func between(l polyline, from, to rect) polyline {
	return reversed(outside(reversed(outside(l, from)), grow(to, 2)))
}

func bezier(a, b, c, d point) polyline {
	l := make(polyline, 33)
	for i := range l {
		t := length(i) / length(len(l)-1)
		bc := lerp(b, c, t)
		l[i] = lerp(lerp(lerp(a, b, t), bc, t), lerp(bc, lerp(c, d, t), t), t)
	}
	return l
}

// among returns how many earlier arrows are like arrow i, and how many are in all.
func (c *chart) among(i int, like func(Arrow) bool) (k, n length) {
	for j, a := range c.Arrows {
		if like(a) {
			if n++; j < i {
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
	k, n := c.among(i, func(b Arrow) bool {
		return b.isLink() && min(b.From, b.To) == min(a.From, a.To) && max(b.From, b.To) == max(a.From, a.To)
	})
	if n > 2 && k > 0 {
		return // a middle arrow would have no side for its label
	}
	from, to := c.boxes[a.From], c.boxes[a.To]
	var shift point
	if n == 2 {
		forward := centre(c.boxes[max(a.From, a.To)]).Sub(centre(c.boxes[min(a.From, a.To)]))
		shift = perpendicular(unit(forward)).Scale(12 - 24*k)
	}
	if l := between(polyline{centre(from).Add(shift), centre(to).Add(shift)}, from, to); c.penalty(i, l, throughBox) < throughBox {
		c.routes[i].line = l
	}
}

// target returns where arrow i ends. An influence points at the flow that it
// drives, if that is plain: the only one into its compartment from an uninfected one.
func (c *chart) target(i int) rect {
	a := c.Arrows[i]
	driven := func(b Arrow) bool { return b.isLink() && b.To == a.To && !c.Nodes[b.From].Infected }
	if _, n := c.among(i, driven); !a.Influence || n != 1 {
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

// routeCurve gives an arrow that has no line yet the best of a family of arcs.
func (c *chart) routeCurve(i int) {
	a := c.Arrows[i]
	if c.routes[i].line != nil {
		return
	}
	from, to := c.boxes[a.From], c.target(i)
	least := math.Inf(1)
	try := func(l polyline, cost float64) {
		if cost < least {
			l = between(l, from, to)
			if cost += c.penalty(i, l, least-cost); cost < least {
				c.routes[i].line, least = l, cost
			}
		}
	}
	p, q := centre(from), centre(to)
	if p == q { // a loop
		for k, out := range compass {
			out, side := unit(out).Scale(from.Size().X/2+90), perpendicular(unit(out)).Scale(55)
			try(bezier(p, p.Add(out).Add(side), p.Add(out).Sub(side), p), float64(k)/10)
		}
		return
	}
	chord := q.Sub(p)
	if abs(chord.Y) > from.Size().Y/2 || to == c.boxes[a.To] {
		try(polyline{p, q}, 0)
	}
	// Arcs leave off centre, where the stubs are not, and bulge away from the other rows.
	start := p.Add(pt(unit(chord).X*from.Size().X/5, 0))
	end := q.Sub(pt(unit(chord).X*to.Size().X/5, 0))
	side := perpendicular(unit(chord))
	if outwards := lerp(p, q, 0.5).Sub(c.middle()).Add(pt(0, 1)); side.Dot(outwards) < 0 {
		side = side.Scale(-1)
	}
	for k, height := range []length{70, 105, 140, 180, 230, 300} {
		for s, sign := range []length{1, -1} {
			for _, lean := range []length{0.2, 0.35, 0.04} {
				bulge := side.Scale(sign * (from.Size().Y/2 + height))
				try(bezier(start, lerp(start, end, lean).Add(bulge), lerp(end, start, lean).Add(bulge), end), float64(1+k+2*s))
			}
		}
	}
}

// middle is the centre of the boxes.
func (c *chart) middle() point {
	r := c.boxes[0]
	for _, b := range c.boxes {
		r = union(r, b)
	}
	return centre(r)
}

// routeStub draws an inflow or an outflow, with its label at the free end.
// Inflows come from the left, and outflows leave away from the other rows.
func (c *chart) routeStub(i int) {
	a, r := c.Arrows[i], &c.routes[i]
	b := c.boxes[max(a.From, a.To)]
	out := length(-1)
	if centre(b).Y > c.middle().Y {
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
			if cost += c.penalty(i, l, least-cost); cost < least {
				r.line, r.caption, least = l, caption, cost
			}
		}
	}
}

// penalty adds up what is wrong with l as the line of arrow i. It stops counting at the limit.
func (c *chart) penalty(i int, l polyline, limit float64) (sum float64) {
	a := c.Arrows[i]
	for v, b := range c.boxes {
		clearance := length(14)
		if v == a.From || v == a.To {
			clearance = -5
		}
		if enters(l, grow(b, clearance)) {
			sum += throughBox
		}
	}
	reach := grow(extent(l), 20)
	for j, r := range c.routes {
		if sum >= limit {
			break
		}
		if j == i || r.line == nil {
			continue
		}
		if r.caption != nil && overlap(reach, r.caption.box) && enters(l, grow(r.caption.box, 7)) {
			sum += throughLabel
		}
		if enters(r.line, reach) {
			sum += conflict(l, r.line, a.Influence)
		}
	}
	return sum
}

// conflict is the penalty for one line crossing or crowding another, which a
// line that points at a flow may end on.
func conflict(l, m polyline, mayEndOn bool) (sum float64) {
	const near = 13
	touches := func(p point, line polyline) bool {
		for k := 1; k < len(line); k++ {
			if gap2(p, line[k-1], line[k]) < near*near {
				return true
			}
		}
		return false
	}
	if touches(l[0], m) || touches(l[len(l)-1], m) && !mayEndOn || touches(m[0], l) || touches(m[len(m)-1], l) {
		sum += crowding
	}
	for j := 1; j < len(m); j++ {
		if !enters(l, box(m[j-1].X, m[j-1].Y, m[j].X, m[j].Y)) {
			continue
		}
		for k := 1; k < len(l); k++ {
			if crosses(l[k-1], l[k], m[j-1], m[j]) {
				sum += crossing
				if abs(cross(unit(l[k].Sub(l[k-1])), unit(m[j].Sub(m[j-1])))) < 0.3 { // too shallow to follow
					sum += crowding
				}
			}
		}
	}
	return sum
}

// isClear reports whether a label of arrow i in r keeps a distance from everything else.
func (c *chart) isClear(i int, r rect, distance length) bool {
	wide := grow(r, distance)
	if slices.ContainsFunc(c.boxes, func(b rect) bool { return overlap(b, grow(r, 5)) }) {
		return false
	}
	for j, other := range c.routes {
		if j == i && enters(other.line, grow(r, 1)) {
			return false
		}
		if j != i && (enters(other.line, wide) || other.caption != nil && overlap(other.caption.box, wide)) {
			return false
		}
	}
	return true
}

// placeLabel puts an arrow's label beside its line, as near the middle as is
// clear, unless it already has a clear place.
func (c *chart) placeLabel(i int) {
	r := &c.routes[i]
	if r.line == nil || r.text.h == 0 || r.caption != nil && c.isClear(i, r.caption.box, 6) {
		return
	}
	r.caption = nil
	total := arcLength(r.line)
	for _, distance := range []length{16, 6} {
		for _, share := range []length{0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82} {
			p, direction := along(r.line, share*total)
			side := perpendicular(direction)
			// Prefer the outside of an arc, and else above or to the right.
			prefer := p.Sub(lerp(r.line[0], r.line[len(r.line)-1], share)).Add(pt(0.1, 1))
			if side.Dot(prefer) < 0 {
				side = side.Scale(-1)
			}
			offset := 5 + (abs(side.X)*(r.text.w+6)+abs(side.Y)*r.text.h)/2
			for _, sign := range []length{1, -1} {
				if text := r.text.at(p.Add(side.Scale(sign*offset)), 0.5, 0.5); c.isClear(i, text.box, distance) {
					r.caption = &text
					return
				}
			}
		}
	}
}
