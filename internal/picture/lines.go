package picture

import (
	"cmp"
	"math"
	"slices"
)

// A line is a straight stroke along a row or a column.
type line struct {
	at        float64 // its middle, across
	from, to  float64 // its ends, along
	thickness float64
}

func (l line) length() float64 { return l.to - l.from }

// reaches reports whether the line runs from a to b, give or take some slack at each end.
func (l line) reaches(a, b, slack float64) bool { return l.from <= a+slack && l.to >= b-slack }

// maxLines bounds the work on an image full of lines, such as a table. The longest are kept.
const maxLines = 150

// rowLines returns the horizontal lines that stand out by more than a level and have at least a length.
func rowLines(contrast *raster, level float32, shortest int) []line {
	const (
		noiseGap = 1 // pixels of a line that JPEG may lose
		sameEnds = 4 // pixels by which the rows of one line may differ, as at a round corner
	)
	thickest := max(8, float64(max(contrast.width, contrast.height))/80)
	var lines, growing []line // while a line grows, at is its first row
	for y := range contrast.height + 1 {
		var continued []line
		for _, run := range spans(contrast.width, noiseGap, func(x int) bool { return contrast.at(x, y) > level }) {
			if run.length() < shortest {
				continue
			}
			l := line{at: float64(y), from: float64(run.start), to: float64(run.end), thickness: 1}
			slack := sameEnds + l.length()/50
			i := slices.IndexFunc(growing, func(g line) bool { return math.Abs(g.from-l.from) <= slack && math.Abs(g.to-l.to) <= slack })
			if i >= 0 {
				g := growing[i]
				l = line{at: g.at, from: min(g.from, l.from), to: max(g.to, l.to), thickness: g.thickness + 1}
				growing = slices.Delete(growing, i, i+1)
			}
			continued = append(continued, l)
		}
		for _, l := range growing {
			if l.thickness <= thickest {
				l.at += l.thickness / 2
				lines = append(lines, l)
			}
		}
		growing = continued
	}
	slices.SortStableFunc(lines, func(a, b line) int { return cmp.Compare(b.length(), a.length()) })
	return lines[:min(len(lines), maxLines)]
}

// A ruling is the horizontal and vertical lines of an image.
type ruling struct{ rows, columns []line }

func rulingOf(contrast *raster, level float32, shortest int) ruling {
	return ruling{rowLines(contrast, level, shortest), rowLines(contrast.transposed(), level, shortest)}
}

// cornerSlack is how far, in pixels, two lines may stop short of each other and still meet.
const cornerSlack = 3

// within reports whether one line reaches another, and runs past it by no more than a limit.
func within(overshoot, limit float64) bool { return overshoot >= -cornerSlack && overshoot <= limit }

// axes returns a box for each vertical line whose foot meets the left end of a horizontal one.
func (r ruling) axes() []Box {
	var boxes []Box
	for _, bottom := range r.rows {
		for _, left := range r.columns {
			// A tick at the corner makes each line overshoot the other.
			// So do axes that cross at the origin of a padded plot.
			tick := max(10, 0.06*min(bottom.length(), left.length()))
			if within(left.at-bottom.from, max(tick, 0.06*bottom.length())) && within(left.to-bottom.at, max(tick, 0.06*left.length())) {
				open := Box{left.at, left.from + bottom.thickness/2, bottom.to - left.thickness/2, bottom.at}
				boxes = append(boxes, r.closed(open, tick))
			}
		}
	}
	return boxes
}

// closed moves the top and right of a box on to the lines that close it, if there are both.
func (r ruling) closed(b Box, tick float64) Box {
	top, right := math.Inf(1), math.Inf(-1)
	for _, l := range r.rows {
		if within(l.at-b.Top, tick) && l.reaches(b.Left, b.Right-tick, cornerSlack) {
			top = min(top, l.at)
		}
	}
	for _, l := range r.columns {
		if within(b.Right-l.at, tick) && l.reaches(top, b.Bottom, cornerSlack) {
			right = max(right, l.at)
		}
	}
	if !math.IsInf(top, 0) && !math.IsInf(right, 0) {
		b.Top, b.Right = top, right
	}
	return b
}

// detachedAxes returns a box for each pair of axes that stand a little apart, as R draws them without a box.
// It is the box that they span, so it ends at their outer ticks.
func (r ruling) detachedAxes() []plotArea {
	var areas []plotArea
	for _, bottom := range r.rows {
		for _, left := range r.columns {
			if within(bottom.from-left.at, bottom.length()/4) && within(bottom.at-left.to, left.length()/4) {
				half := left.thickness / 2
				box := Box{bottom.from + half, left.from + half, bottom.to - half, left.to - half}
				areas = append(areas, plotArea{Box: box, corner: Point{left.at, bottom.at}})
			}
		}
	}
	return areas
}

// gridBounds returns the box that a grid of lines spans, if there is one.
func (r ruling) gridBounds() []Box {
	const fewest = 2 // lines each way
	extent := func(lines []line) (from, to float64, ok bool) {
		if len(lines) < fewest {
			return 0, 0, false
		}
		typical := lines[fewest-1]
		return typical.from, typical.to, lines[0].length() < 1.1*typical.length()
	}
	left, right, hasRows := extent(r.rows)
	top, bottom, hasColumns := extent(r.columns)
	if !hasRows || !hasColumns {
		return nil
	}
	return []Box{{left, top, right, bottom}}
}

// rectangles returns the boxes that have a line on each of their four sides, such as a legend's.
// A curve that runs into a side makes it longer, so only one of top and bottom need end at the corners.
func (r ruling) rectangles(roundness float64) []Box {
	var boxes []Box
	for _, exact := range r.rows {
		for _, other := range r.rows {
			top, bottom := min(exact.at, other.at), max(exact.at, other.at)
			if bottom-top < 2*roundness || !other.reaches(exact.from, exact.to, roundness) {
				continue
			}
			side := func(x float64) int {
				return slices.IndexFunc(r.columns, func(l line) bool {
					return math.Abs(l.at-x) <= roundness && l.reaches(top, bottom, roundness)
				})
			}
			if left, right := side(exact.from), side(exact.to); left >= 0 && right >= 0 {
				boxes = append(boxes, Box{r.columns[left].at, top, r.columns[right].at, bottom})
			}
		}
	}
	return boxes
}
