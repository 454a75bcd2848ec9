package picture

import (
	"image"
	"math"
)

func (b Box) width() float64    { return b.Right - b.Left }
func (b Box) height() float64   { return b.Bottom - b.Top }
func (b Box) area() float64     { return b.width() * b.height() }
func (b Box) diagonal() float64 { return math.Hypot(b.width(), b.height()) }
func (b Box) centre() Point     { return Point{(b.Left + b.Right) / 2, (b.Top + b.Bottom) / 2} }

func (b Box) contains(p Point) bool {
	return p.X >= b.Left && p.X <= b.Right && p.Y >= b.Top && p.Y <= b.Bottom
}

func (b Box) encloses(inner Box) bool {
	return b.contains(Point{inner.Left, inner.Top}) && b.contains(Point{inner.Right, inner.Bottom})
}

// grown returns the box with a margin added on every side.
func (b Box) grown(margin float64) Box {
	return Box{b.Left - margin, b.Top - margin, b.Right + margin, b.Bottom + margin}
}

// offset returns the largest distance between like edges of two boxes.
func (b Box) offset(other Box) float64 {
	return max(math.Abs(b.Left-other.Left), math.Abs(b.Top-other.Top), math.Abs(b.Right-other.Right), math.Abs(b.Bottom-other.Bottom))
}

// pixels returns the pixels whose centres are in the box.
func (b Box) pixels() image.Rectangle {
	round := func(v float64) int { return int(math.Round(v)) }
	return image.Rectangle{image.Pt(round(b.Left), round(b.Top)), image.Pt(round(b.Right), round(b.Bottom))}
}

func boxOf(r image.Rectangle) Box {
	return Box{float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)}
}

func (p Point) distance(q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

// towards returns the point a share of the way from p to q.
func (p Point) towards(q Point, share float64) Point {
	return Point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

func (p Point) isFinite() bool { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

// nearestOn returns the point of the segment from a to b that is nearest to p.
func (p Point) nearestOn(a, b Point) Point {
	dx, dy := b.X-a.X, b.Y-a.Y
	if dx == 0 && dy == 0 {
		return a
	}
	share := ((p.X-a.X)*dx + (p.Y-a.Y)*dy) / (dx*dx + dy*dy)
	return a.towards(b, min(1, max(0, share)))
}

// clip returns the part of the segment from a to b that is in the box, by the method of Liang and Barsky.
func (b Box) clip(p, q Point) (from, to Point, ok bool) {
	enter, leave := 0.0, 1.0
	for _, edge := range [][2]float64{
		{p.X - q.X, p.X - b.Left}, {q.X - p.X, b.Right - p.X}, {p.Y - q.Y, p.Y - b.Top}, {q.Y - p.Y, b.Bottom - p.Y},
	} {
		outwards, room := edge[0], edge[1]
		switch {
		case outwards > 0:
			leave = min(leave, room/outwards)
		case outwards < 0:
			enter = max(enter, room/outwards)
		case room < 0:
			return p, q, false
		}
	}
	return p.towards(q, enter), p.towards(q, leave), enter <= leave
}
