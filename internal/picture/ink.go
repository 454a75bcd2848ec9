package picture

import (
	"image"
	"math"
	"slices"
)

// ink is what is drawn inside one frame, without its background and its grid.
type ink struct {
	frame    Box
	strength *raster // above 0 where there is ink
	distance *raster // to the nearest ink
	border   float64 // the depth inside the frame in which its line may hide a curve
	covers   []Box   // legends and insets, which may hide curves
	captions []Box   // round words, where a legend with no box may hide curves
	markers  []Point // the centres of small blobs that stand alone
}

// readInk separates the ink in a frame from the rest.
func (p *page) readInk(frame Box) *ink {
	inside := frame.pixels().Intersect(p.Rect)
	contrast := contrastWith(p.RGBA, p.backgrounds(inside)...)
	k := &ink{frame: frame, border: borderDepth(contrast, frame), strength: newRaster(contrast.width, contrast.height)}
	inside = frame.grown(-k.border).pixels().Intersect(p.Rect)
	p.eraseGrid(contrast, inside)
	k.covers = findCovers(contrast, frame)
	for y := inside.Min.Y; y < inside.Max.Y; y++ {
		for x := inside.Min.X; x < inside.Max.X; x++ {
			if isInk(contrast, x, y) {
				k.strength.set(x, y, contrast.at(x, y))
			}
		}
	}
	k.distance = distances(contrast.width, contrast.height, func(x, y int) bool { return k.strength.at(x, y) > 0 })
	for _, blob := range k.strength.blobs(inside, 0) {
		long, short := max(blob.Dx(), blob.Dy()), min(blob.Dx(), blob.Dy())
		if short >= 2 && long <= 2*short && float64(long) <= largestMarker*frame.diagonal() {
			k.markers = append(k.markers, boxOf(blob).centre())
		}
	}
	k.captions = k.findCaptions()
	return k
}

// largestMarker is the width of the largest marker, as a share of the frame's diagonal.
const largestMarker = 0.04

// isInk accepts a pale pixel only away from dark ones, round which JPEG leaves pale rings.
func isInk(contrast *raster, x, y int) bool {
	const (
		ringReach = 4   // pixels: half of one of JPEG's blocks
		ringShare = 0.3 // of the stroke's contrast
	)
	c := contrast.at(x, y)
	return c > darkLevel || (c > paleLevel && c > ringShare*contrast.largestAround(x, y, ringReach))
}

// backgrounds returns the commonest colour in a frame, the paper's, and those of any pale shading.
func (p *page) backgrounds(inside image.Rectangle) []colour {
	const (
		mostShades = 8
		palest     = 0.45 // contrast; a darker patch may be many curves close together
	)
	main, _ := commonest(p.RGBA, inside, func(int, int) bool { return true })
	list := []colour{main}
	if main.contrast(p.paper) < palest {
		list = append(list, p.paper)
	}
	side := max(8, inside.Dx()/50) // wider than any stroke
	for y := inside.Min.Y; y+side <= inside.Max.Y; y += side / 2 {
		for x := inside.Min.X; x+side <= inside.Max.X && len(list) < mostShades; x += side / 2 {
			c := colourAt(p.RGBA, x, y)
			known := slices.ContainsFunc(list, func(b colour) bool { return b.contrast(c) < paleLevel/2 })
			if !known && c.contrast(main) < palest && p.isPlain(image.Rect(x, y, x+side, y+side), c) {
				list = append(list, c)
			}
		}
	}
	return list
}

func (p *page) isPlain(region image.Rectangle, c colour) bool {
	for y := region.Min.Y; y < region.Max.Y; y++ {
		for x := region.Min.X; x < region.Max.X; x++ {
			if colourAt(p.RGBA, x, y).contrast(c) > faintLevel {
				return false
			}
		}
	}
	return true
}

// borderDepth returns how far the line of the frame reaches in, going by its left side.
func borderDepth(contrast *raster, frame Box) float64 {
	inwards := func(along, in int) float32 { return contrast.at(int(frame.Left)+in, along) }
	depth := 1
	for depth < 6 && isRuled(inwards, frame.Top, frame.Bottom, depth) {
		depth++
	}
	return float64(depth) + 0.5
}

// hides reports whether a curve could pass through a point unseen.
func (k *ink) hides(p Point) bool {
	return !k.frame.grown(-k.border-1).contains(p) || slices.ContainsFunc(k.covers, func(c Box) bool { return c.contains(p) })
}

// nearest returns the pixel of ink that is nearest to a point.
func (k *ink) nearest(p Point) Point {
	best, least := p, math.Inf(1)
	around := Box{p.X, p.Y, p.X, p.Y}.grown(k.distance.interpolate(p) + 2).pixels().Intersect(k.strength.bounds())
	for y := around.Min.Y; y < around.Max.Y; y++ {
		for x := around.Min.X; x < around.Max.X; x++ {
			if q := (Point{float64(x) + 0.5, float64(y) + 0.5}); k.strength.at(x, y) > 0 && p.distance(q) < least {
				best, least = q, p.distance(q)
			}
		}
	}
	return best
}

// shareWithin returns the share of the frame that is within a distance of ink.
func (k *ink) shareWithin(reach float64) float64 {
	inside, near := k.frame.pixels(), 0
	for y := inside.Min.Y; y < inside.Max.Y; y++ {
		for x := inside.Min.X; x < inside.Max.X; x++ {
			if float64(k.distance.at(x, y)) <= reach {
				near++
			}
		}
	}
	return float64(near) / k.frame.area()
}

// columnsWith returns the share of the frame's columns that have visible ink at a pixel which passes a test.
func (k *ink) columnsWith(test func(x, y int) bool) float64 {
	// Ticks that point inwards are no curve.
	inside, inked := k.frame.grown(-marginShare*k.frame.diagonal()).pixels(), 0
	for x := inside.Min.X; x < inside.Max.X; x++ {
		for y := inside.Min.Y; y < inside.Max.Y; y++ {
			if k.strength.at(x, y) > 0 && test(x, y) && !k.hides(Point{float64(x), float64(y)}) {
				inked++
				break
			}
		}
	}
	return float64(inked) / float64(inside.Dx())
}

// centreLines returns the distance from each pixel to the middle of the nearest stroke, outside any legend.
// Unlike the distance to ink it is not flat across a thick line, so a search can settle on its middle.
func (k *ink) centreLines() *raster {
	width, height := k.strength.width, k.strength.height
	depth := distances(width, height, func(x, y int) bool { return k.strength.at(x, y) == 0 })
	return distances(width, height, func(x, y int) bool {
		return depth.at(x, y) > 0 && depth.at(x, y) > depth.largestAround(x, y, 1)-0.5 && !k.hides(Point{float64(x), float64(y)})
	})
}
