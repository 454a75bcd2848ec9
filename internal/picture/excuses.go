package picture

import (
	"cmp"
	"math"
	"slices"
)

// excuse clears the missed stretches that the way of drawing accounts for, and returns those that remain.
func (t *trace) excuse() []span {
	const wholly = 0.9
	t.hits = t.markersHit()
	spacing := t.markerSpacing()
	for _, gap := range t.gaps(0) {
		betweenMarkers := t.breadth(gap) <= spacing && t.adjoinsMarker(gap)
		if gap.length() <= t.pixels(dashShare) || betweenMarkers || t.isCutByChord(gap) {
			t.mark(gap, shown)
		} else if t.shareUnderText(gap) >= wholly {
			t.mark(gap, hidden)
		}
	}
	var remaining []span
	for _, gap := range t.gaps(t.pixels(anchorShare)) {
		// From 0 on a logarithmic axis, a plot can only start at its first step.
		beforeFirstStep := t.fromZero && t.breadth(span{0, gap.end}) <= widestChord/2
		if beforeFirstStep || t.isCovered(gap) {
			t.mark(gap, hidden)
			t.covered += gap.length()
		} else {
			remaining = append(remaining, gap)
		}
	}
	return remaining
}

// mayBeExcused reports whether a gap has some of the signs of a legend or of markers, though too few to clear it.
func (t *trace) mayBeExcused(gap span) bool {
	const narrow = 0.2 // of the frame's width: a key with short names
	before, after := t.edge(gap.start, -1), t.edge(gap.end-1, 1)
	mayBeCovered := t.breadth(gap) <= narrow && max(before, after) >= breaksOff && min(before, after) > strays
	mayBeCaptioned := t.breadth(gap) <= narrow && t.shareUnderText(gap) > 0.5
	mayBeBetweenMarkers := !slices.ContainsFunc(t.gaps(0), func(part span) bool {
		isWithin := part.start >= gap.start && part.end <= gap.end
		return isWithin && (t.breadth(part) > widestChord/3 || !t.adjoinsMarker(part))
	})
	return mayBeCovered || mayBeCaptioned || mayBeBetweenMarkers
}

// shareUnderText returns how much of a gap lies round words, which may have a blank ground.
func (t *trace) shareUnderText(gap span) float64 {
	under := 0
	for _, s := range t.steps[gap.start:gap.end] {
		if slices.ContainsFunc(t.captions, func(b Box) bool { return b.contains(s.Point) }) {
			under++
		}
	}
	return float64(under) / float64(gap.length())
}

func (t *trace) adjoinsMarker(gap span) bool {
	return slices.ContainsFunc(t.hits, func(m Point) bool {
		return min(m.distance(t.steps[gap.start].Point), m.distance(t.steps[gap.end-1].Point)) <= largestMarker/2*t.frame.diagonal()
	})
}

// markersHit returns the markers that the curve passes through, from left to right.
func (t *trace) markersHit() []Point {
	var hits []Point
	near := t.near()
	for _, m := range t.markers {
		isHit := func(s step) bool { return math.Abs(s.X-m.X) <= near && m.distance(s.Point) <= near }
		if !t.hides(m) && slices.ContainsFunc(t.steps, isHit) {
			hits = append(hits, m)
		}
	}
	slices.SortFunc(hits, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
	return hits
}

// markerSpacing returns the widest gap between the markers hit, as a share of the frame's width.
// It is 0 unless they are evenly spaced and too many to be chance.
func (t *trace) markerSpacing() float64 {
	const (
		fewest = 4   // spacings that are alike
		alike  = 0.2 // of the median
	)
	hits := t.hits
	if len(hits) <= fewest {
		return 0
	}
	var spacings []float64
	for i := 1; i < len(hits); i++ {
		spacings = append(spacings, (hits[i].X-hits[i-1].X)/t.frame.width())
	}
	slices.Sort(spacings)
	median := spacings[len(spacings)/2]
	regular := slices.DeleteFunc(spacings, func(s float64) bool { return math.Abs(s-median) > alike*median })
	if len(regular) < max(fewest, len(hits)/2) {
		return 0
	}
	return min((1+alike)*median, widestChord)
}

// isCutByChord reports whether a straight stroke joins a point of the curve before a gap to one after it,
// as when a plot joins the few points that its solver gave.
func (t *trace) isCutByChord(gap span) bool {
	const tries = 30 // for each end
	if t.breadth(gap) > widestChord {
		return false
	}
	reach := max(gap.length(), 2*t.pixels(anchorShare))
	stride := max(1, reach/tries)
	isVertex := func(i int) bool { return t.steps[i].sighting == hidden || t.steps[i].distance <= t.near()/2 }
	for i := gap.start - 1; i >= max(0, gap.start-reach); i -= stride {
		for j := gap.end; j < min(len(t.steps), gap.end+reach) && isVertex(i); j += stride {
			if isVertex(j) && t.breadth(span{i, j + 1}) <= widestChord && t.isStroke(t.steps[i].Point, t.steps[j].Point) {
				return true
			}
		}
	}
	return false
}

// isStroke reports whether a straight line, solid or closely dashed, is drawn from a to b.
func (k *ink) isStroke(a, b Point) bool {
	const samples = 40
	total := 0.0
	for i := range samples {
		p := a.towards(b, (float64(i)+0.5)/samples)
		if k.hides(p) {
			continue
		}
		d := k.distance.interpolate(p)
		if d > k.far() {
			return false
		}
		total += d
	}
	return total/samples <= k.near()/4
}

// isCovered reports whether the drawn curve stops dead at a gap and does not bend away from ours:
// something without a box lies over it, or it was drawn for a shorter time.
func (t *trace) isCovered(gap span) bool {
	before, after := t.edge(gap.start, -1), t.edge(gap.end-1, 1)
	if t.breadth(gap) > widestCover {
		return before == stops && after == outOfSight && t.isBlankAround(gap)
	}
	return max(before, after) == stops && (before == after || min(before, after) == outOfSight)
}

// An edge is how the drawn curve behaves at one end of a gap.
type edge int

const (
	strays     edge = iota // it is not followed closely even beyond the gap
	outOfSight             // too little of our curve is left to tell
	drifts                 // it is followed, and parts from ours by degrees
	breaksOff              // it is followed, and lost at once, but there is ink just beyond
	stops                  // it is followed, and ends
)

// edge looks outwards from the first or last step of a gap.
func (t *trace) edge(from, direction int) edge {
	anchor := t.pixels(anchorShare)
	// Leaving the end of a stroke, the distance grows by a pixel a step. Drifting off it, far more slowly.
	abrupt := int(1.3*t.near()) + 1
	followed, firstOnInk := 0, anchor
	for n := 1; n <= 2*anchor; n++ {
		i := from + n*direction
		if i < 0 || i >= len(t.steps) || t.steps[i].sighting == hidden {
			if n <= anchor {
				return outOfSight
			}
			followed = followed * 2 * anchor / n
			break
		}
		if t.steps[i].distance < 1 {
			followed++
			firstOnInk = min(firstOnInk, n)
		}
	}
	clearance := int(1.6 * t.far())
	beyond := t.steps[min(max(from+(firstOnInk-clearance)*direction, 0), len(t.steps)-1)]
	switch {
	case followed < anchor:
		return strays
	case firstOnInk > abrupt:
		return drifts
	case beyond.distance < 0.75*float64(clearance):
		return breaksOff
	}
	return stops
}

// isBlankAround reports whether no stroke goes on from the start of a gap in another direction.
func (t *trace) isBlankAround(gap span) bool {
	start, reach := t.steps[gap.start].Point, anchorShare*t.frame.diagonal()
	ahead := Box{start.X + t.near(), start.Y - reach, start.X + reach, start.Y + reach}
	return len(t.strength.blobs(ahead.pixels(), 0)) == 0
}
