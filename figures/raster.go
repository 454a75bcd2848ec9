package figures

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"sync"

	"golang.org/x/image/vector"
)

// A raster is an antialiased image with one byte for each pixel: a quarter of
// the memory of full colour, and of the time to compress it.
type raster struct {
	w, h    int
	pixels  []uint8 // indices in the palette
	palette palette

	cover   []uint8 // the coverage of the stroke being drawn; zero between strokes
	touched []int32 // where cover is not zero
	filler  vector.Rasterizer
	mask    image.Alpha
}

var rasters = sync.Pool{New: func() any { return new(raster) }}

// zeroed returns n zeros, in b's memory if it is large enough.
func zeroed(b []uint8, n int) []uint8 {
	b = slices.Grow(b[:0], n)[:n]
	clear(b)
	return b
}

func newRaster(w, h int) *raster {
	r := rasters.Get().(*raster)
	r.w, r.h, r.palette = w, h, newPalette()
	r.pixels, r.cover = zeroed(r.pixels, w*h), slices.Grow(r.cover[:0], w*h)[:w*h]
	return r
}

// release gives the memory to the next image.
func (r *raster) release() { rasters.Put(r) }

func (r *raster) stroke(lines []polyline, p pen) {
	for _, l := range lines {
		if len(l) == 1 {
			r.segment(l[0], l[0], p.width)
		} else if len(p.dashes) > 0 {
			r.dashed(l, p)
		} else {
			for i := 1; i < len(l); i++ {
				r.segment(l[i-1], l[i], p.width)
			}
		}
	}
	ink := r.palette.ink(p.colour)
	for _, i := range r.touched {
		r.pixels[i] = ink.over(r.pixels[i], r.cover[i])
		r.cover[i] = 0
	}
	r.touched = r.touched[:0]
}

func (r *raster) dashed(l polyline, p pen) {
	dash, left := 0, p.dashes[0]-p.phase // even dashes are ink, odd ones gaps
	for i := 1; i < len(l); i++ {
		a, step := l[i-1], l[i].Sub(l[i-1])
		for direction, rest := unit(step), norm(step); rest > 0; {
			for left <= 0 {
				dash++
				left += p.dashes[dash%len(p.dashes)]
			}
			d := min(left, rest)
			b := a.Add(direction.Scale(d))
			if dash%2 == 0 {
				r.segment(a, b, p.width)
			}
			a, left, rest = b, left-d, rest-d
		}
	}
}

// segment covers each pixel by its distance from ab, which gives round ends and joins.
func (r *raster) segment(a, b point, width length) {
	if a.Y > b.Y {
		a, b = b, a
	}
	edge := float64(width)/2 + 0.5
	reach := edge - 0.5/shades                   // any further is too faint to show
	ax, ay := float64(a.X)-0.5, float64(a.Y)-0.5 // so that pixel centres are integers
	dx, dy := float64(b.X-a.X), float64(b.Y-a.Y)
	perLength2, perY := 1/(dx*dx+dy*dy+tiny), 1/(dy+tiny)
	for y := max(int(math.Ceil(ay-reach)), 0); y <= min(int(ay+dy+reach), r.h-1); y++ {
		py := float64(y) - ay
		x0, x1 := ax+dx*clamp01((py-reach)*perY), ax+dx*clamp01((py+reach)*perY)
		if x0 > x1 {
			x0, x1 = x1, x0
		}
		for x, last := max(int(math.Ceil(x0-reach)), 0), min(int(x1+reach), r.w-1); x <= last; x++ {
			px := float64(x) - ax
			t := clamp01((px*dx + py*dy) * perLength2)
			ex, ey := px-t*dx, py-t*dy
			cover := uint8(255 * clamp01(edge-math.Sqrt(ex*ex+ey*ey)))
			if i := y*r.w + x; cover > r.cover[i] {
				if r.cover[i] == 0 {
					r.touched = append(r.touched, int32(i))
				}
				r.cover[i] = cover
			}
		}
	}
}

func clamp01(v float64) float64 {
	// Comparisons are faster here than min and max, which take care over NaN.
	if v < 0 {
		return 0
	}
	if v > 1 {
		return 1
	}
	return v
}

// pixelsOf returns the pixels that r touches.
func pixelsOf(r rect) image.Rectangle {
	return image.Rect(int(floor(r.Min.X)), int(floor(r.Min.Y)), int(ceil(r.Max.X)), int(ceil(r.Max.Y)))
}

func (r *raster) fill(rings []polyline, c color.RGBA) {
	bounds := extent(rings[0])
	for _, ring := range rings[1:] {
		bounds = union(bounds, extent(ring))
	}
	area := pixelsOf(bounds)
	if area.Empty() {
		return
	}
	r.filler.Reset(area.Dx(), area.Dy())
	for _, ring := range rings {
		for i, p := range ring {
			if x, y := float32(p.X)-float32(area.Min.X), float32(p.Y)-float32(area.Min.Y); i == 0 {
				r.filler.MoveTo(x, y)
			} else {
				r.filler.LineTo(x, y)
			}
		}
		r.filler.ClosePath()
	}
	rasterize(&r.filler, &r.mask)
	r.stamp(&r.mask, area.Min, c)
}

// rasterize makes mask the coverage of z's path.
func rasterize(z *vector.Rasterizer, mask *image.Alpha) {
	size := z.Size()
	*mask = image.Alpha{Pix: zeroed(mask.Pix, size.X*size.Y), Stride: size.X, Rect: z.Bounds()}
	z.DrawOp = draw.Src
	z.Draw(mask, mask.Rect, image.Opaque, image.Point{})
}

func (r *raster) glyph(g *glyph, m affine, c color.RGBA) {
	// Quarter pixels space text evenly and leave few masks to keep.
	at := pt(floor(4*m.origin.X+0.5)/4, floor(4*m.origin.Y+0.5)/4)
	m.origin = at.Sub(pt(floor(at.X), floor(at.Y)))
	mask := g.mask(m)
	r.stamp(mask, mask.Rect.Min.Add(image.Pt(int(floor(at.X)), int(floor(at.Y)))), c)
}

// stamp paints c through a mask whose top left corner is put at the given pixel.
func (r *raster) stamp(mask *image.Alpha, corner image.Point, c color.RGBA) {
	ink := r.palette.ink(c)
	area := image.Rectangle{Max: mask.Rect.Size()}.Add(corner).Intersect(image.Rect(0, 0, r.w, r.h))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := r.pixels[y*r.w+area.Min.X:][:area.Dx()]
		cover := mask.Pix[(y-corner.Y)*mask.Stride+area.Min.X-corner.X:][:len(row)]
		for x, n := 0, 0; x < len(row); x += n {
			n = runLength(cover[x:])
			switch run := row[x : x+n]; shadeOf(cover[x]) {
			case 0:
			case shades:
				run[0] = ink.index
				for done := 1; done < n; done *= 2 {
					copy(run[done:], run[:done])
				}
			default:
				for i, beneath := range run {
					run[i] = ink.over(beneath, cover[x])
				}
			}
		}
	}
}

// runLength counts the leading bytes of b that equal the first. It takes eight at a time where it
// can, since most of a filled map is long runs.
func runLength(b []byte) int {
	eight := uint64(b[0]) * 0x0101010101010101
	n := 1
	for n+8 <= len(b) && binary.LittleEndian.Uint64(b[n:]) == eight {
		n += 8
	}
	for n < len(b) && b[n] == b[0] {
		n++
	}
	return n
}
