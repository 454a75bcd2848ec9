package figures

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

var (
	black = rgb(0x000000)
	white = rgb(0xffffff)

	// Okabe and Ito's colours without their yellow, three of Paul Tol's muted set, and a grey.
	colours = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x999933, 0x882255, 0x777777}

	// Round ends lengthen each dash, and shorten each gap, by the width of the line.
	dashPatterns = [][]length{nil, {11, 8}, {13, 7, 0.1, 7}, {0.1, 6.5}, {22, 8}, {9, 7, 0.1, 6, 0.1, 7}, {4, 7}}

	framePen = draw.LineStyle{Color: rgb(0x333333), Width: 1.3}
	gridPen  = draw.LineStyle{Color: rgb(0xe9e9e9), Width: 1}
)

func colourOf(index int) color.RGBA {
	if index < 0 {
		return black
	}
	return rgb(colours[index%len(colours)])
}

// tint mixes a share of c with white.
func tint(c color.RGBA, share float64) color.RGBA {
	mix := func(v uint8) uint8 { return uint8(255 - share*float64(255-v)) }
	return color.RGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}

// Styles of what is not a series.
const (
	ruleStyle Style = Histogram + 1 + iota
	contourStyle
	barStyle
)

func (s Style) isMarker() bool { return Dots <= s && s <= Diamonds }

// A look is all that tells one series from another.
type look struct {
	style  Style // Line stands for Solid and Dashed too
	colour color.RGBA
	dash   int
}

// lookOf gives a series its look. With patterned set, a Line's dashes follow
// its colour index; there are 70 combinations before one repeats.
func lookOf(s Series, patterned bool) look {
	l := look{style: s.Style, colour: colourOf(s.Colour)}
	switch {
	case s.Style == Solid:
		l.style = Line
	case s.Style == Dashed:
		l.style, l.dash = Line, 1
	case s.Style == Line && s.Colour > 0 && (patterned || s.Colour >= len(colours)):
		l.dash = s.Colour % len(dashPatterns)
	}
	return l
}

func (l look) pen() draw.LineStyle {
	pen := draw.LineStyle{Color: l.colour, Width: 2.2}
	switch l.style {
	case Line:
		pen.Width, pen.Dashes = 3, dashPatterns[l.dash]
	case Dots:
		pen.Width = 12
	case Histogram:
		pen.Width = 1.2
	case ruleStyle:
		pen.Width, pen.Dashes = 2, []length{1, 5}
	case contourStyle:
		pen.Width = 4.5
	}
	return pen
}

// markerRadius is the room that the largest marker needs.
const markerRadius = 11

// drawMarkers draws the look's marker at each point. Open markers are larger
// than dots, so that both show where they coincide.
func (l look) drawMarkers(c *canvas, points []point) { c.stroke(l.markers(points)) }

func (l look) markers(points []point) (draw.LineStyle, vg.Path) {
	pen, r := l.pen(), length(9)
	if len(points) > 100 { // a cloud
		pen.Width, r = pen.Width/2, r/2
	}
	var p vg.Path
	for _, q := range points {
		at := func(dx, dy length) point { return q.Add(pt(dx, dy).Scale(r)) }
		switch l.style {
		case Dots:
			p.Move(q)
		case Rings:
			p.Move(at(1, 0))
			p.Arc(q, r, 0, 2*math.Pi)
		case Crosses:
			p = append(p, path(polyline{at(-0.9, -0.9), at(0.9, 0.9)}, polyline{at(-0.9, 0.9), at(0.9, -0.9)})...)
		case Diamonds:
			p = append(p, path(polyline{at(1.15, 0), at(0, 1.15), at(-1.15, 0), at(0, -1.15), at(1.15, 0)})...)
		}
	}
	return pen, p
}

// strokeOutlined draws a path with a white edge, which shows on any colour of a map.
func (c *canvas) strokeOutlined(pen draw.LineStyle, p vg.Path) {
	c.stroke(draw.LineStyle{Color: white, Width: pen.Width + 3.5}, p)
	c.stroke(pen, p)
}

// fill is the colour inside a bar.
func (l look) fill() color.RGBA {
	if l.style == Histogram {
		return tint(l.colour, 0.35)
	}
	return tint(l.colour, 0.8)
}
