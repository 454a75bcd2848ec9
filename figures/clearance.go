package figures

import "slices"

// Penalties of a route, beside which its length counts for little.
const (
	throughBox   = 1000
	throughLabel = 60
	crowding     = 40 // for running along another arrow, or ending at the same place
	crossing     = 10
)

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

// conflict is the penalty for l crossing or crowding m. An influence may end on
// another arrow, and is easier to follow across one than round it.
func conflict(l, m polyline, influence bool) (sum float64) {
	const near = 13
	perCrossing := float64(crossing)
	if influence {
		perCrossing = 1
	}
	touches := func(p point, line polyline) bool {
		for k := 1; k < len(line); k++ {
			if squaredDistance(p, line[k-1], line[k]) < near*near {
				return true
			}
		}
		return false
	}
	if touches(l[0], m) || touches(l[len(l)-1], m) && !influence || touches(m[0], l) || touches(m[len(m)-1], l) {
		sum += crowding
	}
	for j := 1; j < len(m); j++ {
		if !enters(l, box(m[j-1].X, m[j-1].Y, m[j].X, m[j].Y)) {
			continue
		}
		for k := 1; k < len(l); k++ {
			if crosses(l[k-1], l[k], m[j-1], m[j]) {
				sum += perCrossing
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

// isLabelled reports whether arrow i has its label, if any, in a clear place.
func (c *chart) isLabelled(i int) bool {
	r := c.routes[i]
	return r.text.h == 0 || r.caption != nil && c.isClear(i, r.caption.box, 6)
}

// placeLabel puts an arrow's label beside its line, as near the middle as is
// clear, unless it already has a clear place.
func (c *chart) placeLabel(i int) {
	r := &c.routes[i]
	if r.line == nil || c.isLabelled(i) {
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
