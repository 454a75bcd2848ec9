package picture

import (
	"image"
	"math"
	"slices"
)

// ticks is where an axis has numbers and marks, in pixels, in increasing order. The numbers are not read.
type ticks struct {
	labels   []float64
	even     bool // three or more labels, evenly spaced
	marks    []float64
	evidence evidence
}

// evidence is how much the margin of a box looks like that of an axis.
type evidence int

const (
	noTicks    evidence = iota
	someTicks           // a few words
	clearTicks          // evenly spaced words or marks, or words that all stand at marks
)

// withTicks finds the ticks below an area and to its left.
func (p *page) withTicks(a plotArea) plotArea {
	below := func(along, out int) float32 { return p.contrast.at(along, int(a.corner.Y)+out) }
	beside := func(along, out int) float32 { return p.contrast.at(int(a.corner.X)-out, along) }
	a.x = findTicks(below, a.Left, a.Right, a.diagonal())
	a.y = findTicks(beside, a.Top, a.Bottom, a.diagonal())
	return a
}

// findTicks reads the margin of an axis that runs from one pixel to another. The function gives the
// contrast at a pixel along the axis and a distance out from it.
func findTicks(contrast func(along, out int) float32, from, to, diagonal float64) ticks {
	// The margin starts clear of the axis line, and reaches past its ends, where a label may be centred.
	clearance := 1
	for clearance < 8 && isRuled(contrast, from, to, clearance) {
		clearance++
	}
	reach := int(max(30, 0.08*diagonal))
	origin := int(from) - reach
	margin := newRaster(int(to-from)+2*reach, reach)
	for out := range margin.height {
		for i := range margin.width {
			margin.set(i, out, contrast(origin+i, out+clearance))
		}
	}
	slack := max(3, 0.012*diagonal) // by which a label may be off its tick
	onAxis := func(at float64) bool { return at >= from-slack && at <= to+slack }

	var t ticks
	var glyphs []image.Rectangle
	for _, blob := range margin.blobs(margin.bounds(), darkLevel) {
		centre := float64(origin) + boxOf(blob).centre().X
		// A white line may part a mark from its axis.
		isMark := blob.Min.Y <= int(slack/3) && float64(blob.Dx()) <= max(3, slack/2)
		if isMark && onAxis(centre) {
			t.marks = append(t.marks, centre)
		} else if !isMark && blob.Min.Y > 0 {
			glyphs = append(glyphs, blob)
		}
	}
	if len(t.marks) <= 2 { // which may be only the corners
		t.marks = append(t.marks, inwardMarks(contrast, from, to, clearance)...)
	}
	const atCorner = 2 // pixels; a mark there cannot be told from the frame
	t.marks = slices.DeleteFunc(t.marks, func(at float64) bool { return min(math.Abs(at-from), math.Abs(at-to)) <= atCorner })
	slices.Sort(t.marks)
	for _, label := range nearestWords(glyphs, margin.bounds()) {
		if centre := float64(origin) + label.middle(); onAxis(centre) {
			t.labels = append(t.labels, centre)
		}
	}
	if chain := evenChain(t.labels, slack/2); len(chain) >= 3 && 2*len(chain) > len(t.labels) {
		t.labels, t.even = chain, true
	}
	length := func(at float64) int {
		length := 0
		for _, direction := range []int{-1, 1} {
			for out := 1; out < reach/2 && contrast(int(at), direction*out) > darkLevel; out++ {
				length++
			}
		}
		return length
	}
	t.marks = majorMarks(t.marks, len(t.labels), length)
	stops := slices.Concat(t.marks, []float64{from, to})
	t.labels = aligned(t.labels, stops, slack)

	// The rules of a table are no marks, however evenly they are spaced.
	short := slices.DeleteFunc(slices.Clone(t.marks), func(at float64) bool { return length(at) >= reach/2-1 })
	const fewestMarks = 3
	isUnmarked := func(label float64) bool { return !slices.Contains(stops, label) }
	hasEvenMarks := len(evenChain(short, slack/2)) >= max(fewestMarks, len(short)-2)
	hasMarkedLabels := len(t.labels) >= 2 && !slices.ContainsFunc(t.labels, isUnmarked)
	switch {
	case t.even || hasEvenMarks || hasMarkedLabels:
		t.evidence = clearTicks
	case len(t.labels) >= 2:
		t.evidence = someTicks
	}
	return t
}

// majorMarks drops the marks that are shorter than those of the labels, two of which may be at the corners.
func majorMarks(marks []float64, labels int, length func(at float64) int) []float64 {
	if labels < 2 || len(marks) <= labels {
		return marks
	}
	var lengths []int
	for _, at := range marks {
		lengths = append(lengths, length(at))
	}
	slices.Sort(lengths)
	major := lengths[len(lengths)-max(1, labels-2)]
	return slices.DeleteFunc(marks, func(at float64) bool { return 4*length(at) < 3*major })
}

// isRuled reports whether most of the row at a distance from the axis is dark, and so part of its line.
func isRuled(contrast func(along, out int) float32, from, to float64, out int) bool {
	dark := 0
	for along := int(from); along < int(to); along++ {
		if contrast(along, out) > darkLevel/2 {
			dark++
		}
	}
	return float64(dark) > 0.7*(to-from)
}

// inwardMarks returns the places where a stroke leaves the axis for the inside of the plot.
func inwardMarks(contrast func(along, out int) float32, from, to float64, clearance int) []float64 {
	var marks []float64
	for _, s := range spans(int(to-from), 0, func(i int) bool {
		return min(contrast(int(from)+i, -clearance), contrast(int(from)+i, -clearance-1)) > paleLevel
	}) {
		if s.length() <= 2*clearance+2 {
			marks = append(marks, math.Floor(from)+s.middle())
		}
	}
	return marks
}

// smallestText is the least size of a word, in pixels. Less is noise.
const smallestText = 3

// nearestWords returns the extents of the words in the nearest line of text that has several.
func nearestWords(glyphs []image.Rectangle, margin image.Rectangle) []span {
	depths := make([]bool, margin.Dy())
	for _, g := range glyphs {
		for out := g.Min.Y; out < g.Max.Y; out++ {
			depths[out] = true
		}
	}
	for _, text := range spans(len(depths), 0, func(out int) bool { return depths[out] }) {
		if words := wordsIn(text, glyphs, margin.Dx()); text.length() >= smallestText && len(words) > 1 {
			return words
		}
	}
	return nil
}

// wordsIn joins the glyphs of one line where the space between them is less than their size.
func wordsIn(text span, glyphs []image.Rectangle, length int) []span {
	covered := make([]bool, length)
	size := 0
	for _, g := range glyphs {
		if g.Min.Y >= text.start && g.Min.Y < text.end {
			size = max(size, min(g.Dy(), 2*g.Dx()))
			for along := g.Min.X; along < g.Max.X; along++ {
				covered[along] = true
			}
		}
	}
	words := spans(length, size*2/3, func(along int) bool { return covered[along] })
	return slices.DeleteFunc(words, func(s span) bool { return s.length() < smallestText })
}

// evenChain returns the longest run of evenly spaced positions among some that are in order.
func evenChain(positions []float64, slack float64) []float64 {
	var best []float64
	for i := range positions {
		for j := i + 1; j < min(i+3, len(positions)); j++ {
			chain := []float64{positions[i], positions[j]}
			for _, next := range positions[j+1:] {
				last := chain[len(chain)-1]
				step := (last - chain[0]) / float64(len(chain)-1)
				if math.Abs(next-last-step) <= slack {
					chain = append(chain, next)
				}
			}
			if len(chain) > len(best) {
				best = chain
			}
		}
	}
	return best
}

// aligned moves labels on to their marks. All are off by about as much, since text is set by its baseline
// or has an exponent, so it takes the one shift that brings the most labels to a mark.
func aligned(labels, marks []float64, slack float64) []float64 {
	const onMark = 1.5 // pixels
	best, bestScore := labels, float64(len(labels))/2
	for shift := -math.Floor(slack); shift <= slack; shift += 0.5 {
		moved := make([]float64, len(labels))
		score := -math.Abs(shift) / (2 * slack) // of equals, the smallest shift
		for i, label := range labels {
			moved[i] = label + shift
			if k := slices.IndexFunc(marks, func(mark float64) bool { return math.Abs(mark-moved[i]) <= onMark }); k >= 0 {
				moved[i] = marks[k]
				score++
			}
		}
		if score > bestScore {
			best, bestScore = moved, score
		}
	}
	return best
}
