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

func (p *panel) drawNotes(c *canvas, traces []trace, borders []polyline) {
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
		note, covers := p.placeNote(newLabel(s.Note, p.size-2, p.frame.Size().X/2-20, 2), at, obstacles{taken, lines, borders})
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

// obstacles are what a note should keep clear of.
type obstacles struct {
	notes   []rect
	data    []polyline // a marker is a polyline of one point
	borders []polyline // a note across one would seem to name a point on the other side
}

// What is wrong with a place for a note, in units of one step further from its point.
const (
	noteSteps = 12
	noteStep  = 20 // pixels

	overLine     = 4
	leaderOnNote = 15
	overMarker   = 20
	acrossBorder = 50
	outOfFrame   = 100
	overNote     = 1000
)

// placeNote finds the nearest place for a note that is inside the frame and
// clear of other notes, and if it can, of the data. It reports whether the note covers data.
func (p *panel) placeNote(text label, at point, around obstacles) (best caption, covers bool) {
	least := math.Inf(1)
	for step := 0.0; step < noteSteps && step < least; step++ {
		for _, direction := range compass {
			note := text.beside(at, direction, markerRadius+2+noteStep*length(step))
			hidden := around.hiddenBy(note.box)
			cost := step + hidden + around.confusion(at, note.box)
			if !p.frame.holds(note.box.Min) || !p.frame.holds(note.box.Max) {
				cost += outOfFrame
			}
			if cost < least {
				best, covers, least = note, hidden > 0, cost
			}
		}
	}
	return best, covers
}

// hiddenBy is the cost of the data that a note would cover.
func (o obstacles) hiddenBy(note rect) (cost float64) {
	for _, l := range o.data {
		if len(l) == 1 && enters(l, grow(note, markerRadius-2)) {
			cost += overMarker
		} else if enters(l, grow(note, 1)) {
			cost += overLine
		}
	}
	return cost
}

// confusion is the cost of a note that is hard to read, or to connect with its point.
func (o obstacles) confusion(at point, note rect) (cost float64) {
	if slices.ContainsFunc(o.notes, func(r rect) bool { return overlap(grow(r, 2), note) }) {
		cost += overNote
	}
	if l := leader(at, note); slices.ContainsFunc(o.notes, func(r rect) bool { return enters(l, r) }) {
		cost += leaderOnNote
	}
	for _, border := range o.borders {
		if enters(border, grow(note, 4)) || cuts(border, at, centre(note)) {
			cost += acrossBorder
		}
	}
	return cost
}
