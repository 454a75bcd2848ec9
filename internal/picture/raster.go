package picture

import (
	"image"
	"math"
)

// A raster holds a number for each pixel. Pixel (x, y) has its centre at (x + ½, y + ½).
type raster struct {
	width, height int
	values        []float32
}

func newRaster(width, height int) *raster {
	return &raster{width, height, make([]float32, width*height)}
}

func (r *raster) bounds() image.Rectangle { return image.Rect(0, 0, r.width, r.height) }

// at returns 0 outside the raster.
func (r *raster) at(x, y int) float32 {
	if x < 0 || y < 0 || x >= r.width || y >= r.height {
		return 0
	}
	return r.values[y*r.width+x]
}

func (r *raster) set(x, y int, v float32) { r.values[y*r.width+x] = v }

func (r *raster) row(y int) []float32 { return r.values[y*r.width : (y+1)*r.width] }

// transposed swaps x and y, so that code for rows serves for columns.
func (r *raster) transposed() *raster {
	t := newRaster(r.height, r.width)
	for y := range r.height {
		for x, v := range r.row(y) {
			t.set(y, x, v)
		}
	}
	return t
}

// interpolate returns the bilinear value at a point, or at the nearest point of the raster.
func (r *raster) interpolate(p Point) float64 {
	u := min(max(p.X-0.5, 0), float64(r.width-1))
	v := min(max(p.Y-0.5, 0), float64(r.height-1))
	x, y := int(u), int(v)
	right, down := float32(u-float64(x)), float32(v-float64(y))
	upper := (1-right)*r.at(x, y) + right*r.at(x+1, y)
	lower := (1-right)*r.at(x, y+1) + right*r.at(x+1, y+1)
	return float64((1-down)*upper + down*lower)
}

// largestAround returns the largest value in the square that reaches a number of pixels from (x, y).
func (r *raster) largestAround(x, y, reach int) float32 {
	var largest float32
	for v := y - reach; v <= y+reach; v++ {
		for u := x - reach; u <= x+reach; u++ {
			largest = max(largest, r.at(u, v))
		}
	}
	return largest
}

// distances returns the Euclidean distance from each pixel to the nearest one that is a source.
// With no source, all are larger than the raster. The method is that of Felzenszwalb and Huttenlocher,
// "Distance transforms of sampled functions" (2012): exact, and linear in the number of pixels.
func distances(width, height int, isSource func(x, y int) bool) *raster {
	d := newRaster(width, height)
	for y := range height {
		for x := range width {
			switch {
			case isSource(x, y):
			case y == 0:
				d.set(x, y, float32(width+height))
			default:
				d.set(x, y, d.at(x, y-1)+1)
			}
		}
	}
	for y := height - 2; y >= 0; y-- {
		below := d.row(y + 1)
		for x, v := range d.row(y) {
			d.set(x, y, min(v, below[x]+1))
		}
	}
	squares, apexes, starts := make([]float64, width), make([]int, width), make([]float64, width)
	for y := range height {
		row := d.row(y)
		for x, v := range row {
			squares[x] = float64(v) * float64(v)
		}
		// The lower envelope of the parabolas (x − apex)² + squares[apex]; the kth is lowest from starts[k].
		k := 0
		apexes[0], starts[0] = 0, math.Inf(-1)
		for x := 1; x < width; x++ {
			crossing := func(a int) float64 { return (squares[x] - squares[a] + float64(x*x-a*a)) / float64(2*(x-a)) }
			for crossing(apexes[k]) <= starts[k] {
				k--
			}
			apexes[k+1], starts[k+1] = x, crossing(apexes[k])
			k++
		}
		for x := width - 1; x >= 0; x-- {
			for starts[k] > float64(x) {
				k--
			}
			dx := float64(x - apexes[k])
			row[x] = float32(math.Sqrt(dx*dx + squares[apexes[k]]))
		}
	}
	return d
}

// blobs returns the bounds of each group of touching pixels above a level, within a region.
func (r *raster) blobs(region image.Rectangle, level float32) []image.Rectangle {
	region = region.Intersect(r.bounds())
	seen := make([]bool, region.Dx()*region.Dy())
	var pending []image.Point
	visit := func(p image.Point) {
		if !p.In(region) || r.at(p.X, p.Y) <= level {
			return
		}
		if i := (p.Y-region.Min.Y)*region.Dx() + p.X - region.Min.X; !seen[i] {
			seen[i] = true
			pending = append(pending, p)
		}
	}
	var list []image.Rectangle
	for y := region.Min.Y; y < region.Max.Y; y++ {
		for x := region.Min.X; x < region.Max.X; x++ {
			var bounds image.Rectangle
			visit(image.Pt(x, y))
			for len(pending) > 0 {
				p := pending[len(pending)-1]
				pending = pending[:len(pending)-1]
				bounds = bounds.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
				for neighbour := range 9 {
					visit(p.Add(image.Pt(neighbour%3-1, neighbour/3-1)))
				}
			}
			if !bounds.Empty() {
				list = append(list, bounds)
			}
		}
	}
	return list
}

// A span is the indices from its start up to, and not including, its end.
type span struct{ start, end int }

func (s span) length() int     { return s.end - s.start }
func (s span) middle() float64 { return float64(s.start+s.end) / 2 }

// spans returns the stretches of 0 to n where a test holds, joined over breaks of up to gap.
func spans(n, gap int, holds func(i int) bool) []span {
	var list []span
	for i := range n {
		if !holds(i) {
			continue
		}
		if last := len(list) - 1; last >= 0 && i-list[last].end <= gap {
			list[last].end = i + 1
		} else {
			list = append(list, span{i, i + 1})
		}
	}
	return list
}
