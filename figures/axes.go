package figures

import "gonum.org/v1/plot/vg/draw"

const (
	tickLength = 7
	tickGap    = 12 // from the frame to a tick's label
	labelGap   = 8  // from the ticks' labels to the axis's
)

// An axis is a scale with its ticks and labels set.
type axis struct {
	scale
	marks []mark
	title label
}

type mark struct {
	share length
	label label // empty for a minor tick
}

// mark chooses as many ticks as fit along an axis of the given extent.
func (a *axis) mark(extent, size length, horizontal bool) {
	for n := min(max(int(extent/42), 6), 9); n >= 1; n-- {
		a.marks = marksOf(a.ticks(n), size)
		if !crowded(a.marks, extent, horizontal) {
			return
		}
	}
}

func marksOf(ticks []tick, size length) []mark {
	marks := make([]mark, len(ticks))
	for i, t := range ticks {
		marks[i] = mark{length(t.share), newLabel(t.text, size, pageWidth, 1)}
	}
	return marks
}

func crowded(marks []mark, extent length, horizontal bool) bool {
	end := length(-pageWidth)
	for _, m := range marks {
		half := m.label.h / 2
		if half == 0 {
			continue
		}
		if horizontal {
			half = m.label.w/2 + 9
		}
		if m.share*extent-half < end {
			return true
		}
		end = m.share*extent + half
	}
	return false
}

// widest is the width of the widest tick label.
func (a *axis) widest() (w length) {
	for _, m := range a.marks {
		w = max(w, m.label.w)
	}
	return w
}

// overhang is how far the tick labels of a horizontal axis reach past its ends.
func (a *axis) overhang(extent length) (left, right length) {
	for _, m := range a.marks {
		left, right = max(left, m.label.w/2-m.share*extent), max(right, m.label.w/2-(1-m.share)*extent)
	}
	return left, right
}

// breadth is the room that a vertical axis needs beside its frame.
func (a *axis) breadth() length { return tickGap + a.widest() + labelGap + a.title.h }

// depth is the room that a horizontal axis needs below its frame.
func (a *axis) depth(size length) length { return tickGap + 1.1*size + labelGap + a.title.h }

// reach is the length of the mark's tick.
func (m mark) reach() length {
	if m.label.h == 0 {
		return tickLength / 2
	}
	return tickLength
}

// A frame is the data area of a plot. Its sides run through the middle of pixels.
type frame struct{ rect }

func newFrame(left, top, right, bottom length) frame {
	return frame{box(crisp(left), crisp(top), crisp(right), crisp(bottom))}
}

func (f frame) x(share length) length { return f.Min.X + share*(f.Max.X-f.Min.X) }
func (f frame) y(share length) length { return f.Min.Y + share*(f.Max.Y-f.Min.Y) }

func (f frame) vertical(x length) polyline {
	return polyline{pt(crisp(x), f.Min.Y), pt(crisp(x), f.Max.Y)}
}

func (f frame) horizontal(y length) polyline {
	return polyline{pt(f.Min.X, crisp(y)), pt(f.Max.X, crisp(y))}
}

// clipper clips lines and polygons to the frame.
func (f frame) clipper() *draw.Canvas { return &draw.Canvas{Rectangle: grow(f.rect, 0.01)} }

func (f frame) drawGrid(c *canvas, x, y []mark) {
	var lines []polyline
	for _, m := range x {
		if m.label.h > 0 {
			lines = append(lines, f.vertical(f.x(m.share)))
		}
	}
	for _, m := range y {
		if m.label.h > 0 {
			lines = append(lines, f.horizontal(f.y(m.share)))
		}
	}
	c.stroke(gridPen, path(lines...))
}

func (f frame) drawBelow(c *canvas, a *axis, size length) {
	var ticks []polyline
	for _, m := range a.marks {
		x := crisp(f.x(m.share))
		ticks = append(ticks, polyline{pt(x, f.Min.Y), pt(x, f.Min.Y-m.reach())})
		c.write(m.label.at(pt(x, f.Min.Y-tickGap+2), 0.5, 1))
	}
	c.stroke(framePen, path(ticks...))
	c.write(a.title.at(pt(f.x(0.5), f.Min.Y-a.depth(size)), 0.5, 0))
}

func (f frame) drawLeft(c *canvas, a *axis) {
	f.drawSide(c, a.marks, f.Min.X, -1)
	c.write(a.title.upwards(pt(f.Min.X-a.breadth(), f.y(0.5))))
}

func (f frame) drawRight(c *canvas, a *axis) {
	f.drawSide(c, a.marks, f.Max.X, 1)
	c.write(a.title.upwards(pt(f.Max.X+a.breadth()-a.title.h, f.y(0.5))))
}

// drawSide draws ticks that point left (outwards = −1) or right (1) from x.
func (f frame) drawSide(c *canvas, marks []mark, x, outwards length) {
	var ticks []polyline
	for _, m := range marks {
		y := crisp(f.y(m.share))
		ticks = append(ticks, polyline{pt(x, y), pt(x+outwards*m.reach(), y)})
		c.write(m.label.at(pt(x+outwards*tickGap, y), (1-outwards)/2, 0.55))
	}
	c.stroke(framePen, path(ticks...))
}
