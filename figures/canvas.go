package figures

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A canvas is what figures draw on.
type canvas struct {
	draw.Canvas
	*device
}

// newCanvas returns a canvas that writes an SVG.
func newCanvas(bounds rect) *canvas {
	d := &device{svg: newSVG(pixelSize(bounds))}
	d.outputs = []output{d.svg}
	d.matrix = affine{x: pt(1, 0), y: pt(0, -1), origin: pt(-floor(bounds.Min.X), ceil(bounds.Max.Y))}
	vg.Initialize(d)
	return &canvas{draw.Canvas{Canvas: d, Rectangle: bounds}, d}
}

// addRaster makes the canvas paint pixels too.
func (c *canvas) addRaster() *raster {
	r := newRaster(pixelSize(c.Rectangle))
	c.outputs = append(c.outputs, r)
	return r
}

func pixelSize(r rect) (w, h int) { return int(ceil(r.Size().X)), int(ceil(r.Size().Y)) }

// An affine map is given by the images of the unit vectors and the origin.
type affine struct{ x, y, origin point }

func (m affine) vector(p point) point { return m.x.Scale(p.X).Add(m.y.Scale(p.Y)) }
func (m affine) apply(p point) point  { return m.vector(p).Add(m.origin) }

// A pen is the drawing state that Push saves. Colours are opaque, and lines
// have round ends and joins.
type pen struct {
	matrix affine
	colour color.RGBA
	width  length
	dashes []length
	phase  length
}

// An output is an image being made. Its coordinates are pixels from the top left.
type output interface {
	stroke(lines []polyline, p pen)
	fill(rings []polyline, c color.RGBA)
	glyph(g *glyph, m affine, c color.RGBA)
}

// A device is a vg.Canvas that draws on several outputs at once. It replaces
// gonum's own back ends, which take several times as long and leave an SVG's
// text to whatever fonts the reader has. It draws no Bézier paths or images.
type device struct {
	pen
	saved   []pen
	outputs []output
	svg     *svg // one of the outputs, which also takes the text of labels
}

func (d *device) SetLineWidth(w length)                     { d.width = w }
func (d *device) SetLineDash(dashes []length, phase length) { d.dashes, d.phase = dashes, phase }
func (d *device) SetColor(c color.Color)                    { d.colour = color.RGBAModel.Convert(c).(color.RGBA) }
func (d *device) Translate(p point)                         { d.matrix.origin = d.matrix.apply(p) }
func (d *device) Push()                                     { d.saved = append(d.saved, d.pen) }
func (d *device) DrawImage(rect, image.Image)               { panic("images are not supported") }

func (d *device) Pop() {
	last := len(d.saved) - 1
	d.pen, d.saved = d.saved[last], d.saved[:last]
}

func (d *device) Scale(x, y float64) {
	d.matrix.x, d.matrix.y = d.matrix.x.Scale(length(x)), d.matrix.y.Scale(length(y))
}

func (d *device) Rotate(angle float64) {
	x := polar(1, angle)
	d.matrix.x, d.matrix.y = d.matrix.vector(x), d.matrix.vector(perpendicular(x))
}

func (d *device) Stroke(p vg.Path) {
	if lines := d.flatten(p); len(lines) > 0 && d.width > 0 {
		for _, out := range d.outputs {
			out.stroke(lines, d.pen)
		}
	}
}

func (d *device) Fill(p vg.Path) {
	if rings := d.flatten(p); len(rings) > 0 {
		for _, out := range d.outputs {
			out.fill(rings, d.colour)
		}
	}
}

func (d *device) FillString(face font.Face, at point, s string) {
	size := face.Font.Size
	for _, r := range s {
		g := glyphFor(face.Face, r)
		if len(g.outline) > 0 {
			// Outlines are in font units with y pointing down.
			m := affine{d.matrix.x.Scale(size / em), d.matrix.y.Scale(-size / em), d.matrix.apply(at)}
			for _, out := range d.outputs {
				out.glyph(g, m, d.colour)
			}
		}
		at.X += g.advance * size
	}
}

// arcStep is the angle of each chord of an arc: fine enough for markers and rounded corners.
const arcStep = math.Pi / 10

// flatten turns a path into polylines in image coordinates.
func (d *device) flatten(path vg.Path) (lines []polyline) {
	l := make(polyline, 0, len(path))
	for _, c := range path {
		switch c.Type {
		case vg.MoveComp:
			if len(l) > 0 {
				lines, l = append(lines, l), l[len(l):]
			}
			fallthrough
		case vg.LineComp:
			l = append(l, d.matrix.apply(c.Pos))
		case vg.ArcComp:
			n := math.Ceil(math.Abs(c.Angle) / arcStep)
			for i := 0.0; i <= n; i++ {
				l = append(l, d.matrix.apply(c.Pos.Add(polar(c.Radius, c.Start+c.Angle*i/n))))
			}
		case vg.CloseComp:
			l = append(l, l[0])
		default:
			panic("Bézier paths are not supported")
		}
	}
	if len(l) > 0 {
		lines = append(lines, l)
	}
	return lines
}

func polar(r length, angle float64) point {
	sin, cos := math.Sincos(angle)
	return pt(r*length(cos), r*length(sin))
}

// path joins polylines into one path, which makes one element of the SVG.
func path(lines ...polyline) vg.Path {
	n := 0
	for _, l := range lines {
		n += len(l)
	}
	p := make(vg.Path, 0, n)
	for _, l := range lines {
		for i, q := range l {
			if i == 0 {
				p.Move(q)
			} else {
				p.Line(q)
			}
		}
	}
	return p
}

// stroke draws a path. A polyline of one point is a dot as wide as the line.
func (c *canvas) stroke(style draw.LineStyle, p vg.Path) {
	c.SetLineStyle(style)
	c.device.Stroke(p)
}

func (c *canvas) fill(colour color.Color, p vg.Path) {
	c.device.SetColor(colour)
	c.device.Fill(p)
}

// arrowhead draws a head of the given length with its tip at p.
func (c *canvas) arrowhead(colour color.Color, p, direction point, size length) {
	base, side := p.Sub(direction.Scale(size)), perpendicular(direction).Scale(0.38*size)
	c.FillPolygon(colour, polyline{p, base.Add(side), lerp(base, p, 0.2), base.Sub(side)})
}
