package figures

import (
	"math"
	"slices"
)

// compass lists directions in the order in which a note tries them.
var compass = []point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}, {X: 1}, {X: -1}, {Y: 1}, {Y: -1}}

// beside places the label in a compass direction from p, a distance away.
func (l label) beside(p, direction point, distance length) caption {
	return l.at(p.Add(unit(direction).Scale(distance)), (1-direction.X)/2, (1-direction.Y)/2)
}

func (p *panel) drawNotes(c *canvas, traces []trace) {
	var lines []polyline
	for _, t := range traces {
		lines = slices.Concat(lines, t.lines, t.areas, slices.Collect(slices.Chunk(t.markers, 1)))
	}
	for _, r := range p.Rules {
		lines = append(lines, p.ruleLine(r))
	}
	var taken []rect
	for _, s := range p.Series {
		if s.Note == "" || len(s.X) == 0 || len(s.Y) == 0 {
			continue
		}
		at := p.at(s.X[0], s.Y[0])
		if !p.frame.holds(at) {
			continue
		}
		note, covers := p.placeNote(newLabel(s.Note, p.size-2, p.frame.Size().X/2-20, 2), at, taken, lines)
		taken = append(taken, note.box)
		r := note.box
		if l := leader(at, r); l != nil {
			c.stroke(framePen, path(l))
			lines = append(lines, l)
		}
		if covers || p.Field != nil {
			c.fill(white, box(r.Min.X-2, r.Min.Y, r.Max.X+2, r.Max.Y).Path())
		}
		c.write(note)
	}
}

// leader returns a line from a marker to its note, or nil if they are close.
func leader(at point, note rect) polyline {
	end := nearest(note, at)
	if norm(end.Sub(at)) <= 2*markerRadius {
		return nil
	}
	return polyline{at.Add(unit(end.Sub(at)).Scale(markerRadius)), end}
}

// placeNote finds the nearest place for a note that is inside the frame and
// clear of other notes, and if it can, of the data. It reports whether the note covers data.
func (p *panel) placeNote(text label, at point, taken []rect, lines []polyline) (best caption, covers bool) {
	least := math.Inf(1)
	for step := 0.0; step < 12 && step < least; step++ {
		for _, direction := range compass {
			note := text.beside(at, direction, markerRadius+2+20*length(step))
			cost := step
			if !p.frame.holds(note.box.Min) || !p.frame.holds(note.box.Max) {
				cost += 100
			}
			if slices.ContainsFunc(taken, func(r rect) bool { return overlap(grow(r, 2), note.box) }) {
				cost += 1000
			}
			if l := leader(at, note.box); slices.ContainsFunc(taken, func(r rect) bool { return enters(l, r) }) {
				cost += 15
			}
			hides := false
			for _, l := range lines {
				if len(l) == 1 && enters(l, grow(note.box, markerRadius-2)) {
					cost, hides = cost+20, true
				} else if enters(l, grow(note.box, 1)) {
					cost, hides = cost+4, true
				}
			}
			if cost < least {
				best, covers, least = note, hides, cost
			}
		}
	}
	return best, covers
}
