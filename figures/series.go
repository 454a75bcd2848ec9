package figures

import "slices"

// A trace is the part of a series that is inside its frame, in pixels.
type trace struct {
	look    look
	arrows  bool
	lines   []polyline
	markers []point
	areas   []polyline
}

func shown(p point) bool { return finite(float64(p.X + p.Y)) }

func (p *panel) trace(s Series) trace {
	t := trace{look: lookOf(s, p.patterned), arrows: s.Arrows}
	if s.Style == Histogram {
		t.areas = p.bins(s)
		return t
	}
	points := make(polyline, len(s.X))
	for i := range points {
		points[i] = p.at(s.X[i], s.Y[i])
	}
	if s.Style.isMarker() {
		t.markers = slices.DeleteFunc(points, func(q point) bool { return !p.frame.holds(q) })
		return t
	}
	for len(points) > 0 {
		n := slices.IndexFunc(points, func(q point) bool { return !shown(q) })
		if n < 0 {
			n = len(points)
		}
		if n > 0 {
			t.lines = append(t.lines, p.frame.clip(thin(points[:n]))...)
		}
		points = points[min(n+1, len(points)):]
	}
	return t
}

func (f frame) holds(p point) bool { return contains(grow(f.rect, 0.01), p) }

func (f frame) clip(l polyline) []polyline {
	if r := extent(l); f.holds(r.Min) && f.holds(r.Max) {
		return []polyline{l}
	}
	return f.clipper().ClipLinesXY(l)
}

// bins returns the outline of each bar of a histogram.
func (p *panel) bins(s Series) (outlines []polyline) {
	f := p.frame
	inside := func(q point) point {
		q = nearest(f.rect, q)
		return pt(crisp(q.X), crisp(q.Y))
	}
	for i, count := range s.Y {
		a, b := p.at(s.X[i], count), p.at(s.X[i+1], 0)
		if p.y.log {
			b.Y = f.Min.Y
		}
		if !shown(a) || !shown(b) {
			continue
		}
		a, b = inside(a), inside(b)
		if a.Y != b.Y {
			outlines = append(outlines, polyline{a, pt(b.X, a.Y), b, pt(a.X, b.Y), a})
		}
	}
	return outlines
}

func (t trace) drawArrows(c *canvas) {
	if !t.arrows {
		return
	}
	const size, spacing = 17, 320
	for _, l := range t.lines {
		total := arcLength(l)
		n := min(ceil(total/spacing), 4)
		for i := length(0); i < n && total > 2*size; i++ {
			p, direction := along(l, total*(i+0.45)/n)
			c.arrowhead(t.look.colour, p.Add(direction.Scale(size/2)), direction, size)
		}
	}
}
