package figures

import (
	"slices"

	"gonum.org/v1/plot/tools/bezier"
)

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

// enters reports whether l has a point inside r: whether, for some segment, neither an axis nor
// the segment's own line separates the two.
func enters(l polyline, r rect) bool {
	c, half := centre(r), r.Size().Scale(0.5)
	for i, b := range l {
		a := l[max(i-1, 0)]
		toOneSide := a.X < r.Min.X && b.X < r.Min.X || a.X > r.Max.X && b.X > r.Max.X
		aboveOrBelow := a.Y < r.Min.Y && b.Y < r.Min.Y || a.Y > r.Max.Y && b.Y > r.Max.Y
		if toOneSide || aboveOrBelow {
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
	const (
		tolerance = 0.12 // pixels
		chunk     = 128
	)
	kept := l[:1]
	var keep func(i, j int)
	keep = func(i, j int) {
		far, worst := 0, length(tolerance*tolerance)
		for k := i + 1; k < j; k++ {
			if d := squaredDistance(l[k], l[i], l[j]); d > worst {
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

// between cuts l down to its part between two boxes. It starts just under the first, whose corners are round.
func between(l polyline, from, to rect) polyline {
	return reversed(outside(reversed(outside(l, grow(from, -3))), grow(to, 2)))
}

// bezierCurve returns the line through two control points, or the cubic curve of four.
func bezierCurve(controls []point) polyline {
	const points = 49 // chords of a few pixels on the longest arrow
	if len(controls) == 2 {
		return controls
	}
	return bezier.New(controls...).Curve(make(polyline, points))
}

// cuts reports whether l crosses the segment ab.
func cuts(l polyline, a, b point) bool {
	for i := 1; i < len(l); i++ {
		if crosses(l[i-1], l[i], a, b) {
			return true
		}
	}
	return false
}
