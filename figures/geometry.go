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

// tiny keeps a division finite when a segment has no length.
const tiny = 1e-12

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
func unit(p point) point          { return p.Scale(1 / max(norm(p), tiny)) }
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

// nearest returns the point of r that is closest to p.
func nearest(r rect, p point) point {
	return pt(min(max(p.X, r.Min.X), r.Max.X), min(max(p.Y, r.Min.Y), r.Max.Y))
}

func overlap(r, s rect) bool {
	return r.Min.X < s.Max.X && s.Min.X < r.Max.X && r.Min.Y < s.Max.Y && s.Min.Y < r.Max.Y
}

// squaredDistance is the squared distance from p to the segment ab.
func squaredDistance(p, a, b point) length {
	ab, ap := b.Sub(a), p.Sub(a)
	t := min(max(ap.Dot(ab)/max(ab.Dot(ab), tiny), 0), 1)
	d := ap.Sub(ab.Scale(t))
	return d.Dot(d)
}

// crosses reports whether the segments ab and cd cross away from their ends.
func crosses(a, b, c, d point) bool {
	ab, cd := b.Sub(a), d.Sub(c)
	return cross(ab, c.Sub(a))*cross(ab, d.Sub(a)) < 0 && cross(cd, a.Sub(c))*cross(cd, b.Sub(c)) < 0
}
