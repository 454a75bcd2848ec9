package picture

import (
	"cmp"
	"image"
	"slices"
)

// Levels of contrast with the background, from 0 to 1.
const (
	blackLevel = 0.65 // an axis beside an area that is filled in colour
	darkLevel  = 0.3  // an axis or a digit, even if it is blurred over two pixels
	paleLevel  = 0.1  // a grey frame or a hairline; JPEG noise far from any stroke stays below it
	faintLevel = 0.03 // the faintest grid or panel
)

// smallestFrame is the least side, in pixels, of a plot that can be judged.
const smallestFrame = 60

// A plotArea is a part of an image that may be a plot.
type plotArea struct {
	Box
	corner Point // where the lines of its axes cross
	x, y   ticks
}

func areaOf(b Box) plotArea { return plotArea{Box: b, corner: Point{b.Left, b.Bottom}} }

func areasOf(boxes []Box) []plotArea {
	var areas []plotArea
	for _, b := range boxes {
		areas = append(areas, areaOf(b))
	}
	return areas
}

// isGraduated reports whether both axes have ticks, which tells a plot from any other box.
func (a plotArea) isGraduated() bool {
	return min(a.x.evidence, a.y.evidence) >= someTicks && max(a.x.evidence, a.y.evidence) == clearTicks
}

// A page is an image, and how each pixel stands out from its margins.
type page struct {
	*image.RGBA
	paper    colour
	contrast *raster
}

func newPage(img *image.RGBA) *page {
	inner := img.Rect.Inset(3)
	paper, _ := commonest(img, img.Rect, func(x, y int) bool { return !image.Pt(x, y).In(inner) })
	// On grey paper, as MATLAB's was, the white inside a frame is no more a line than the paper is.
	white := colour{255, 255, 255}
	if contrast := paper.contrast(white); contrast > faintLevel && contrast < 0.5 {
		return &page{img, paper, contrastWith(img, paper, white)}
	}
	return &page{img, paper, contrastWith(img, paper)}
}

// plotAreas returns what may be the frames of plots, the largest first.
func (p *page) plotAreas() []plotArea {
	shortest := max(smallestFrame, min(p.Rect.Dx(), p.Rect.Dy())/8)
	dark := rulingOf(p.contrast, darkLevel, shortest)
	var found []plotArea
	for _, sort := range [][]plotArea{ // the most exact first
		areasOf(dark.axes()),
		areasOf(rulingOf(p.contrast, blackLevel, shortest).axes()),
		areasOf(p.panels()),
		dark.detachedAxes(),
		areasOf(rulingOf(p.contrast, faintLevel, shortest).gridBounds()),
		areasOf(rulingOf(p.contrast, paleLevel, shortest).axes()),
	} {
		for _, a := range distinct(sort) {
			isKnown := slices.ContainsFunc(found, func(f plotArea) bool { return f.isGraduated() && f.coincides(a) })
			if !isKnown && !p.isCutShort(a) {
				found = append(found, p.withTicks(a))
			}
		}
	}
	return principal(found)
}

// isCutShort reports whether an axis goes on beyond an area. In a tilted scan it moves from one row
// of pixels to the next, and only a part of it is found.
func (p *page) isCutShort(a plotArea) bool {
	const drift = 2                           // pixels across
	beyond := max(14, int(0.04*a.diagonal())) // longer than a tick
	goesOn := func(contrast func(along, across int) float32) bool {
		for along := 1; along <= beyond; along++ {
			var darkest float32
			for across := -drift; across <= drift; across++ {
				darkest = max(darkest, contrast(along, across))
			}
			if darkest <= darkLevel {
				return false
			}
		}
		return true
	}
	return goesOn(func(along, across int) float32 { return p.contrast.at(int(a.Right)+along, int(a.corner.Y)+across) }) ||
		goesOn(func(along, across int) float32 { return p.contrast.at(int(a.corner.X)+across, int(a.Top)-along) })
}

// maxAreas bounds the number of frames that are read in one image.
const maxAreas = 9

func (a plotArea) coincides(other plotArea) bool { return a.offset(other.Box) < 0.07*a.diagonal() }

func (a plotArea) overlaps(other plotArea) bool {
	return a.contains(other.centre()) || other.contains(a.centre())
}

func largestFirst(a, b plotArea) int { return cmp.Compare(b.area(), a.area()) }

// distinct keeps the largest of the areas that nearly coincide: the others are bounded by a flat curve
// or a line of the grid.
func distinct(areas []plotArea) []plotArea {
	slices.SortStableFunc(areas, largestFirst)
	var kept []plotArea
	for _, a := range areas {
		if !slices.ContainsFunc(kept, a.coincides) && min(a.width(), a.height()) >= smallestFrame && len(kept) < maxAreas {
			kept = append(kept, a)
		}
	}
	return kept
}

// principal drops the areas that are no panel of the figure: a border round it, a legend, shading or an inset.
func principal(areas []plotArea) []plotArea {
	const minorShare = 0.35 // of the area of the largest plot
	slices.SortStableFunc(areas, largestFirst)
	// A flat stretch of a curve can pass for an axis, and borrow the ticks of the real ones.
	all := slices.Clone(areas)
	areas = slices.DeleteFunc(areas, func(a plotArea) bool {
		return slices.ContainsFunc(all, func(outer plotArea) bool {
			hasTicks := max(outer.x.evidence, outer.y.evidence) == clearTicks
			return hasTicks && outer.contains(a.centre()) && a.area() < minorShare*outer.area()
		})
	})
	if !slices.ContainsFunc(areas, plotArea.isGraduated) {
		return distinct(areas)
	}
	var kept []plotArea
	// A panel that shares its neighbour's axis has no numbers of its own.
	for _, graduated := range []bool{true, false} {
		for _, a := range areas {
			isMinor := len(kept) > 0 && a.area() < minorShare*kept[0].area()
			if a.isGraduated() == graduated && !isMinor && !slices.ContainsFunc(kept, a.overlaps) {
				kept = append(kept, a)
			}
		}
	}
	return distinct(kept)
}

// panels returns the rectangles filled with the commonest colour after the paper's, as ggplot draws them.
func (p *page) panels() []Box {
	fill, count := commonest(p.RGBA, p.Rect, func(x, y int) bool { return p.contrast.at(x, y) > faintLevel })
	if count < smallestFrame*smallestFrame {
		return nil
	}
	tolerance := min(paleLevel, fill.contrast(p.paper)/2)
	isFill := func(x, y int) bool { return colourAt(p.RGBA, x, y).contrast(fill) < tolerance }
	isPainted := func(x, y int) bool { return p.contrast.at(x, y) > tolerance } // by the fill, or shading over it
	// filled returns the stretches of n lines that are largely of the fill, joined over the lines of a grid.
	filled := func(n int, across span, test func(i, j int) bool) []span {
		counts := make([]int, n)
		for i := range counts {
			for j := across.start; j < across.end; j++ {
				if test(i, j) {
					counts[i]++
				}
			}
		}
		most, gridWidth := slices.Max(counts), max(4, n/100)
		list := spans(n, gridWidth, func(i int) bool { return 5*counts[i] > 2*most })
		return slices.DeleteFunc(list, func(s span) bool { return s.length() < smallestFrame })
	}
	var boxes []Box
	for _, columns := range filled(p.Rect.Dx(), span{0, p.Rect.Dy()}, isPainted) {
		for _, rows := range filled(p.Rect.Dy(), columns, func(y, x int) bool { return isFill(x, y) }) {
			region := image.Rect(columns.start, rows.start, columns.end, rows.end)
			if _, n := commonest(p.RGBA, region, isFill); 4*n > region.Dx()*region.Dy() {
				boxes = append(boxes, boxOf(region))
			}
		}
	}
	return boxes
}
