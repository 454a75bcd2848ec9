package figures

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// Lengths are in pixels, and y points up. Pages grow down from y = 0.
type (
	length = vg.Length
	point  = vg.Point
	rect   = vg.Rectangle
)

func pt(x, y length) point { return point{X: x, Y: y} }

func box(x0, y0, x1, y1 length) rect {
	return rect{Min: pt(min(x0, x1), min(y0, y1)), Max: pt(max(x0, x1), max(y0, y1))}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func abs(v length) length   { return length(math.Abs(float64(v))) }
func floor(v length) length { return length(math.Floor(float64(v))) }
func ceil(v length) length  { return length(math.Ceil(float64(v))) }

// crisp moves v to the middle of its pixel, where a thin line is sharp.
func crisp(v length) length { return floor(v) + 0.5 }

func norm(p point) length         { return length(math.Sqrt(float64(p.Dot(p)))) }
func cross(p, q point) length     { return p.X*q.Y - p.Y*q.X }
func unit(p point) point          { return p.Scale(1 / max(norm(p), 1e-9)) }
func perpendicular(p point) point { return pt(-p.Y, p.X) }

func lerp(p, q point, t length) point { return p.Add(q.Sub(p).Scale(t)) }

func centre(r rect) point { return lerp(r.Min, r.Max, 0.5) }

func grow(r rect, by length) rect {
	return rect{Min: r.Min.Sub(pt(by, by)), Max: r.Max.Add(pt(by, by))}
}

func union(r, s rect) rect {
	return box(min(r.Min.X, s.Min.X), min(r.Min.Y, s.Min.Y), max(r.Max.X, s.Max.X), max(r.Max.Y, s.Max.Y))
}

func contains(r rect, p point) bool {
	return r.Min.X <= p.X && p.X <= r.Max.X && r.Min.Y <= p.Y && p.Y <= r.Max.Y
}

func overlap(r, s rect) bool {
	return r.Min.X < s.Max.X && s.Min.X < r.Max.X && r.Min.Y < s.Max.Y && s.Min.Y < r.Max.Y
}

// gap2 is the squared distance from p to the segment ab.
func gap2(p, a, b point) length {
	ab, ap := b.Sub(a), p.Sub(a)
	t := min(max(ap.Dot(ab)/max(ab.Dot(ab), 1e-12), 0), 1)
	d := ap.Sub(ab.Scale(t))
	return d.Dot(d)
}

// crosses reports whether the segments ab and cd cross away from their ends.
func crosses(a, b, c, d point) bool {
	ab, cd := b.Sub(a), d.Sub(c)
	return cross(ab, c.Sub(a))*cross(ab, d.Sub(a)) < 0 && cross(cd, a.Sub(c))*cross(cd, b.Sub(c)) < 0
}

// A polyline is a curve made of straight segments.
type polyline = []point

func extent(l polyline) rect {
	r := rect{Min: l[0], Max: l[0]}
	for _, p := range l[1:] {
		r = union(r, rect{Min: p, Max: p})
	}
	return r
}

func arcLength(l polyline) (sum length) {
	for i := 1; i < len(l); i++ {
		sum += norm(l[i].Sub(l[i-1]))
	}
	return sum
}

// along returns the point at distance s along l, and the direction there.
func along(l polyline, s length) (p, direction point) {
	for i := 1; i < len(l); i++ {
		step := l[i].Sub(l[i-1])
		if s <= norm(step) || i == len(l)-1 {
			return l[i-1].Add(unit(step).Scale(s)), unit(step)
		}
		s -= norm(step)
	}
	return l[0], pt(1, 0)
}

// enters reports whether l has a point inside r.
func enters(l polyline, r rect) bool {
	c, half := centre(r), r.Size().Scale(0.5)
	for i, b := range l {
		a := l[max(i-1, 0)]
		if a.X < r.Min.X && b.X < r.Min.X || a.X > r.Max.X && b.X > r.Max.X ||
			a.Y < r.Min.Y && b.Y < r.Min.Y || a.Y > r.Max.Y && b.Y > r.Max.Y {
			continue
		}
		if d := b.Sub(a); abs(cross(d, c.Sub(a))) <= half.X*abs(d.Y)+half.Y*abs(d.X) {
			return true
		}
	}
	return false
}

// thin drops, in place, the points of l that move it by less than can be seen
// (Douglas and Peucker, 1973). Working in chunks keeps the time linear.
func thin(l polyline) polyline {
	const tolerance, chunk = 0.12, 128
	kept := l[:1]
	var keep func(i, j int)
	keep = func(i, j int) {
		far, worst := 0, length(tolerance*tolerance)
		for k := i + 1; k < j; k++ {
			if d := gap2(l[k], l[i], l[j]); d > worst {
				far, worst = k, d
			}
		}
		if far == 0 {
			kept = append(kept, l[j])
			return
		}
		keep(i, far)
		keep(far, j)
	}
	for i := 0; i < len(l)-1; i += chunk {
		keep(i, min(i+chunk, len(l)-1))
	}
	return kept
}
